//! [`Sieve`] for chrono's dates and times.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeZone};

use super::calendar::{self, Calendar, calendars};
use super::iso::IsoForm;
use crate::plugin::TypedValue;
use crate::run::Plain;
use crate::typed::Reader;
use crate::typed::validate::singles::made;
use crate::{Field, Sieve, Value};

/// chrono's `Deserialize` is its `FromStr`, and its `Debug` writes ISO 8601.
macro_rules! shapes {
    ($($target:ty => $shape:ident, $typed:expr;)*) => {$(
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

            fn to_typed(&self) -> Option<TypedValue> {
                $typed(self)
            }
        }
    )*};
}

shapes! {
    NaiveDate => Date, |date| Some(TypedValue::Text(format!("{date:?}")));
    NaiveTime => Time, |time| Some(TypedValue::Time(format!("{time:?}")));
    NaiveDateTime => Local, |local| Some(TypedValue::DateTime(format!("{local:?}")));
    DateTime<FixedOffset> => WithOffset, instant;
}

fn instant<Zone: TimeZone>(moment: &DateTime<Zone>) -> Option<TypedValue> {
    let (utc, offset) = (moment.naive_utc(), moment.offset().fix());
    // `naive_local` would panic at the ends of chrono's range.
    let local = utc.checked_add_offset(offset)?;
    Some(TypedValue::Instant {
        utc: format!("{utc:?}"),
        local: format!("{local:?}"),
        offset: offset.to_string(),
    })
}

calendars!(NaiveDate, NaiveTime, NaiveDateTime);

/// `Utc`, `FixedOffset` and `Local`. The text must have an offset: none is guessed.
impl<'a, Zone: TimeZone> Sieve<'a> for DateTime<Zone>
where
    Self: From<DateTime<FixedOffset>>,
{
    fn field() -> Field {
        calendar::field::<DateTime<FixedOffset>>().typed_by(|value| {
            let sent: DateTime<FixedOffset> = calendar::parse(value, false).ok()?;
            instant(&Self::from(sent))
        })
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        calendar::read::<DateTime<FixedOffset>>(reader).map(Self::from)
    }

    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        calendar::from_plain::<DateTime<FixedOffset>>(plain).map(Self::from)
    }
}

made! {
    [Zone: TimeZone] DateTime<Zone> where [Self: From<DateTime<FixedOffset>>]
        => |own| own.fixed_offset().to_iso().map(Value::from);
}
