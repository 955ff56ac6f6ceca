//! What the dates and times of chrono and of time have in common.
//!
//! Each crate has spellings of its own, such as time's `[2024, 61]` for the first of March. The
//! field's type rule rewrites those in ISO 8601, so that `after` and its relatives can read them.

use std::marker::PhantomData;

use super::iso::{HOW_TO_COMPARE, IsoForm};
use crate::plugin::{
    Action, Declaration, Description, Fault, Lint, Sanitizer, Scope, TypedValue, Verdict,
};
use crate::run::Plain;
use crate::typed::Reader;
use crate::{Field, Kind, Value};

/// A date, a time or both.
pub(super) trait Calendar: Sized + 'static {
    const FORM: IsoForm;

    /// Reads what the type's `Deserialize` reads from JSON.
    fn from_own(value: &Value<'_>) -> Option<Self>;

    /// Reads text that has the type's shape and, if it has a time, its seconds.
    fn from_iso(text: &str) -> Option<Self>;

    /// Text that is read as the same value again, if there is any.
    fn to_iso(&self) -> Option<String>;

    /// What a look-up asks for.
    fn to_typed(&self) -> Option<TypedValue>;
}

pub(super) fn field<T: Calendar>() -> Field {
    super::required_with(|| Action::Clean(Box::new(ToIso::<T>(PhantomData))))
        .typed_by(|value| parse::<T>(value, false).ok()?.to_typed())
}

pub(super) fn read<T: Calendar>(reader: Reader<'_, '_>) -> Option<T> {
    reader.single(|value, scope| parse(value, super::is_exact(scope)))
}

/// Text in the full ISO form, which the type rule leaves as it is.
#[inline]
pub(super) fn from_plain<T: Calendar>(plain: Plain<'_, '_>) -> Option<T> {
    match plain {
        Plain::Text(text) if T::FORM.fits(text) && !lacks_seconds(T::FORM, text) => {
            T::from_iso(text)
        }
        _ => None,
    }
}

fn lacks_seconds(form: IsoForm, text: &str) -> bool {
    matches!(
        (form, text.len()),
        (IsoForm::Time, 5) | (IsoForm::Local, 16)
    )
}

/// Only input that is not exact may leave out the seconds, as HTML's inputs do.
pub(super) fn parse<T: Calendar>(value: &Value<'_>, is_exact: bool) -> Result<T, Fault> {
    let from_iso = |text: &str| {
        if !lacks_seconds(T::FORM, text) {
            T::from_iso(text)
        } else if is_exact {
            None
        } else {
            T::from_iso(&format!("{text}:00"))
        }
    };
    let iso = value.as_str().filter(|text| T::FORM.fits(text));
    iso.and_then(from_iso)
        .or_else(|| T::from_own(value))
        .ok_or_else(|| T::FORM.fault(is_exact))
}

struct ToIso<T>(PhantomData<fn() -> T>);

impl<T: Calendar> Sanitizer for ToIso<T> {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let parsed: T = parse(value, super::is_exact(scope))?;
        if !value.as_str().is_some_and(|text| T::FORM.fits(text))
            && let Some(text) = parsed.to_iso()
        {
            *value = text.into();
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Text);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.has_own_order(HOW_TO_COMPARE);
    }

    fn describe(&self, description: &mut Description<'_>) {
        // JSON Schema's own `time` and `date-time` have an offset. The names of the two without
        // one are from OpenAPI's registry of formats.
        let (format, input) = match T::FORM {
            IsoForm::Date => ("date", Some("date")),
            IsoForm::Time => ("time-local", Some("time")),
            IsoForm::Local => ("date-time-local", Some("datetime-local")),
            IsoForm::WithOffset => ("date-time", None),
        };
        description
            .keeps_value()
            .keyword("type", "string")
            .keyword("format", format);
        if let Some(input) = input {
            description.attribute("type", input);
        }
    }
}

/// Implements `Sieve` and `Validate` for types that are [`Calendar`].
macro_rules! calendars {
    ($($target:ty),*) => {$(
        impl<'a> $crate::Sieve<'a> for $target {
            fn field() -> $crate::Field {
                $crate::foreign::calendar::field::<Self>()
            }

            fn read(reader: $crate::typed::Reader<'_, 'a>) -> Option<Self> {
                $crate::foreign::calendar::read(reader)
            }

            fn __from_plain(plain: $crate::run::Plain<'_, 'a>) -> Option<Self> {
                $crate::foreign::calendar::from_plain(plain)
            }
        }

        $crate::typed::validate::singles::made! {
            [] $target => |own| own.to_iso().map($crate::Value::from);
        }
    )*};
}

pub(super) use calendars;
