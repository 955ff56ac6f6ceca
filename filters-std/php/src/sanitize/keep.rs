//! The sanitizers that keep some characters and remove all others.

use reqsieve_core::plugin::*;

use super::MESSAGE;
use super::rewrite::{Treatment, rewrite};
use crate::scalar;

fn keep(value: &mut Value<'_>, is_kept: impl Fn(char) -> bool) -> Verdict {
    scalar::rewrite(value, |text| {
        rewrite(text, |c, _| {
            if is_kept(c) {
                Treatment::Keep
            } else {
                Treatment::Strip
            }
        })
    })
}

#[derive(Deserialize, Serialize)]
struct Email;

impl Sanitizer for Email {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        keep(value, |c| {
            c.is_ascii_graphic() && !r#""(),/:;<>\"#.contains(c)
        })
    }
}

#[derive(Deserialize, Serialize)]
struct Url;

impl Sanitizer for Url {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        keep(value, |c| c.is_ascii_graphic())
    }
}

#[derive(Deserialize, Serialize)]
struct NumberInt;

impl Sanitizer for NumberInt {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        keep(value, |c| matches!(c, '0'..='9' | '+' | '-'))
    }
}

/// The flags of [`php_sanitize_number_float`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_sanitize_number_float};
///
/// let rule = Pipeline::new(php_sanitize_number_float().allow_fraction())?;
/// assert_eq!(rule.check("$1,200.50")?.as_str(), Some("1200.50"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpNumberFloatRule {
    allow_fraction: bool,
    allow_thousand: bool,
    allow_scientific: bool,
}

impl Sanitizer for PhpNumberFloatRule {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        keep(value, |c| match c {
            '0'..='9' | '+' | '-' => true,
            '.' => self.allow_fraction,
            ',' => self.allow_thousand,
            'e' | 'E' => self.allow_scientific,
            _ => false,
        })
    }
}

reqsieve_core::built_in_builder! {
    impl PhpNumberFloatRule as "php_sanitize_number_float";
    /// Keeps `.`.
    fn allow_fraction();
    /// Keeps `,`.
    fn allow_thousand();
    /// Keeps `e` and `E`.
    fn allow_scientific();
}

define_filters! {
    /// PHP's `FILTER_SANITIZE_EMAIL`: removes characters, which can make another person's address.
    /// Prefer `email`, which refuses instead.
    pub fn php_sanitize_email();
    Filter::sanitizer::<Email>("php_sanitize_email")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_email", "<zoë@example.com>", "zo@example.com"),
            rejects("php_sanitize_email", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_SANITIZE_URL`: keeps only visible ASCII. Prefer `url`, which refuses instead.
    pub fn php_sanitize_url();
    Filter::sanitizer::<Url>("php_sanitize_url")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_url", "/café menu", "/cafmenu"),
            rejects("php_sanitize_url", r#"["a"]"#).json(),
        ]);

    /// PHP's `FILTER_SANITIZE_NUMBER_INT`: keeps digits and signs. Prefer `integer`, which refuses
    /// instead, or `keep:digit`.
    pub fn php_sanitize_number_int();
    Filter::sanitizer::<NumberInt>("php_sanitize_number_int")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_number_int", "-1.5 kg", "-15"),
            rejects("php_sanitize_number_int", "[1]").json(),
        ]);

    /// PHP's `FILTER_SANITIZE_NUMBER_FLOAT`: keeps digits, signs and what the flags allow. Prefer
    /// `numeric`, which refuses instead.
    pub fn php_sanitize_number_float() -> PhpNumberFloatRule;
    Filter::sanitizer::<PhpNumberFloatRule>("php_sanitize_number_float")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message(MESSAGE)
        .examples(&[
            cleans("php_sanitize_number_float:allow_fraction", "$1,299.50", "1299.50"),
            rejects("php_sanitize_number_float", "[1]").json(),
        ]);
}
