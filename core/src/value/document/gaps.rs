//! Lists whose indexes skip some numbers, as a form's do when a user has removed a row.
//!
//! `a[0]=x&a[2]=y` is decoded as a map. Where rules ask for a list it is made one, and its rows
//! keep their keys, so that a fault in `y` can be reported at `a.2`.

use super::{Document, RowKind, Span};
use crate::{Value, path};

impl Document {
    /// Whether some map of a form has only indexes as keys.
    #[inline]
    pub fn has_gaps(&self) -> bool {
        self.has_gaps
    }

    /// Makes a list of each such map where one is asked for. `P` is what the caller knows of a
    /// place, and `below` gives `None` for an entry that is of no interest.
    pub fn close_gaps<P>(
        &mut self,
        root: &P,
        below: impl Fn(&P, &str) -> Option<P>,
        is_list: impl Fn(&P) -> bool,
    ) {
        let mut waiting = Vec::new();
        self.note_containers(
            self.root.value_range(),
            |key| below(root, key),
            &mut waiting,
        );
        while let Some((position, place)) = waiting.pop() {
            let (row, text) = (self.rows[position], &self.text);
            let entries = &mut self.rows[row.value_range()];
            let index = |entry: &super::Row| path::index(text.get(entry.key_range())?);
            if row.kind == RowKind::Map
                && is_list(&place)
                && entries.iter().all(|entry| index(entry).is_some())
            {
                entries.sort_by_cached_key(index);
                self.rows[position].kind = RowKind::List;
            }
            self.note_containers(row.value_range(), |key| below(&place, key), &mut waiting);
        }
    }

    /// Adds the lists and maps among these rows. Those before the form's fields came from JSON,
    /// where a map is a map.
    fn note_containers<P>(
        &self,
        rows: std::ops::Range<usize>,
        place_of: impl Fn(&str) -> Option<P>,
        waiting: &mut Vec<(usize, P)>,
    ) {
        for (index, position) in rows.enumerate() {
            let row = &self.rows[position];
            if matches!(row.kind, RowKind::List | RowKind::Map) && row.start >= self.fields.end {
                let place = match self.text.get(row.key_range()) {
                    None | Some("") => place_of(&index.to_string()),
                    Some(key) => place_of(key),
                };
                waiting.extend(place.map(|place| (position, place)));
            }
        }
    }

    /// The value at a path whose indexes are the client's.
    pub(crate) fn at_sent_path(&self, keys: impl Iterator<Item: AsRef<str>>) -> Value<'_> {
        keys.fold(self.root(), |value, key| sent_child(&value, key.as_ref()))
    }

    /// As [`at_sent_path`](Self::at_sent_path), but finds nothing within a JSON part.
    ///
    /// No list there has gaps. A form repeats a name for each entry below it, but JSON does not,
    /// so comparing a long key once for each of its lists would be quadratic.
    pub(crate) fn outside_json(&self, keys: impl Iterator<Item: AsRef<str>>) -> Value<'_> {
        let mut value = self.root();
        for key in keys {
            if value
                .span()
                .is_none_or(|span| span.start < self.fields.start)
            {
                return Value::Absent;
            }
            value = sent_child(&value, key.as_ref());
        }
        value
    }
}

fn sent_child<'a>(value: &Value<'a>, key: &str) -> Value<'a> {
    match SentIndexes::of(value) {
        Some(indexes) => indexes
            .position(key)
            .map_or(Value::Absent, |position| value.entry(position)),
        None => value.child(key),
    }
}

/// The indexes that the client gave the entries of a list with gaps, in ascending order.
#[derive(Clone, Copy)]
pub(crate) struct SentIndexes<'a>(Span<'a>);

impl<'a> SentIndexes<'a> {
    pub(crate) fn of(value: &Value<'a>) -> Option<Self> {
        let span = value.as_list()?.span()?;
        (!span.key(0).is_empty()).then_some(Self(span))
    }

    pub(crate) fn index(self, position: usize) -> Option<usize> {
        path::index(self.0.key(position))
    }

    /// Where the entry stands whose index `key` spells.
    pub(crate) fn position(self, key: &str) -> Option<usize> {
        let (wanted, text) = (Some(path::index(key)?), &self.0.document.text);
        let rows = self.0.document.rows.get(self.0.range())?;
        rows.binary_search_by_key(&wanted, |row| path::index(text.get(row.key_range())?))
            .ok()
    }
}
