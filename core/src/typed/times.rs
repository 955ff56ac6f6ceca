//! [`Sieve`](super::Sieve) for jiff's dates and times, as HTML's inputs and jiff itself write them.

use std::str::FromStr;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};

use super::singles::{parse, required, single};
use crate::Value;
use crate::plugin::{Fault, Scope};

/// Whether text is `start`, in which `0` is any digit, and then optional seconds. Left alone, jiff
/// would drop an offset, take a bare date as midnight, and turn second 60 into 59.
fn has_shape(text: &str, start: &str) -> bool {
    let Some((head, seconds)) = text.as_bytes().split_at_checked(start.len()) else {
        return false;
    };
    let fits = |(byte, wanted): (&u8, u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        _ => *byte == wanted,
    };
    head.iter().zip(start.bytes()).all(fits)
        && match seconds {
            [] | [b':', b'0'..=b'5', _] => true,
            [b':', b'0'..=b'5', _, b'.', fraction @ ..] => fraction.iter().all(u8::is_ascii_digit),
            _ => false,
        }
}

fn time<T: FromStr>(
    value: &Value<'_>,
    scope: &Scope<'_>,
    start: &str,
    shown: &'static str,
) -> Result<T, Fault> {
    let text = value
        .as_str()
        .filter(|text| scope.is_exact() || has_shape(text, start));
    text.and_then(|text| text.parse().ok())
        .ok_or_else(|| Fault::case("other").with("expected", shown))
}

single! {
    Date => required("string|date_format:Y-m-d"), parse;
    Timestamp => required("string|rfc3339"), parse;
    Time => required("string"), |value, scope| time(value, scope, "00:00", "hh:mm[:ss]");
    DateTime => required("string"), |value, scope| time(value, scope, "0000-00-00T00:00", "YYYY-MM-DDThh:mm[:ss]");
}
