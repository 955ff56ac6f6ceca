//! Letter case.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::{is_lowercase, is_uppercase, text_rewrite};

text_rewrite!(Lower, lowered, changes_case);
text_rewrite!(Upper, uppered, changes_case);
text_rewrite!(Capitalize, |text| capitalized(text, 1), changes_case);
text_rewrite!(
    CapitalizeWords,
    |text| capitalized(text, usize::MAX),
    changes_case
);

#[inline]
fn lowered(text: &str) -> Cow<'_, str> {
    if !text
        .bytes()
        .any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii())
    {
        return Cow::Borrowed(text);
    }
    if text.is_ascii() {
        Cow::Owned(text.to_ascii_lowercase())
    } else if is_lowercase(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.to_lowercase())
    }
}

#[inline]
fn uppered(text: &str) -> Cow<'_, str> {
    match is_uppercase(text) {
        true => Cow::Borrowed(text),
        false if text.is_ascii() => Cow::Owned(text.to_ascii_uppercase()),
        false => Cow::Owned(text.to_uppercase()),
    }
}

/// The form that a letter takes at the start of a word: `ß` gives `Ss`, not `SS`.
fn title_case(c: char) -> impl Iterator<Item = char> {
    let whole = match c {
        'Ǆ'..='ǆ' => Some('ǅ'),
        'Ǉ'..='ǉ' => Some('ǈ'),
        'Ǌ'..='ǌ' => Some('ǋ'),
        'Ǳ'..='ǳ' => Some('ǲ'),
        // Georgian has capitals, but starts no word with one.
        'ა'..='ჿ' => Some(c),
        _ => None,
    };
    let mut upper = c.to_uppercase().filter(move |_| whole.is_none());
    let first = whole.or_else(|| upper.next());
    first.into_iter().chain(upper.flat_map(char::to_lowercase))
}

/// Capitalizes the first character of each of the first `words` words.
fn capitalized(text: &str, words: usize) -> Cow<'_, str> {
    let mut after_space = true;
    let starts = text.char_indices().filter(|(_, c)| {
        let is_space = c.is_whitespace();
        std::mem::replace(&mut after_space, is_space) && !is_space
    });
    let mut rewrite = Rewrite::new(text);
    for (at, c) in starts.take(words).filter(|&(_, c)| !title_case(c).eq([c])) {
        rewrite.replace(at..at + c.len_utf8()).extend(title_case(c));
    }
    rewrite.finish()
}

define_filters! {
    /// Turns every letter to lower case.
    pub fn lower();
    Filter::sanitizer::<Lower>("lower")
        .changes(Kinds::TEXT)
        .examples(&[cleans("lower", "ÉCOLE 1", "école 1")]);

    /// Turns every letter to upper case.
    pub fn upper();
    Filter::sanitizer::<Upper>("upper")
        .changes(Kinds::TEXT)
        .examples(&[cleans("upper", "straße", "STRASSE")]);

    /// Makes a capital of the first character that is not white space, and leaves the rest.
    pub fn capitalize();
    Filter::sanitizer::<Capitalize>("capitalize")
        .changes(Kinds::TEXT)
        .examples(&[cleans("capitalize", "élan van Dam", "Élan van Dam")]);

    /// Makes a capital of the first character of each word, and leaves the rest. White space
    /// separates words.
    pub fn capitalize_words();
    Filter::sanitizer::<CapitalizeWords>("capitalize_words")
        .changes(Kinds::TEXT)
        .examples(&[cleans("capitalize_words", "élan van dam-lee", "Élan Van Dam-lee")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn capitals_are_title_case() {
        assert_eq!(
            capitalized("ﬁn ǆep ßa თბილისი o'neil", usize::MAX),
            "Fin ǅep Ssa თბილისი O'neil"
        );
    }

    proptest! {
        #[test]
        fn the_fast_paths_agree_with_std(text in "[aZ1 ]{0,4}[éÉßΣǅİ日]?") {
            for (ours, theirs) in [(lowered(&text), text.to_lowercase()), (uppered(&text), text.to_uppercase())] {
                prop_assert_eq!(matches!(ours, Cow::Borrowed(_)), theirs == text);
                prop_assert_eq!(ours, theirs);
            }
        }
    }
}
