//! Lists: a view of a source's entries until something changes them.

use std::fmt;
use std::sync::Arc;

use super::document::Span;
use super::shared::Shared;
use super::{Address, Value};

/// Values in order.
///
/// ```
/// use reqsieve::{List, Value};
///
/// let mut list = List::from_iter(["a", "b"]);
/// list.to_mut().push("c".into());
/// assert_eq!(list.get(2), Some(Value::from("c")));
/// assert_eq!(Value::List(list).to_string(), r#"["a","b","c"]"#);
/// ```
#[derive(Clone)]
pub struct List<'a>(Repr<'a>);

#[derive(Clone)]
enum Repr<'a> {
    Decoded(Span<'a>),
    Borrowed(&'a [Value<'a>]),
    Owned(Vec<Value<'a>>),
    Shared(Arc<Shared<Value<'a>>>),
    /// See [`List::counted`].
    Counted(usize),
}

impl<'a> List<'a> {
    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Repr::Decoded(span) => span.len(),
            Repr::Borrowed(values) => values.len(),
            Repr::Owned(values) => values.len(),
            Repr::Shared(shared) => shared.entries.len(),
            Repr::Counted(count) => *count,
        }
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry at an index.
    pub fn get(&self, index: usize) -> Option<Value<'_>> {
        (index < self.len()).then(|| self.view().entry(index))
    }

    /// The entries, borrowed.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value<'_>> + ExactSizeIterator {
        let view = self.view();
        (0..self.len()).map(move |index| view.entry(index))
    }

    /// The entries, to be changed. Their text stays borrowed.
    pub fn to_mut(&mut self) -> &mut Vec<Value<'a>> {
        if let Repr::Shared(shared) = &mut self.0 {
            self.0 = Repr::Owned(std::mem::take(&mut Arc::make_mut(shared).entries));
        } else if !matches!(self.0, Repr::Owned(_)) {
            *self = (0..self.len()).map(|index| self.entry(index)).collect();
        }
        match &mut self.0 {
            Repr::Owned(values) => values,
            _ => unreachable!("the list was just made owned"),
        }
    }

    #[inline]
    pub(super) fn decoded(span: Span<'a>) -> Self {
        Self(Repr::Decoded(span))
    }

    /// Stands for a Rust list whose entries nobody will look at. Each of them reads as null.
    pub(crate) fn counted(count: usize) -> Self {
        Self(Repr::Counted(count))
    }

    pub(super) fn is_counted(&self) -> bool {
        matches!(self.0, Repr::Counted(_))
    }

    #[inline]
    pub(super) fn view(&self) -> List<'_> {
        List(match &self.0 {
            Repr::Decoded(span) => Repr::Decoded(*span),
            Repr::Borrowed(values) => Repr::Borrowed(values),
            Repr::Owned(values) => Repr::Borrowed(values),
            Repr::Shared(shared) => Repr::Borrowed(&shared.entries),
            Repr::Counted(count) => Repr::Counted(*count),
        })
    }

    #[inline]
    pub(crate) fn entry(&self, index: usize) -> Value<'a> {
        match &self.0 {
            Repr::Decoded(span) => span.value(index),
            _ => self.stored_entry(index),
        }
    }

    #[inline(never)]
    fn stored_entry(&self, index: usize) -> Value<'a> {
        match &self.0 {
            Repr::Decoded(span) => span.value(index),
            Repr::Borrowed(values) => values.get(index).map(Value::view).unwrap_or_default(),
            Repr::Owned(values) => values.get(index).cloned().unwrap_or_default(),
            Repr::Shared(shared) => shared.entries.get(index).cloned().unwrap_or_default(),
            Repr::Counted(_) => Value::Null,
        }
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
        entries.iter_mut()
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

impl Default for List<'_> {
    fn default() -> Self {
        Self(Repr::Borrowed(&[]))
    }
}

impl<'a> From<Vec<Value<'a>>> for List<'a> {
    #[inline]
    fn from(values: Vec<Value<'a>>) -> Self {
        Self(Repr::Owned(values))
    }
}

impl<'a, V: Into<Value<'a>>> FromIterator<V> for List<'a> {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Self(Repr::Owned(values.into_iter().map(Into::into).collect()))
    }
}

impl<'a> IntoIterator for List<'a> {
    type Item = Value<'a>;
    type IntoIter = std::vec::IntoIter<Value<'a>>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(self.to_mut()).into_iter()
    }
}

impl PartialEq for List<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other.iter())
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
