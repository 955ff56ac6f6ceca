//! `flag`.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Flag {}

/// What one value that was sent says. A name without a value arrives as empty text.
fn is_set(sent: &Value<'_>) -> Option<bool> {
    if sent.is_blank() {
        Some(true)
    } else {
        sent.to_bool()
    }
}

impl Sanitizer for Flag {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let flag = match &*value {
            Value::List(repeated) if scope.is_untyped() => repeated
                .iter()
                .try_fold(false, |any, entry| Some(any | is_set(&entry)?)),
            single => is_set(single),
        };
        *value = flag.ok_or_else(Fault::new)?.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Bool).passes(Kind::Bool);
        // Blank text must reach this step, and not count as a field that was left out.
        declaration.blankable().implied_default(false.into());
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keeps_value()
            .keyword("type", "boolean")
            .attribute("type", "checkbox");
    }
}

define_filters! {
    /// A boolean that is true when it is sent without a value, as in `?dry_run`, and false when it
    /// is absent or null. A value is read as by `boolean`.
    pub fn flag();
    Filter::sanitizer::<Flag>("flag")
        .takes(Kinds::SCALAR.or(Kinds::LIST)).gives(Kinds::BOOL)
        .message("{field} must be true or false")
        .examples(&[
            cleans("flag", r#"{"v": ""}"#, r#"{"v": true}"#).document(),
            cleans("flag", "{}", r#"{"v": false}"#).document(),
            cleans("flag", r#""off""#, "false").json(),
            rejects("flag", "maybe"),
        ]);
}
