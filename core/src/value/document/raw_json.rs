//! The very bytes of a JSON value, for a `RawValue`.
//!
//! A row tells [where its entry starts](super::sent_json). The end is found by skipping over JSON
//! that is known to be valid.

use super::fingerprint;
use super::sent_json::after_space;
use crate::Value;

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
fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
