//! Runs a rule that is a filter's argument.

use super::{Mode, Place, State, Visit, kept, output, trial};
use crate::compile::Step;
use crate::fault::Signal;
use crate::plugin::{Fault, Nested, Nesting, NodeId, Verdict};
use crate::{Report, Value};

/// The same place, under a nested rule's node. `None` if the run has ended.
pub(super) fn within<'p>(place: &'p Place<'p>, node: Option<NodeId>) -> Option<Place<'p>> {
    let Some(node) = node.and_then(|id| place.plan.nodes.get(id.0)) else {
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
    place.check_depth().then_some(Place {
        node,
        owner: place.owner.or(Some(place)),
        mode,
        nesting: place.nesting.saturating_add(1),
        ..*place
    })
}

pub(super) fn run_all(place: &Place<'_>, value: &mut Value<'_>) -> State {
    let mut visit = Visit::new(place, value, None);
    output::finish(&mut visit);
    visit.state
}

/// The clean value, if it passes.
pub(crate) fn attempt<'v>(
    place: &Place<'_>,
    rule: &Nested,
    mut value: Value<'v>,
) -> Option<Value<'v>> {
    let mut place = within(place, rule.node())?;
    place.mode = Mode::Attempt;
    let on_other = &place.run.scratch.is_on_other;
    let was_on_other = on_other.get();
    if matches!(rule.compiled, Some((_, Nesting::AttemptOnOther))) {
        on_other.set(true);
        place.replaced = None;
        if value.is_blank() && !place.node.info.blankable {
            value = Value::Null;
        }
    }
    let state = trial::attempt(&place, &mut value, None, |mut visit| {
        output::finish(&mut visit).then_some(visit.state)
    });
    on_other.set(was_on_other);
    if state.ok()?.is_left_out() {
        value = Value::Absent;
    }
    Some(value)
}

/// Reports why each of a step's attempted rules refuses the value. The rules within those do not
/// explain themselves in turn, since a recursive type would have no end of reasons.
pub(super) fn explain(place: &Place<'_>, step: &Step, value: &Value<'_>) {
    let explained = &place.run.scratch.explained_branch;
    if explained.get().is_some() {
        return;
    }
    let nested = step.bindings.nested.iter();
    let attempted = nested.filter(|(_, nesting)| *nesting == Nesting::Attempt);
    for (branch, (node, _)) in attempted.enumerate() {
        explained.set(Some(branch));
        if let Some(mut place) = within(place, Some(*node)) {
            place.mode = Mode::Report;
            run_all(&place, &mut value.clone());
        }
    }
    explained.set(None);
}

pub(crate) fn apply(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    let place = within(place, rule.node()).ok_or(Fault::ended())?;
    match run_all(&place, value) {
        State::Passed => Ok(()),
        State::Omitted => Err(Fault(Signal::Omit)),
        State::Excluded => Err(Fault(Signal::Exclude)),
        State::Failed => Err(Fault::reported()),
        State::Ended => Err(Fault::ended()),
    }
}

pub(crate) fn apply_to_entries(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    let each = within(place, rule.node()).ok_or(Fault::ended())?;
    value.entry_count().ok_or(Fault::case("type"))?;
    let place = &Place {
        owner: each.owner,
        mode: each.mode,
        nesting: each.nesting,
        ..*place
    };
    if kept::keep_children(place, &mut Visit::passed(place, value, None), Some(&each)) {
        Ok(())
    } else {
        Err(Fault::reported())
    }
}
