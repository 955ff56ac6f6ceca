//! `boolean`.

use reqsieve_core::plugin::*;

use super::TypeRule;

#[derive(Deserialize, Serialize)]
struct Boolean {
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
}

impl Sanitizer for Boolean {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let flag = match &*value {
            _ if self.strict => value.as_bool(),
            Value::List(list) if scope.is_untyped() => any_true(list),
            single => single.to_bool(),
        };
        *value = flag.ok_or_else(Fault::new)?.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Bool).passes(Kind::Bool);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keeps_value()
            .keyword("type", "boolean")
            .attribute("type", "checkbox");
    }
}

/// A checkbox and the hidden input beside it, which may be blank, send one name twice.
fn any_true(repeated: &List<'_>) -> Option<bool> {
    repeated.iter().try_fold(false, |any, entry| {
        Some(any | (!entry.is_blank() && entry.to_bool()?))
    })
}

define_filters! {
    /// A boolean. Unless `strict`, converts true/false, on/off, yes/no and 1/0, in any letter case.
    pub fn boolean() -> TypeRule;
    Filter::sanitizer::<Boolean>("boolean")
        .takes(Kinds::SCALAR.or(Kinds::LIST)).gives(Kinds::BOOL)
        .aliases(&["bool"])
        .message("{field} must be true or false")
        .examples(&[
            cleans("boolean", r#""Off""#, "false").json(),
            rejects("boolean", "maybe"),
            rejects("boolean:strict", "1").json(),
        ]);
}
