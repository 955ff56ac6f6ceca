use reqsieve_core::plugin::*;

use super::MESSAGE;
use super::rewrite::{Treatment, rewrite};
use crate::scalar;

#[derive(Deserialize, Serialize)]
struct AddSlashes;

impl Sanitizer for AddSlashes {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        scalar::rewrite(value, |text| {
            rewrite(text, |character, _| match character {
                '\0' => Treatment::Replace(r"\0"),
                '"' => Treatment::Replace(r#"\""#),
                '\'' => Treatment::Replace(r"\'"),
                '\\' => Treatment::Replace(r"\\"),
                _ => Treatment::Keep,
            })
        })
    }
}

define_filters! {
    /// PHP's `FILTER_SANITIZE_ADD_SLASHES`: a backslash before quotes, backslashes and NUL. Prefer
    /// `add_slashes`; for SQL, bind parameters.
    pub fn php_sanitize_add_slashes();
    Filter::sanitizer::<AddSlashes>("php_sanitize_add_slashes")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_add_slashes", "O'Neil", r"O\'Neil"),
            rejects("php_sanitize_add_slashes", r#"["a"]"#).json(),
        ]);
}
