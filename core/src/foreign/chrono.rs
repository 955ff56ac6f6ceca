//! [`Sieve`] for chrono's dates and times.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeZone};

use super::calendar::{self, Calendar, calendars};
use super::iso::IsoForm;
use crate::typed::Reader;
use crate::{Field, Sieve, Value};

/// chrono's `Deserialize` is its `FromStr`, and its `Debug` writes ISO 8601.
macro_rules! shapes {
    ($($target:ty => $shape:ident,)*) => {$(
        impl Calendar for $target {
            const FORM: IsoForm = IsoForm::$shape;

            fn from_own(value: &Value<'_>) -> Option<Self> {
                value.as_str()?.parse().ok()
            }

            fn from_iso(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn to_iso(&self) -> Option<String> {
                Some(format!("{self:?}"))
            }
        }
    )*};
}

shapes! {
    NaiveDate => Date,
    NaiveTime => Time,
    NaiveDateTime => Local,
    DateTime<FixedOffset> => WithOffset,
}

calendars!(NaiveDate, NaiveTime, NaiveDateTime);

/// `Utc`, `FixedOffset` and `Local`. The text must have an offset: none is guessed.
impl<'a, Zone: TimeZone> Sieve<'a> for DateTime<Zone>
where
    Self: From<DateTime<FixedOffset>>,
{
    fn field() -> Field {
        calendar::field::<DateTime<FixedOffset>>()
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        calendar::read::<DateTime<FixedOffset>>(reader).map(Self::from)
    }
}
