use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::LazyLock;

use regex::Regex;
use reqsieve_core::plugin::*;

use crate::scalar;

/// The flag of [`php_email`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_email};
///
/// let rule = Pipeline::new(php_email().email_unicode())?;
/// assert!(rule.check("änn@example.com").is_ok() && rule.check("änn").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpEmailRule {
    email_unicode: bool,
}

impl Validator for PhpEmailRule {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = scalar::text(value)?;
        let (local, host) = text.rsplit_once('@').ok_or(Fault::new())?;
        ensure(
            (self.email_unicode || text.is_ascii())
                && is_short_enough(&text)
                && is_local_part(local)
                && (is_domain(host) || is_literal(host)),
        )
    }
}

/// 254 characters in all and 64 before any `@`, where an escape counts as one and a quote as none.
/// PHP stops counting at two opening quotes, at any three in a row, and at an escaped DEL.
fn is_short_enough(address: &str) -> bool {
    let mut rest = address.strip_prefix('"').unwrap_or(address);
    for count in 1..=255 {
        let mut chars = rest.chars();
        match chars.next() {
            None | Some('"') => break,
            Some('\\') if chars.next().is_none_or(|escaped| escaped > '~') => break,
            Some(_) => rest = chars.as_str(),
        }
        rest = rest.strip_prefix('"').unwrap_or(rest);
        if count == 255 || (count > 64 && rest.starts_with('@')) {
            return false;
        }
        rest = rest.strip_prefix('"').unwrap_or(rest);
    }
    address.len() <= 320
}

/// Words between dots, each an atom or in quotes.
fn is_local_part(mut rest: &str) -> bool {
    loop {
        let after_word = match rest.strip_prefix('"') {
            Some(quoted) => after_closing_quote(quoted),
            None => {
                Some(rest.trim_start_matches(is_in_atom)).filter(|after| after.len() < rest.len())
            }
        };
        match after_word.and_then(|after| after.strip_prefix('.')) {
            Some(next) => rest = next,
            None => return after_word == Some(""),
        }
    }
}

fn after_closing_quote(quoted: &str) -> Option<&str> {
    let mut chars = quoted.chars();
    loop {
        let is_allowed = match chars.next()? {
            '"' => return Some(chars.as_str()),
            '\\' => chars.next()?.is_ascii(),
            '\0' | '\t' | '\n' | '\r' | ' ' => false,
            c => c.is_ascii() || is_letter_or_number(c),
        };
        if !is_allowed {
            return None;
        }
    }
}

fn is_in_atom(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || "!#$%&'*+-/=?^_`{|}~".contains(c)
        || (!c.is_ascii() && is_letter_or_number(c))
}

/// By Unicode 14, which PHP 8.2 knows.
fn is_letter_or_number(c: char) -> bool {
    static CLASS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"[\pL\pN&&\p{Age=14.0}]").expect("the class is valid"));
    CLASS.is_match(c.encode_utf8(&mut [0; 4]))
}

fn is_domain(host: &str) -> bool {
    // PHP compares without case, under which the long s and the Kelvin sign are `s` and `k`.
    let is_letter = |c: char| c.is_ascii_alphabetic() || matches!(c, 'ſ' | '\u{212A}');
    let is_label = |label: &str| {
        (1..=63).contains(&label.chars().count())
            && label
                .chars()
                .all(|c| is_letter(c) || c.is_ascii_digit() || c == '-')
            && !label.starts_with('-')
            && !label.ends_with('-')
    };
    host.rsplit_once('.')
        .is_some_and(|(_, top)| top.starts_with(is_letter))
        && host.split('.').all(is_label)
}

fn is_literal(host: &str) -> bool {
    let Some(literal) = host
        .strip_prefix('[')
        .and_then(|inner| inner.strip_suffix(']'))
    else {
        return false;
    };
    match literal.split_once(':') {
        None => literal.parse::<Ipv4Addr>().is_ok(),
        Some((tag, address)) => {
            let width =
                |group: &str| usize::from(!group.is_empty()) + usize::from(group.contains('.'));
            // `::` must stand for two groups or more.
            tag.eq_ignore_ascii_case("IPv6")
                && address.parse::<Ipv6Addr>().is_ok()
                && address.split(':').map(width).sum::<usize>() != 7
        }
    }
}

reqsieve_core::built_in_builder! {
    impl PhpEmailRule as "php_email";
    /// Allows the letters and numbers of any script before the `@`.
    fn email_unicode();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_EMAIL`, which refuses international domains. Prefer `email`.
    pub fn php_email() -> PhpEmailRule;
    Filter::validator::<PhpEmailRule>("php_email")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be an e-mail address")
        .examples(&[
            accepts("php_email", "ann@[192.0.2.1]"),
            accepts("php_email:email_unicode", "zoë@example.com"),
            rejects("php_email", "zoë@example.com"),
            rejects("php_email", "ann@localhost"),
        ]);
}
