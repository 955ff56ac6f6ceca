//! [`Sieve`](crate::Sieve) for the dates and times of the `time` crate.
//!
//! Their `Deserialize` reads lists of numbers and, with `serde-human-readable`, text that is not
//! ISO 8601. They take ISO 8601 besides, even from exact input, since their schema promises it.

use time::format_description::well_known::Rfc3339;
use time::{Date, OffsetDateTime, PrimitiveDateTime, Time, UtcDateTime, UtcOffset};

use super::calendar::{Calendar, calendars};
use super::iso::IsoForm;
use super::through_serde_json;
use crate::Value;
use crate::plugin::TypedValue;

/// Implements [`Calendar`] from how to read a type's ISO text, how to write it, and how to look it up.
macro_rules! shapes {
    ($($target:ty => $shape:ident, $read:expr, $write:expr, $typed:expr;)*) => {$(
        impl Calendar for $target {
            const FORM: IsoForm = IsoForm::$shape;

            fn from_own(value: &Value<'_>) -> Option<Self> {
                through_serde_json(value)
            }

            fn from_iso(text: &str) -> Option<Self> {
                $read(text)
            }

            fn to_iso(&self) -> Option<String> {
                $write(*self)
            }

            fn to_typed(&self) -> Option<TypedValue> {
                $typed(*self)
            }
        }

        calendars!($target);
    )*};
}

shapes! {
    Date => Date, |text| rfc3339(&format!("{text}T00:00:00Z")).map(OffsetDateTime::date), date_text,
        |date| date_text(date).map(TypedValue::Text);
    Time => Time, |text| rfc3339(&format!("1970-01-01T{text}Z")).map(OffsetDateTime::time), |time| Some(time_text(time)),
        |time| Some(TypedValue::Time(time_text(time)));
    PrimitiveDateTime => Local,
        |text| rfc3339(&format!("{text}Z")).map(|read| read.date().with_time(read.time())),
        |local: Self| local_text(local.date(), local.time()),
        |local: Self| local.to_iso().map(TypedValue::DateTime);
    OffsetDateTime => WithOffset, rfc3339, moment_text, instant;
    UtcDateTime => WithOffset, |text| rfc3339(text)?.checked_to_utc(), |utc: Self| moment_text(utc.into()),
        |utc: Self| instant(utc.into());
}

fn rfc3339(text: &str) -> Option<OffsetDateTime> {
    OffsetDateTime::parse(text, &Rfc3339).ok()
}

fn date_text(date: Date) -> Option<String> {
    (0..=9999).contains(&date.year()).then(|| date.to_string())
}

fn time_text(time: Time) -> String {
    match time.as_hms_nano() {
        (hour, minute, second, 0) => format!("{hour:02}:{minute:02}:{second:02}"),
        (hour, minute, second, nanos) => format!("{hour:02}:{minute:02}:{second:02}.{nanos:09}"),
    }
}

fn local_text(date: Date, time: Time) -> Option<String> {
    Some(format!("{}T{}", date_text(date)?, time_text(time)))
}

fn offset_text(offset: UtcOffset) -> Option<String> {
    let sign = if offset.is_negative() { '-' } else { '+' };
    match offset.as_hms() {
        (hours @ -23..=23, minutes, 0) => {
            Some(format!("{sign}{:02}:{:02}", hours.abs(), minutes.abs()))
        }
        _ => None,
    }
}

fn moment_text(moment: OffsetDateTime) -> Option<String> {
    Some(local_text(moment.date(), moment.time())? + &offset_text(moment.offset())?)
}

fn instant(moment: OffsetDateTime) -> Option<TypedValue> {
    let utc = moment.checked_to_utc()?;
    Some(TypedValue::Instant {
        utc: local_text(utc.date(), utc.time())?,
        local: local_text(moment.date(), moment.time())?,
        offset: offset_text(moment.offset())?,
    })
}

/// CI runs these with `serde-human-readable` too.
#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use proptest::prelude::*;
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    use super::*;
    use crate::foreign::calendar::parse;

    /// What serde_json writes is read back, and so is the ISO text that takes its place.
    fn is_read_back<T: Calendar + Debug + Serialize + DeserializeOwned>(written: T) {
        let json = serde_json::to_string(&written).unwrap();
        let own = format!("{:?}", serde_json::from_str::<T>(&json).unwrap());
        let sent = serde_json::from_str::<Value<'_>>(&json).unwrap();
        for value in [sent].into_iter().chain(written.to_iso().map(Value::from)) {
            assert_eq!(
                format!("{:?}", parse::<T>(&value, true).unwrap()),
                own,
                "{value}"
            );
        }
    }

    proptest! {
        #[test]
        fn what_serde_json_writes_is_read_back(
            seconds in -99_999_999_999..99_999_999_999_i128,
            nanos in prop_oneof![Just(0), 0..1_000_000_000_i128],
            east in prop_oneof![(-1500..1500).prop_map(|minutes| minutes * 60), -90_000..90_000],
        ) {
            let utc = OffsetDateTime::from_unix_timestamp_nanos(seconds * 1_000_000_000 + nanos).unwrap();
            let moment = utc.to_offset(UtcOffset::from_whole_seconds(east).unwrap());
            is_read_back(moment);
            is_read_back(moment.to_utc());
            is_read_back(moment.date());
            is_read_back(moment.time());
            is_read_back(moment.date().with_time(moment.time()));
        }
    }
}
