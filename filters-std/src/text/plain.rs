//! Filters without arguments that are one function of a text.

/// Defines a validator from a `fn(&str) -> bool`. A last argument adds
/// to its [`Description`](reqsieve_core::plugin::Description).
macro_rules! text_check {
    ($filter:ident, $check:expr $(, $describe:expr)?) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {}

        impl Validator for $filter {
            fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
                ensure($check(value.text()?))
            }

            fn describe(&self, description: &mut Description<'_>) {
                let describe: &[fn(&mut Description<'_>)] = &[$($describe)?];
                match describe {
                    [describe] => describe(description.keyword("type", "string")),
                    _ => {
                        description.keyword("type", "string").partial();
                    }
                }
            }
        }
    };
}

/// Defines a sanitizer from a `fn(&str) -> Cow<str>`. A last argument names the
/// method of [`Description`](reqsieve_core::plugin::Description) that says what it does.
macro_rules! text_rewrite {
    ($filter:ident, $rewrite:expr $(, $effect:ident)?) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {}

        impl Sanitizer for $filter {
            fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
                value.map_text($rewrite);
                Ok(())
            }

            fn describe(&self, description: &mut Description<'_>) {
                description.rewrites_text()$(.$effect())?;
            }
        }
    };
}

pub(crate) use {text_check, text_rewrite};
