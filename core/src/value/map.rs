//! Maps: a view of a source's entries until something changes them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::document::{self, Span};
use super::shared::Shared;
use super::{Address, Value};

pub(crate) type Pair<'a> = (Cow<'a, str>, Value<'a>);

/// Values by name, in the order in which they came. Equality ignores that order.
///
/// Collecting into a map keeps every pair, so give it each key once.
///
/// ```
/// use reqsieve::{Map, Value};
///
/// let mut map = Map::from_iter([("name", "Ann")]);
/// map.insert("age", 34);
/// assert_eq!(map.get("age"), Some(Value::from(34)));
/// assert_eq!(Value::Map(map).to_string(), r#"{"name":"Ann","age":34}"#);
/// ```
#[derive(Clone)]
pub struct Map<'a>(Repr<'a>);

#[derive(Clone)]
enum Repr<'a> {
    Decoded(Span<'a>),
    Borrowed(&'a [Pair<'a>]),
    Owned(Vec<Pair<'a>>),
    Shared(Arc<Shared<Pair<'a>>>),
    /// See [`Map::counted`].
    Counted(usize),
}

impl<'a> Map<'a> {
    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Repr::Decoded(span) => span.len(),
            Repr::Borrowed(pairs) => pairs.len(),
            Repr::Owned(pairs) => pairs.len(),
            Repr::Shared(shared) => shared.entries.len(),
            Repr::Counted(count) => *count,
        }
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry with exactly this key.
    pub fn get(&self, key: &str) -> Option<Value<'_>> {
        let position = self.position(key, document::fingerprint(key.as_bytes()), 0)?;
        Some(self.view().entry(position))
    }

    /// The keys and values, borrowed.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, Value<'_>)> + ExactSizeIterator {
        let view = self.view();
        (0..self.len()).map(move |position| (self.key(position), view.entry(position)))
    }

    /// Sets an entry, and gives back the one that it replaces.
    pub fn insert(
        &mut self,
        key: impl Into<Cow<'a, str>>,
        value: impl Into<Value<'a>>,
    ) -> Option<Value<'a>> {
        let (key, value) = (key.into(), value.into());
        let pairs = self.to_mut();
        if let Some((_, old)) = pairs.iter_mut().find(|(name, _)| *name == key) {
            return Some(std::mem::replace(old, value));
        }
        pairs.push((key, value));
        None
    }

    pub(crate) fn to_mut(&mut self) -> &mut Vec<Pair<'a>> {
        if let Repr::Shared(shared) = &mut self.0 {
            self.0 = Repr::Owned(std::mem::take(&mut Arc::make_mut(shared).entries));
        } else if !matches!(self.0, Repr::Owned(_)) {
            *self = (0..self.len())
                .map(|at| (self.source_key(at), self.entry(at)))
                .collect();
        }
        match &mut self.0 {
            Repr::Owned(pairs) => pairs,
            _ => unreachable!("the map was just made owned"),
        }
    }

    #[inline]
    pub(crate) fn owned(pairs: Vec<Pair<'a>>) -> Self {
        Self(Repr::Owned(pairs))
    }

    #[inline]
    pub(crate) fn borrowed(pairs: &'a [Pair<'a>]) -> Self {
        Self(Repr::Borrowed(pairs))
    }

    /// Stands for a Rust map or struct whose entries nobody will look at. None of them is found.
    pub(crate) fn counted(count: usize) -> Self {
        Self(Repr::Counted(count))
    }

    pub(super) fn is_counted(&self) -> bool {
        matches!(self.0, Repr::Counted(_))
    }

    #[inline]
    pub(crate) fn decoded(span: Span<'a>) -> Self {
        Self(Repr::Decoded(span))
    }

    #[inline]
    pub(crate) fn view(&self) -> Map<'_> {
        Map(match &self.0 {
            Repr::Decoded(span) => Repr::Decoded(*span),
            Repr::Counted(count) => Repr::Counted(*count),
            _ => Repr::Borrowed(self.pairs()),
        })
    }

    pub(crate) fn into_owned(self) -> Map<'static> {
        self.into_iter()
            .map(|(key, value)| (key.into_owned(), value.into_owned()))
            .collect()
    }

    /// The pairs of a map that is no view of a document.
    #[inline]
    fn pairs(&self) -> &[Pair<'a>] {
        match &self.0 {
            Repr::Decoded(_) | Repr::Counted(_) => &[],
            Repr::Borrowed(pairs) => pairs,
            Repr::Owned(pairs) => pairs,
            Repr::Shared(shared) => &shared.entries,
        }
    }

    /// Finds a key, looking at the position `hint` first.
    #[inline]
    pub(crate) fn position(&self, key: &str, fingerprint: u32, hint: usize) -> Option<usize> {
        match &self.0 {
            Repr::Decoded(span) => span.position(key, fingerprint, hint),
            _ => self.stored_position(key, hint),
        }
    }

    #[inline(never)]
    fn stored_position(&self, key: &str, hint: usize) -> Option<usize> {
        let pairs = self.pairs();
        if pairs.get(hint).is_some_and(|(name, _)| name == key) {
            return Some(hint);
        }
        pairs.iter().position(|(name, _)| name == key)
    }

    #[inline]
    pub(crate) fn key(&self, position: usize) -> &str {
        match &self.0 {
            Repr::Decoded(span) => span.key(position),
            _ => self.pairs().get(position).map_or("", |(key, _)| key),
        }
    }

    #[inline]
    pub(crate) fn source_key(&self, position: usize) -> Cow<'a, str> {
        match &self.0 {
            Repr::Decoded(span) => Cow::Borrowed(span.key(position)),
            Repr::Borrowed(pairs) => Cow::Borrowed(pairs.get(position).map_or("", |(key, _)| key)),
            Repr::Owned(_) | Repr::Shared(_) | Repr::Counted(_) => self
                .pairs()
                .get(position)
                .map(|(key, _)| key.clone())
                .unwrap_or_default(),
        }
    }

    #[inline]
    pub(crate) fn entry(&self, position: usize) -> Value<'a> {
        match &self.0 {
            Repr::Decoded(span) => span.value(position),
            _ => self.stored_entry(position),
        }
    }

    #[inline(never)]
    fn stored_entry(&self, position: usize) -> Value<'a> {
        let entry = match &self.0 {
            Repr::Borrowed(pairs) => pairs.get(position).map(|(_, value)| value.view()),
            _ => self.pairs().get(position).map(|(_, value)| value.clone()),
        };
        entry.unwrap_or_default()
    }

    #[inline]
    pub(super) fn span(&self) -> Option<Span<'a>> {
        match self.0 {
            Repr::Decoded(span) => Some(span),
            _ => None,
        }
    }

    /// Where the entries lie, unless they are owned.
    pub(super) fn address(&self) -> Option<Address> {
        match &self.0 {
            Repr::Decoded(span) => Some((span.address(), span.len())),
            Repr::Borrowed(entries) => Some((entries.as_ptr().addr(), entries.len())),
            Repr::Shared(shared) => Some(shared.address()),
            Repr::Owned(_) | Repr::Counted(_) => None,
        }
    }

    #[inline]
    pub(super) fn owned_entries(&mut self) -> impl Iterator<Item = &mut Value<'a>> {
        let entries = match &mut self.0 {
            Repr::Owned(entries) => &mut entries[..],
            _ => &mut [],
        };
        entries.iter_mut().map(|(_, value)| value)
    }

    pub(super) fn share(&mut self) {
        if let Repr::Owned(entries) = &mut self.0
            && !entries.is_empty()
        {
            self.0 = Repr::Shared(Shared::new(std::mem::take(entries)));
        }
    }

    pub(super) fn is_shared(&self) -> bool {
        matches!(self.0, Repr::Shared(_))
    }

    #[inline]
    pub(super) fn may_hold_flaws(&self) -> bool {
        !matches!(&self.0, Repr::Decoded(span) if !span.may_hold_flaws())
    }
}

impl Default for Map<'_> {
    fn default() -> Self {
        Self(Repr::Borrowed(&[]))
    }
}

impl<'a, K: Into<Cow<'a, str>>, V: Into<Value<'a>>> FromIterator<(K, V)> for Map<'a> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self::owned(
            pairs
                .into_iter()
                .map(|(key, value)| (key.into(), value.into()))
                .collect(),
        )
    }
}

impl<'a> IntoIterator for Map<'a> {
    type Item = (Cow<'a, str>, Value<'a>);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(self.to_mut()).into_iter()
    }
}

impl PartialEq for Map<'_> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        if self
            .iter()
            .map(|(key, _)| key)
            .eq(other.iter().map(|(key, _)| key))
        {
            return self.iter().eq(other.iter());
        }
        let by_key: HashMap<_, _> = other.iter().collect();
        self.iter()
            .all(|(key, value)| by_key.get(key) == Some(&value))
    }
}

impl fmt::Debug for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
