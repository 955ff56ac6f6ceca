//! Where one value stands.

use smallvec::SmallVec;

use super::{Container, Run};
use crate::compile::Node;
use crate::input::Origin;
use crate::path::Key;

/// What a run is after at some place.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// All steps run, and failures are reported.
    #[default]
    Report,
    /// As `Report`. The fields that pass or change are noted, and kept when others fail.
    Outcome,
    /// As `Report`, within a container that has failed, so that no output is built.
    Discard,
    /// Nothing is reported, and the first failure ends it.
    Attempt,
    /// Nothing is reported, but the failing fields are counted, to compare a union's variants.
    Trial,
    /// Only the steps that change values run, and only unreadable values are reported.
    Sanitize,
    /// Only the steps that change values run, for another field's sake. Nothing is reported.
    Peek,
}

impl Mode {
    pub(super) fn reports(self) -> bool {
        matches!(self, Self::Report | Self::Outcome | Self::Discard)
    }

    pub(super) fn is_silent(self) -> bool {
        matches!(self, Self::Attempt | Self::Trial)
    }

    #[inline]
    pub(super) fn only_cleans(self) -> bool {
        matches!(self, Self::Sanitize | Self::Peek)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'p> {
    pub(crate) run: &'p Run<'p>,
    pub(crate) node: &'p Node,
    /// The root has none.
    pub(crate) parent: Option<&'p Container<'p, 'p>>,
    pub(crate) key: Key<'p>,
    /// Where the value stands in its container, if it does.
    pub(super) position: usize,
    pub(crate) origin: &'p Origin<'p>,
    /// Within a nested rule: the place of the field that the rule was written for.
    pub(super) owner: Option<&'p Place<'p>>,
    pub(super) mode: Mode,
    /// How many containers, nested rules and references the run has gone into.
    pub(super) depth: u16,
    /// How many of those are nested rules or variants on trial, which may repeat work.
    pub(super) nesting: u16,
    /// The value is a flattened part of the one that stands here.
    pub(super) is_part: bool,
}

impl<'p> Place<'p> {
    /// Whether the value is the input as a whole.
    #[inline]
    pub(crate) fn is_root(&self) -> bool {
        self.parent.is_none() && !self.is_part
    }

    /// A trial looks nothing up and notes nothing. Where that matters, what passed it runs again.
    pub(super) fn keeps_trial_result(&self) -> bool {
        self.mode.is_silent() || (self.mode == Mode::Report && !self.run.plan.needs_database)
    }

    /// Whether the value is secret, holds a secret, or is part of one.
    pub(crate) fn is_secret(&self) -> bool {
        let mut outwards = std::iter::successors(Some(self), |place| {
            place.owner.or(place.parent.map(|parent| parent.place))
        });
        self.node.holds_secret || outwards.any(|place| place.node.info.secret)
    }

    /// The keys from the root to here.
    #[inline]
    pub(crate) fn path(&self) -> SmallVec<[Key<'p>; 8]> {
        let outwards = std::iter::successors(Some(self), |place| Some(place.parent?.place));
        let mut keys = SmallVec::new();
        outwards
            .filter(|place| place.parent.is_some())
            .for_each(|place| keys.push(place.key));
        keys.reverse();
        keys
    }
}
