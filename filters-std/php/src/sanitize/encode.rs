//! The sanitizers that strip and encode according to flags.

use reqsieve_core::plugin::*;

use super::flags::{Flags, PhpTextRule};
use super::rewrite::{Treatment, rewrite};
use super::{MESSAGE, html, tags};
use crate::scalar;

#[derive(Deserialize, Serialize)]
struct Stripped(Flags);

impl Sanitizer for Stripped {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let Self(flags) = self;
        scalar::rewrite(value, |text| {
            rewrite(text, |character, _| match character {
                '"' | '\'' if !flags.no_encode_quotes => Treatment::Reference,
                _ => flags.treatment(character),
            })
        })?;
        value.map_text(tags::strip);
        if flags.empty_string_null && value.as_str() == Some("") {
            *value = Value::Null;
        }
        Ok(())
    }
}

#[derive(Deserialize, Serialize)]
struct Encoded(Flags);

impl Sanitizer for Encoded {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        scalar::rewrite(value, |text| {
            rewrite(text, |character, _| match character {
                'a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '.' | '_' => Treatment::Keep,
                _ => self.0.strip_or(character, Treatment::Percent),
            })
        })
    }
}

#[derive(Deserialize, Serialize)]
struct SpecialChars(Flags);

impl Sanitizer for SpecialChars {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let Self(flags) = self;
        scalar::rewrite(value, |text| {
            rewrite(text, |character, _| match character {
                ..' ' | '"' | '\'' | '<' | '>' | '&' => {
                    flags.strip_or(character, Treatment::Reference)
                }
                _ => flags.treatment(character),
            })
        })
    }
}

#[derive(Deserialize, Serialize)]
struct FullSpecialChars(Flags);

impl Sanitizer for FullSpecialChars {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let encodes_quotes = !self.0.no_encode_quotes;
        scalar::rewrite(value, |text| {
            rewrite(text, |character, rest| {
                html::treatment(character, rest, encodes_quotes)
            })
        })
    }
}

#[derive(Deserialize, Serialize)]
struct UnsafeRaw(Flags);

impl Sanitizer for UnsafeRaw {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        // Only text that came empty becomes null, not text that is stripped bare.
        if self.0.empty_string_null && scalar::text(value)?.is_empty() {
            *value = Value::Null;
            return Ok(());
        }
        scalar::rewrite(value, |text| {
            rewrite(text, |character, _| self.0.treatment(character))
        })
    }
}

define_filters! {
    /// PHP's `FILTER_SANITIZE_STRING`: encodes quotes and strips tags. A `<` that is never closed
    /// takes the rest of the text. Prefer `strip_tags`.
    pub fn php_sanitize_string() -> PhpTextRule;
    Filter::sanitizer::<Stripped>("php_sanitize_string")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_string", "<b>it's</b>", "it&#39;s"),
            cleans("php_sanitize_string:strip_high", "é1 < 2", "1 "),
            rejects("php_sanitize_string", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_SANITIZE_ENCODED`: percent-encodes all but letters, digits and `-._`. Only the
    /// `strip_*` flags count. Prefer `url_encode`.
    pub fn php_sanitize_encoded() -> PhpTextRule;
    Filter::sanitizer::<Encoded>("php_sanitize_encoded")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_encoded", "a b~", "a%20b%7E"),
            rejects("php_sanitize_encoded", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_SANITIZE_SPECIAL_CHARS`: numeric references for markup and control characters.
    /// Only the `strip_*` flags and `encode_high` count. Prefer `escape_html`.
    pub fn php_sanitize_special_chars() -> PhpTextRule;
    Filter::sanitizer::<SpecialChars>("php_sanitize_special_chars")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_special_chars", "a<b", "a&#60;b"),
            rejects("php_sanitize_special_chars", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_SANITIZE_FULL_SPECIAL_CHARS`: HTML 4.01's entities, leaving those that are
    /// already there. Only `no_encode_quotes` counts. Prefer `escape_html`.
    pub fn php_sanitize_full_special_chars() -> PhpTextRule;
    Filter::sanitizer::<FullSpecialChars>("php_sanitize_full_special_chars")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_full_special_chars", "é & &lt;", "&eacute; &amp; &lt;"),
            rejects("php_sanitize_full_special_chars", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_UNSAFE_RAW`: changes only what its flags ask for. Prefer `keep` or `remove`.
    pub fn php_unsafe_raw() -> PhpTextRule;
    Filter::sanitizer::<UnsafeRaw>("php_unsafe_raw")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_unsafe_raw:strip_high,encode_amp", "<é&>", "<&#38;>"),
            rejects("php_unsafe_raw", r#"["a"]"#).json(),
        ]);
}
