//! `integer`, `numeric`, `float` and `decimal`.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use reqsieve_core::plugin::*;

use super::TypeRule;
use crate::laravel::{cast, is_laravel};

/// The note by which a digit-count rule asks `numeric` to leave text as it is.
pub(crate) struct KeepsDigits;

/// The note by which `decimal` tells `round` and `clamp` how many places it wants to see.
pub(crate) struct WantsPlaces(pub(crate) RangeInclusive<usize>);

/// The note by which `round` and `clamp` tell `decimal` that they write those places.
pub(crate) struct WritesPlaces;

/// The note by which `float` tells the field's other steps that its number will be rounded.
struct IsFloat;

/// Orders two numbers as the field's user will see them: exactly, or as `f64` if the field has
/// `float`. So `float|gt:0` refuses `1e-999`, which is zero to the handler.
#[inline]
pub(crate) fn compare_numbers(left: &Number<'_>, right: &Number<'_>, info: &FieldInfo) -> Ordering {
    if left.to_f64() == right.to_f64() && info.note::<IsFloat>().is_some() {
        Ordering::Equal
    } else {
        left.cmp(right)
    }
}

/// Whether numeric text in this field ends as a number.
pub(crate) fn becomes_number(info: &FieldInfo) -> bool {
    info.is(Kind::Number) && !info.is(Kind::Text) && info.note::<KeepsDigits>().is_none()
}

/// The number that a value is or spells.
#[inline]
pub(crate) fn number_in<'v>(value: &'v Value<'_>) -> Option<Number<'v>> {
    match value {
        Value::Number(number) => Some(number.view()),
        Value::Text(text) => Number::parse(text),
        _ => None,
    }
}

/// Another field, which the caller may read as a number. That takes several passes over its digits,
/// perhaps for each entry of a long list, so a long one is paid for from the run's budget.
///
/// It also fails if the run has ended, which stops a caller that reads the field in a loop.
pub(crate) fn other_operand<'s>(path: &FieldPath, scope: &Scope<'s>) -> Result<Value<'s>, Fault> {
    const LONG: usize = 128;
    const PASSES: usize = 8;
    let other = scope.other(path);
    let digits = other
        .as_str()
        .filter(|text| text.len() > LONG && Number::parse(text).is_some());
    scope.spend(digits.map_or(0, str::len).saturating_mul(PASSES))?;
    Ok(other)
}

/// Makes the value a number, if it is or spells one that `fits`.
#[inline]
fn convert(value: &mut Value<'_>, fits: impl Fn(&Number<'_>) -> bool) -> Verdict {
    ensure(value.convert_to_number(fits))
}

/// As [`convert`], but in Laravel's dialect a text stays as it is if its number would lose a leading
/// zero or a `+`. Apps there check postal codes and phone numbers with `numeric`.
fn convert_unless_code(
    value: &mut Value<'_>,
    info: &FieldInfo,
    fits: impl Fn(&Number<'_>) -> bool,
) -> Verdict {
    let is_code = |text: &str| matches!(text.as_bytes(), [b'+', ..] | [b'0', b'0'..=b'9', ..]);
    match value {
        Value::Text(text) if is_laravel(info) && is_code(text) => {
            ensure(Number::parse(text).is_some_and(|number| fits(&number)))
        }
        _ => convert(value, fits),
    }
}

#[derive(Deserialize, Serialize)]
struct Integer {
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
    /// As in Laravel, `true` is 1, and `007` is not an integer.
    #[serde(skip)]
    is_as_in_php: bool,
}

/// Whether the value is a whole number too large for `i64`, written in plain digits.
fn is_too_large(value: &Value<'_>) -> bool {
    number_in(value).is_some_and(|number| {
        let spelling = number.spelling();
        let mut digits = spelling.trim_start_matches(['+', '-']).bytes();
        number.as_i64().is_none() && digits.all(|digit| digit.is_ascii_digit())
    })
}

impl Sanitizer for Integer {
    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.is_as_in_php = !self.strict && is_laravel(binder.info());
        if !self.strict && !self.is_as_in_php {
            binder.passes_within(Measure::Integer, i64::MIN..=i64::MAX);
            binder.converts_to_number();
        }
        Ok(())
    }

    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(!self.strict || value.as_str().is_none())?;
        if self.is_as_in_php {
            let digits = value.as_str().unwrap_or("").trim_start_matches(['+', '-']);
            ensure(digits == "0" || !digits.starts_with('0'))?;
            if value.as_bool() == Some(true) {
                *value = 1.into();
            }
        }
        convert(value, |number| number.as_i64().is_some()).or_else(|fault| {
            // JSON has one type of number, and some clients write 7 as `7.0`.
            let whole = value
                .to_integer::<i64>()
                .filter(|_| !self.strict && value.as_str().is_none());
            if is_too_large(value) {
                return Err(Fault::case("range"));
            }
            *value = whole.ok_or(fault)?.into();
            Ok(())
        })
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_number(description, "integer", "1");
    }
}

#[derive(Deserialize, Serialize)]
struct Numeric {
    #[serde(default, skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
    #[serde(skip)]
    converts: bool,
}

impl Sanitizer for Numeric {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(!self.strict || value.as_str().is_none())?;
        if self.converts {
            convert_unless_code(value, scope.info(), |_| true)
        } else {
            ensure(number_in(value).is_some())
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
        if !self.strict {
            declaration.passes(Kind::Number);
        }
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.converts = becomes_number(binder.info());
        if self.converts && !self.strict && !is_laravel(binder.info()) {
            binder.converts_to_number();
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_number(description, "number", "any");
    }
}

#[derive(Deserialize, Serialize)]
struct Float {}

impl Sanitizer for Float {
    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.passes_within(Measure::Integer, i64::MIN..=i64::MAX);
        binder.passes_within(Measure::Fraction, i64::MIN..=i64::MAX);
        binder.converts_to_number();
        Ok(())
    }

    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        convert(value, |number| number.to_f64().is_finite())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number).note(IsFloat);
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_number(description, "number", "any");
    }
}

#[derive(Deserialize, Serialize)]
struct Decimal {
    min: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<usize>,
}

impl Decimal {
    fn allowed(&self) -> RangeInclusive<usize> {
        self.min..=self.max.unwrap_or(self.min)
    }
}

impl Sanitizer for Decimal {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let (allowed, info) = (self.allowed(), scope.info());
        let is_text = value.as_str().is_some();
        let is_allowed = |count: Option<usize>| count.is_some_and(|count| allowed.contains(&count));
        let places_in_php =
            |number: &Number<'_>| places(&Number::parse(&cast(&number.view().into())?)?, true);
        convert_unless_code(value, info, |number| {
            if !is_laravel(info) {
                return is_allowed(places(number, is_text));
            }
            // PHP drops the zeros at the end of a JSON number, also those that `round` has written.
            is_allowed(places_in_php(number))
                || info.note::<WritesPlaces>().is_some() && is_allowed(places(number, is_text))
        })
        .map_err(|fault| {
            if self.max.is_some() {
                Fault::case("range")
            } else {
                fault
            }
        })
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
        declaration.note(WantsPlaces(self.allowed()));
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        crate::size::in_order(&self.min, &self.max.unwrap_or(self.min))
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_number(description.partial(), "number", "any");
    }
}

/// How many digits are written after the point. Text with an exponent has no such count. A JSON
/// number with one counts by its value, since programs write 0.0000001 as `1e-7` unasked.
pub(crate) fn places(number: &Number<'_>, is_text: bool) -> Option<usize> {
    if number.as_i64().is_some() {
        return Some(0);
    }
    let digits = number.digits()?;
    let places = match number.spelling().contains(['e', 'E']) {
        false => digits.written_places(),
        true if is_text => return None,
        true => (-digits.power()).max(0),
    };
    usize::try_from(places).ok()
}

fn describe_number(description: &mut Description<'_>, json_type: &'static str, step: &str) {
    description.keeps_value();
    if description.info().is(Kind::Text) {
        description.partial();
    } else if becomes_number(description.info()) {
        description
            .keyword("type", json_type)
            .attribute("type", "number")
            .attribute("step", step);
    } else {
        description
            .keyword("type", vec![json_type.into(), "string".into()])
            .partial();
    }
}

/// A number written with `min` to `max` decimal places: `decimal:MIN,MAX`. Converts text.
pub fn decimal_between(min: usize, max: usize) -> Rule {
    Rule::filter(
        "decimal",
        &Decimal {
            min,
            max: Some(max),
        },
    )
}

define_filters! {
    /// A signed 64-bit integer. Unless `strict`, converts text.
    pub fn integer() -> TypeRule;
    Filter::sanitizer::<Integer>("integer")
        .takes(Kinds::NUMERIC).gives(Kinds::NUMBER)
        .aliases(&["int"])
        .message("{field} must be an integer")
        .cases(&[("range", "{field} is beyond the range of integers that can be stored")])
        .examples(&[
            cleans("integer", r#""007""#, "7").json(),
            rejects("integer", "7.0"),
            rejects("integer:strict", "7"),
        ]);

    /// A number of any size. Unless `strict`, takes text, and converts it unless the field also has
    /// `string` or a digit-count rule.
    pub fn numeric() -> TypeRule;
    Filter::sanitizer::<Numeric>("numeric")
        .takes(Kinds::NUMERIC).gives(Kinds::NUMERIC)
        .message("{field} must be a number")
        .examples(&[
            cleans("numeric", r#""2.5e2""#, "250").json(),
            cleans("numeric|digits:4", "0123", "0123"),
            rejects("numeric", "1,5"),
        ]);

    /// A number within the range of a 64-bit float. Converts text. The field's bounds hold for the
    /// rounded float.
    pub fn float();
    Filter::sanitizer::<Float>("float")
        .takes(Kinds::NUMERIC).gives(Kinds::NUMBER)
        .message("{field} must be a number")
        .examples(&[cleans("float", r#""2.5""#, "2.5").json(), rejects("float", "1e999"), rejects("float|gt:0", "1e-999")]);

    /// A number written with so many decimal places. Converts text. A JSON number with an exponent
    /// counts by its value.
    ///
    /// # Rule arguments
    /// - `min`: The least number of decimal places.
    /// - `max`: The greatest number. By default the same as `min`. In Rust, `decimal_between` takes
    ///   both.
    pub fn decimal(places: usize) => Decimal { min: places, max: None };
    Filter::sanitizer::<Decimal>("decimal")
        .takes(Kinds::NUMERIC).gives(Kinds::NUMBER)
        .message("{field} must be a number with {min} decimal {min|place|places}")
        .cases(&[("range", "{field} must be a number with {min} to {max} decimal places")])
        .examples(&[accepts("decimal:2", "9.90"), rejects("decimal:2", "9.9"), accepts("decimal:0,8", "1e-7").json()]);
}
