//! Sets of kinds of value, by which a filter says what it takes and gives.

use std::fmt;

use crate::{Kind, Number, Value};

/// A set of kinds of value: see [`Filter::takes`](super::Filter::takes).
///
/// Text comes in two kinds, because a number that was sent as text still passes text rules:
/// `integer|starts_with:4` can pass, while `integer|email` cannot.
///
/// ```
/// use reqsieve::plugin::Kinds;
///
/// assert_eq!(Kinds::NUMERIC_TEXT.or(Kinds::NON_NUMERIC_TEXT), Kinds::TEXT);
/// assert_eq!(Kinds::TEXT.or(Kinds::FILE).to_string(), "text or a file");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinds(u8);

impl Kinds {
    pub(crate) const NONE: Self = Self(0);
    /// Null.
    pub const NULL: Self = Self(1);
    /// `true` or `false`.
    pub const BOOL: Self = Self(1 << 1);
    /// A number.
    pub const NUMBER: Self = Self(1 << 2);
    /// Text that spells a number, such as `007` or `1e3`.
    pub const NUMERIC_TEXT: Self = Self(1 << 3);
    /// All other text, such as an e-mail address.
    pub const NON_NUMERIC_TEXT: Self = Self(1 << 4);
    /// A list.
    pub const LIST: Self = Self(1 << 5);
    /// A map.
    pub const MAP: Self = Self(1 << 6);
    /// An upload.
    pub const FILE: Self = Self(1 << 7);

    /// Any text.
    pub const TEXT: Self = Self::NUMERIC_TEXT.or(Self::NON_NUMERIC_TEXT);
    /// A number, or text that spells one.
    pub const NUMERIC: Self = Self::NUMBER.or(Self::NUMERIC_TEXT);
    /// Text, a number or a boolean.
    pub const SCALAR: Self = Self::TEXT.or(Self::NUMBER).or(Self::BOOL);
    /// A list or a map.
    pub const CONTAINER: Self = Self::LIST.or(Self::MAP);
    /// Every kind.
    pub const ANY: Self = Self(u8::MAX);

    /// The kinds of both sets.
    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether the two sets have a kind in common.
    #[doc(hidden)]
    pub const fn overlaps(self, other: Self) -> bool {
        self.and(other).0 != 0
    }

    /// Whether the value is of one of these kinds. A number that was sent as text is both a number
    /// and numeric text.
    #[doc(hidden)]
    pub fn includes(self, value: &Value<'_>) -> bool {
        self.overlaps(match (value, value.as_str()) {
            (Value::Null, _) => Self::NULL,
            (Value::Number(_), Some(_)) => Self::NUMERIC,
            (_, Some(text)) if Number::parse(text).is_some() => Self::NUMERIC_TEXT,
            (_, Some(_)) => Self::NON_NUMERIC_TEXT,
            (_, None) => value.kind().map_or(Self::NONE, Self::from),
        })
    }
}

impl From<Kind> for Kinds {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Bool => Self::BOOL,
            Kind::Number => Self::NUMBER,
            Kind::Text => Self::TEXT,
            Kind::List => Self::LIST,
            Kind::Map => Self::MAP,
            Kind::File => Self::FILE,
        }
    }
}

impl fmt::Display for Kinds {
    /// Such as `text, a list or a map`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A wider set comes before its parts, which are then left out.
        const NAMES: [(Kinds, &str); 10] = [
            (Kinds::ANY, "any value"),
            (Kinds::TEXT, "text"),
            (Kinds::NUMBER, "a number"),
            (Kinds::NUMERIC_TEXT, "numeric text"),
            (Kinds::NON_NUMERIC_TEXT, "non-numeric text"),
            (Kinds::BOOL, "a boolean"),
            (Kinds::LIST, "a list"),
            (Kinds::MAP, "a map"),
            (Kinds::FILE, "a file"),
            (Kinds::NULL, "null"),
        ];
        let (mut rest, mut names) = (*self, Vec::new());
        for (kinds, name) in NAMES {
            if rest.and(kinds) == kinds {
                rest = rest.without(kinds);
                names.push(name);
            }
        }
        match &names[..] {
            [] => f.write_str("no value"),
            [only] => f.write_str(only),
            [others @ .., last] => write!(f, "{} or {last}", others.join(", ")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_reads_as_a_phrase() {
        assert_eq!(Kinds::NUMERIC.to_string(), "a number or numeric text");
        assert_eq!(Kinds::SCALAR.to_string(), "text, a number or a boolean");
        assert_eq!(Kinds::ANY.to_string(), "any value");
    }

    #[test]
    fn a_converted_number_is_still_numeric_text() {
        let mut value = Value::from("007");
        assert!(!Kinds::NUMBER.includes(&value));
        assert!(value.convert_to_number(|_| true));
        assert!(Kinds::NUMBER.includes(&value) && Kinds::TEXT.includes(&value));
        assert!(!Kinds::NON_NUMERIC_TEXT.includes(&value));
        assert!(!Kinds::TEXT.includes(&7.into()));
    }
}
