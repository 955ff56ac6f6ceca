//! Which kind of value each Rust type is read from, as a fact that the compiler can test.
//!
//! `email` suits only text. For `#[sieve(email)] age: Age`, the derive asks whether
//! `Age: Never<OneOf<true, false, false, false, false, false>>`, and warns if so. The compiler sees
//! through aliases, and the impls here through `Option` and its like. A type without an impl may be
//! read from anything, and gets no warning.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::Patch;
use super::derived::{Parsed, ParsedShowingError};
use crate::{Upload, Valid};

/// No value of this type is what `Wanted` says, which is a [`OneOf`] or an [`Entries`].
pub trait Never<Wanted> {}

/// A value of one of the kinds that are `true`.
#[derive(Debug)]
pub struct OneOf<
    const TEXT: bool,
    const NUMBER: bool,
    const BOOL: bool,
    const LIST: bool,
    const MAP: bool,
    const FILE: bool,
>;

/// A list or map whose entries are what `Wanted` says.
#[derive(Debug)]
pub struct Entries<Wanted>(PhantomData<Wanted>);

/// Stands for the types that are read from text.
#[derive(Debug)]
pub struct Text;

/// Stands for the types that are read from a number.
#[derive(Debug)]
pub struct Number;

/// Stands for the types that are read from a list of `T`.
#[derive(Debug)]
pub struct List<T = Unknown>(PhantomData<T>);

/// Stands for the types that are read from a map with values of `T`.
#[derive(Debug)]
pub struct Map<T = Unknown>(PhantomData<T>);

/// Stands for entries of different types, such as a struct's fields.
#[derive(Debug)]
pub struct Unknown;

/// Implements `Never` for every `OneOf` that has `false` for the type's own kind.
macro_rules! kinds {
    ($($target:ident $(<$entry:ident>)? => [$($before:ident)*] false [$($after:ident)*];)*) => {$(
        impl<$($entry,)? $(const $before: bool,)* $(const $after: bool,)*>
            Never<OneOf<$($before,)* false, $($after,)*>> for $target $(<$entry>)? {}
    )*};
}

kinds! {
    Text => [] false [NUMBER BOOL LIST MAP FILE];
    Number => [TEXT] false [BOOL LIST MAP FILE];
    bool => [TEXT NUMBER] false [LIST MAP FILE];
    List<T> => [TEXT NUMBER BOOL] false [MAP FILE];
    Map<T> => [TEXT NUMBER BOOL LIST] false [FILE];
    Upload => [TEXT NUMBER BOOL LIST MAP] false [];
}

impl<Wanted, T: Never<Wanted>> Never<Entries<Wanted>> for List<T> {}
impl<Wanted, T: Never<Wanted>> Never<Entries<Wanted>> for Map<T> {}

/// Says that types are read from what another type is read from.
macro_rules! read_as {
    ($($generics:tt $($target:ty),+ => $other:ty;)*) => {
        $($(read_as!(@one $generics $target => $other);)+)*
    };
    (@one [$($generics:tt)*] $target:ty => $other:ty) => {
        impl<Wanted, $($generics)*> Never<Wanted> for $target where $other: Never<Wanted> {}
    };
}

read_as! {
    [] str, &str, Cow<'_, str>, String, PathBuf, char => Text;
    [] IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr => Text;
    [T] Parsed<T>, ParsedShowingError<T> => Text;
    [] i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64 => Number;
    [] NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize> => Number;
    [] NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize> => Number;
    [T] Option<T>, Patch<T>, Valid<T> => T;
    [T: ?Sized] Box<T>, Rc<T>, Arc<T> => T;
    [T] [T], Vec<T>, VecDeque<T>, LinkedList<T>, BinaryHeap<T>, BTreeSet<T> => List<T>;
    [T, const N: usize] [T; N] => List<T>;
    [T, S] HashSet<T, S> => List<T>;
    [K, T] BTreeMap<K, T> => Map<T>;
    [K, T, S] HashMap<K, T, S> => Map<T>;
}

#[cfg(feature = "chrono")]
read_as! {
    [] chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime => Text;
    [Zone: chrono::TimeZone] chrono::DateTime<Zone> => Text;
}

#[cfg(feature = "indexmap")]
read_as! {
    [T, S] indexmap::IndexSet<T, S> => List<T>;
    [K, T, S] indexmap::IndexMap<K, T, S> => Map<T>;
}

#[cfg(feature = "jiff")]
read_as! {
    [] jiff::Timestamp, jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime => Text;
}

#[cfg(feature = "rust_decimal")]
read_as! {
    [] rust_decimal::Decimal => Number;
}

#[cfg(feature = "serde_json")]
read_as! {
    [] serde_json::Number => Number;
    [] serde_json::Map<String, serde_json::Value> => Map;
}

#[cfg(feature = "time")]
read_as! {
    [] time::Date, time::Time, time::PrimitiveDateTime, time::OffsetDateTime, time::UtcDateTime => Text;
}

#[cfg(feature = "url")]
read_as! {
    [] url::Url => Text;
}

#[cfg(feature = "uuid")]
read_as! {
    [] uuid::Uuid => Text;
}
