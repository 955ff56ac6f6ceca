//! [`Sieve`](crate::Sieve) for jiff's dates and times, as HTML's inputs and jiff itself write them.

use std::str::FromStr;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

use super::iso::IsoForm;
use crate::Value;
use crate::plugin::{Fault, Scope, TypedValue};
use crate::run::Plain;
use crate::typed::singles::{parsed, printed, required, single};
use crate::typed::validate::derived::displayed;
use crate::typed::validate::singles::made;

/// Left alone, jiff would drop an offset, take a bare date as midnight, and turn second 60 into 59.
fn time<T: FromStr>(value: &Value<'_>, scope: &Scope<'_>, form: IsoForm) -> Result<T, Fault> {
    let text = value
        .as_str()
        .filter(|text| scope.is_exact() || form.fits(text));
    text.and_then(|text| text.parse().ok())
        .ok_or_else(|| form.fault(false))
}

fn reprinted<T: FromStr + ToString>(value: &Value<'_>) -> Option<String> {
    Some(value.as_str()?.parse::<T>().ok()?.to_string())
}

fn instant(value: &Value<'_>) -> Option<TypedValue> {
    let utc = Offset::UTC.to_datetime(value.as_str()?.parse().ok()?);
    Some(TypedValue::Instant {
        utc: utc.to_string(),
        local: utc.to_string(),
        offset: "+00:00".to_owned(),
    })
}

/// What [`time`] gives for plain text, whether or not the input is exact.
fn plain_time<T: FromStr>(text: &str, form: IsoForm) -> Option<T> {
    form.fits(text).then(|| text.parse().ok())?
}

parsed! {
    Date => printed::<Self>("string|date_format:Y-m-d");
    Timestamp => required("string|rfc3339").typed_by(instant);
}

single! {
    Time => required("string").typed_by(|value| reprinted::<Self>(value).map(TypedValue::Time)),
        |value, scope| time(value, scope, IsoForm::Time),
        Plain::Text(text) => plain_time(text, IsoForm::Time);
    DateTime => required("string").typed_by(|value| reprinted::<Self>(value).map(TypedValue::DateTime)),
        |value, scope| time(value, scope, IsoForm::Local),
        Plain::Text(text) => plain_time(text, IsoForm::Local);
}

made! {
    [] Date => displayed;
    [] Timestamp => displayed;
    [] Time => displayed;
    [] DateTime => displayed;
}
