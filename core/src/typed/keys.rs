//! Finds out what kind of type a map has as its keys.
//!
//! A key need only be `FromStr`, and a further bound would shut out the types that are no more than
//! that. So the type is known by its `type_name`, which the compiler gives with aliases resolved.

use std::any::type_name;

use super::{Reader, Sieve};
use crate::Field;
use crate::fault::Fault;
use crate::input::Origin;
use crate::plugin::{Scope, Verdict};
use crate::rule::{Fits, KeyType};
use crate::run::{Place, Visit};
use crate::value::Value;

/// A type that derives `Sieve`, by which a map finds the rules of its keys.
#[derive(Debug)]
pub struct DerivedType {
    /// Whether a `type_name` is that of this type, with any type arguments.
    pub is_called: fn(&str) -> bool,
    /// Its [`Sieve::field`].
    pub field: fn() -> Field,
    /// Runs its `check` functions: see [`check_key`].
    pub check: Fits,
}

inventory::collect!(DerivedType);

pub(super) fn key_type<K>() -> KeyType {
    let mut all = inventory::iter::<DerivedType>.into_iter();
    match all.find(|derived| (derived.is_called)(type_name::<K>())) {
        Some(&DerivedType { field, check, .. }) => KeyType::Derived { field, check },
        None if is_number::<K>() => KeyType::Number,
        None => KeyType::Other,
    }
}

/// Whether `T` is a number, or an `Option` or `Patch` of one.
pub(super) fn is_number<T>() -> bool {
    const WRAPPERS: [&str; 3] = ["Option", "Patch", "NonZero"];
    const NUMBERS: [&str; 16] = [
        "i8",
        "i16",
        "i32",
        "i64",
        "i128",
        "isize",
        "u8",
        "u16",
        "u32",
        "u64",
        "u128",
        "usize",
        "f32",
        "f64",
        "Decimal",
        "BigDecimal",
    ];
    let paths = type_name::<T>().split(['<', '>']);
    let mut names = paths.filter_map(|path| path.rsplit("::").next());
    let innermost = names.find(|name| !WRAPPERS.contains(name));
    innermost.is_some_and(|name| NUMBERS.contains(&name))
}

/// Whether `name` is that of the generic type `own`, with any arguments. `Beside` is a type in an
/// unnamed constant beside it, which tells the path to both.
pub fn is_generic_called<Beside>(own: &str, name: &str) -> bool {
    let path = type_name::<Beside>().rsplitn(3, "::").last().unwrap_or("");
    name.starts_with(&format!("{path}::{own}<"))
}

/// Reads a clean key as its type, which reports what its `check` functions find.
///
/// # Errors
/// A fault has been reported.
pub fn check_key<'a, K: Sieve<'a>>(key: Value<'a>, scope: &Scope<'_>) -> Verdict {
    // Every key is text, so a number must be converted even in exact input.
    let origin = &Origin {
        exact: false,
        ..*scope.place.origin
    };
    let place = Place {
        origin,
        ..*scope.place
    };
    let mut key = key;
    match K::read(Reader(Visit::passed(&place, &mut key, None))) {
        Some(_) => Ok(()),
        None => Err(Fault::reported()),
    }
}

/// The rule of a key type whose rules depend on its type parameters.
pub fn unreachable_key_rules(name: &str) -> Field {
    Field::new(crate::Rule::broken(&format!(
        "the rules of `{name}` depend on its parameters, so they cannot run on a map's keys: wrap it in a type without parameters"
    )))
}
