//! Telling the keys of a map apart.

use super::Row;

/// A cheap fingerprint that tells most keys apart without comparing them, and all that have fewer
/// than four bytes.
#[inline]
pub(crate) fn fingerprint(key: &[u8]) -> u32 {
    let sample = match (key.first_chunk(), key.last_chunk(), key) {
        (Some(first), Some(last), _) => {
            u32::from_le_bytes(*first)
                ^ u32::from_le_bytes(*last).rotate_left(13)
                ^ key.len() as u32
        }
        (_, _, [first, .., last] | [first @ last]) => {
            u32::from_le_bytes([key.len() as u8, *first, key[key.len() / 2], *last])
        }
        _ => 0,
    };
    // An odd factor loses nothing, and mixes all bytes into the high bits.
    sample.wrapping_mul(0x9E37_79B1)
}

/// Compares two keys that have the same fingerprint. Short ones need no call to `memcmp`.
#[inline]
pub(crate) fn same_key(left: &[u8], right: &[u8]) -> bool {
    fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    left.len() == right.len()
        && match left.len() {
            // The fingerprint holds these whole.
            0..4 => true,
            4..8 => same_ends::<4>(left, right),
            8..=16 => same_ends::<8>(left, right),
            17..=32 => same_ends::<16>(left, right),
            // A key is often compared with itself, once for each list below it.
            _ => std::ptr::eq(left, right) || left == right,
        }
}

/// Whether a name starts with a prefix, without a call to `memcmp` for a short one.
#[inline]
pub(super) fn starts_alike(name: &[u8], prefix: &[u8]) -> bool {
    name.get(..prefix.len())
        .is_some_and(|start| match prefix.len() {
            0..4 => start.iter().eq(prefix),
            _ => same_key(start, prefix),
        })
}

/// Whether two of a few rows have the same key.
#[inline]
pub(super) fn repeats_a_key(rows: &[Row], text: &[u8]) -> bool {
    // A Bloom filter: a key is surely new if it sets a new bit in either word.
    let mut seen = [0_u64; 2];
    for (position, row) in rows.iter().enumerate() {
        let bits = [26, 20].map(|shift| 1_u64 << (row.fingerprint >> shift & 63));
        if seen[0] & bits[0] != 0 && seen[1] & bits[1] != 0 && has_key(&rows[..position], row, text)
        {
            return true;
        }
        seen = [seen[0] | bits[0], seen[1] | bits[1]];
    }
    false
}

#[cold]
fn has_key(rows: &[Row], wanted: &Row, text: &[u8]) -> bool {
    rows.iter().any(|row| row.has_key_of(wanted, text))
}

/// The positions of the rows, sorted by key. Equal keys stay in the order in which they came.
pub(super) fn key_order(rows: &[Row], text: &[u8]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..rows.len() as u32).collect();
    order.sort_by_key(|position| rows[*position as usize].key(text));
    order
}

/// The positions of each two rows that are neighbours in `order` and have the same key.
pub(super) fn equal_neighbours(
    order: &[u32],
    rows: &[Row],
    text: &[u8],
) -> impl Iterator<Item = (usize, usize)> {
    order
        .windows(2)
        .map(|pair| (pair[0] as usize, pair[1] as usize))
        .filter(move |(earlier, later)| rows[*earlier].has_key_of(&rows[*later], text))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn keys_compare_as_slices_do(left in prop::collection::vec(any::<u8>(), 1..40), at: prop::sample::Index, flip in 0..2_u8) {
            let mut right = left.clone();
            *at.get_mut(&mut right) ^= flip;
            prop_assert_eq!(fingerprint(&left) == fingerprint(&right) && same_key(&left, &right), left == right);
        }
    }
}
