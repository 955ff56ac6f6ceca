//! A value that is known to have passed.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Validate, Validation};
use crate::rule::Validity;
use crate::run::Plain;
use crate::run::filled::{Fields, Glance, GlanceAtFields, Pairs, Slot, Viewer};
use crate::typed::{Members, Reader};
use crate::{Field, Report, Sieve, Value};

/// A `T` that has been sanitized and has passed its checks. It gives no mutable access, so it stays so.
///
/// [`new`](Self::new), serde and a request are the only ways to make one. Its sanitizers run once:
/// checking a struct that holds it does not run them again.
///
/// ```
/// use reqsieve::{Sieve, Valid, Validate};
///
/// #[derive(serde::Deserialize, Sieve, Validate)]
/// #[sieve(trim, lower, email)]
/// struct Email(String);
///
/// assert!(Valid::new(Email("ann".into())).is_err());
/// let email: Valid<Email> = serde_json::from_str(r#"" Ann@Example.com""#)?;
/// assert_eq!(email.0, "ann@example.com");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Valid<T> {
    value: T,
}

impl<T: Validate> Valid<T> {
    /// Sanitizes and checks a value.
    ///
    /// # Errors
    /// As [`Validate::sanitize`].
    pub fn new(mut value: T) -> Result<Self, Report> {
        value.sanitize()?;
        Ok(Self::passed(value))
    }

    /// [`new`](Self::new) for rules that need a database, async checks or local values.
    ///
    /// # Errors
    /// As [`Validation::sanitize_async`].
    pub async fn new_with(mut value: T, validation: &Validation<'_>) -> Result<Self, Report> {
        validation.sanitize_async(&mut value).await?;
        Ok(Self::passed(value))
    }
}

impl<T> Valid<T> {
    fn passed(value: T) -> Self {
        Self { value }
    }

    /// The value, free to be changed.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Valid<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> AsRef<T> for Valid<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> Borrow<T> for Valid<T> {
    fn borrow(&self) -> &T {
        self
    }
}

impl<T: fmt::Display> fmt::Display for Valid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: fmt::Debug> fmt::Debug for Valid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Valid").field(&**self).finish()
    }
}

impl<T: Serialize> Serialize for Valid<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

/// Reads a `T`, and sanitizes and checks it. The error has the report's messages, one a line.
impl<'de, T: Deserialize<'de> + Validate> Deserialize<'de> for Valid<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(T::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn with_validity(mut field: Field, validity: Validity) -> Field {
    field.implied.validity = validity;
    field
}

impl<'a, T: Sieve<'a>> Sieve<'a> for Valid<T> {
    const __HOLDS_NULL: bool = T::__HOLDS_NULL;

    fn field() -> Field {
        with_validity(T::field(), Validity::Proven)
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        T::read(reader).map(Self::passed)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        T::__from_plain(plain).map(Self::passed)
    }

    fn __members() -> Vec<(&'static str, Field)> {
        let members = T::__members().into_iter();
        members
            .map(|(name, field)| (name, with_validity(field, Validity::Partly)))
            .collect()
    }

    #[inline]
    fn __read_members(members: &mut Members<'_, 'a>) -> Option<Self> {
        T::__read_members(members).map(Self::passed)
    }
}

/// It passes at once. If its field adds rules, it is judged as it is.
impl<T: Validate + Sieve<'static>> Validate for Valid<T> {
    fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
        viewer.leave_out();
        T::__view(self, viewer)
    }

    #[inline]
    fn __is_plain(&self, at: Glance<'_>) -> bool {
        at.is_proven()
    }

    fn __check(&self, slot: &mut Slot<'_>) -> bool {
        slot.is_proven() || T::__check(self, slot)
    }

    fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
        self.__check(slot)
    }

    fn __view_members<'v>(&'v self, pairs: &mut Pairs<'_, '_, 'v>) {
        pairs.leave_out();
        T::__view_members(self, pairs);
    }

    fn __are_members_plain(&self, fields: &mut GlanceAtFields<'_>) -> bool {
        T::__are_members_plain(self, fields)
    }

    fn __check_members(&self, fields: &Fields<'_>) -> bool {
        T::__check_members(self, fields)
    }

    fn __clean_members(&mut self, fields: &Fields<'_>) -> bool {
        self.__check_members(fields)
    }
}
