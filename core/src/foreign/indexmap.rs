//! [`Sieve`] for `IndexMap` and `IndexSet`, which keep the order in which their entries were sent.

use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::str::FromStr;

use indexmap::{IndexMap, IndexSet};

use crate::run::Plain;
use crate::typed::Reader;
use crate::typed::collections::{map_field, plain_set, read_map, read_set, set_field};
use crate::typed::validate::collections::{clean_set, lists, maps};
use crate::{Field, Sieve, Validate};

impl<'a, K: FromStr + Eq + Hash, V: Sieve<'a>, S: BuildHasher + Default> Sieve<'a>
    for IndexMap<K, V, S>
{
    fn field() -> Field {
        map_field::<K>(V::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut map = Self::default();
        read_map(reader, |key, value| map.insert(key, value).is_none())?;
        Some(map)
    }
}

impl<'a, T: Sieve<'a> + Eq + Hash, S: BuildHasher + Default> Sieve<'a> for IndexSet<T, S> {
    fn field() -> Field {
        set_field(T::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut set = Self::default();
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

maps! {
    [K: FromStr + Display + Eq + Hash, V: Validate + Sieve<'static>, S: BuildHasher + Default] IndexMap<K, V, S>;
}

lists! {
    [T: Validate + Sieve<'static> + Eq + Hash, S: BuildHasher + Default] IndexSet<T, S> => |set, slot| clean_set(set, Self::len, slot);
}
