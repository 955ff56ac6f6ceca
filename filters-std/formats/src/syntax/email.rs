//! E-mail addresses: the mailbox of RFC 5321, with RFC 6531's international characters.

use reqsieve_filters_basic::__shared::ByteSet;

use super::{host, ip, is_visible_non_ascii};

const LONGEST_ADDRESS: usize = 254;
const LONGEST_LOCAL_PART: usize = 64;

static ATOM: ByteSet = ByteSet::alphanumeric().and(b"!#$%&'*+-/=?^_`{|}~");

/// What a well-formed address uses beyond the plain `first.last@example.com`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Features {
    pub(crate) quoted: bool,
    /// A space between the quotes, with no backslash before it.
    pub(crate) bare_space: bool,
    /// An IP address in brackets, in place of the domain.
    pub(crate) address_literal: bool,
    pub(crate) unicode_local_part: bool,
    pub(crate) unicode_domain: bool,
    /// A last label that starts with a digit.
    pub(crate) numeric_top_level: bool,
    /// A domain without a dot, such as `localhost`.
    pub(crate) bare_host: bool,
}

/// A shortcut for nearly all addresses. If it holds, [`parse`] finds an address with none of the
/// [`Features`].
///
/// It is a state machine without branches, since the dots of an address are hard to predict. A
/// byte's entry in the table holds the next state for each state, which is the offset of six bits.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    #[derive(Clone, Copy)]
    enum State {
        Refused = 0,
        BeforeAtom = 6,
        InAtom = 12,
        BeforeHost = 18,
        InHost = 24,
        AfterHostHyphen = 30,
        BeforeLabel = 36,
        InLabel = 42,
        AfterLabelHyphen = 48,
    }
    use State::*;

    const fn next(state: State, byte: u8) -> State {
        match (state, byte) {
            (BeforeAtom | InAtom, _) if ATOM.has(byte) => InAtom,
            (InAtom, b'.') => BeforeAtom,
            (InAtom, b'@') => BeforeHost,
            (BeforeHost | InHost | AfterHostHyphen, _) if byte.is_ascii_alphanumeric() => InHost,
            (InHost | AfterHostHyphen, b'-') => AfterHostHyphen,
            (InHost | InLabel, b'.') => BeforeLabel,
            (BeforeLabel, _) if byte.is_ascii_alphabetic() => InLabel,
            (InLabel | AfterLabelHyphen, _) if byte.is_ascii_alphanumeric() => InLabel,
            (InLabel | AfterLabelHyphen, b'-') => AfterLabelHyphen,
            _ => Refused,
        }
    }

    static TABLE: [u64; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            let mut states: &[State] = &[
                BeforeAtom,
                InAtom,
                BeforeHost,
                InHost,
                AfterHostHyphen,
                BeforeLabel,
                InLabel,
                AfterLabelHyphen,
            ];
            while let [state, rest @ ..] = states {
                table[byte] |= (next(*state, byte as u8) as u64) << *state as u64;
                states = rest;
            }
            byte += 1;
        }
        table
    };

    let step = |state: u64, byte: u8| TABLE[usize::from(byte)] >> (state % 64);
    // No part of so short an address can be too long.
    text.len() <= LONGEST_LOCAL_PART
        && text.bytes().fold(BeforeAtom as u64, step) % 64 == InLabel as u64
}

/// The features of an address, or `None` if the text is not one.
pub(crate) fn parse(text: &str) -> Option<Features> {
    parse_with_any_host(text).filter(|features| !features.bare_host)
}

/// As [`parse`], but the domain need not have a dot.
pub(crate) fn parse_with_any_host(text: &str) -> Option<Features> {
    let (local, domain) = text.rsplit_once('@')?;
    if text.len() > LONGEST_ADDRESS || local.len() > LONGEST_LOCAL_PART {
        return None;
    }
    let mut features = Features {
        unicode_local_part: !local.is_ascii(),
        unicode_domain: !domain.is_ascii(),
        ..Features::default()
    };

    if let Some(quoted) = between('"', local, '"') {
        features.quoted = true;
        features.bare_space = quoted_has_bare_space(quoted)?;
    } else if !local.split('.').all(is_atom) {
        return None;
    }

    if let Some(literal) = between('[', domain, ']') {
        features.address_literal = true;
        return is_address_literal(literal).then_some(features);
    }
    // IDNA would drop what does not show, and so accept text that is not the name it checked.
    let shows = domain
        .chars()
        .all(|c| c.is_ascii() || is_visible_non_ascii(c));
    let ascii = match domain.is_ascii() {
        true => domain.into(),
        false => host::to_ascii(domain)?,
    };
    features.numeric_top_level = is_numeric(host::ascii_name(ascii.as_bytes())?.last);
    features.bare_host = !domain.contains('.');
    shows.then_some(features)
}

fn between(open: char, text: &str, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

fn is_numeric(label: &[u8]) -> bool {
    label.first().is_some_and(u8::is_ascii_digit)
}

fn is_atom(atom: &str) -> bool {
    let fits =
        |c: char| u8::try_from(c).is_ok_and(|byte| ATOM.has(byte)) || is_visible_non_ascii(c);
    !atom.is_empty() && atom.chars().all(fits)
}

/// `None` if the text is not allowed between quotes.
fn quoted_has_bare_space(quoted: &str) -> Option<bool> {
    let mut bare_space = false;
    let mut chars = quoted.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => _ = chars.next().filter(|c| matches!(c, ' '..='~'))?,
            ' ' => bare_space = true,
            '!' | '#'..='~' => {}
            _ if is_visible_non_ascii(c) => {}
            _ => return None,
        }
    }
    (!quoted.is_empty()).then_some(bare_space)
}

fn is_address_literal(literal: &str) -> bool {
    match literal.split_once(':') {
        Some((tag, address)) => tag.eq_ignore_ascii_case("IPv6") && ip::is_ipv6(address),
        None => ip::is_ipv4(literal.as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn what_is_no_address() {
        for text in [
            "a@b",
            "a@b.c\r\nBcc: d@e.f",
            "\"a\nb\"@example.com",
            "\"a\"b\"@example.com",
            "\"a\\\"@example.com",
            "\"\"@example.com",
            "a(note)@example.com",
            "a\u{202E}@example.com",
            "a\u{A0}b@example.com",
            "a@exam\u{200B}ple.com",
            "a@bücher..example",
            "a@-bücher.example",
            "a@[192.0.2.300]",
            "a@[::1]",
        ] {
            assert_eq!(parse(text), None, "{text:?}");
        }
    }

    #[test]
    fn the_shortcut_takes_everyday_addresses() {
        for text in ["a@b.c", "ann.o'neil+shop@163.my-mail.example"] {
            assert!(is_plain(text), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn the_shortcut_agrees_with_the_parser(
            text in r#"[aaaB1+.é"]{0,4}@[aaB1.-]{0,4}\.[aaaB1é@._-]{0,4}|a{58,65}@b\.c|a@b{58,64}\.c"#,
        ) {
            prop_assert!(!is_plain(&text) || parse(&text) == Some(Features::default()));
        }
    }
}
