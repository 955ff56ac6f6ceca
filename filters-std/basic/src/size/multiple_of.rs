//! `multiple_of`, in exact decimal arithmetic.

use reqsieve_core::plugin::*;

use super::NO_BOUND;
use crate::types::{number_in, other_operand};

/// Ten times a remainder below this many digits still fits a `u128`.
const MAX_STEP_DIGITS: usize = 37;

#[derive(Deserialize, Serialize)]
struct MultipleOf {
    step: Operand<Number<'static>>,
}

/// The step's size, as `divisor` times ten to the `power`.
struct Step {
    divisor: u128,
    power: i128,
}

impl Step {
    fn new(step: &Number<'_>) -> Option<Self> {
        let digits = step
            .digits()
            .filter(|digits| digits.count() <= MAX_STEP_DIGITS)?;
        Some(Self {
            divisor: digits
                .iter()
                .fold(0, |all, digit| all * 10 + u128::from(digit)),
            power: digits.power(),
        })
    }

    fn divides(&self, number: &Number<'_>) -> bool {
        let Some(digits) = number.digits().filter(|_| self.divisor != 0) else {
            return false;
        };
        if digits.power() < self.power {
            return digits.count() == 0;
        }
        // The divisor has fewer than 128 factors of two or five, so more zeros change nothing.
        let zeros = std::iter::repeat_n(0, (digits.power() - self.power).min(128) as usize);
        let remainder = digits.iter().chain(zeros).fold(0, |rest, digit| {
            (rest * 10 + u128::from(digit)) % self.divisor
        });
        remainder == 0
    }
}

impl Validator for MultipleOf {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let step = match &self.step {
            Operand::Given(step) => Step::new(step),
            Operand::Field(path) => {
                number_in(&other_operand(path, scope)?).and_then(|step| Step::new(&step))
            }
        };
        let step = step.ok_or(Fault::case(NO_BOUND.0))?;
        ensure(number_in(value).is_some_and(|number| step.divides(&number)))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if let Operand::Given(step) = &mut self.step {
            // A number made in Rust would otherwise be formatted again for every value.
            let with_digits = Number::parse(&step.spelling()).map(Number::into_owned);
            *step = with_digits
                .filter(|step| Step::new(step).is_some())
                .ok_or_else(|| {
                    RuleError::new(format_args!(
                        "the step may have at most {MAX_STEP_DIGITS} significant digits"
                    ))
                })?;
        }
        self.step.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        // Validators divide in floating point, where 0.3 is not a multiple of 0.1.
        if let Operand::Given(step) = &self.step
            && let Some(step @ 1..) = step.as_i64()
        {
            description.keyword("multipleOf", step);
        }
    }
}

define_filters! {
    /// A number or numeric text that is an exact multiple of the step.
    ///
    /// # Rule arguments
    /// - `step`: The number to divide by, which may be a fraction such as `0.05`.
    pub fn multiple_of(step: impl Into<Operand<Number<'static>>>)
        => MultipleOf { step: step.into() };
    Filter::validator::<MultipleOf>("multiple_of")
        .takes(Kinds::NUMERIC)
        .message("{field} must be a multiple of {step}")
        .cases(&[NO_BOUND])
        .examples(&[accepts("multiple_of:0.1", "0.3"), rejects("multiple_of:5", "12")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn divides(step: &str, number: &str) -> bool {
        Step::new(&Number::parse(step).unwrap())
            .unwrap()
            .divides(&Number::parse(number).unwrap())
    }

    #[test]
    fn extremes_are_exact_and_quick() {
        assert!(divides("1024", "1e999999999"));
        assert!(!divides("3", "1e999999999"));
        assert!(!divides("0.1", "0.30000000000000001"));
        assert!(divides("500", "-0.0"));
        assert!(!divides("0", "0"));
    }

    proptest! {
        #[test]
        fn agrees_with_integers(step in 1_i64..60, number in -3000_i64..3000) {
            let hundredths = |n: i64| format!("{}.{:02}", n / 100, n % 100);
            let expected = number % step == 0;
            prop_assert_eq!(divides(&step.to_string(), &number.to_string()), expected);
            prop_assert_eq!(divides(&hundredths(step), &hundredths(number.abs())), expected);
            prop_assert_eq!(divides(&format!("{step}0.0"), &format!("{number}e1")), expected);
        }
    }
}
