//! [`Sieve`] for lists, sets, maps and boxes.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::str::FromStr;

use super::derived::DerivedType;
use super::native::{self, is_keyed};
use super::reader::mismatch;
use super::{Reader, Sieve};
use crate::plugin::{Fault, Scope, Verdict, ensure};
use crate::run::Plain;
use crate::{Field, List, Map, Value};

/// How much is reserved before any entry has passed. An entry of two bytes may stand for a large
/// struct.
const MAX_RESERVED_BYTES: usize = 16 << 20;

/// A container may be empty. A form cannot send an empty one, and leaves it out instead.
pub(super) fn container(empty: impl Into<Value<'static>>) -> Field {
    let mut field = Field::default().implied_presence("present");
    field.implied.unsent = Some(empty.into());
    field
}

#[inline]
fn is_list(value: &Value<'_>, _: &Scope<'_>) -> Verdict {
    value
        .as_list()
        .map(drop)
        .ok_or_else(|| mismatch(value, "list"))
}

fn list_field(type_rule: &str, entry: Field) -> Field {
    container(List::default())
        .implied_type(type_rule)
        .field("*", entry)
        .fitting(is_list)
}

/// A key is parsed by its `FromStr`. If its type derives `Sieve` too, those filters run first.
pub(crate) fn map_field<K>(entry: Field) -> Field {
    let field = native::keyed(container(Map::default())).described_as("object");
    let mut field = field.field("*", entry).fitting(is_keyed);
    field.implied.keys = DerivedType::rule_of::<K>();
    field
}

#[inline]
fn capacity<T>(reader: &Reader<'_, '_>) -> usize {
    room::<T>(reader.value().and_then(Value::entry_count).unwrap_or(0))
}

#[inline]
fn room<T>(count: usize) -> usize {
    count.min(MAX_RESERVED_BYTES / size_of::<T>().max(1))
}

/// `insert` says whether the key is new: `7` and `007` may parse to the same one.
#[inline]
pub(crate) fn read_map<'a, K: FromStr, V: Sieve<'a>>(
    reader: Reader<'_, 'a>,
    mut insert: impl FnMut(K, V) -> bool,
) -> Option<()> {
    let is_kept = reader.value().is_some();
    reader.entries_if(is_keyed, |_, mut entry| {
        let Ok(key) = entry.0.place.key.text().parse() else {
            return entry.fail(Fault::new().code("unknown_field"));
        };
        entry.convert(|value| {
            ensure(!is_kept || insert(key, value)).map_err(|fault| fault.code("repeated_key"))
        })
    })
}

/// Implements `Sieve` for a collection, from how to make one with some room and how to add to it.
macro_rules! lists {
    ($([$($bounds:tt)*] $list:ty => $new:expr, $add:ident;)*) => {$(
        impl<'a, $($bounds)*> Sieve<'a> for $list {
            fn field() -> Field {
                list_field("list", T::field())
            }

            #[inline]
            fn read(reader: Reader<'_, 'a>) -> Option<Self> {
                let mut list: Self = $new(capacity::<T>(&reader));
                // The entries of a list that has failed are checked, but not kept.
                let is_kept = reader.value().is_some();
                reader.entries_if(is_list, #[inline(always)] |_, entry| {
                    T::read(entry).map(|entry| _ = is_kept.then(|| list.$add(entry)))
                })?;
                Some(list)
            }

            #[inline]
            fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
                let Plain::List(entries) = plain else { return None };
                let mut entries = entries.entries().map(|entry| T::__from_plain(entry?));
                // Nothing is allocated for a list of structs, say.
                let first = entries.next()??;
                let mut list: Self = $new(room::<T>(entries.len() + 1));
                list.$add(first);
                entries.try_for_each(|entry| entry.map(|entry| _ = list.$add(entry)))?;
                Some(list)
            }
        }
    )*};
}

lists! {
    [T: Sieve<'a>] Vec<T> => Vec::with_capacity, push;
    [T: Sieve<'a>] VecDeque<T> => VecDeque::with_capacity, push_back;
    [T: Sieve<'a>] LinkedList<T> => |_| LinkedList::new(), push_back;
    [T: Sieve<'a> + Ord] BinaryHeap<T> => BinaryHeap::with_capacity, push;
    [T: Sieve<'a> + Ord] BTreeSet<T> => |_| BTreeSet::new(), insert;
    [T: Sieve<'a> + Eq + Hash, S: BuildHasher + Default] HashSet<T, S>
        => |room| HashSet::with_capacity_and_hasher(room, S::default()), insert;
}

impl<'a, T: Sieve<'a>, const N: usize> Sieve<'a> for [T; N] {
    fn field() -> Field {
        list_field(&format!("list|size:{N}"), T::field()).fitting(|value, scope| {
            is_list(value, scope)?;
            ensure(!scope.is_exact() || value.entry_count() == Some(N))
        })
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.convert(|list: Vec<T>| list.try_into().map_err(|_| Fault::new().code("invalid")))
    }
}

impl<'a, K: FromStr + Eq + Hash, V: Sieve<'a>, S: BuildHasher + Default> Sieve<'a>
    for HashMap<K, V, S>
{
    fn field() -> Field {
        map_field::<K>(V::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut map = Self::with_capacity_and_hasher(capacity::<(K, V)>(&reader), S::default());
        read_map(reader, |key, value| map.insert(key, value).is_none())?;
        Some(map)
    }
}

impl<'a, K: FromStr + Ord, V: Sieve<'a>> Sieve<'a> for BTreeMap<K, V> {
    fn field() -> Field {
        map_field::<K>(V::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut map = Self::new();
        read_map(reader, |key, value| map.insert(key, value).is_none())?;
        Some(map)
    }
}
