//! [`Sieve`] for lists, sets, maps and boxes.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::str::FromStr;

use super::keys::key_type;
use super::native::{self, is_keyed};
use super::reader::mismatch;
use super::{Reader, Sieve};
use crate::plugin::{Fault, Scope, Verdict, ensure};
use crate::rule::{Presence, RustShape};
use crate::run::{Plain, sets};
use crate::{Field, List, Map, Value};

/// How much is reserved before any entry has passed. An entry of two bytes may stand for a large
/// struct.
const MAX_RESERVED_BYTES: usize = 16 << 20;

/// A container may be empty. A form cannot send an empty one, and leaves it out instead.
pub(super) fn container(empty: impl Into<Value<'static>>) -> Field {
    let mut field = Field::default().with_presence(Presence::Present);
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
    let mut field = container(List::default()).implied_type(type_rule);
    field.implied.read_typed = entry.implied.read_typed;
    field.field("*", entry).fitting(is_list)
}

/// A key is parsed by its `FromStr`. If its type derives `Sieve` too, those filters run first.
pub(crate) fn map_field<K: FromStr>(entry: Field) -> Field {
    let field = native::keyed(container(Map::default())).described_as("object");
    let mut field = field.field("*", entry).fitting(is_keyed);
    field.implied.shape = RustShape::Map {
        keys: key_type::<K>(),
        parses_key: |key| key.parse::<K>().is_ok(),
    };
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
pub(crate) fn read_map<'a, K: FromStr, V: Sieve<'a>, F: FnMut(K, V) -> bool>(
    reader: Reader<'_, 'a>,
    mut insert: F,
) -> Option<()> {
    let is_kept = reader.value().is_some();
    let map = reader.value().filter(|value| value.as_map().is_some());
    let decoded = map.and_then(Value::span);
    let add_plain = |insert: &mut F, position, plain: Plain<'_, 'a>| {
        let value = V::__from_plain(plain)?;
        insert(decoded?.key(position).parse().ok()?, value).then_some(())
    };
    reader.entries_into(is_keyed, &mut insert, add_plain, |insert, mut entry| {
        let Ok(key) = entry.0.place.key.text().parse() else {
            return entry.fail(Fault::new().code("unknown_field"));
        };
        entry.convert(|value| {
            ensure(!is_kept || insert(key, value)).map_err(|fault| fault.code("repeated_key"))
        })
    })
}

pub(crate) fn set_field(entry: Field) -> Field {
    let mut field = list_field("list", entry);
    field.implied.shape = RustShape::Set;
    field
}

/// `insert` says whether the entry is new. If one is not, the set's own checks run again on the
/// entries that are left, since `min(2)` must hold for what the handler gets.
pub(crate) fn read_set<'a, T: Sieve<'a>>(
    mut reader: Reader<'_, 'a>,
    mut insert: impl FnMut(T) -> bool,
) -> Option<()> {
    let mut repeats = Vec::new();
    let mut add = |position, entry: T| {
        if !insert(entry) {
            repeats.push(position);
        }
    };
    Reader(reader.0.reborrow()).entries_into(
        is_list,
        &mut add,
        |add, position, plain| T::__from_plain(plain).map(|entry| add(position, entry)),
        |add, entry| {
            let position = entry.0.place.position;
            T::read(entry).map(|entry| add(position, entry))
        },
    )?;
    sets::check_without(reader.0.place, reader.0.value, &repeats).then_some(())
}

/// Implements `Sieve` for a list, from how to make one with some room and how to add to it.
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
                reader.entries_into(
                    is_list,
                    &mut list,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |list, _, plain| T::__from_plain(plain).map(|entry| list.$add(entry)),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |list, entry| {
                        let entry = T::read(entry)?;
                        if is_kept {
                            list.$add(entry);
                        }
                        Some(())
                    },
                )?;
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
                for entry in entries {
                    list.$add(entry?);
                }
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
}

/// Gives a plain list's entries to `insert`. `None` at a repeat, which is left to [`read_set`].
#[inline]
pub(crate) fn plain_set<'a, T: Sieve<'a>>(
    plain: Plain<'_, 'a>,
    mut insert: impl FnMut(T) -> bool,
) -> Option<()> {
    let Plain::List(entries) = plain else {
        return None;
    };
    for entry in entries.entries() {
        insert(T::__from_plain(entry?)?).then_some(())?;
    }
    Some(())
}

impl<'a, T: Sieve<'a> + Ord> Sieve<'a> for BTreeSet<T> {
    fn field() -> Field {
        set_field(T::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut set = Self::new();
        read_set(reader, |entry| set.insert(entry))?;
        Some(set)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        let mut set = Self::new();
        plain_set(plain, |entry| set.insert(entry))?;
        Some(set)
    }
}

impl<'a, T: Sieve<'a> + Eq + Hash, S: BuildHasher + Default> Sieve<'a> for HashSet<T, S> {
    fn field() -> Field {
        set_field(T::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut set = Self::with_capacity_and_hasher(capacity::<T>(&reader), S::default());
        read_set(reader, |entry| set.insert(entry))?;
        Some(set)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        let mut set = Self::default();
        plain_set(plain, |entry| set.insert(entry))?;
        Some(set)
    }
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

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        let Plain::List(list) = plain else {
            return None;
        };
        let mut entries = list.entries();
        if entries.len() != N {
            return None;
        }
        let all = [(); N].map(|()| T::__from_plain(entries.next()??));
        let is_whole = all.iter().all(Option::is_some);
        is_whole.then(|| all.map(|entry| entry.expect("none is missing")))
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
