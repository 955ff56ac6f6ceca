//! Finds where a value stands in the JSON that was sent.
//!
//! A row has no room for that. But the document's text starts with the input, and a row knows where
//! its key starts, or in a list where it starts itself. The rest is found by skipping over JSON that
//! is known to be valid.

use super::{Document, Row, RowKind, fingerprint};
#[cfg(feature = "serde_json")]
use crate::Value;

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

fn after_space(text: &str, at: usize) -> usize {
    let rest = text.get(at..).unwrap_or_default();
    text.len() - rest.trim_ascii_start().len()
}

#[cfg(feature = "serde_json")]
impl<'a> Value<'a> {
    /// The JSON that was sent, if this is all of a JSON input and is unchanged.
    pub(crate) fn as_sent_json(&self) -> Option<&'a str> {
        let span = self.span()?;
        let document = span.document;
        let is_root = span.range() == document.root.value_range();
        (document.holds_sent_json && is_root).then(|| value_at(&document.text, 0))?
    }

    /// The JSON that was sent under a key of this list or map, if `entry` still is that very value.
    pub(crate) fn sent_json_of(&self, key: &str, entry: &Value<'_>) -> Option<&'a str> {
        let span = self.span()?;
        let (document, text) = (span.document, &span.document.text);
        let position = self.position(key, fingerprint(key.as_bytes()), 0)?;
        if !document.holds_sent_json || !span.table().holds(position, entry) {
            return None;
        }
        let row = document.rows.get(span.range())?.get(position)?;
        if self.as_map().is_none() {
            return value_at(text, row.key_range().start);
        }
        let key_end = string_end(text.as_bytes(), document.sent_key_start(row))?;
        value_at(text, after_space(text, key_end) + ":".len())
    }
}

/// The value that starts at this offset, or after the white space there.
#[cfg(feature = "serde_json")]
fn value_at(text: &str, start: usize) -> Option<&str> {
    let (start, bytes) = (after_space(text, start), text.as_bytes());
    let (mut at, mut depth) = (start, 0_usize);
    loop {
        at = match bytes.get(at)? {
            b'"' => string_end(bytes, at + 1)?,
            b'[' | b'{' => {
                depth += 1;
                at + 1
            }
            b']' | b'}' => {
                depth = depth.checked_sub(1)?;
                at + 1
            }
            _ if depth > 0 => at + 1,
            // A number or a word, which in a list or map always has something after it.
            _ => {
                let ends = |byte: &u8| byte.is_ascii_whitespace() || b",]}".contains(byte);
                at + bytes[at..].iter().position(ends)?
            }
        };
        if depth == 0 {
            return text.get(start..at);
        }
    }
}

/// From within a string, the offset after its closing quote.
#[cfg(feature = "serde_json")]
fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
