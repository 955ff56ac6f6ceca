//! `#[sieve(show_error)]`: conversions whose own error becomes the message.

use std::fmt::Display;
use std::str::FromStr;

use super::reader::mismatch;
use super::singles::required;
use super::{Reader, Sieve};
use crate::plugin::{Fault, Scope};
use crate::{Field, Value};

/// The error may quote the value, so it is a parameter and never the template. For the same reason
/// it is left out where the value is a secret, holds one, or is part of one.
#[cold]
pub(super) fn fault_of(error: &dyn Display, scope: &Scope<'_>) -> Fault {
    let (fault, error) = (Fault::new().code("invalid"), error.to_string());
    if error.is_empty() || scope.place.is_secret() {
        return fault;
    }
    fault.message("{error}").with("error", error)
}

fn parse<T: FromStr<Err: Display>>(value: &Value<'_>, scope: &Scope<'_>) -> Result<T, Fault> {
    let text = value.as_str().ok_or_else(|| mismatch(value, "text"))?;
    text.parse().map_err(|error| fault_of(&error, scope))
}

/// Reads any type through its `FromStr`, and shows its error.
#[derive(Debug)]
pub struct ParsedShowingError<T>(pub T);

impl<'a, T: FromStr<Err: Display>> Sieve<'a> for ParsedShowingError<T> {
    fn field() -> Field {
        required("string").fitting(|value, scope| parse::<T>(value, scope).map(drop))
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.single(parse).map(Self)
    }
}

/// Reads a type through the one that it is made from, and shows the conversion's error.
#[inline]
pub fn read_converted_showing_error<'a, T: Sieve<'a>, U: TryFrom<T, Error: Display>>(
    reader: Reader<'_, 'a>,
) -> Option<U> {
    let scope = reader.scope();
    reader.convert(|raw: T| U::try_from(raw).map_err(|error| fault_of(&error, &scope)))
}
