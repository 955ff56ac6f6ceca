//! Finds special bytes sixteen at a time. The pieces of a request are too short for `memchr`.

use wide::u8x16;

pub(crate) const CHUNK: usize = 16;

/// A bit for each `&`, `=` and `%`, the first byte's lowest.
#[inline(always)]
pub(crate) fn form_marks(bytes: &[u8; CHUNK]) -> u32 {
    let is = |byte| u8x16::from_array(*bytes).simd_eq(u8x16::splat(byte));
    (is(b'&') | is(b'=') | is(b'%')).to_bitmask()
}

/// A bit for each quote, backslash and control character, the first byte's lowest.
#[inline(always)]
pub(crate) fn string_marks(bytes: &[u8; CHUNK]) -> u32 {
    let bytes = u8x16::from_array(*bytes);
    let is = |byte| bytes.simd_eq(u8x16::splat(byte));
    (is(b'"') | is(b'\\') | bytes.simd_eq(bytes.min(u8x16::splat(0x1F)))).to_bitmask()
}

#[inline]
pub(crate) fn hex_digit(byte: u8) -> Option<u8> {
    static DIGITS: [u8; 256] = {
        let (mut digits, mut byte) = ([u8::MAX; 256], 0);
        while byte < 256 {
            if let Some(digit) = (byte as u8 as char).to_digit(16) {
                digits[byte] = digit as u8;
            }
            byte += 1;
        }
        digits
    };
    Some(DIGITS[usize::from(byte)]).filter(|digit| *digit < 16)
}
