//! [`Validate`] for lists, sets and maps.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use super::Validate;
use super::text::ShortText;
use super::wrappers::clean_shared;
use crate::Sieve;
use crate::path::Key;
use crate::plugin::Fault;
use crate::run::Finder;
use crate::run::filled::{Entries, Slot};

/// Goes through a container's entries, and keeps those for which the function says so.
type Keep<'f, T> = &'f mut dyn FnMut(&mut T) -> bool;
type KeepByKey<'f, K, T> = &'f mut dyn FnMut(&K, &mut T) -> bool;

/// Implements `Validate` for a list or set, from how to clean it.
macro_rules! lists {
    ($([$($bounds:tt)*] $list:ty => $clean:expr;)*) => {$(
        impl<$($bounds)*> $crate::Validate for $list {
            fn __view<'v>(&'v self, viewer: &mut $crate::run::filled::Viewer<'_>) -> $crate::Value<'v> {
                viewer.list(self.iter(), T::__view)
            }

            #[inline]
            fn __is_plain(&self, at: $crate::run::filled::Glance<'_>) -> bool {
                at.list(self.iter(), T::__is_plain)
            }

            fn __check(&self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                $crate::typed::validate::collections::check_list(self, self.iter(), slot)
            }

            fn __clean(&mut self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                if slot.changed().is_some() {
                    return slot.store(self, <Self as $crate::Sieve<'static>>::read);
                }
                let clean: fn(&mut Self, &mut $crate::run::filled::Slot<'_>) -> bool = $clean;
                clean(self, slot)
            }
        }
    )*};
}

lists! {
    [T: Validate + Sieve<'static>] Vec<T> => |list, slot| clean_list(list, slot, |list, keep| list.retain_mut(keep));
    [T: Validate + Sieve<'static>] VecDeque<T> => |list, slot| clean_list(list, slot, |list, keep| list.retain_mut(keep));
    [T: Validate + Sieve<'static>] LinkedList<T> => |list, slot| clean_as_vec(list, slot).0;
    [T: Validate + Sieve<'static>] Box<[T]> => |list, slot| clean_as_vec(list, slot).0;
    [T: Validate + Sieve<'static> + Ord] BinaryHeap<T> => |list, slot| clean_as_vec(list, slot).0;
    [T: Validate + Sieve<'static> + Ord] BTreeSet<T> => |set, slot| clean_set(set, Self::len, slot);
    [T: Validate + Sieve<'static> + Eq + Hash, S: BuildHasher + Default] HashSet<T, S> => |set, slot| clean_set(set, Self::len, slot);
    [T: Validate + Sieve<'static>, const N: usize] [T; N] => |list, slot| clean_slice(list, |list| Some(list), slot);
    [T: Validate + Sieve<'static>] Rc<[T]> => |list, slot| clean_slice(list, Rc::get_mut, slot);
    [T: Validate + Sieve<'static>] Arc<[T]> => |list, slot| clean_slice(list, Arc::get_mut, slot);
}

/// Implements `Validate` for a map that has a `retain`.
macro_rules! maps {
    ($([$($bounds:tt)*] $map:ty;)*) => {$(
        impl<$($bounds)*> $crate::Validate for $map {
            fn __view<'v>(&'v self, viewer: &mut $crate::run::filled::Viewer<'_>) -> $crate::Value<'v> {
                viewer.map(self.iter(), $crate::Validate::__view)
            }

            #[inline]
            fn __is_plain(&self, at: $crate::run::filled::Glance<'_>) -> bool {
                at.map(self.values(), $crate::Validate::__is_plain)
            }

            fn __check(&self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                $crate::typed::validate::collections::check_map(self, self.iter(), slot)
            }

            fn __clean(&mut self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                $crate::typed::validate::collections::clean_map(self, slot, |map, keep| map.retain(keep))
            }
        }
    )*};
}

maps! {
    [K: FromStr + Display + Ord, V: Validate + Sieve<'static>] BTreeMap<K, V>;
    [K: FromStr + Display + Eq + Hash, V: Validate + Sieve<'static>, S: BuildHasher + Default] HashMap<K, V, S>;
}

#[cfg(feature = "indexmap")]
pub(crate) use lists;
#[cfg(any(feature = "indexmap", feature = "serde_json"))]
pub(crate) use maps;

#[inline]
pub(crate) fn check_list<'v, T: Validate + 'v>(
    list: &impl Validate,
    all: impl Iterator<Item = &'v T>,
    slot: &mut Slot<'_>,
) -> bool {
    let siblings = slot.read_entries(&|viewer| list.__view(viewer));
    slot.entries(&siblings, |entries| {
        let (at, mut passed) = (entries.glance(), true);
        for (index, entry) in all.enumerate().filter(|(_, entry)| !entry.__is_plain(at)) {
            passed &= check_entry(entry, Key::Index(index), index, entries);
        }
        passed
    })
}

pub(crate) fn check_map<'v, K: Display + 'v, T: Validate + 'v>(
    map: &impl Validate,
    all: impl Iterator<Item = (&'v K, &'v T)>,
    slot: &mut Slot<'_>,
) -> bool {
    let siblings = slot.read_entries(&|viewer| map.__view(viewer));
    slot.entries(&siblings, |entries| {
        let (at, mut passed) = (entries.glance(), true);
        for (position, (key, entry)) in all.enumerate() {
            if !entry.__is_plain(at) {
                let name = ShortText::of(key);
                passed &= check_entry(entry, Key::Name(name.as_str()), position, entries);
            }
        }
        passed
    })
}

fn check_entry(
    entry: &impl Validate,
    key: Key<'_>,
    position: usize,
    entries: &Entries<'_>,
) -> bool {
    entry.__check(&mut entries.slot(key, position, &|viewer| entry.__view(viewer)))
}

/// How far the cleaning of one container's entries has got.
struct Cleaning<'c> {
    entries: &'c Entries<'c>,
    position: usize,
    passed: bool,
}

impl<'c> Cleaning<'c> {
    fn of(entries: &'c Entries<'c>) -> Self {
        Self {
            entries,
            position: 0,
            passed: true,
        }
    }

    /// Cleans the next entry, and says whether it stays. Only a map's entry has a `name`.
    fn next(&mut self, name: Option<&dyn Display>, entry: &mut impl Validate) -> bool {
        let position = self.position;
        self.position += 1;
        if entry.__is_plain(self.entries.glance()) {
            return true;
        }
        let name = name.map(|name| ShortText::of(&name));
        let key = name
            .as_ref()
            .map_or(Key::Index(position), |name| Key::Name(name.as_str()));
        let mut slot = self
            .entries
            .slot(key, position, &|viewer| entry.__view(viewer));
        if slot.is_left_out() && slot.changed().is_some() {
            slot.note_stored();
            return false;
        }
        self.passed &= entry.__clean(&mut slot);
        true
    }
}

fn clean_list<L: Validate, T: Validate>(
    list: &mut L,
    slot: &mut Slot<'_>,
    retain: impl FnOnce(&mut L, Keep<'_, T>),
) -> bool {
    let siblings = slot
        .read_entries(&|viewer| list.__view(viewer))
        .into_owned();
    slot.entries(&siblings, |entries| {
        let mut cleaning = Cleaning::of(entries);
        retain(list, &mut |entry| cleaning.next(None, entry));
        cleaning.passed
    })
}

/// For a list whose entries cannot be changed in place. Also gives how many were put back.
fn clean_as_vec<L, T: Validate + Sieve<'static>>(list: &mut L, slot: &mut Slot<'_>) -> (bool, usize)
where
    L: Default + IntoIterator<Item = T> + FromIterator<T>,
{
    let mut entries = Vec::from_iter(std::mem::take(list));
    let (passed, count) = (entries.__clean(slot), entries.len());
    *list = entries.into_iter().collect();
    (passed, count)
}

/// If cleaning makes two entries one, the set's own checks run again on those that are left.
pub(crate) fn clean_set<S, T: Validate + Sieve<'static>>(
    set: &mut S,
    length: fn(&S) -> usize,
    slot: &mut Slot<'_>,
) -> bool
where
    S: Validate + Default + IntoIterator<Item = T> + FromIterator<T>,
{
    let (passed, count) = clean_as_vec(set, slot);
    passed && (length(set) == count || slot.check_merged(&|viewer| set.__view(viewer)))
}

/// For a list that cannot lose an entry. `get_mut` gives nothing if it has other owners.
fn clean_slice<L: Validate, T: Validate>(
    list: &mut L,
    get_mut: fn(&mut L) -> Option<&mut [T]>,
    slot: &mut Slot<'_>,
) -> bool {
    if get_mut(list).is_none() {
        return clean_shared(list, slot);
    }
    let mut all_stay = true;
    let passed = clean_list(list, slot, |list, keep| {
        for entry in get_mut(list).into_iter().flatten() {
            all_stay &= keep(entry);
        }
    });
    if passed && !all_stay {
        let fault = Fault::new().code("invalid");
        return slot.fail(Finder::Type, fault, &|viewer| list.__view(viewer));
    }
    passed
}

pub(crate) fn clean_map<M, K: FromStr + Display, T: Validate>(
    map: &mut M,
    slot: &mut Slot<'_>,
    retain: impl FnOnce(&mut M, KeepByKey<'_, K, T>),
) -> bool
where
    M: Validate + Default + IntoIterator<Item = (K, T)> + FromIterator<(K, T)>,
{
    if slot.changed().is_some() {
        return slot.store(map, M::__read);
    }
    if let Some(keys) = slot.take_keys() {
        let Some(mut changed) = parse_keys::<K>(keys, slot) else {
            return false;
        };
        let with_new_key =
            |(key, entry): (K, T)| (changed.remove(&key.to_string()).unwrap_or(key), entry);
        *map = std::mem::take(map).into_iter().map(with_new_key).collect();
        slot.note_stored();
    }
    let siblings = slot.read_entries(&|viewer| map.__view(viewer)).into_owned();
    slot.entries(&siblings, |entries| {
        let mut cleaning = Cleaning::of(entries);
        retain(map, &mut |key, entry| cleaning.next(Some(key), entry));
        cleaning.passed
    })
}

/// The keys that have changed, by their old text. `None` if one does not parse, or if two have become
/// the same, which has then been reported.
fn parse_keys<K: FromStr + Display>(
    keys: Vec<(String, String)>,
    slot: &Slot<'_>,
) -> Option<HashMap<String, K>> {
    let (mut changed, mut seen) = (HashMap::new(), HashSet::new());
    let mut passed = true;
    for (old, new) in keys {
        let code = match new.parse::<K>() {
            Err(_) => "unknown_field",
            Ok(key) if !seen.insert(key.to_string()) => "repeated_key",
            Ok(key) => {
                changed.extend((old != new).then_some((old, key)));
                continue;
            }
        };
        slot.fail_at_entry(&new, Fault::new().code(code));
        passed = false;
    }
    passed.then_some(changed)
}
