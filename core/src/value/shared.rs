//! Lists and maps that the engine shares, so that reading an entry does not copy all that is in it.
//!
//! A sanitizer such as `from_json` makes a value that owns its entries. The engine takes each entry
//! by value, which for a tree would copy it once for each level. So it first puts every list and map
//! within the value behind an `Arc`.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Address, Value};

/// Entries that do not change. Whoever wants to change them takes a copy.
#[derive(Clone)]
pub(super) struct Shared<T> {
    /// No other entries have had this number, not even those that lay at the same address.
    serial: usize,
    pub(super) entries: Vec<T>,
}

impl<T: Clone> Shared<T> {
    pub(super) fn new(entries: Vec<T>) -> Arc<Self> {
        static SERIALS: AtomicUsize = AtomicUsize::new(0);
        let serial = SERIALS.fetch_add(1, Ordering::Relaxed);
        Arc::new(Self { serial, entries })
    }

    /// It differs from that of any borrowed value, since none is so long.
    pub(super) fn address(&self) -> Address {
        (self.serial, usize::MAX)
    }
}

impl Value<'_> {
    /// Shares each list and map within this one.
    #[inline]
    pub(crate) fn share_entries(&mut self) {
        match self {
            Self::List(list) => list.owned_entries().for_each(Value::share),
            Self::Map(map) => map.owned_entries().for_each(Value::share),
            _ => {}
        }
    }

    fn share(&mut self) {
        self.share_entries();
        match self {
            Self::List(list) => list.share(),
            Self::Map(map) => map.share(),
            _ => {}
        }
    }

    pub(crate) fn is_shared(&self) -> bool {
        match self {
            Self::List(list) => list.is_shared(),
            Self::Map(map) => map.is_shared(),
            _ => false,
        }
    }
}
