//! Splits `a=1&b=2` into fields and undoes their escapes, in one pass and one buffer.

use reqsieve_core::__private::{Document, Row, RowKind};

use crate::scan::{CHUNK, form_marks, hex_digit};

/// The field by which a form names its own encoding.
pub(crate) const CHARSET_FIELD: &[u8] = b"_charset_";

/// What the rows of a split form point into.
pub(super) struct Split {
    /// A separator follows every name and value, so this is UTF-8 only if each of them is.
    pub(super) bytes: Vec<u8>,
    pub(super) has_charset_field: bool,
}

/// Adds a row to the document for each field, and stops once there are more than `max_fields`.
///
/// The input is copied a chunk at a time. An escape cuts its chunk short.
pub(super) fn split(input: &[u8], max_fields: usize, document: &mut Document) -> Split {
    // The last chunk is read from here. Its padding ends the last field.
    let (mut tail, tail_start) = ([b'&'; 2 * CHUNK], input.len().saturating_sub(CHUNK));
    match input.last_chunk::<CHUNK>() {
        Some(last) => tail[..CHUNK].copy_from_slice(last),
        None => tail[..input.len()].copy_from_slice(input),
    }
    let chunk_at = |at: usize| {
        let whole = input.get(at..)?.first_chunk::<CHUNK>();
        whole.or_else(|| tail.get(at - tail_start..)?.first_chunk())
    };
    document.reserve((input.len() / 10).min(max_fields) + 4);
    let (mut bytes, mut has_charset_field) = (Vec::with_capacity(input.len() + 2 * CHUNK), false);
    // Where the field that is being read starts in `bytes`, and its first `=`.
    let (mut read, mut start, mut equals) = (0, 0, usize::MAX);
    while let Some(chunk) = chunk_at(read) {
        let written = bytes.len();
        bytes.extend_from_slice(&chunk.map(|byte| if byte == b'+' { b' ' } else { byte }));
        let (mut marks, mut length) = (form_marks(chunk), CHUNK);
        if let Some(padding @ ..CHUNK) = input.len().checked_sub(read) {
            marks &= (2 << padding) - 1;
        }
        while marks != 0 {
            let offset = marks.trailing_zeros() as usize % CHUNK;
            let at = written + offset;
            marks &= marks - 1;
            if chunk[offset] == b'=' {
                equals = equals.min(at);
            } else if chunk[offset] == b'&' {
                if at > start {
                    let name = start..equals.min(at);
                    let value = (name.end + 1).min(at)..at;
                    has_charset_field |= bytes.get(name.clone()) == Some(CHARSET_FIELD);
                    document.push_field(&bytes, name, Row::new(RowKind::Text, value));
                }
                (start, equals) = (at + 1, usize::MAX);
            } else if let Some(byte) = escaped(input, read + offset) {
                bytes[at] = byte;
                bytes.truncate(at + 1);
                length = offset + 3;
                break;
            }
        }
        read += length;
        if document.next_position() > max_fields {
            break;
        }
    }
    // Whole chunks are the quickest to check as UTF-8.
    bytes.extend_from_slice(&[b'&'; CHUNK]);
    bytes.truncate(bytes.len() / CHUNK * CHUNK);
    Split {
        bytes,
        has_charset_field,
    }
}

/// Drops the line end and the blank lines that an editor leaves after a form. Spaces on the form's
/// own line may be part of its last value.
pub(crate) fn trim_last_lines(form: &mut Vec<u8>) {
    let end = form.trim_ascii_end().len();
    if let Some(spaces) = memchr::memchr2(b'\r', b'\n', &form[end..]) {
        form.truncate(end + spaces);
    }
}

/// The byte that the `%` at this place begins, if two hex digits follow.
#[inline]
fn escaped(input: &[u8], at: usize) -> Option<u8> {
    let [high, low] = *input.get(at + 1..)?.first_chunk()?;
    Some(hex_digit(high)? << 4 | hex_digit(low)?)
}
