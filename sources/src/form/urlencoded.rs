//! Splits `a=1&b=2` into fields and undoes their escapes, in one buffer.

use std::ops::Range;

use reqsieve_core::__private::scan::{CHUNK, hex_digit, marks};
use reqsieve_core::__private::{Document, Row, RowKind};

/// The field by which a form names its own encoding.
pub(crate) const CHARSET_FIELD: &[u8] = b"_charset_";

/// What the rows of a split form point into.
pub(super) struct Split {
    /// A separator follows every name and value, so this is UTF-8 only if each of them is.
    pub(super) bytes: Vec<u8>,
    pub(super) has_charset_field: bool,
}

/// As many bytes as a `u64` has bits.
const BLOCK: usize = 4 * CHUNK;

/// Adds a row to the document for each field, and stops once there are more than `max_fields`.
///
/// The input is copied, and each name and value is decoded where it stands.
pub(super) fn split(input: &[u8], max_fields: usize, document: &mut Document) -> Split {
    // The padding ends the last field, and lets every read take a whole block or chunk.
    let mut bytes = Vec::with_capacity(input.len() + BLOCK);
    bytes.extend_from_slice(input);
    bytes.extend_from_slice(&[b'&'; BLOCK]);
    document.reserve((input.len() / 10).min(max_fields) + 4);
    // Where the field that is being read starts, and its first `=` and `%` in earlier blocks.
    let (mut start, mut equals, mut percent) = (0, usize::MAX, usize::MAX);
    let (mut block, mut has_charset_field) = (0, false);
    while start < input.len()
        && document.next_position() <= max_fields
        && let Some(bytes_of_block) = bytes[block..].first_chunk_mut()
    {
        let [mut ends, mut equal_signs, mut percent_signs] = scan(bytes_of_block);
        let first = |marks: u64| match marks {
            0 => usize::MAX,
            _ => block + marks.trailing_zeros() as usize,
        };
        while ends != 0 && start < input.len() {
            let end = first(ends);
            if end > start {
                let mut name = start..equals.min(first(equal_signs)).min(end);
                let mut value = (name.end + 1).min(end)..end;
                let escape = percent.min(first(percent_signs));
                if escape < end {
                    if escape < name.end {
                        name.end = unescape(&mut bytes, escape..name.end);
                    }
                    value.end = unescape(&mut bytes, escape.max(value.start)..end);
                }
                has_charset_field |=
                    name.len() == CHARSET_FIELD.len() && bytes[name.clone()] == *CHARSET_FIELD;
                document.push_field(&bytes, name, Row::new(RowKind::Text, value));
            }
            (start, equals, percent) = (end + 1, usize::MAX, usize::MAX);
            let later = !(ends ^ (ends - 1));
            (ends, equal_signs, percent_signs) =
                (ends & later, equal_signs & later, percent_signs & later);
        }
        (equals, percent) = (
            equals.min(first(equal_signs)),
            percent.min(first(percent_signs)),
        );
        block += BLOCK;
    }
    // Whole chunks are the quickest to check as UTF-8.
    bytes.truncate((input.len() / CHUNK + 1) * CHUNK);
    Split {
        bytes,
        has_charset_field,
    }
}

/// Makes each `+` a space, and gives the marks of `&`, `=` and `%`.
#[inline]
fn scan(block: &mut [u8; BLOCK]) -> [u64; 3] {
    let mut found = [0; 3];
    for (index, chunk) in block.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
        for (all, byte) in found.iter_mut().zip(*b"&=%") {
            *all |= u64::from(marks(chunk, byte)) << (index * CHUNK);
        }
        *chunk = chunk.map(|byte| if byte == b'+' { b' ' } else { byte });
    }
    found
}

/// Decodes a piece in place, puts a separator after it, and gives its new end.
fn unescape(bytes: &mut [u8], piece: Range<usize>) -> usize {
    let (mut read, mut written) = (piece.start, piece.start);
    while read < piece.end {
        // No separator is a hex digit, so an escape never reaches into the next piece.
        if bytes[read] == b'%' {
            let (byte, length) = escaped(bytes, read).map_or((b'%', 1), |byte| (byte, 3));
            bytes[written] = byte;
            (read, written) = (read + length, written + 1);
        } else {
            let plain = bytes[read..]
                .first_chunk::<{ 2 * CHUNK }>()
                .map_or(1, |next| {
                    let (halves, _) = next.as_chunks();
                    (marks(&halves[0], b'%') | marks(&halves[1], b'%') << CHUNK).trailing_zeros()
                });
            let length = (plain as usize).min(piece.end - read);
            bytes.copy_within(read..read + length, written);
            (read, written) = (read + length, written + length);
        }
    }
    bytes[written] = b'&';
    written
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
