//! Runs a plan on a Rust value that is filled already.
//!
//! The steps, places and reports are those of a request. What differs is where a value comes from:
//! the Rust type walks its own fields (see `typed/validate`), and shows each to the steps as a
//! borrowed [`Value`](crate::Value).
//!
//! For `#[sieve(trim, max(20))] name: String`, the struct first asks with a [`Glance`] whether any
//! step concerns this text. If one does, it gets a [`Slot`], whose steps have run on the text that a
//! [`Viewer`] showed. The `String` then takes from the slot what `trim` has changed.

mod change;
mod children;
mod glance;
mod slot;
mod view;

pub(crate) use children::Entries;
pub use children::{Fields, Siblings};
pub use glance::{Glance, GlanceAtFields};
pub use slot::Slot;
pub(crate) use view::or_null;
pub use view::{Pairs, View, Viewer};

use super::{Finished, Options, Place, Run, Scratch};
use crate::Input;
use crate::compile::Plan;
use crate::input::Filled;

impl Run<'_> {
    /// Lets `walk` go through a value from its root, and say whether it passes. `input` has only
    /// the namespaces that steps may name.
    #[inline]
    pub(crate) fn start_filled(
        plan: &Plan,
        input: &dyn Input,
        options: Options,
        filled: Filled,
        walk: impl FnOnce(Place<'_>) -> bool,
    ) -> Finished<()> {
        let run = Run {
            plan,
            input,
            layers: &[],
            options,
            scratch: Scratch::default(),
        };
        let passed = walk(Place::root(&run, filled.origin()));
        Finished {
            made: passed.then_some(()),
            log: run.scratch.log.take(),
        }
    }
}

impl Place<'_> {
    /// What the run does with the filled value here.
    #[inline]
    fn filled(&self) -> Filled {
        self.origin.filled.unwrap_or(Filled::AsItIs)
    }

    /// The same place, within a pointer that has other owners.
    fn shared(mut self) -> Self {
        if self.filled() == Filled::Cleaned {
            self.origin = Filled::Shared.origin();
        }
        self
    }
}

/// None of these shows a value, which may be secret.
macro_rules! debug_by_name {
    ($($name:ident<$($lifetime:lifetime),*>),*) => {$(
        impl std::fmt::Debug for $name<$($lifetime),*> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(stringify!($name))
            }
        }
    )*};
}

debug_by_name!(
    Entries<'_>,
    Fields<'_>,
    Siblings<'_>,
    Glance<'_>,
    GlanceAtFields<'_>,
    Slot<'_>,
    Pairs<'_, '_, '_>,
    Viewer<'_>
);
