//! Filters without arguments that are one function of a text.

/// The message for a value of another type, where the filter's own would puzzle: the JSON number
/// `12` does consist of digits.
pub const NOT_TEXT: (&str, &str) = ("type", "{field} must be text");

/// Defines a validator from a `fn(&str) -> bool`. A last argument adds
/// to its [`Description`](reqsieve_core::plugin::Description). With `as cast`, any single value is
/// text in Laravel's dialect.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_check {
    ($filter:ident, $($rest:tt)+) => {
        $crate::__text_check!(@ $filter, |value, _scope| value.text()?, $($rest)+);
    };
    ($filter:ident as cast, $($rest:tt)+) => {
        $crate::__text_check!(@ $filter, |value, scope| &*$crate::__shared::text_or_cast(value, scope)?, $($rest)+);
    };
    (@ $filter:ident, |$value:ident, $scope:ident| $text:expr, $check:expr $(, $describe:expr)?) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {}

        impl Validator for $filter {
            fn validate(&self, $value: &Value<'_>, $scope: &Scope<'_>) -> Verdict {
                ensure($check($text))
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

pub(crate) use text_rewrite;
