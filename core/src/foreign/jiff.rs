//! [`Sieve`](crate::Sieve) for jiff's dates and times, as HTML's inputs and jiff itself write them.

use std::str::FromStr;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};

use super::iso::IsoForm;
use crate::Value;
use crate::plugin::{Fault, Scope};
use crate::typed::singles::{parse, required, single};

/// Left alone, jiff would drop an offset, take a bare date as midnight, and turn second 60 into 59.
fn time<T: FromStr>(value: &Value<'_>, scope: &Scope<'_>, form: IsoForm) -> Result<T, Fault> {
    let text = value
        .as_str()
        .filter(|text| scope.is_exact() || form.fits(text));
    text.and_then(|text| text.parse().ok())
        .ok_or_else(|| form.fault(false))
}

single! {
    Date => required("string|date_format:Y-m-d"), parse;
    Timestamp => required("string|rfc3339"), parse;
    Time => required("string"), |value, scope| time(value, scope, IsoForm::Time);
    DateTime => required("string"), |value, scope| time(value, scope, IsoForm::Local);
}
