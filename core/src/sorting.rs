//! One sort for all the short lists that are sorted seldom.
//!
//! The standard library compiles its sort anew for each call, at about 8 KB of code each time.

use std::cmp::Ordering;

/// A stable sort, as `slice::sort_by_key` is.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let compare = |left: usize, right: usize| key(&items[left]).cmp(&key(&items[right]));
    let order = sorted_positions(items.len(), &compare);
    let mut unsorted: Vec<_> = items.drain(..).map(Some).collect();
    for position in order {
        items.extend(unsorted[position].take());
    }
}

fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_unstable_by(|&left, &right| compare(left, right).then(left.cmp(&right)));
    positions
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn sorts_as_the_standard_library_does(mut pairs: Vec<(bool, u8)>) {
            let mut expected = pairs.clone();
            expected.sort_by_key(|pair| pair.0);
            super::sort_by_key(&mut pairs, |pair| pair.0);
            prop_assert_eq!(pairs, expected);
        }
    }
}
