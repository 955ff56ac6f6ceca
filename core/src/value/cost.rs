//! What the engine needs in order to bound its work: a value's size, and its identity.

use std::borrow::Cow;

use super::Value;

/// Where a borrowed value lies in memory, and its length. While their source lives, two values
/// with one address are the same value.
pub(crate) type Address = (usize, usize);

impl Value<'_> {
    /// The bytes of all keys and texts within, plus `per_value` for each value, and `per_digit` for
    /// each character of a number.
    pub(crate) fn weight(&self, per_value: usize, per_digit: usize) -> usize {
        let weigh = |entry: Value<'_>| entry.weight(per_value, per_digit);
        per_value.saturating_add(match self {
            Self::Text(text) => text.len(),
            Self::Number(number) => number.written_length() * per_digit,
            Self::List(list) => list.iter().map(weigh).sum(),
            Self::Map(map) => map
                .iter()
                .map(|(key, entry)| key.len() + weigh(entry))
                .sum(),
            _ => 0,
        })
    }

    /// `None` unless this is text, a list or a map that is borrowed or shared.
    pub(crate) fn address(&self) -> Option<Address> {
        match self {
            Self::Text(Cow::Borrowed(text)) => Some((text.as_ptr().addr(), text.len())),
            Self::List(list) if !list.is_empty() => list.address(),
            Self::Map(map) if !map.is_empty() => map.address(),
            _ => None,
        }
    }

    /// Whether both are views of one decoded document.
    pub(crate) fn shares_document(&self, other: &Value<'_>) -> bool {
        let both = self.span().zip(other.span());
        both.is_some_and(|(own, other)| own.shares_document(other))
    }
}
