//! Runs a rule that is a filter's argument.

use std::cmp::Reverse;

use super::{Mode, Place, State, Visit, output};
use crate::compile::Step;
use crate::fault::Signal;
use crate::plugin::{Fault, Nested, Nesting, NodeId, Verdict};
use crate::value::Address;
use crate::{Report, Value};

/// How near a failed attempt came to passing. The greater is the nearer.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closeness {
    pub(super) has_type: bool,
    /// How many of the keys that were sent the rules declare.
    pub(super) known_keys: usize,
    pub(super) faults: Reverse<usize>,
}

/// The same place, under a nested rule's node.
pub(super) fn within<'p>(place: &'p Place<'p>, node: Option<NodeId>) -> Option<Place<'p>> {
    let Some(node) = node.and_then(|id| place.run.plan.nodes.get(id.0)) else {
        place.run.abort(Report::internal(
            "a filter ran a nested rule that it did not bind",
        ));
        return None;
    };
    // The field's later steps see what a nested rule makes, so that is always built.
    let mode = if place.mode == Mode::Discard {
        Mode::Report
    } else {
        place.mode
    };
    let (owner, depth, nesting) = (
        place.owner.or(Some(place)),
        place.depth + 1,
        place.nesting + 1,
    );
    place.check_depth().then_some(Place {
        node,
        owner,
        mode,
        depth,
        nesting,
        ..*place
    })
}

pub(super) fn run_all(place: &Place<'_>, value: &mut Value<'_>) -> State {
    let mut visit = Visit::new(place, value, None);
    output::finish(&mut visit);
    visit.state
}

pub(super) fn reported(ends_field: bool) -> Fault {
    Fault(Signal::Reported { ends_field })
}

pub(crate) fn attempt<'v>(
    place: &Place<'_>,
    rule: &Nested,
    mut value: Value<'v>,
) -> Option<Value<'v>> {
    let place = Place {
        mode: Mode::Attempt,
        ..within(place, rule.node())?
    };
    let is_on_other = matches!(rule.compiled, Some((_, Nesting::AttemptOnOther)));
    if is_on_other && value.is_blank() && !place.node.info.blankable {
        value = Value::Null;
    }
    let was_on_other = place.run.is_on_other.get();
    place.run.is_on_other.set(was_on_other || is_on_other);
    let state = remember_failure(&place, &mut value, |value| {
        Some(run_all(&place, value))
            .filter(|state| !state.failed())
            .ok_or_else(Closeness::default)
    });
    place.run.is_on_other.set(was_on_other);
    Some(if state.ok()?.is_left_out() {
        Value::Absent
    } else {
        value
    })
}

/// Tries a value under the place's node, unless that has failed before.
///
/// Of two recursive alternatives, each tries both on the next level, which would double the work
/// at every level. A failure is remembered only if it took attempts of its own, and only for a
/// piece of the input in its own place: for anything else the address does not identify it.
pub(super) fn remember_failure<'v, R>(
    place: &Place<'_>,
    value: &mut Value<'v>,
    attempt: impl FnOnce(&mut Value<'v>) -> Result<R, Closeness>,
) -> Result<R, Closeness> {
    let run = place.run;
    let earlier = run.attempts.replace(run.attempts.get() + 1);
    let may_repeat = place.nesting > 1 && !run.is_on_other.get() && value.entry_count().is_some();
    let address = may_repeat.then(|| input_address(place, value)).flatten();
    let Some(key) = address.map(|address| (address, std::ptr::from_ref(place.node).addr())) else {
        return attempt(value);
    };
    if let Some(known) = run.memory().failures.borrow().get(&key) {
        return Err(*known);
    }
    attempt(value).inspect_err(|closeness| {
        if run.attempts.get() > earlier + 1 {
            run.memory().failures.borrow_mut().insert(key, *closeness);
        }
    })
}

/// A flattened part is put together anew each time, so the first list or map in it stands for it.
fn input_address(place: &Place<'_>, value: &Value<'_>) -> Option<Address> {
    if place.is_part {
        let is_decoded = |entry: &Value<'_>| {
            place
                .run
                .layers
                .iter()
                .any(|layer| layer.value.shares_document(entry))
        };
        return value
            .entries()
            .filter(is_decoded)
            .find_map(|entry| entry.address());
    }
    value.address().filter(|_| is_input(place, value))
}

/// Whether a list or map is part of the input, and so keeps its address until the run ends.
fn is_input(place: &Place<'_>, value: &Value<'_>) -> bool {
    let is = |other: &Value<'_>| {
        value
            .address()
            .is_some_and(|own| Some(own) == other.address())
    };
    place
        .run
        .layers
        .iter()
        .any(|layer| layer.value.shares_document(value) || is(&layer.value))
        || place.parent.is_some_and(|parent| {
            is_input(parent.place, parent.value) && is(&parent.value.entry(place.position))
        })
}

/// Reports why each of a step's attempted rules refuses the value. The rules within those do not
/// explain themselves in turn, since a recursive type would have no end of reasons.
pub(super) fn explain(place: &Place<'_>, step: &Step, value: &Value<'_>) {
    if place.run.branch.get().is_some() {
        return;
    }
    let attempted = step
        .bindings
        .nested
        .iter()
        .filter(|(_, nesting)| *nesting == Nesting::Attempt);
    for (branch, (node, _)) in attempted.enumerate() {
        place.run.branch.set(Some(branch));
        if let Some(place) = within(place, Some(*node)) {
            run_all(
                &Place {
                    mode: Mode::Report,
                    ..place
                },
                &mut value.clone(),
            );
        }
    }
    place.run.branch.set(None);
}

pub(crate) fn apply(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    match run_all(&within(place, rule.node()).ok_or(reported(true))?, value) {
        State::Passed => Ok(()),
        State::Omitted => Err(Fault(Signal::Omit)),
        State::Excluded => Err(Fault(Signal::Exclude)),
        state => Err(reported(state == State::Ended)),
    }
}

pub(crate) fn apply_to_entries(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    let each = within(place, rule.node()).ok_or(reported(true))?;
    value.entry_count().ok_or(Fault::case("type"))?;
    let place = &Place {
        owner: each.owner,
        mode: each.mode,
        nesting: each.nesting,
        ..*place
    };
    let mut visit = Visit::passed(place, value, None);
    output::keep_children(place, &mut visit, Some(&each))
        .then_some(())
        .ok_or(reported(false))
}
