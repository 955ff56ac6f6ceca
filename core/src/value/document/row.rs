//! One line of a document's table.

use std::ops::Range;

use super::keys::{fingerprint, same_key};

/// What a [`Row`] holds, and so what its range means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u32)]
pub enum RowKind {
    #[default]
    Null,
    True,
    False,
    /// The range is the number's spelling in the text.
    Number,
    /// The range is a part of the text.
    Text,
    /// The range is the rows of the entries.
    List,
    /// The range is the rows of the entries, each with a key.
    Map,
    /// The range starts at the file's position among the document's uploads.
    File,
    BadEncoding,
    RepeatedKey,
    MixedName,
}

/// One value and, in a map, its key. Offsets are 32 bits wide, so a decoder refuses input beyond
/// [`Document::MAX_INPUT`](super::Document::MAX_INPUT).
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    key_start: u32,
    key_len: u32,
    /// The key's [`fingerprint`].
    pub(super) fingerprint: u32,
    pub(super) start: u32,
    pub(super) len: u32,
    pub(super) kind: RowKind,
}

impl Row {
    #[inline]
    pub fn new(kind: RowKind, range: Range<usize>) -> Self {
        Self::default().with_value(kind, range)
    }

    /// A row without a key, for an entry of a JSON list. It keeps where the entry starts in the text.
    #[inline]
    pub(super) fn entry_at(start: usize) -> Self {
        Self {
            key_start: start as u32,
            ..Self::default()
        }
    }

    /// The same key with another value.
    #[inline]
    pub fn with_value(self, kind: RowKind, range: Range<usize>) -> Self {
        Self {
            kind,
            start: range.start as u32,
            len: (range.end - range.start) as u32,
            ..self
        }
    }

    /// The same value, with that range of `text` as its key.
    #[inline]
    pub fn with_key(self, text: &[u8], key: Range<usize>) -> Self {
        Self {
            key_start: key.start as u32,
            key_len: (key.end - key.start) as u32,
            fingerprint: fingerprint(text.get(key).unwrap_or_default()),
            ..self
        }
    }

    /// The same row in a document that has so much more text and so many more rows in front.
    pub(super) fn shifted(self, text: usize, rows: usize) -> Self {
        let is_container = matches!(self.kind, RowKind::List | RowKind::Map);
        // An offset wraps only in a text that is refused as too long.
        Self {
            key_start: self.key_start.wrapping_add(text as u32),
            start: self
                .start
                .wrapping_add(if is_container { rows } else { text } as u32),
            ..self
        }
    }

    #[inline]
    pub fn key_range(&self) -> Range<usize> {
        self.key_start as usize..self.key_start as usize + self.key_len as usize
    }

    #[inline]
    pub fn value_range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    #[inline]
    pub(super) fn key<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        text.get(self.key_range()).unwrap_or_default()
    }

    #[inline]
    pub(super) fn has_key_of(&self, other: &Self, text: &[u8]) -> bool {
        self.fingerprint == other.fingerprint && same_key(self.key(text), other.key(text))
    }
}
