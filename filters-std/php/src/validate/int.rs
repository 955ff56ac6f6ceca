use reqsieve_core::plugin::*;

use super::{RANGE_CASES, lint_range, within};
use crate::scalar;

/// The options of [`php_int`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_int};
///
/// let rule = Pipeline::new(php_int().allow_hex().max_range(255))?;
/// assert!(rule.check("0xFF").is_ok() && rule.check("256").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpIntRule {
    min_range: Option<i64>,
    max_range: Option<i64>,
    allow_hex: bool,
    allow_octal: bool,
}

impl PhpIntRule {
    fn read(&self, text: &str) -> Option<i64> {
        match text.as_bytes() {
            b"0" | b"+0" | b"-0" => Some(0),
            [b'0', b'x' | b'X', ..] if self.allow_hex => bits(text.get(2..)?, 16),
            [b'0', b'o' | b'O', ..] if self.allow_octal => bits(text.get(2..)?, 8),
            [b'0', ..] if self.allow_octal => bits(text, 8),
            [b'0', ..] | [b'+' | b'-', b'0', ..] => None,
            _ => text.parse().ok(),
        }
    }
}

/// Reads up to 64 bits without a sign. The highest makes the number negative.
fn bits(digits: &str, radix: u32) -> Option<i64> {
    let number = u64::from_str_radix(digits, radix).ok()?;
    (!digits.starts_with('+')).then_some(number.cast_signed())
}

impl Sanitizer for PhpIntRule {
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

    fn lint(&self, lint: &mut Lint<'_>) {
        lint_range(self.min_range, self.max_range, lint);
    }
}

reqsieve_core::built_in_builder! {
    impl PhpIntRule as "php_int";
    /// The smallest number that passes. By default any.
    fn min_range(min: i64);
    /// The largest number that passes. By default any.
    fn max_range(max: i64);
    /// Also reads `0x1F`.
    fn allow_hex();
    /// Also reads `017` and `0o17`.
    fn allow_octal();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_INT`: converts to a 64-bit integer, and refuses leading zeros. Prefer
    /// `integer`.
    pub fn php_int() -> PhpIntRule;
    Filter::sanitizer::<PhpIntRule>("php_int")
        .takes(Kinds::SCALAR).gives(Kinds::NUMBER)
        .message("{field} must be an integer")
        .cases(RANGE_CASES)
        .examples(&[
            cleans("php_int", r#"" 42 ""#, "42").json(),
            cleans("php_int:allow_hex", r#""0x1F""#, "31").json(),
            rejects("php_int", "007"),
            rejects("php_int:min_range=1,max_range=9", "10"),
        ]);
}
