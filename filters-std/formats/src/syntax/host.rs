//! Host names: RFC 1123's ASCII form, and international names.

use std::borrow::Cow;

use icu_properties::CodePointMapData;
use icu_properties::props::Script;
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use reqsieve_filters_basic::__shared::ByteSet;

const LONGEST_NAME: usize = 253;
const LONGEST_LABEL: usize = 63;

static LABEL: ByteSet = ByteSet::alphanumeric().and(b"-");

/// The dot-separated labels at the start of some bytes.
pub(crate) struct Labels<'a> {
    pub(crate) last: &'a [u8],
    /// Whether a label has hyphens in its third and fourth places, as `xn--` does.
    pub(crate) has_reserved: bool,
    /// What follows the last label.
    pub(crate) rest: &'a [u8],
}

/// Reads labels of 1 to 63 letters, digits and inner hyphens.
#[inline]
pub(crate) fn labels(mut bytes: &[u8]) -> Option<Labels<'_>> {
    let mut has_reserved = false;
    loop {
        let (label, rest) = LABEL.split(bytes);
        if matches!(label, [] | [b'-', ..] | [.., b'-']) || label.len() > LONGEST_LABEL {
            return None;
        }
        has_reserved |= matches!(label, [_, _, b'-', b'-', ..]);
        match rest {
            [b'.', more @ ..] => bytes = more,
            _ => {
                return Some(Labels {
                    last: label,
                    has_reserved,
                    rest,
                });
            }
        }
    }
}

/// The labels of an ASCII name that is nothing else.
#[inline]
pub(crate) fn ascii_name(name: &[u8]) -> Option<Labels<'_>> {
    labels(name).filter(|labels| labels.rest.is_empty() && name.len() <= LONGEST_NAME)
}

/// The ASCII form of a name in any script.
pub(crate) fn to_ascii(name: &str) -> Option<Cow<'_, str>> {
    let (deny, hyphens) = (AsciiDenyList::STD3, Hyphens::CheckFirstLast);
    Uts46::new()
        .to_ascii(name.as_bytes(), deny, hyphens, DnsLength::Verify)
        .ok()
}

/// Whether the text is an ASCII host name whose `xn--` labels spell real ones.
pub(crate) fn is_hostname(text: &str) -> bool {
    let is_encoded = |label: &&str| {
        label
            .get(..4)
            .is_some_and(|s| s.eq_ignore_ascii_case("xn--"))
    };
    ascii_name(text.as_bytes()).is_some_and(|labels| {
        !labels.has_reserved || text.split('.').filter(is_encoded).all(is_a_label)
    })
}

fn is_a_label(label: &str) -> bool {
    let (decoded, result) =
        Uts46::new().to_unicode(label.as_bytes(), AsciiDenyList::STD3, Hyphens::Check);
    let chars: Vec<char> = decoded.chars().collect();
    result.is_ok() && (0..chars.len()).all(|at| suits_its_place(&chars, at))
}

/// The exceptions and contextual rules of RFC 5892, which UTS 46 leaves out.
fn suits_its_place(label: &[char], at: usize) -> bool {
    let script = |c| CodePointMapData::<Script>::new().get(c);
    let is_japanese = |c| [Script::Hiragana, Script::Katakana, Script::Han].contains(&script(c));
    let before = at.checked_sub(1).and_then(|at| label.get(at)).copied();
    let after = label.get(at + 1).copied();
    match label.get(at) {
        Some('\u{640}' | '\u{7FA}' | '\u{302E}' | '\u{302F}') => false,
        Some('\u{3031}'..='\u{3035}' | '\u{303B}') => false,
        Some('\u{B7}') => before == Some('l') && after == Some('l'),
        Some('\u{375}') => after.is_some_and(|c| script(c) == Script::Greek),
        Some('\u{5F3}' | '\u{5F4}') => before.is_some_and(|c| script(c) == Script::Hebrew),
        Some('\u{30FB}') => label.iter().any(|&c| is_japanese(c)),
        Some('\u{660}'..='\u{669}') => !label.iter().any(|c| matches!(c, '\u{6F0}'..='\u{6F9}')),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn encoded_labels_must_decode_to_permitted_ones() {
        let encoded = |label| format!("xn--{}.example", idna::punycode::encode_str(label).unwrap());
        for label in ["bücher", "l·l", "α͵β", "א׳ב", "・ぁ", "faß"] {
            assert!(is_hostname(&encoded(label)), "{label}");
        }
        for label in [
            "a·l",
            "α͵s",
            "׳ב",
            "a・b",
            "실〮례",
            "\u{300}a",
            "ab--ü",
            "a\u{200D}b",
        ] {
            assert!(!is_hostname(&encoded(label)), "{label}");
        }
        assert!(!is_hostname("xn--X"));
        assert!(is_hostname("r3--edge.example"));
    }

    proptest! {
        #[test]
        fn ascii_names_agree_with_the_idna_crate(name in r"[aB1._-]{0,8}|a{62,65}(\.b{62,64}){0,3}") {
            prop_assert_eq!(ascii_name(name.as_bytes()).is_some(), to_ascii(&name).is_some());
        }
    }
}
