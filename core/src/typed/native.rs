//! Type rules that Rust types need and no filter gives.

use super::reader::mismatch;
use crate::plugin::{
    Action, Binder, Declaration, Description, Fault, Measure, Sanitizer, Scope, Validator, Verdict,
};
use crate::rule::Native;
use crate::{Field, Kind, Number, RuleError, Value};

fn with_native(mut field: Field, filter: &'static str, action: fn() -> Action) -> Field {
    let filter = Some(filter);
    field.implied.native = Some(Native { filter, action });
    field
}

/// `integer` without its limit of 64 signed bits.
pub(super) fn wide_integer(field: Field) -> Field {
    with_native(field, "integer", || Action::Clean(Box::new(WideInteger)))
}

/// `object`, but also what a form makes of the keys 0, 1, 2.
pub(super) fn keyed(field: Field) -> Field {
    with_native(field, "object", || Action::Check(Box::new(Keyed)))
}

/// `file`, which is there only with its cargo feature.
pub(super) fn file(field: Field) -> Field {
    with_native(field, "file", || Action::Check(Box::new(File)))
}

/// Rounds a number as an `f32` will, so that its bounds hold for what the struct gets.
pub(super) fn single_precision(mut field: Field) -> Field {
    let action = || Action::Clean(Box::new(SinglePrecision));
    field.implied.native = Some(Native {
        filter: None,
        action,
    });
    field
}

struct SinglePrecision;

/// The `f32` for a number that the field's other steps pass, if they surely pass it once it is rounded
/// too. Those steps have integer bounds, so rounding must not take it to an integer that it was not.
#[inline]
pub(super) fn plain_f32(nearest: f64) -> Option<f32> {
    // Up to here, an `f32` holds every integer.
    const EXACT: f32 = 16_777_216.0;
    let rounded = nearest as f32;
    let is_whole = rounded as i32 as f32 == rounded;
    (rounded.abs() < EXACT && (!is_whole || f64::from(rounded) == nearest)).then_some(rounded)
}

impl Sanitizer for SinglePrecision {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        // An `f32` keeps six digits. Its shortest spelling is taken, so that 0.1 stays 0.1.
        let is_long = |number: &&Number<'_>| {
            number.written_length() > 6 || number.spelling().contains(['e', 'E'])
        };
        let rounded = value
            .as_number()
            .filter(is_long)
            .map(|number| number.to_f64() as f32);
        if let Some(Ok(rounded)) = rounded
            .filter(|rounded| rounded.is_finite())
            .map(|rounded| rounded.to_string().parse::<f64>())
        {
            *value = rounded.into();
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule();
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keeps_value();
    }
}

struct WideInteger;

impl Sanitizer for WideInteger {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let is_integer = value
            .as_str()
            .map_or_else(|| value.is_integer(), |text| Value::from(text).is_integer());
        (is_integer && value.convert_to_number(|_| true))
            .then_some(())
            .ok_or(Fault::case("integer"))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Number);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.passes_within(Measure::Integer, i64::MIN..=i64::MAX);
        binder.converts_to_number();
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keeps_value().keyword("type", "integer");
        description.attribute("type", "number").attribute("step", 1);
    }
}

struct Keyed;

/// PHP writes an empty object as an empty list.
#[inline]
pub(super) fn is_keyed(value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
    match value {
        Value::Map(_) => Ok(()),
        Value::List(list) if (list.is_empty() && !scope.is_exact()) || scope.is_untyped() => Ok(()),
        _ => Err(mismatch(value, "object")),
    }
}

impl Validator for Keyed {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        is_keyed(value, scope).map_err(|_| Fault::case("object"))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Map).passes(Kind::Map);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "object");
    }
}

struct File;

impl Validator for File {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        value.as_file().map(drop).ok_or_else(|| Fault::case("file"))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::File).passes(Kind::File);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description
            .keyword("type", "string")
            .keyword("format", "binary")
            .attribute("type", "file");
    }
}
