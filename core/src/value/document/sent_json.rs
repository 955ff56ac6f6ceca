//! Finds where a value stands in the JSON that was sent.
//!
//! The document's text starts with the input, and a row knows where its key starts, or in a list
//! where it starts itself.

use super::{Document, Row, RowKind, fingerprint};

impl Document {
    /// Where the key of an entry of a JSON object starts in the input, after its opening quote.
    pub(super) fn sent_key_start(&self, row: &Row) -> usize {
        let start = row.key_range().start;
        let escaped = self.extras.as_ref().map(|extras| &extras.escaped_keys[..]);
        let escaped = escaped.unwrap_or_default();
        match escaped.binary_search_by_key(&start, |(copy, _)| *copy as usize) {
            Ok(found) => escaped[found].1 as usize,
            Err(_) => start,
        }
    }

    /// Where the entry at a path starts in the input: its key, or in a list its value.
    pub(super) fn sent_start(&self, path: &[&str]) -> Option<usize> {
        let (mut container, mut start) = (&self.root, 0);
        for key in path {
            let span = self.span_of(container);
            let is_map = container.kind == RowKind::Map;
            let position = match container.kind {
                RowKind::Map => span.position(key, fingerprint(key.as_bytes()), 0)?,
                RowKind::List => crate::path::index(key)?,
                _ => return None,
            };
            container = self.rows.get(span.range())?.get(position)?;
            start = if is_map {
                self.sent_key_start(container)
            } else {
                after_space(&self.text, container.key_range().start)
            };
        }
        Some(start)
    }

    fn span_of(&self, row: &Row) -> super::Span<'_> {
        super::Span {
            document: self,
            start: row.start,
            len: row.len,
        }
    }
}

pub(super) fn after_space(text: &str, at: usize) -> usize {
    let rest = text.get(at..).unwrap_or_default();
    text.len() - rest.trim_ascii_start().len()
}
