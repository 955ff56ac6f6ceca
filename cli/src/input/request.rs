//! A raw request that was saved as UTF-16, as Windows PowerShell's `>` saves text.

use std::io::{self, Cursor, Read};

use reqsieve::__private::decode_text;

/// The most that is held in memory to be converted.
const MAX_BYTES: u64 = 16 * 1024 * 1024;

/// Gives the request as UTF-8 if it has a UTF-16 byte-order mark. Any other is left as it is, and so
/// is one that is too long or does not decode, which the parser then refuses as UTF-16.
pub(super) fn from_utf16(mut input: impl Read) -> io::Result<impl Read> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start)?;
    if matches!(start[..], [0xFF, 0xFE] | [0xFE, 0xFF]) {
        let length = input.by_ref().take(MAX_BYTES).read_to_end(&mut start)?;
        if (length as u64) < MAX_BYTES
            && let Ok(text) = decode_text(&start, None)
        {
            start = text.into_owned().into_bytes();
        }
    }
    Ok(Cursor::new(start).chain(input))
}
