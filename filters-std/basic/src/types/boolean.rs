//! `boolean`.

use reqsieve_core::plugin::*;

use super::TypeRule;
use crate::laravel::is_laravel;

#[derive(Deserialize, Serialize)]
struct Boolean {
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
    /// Of all text only `0` and `1` pass, as in Laravel.
    #[serde(skip)]
    takes_only_digits: bool,
}

impl Sanitizer for Boolean {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let flag = match &*value {
            _ if self.strict => value.as_bool(),
            Value::List(list) if scope.is_untyped() => any_true(list),
            single if self.takes_only_digits => single
                .to_bool()
                .filter(|_| matches!(single.as_str(), None | Some("0" | "1"))),
            single => single.to_bool(),
        };
        *value = flag.ok_or_else(Fault::new)?.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Bool).passes(Kind::Bool);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.takes_only_digits = is_laravel(binder.info());
        if !self.strict && !self.takes_only_digits {
            binder.__converts_to_bool();
        }
        Ok(())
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
        Some(any | (!entry.is_blank() && !entry.is_null() && entry.to_bool()?))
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
