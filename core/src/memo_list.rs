//! A short list of results that threads share.

use std::sync::OnceLock;

/// Results by key, each made once. It only grows, so reading it takes no lock.
#[derive(Debug)]
pub(crate) struct MemoList<K, V>(OnceLock<Box<(K, V, Self)>>);

impl<K, V> Default for MemoList<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> MemoList<K, V> {
    pub(crate) const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The keys and results so far.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        let entries = std::iter::successors(self.0.get(), |entry| entry.2.0.get());
        entries.map(|entry| (&entry.0, &entry.1))
    }

    /// The result whose key is wanted. If there is none, `make` gives such a key and its result.
    #[inline]
    pub(crate) fn get(&self, is_wanted: impl Fn(&K) -> bool, make: impl Fn() -> (K, V)) -> &V {
        let mut list = self;
        loop {
            let (key, value, rest) = &**list.0.get_or_init(|| {
                let (key, value) = make();
                Box::new((key, value, Self::new()))
            });
            if is_wanted(key) {
                return value;
            }
            list = rest;
        }
    }
}
