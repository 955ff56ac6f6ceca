use reqsieve_core::plugin::*;

use super::{RANGE_CASES, lint_range, within};
use crate::scalar;

/// The options of [`php_float`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_float};
///
/// let rule = Pipeline::new(php_float().decimal(',').max_range(2.0))?;
/// assert!(rule.check("1,5").is_ok() && rule.check("2,5").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpFloatRule {
    min_range: Option<f64>,
    max_range: Option<f64>,
    decimal: Option<char>,
    thousand: Option<String>,
    allow_thousand: bool,
}

impl PhpFloatRule {
    fn read(&self, text: &str) -> Option<f64> {
        let point = self.decimal.unwrap_or('.');
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let whole_end =
            unsigned.find(|c: char| !c.is_ascii_digit() && [point, 'e', 'E'].contains(&c));
        let (whole, rest) = unsigned.split_at(whole_end.unwrap_or(unsigned.len()));
        let fraction = rest.strip_prefix(point);
        let is_plain = whole.bytes().all(|byte| byte.is_ascii_digit());
        if !is_plain && !self.is_grouped(whole) {
            return None;
        }
        // What is left cannot spell `inf` or `nan`, so Rust's grammar for it is PHP's.
        let size: f64 = if is_plain && (point == '.' || fraction.is_none()) {
            unsigned.parse().ok()?
        } else {
            let mut plain: String = whole.chars().filter(char::is_ascii_digit).collect();
            plain.extend(fraction.map_or(["", rest], |fraction| [".", fraction]));
            plain.parse().ok()?
        };
        // PHP takes a zero with any other digit in it, even in `0e1`, for an underflow.
        if size.is_infinite() || (size == 0.0 && unsigned.contains(|c| matches!(c, '1'..='9'))) {
            return None;
        }
        // `-0` is read as an integer, and so loses its sign.
        let is_negative = text.starts_with('-') && (size != 0.0 || !rest.is_empty());
        Some(if is_negative { -size } else { size })
    }

    /// NUL always counts as a separator, and one of several bytes never does.
    fn is_grouped(&self, whole: &str) -> bool {
        let separators = self.thousand.as_deref().unwrap_or("',.");
        let separates = |c: char| c == '\0' || (c.is_ascii() && separators.contains(c));
        let mut groups = whole.split(|c: char| !c.is_ascii_digit()).map(str::len);
        self.allow_thousand
            && whole.chars().all(|c| c.is_ascii_digit() || separates(c))
            && matches!(groups.next(), Some(1..=3))
            && groups.all(|length| length == 3)
    }
}

impl Sanitizer for PhpFloatRule {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let number = self.read(scalar::trim(&scalar::text(value)?));
        let number = number.ok_or(Fault::new())?;
        within(number, self.min_range, self.max_range)?;
        scalar::set_number(value, number, scope);
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.decimal.is_some_and(|point| !point.is_ascii()) {
            return Err(RuleError::new("`decimal` must be one ASCII character"));
        }
        if self.thousand.as_deref() == Some("") {
            return Err(RuleError::new("`thousand` must not be empty"));
        }
        Ok(())
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(self.min_range, self.max_range, lint);
    }
}

reqsieve_core::built_in_builder! {
    impl PhpFloatRule as "php_float";
    /// The smallest number that passes. By default any.
    fn min_range(min: f64);
    /// The largest number that passes. By default any.
    fn max_range(max: f64);
    /// The ASCII character in front of the fraction. By default `.`.
    fn decimal(separator: char);
    /// The separators for `allow_thousand`. By default `',.`.
    fn thousand(separators: impl Into<String>) => thousand = Some(separators.into());
    /// Allows a separator between groups of three digits.
    fn allow_thousand();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_FLOAT`: converts to the nearest 64-bit float. Prefer `numeric`, which
    /// keeps every digit.
    pub fn php_float() -> PhpFloatRule;
    Filter::sanitizer::<PhpFloatRule>("php_float")
        .takes(Kinds::SCALAR).gives(Kinds::NUMBER)
        .message("{field} must be a number")
        .cases(RANGE_CASES)
        .examples(&[
            cleans("php_float:allow_thousand", r#""1,234.5""#, "1234.5").json(),
            cleans(r#"php_float:decimal=",""#, r#""0,25""#, "0.25").json(),
            rejects("php_float", "1,234.5"),
            rejects("php_float:max_range=1", "1.5"),
        ]);
}
