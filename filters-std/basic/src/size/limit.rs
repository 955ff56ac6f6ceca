//! The argument of a size rule.

use reqsieve_core::plugin::*;
use serde::Serializer;
use serde::de::{Deserializer, Error};

/// What a size is compared with: a number, a file size such as `"2MB"`, or a [`FieldPath`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, Upload, filters::max};
///
/// assert!(Pipeline::new(max(3))?.check("whale").is_err());
/// assert!(Pipeline::new(max("2MB"))?.check(Upload::new("a.txt", None, "Hello")).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Size(Operand<Value<'static>>);

macro_rules! size_from {
    ($($source:ty)*) => {$(
        impl From<$source> for Size {
            fn from(size: $source) -> Self {
                Self(Operand::Given(Value::from(size).into_owned()))
            }
        }
    )*};
}

size_from!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f64 Number<'_> &str String);

impl From<FieldPath> for Size {
    fn from(path: FieldPath) -> Self {
        Self(path.into())
    }
}

/// Each unit in kilobytes.
const UNITS: [(&str, f64); 7] = [
    ("B", 1.0 / 1024.0),
    ("KB", 1.0),
    ("KiB", 1.0),
    ("MB", 1024.0),
    ("MiB", 1024.0),
    ("GB", 1024.0 * 1024.0),
    ("GiB", 1024.0 * 1024.0),
];

/// A limit that is written in the rule.
pub(super) struct Limit {
    /// In kilobytes, if there is a unit.
    pub(super) number: Number<'static>,
    /// As it was written, if that was with a unit.
    pub(super) with_unit: Option<String>,
}

impl Limit {
    pub(super) fn read(value: &Value<'_>) -> Option<Self> {
        let written = match value {
            Value::Number(number) => number.spelling(),
            Value::Text(text) => text.trim().into(),
            _ => return None,
        };
        let amount = written.trim_end_matches(char::is_alphabetic);
        let (number, unit) = (Number::parse(amount.trim_end())?, &written[amount.len()..]);
        if unit.is_empty() {
            // Keeping its digits spares an exact comparison from formatting the number.
            return Some(Self {
                number: number.into_owned(),
                with_unit: None,
            });
        }
        let (_, kilobytes) = UNITS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
        Some(Self {
            number: (number.to_f64() * kilobytes).into(),
            with_unit: Some(written.to_string()),
        })
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::read(&Value::deserialize(from)?)
            .ok_or_else(|| D::Error::custom("expected a number, or a file size such as 2MB"))
    }
}

impl Serialize for Limit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.with_unit {
            Some(written) => written.serialize(serializer),
            None => self.number.serialize(serializer),
        }
    }
}

/// The size of a file, in the kilobytes of 1,024 bytes that limits are in.
pub(super) fn kilobytes(file: &Upload) -> Number<'static> {
    (file.size() as f64 / 1024.0).into()
}
