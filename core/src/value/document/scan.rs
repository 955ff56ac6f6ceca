//! Finds special bytes sixteen at a time. The pieces of a request are too short for `memchr`.

#[cfg(not(target_feature = "sse2"))]
pub use portable::{marks, string_marks};
#[cfg(target_feature = "sse2")]
pub use sse2::{marks, string_marks};

pub const CHUNK: usize = 16;

#[cfg(any(test, not(target_feature = "sse2")))]
#[cfg_attr(
    target_feature = "sse2",
    expect(unreachable_pub, reason = "only a test uses it here")
)]
mod portable {
    use wide::u8x16;

    /// A bit for each byte that is `wanted`, the first byte's lowest.
    #[inline(always)]
    pub fn marks(bytes: &[u8; super::CHUNK], wanted: u8) -> u32 {
        u8x16::from_array(*bytes)
            .simd_eq(u8x16::splat(wanted))
            .to_bitmask()
    }

    /// A bit for each quote, backslash and control character, the first byte's lowest.
    #[inline(always)]
    pub fn string_marks(bytes: &[u8; super::CHUNK]) -> u32 {
        let bytes = u8x16::from_array(*bytes);
        let is = |byte| bytes.simd_eq(u8x16::splat(byte));
        (is(b'"') | is(b'\\') | bytes.simd_eq(bytes.min(u8x16::splat(0x1F)))).to_bitmask()
    }
}

/// The same without `wide`, which would be a twentieth of a cold build.
#[cfg(target_feature = "sse2")]
mod sse2 {
    use safe_arch::{cmp_eq_mask_i8_m128i as equal, m128i, min_u8_m128i, move_mask_i8_m128i};

    #[inline(always)]
    pub fn marks(bytes: &[u8; super::CHUNK], wanted: u8) -> u32 {
        move_mask_i8_m128i(equal(m128i::from(*bytes), m128i::from([wanted; 16]))) as u32
    }

    #[inline(always)]
    pub fn string_marks(bytes: &[u8; super::CHUNK]) -> u32 {
        let bytes = m128i::from(*bytes);
        let is = |byte: u8| equal(bytes, m128i::from([byte; 16]));
        let is_control = equal(bytes, min_u8_m128i(bytes, m128i::from([0x1F_u8; 16])));
        move_mask_i8_m128i(is(b'"') | is(b'\\') | is_control) as u32
    }

    #[test]
    fn every_byte_in_every_place_is_marked_as_by_wide() {
        for (place, byte) in (0..16).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = *b"a=b&c%\"\\\n\x7f\x80\xff xyz";
            bytes[place] = byte;
            assert_eq!(marks(&bytes, b'%'), super::portable::marks(&bytes, b'%'));
            assert_eq!(string_marks(&bytes), super::portable::string_marks(&bytes));
        }
    }
}

#[inline]
pub fn hex_digit(byte: u8) -> Option<u8> {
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
