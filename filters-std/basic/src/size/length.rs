//! `length`, `min_length` and `max_length`.

use std::collections::BTreeMap;

use reqsieve_core::plugin::*;
use unicode_segmentation::UnicodeSegmentation;

use super::bounds::{LOWER, UPPER};
use super::{NO_BOUND, Size, counts};
use crate::types::{number_in, other_operand};

/// What the length of a text counts.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::Pipeline;
/// use reqsieve::filters::{LengthUnit, max_length};
///
/// let rule = Pipeline::new(max_length(1).unit(LengthUnit::Graphemes))?;
/// assert!(rule.check("e\u{301}").is_ok() && rule.check("ab").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LengthUnit {
    /// Unicode code points.
    #[default]
    Chars,
    /// Bytes of UTF-8.
    Bytes,
    /// Characters as a reader sees them: a flag or an accented letter is one.
    Graphemes,
}

/// Declares a length rule by its bound's name, and the least and most that this bound allows.
macro_rules! length_rule {
    ($filter:ident, |$bound:ident| $allowed:expr) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {
            $bound: Operand<usize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            unit: Option<LengthUnit>,
        }

        impl Validator for $filter {
            fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
                let $bound = resolve(&self.$bound, scope)?;
                check(value, self.unit.unwrap_or_default(), $allowed)
            }

            fn declare(&self, declaration: &mut Declaration<'_>) {
                declaration.size_rule();
            }

            fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
                if let Operand::Given($bound) = self.$bound {
                    bind_range(self.unit.unwrap_or_default(), $allowed, binder);
                }
                self.$bound.bind(binder)
            }

            fn describe(&self, description: &mut Description<'_>) {
                if let Operand::Given($bound) = self.$bound {
                    describe(self.unit.unwrap_or_default(), $allowed, description);
                }
            }

            fn lint(&self, lint: &mut Lint<'_>) {
                if let Operand::Given($bound) = self.$bound {
                    let quantity = match self.unit.unwrap_or_default() {
                        LengthUnit::Chars if lint.info().is(Kind::Number) => "length",
                        LengthUnit::Chars => "size",
                        LengthUnit::Bytes => "number of bytes",
                        LengthUnit::Graphemes => "number of graphemes",
                    };
                    lint.allows(quantity, counts($allowed));
                }
            }
        }
    };
}

length_rule!(Length, |length| (length, length));
length_rule!(MinLength, |min| (min, usize::MAX));
length_rule!(MaxLength, |max| (0, max));

/// Spares the engine the call for the values that surely pass.
fn bind_range(unit: LengthUnit, (min, max): (usize, usize), binder: &mut Binder<'_>) {
    let [min, max] = [min, max].map(|count| i64::try_from(count).unwrap_or(i64::MAX));
    binder.passes_within(Measure::Entries, min..=max);
    match unit {
        LengthUnit::Chars => binder.passes_within(Measure::Characters, min..=max),
        // A character is one to four bytes.
        LengthUnit::Bytes if min <= max / 4 => {
            binder.passes_within(Measure::Characters, min..=max / 4);
        }
        // Any number of characters may be one grapheme.
        LengthUnit::Graphemes if min <= 1 => binder.passes_within(Measure::Characters, min..=max),
        _ => {}
    }
}

#[inline]
fn resolve(bound: &Operand<usize>, scope: &Scope<'_>) -> Result<usize, Fault> {
    match bound {
        Operand::Given(length) => Ok(*length),
        Operand::Field(path) => number_in(&other_operand(path, scope)?)
            .and_then(|number| usize::try_from(number.to_i128()?).ok())
            .ok_or(Fault::case(NO_BOUND.0)),
    }
}

#[inline]
fn check(value: &Value<'_>, unit: LengthUnit, (min, max): (usize, usize)) -> Verdict {
    let (length, case) = match (value.as_str(), unit) {
        // A character is one to four bytes, so most texts need no counting.
        (Some(text), LengthUnit::Chars) if text.len() <= max && text.len().div_ceil(4) >= min => {
            return Ok(());
        }
        (Some(text), LengthUnit::Chars) => (text.chars().count(), ""),
        (Some(text), LengthUnit::Bytes) => (text.len(), "bytes"),
        (Some(text), LengthUnit::Graphemes) => (text.graphemes(true).count(), ""),
        (None, _) => (value.entry_count().ok_or(Fault::case("type"))?, "list"),
    };
    if (min..=max).contains(&length) {
        Ok(())
    } else {
        Err(Fault::case(case))
    }
}

fn describe(unit: LengthUnit, (min, max): (usize, usize), description: &mut Description<'_>) {
    for (end, count, is_open) in [(LOWER, min, min == 0), (UPPER, max, max == usize::MAX)] {
        if unit == LengthUnit::Chars && !is_open {
            end.describe_text(count, description);
            end.describe_entries(count, description);
        }
    }
}

/// The arguments of all three rules, whose bounds differ only in name.
#[derive(Clone, Debug, Serialize)]
struct LengthArguments {
    #[serde(flatten)]
    bound: BTreeMap<&'static str, Size>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<LengthUnit>,
}

impl LengthArguments {
    fn new(name: &'static str, bound: impl Into<Size>) -> Self {
        Self {
            bound: [(name, bound.into())].into(),
            unit: None,
        }
    }
}

reqsieve_core::built_in_builder! {
    /// A length rule, which counts characters unless it is given another [unit](Self::unit).
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::Pipeline;
    /// use reqsieve::filters::{LengthUnit, max_length};
    ///
    /// let rule = Pipeline::new(max_length(4).unit(LengthUnit::Bytes))?;
    /// assert!(rule.check("Bonn").is_ok() && rule.check("Köln").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct LengthRule(LengthArguments);
    /// What the length of a text counts: `chars` (code points), `bytes` or `graphemes`. By default
    /// `chars`.
    fn unit(unit: LengthUnit);
}

const NO_LENGTH: (&str, &str) = ("type", "{field} must be text or a list");

define_filters! {
    /// Text or a list of exactly this length, even in a numeric field.
    ///
    /// # Rule arguments
    /// - `length`: The length that passes.
    pub fn length(length: impl Into<Size>) -> LengthRule => LengthArguments::new("length", length);
    Filter::validator::<Length>("length")
        .takes(Kinds::TEXT.or(Kinds::CONTAINER))
        .message("{field} must be {length} {length|character|characters} long")
        .cases(&[
            ("bytes", "{field} must be {length} {length|byte|bytes} long"),
            ("list", "{field} must have {length} {length|item|items}"),
            NO_LENGTH,
            NO_BOUND,
        ])
        .examples(&[accepts("integer|length:4", "0123"), rejects("length:4", "123")]);

    /// Text or a list of at least this length, even in a numeric field.
    ///
    /// # Rule arguments
    /// - `min`: The least length that passes.
    pub fn min_length(min: impl Into<Size>) -> LengthRule => LengthArguments::new("min", min);
    Filter::validator::<MinLength>("min_length")
        .takes(Kinds::TEXT.or(Kinds::CONTAINER))
        .message("{field} must be at least {min} {min|character|characters} long")
        .cases(&[
            ("bytes", "{field} must be at least {min} {min|byte|bytes} long"),
            ("list", "{field} must have at least {min} {min|item|items}"),
            NO_LENGTH,
            NO_BOUND,
        ])
        .examples(&[accepts("min_length:2", "ab"), rejects("integer|min_length:2", "7")]);

    /// Text or a list of at most this length, even in a numeric field.
    ///
    /// # Rule arguments
    /// - `max`: The greatest length that passes.
    pub fn max_length(max: impl Into<Size>) -> LengthRule => LengthArguments::new("max", max);
    Filter::validator::<MaxLength>("max_length")
        .takes(Kinds::TEXT.or(Kinds::CONTAINER))
        .message("{field} must be at most {max} {max|character|characters} long")
        .cases(&[
            ("bytes", "{field} must be at most {max} {max|byte|bytes} long"),
            ("list", "{field} must have at most {max} {max|item|items}"),
            NO_LENGTH,
            NO_BOUND,
        ])
        .examples(&[accepts("max_length:1,unit=graphemes", "🇳🇴"), rejects("max_length:1,unit=bytes", "é")]);
}
