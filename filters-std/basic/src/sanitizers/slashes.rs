//! Backslashes before quotes.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::text_rewrite;

text_rewrite!(AddSlashes, with_slashes);
text_rewrite!(StripSlashes, without_slashes);

fn with_slashes(text: &str) -> Cow<'_, str> {
    let mut rewrite = Rewrite::new(text);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'\'' | b'"' | b'\\' => rewrite.replace(at..at).push('\\'),
            0 => rewrite.replace(at..at + 1).push_str(r"\0"),
            _ => {}
        }
    }
    rewrite.finish()
}

fn without_slashes(text: &str) -> Cow<'_, str> {
    let mut rewrite = Rewrite::new(text);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, _)) = bytes.find(|&(_, byte)| byte == b'\\') {
        match bytes.next() {
            Some((_, b'0')) => rewrite.replace(at..at + 2).push('\0'),
            _ => _ = rewrite.replace(at..at + 1),
        }
    }
    rewrite.finish()
}

define_filters! {
    /// Puts a backslash before each quote and backslash, and writes NUL as `\0`. It does not make
    /// text safe for SQL.
    pub fn add_slashes();
    Filter::sanitizer::<AddSlashes>("add_slashes")
        .changes(Kinds::TEXT)
        .examples(&[cleans("add_slashes", "it's", r"it\'s")]);

    /// Undoes `add_slashes`.
    pub fn strip_slashes();
    Filter::sanitizer::<StripSlashes>("strip_slashes")
        .changes(Kinds::TEXT)
        .examples(&[cleans("strip_slashes", r"it\'s \\", r"it's \")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn stripping_undoes_adding(text in "[a0é'\"\\\\\0]{0,8}") {
            let added = with_slashes(&text);
            prop_assert_eq!(without_slashes(&added), text.as_str());
        }
    }
}
