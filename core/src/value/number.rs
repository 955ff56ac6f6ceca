//! Numbers that keep their spelling.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::SignificantDigits;

/// A decimal number of any size that remembers how it was written.
///
/// Comparisons are exact: `0.30000000000000001` is more than `0.3`, and `1.50` equals `1.5`.
///
/// ```
/// use reqsieve::Number;
///
/// let price = Number::parse("1.50").unwrap();
/// assert_eq!(price, Number::from(1.5));
/// assert_eq!(price.spelling(), "1.50");
/// assert!(Number::parse("0.30000000000000001") > Number::parse("0.3"));
/// ```
#[derive(Clone)]
pub struct Number<'a>(Repr<'a>);

/// An empty spelling belongs to a number made in Rust. `as_text` marks one that was sent as text.
#[derive(Clone)]
enum Repr<'a> {
    Integer {
        as_text: bool,
        value: i64,
        spelling: &'a str,
    },
    Real {
        as_text: bool,
        nearest: f64,
        spelling: &'a str,
    },
    Owned(Box<Owned>),
}

#[derive(Clone)]
struct Owned {
    as_text: bool,
    integer: Option<i64>,
    nearest: f64,
    spelling: Box<str>,
}

/// The powers of ten by which a division of a 15-digit integer is correctly rounded.
const POWERS: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// The value of at most 15 digits, with or without a point.
pub(crate) enum ShortNumber {
    Integer(i64),
    Real(f64),
}

impl ShortNumber {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scan(spelling: &[u8]) -> Option<Self> {
        let (negative, digits) = match spelling {
            [b'-', rest @ ..] => (true, rest),
            all => (false, all),
        };
        if digits.is_empty() || digits.len() > 15 {
            return None;
        }
        let (mut whole, mut point) = (0_i64, 0);
        for (at, byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => whole = whole * 10 + i64::from(byte - b'0'),
                b'.' if point == 0 && at > 0 => point = at,
                _ => return None,
            }
        }
        Some(if point == 0 {
            Self::Integer(if negative { -whole } else { whole })
        } else {
            let size = whole as f64 / POWERS[(digits.len() - point - 1) & 15];
            Self::Real(if negative { -size } else { size })
        })
    }
}

impl<'a> Number<'a> {
    /// Reads numeric text: an optional sign, digits with an optional point, an optional exponent.
    /// White space, `inf` and `nan` are not numeric.
    ///
    /// Text rules still see `text` in the number: see [`Value::as_str`](super::Value::as_str).
    #[inline]
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::read(text, true)
    }

    /// As [`parse`](Self::parse), for a number that was not sent as text, such as one in JSON. Text
    /// rules refuse it.
    #[inline]
    pub fn parse_bare(text: &'a str) -> Option<Self> {
        Self::read(text, false)
    }

    #[inline]
    fn read(spelling: &'a str, as_text: bool) -> Option<Self> {
        Self::read_then(spelling, as_text, |number| number)
    }

    /// Short plain numbers in one pass; all others through the standard library. Each kind is
    /// handed on by itself, so that it is built where it is wanted and never moved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_then<R>(
        spelling: &'a str,
        as_text: bool,
        then: impl FnOnce(Self) -> R,
    ) -> Option<R> {
        match ShortNumber::scan(spelling.as_bytes()) {
            Some(ShortNumber::Integer(value)) => Some(then(Self(Repr::Integer {
                as_text,
                value,
                spelling,
            }))),
            Some(ShortNumber::Real(nearest)) => Some(then(Self(Repr::Real {
                as_text,
                nearest,
                spelling,
            }))),
            None => Self::read_any(spelling, as_text).map(then),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_borrowed(&self) -> bool {
        !matches!(self.0, Repr::Owned(_))
    }

    /// Whether this was read from exactly that piece of a document.
    #[inline]
    pub(super) fn is_read_from(&self, piece: &str) -> bool {
        let (as_text, spelling) = self.written();
        !as_text && std::ptr::eq(spelling, piece)
    }

    #[inline(never)]
    fn read_any(spelling: &'a str, as_text: bool) -> Option<Self> {
        if !spelling
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'))
        {
            return None;
        }
        Some(Self(match spelling.parse() {
            Ok(value) => Repr::Integer {
                as_text,
                value,
                spelling,
            },
            Err(_) => Repr::Real {
                as_text,
                nearest: spelling.parse().ok()?,
                spelling,
            },
        }))
    }

    /// The value, if it is written without point or exponent and fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match &self.0 {
            Repr::Integer { value, .. } => Some(*value),
            Repr::Real { .. } => None,
            Repr::Owned(owned) => owned.integer,
        }
    }

    /// The value, if it is whole and fits, however it is written: `1e3` and `7.0` are.
    pub fn to_i128(&self) -> Option<i128> {
        match self.as_i64() {
            Some(value) => Some(value.into()),
            None => self.digits()?.to_i128(),
        }
    }

    /// The nearest `f64`; infinite beyond its range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Integer { value, .. } => *value as f64,
            Repr::Real { nearest, .. } => *nearest,
            Repr::Owned(owned) => owned.nearest,
        }
    }

    /// The number as it was written.
    #[inline]
    pub fn spelling(&self) -> Cow<'_, str> {
        match (self.written().1, self.as_i64()) {
            ("", Some(value)) => Cow::Owned(value.to_string()),
            ("", None) => Cow::Owned(format!("{:?}", self.to_f64())),
            (spelling, _) => Cow::Borrowed(spelling),
        }
    }

    /// Its digits, for arithmetic that must be exact. A not-a-number or an infinity that was made in
    /// Rust has none.
    pub fn digits(&self) -> Option<SignificantDigits<'_>> {
        self.is_decimal()
            .then(|| SignificantDigits::new(self.spelling()))
    }

    /// The same number, borrowed from this one.
    #[inline]
    pub fn view(&self) -> Number<'_> {
        let (as_text, spelling) = self.written();
        Number(match self.as_i64() {
            Some(value) => Repr::Integer {
                as_text,
                value,
                spelling,
            },
            None => Repr::Real {
                as_text,
                nearest: self.to_f64(),
                spelling,
            },
        })
    }

    /// The same number, free of the text that it was read from.
    pub fn into_owned(self) -> Number<'static> {
        let (integer, nearest) = (self.as_i64(), self.to_f64());
        Number(match (self.written(), integer) {
            ((as_text, ""), Some(value)) => Repr::Integer {
                as_text,
                value,
                spelling: "",
            },
            ((as_text, ""), None) => Repr::Real {
                as_text,
                nearest,
                spelling: "",
            },
            ((as_text, spelling), _) => Repr::Owned(Box::new(Owned {
                as_text,
                integer,
                nearest,
                spelling: spelling.into(),
            })),
        })
    }

    #[inline]
    fn written(&self) -> (bool, &str) {
        match &self.0 {
            Repr::Integer {
                as_text, spelling, ..
            }
            | Repr::Real {
                as_text, spelling, ..
            } => (*as_text, spelling),
            Repr::Owned(owned) => (owned.as_text, &owned.spelling),
        }
    }

    /// The length of its spelling, or 0 for a number made in Rust.
    #[inline]
    pub(crate) fn written_length(&self) -> usize {
        self.written().1.len()
    }

    #[inline]
    pub(super) fn sent_text(&self) -> Option<&str> {
        let (as_text, spelling) = self.written();
        as_text.then_some(spelling)
    }

    /// [`sent_text`](Self::sent_text), for as long as the source lives.
    pub(crate) fn source_text(&self) -> Option<Cow<'a, str>> {
        match &self.0 {
            Repr::Owned(_) => self.sent_text().map(|text| Cow::Owned(text.to_owned())),
            Repr::Integer {
                as_text, spelling, ..
            }
            | Repr::Real {
                as_text, spelling, ..
            } => as_text.then_some(Cow::Borrowed(spelling)),
        }
    }

    /// False for a not-a-number or an infinity that was made in Rust.
    pub(crate) fn is_decimal(&self) -> bool {
        self.to_f64().is_finite() || !self.written().1.is_empty()
    }

    /// Whether the nearest `f64` stands for this very number.
    pub(crate) fn is_held_by_f64(&self) -> bool {
        let nearest = self.to_f64();
        *self == Number::from(nearest) && (nearest.is_finite() || !self.is_decimal())
    }

    #[cold]
    fn compare_digits(&self, other: &Number<'_>) -> Ordering {
        match (self.digits(), other.digits()) {
            (Some(own), Some(other)) => own.compare(&other),
            _ => self.to_f64().total_cmp(&other.to_f64()),
        }
    }
}

impl Ord for Number<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(left), Some(right)) = (self.as_i64(), other.as_i64()) {
            return left.cmp(&right);
        }
        // Rounding to `f64` keeps order, so only numbers that round alike need their digits read.
        match self.to_f64().partial_cmp(&other.to_f64()) {
            Some(Ordering::Equal) | None => self.compare_digits(other),
            Some(order) => order,
        }
    }
}

impl PartialOrd for Number<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number<'_> {}

impl Hash for Number<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Some(digits) = self.digits() {
            digits.hash_value(state);
        }
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelling())
    }
}

impl fmt::Debug for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<f64> for Number<'_> {
    /// Stands for the shortest decimal that rounds to `nearest`.
    #[inline]
    fn from(nearest: f64) -> Self {
        Self(Repr::Real {
            as_text: false,
            nearest,
            spelling: "",
        })
    }
}

macro_rules! number_from {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number<'_> {
            #[inline]
            fn from(integer: $integer) -> Self {
                Self(match i64::try_from(integer).ok() {
                    Some(value) => Repr::Integer { as_text: false, value, spelling: "" },
                    None => Repr::Owned(Box::new(Owned {
                        as_text: false,
                        integer: None,
                        nearest: integer as f64,
                        spelling: integer.to_string().into(),
                    })),
                })
            }
        }
    )*};
}

number_from!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn number(text: &str) -> Number<'_> {
        Number::parse(text).unwrap()
    }

    #[test]
    fn comparisons_are_exact() {
        assert!(number("0.30000000000000001") > number("0.3"));
        assert!(number("9007199254740993") > number("9007199254740992.0"));
        assert!(number("-1e-999") < number("0"));
        assert!(number("2e999") > number("1e999"));
        assert_eq!(number("1.50"), Number::from(1.5));
        assert_eq!(number("-0.0"), number("+000"));
        assert_eq!(number("12e2").to_i128(), Some(1200));
        assert_eq!(number("1.5").to_i128(), None);
    }

    proptest! {
        #[test]
        fn the_short_path_agrees_with_the_standard_library(text in "[-+]?[0-9.]{0,9}[0-9]{0,9}(e-?[0-9])?") {
            let read = Number::parse(&text);
            prop_assert_eq!(read.as_ref().map(Number::to_f64), text.parse::<f64>().ok());
            prop_assert_eq!(read.and_then(|number| number.as_i64()), text.parse::<i64>().ok());
        }

        #[test]
        fn digits_order_as_integers_do(left: i64, right: i64) {
            let (a, b) = (format!("{left}.0"), format!("{right}0e-1"));
            prop_assert_eq!(number(&a).compare_digits(&number(&b)), left.cmp(&right));
        }
    }
}
