//! White space at the ends of a text, and within it.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use crate::text::text_rewrite;

text_rewrite!(Trim, |text| trim_end(trim_start(text)).into(), trims);
text_rewrite!(Ltrim, |text| trim_start(text).into(), trims);
text_rewrite!(Rtrim, |text| trim_end(text).into(), trims);
text_rewrite!(Squish, squished, trims);

/// Unicode's white space, the zero-width space and the byte-order mark.
#[inline]
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}')
}

/// White space, or one of the invisible marks that set the direction of writing. Phones put those
/// around a number that is copied from their contacts. Within a text they have a meaning, and stay.
#[inline]
pub(super) fn is_trimmed(c: char) -> bool {
    is_space(c)
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether a byte may belong to a character that `is_trimmed`.
#[inline]
fn may_be_trimmed(byte: &u8) -> bool {
    !byte.is_ascii_graphic()
}

#[inline]
fn trim_start(text: &str) -> &str {
    let text = text.trim_ascii_start();
    match text.as_bytes().first().is_some_and(may_be_trimmed) {
        true => text.trim_start_matches(is_trimmed),
        false => text,
    }
}

#[inline]
fn trim_end(text: &str) -> &str {
    let text = text.trim_ascii_end();
    match text.as_bytes().last().is_some_and(may_be_trimmed) {
        true => text.trim_end_matches(is_trimmed),
        false => text,
    }
}

fn squished(text: &str) -> Cow<'_, str> {
    let text = trim_end(trim_start(text));
    if !text.contains("  ") && !text.contains(|c| c != ' ' && is_space(c)) {
        return Cow::Borrowed(text);
    }
    // A zero-width space within a word stays: Khmer and Thai mark with it where a line may break.
    let words: Vec<&str> = text
        .split_whitespace()
        .map(|word| word.trim_matches(is_space))
        .filter(|word| !word.is_empty())
        .collect();
    match words.join(" ") {
        same if same == text => Cow::Borrowed(text),
        squished => Cow::Owned(squished),
    }
}

define_filters! {
    /// Removes white space, zero-width spaces, byte-order marks and direction marks from both ends.
    pub fn trim();
    Filter::sanitizer::<Trim>("trim")
        .changes(Kinds::TEXT)
        .examples(&[cleans("trim", "\u{FEFF} a b\u{A0}\n", "a b"), cleans("trim", "\u{202D}+44 20\u{202C}", "+44 20")]);

    /// Trims the start only.
    pub fn ltrim();
    Filter::sanitizer::<Ltrim>("ltrim")
        .changes(Kinds::TEXT)
        .examples(&[cleans("ltrim", " a ", "a ")]);

    /// Trims the end only.
    pub fn rtrim();
    Filter::sanitizer::<Rtrim>("rtrim")
        .changes(Kinds::TEXT)
        .examples(&[cleans("rtrim", " a ", " a")]);

    /// Trims, and turns each run of white space within into one space. A zero-width space
    /// between two letters stays.
    pub fn squish();
    Filter::sanitizer::<Squish>("squish")
        .changes(Kinds::TEXT)
        .examples(&[cleans("squish", " a   b\t\nc ", "a b c")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_fast_paths_agree_with_plain_trimming(text in "[ \t\x0B\0aà\u{A0}\u{200B}\u{FEFF}\u{200E}]{0,6}") {
            prop_assert_eq!(trim_start(&text), text.trim_start_matches(is_trimmed));
            prop_assert_eq!(trim_end(&text), text.trim_end_matches(is_trimmed));
            let words: Vec<_> = text.split(is_trimmed).filter(|word| !word.is_empty()).collect();
            prop_assert_eq!(squished(&text).replace(is_trimmed, ""), words.concat());
            prop_assert!(!squished(&text).contains("  "));
        }
    }
}
