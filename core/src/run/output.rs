//! Finishes a field whose own steps have run, and leaves its clean [`Value`].

use super::kept::{keep_children, salvages};
use super::{Container, Finder, Mode, Place, Reading, State, Visit, sets, variants};
use crate::plugin::{Fault, Scope};
use crate::rule::RustShape;
use crate::{Kind, Map, Value, path};

/// An outcome keeps the entries that passed in a container that failed, up to this many.
const MAX_SALVAGED: usize = 1000;

/// Runs the children's rules, and leaves the clean value in the visit. Says whether all passed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn finish(visit: &mut Visit<'_, '_>) -> bool {
    let (place, shortcuts) = (visit.place, &visit.place.node.shortcuts);
    let is_ordinary_container = shortcuts.has_only_children
        && (place.mode, visit.state) == (Mode::Report, State::Passed)
        && visit.value.span().is_some()
        && !place.run.is_halted();
    if is_ordinary_container {
        if !keep_children(place, visit, None) {
            visit.state = State::Failed;
        }
    } else if !shortcuts.is_leaf || place.mode == Mode::Outcome || visit.value.may_hold_flaws() {
        finish_any(visit);
    }
    !visit.state.failed()
}

fn finish_any(visit: &mut Visit<'_, '_>) {
    let place = visit.place;
    if place.run.is_halted() {
        visit.state = State::Ended;
        return;
    }
    let is_settled = visit.state == State::Excluded
        || matches!(visit.value, Value::Unreadable(_))
        || (visit.state.failed() && place.mode == Mode::Attempt);
    if is_settled {
        return;
    }
    if has_unfit_key(place) && !visit.state.is_left_out() {
        visit.fail(Fault::new().code("unknown_field"));
        return;
    }
    let as_variant = |_, mut variant: Visit<'_, '_>| finish(&mut variant).then_some(variant.state);
    let passed = match variants::read(visit, as_variant) {
        Reading::Made(state) => {
            visit.state = state;
            return;
        }
        Reading::Failed => false,
        Reading::Nothing => finish_contents(visit),
    };
    if !passed && !visit.state.failed() {
        visit.state = State::Failed;
    }
    if place.mode == Mode::Outcome
        && visit.state == State::Passed
        && place.node.is_declared
        && !visit.value.is_absent()
    {
        place.note_passed();
    }
}

/// Says whether all that is within the value passes.
fn finish_contents(visit: &mut Visit<'_, '_>) -> bool {
    let (place, node) = (visit.place, visit.place.node);
    let is_salvaged = salvages(place) && visit.value.entry_count() <= Some(MAX_SALVAGED);
    // An array of the wrong length does not fit, but its entries are read all the same.
    let is_list = node.wildcard.is_some() && node.info.is(Kind::List);
    let has_entries = is_list && visit.value.as_list().is_some();
    if !fits_rust_type(visit) && !has_entries {
        give_up(visit);
        return false;
    }
    if !node.is_container {
        return visit.state.failed() || is_readable(place, visit.value);
    }
    if visit.state.failed() && place.mode.reports() && !is_salvaged {
        let discarding = Place {
            mode: Mode::Discard,
            ..*place
        };
        keep_children(&discarding, visit, None);
        give_up(visit);
        return false;
    }
    let is_single = visit.value.kind().is_some() && visit.value.entry_count().is_none();
    if is_single && node.refuses_single {
        let single = visit.value.clone();
        return keep_children(place, visit, None) && refuse_single(place, &single, visit.state);
    }
    if !keep_children(place, visit, None) {
        return false;
    }
    let is_set = matches!(node.rust_shape, RustShape::Set) && visit.state == State::Passed;
    !is_set || sets::check_without(place, visit.value, &sets::repeats_in(visit.value))
}

/// Leaves nothing of a failed value for an outcome to keep.
fn give_up(visit: &mut Visit<'_, '_>) {
    if salvages(visit.place) {
        *visit.value = Value::Absent;
    }
}

/// A single value stands where children are declared. Says whether it passes all the same.
#[cold]
fn refuse_single(place: &Place<'_>, value: &Value<'_>, state: State) -> bool {
    if state != State::Passed || place.mode.only_cleans() || place.is_root() {
        return true;
    }
    let mut children = place.node.named.iter();
    let has_names = children.any(|child| path::index(&child.name).is_none());
    let wanted = if has_names { "object" } else { "list" };
    place.fail(Finder::Type, Fault::case(wanted), Some(value));
    false
}

/// A list or map with each entry as its own rules clean it. `None` if they cannot change any. Within
/// a nested rule those are the rules of the field that it was written for.
pub(super) fn with_clean_entries<'v>(place: &Place<'_>, value: &Value<'v>) -> Option<Value<'v>> {
    let has_same_parent = |owner: &Place<'_>| {
        owner.parent.map(std::ptr::from_ref) == place.parent.map(std::ptr::from_ref)
    };
    let is_on_other = place.run.scratch.is_on_other.get();
    let field = match place.owner {
        Some(owner) if has_same_parent(owner) && !is_on_other && !place.node.is_container => owner,
        _ => place,
    };
    if !field.node.changes_within {
        return None;
    }
    let place = Place {
        node: field.node,
        mode: Mode::Peek,
        ..*place
    };
    if place.is_metered() {
        place.pay_for_visits(value.entry_count().unwrap_or(0));
    }
    let (container, mut clean) = (Container::new(&place, value, None), value.clone());
    container.load_entries(|place, entry, _| {
        finish(&mut Visit::new(&place.as_seen_by_others(), entry, None));
        let mut table = container.table.iter();
        let is_unchanged = table.any(|table| table.holds(place.position, entry));
        if !entry.is_absent() && !is_unchanged {
            clean.set_entry(place.position, std::mem::take(entry));
        }
    });
    Some(clean)
}

/// Whether the value is an entry of a Rust map whose key type does not take its key.
fn has_unfit_key(place: &Place<'_>) -> bool {
    let Some(map) = place.parent else {
        return false;
    };
    let RustShape::Map { parses_key, .. } = map.place.node.rust_shape else {
        return false;
    };
    let is_entry = map
        .wildcard
        .is_some_and(|entry| std::ptr::eq(entry, place.node));
    is_entry && place.owner.is_none() && !place.mode.only_cleans() && !parses_key(&place.key.text())
}

/// Finds what a Rust type would, had it read the value.
fn fits_rust_type(visit: &mut Visit<'_, '_>) -> bool {
    let (place, value) = (visit.place, &*visit.value);
    let takes_null =
        place.node.info.nullable && !(place.node.has_rust_default && place.origin.exact);
    let is_none = value.is_absent() || (value.is_null() && takes_null);
    if is_none || place.mode.only_cleans() || visit.state.is_left_out() {
        return true;
    }
    match place.node.fits.map(|fits| fits(value, &Scope { place })) {
        Some(Err(fault)) => {
            visit.fail(fault);
            false
        }
        _ => true,
    }
}

/// The clean values of the whole input.
pub(crate) fn whole_input<'a>(mut root: Visit<'_, 'a>) -> Value<'a> {
    finish(&mut root);
    let node = root.place.node;
    let is_checked = match &node.union {
        Some(_) => !root.state.failed(),
        None => root.value.entry_count().is_some() || node.rust_shape.takes_any(),
    };
    if is_checked {
        std::mem::take(root.value)
    } else {
        Map::default().into()
    }
}

/// Reports each unreadable value within a container that is kept whole.
pub(super) fn is_readable(place: &Place<'_>, value: &Value<'_>) -> bool {
    if let Value::Unreadable(flaw) = value {
        place.report_flaw(*flaw);
        return false;
    }
    let mut readable = true;
    if value.may_hold_flaws() && !place.run.is_halted() {
        let view = value.view();
        Container::new(place, &view, None)
            .load_entries(|place, entry, _| readable &= is_readable(place, entry));
    }
    readable
}
