//! [`Sieve`] for values that may be left out.

use std::marker::PhantomData;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Reader, Sieve};
use crate::rule::Presence;
use crate::run::Plain;
use crate::{Field, Value};

/// Absent, null and blank are all `None`.
impl<'a, T: Sieve<'a>> Sieve<'a> for Option<T> {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        T::field().with_presence(Presence::Optional)
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        match reader.value() {
            Some(Value::Absent | Value::Null) => Some(None),
            _ => T::read(reader).map(Some),
        }
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        match plain {
            Plain::Absent | Plain::Null => Some(None),
            _ => T::__from_plain(plain).map(Some),
        }
    }
}

/// A field of an update, which tells a value that was left out from one that was cleared.
///
/// ```
/// use reqsieve::{Json, Patch, Sieve};
///
/// #[derive(Sieve)]
/// struct Update {
///     nickname: Patch<String>,
/// }
///
/// let mut stored = Some("Annie".to_owned());
/// Update::sieve(&Json::new(b"{}"))?.nickname.apply_to(&mut stored);
/// assert_eq!(stored.as_deref(), Some("Annie"));
/// Update::sieve(&Json::new(br#"{"nickname":null}"#))?.nickname.apply_to(&mut stored);
/// assert_eq!(stored, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Patch<T> {
    /// The field was not sent: leave it as it is.
    #[default]
    Absent,
    /// It was null or blank: clear it.
    Null,
    /// Its new value.
    Value(T),
}

impl<T> Patch<T> {
    /// Whether the field was not sent: for `#[serde(skip_serializing_if = "Patch::is_absent")]`.
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Makes the change to a stored value.
    pub fn apply_to(self, stored: &mut Option<T>) {
        match self {
            Self::Absent => {}
            Self::Null => *stored = None,
            Self::Value(value) => *stored = Some(value),
        }
    }

    /// Converts the new value, if there is one.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Patch<U> {
        match self {
            Self::Absent => Patch::Absent,
            Self::Null => Patch::Null,
            Self::Value(value) => Patch::Value(convert(value)),
        }
    }
}

impl<'a, T: Sieve<'a>> Sieve<'a> for Patch<T> {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        Option::<T>::field()
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        match reader.value() {
            Some(Value::Absent) => Some(Self::Absent),
            Some(Value::Null) => Some(Self::Null),
            _ => T::read(reader).map(Self::Value),
        }
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        match plain {
            Plain::Absent => Some(Self::Absent),
            Plain::Null => Some(Self::Null),
            _ => T::__from_plain(plain).map(Self::Value),
        }
    }
}

/// Both `Absent` and `Null` are written as null, so skip a field that [is absent](Patch::is_absent).
impl<T: Serialize> Serialize for Patch<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Value(value) => serializer.serialize_some(value),
            _ => serializer.serialize_none(),
        }
    }
}

/// Mark the field `#[serde(default)]`. Without that serde cannot tell a missing field from null, so
/// a missing one is an error, and never clears the stored value.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Patch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Sent<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Sent<T> {
            type Value = Patch<T>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a value or null")
            }

            fn visit_newtype_struct<D: Deserializer<'de>>(
                self,
                inner: D,
            ) -> Result<Patch<T>, D::Error> {
                Ok(Option::deserialize(inner)?.map_or(Patch::Null, Patch::Value))
            }
        }

        deserializer.deserialize_newtype_struct("Patch", Sent(PhantomData))
    }
}
