//! Where one value stands.

use smallvec::SmallVec;

use super::{Container, Run};
use crate::Value;
use crate::compile::{Classes, Node, Plan, Standing};
use crate::input::{Filled, Origin};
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
    /// Nothing is reported, but all faults are counted.
    Count,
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
        matches!(self, Self::Attempt | Self::Count)
    }

    #[inline]
    pub(super) fn only_cleans(self) -> bool {
        matches!(self, Self::Sanitize | Self::Peek)
    }
}

/// What the client had sent where a default now stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replaced {
    Absent,
    /// Null or blank text.
    Empty,
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'p> {
    pub(crate) run: &'p Run<'p>,
    /// The plan that has the node. It is the run's, except where several groups hold at once.
    pub(crate) plan: &'p Plan,
    pub(crate) node: &'p Node,
    /// The root has none.
    pub(crate) parent: Option<&'p Container<'p, 'p>>,
    pub(crate) key: Key<'p>,
    /// Where the value stands in its container, if it does.
    pub(crate) position: usize,
    pub(crate) origin: &'p Origin<'p>,
    /// Within a nested rule: the place of the field that the rule was written for.
    pub(crate) owner: Option<&'p Place<'p>>,
    pub(crate) mode: Mode,
    /// How many containers and references the run has gone into.
    pub(crate) depth: u16,
    /// How many nested rules and variants on trial it has gone into, which may repeat work.
    pub(crate) nesting: u16,
    /// The value is a flattened part of the one that stands here.
    pub(crate) is_part: bool,
    /// Set while the steps run on a default.
    pub(crate) replaced: Option<Replaced>,
    /// The value before its steps, where its container does not hold it. See `filled/`.
    pub(crate) sent: Option<&'p Value<'p>>,
}

impl<'p> Place<'p> {
    /// The place of the input as a whole.
    #[inline]
    pub(super) fn root(run: &'p Run<'p>, origin: &'p Origin<'p>) -> Self {
        Self {
            run,
            plan: run.plan,
            node: run.plan.root(),
            parent: None,
            key: Key::Name(""),
            position: 0,
            origin,
            owner: None,
            mode: run.options.mode,
            depth: 0,
            nesting: 0,
            is_part: false,
            replaced: None,
            sent: None,
        }
    }

    /// The classes that every value has here, so that the steps are skipped which are not to run.
    #[inline]
    pub(super) fn class(&self) -> Classes {
        let is_judged_as_it_is = self.origin.filled == Some(Filled::AsItIs);
        Classes::CLEANING.when(self.mode.only_cleans()) | Classes::AS_IT_IS.when(is_judged_as_it_is)
    }

    /// Whether the value is the input as a whole.
    #[inline]
    pub(crate) fn is_root(&self) -> bool {
        self.parent.is_none() && !self.is_part
    }

    /// To a rule that reads it, a field that only idle groups declare is like any undeclared one.
    pub(super) fn as_seen_by_others(&self) -> Self {
        let mut place = *self;
        if place.node.standing == Standing::Idle {
            place.node = &place.plan.undeclared;
        }
        place
    }

    /// A trial looks nothing up and notes nothing. Where that matters, what passed it runs again.
    pub(super) fn keeps_trial_result(&self) -> bool {
        self.mode.is_silent() || (self.mode == Mode::Report && !self.run.plan.needs_database)
    }

    /// Whether the value is secret, holds a secret, or is part of one.
    pub(crate) fn is_secret(&self) -> bool {
        let mut outwards = std::iter::successors(Some(self), |place| Some(place.parent?.place));
        let is_in_secret = outwards.any(|place| place.node.info.secret);
        is_in_secret || self.node.holds_secret || self.owner.is_some_and(Self::is_secret)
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
