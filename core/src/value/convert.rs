//! The one conversion of a value to a Rust number.

use std::str::FromStr;

use super::{Number, Value};
use crate::fault::Fault;

/// Whether text is digits with an optional sign.
fn is_digits(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

impl Value<'_> {
    /// The integer that this is or spells, if it fits the type.
    ///
    /// Text must be digits with an optional sign. A number must be whole, however it is written,
    /// since JSON has one type of number and some clients write 7 as `7.0`.
    ///
    /// ```
    /// # use reqsieve::Value;
    /// assert_eq!(Value::from("007").to_integer(), Some(7_u8));
    /// assert_eq!(Value::from(1e3).to_integer(), Some(1000_u16));
    /// assert_eq!(Value::from("1e3").to_integer::<u16>(), None);
    /// ```
    #[inline]
    pub fn to_integer<T: TryFrom<i128> + FromStr>(&self) -> Option<T> {
        match self.as_number().and_then(Number::as_i64) {
            Some(small) => T::try_from(small.into()).ok(),
            None => self.to_any_integer(),
        }
    }

    fn to_any_integer<T: TryFrom<i128> + FromStr>(&self) -> Option<T> {
        let number = match self {
            Self::Number(number) => number.view(),
            Self::Text(text) if is_digits(text) => Number::parse(text)?,
            _ => return None,
        };
        match number.to_i128() {
            Some(whole) => T::try_from(whole).ok(),
            // The upper half of `u128`.
            None => number.spelling().parse().ok(),
        }
    }

    /// Whether [`to_integer`](Self::to_integer) would succeed with a type of unlimited size.
    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Self::Number(number) => number.to_i128().is_some() || is_digits(&number.spelling()),
            Self::Text(text) => is_digits(text),
            _ => false,
        }
    }

    /// The `f64` nearest to the number that this is or spells. It may be infinite.
    #[inline]
    pub(crate) fn to_float(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number.to_f64()),
            Self::Text(text) => Number::parse(text).map(|number| number.to_f64()),
            _ => None,
        }
    }
}

impl Number<'_> {
    /// Whether `serde_json` would read it as an integer: `7`, but not `7.0` or `-0`.
    #[inline]
    pub(crate) fn is_written_as_integer(&self) -> bool {
        match self.as_i64() {
            Some(0) => !self.spelling().starts_with('-'),
            Some(_) => true,
            None => is_digits(&self.spelling()),
        }
    }
}

/// The fault of a number that its Rust type cannot hold.
#[cold]
pub(crate) fn out_of_range<T: Into<Value<'static>>>(min: T, max: T) -> Fault {
    Fault::new().code("range").with("min", min).with("max", max)
}
