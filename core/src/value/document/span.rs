//! Reading the entries of one decoded list or map.

use std::borrow::Cow;
use std::ops::Range;

use super::keys::same_key;
use super::{Document, Row, RowKind, SMALL_MAP};
use crate::Value;

/// Which rows of a document are the entries. It is small enough to fit in a [`Value`].
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    pub(super) document: &'a Document,
    pub(super) start: u32,
    pub(super) len: u32,
}

impl<'a> Span<'a> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len as usize
    }

    /// Whether any value of the document is unreadable.
    #[inline]
    pub(crate) fn may_hold_flaws(self) -> bool {
        self.document.has_flaws
    }

    /// Where the first entry lies in memory.
    pub(crate) fn address(self) -> usize {
        self.table().rows.as_ptr().addr()
    }

    pub(crate) fn shares_document(self, other: Span<'_>) -> bool {
        std::ptr::eq(self.document, other.document)
    }

    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    #[inline]
    pub(crate) fn table(self) -> Table<'a> {
        Table {
            document: self.document,
            rows: self.document.rows.get(self.range()).unwrap_or_default(),
        }
    }

    #[inline]
    pub(crate) fn value(self, position: usize) -> Value<'a> {
        let mut value = Value::Absent;
        self.table().load(position, &mut value, |_| ());
        value
    }

    #[inline]
    pub(crate) fn key(self, position: usize) -> &'a str {
        let row = self.table().rows.get(position);
        row.and_then(|row| self.document.text.get(row.key_range()))
            .unwrap_or_default()
    }

    pub(crate) fn position(self, key: &str, fingerprint: u32, hint: usize) -> Option<usize> {
        let table = self.table();
        match table.position(key, fingerprint, hint) {
            Ok(position) => return Some(position),
            Err(missing) if missing.is_certain => return None,
            Err(_) if self.len() <= SMALL_MAP => {
                return (0..self.len()).find(|position| self.key(*position) == key);
            }
            Err(_) => {}
        }
        let order = self.document.extras.as_ref()?.sorted.get(self.range())?;
        let found = order
            .binary_search_by(|position| self.key(*position as usize).cmp(key))
            .ok()?;
        Some(order[found] as usize)
    }
}

/// The entries themselves, for reading many of them.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    document: &'a Document,
    rows: &'a [Row],
}

impl<'a> Table<'a> {
    /// Writes an entry's value over an absent one, and shows it to `look`.
    #[inline(always)]
    pub(crate) fn load<R>(
        &self,
        position: usize,
        value: &mut Value<'a>,
        look: impl Fn(&Value<'a>) -> R,
    ) -> Option<R> {
        Some(self.document.load(self.rows.get(position)?, value, look))
    }

    /// The text at a position, if that is what stands there.
    #[inline]
    pub(crate) fn text(&self, position: usize) -> Option<&'a str> {
        let row = self
            .rows
            .get(position)
            .filter(|row| row.kind == RowKind::Text)?;
        Some(self.document.text_of(row))
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The kind of the value at a position, and its bytes if it is a number.
    #[inline]
    pub(crate) fn spelling(&self, position: usize) -> Option<(RowKind, &'a [u8])> {
        let (row, text) = (self.rows.get(position)?, self.document.text.as_bytes());
        Some((row.kind, text.get(row.value_range()).unwrap_or_default()))
    }

    /// The entries of the list at a position, if that is what stands there.
    #[inline]
    pub(crate) fn list(&self, position: usize) -> Option<Self> {
        let row = self
            .rows
            .get(position)
            .filter(|row| row.kind == RowKind::List)?;
        let rows = self.document.rows.get(row.value_range())?;
        Some(Self { rows, ..*self })
    }

    /// Finds a key at `hint` or near the start. It may miss one whose fingerprint another key has too.
    #[inline(always)]
    pub(crate) fn position(
        &self,
        key: &str,
        fingerprint: u32,
        hint: usize,
    ) -> Result<usize, Missing> {
        let position = match self.rows.get(hint) {
            Some(row) if row.fingerprint == fingerprint => hint,
            _ => last_with(self.rows, fingerprint),
        };
        match self.rows.get(position) {
            Some(row) if same_key(row.key(self.document.text.as_bytes()), key.as_bytes()) => {
                Ok(position)
            }
            other => Err(Missing {
                is_certain: other.is_none() && self.rows.len() <= SMALL_MAP,
            }),
        }
    }

    /// Whether a value still is the very one that [`load`](Self::load) gave for this position.
    #[inline(always)]
    pub(crate) fn holds(&self, position: usize, value: &Value<'_>) -> bool {
        let Some(row) = self.rows.get(position) else {
            return false;
        };
        let is_span = || {
            value.span().is_some_and(|span| {
                std::ptr::eq(span.document, self.document)
                    && (span.start, span.len) == (row.start, row.len)
            })
        };
        match value {
            Value::Text(Cow::Borrowed(text)) => {
                row.kind == RowKind::Text && std::ptr::eq(*text, self.document.text_of(row))
            }
            Value::Number(number) => {
                row.kind == RowKind::Number && number.is_read_from(self.document.text_of(row))
            }
            Value::List(_) => row.kind == RowKind::List && is_span(),
            Value::Map(_) => row.kind == RowKind::Map && is_span(),
            Value::Bool(flag) => row.kind == if *flag { RowKind::True } else { RowKind::False },
            Value::Null => row.kind == RowKind::Null,
            _ => false,
        }
    }
}

/// A key was not found at a glance.
pub(crate) struct Missing {
    /// The table does not have it.
    pub(crate) is_certain: bool,
}

/// Without an early exit, fields in an unusual order cost no mispredicted branch.
fn last_with(rows: &[Row], fingerprint: u32) -> usize {
    let near_start = rows.iter().take(SMALL_MAP).enumerate();
    near_start.fold(usize::MAX, |found, (position, row)| {
        std::hint::select_unpredictable(row.fingerprint == fingerprint, position, found)
    })
}
