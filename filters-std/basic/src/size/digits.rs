//! `digits`, `digits_between`, `min_digits` and `max_digits`.

use reqsieve_core::plugin::*;

use super::{counts, in_order};
use crate::laravel::{cast, is_laravel};
use crate::types::KeepsDigits;

/// Declares a digit-count rule by its arguments, and the least and most that they allow.
macro_rules! digits_rule {
    ($filter:ident, |$($bound:ident),+| $allowed:expr) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {
            $($bound: usize),+
        }

        impl $filter {
            fn allowed(&self) -> (usize, usize) {
                let Self { $($bound),+ } = *self;
                $allowed
            }
        }

        impl Validator for $filter {
            fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
                let (min, max) = self.allowed();
                ensure(count(value, scope).is_some_and(|count| (min..=max).contains(&count)))
            }

            fn declare(&self, declaration: &mut Declaration<'_>) {
                declaration.note(KeepsDigits);
            }

            fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
                let (min, max) = self.allowed();
                in_order(&min, &max)
            }

            fn describe(&self, description: &mut Description<'_>) {
                describe(self.allowed(), description);
            }

            fn lint(&self, lint: &mut Lint<'_>) {
                lint.allows("number of digits", counts(self.allowed()));
            }
        }
    };
}

digits_rule!(Digits, |digits| (digits, digits));
digits_rule!(DigitsBetween, |min, max| (min, max));
digits_rule!(MinDigits, |min| (min, usize::MAX));
digits_rule!(MaxDigits, |max| (0, max));

fn describe((min, max): (usize, usize), description: &mut Description<'_>) {
    let digits = match max {
        _ if max == min => format!("[0-9]{{{min}}}"),
        usize::MAX => format!("[0-9]{{{min},}}"),
        _ => format!("[0-9]{{{min},{max}}}"),
    };
    description.keyword("type", vec!["string".into(), "integer".into()]);
    description
        .keyword("pattern", format!("^{digits}$"))
        .attribute("pattern", digits);
    // The digits of a JSON number are not counted by any keyword.
    if !description.info().is(Kind::Text) {
        description.partial();
    }
}

/// The length of a text or number that is written with 0-9 only.
fn count(value: &Value<'_>, scope: &Scope<'_>) -> Option<usize> {
    let written = match value {
        _ if is_laravel(scope.info()) => cast(value)?,
        Value::Number(number) => number.spelling(),
        other => other.as_str()?.into(),
    };
    written
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then_some(written.len())
}

define_filters! {
    /// Text or a number of exactly this many digits, without a sign or a point.
    ///
    /// # Rule arguments
    /// - `digits`: The number of digits.
    pub fn digits(digits: usize) => Digits { digits };
    Filter::validator::<Digits>("digits")
        .takes(Kinds::NUMERIC)
        .message("{field} must be {digits} {digits|digit|digits}")
        .examples(&[accepts("digits:4", "0123"), rejects("digits:4", "-123")]);

    /// Text or a number of MIN to MAX digits, without a sign or a point.
    ///
    /// # Rule arguments
    /// - `min`: The least number of digits.
    /// - `max`: The greatest number of digits.
    pub fn digits_between(min: usize, max: usize) => DigitsBetween { min, max };
    Filter::validator::<DigitsBetween>("digits_between")
        .takes(Kinds::NUMERIC)
        .message("{field} must be between {min} and {max} {max|digit|digits}")
        .examples(&[accepts("digits_between:3,4", "123").json(), rejects("digits_between:3,4", "12")]);

    /// Text or a number of at least this many digits, without a sign or a point.
    ///
    /// # Rule arguments
    /// - `min`: The least number of digits.
    pub fn min_digits(min: usize) => MinDigits { min };
    Filter::validator::<MinDigits>("min_digits")
        .takes(Kinds::NUMERIC)
        .message("{field} must be at least {min} {min|digit|digits}")
        .examples(&[accepts("min_digits:3", "007"), rejects("min_digits:3", "1.25")]);

    /// Text or a number of at most this many digits, without a sign or a point.
    ///
    /// # Rule arguments
    /// - `max`: The greatest number of digits.
    pub fn max_digits(max: usize) => MaxDigits { max };
    Filter::validator::<MaxDigits>("max_digits")
        .takes(Kinds::NUMERIC)
        .message("{field} must be at most {max} {max|digit|digits}")
        .examples(&[accepts("max_digits:3", "12"), rejects("max_digits:3", "0012")]);
}
