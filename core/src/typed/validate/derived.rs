//! What the code of `#[derive(Validate)]` calls. None of it is public API.

use std::fmt::Display;
use std::marker::PhantomData;

use serde::Serialize;

use super::Validate;
use crate::fault::Blame;
use crate::plugin::{Fault, Scope, Verdict};
use crate::run::Finder;
pub use crate::run::filled::{Fields, Glance, GlanceAtFields, Pairs, Siblings, Slot, View, Viewer};
use crate::typed::checks::{Renamed, deferred, for_client};
use crate::typed::reader::fail_at_field;
use crate::typed::{Reader, shown_errors};
use crate::value::ser::ValueSerializer;
use crate::{Services, Value};

impl Slot<'_> {
    /// If the steps have changed the value, lets `read` make a new one of it, as from a request. Says
    /// whether the value passes.
    #[inline]
    pub fn store<T>(
        &mut self,
        target: &mut T,
        read: impl FnOnce(Reader<'_, 'static>) -> Option<T>,
    ) -> bool {
        if self.changed().is_none() {
            return self.passed();
        }
        self.store_with(target, |visit| read(Reader::new(visit)))
    }

    /// Whether a step has taken the value away, so that a Rust default takes its place.
    #[inline]
    pub fn takes_default(&self) -> bool {
        self.passed() && self.changed().is_some_and(Value::is_absent)
    }

    /// Stores that default.
    pub fn store_default<T>(&mut self, target: &mut T, default: T) -> bool {
        self.store_with(target, |_| Some(default))
    }

    /// Lets a `check` function judge the value.
    #[inline]
    pub fn passes(&mut self, check: impl FnOnce() -> Verdict, view: View<'_, '_>) -> bool {
        if self.is_excluded() {
            return true;
        }
        match check() {
            Ok(()) => true,
            Err(fault) => self.fail(Finder::Check, fault.or_code("invalid"), view),
        }
    }

    /// Leaves an async check of the value for last, and gives `true`.
    pub fn defer<T, F>(
        &mut self,
        value: &T,
        check: fn(T, Services) -> F,
        view: View<'_, '_>,
    ) -> bool
    where
        T: Clone + Send + Sync + 'static,
        F: Future<Output = Verdict> + Send + 'static,
    {
        if !self.is_excluded() {
            self.defer_check(deferred(value.clone(), check, &[]), view);
        }
        true
    }
}

impl Fields<'_> {
    /// Reports what a check of the whole struct found, and says whether it passed.
    #[inline]
    pub fn passes(&self, verdict: Result<(), impl Into<Blame>>, renamed: Renamed) -> bool {
        let Err(blame) = verdict else {
            return true;
        };
        for (field, fault) in for_client(blame.into(), renamed).faults {
            fail_at_field(self.container, field.as_deref(), fault);
        }
        false
    }

    /// Leaves a check of the whole struct for last, and gives `true`.
    pub fn defer<T, F>(&self, value: &T, renamed: Renamed, check: fn(T, Services) -> F) -> bool
    where
        T: Clone + Send + Sync + 'static,
        F: Future<Output = Result<(), Blame>> + Send + 'static,
    {
        self.container
            .defer_check(deferred(value.clone(), check, renamed));
        true
    }
}

/// `Validate::__check` of a struct with named fields.
#[inline]
pub fn check_struct<T: Validate>(value: &T, slot: &mut Slot<'_>) -> bool {
    let siblings = slot.read_fields(|pairs| value.__view_members(pairs));
    slot.fields(&siblings, |fields| value.__check_members(fields))
}

/// `Validate::__clean` of the same.
#[inline]
pub fn clean_struct<T: Validate>(value: &mut T, slot: &mut Slot<'_>) -> bool {
    if slot.changed().is_some() {
        return slot.store(value, T::__read);
    }
    let siblings = slot
        .read_fields(|pairs| value.__view_members(pairs))
        .into_owned();
    slot.fields(&siblings, |fields| value.__clean_members(fields))
}

/// The text that a type's `FromStr` would read.
pub fn displayed<T: Display + ?Sized>(value: &T) -> Option<Value<'static>> {
    Some(value.to_string().into())
}

/// What a type's `Deserialize` would read.
pub fn serialized<T: Serialize + ?Sized>(value: &T) -> Option<Value<'static>> {
    Value::from_serialize(value).ok()
}

/// For a `serialize_with` function.
pub const SERIALIZER: ValueSerializer = ValueSerializer::NONE_AS_NULL;

/// What a type's `From` or `TryFrom` would read.
pub fn converted<T: Clone + Into<Raw>, Raw>(value: &T) -> Option<Raw> {
    Some(value.clone().into())
}

/// Calls one of the three functions above if `T` has the traits for it. Otherwise the compiler
/// chooses the method of [`Opaque`].
#[derive(Debug)]
pub struct IfAble<'v, T, Raw = ()>(&'v T, PhantomData<Raw>);

impl<'v, T, Raw> IfAble<'v, T, Raw> {
    /// For this value.
    pub fn new(value: &'v T) -> Self {
        Self(value, PhantomData)
    }
}

impl<T: Display> IfAble<'_, T> {
    /// See [`displayed`].
    pub fn displayed(&self) -> Option<Value<'static>> {
        displayed(self.0)
    }
}

impl<T: Serialize> IfAble<'_, T> {
    /// See [`serialized`].
    pub fn serialized(&self) -> Option<Value<'static>> {
        serialized(self.0)
    }
}

impl<T: Clone + Into<Raw>, Raw> IfAble<'_, T, Raw> {
    /// See [`converted`].
    pub fn converted(&self) -> Option<Raw> {
        converted(self.0)
    }
}

/// The methods of [`IfAble`] for a type that lacks the traits.
pub trait Opaque<Raw> {
    /// Nothing.
    fn displayed(&self) -> Option<Value<'static>> {
        None
    }

    /// Nothing.
    fn serialized(&self) -> Option<Value<'static>> {
        None
    }

    /// Nothing.
    fn converted(&self) -> Option<Raw> {
        None
    }
}

impl<T, Raw> Opaque<Raw> for IfAble<'_, T, Raw> {}

/// A type with serde's `from` or `try_from`. The rules are those of `Raw`, so they run on a copy.
#[derive(Debug)]
pub struct Conversion<T, Raw> {
    /// Gives nothing if the type is opaque, which it may be only if `Raw` has no rules of its own.
    pub to_raw: fn(&T) -> Option<Raw>,
    /// [`from_raw`] or [`from_raw_showing_error`].
    pub from_raw: fn(Raw, &Scope<'_>) -> Result<T, Fault>,
}

impl<T: Validate, Raw: Validate> Conversion<T, Raw> {
    /// `Validate::__view`.
    pub fn view(&self, value: &T, viewer: &mut Viewer<'_>) -> Value<'static> {
        match (self.to_raw)(value) {
            Some(raw) => raw.__view(viewer).into_owned(),
            None => viewer.opaque::<T>(),
        }
    }

    /// `Validate::__check`. The conversion runs too, since it may refuse a value that was built by hand.
    pub fn check(&self, value: &T, slot: &mut Slot<'_>) -> bool {
        match (self.to_raw)(value) {
            Some(raw) if !slot.is_left_out() => {
                raw.__check(slot) && self.convert(raw, value, slot).is_some()
            }
            _ => slot.passed(),
        }
    }

    /// `Validate::__clean`.
    pub fn clean(&self, value: &mut T, slot: &mut Slot<'_>) -> bool {
        let Some(mut raw) = (self.to_raw)(value) else {
            return slot.passed();
        };
        let stored = slot.changes_stored();
        if !raw.__clean(slot) {
            return false;
        }
        let Some(made) = self.convert(raw, value, slot) else {
            return false;
        };
        if slot.changes_stored() != stored {
            *value = made;
        }
        true
    }

    fn convert(&self, raw: Raw, value: &T, slot: &mut Slot<'_>) -> Option<T> {
        let made = (self.from_raw)(raw, &slot.scope());
        made.map_err(|fault| slot.fail(Finder::Type, fault, &|viewer| self.view(value, viewer)))
            .ok()
    }
}

/// Converts, and leaves the conversion's own error out of the report.
///
/// # Errors
/// The conversion fails.
pub fn from_raw<T: TryFrom<Raw>, Raw>(raw: Raw, _: &Scope<'_>) -> Result<T, Fault> {
    T::try_from(raw).map_err(|_| Fault::new().code("invalid"))
}

/// Converts, and shows the conversion's error.
///
/// # Errors
/// The conversion fails.
pub fn from_raw_showing_error<T: TryFrom<Raw, Error: Display>, Raw>(
    raw: Raw,
    scope: &Scope<'_>,
) -> Result<T, Fault> {
    T::try_from(raw).map_err(|error| shown_errors::fault_of(&error, scope))
}
