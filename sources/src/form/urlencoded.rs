//! Splits `a=1&b=2` into fields and undoes their escapes, in one pass and one buffer.

use std::ops::Range;

use reqsieve_core::__private::{Document, Row, RowKind};

use crate::scan::{hex_digit, marks};

const CHUNK: usize = 16;
const BLOCK: usize = 4 * CHUNK;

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
/// `None` would mean a read or write outside the buffer, which its padding rules out.
#[inline]
pub(super) fn split(input: &[u8], max_fields: usize, document: &mut Document) -> Option<Split> {
    // The buffer holds the input, then padding that ends the last pair and lets every read take a
    // whole block, then the decoded copy of each piece that has escapes.
    let sent = input.len() + BLOCK;
    let mut bytes = Vec::with_capacity(2 * sent);
    bytes.extend_from_slice(input);
    bytes.resize(2 * sent, b'&');
    let (buffer, mut used) = (&mut bytes[..], sent);
    // The pair that is being read: its start, its first `=`, and whether it holds a `%`.
    let (mut start, mut equals, mut has_escapes) = (0, usize::MAX, false);
    let (mut block, mut has_charset_field) = (0, false);
    while start < input.len() && document.next_position() <= max_fields {
        let [mut ends, mut signs, mut escapes] = scan(buffer.get_mut(block..)?.first_chunk_mut()?);
        while ends != 0 && start < input.len() {
            let (end, inside) = (block + ends.trailing_zeros() as usize, ends ^ (ends - 1));
            if end > start {
                let name_end = equals.min(block + signs.trailing_zeros() as usize).min(end);
                let (mut name, mut value) = (start..name_end, (name_end + 1).min(end)..end);
                if has_escapes | (escapes & inside != 0) {
                    let is_in_name = has_escape(buffer, &name)?;
                    if is_in_name {
                        name = unescape(buffer, &mut used, name)?;
                    }
                    if !is_in_name || has_escape(buffer, &value)? {
                        value = unescape(buffer, &mut used, value)?;
                    }
                }
                if buffer.get(name.clone())? == CHARSET_FIELD {
                    has_charset_field = true;
                }
                document.push_field(buffer, name, Row::new(RowKind::Text, value));
            }
            (start, equals, has_escapes) = (end + 1, usize::MAX, false);
            (ends, signs, escapes) = (ends & !inside, signs & !inside, escapes & !inside);
        }
        equals = equals.min(if signs == 0 {
            usize::MAX
        } else {
            block + signs.trailing_zeros() as usize
        });
        has_escapes |= escapes != 0;
        block += BLOCK;
    }
    // Whole chunks are the quickest to check as UTF-8, and what follows the last piece is no text.
    *buffer.get_mut(used..)?.first_chunk_mut()? = [b'&'; CHUNK];
    bytes.truncate(used.next_multiple_of(CHUNK));
    Some(Split {
        bytes,
        has_charset_field,
    })
}

/// Whether a piece may hold a `%`. Past its first two chunks, it is taken to.
#[inline]
fn has_escape(buffer: &[u8], piece: &Range<usize>) -> Option<bool> {
    let (first, rest) = buffer.get(piece.start..)?.split_first_chunk()?;
    let escapes = marks(first, b'%') | marks(rest.first_chunk()?, b'%') << CHUNK;
    Some((escapes.trailing_zeros() as usize) < piece.len())
}

/// Makes each `+` a space, and gives a bit for each `&`, for each `=` and for each `%`.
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

/// Writes a piece of the buffer, decoded, after the part that is `used`, and gives its new place.
#[inline(never)]
fn unescape(buffer: &mut [u8], used: &mut usize, piece: Range<usize>) -> Option<Range<usize>> {
    let (sent, out) = buffer.split_at_mut_checked(*used)?;
    let (mut read, mut written) = (piece.start, 0);
    // Each copy takes a whole chunk; the next one overwrites what was too much.
    let mut copy = |from: usize, to: usize, then: Option<u8>| {
        *out.get_mut(written..)?.first_chunk_mut::<CHUNK>()? = *sent.get(from..)?.first_chunk()?;
        written += to - from;
        if let Some(byte) = then {
            *out.get_mut(written)? = byte;
            written += 1;
        }
        Some(())
    };
    for chunk in piece.clone().step_by(CHUNK) {
        let end = (chunk + CHUNK).min(piece.end);
        let mut escapes =
            marks(sent.get(chunk..)?.first_chunk()?, b'%') & ((1 << (end - chunk)) - 1);
        while escapes != 0 {
            let at = chunk + escapes.trailing_zeros() as usize;
            escapes &= escapes - 1;
            // No separator is a hex digit, so an escape never reaches into the next piece.
            if let Some(byte) = escaped(sent, at) {
                copy(read, at, Some(byte))?;
                read = at + 3;
            }
        }
        copy(read, end.max(read), None)?;
        read = end.max(read);
    }
    *out.get_mut(written)? = b'&';
    let start = std::mem::replace(used, *used + written + 1);
    Some(start..start + written)
}

/// The byte that the `%` at this place begins, if two hex digits follow.
#[inline]
fn escaped(input: &[u8], at: usize) -> Option<u8> {
    let [high, low] = *input.get(at + 1..)?.first_chunk()?;
    Some(hex_digit(high)? << 4 | hex_digit(low)?)
}
