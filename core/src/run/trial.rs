//! Tries whether a value passes under a node, without reporting anything: for a union's variants,
//! an optional flattened part, and the rules within `any` and its relatives.

use super::{Container, Place, Root, Run, Visit, output};
use crate::Value;
use crate::value::Address;

/// The faults that a trial has found.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) all: usize,
    /// Those that a written rule or a `check` found, and not the Rust type or the engine.
    pub(super) of_rules: usize,
}

impl Run<'_> {
    pub(super) fn add_to_tally(&self, more: Tally) {
        self.scratch.tally.update(|tally| Tally {
            all: tally.all + more.all,
            of_rules: tally.of_rules + more.of_rules,
        });
    }

    /// Does some work with a tally of its own, which the outer one does not include.
    pub(super) fn with_own_tally<R>(&self, work: impl FnOnce() -> R) -> (R, Tally) {
        let outer = self.scratch.tally.take();
        let result = work();
        (result, self.scratch.tally.replace(outer))
    }
}

/// Runs the value's steps and lets `read` go on from there, up to the first fault. `place` is in
/// [`Mode::Attempt`](super::Mode::Attempt).
///
/// Of two recursive alternatives, each tries both on the next level, which would double the work
/// at every level. So a failure is remembered, if it took attempts of its own.
pub(super) fn attempt<'a, R>(
    place: &Place<'_>,
    value: &mut Value<'a>,
    root: Option<&Root<'_, 'a>>,
    read: impl FnOnce(Visit<'_, 'a>) -> Option<R>,
) -> Result<R, Tally> {
    let (run, attempts) = (place.run, &place.run.scratch.attempts);
    let key = identity(place, value).map(|value| (value, std::ptr::from_ref(place.node).addr()));
    if let Some(key) = &key
        && let Some(known) = run.memory().failures.borrow().get(key)
    {
        return Err(*known);
    }
    attempts.update(|count| count + 1);
    let attempts_before = attempts.get();
    let (made, tally) = run.with_own_tally(|| {
        let visit = Visit::new(place, value, root);
        if visit.state.failed() || has_failing_single(&visit) {
            return None;
        }
        read(visit)
    });
    if let (None, Some(key)) = (&made, key)
        && attempts.get() > attempts_before
    {
        run.memory().failures.borrow_mut().insert(key, tally);
    }
    made.ok_or(tally)
}

/// A shortcut: looks at the children that are no list or map, before any other. A wrong `type` then
/// ends the trial of a variant before its `content` is gone through, in whatever order they stand.
fn has_failing_single(visit: &Visit<'_, '_>) -> bool {
    let (place, node) = (visit.place, visit.place.node);
    let has_own_children = node.union.is_none() && visit.value.as_map().is_some();
    if !node.shortcuts.has_trials_within || !has_own_children || visit.state.is_left_out() {
        return false;
    }
    let container = Container::new(place, visit.value, visit.root);
    let mut hint = 0;
    node.named.iter().any(|child| {
        let (name, node) = (&child.name, place.plan.node(child.node));
        container.load_child(
            name,
            child.fingerprint,
            node,
            &mut hint,
            |place, value, _| {
                value.entry_count().is_none()
                    && !output::finish(&mut Visit::new(place, value, visit.root))
            },
        )
    })
}

/// What tells a list or map from every other until the run ends. `None` if nothing does, or if the
/// value cannot come up again.
fn identity(place: &Place<'_>, value: &Value<'_>) -> Option<Address> {
    if place.nesting <= 1 || place.run.scratch.is_on_other.get() || value.entry_count().is_none() {
        return None;
    }
    if place.is_part {
        // A flattened part is put together anew each time, so the first list or map in it stands for it.
        let mut entries = (0..value.entry_count()?).map(|position| value.entry(position));
        let lasts = |entry: &Value<'_>| entry.is_shared() || is_decoded_input(place, entry);
        return entries.find(lasts)?.address();
    }
    if value.is_shared() || is_input(place, value) {
        value.address()
    } else {
        None
    }
}

fn is_decoded_input(place: &Place<'_>, value: &Value<'_>) -> bool {
    let mut layers = place.run.layers.iter();
    layers.any(|layer| layer.value.shares_document(value))
}

/// Whether a list or map is part of the input, and so keeps its address until the run ends.
fn is_input(place: &Place<'_>, value: &Value<'_>) -> bool {
    let is = |other: &Value<'_>| value.address().is_some() && value.address() == other.address();
    let is_entry_of = |parent: &Container<'_, '_>| {
        is_input(parent.place, parent.value) && is(&parent.value.entry(place.position))
    };
    is_decoded_input(place, value)
        || place.run.layers.iter().any(|layer| is(&layer.value))
        || place.parent.is_some_and(is_entry_of)
}
