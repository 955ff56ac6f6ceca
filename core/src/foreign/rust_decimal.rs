//! [`Sieve`] for `rust_decimal::Decimal`.

use rust_decimal::Decimal;

use super::through_serde_json;
use crate::plugin::{Action, Declaration, Description, Fault, Sanitizer, Scope, Verdict, ensure};
use crate::typed::Reader;
use crate::typed::validate::singles::made;
use crate::value::convert::out_of_range;
use crate::{Field, Kind, Number, Sieve, Value};

/// The most decimal places that a `Decimal` has.
const MAX_SCALE: i128 = 28;

/// A number, or text that spells one. One whose digits do not all fit is refused, not rounded.
impl<'a> Sieve<'a> for Decimal {
    fn field() -> Field {
        super::required_with(|| Action::Clean(Box::new(ToNumber)))
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.single(|value, scope| parse(value, super::is_exact(scope)))
    }
}

made! {
    [] Decimal => |own| Some(Number::parse(&own.to_string())?.into_owned().into());
}

fn parse(value: &Value<'_>, is_exact: bool) -> Result<Decimal, Fault> {
    // `Decimal` allows underscores among the digits.
    let text = value.as_str().map(|text| text.replace('_', ""));
    let number = match &text {
        Some(text) => Number::parse(text),
        None => value.as_number().map(Number::view),
    };
    let no_number = || Fault::case("number").code("type");
    let number = number.ok_or_else(no_number)?;
    let sent = with_all_digits(&number).ok_or_else(|| does_not_fit(&number))?;
    if !is_exact && text.as_deref() == value.as_str() {
        return Ok(sent);
    }
    match through_serde_json::<Decimal>(value) {
        // serde_json drops a number's last zeros, which shows when the `Decimal` is written.
        Some(own) if own == sent => Ok(own),
        // It also rounds a number to an `f64`.
        Some(_) => Ok(sent),
        // With `serde-str`, a `Decimal` is only ever text.
        None if text.is_none() => Err(Fault::case("text").code("type")),
        None => Err(no_number()),
    }
}

/// The number, with as many of its written decimal places as there is room for: `19.90` keeps two.
fn with_all_digits(number: &Number<'_>) -> Option<Decimal> {
    let digits = number.digits()?;
    let sign = if digits.is_negative() { -1 } else { 1 };
    let significant = digits.iter().try_fold(0_i128, |all, digit| {
        all.checked_mul(10)?.checked_add(digit.into())
    })?;
    let fewest = (-digits.power()).max(0);
    let most = digits.written_places().clamp(0, MAX_SCALE);
    (fewest..=most).rev().find_map(|scale| {
        let zeros = 10_i128.checked_pow((digits.power() + scale).try_into().ok()?)?;
        Decimal::try_from_i128_with_scale(
            significant.checked_mul(sign * zeros)?,
            scale.try_into().ok()?,
        )
        .ok()
    })
}

#[cold]
fn does_not_fit(number: &Number<'_>) -> Fault {
    let max = Decimal::MAX.mantissa();
    if (Number::from(-max)..=Number::from(max)).contains(number) {
        Fault::new().code("too_precise")
    } else {
        out_of_range(-max, max)
    }
}

/// Makes the value a number, so that a bound is on its value and not on its characters.
struct ToNumber;

impl Sanitizer for ToNumber {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        parse(value, super::is_exact(scope))?;
        if let Some(text) = value.as_str().filter(|text| text.contains('_')) {
            *value = text.replace('_', "").into();
        }
        ensure(value.convert_to_number(|_| true))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keeps_value()
            .keyword("type", vec!["number".into(), "string".into()])
            .keyword("format", "decimal")
            .keyword("pattern", r"^[-+]?[0-9]+(\.[0-9]+)?$")
            .attribute("type", "number")
            .attribute("step", "any");
    }
}

/// CI runs these under each of rust_decimal's serde features too.
#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn agrees(value: &Value<'_>, json: &str) -> Result<(), TestCaseError> {
        let written = |decimal: Decimal| (decimal.mantissa(), decimal.scale());
        let own = serde_json::from_str(json).ok().map(written);
        prop_assert_eq!(parse(value, true).ok().map(written), own, "{}", json);
        Ok(())
    }

    proptest! {
        #[test]
        fn exact_text_is_read_as_serde_json_reads_it(text in "[-+ ]?[0-9_]{0,9}[.,]?[0-9_]{0,9}([eE][-+]?[0-9])?") {
            agrees(&text.as_str().into(), &format!("{text:?}"))?;
        }

        #[test]
        fn an_exact_number_is_read_as_serde_json_reads_it(json in r"-?(0|[1-9][0-9]{0,6})(\.[0-9]{1,7})?(e-?[0-9])?") {
            agrees(&Number::parse_bare(&json).unwrap().into(), &json)?;
        }

        #[test]
        fn no_digit_is_lost(text in r"-?[1-9][0-9]{0,31}(\.[0-9]{1,31})?(e-?[0-9]{1,2})?", is_exact: bool) {
            let sent = Number::parse_bare(&text).unwrap();
            for value in [text.as_str().into(), sent.clone().into()] {
                if let Ok(read) = parse(&value, is_exact) {
                    let written = read.to_string();
                    prop_assert_eq!(&Number::parse(&written).unwrap(), &sent);
                }
            }
        }
    }
}
