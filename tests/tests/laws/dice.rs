//! The source of every random choice. One seed from proptest decides a whole case.

use std::hash::{DefaultHasher, Hash, Hasher};

pub(crate) struct Dice(DefaultHasher);

impl Dice {
    pub(crate) fn new(seed: impl Hash) -> Self {
        let mut state = DefaultHasher::new();
        seed.hash(&mut state);
        Self(state)
    }

    /// A number from 0 up to, but without, `end`.
    pub(crate) fn below(&mut self, end: usize) -> usize {
        self.0.write_u8(0);
        (self.0.finish() % end as u64) as usize
    }

    pub(crate) fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    /// True in so many of 100 throws.
    pub(crate) fn percent(&mut self, share: usize) -> bool {
        self.below(100) < share
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// As [`pick`](Self::pick), where there may be nothing to pick.
    pub(crate) fn pick_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }

    /// One of the choices in so many of 100 throws, and else none.
    pub(crate) fn maybe<T: Clone>(&mut self, share: usize, choices: &[T]) -> Option<T> {
        self.percent(share).then(|| self.pick(choices))
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}
