//! Finds which of a union's variants a value is, and reads it as that.

use std::cmp::Reverse;

use super::nested::{Closeness, remember_failure};
use super::{Container, Mode, Place, State, Visit, others, output};
use crate::compile::Union;
use crate::rule::Selector;
use crate::{Map, Value};

/// Runs the steps of the value's variant, and lets `read` make something of it. `read` gets the
/// variant's index, and gives `None` for a failure; on trial it is called for several.
///
/// The outer `None` means that no variant applies: there is no union or no value, or the tag names
/// none, which the tag's own steps report.
#[inline]
pub(crate) fn read<'a, R>(
    visit: &mut Visit<'_, 'a>,
    mut read: impl FnMut(usize, Visit<'_, 'a>) -> Option<R>,
) -> Option<Option<R>> {
    let (place, union) = (visit.place, visit.place.node.union.as_ref()?);
    if place.is_root() && visit.value.is_absent() {
        *visit.value = Map::default().into();
    }
    // In a rule file, blank text has become null and is not checked.
    let skips_null = || {
        place.node.info.nullable || !(union.declared.is_enum || others::as_sent(place).is_null())
    };
    if visit.state == State::Ended
        || visit.value.is_absent()
        || (visit.value.is_null() && skips_null())
    {
        return None;
    }
    let (index, nesting) = match &union.declared.selector {
        Selector::Tag(name) => (by_tag(visit, union, name)?, place.nesting),
        Selector::Key => match by_key(visit, union) {
            Some(index) => (index, place.nesting),
            None => {
                visit.fail(union.declared.no_such_variant());
                return Some(None);
            }
        },
        Selector::Trial => match by_trial(visit, union, &mut read) {
            Ok(result) => return Some(result),
            Err(index) => (index, place.nesting + 1),
        },
    };
    let place = Place {
        node: place.run.plan.node(union.nodes[index]),
        nesting,
        ..*place
    };
    let mut variant = Visit::new(&place, visit.value, visit.root);
    if visit.state != State::Passed && !variant.state.failed() {
        variant.state = visit.state;
    }
    Some(read(index, variant))
}

fn by_tag(visit: &Visit<'_, '_>, union: &Union, name: &str) -> Option<usize> {
    let place = Place {
        mode: Mode::Peek,
        ..*visit.place
    };
    let container = Container::new(&place, visit.value, visit.root);
    let tag = |place: &Place<'_>, tag: &mut Value<'_>| {
        union.declared.by_tag(Visit::new(place, tag, None).value)
    };
    container.child_named(name, 0, tag)
}

/// The first key that names a variant. A variant without content may also be sent as its name.
fn by_key(visit: &mut Visit<'_, '_>, union: &Union) -> Option<usize> {
    if visit.value.as_str().is_some() {
        return union.declared.by_tag(visit.value);
    }
    let mut found = None;
    Container::new(visit.place, visit.value, visit.root).load_entries(|place, content, _| {
        let variant = union.declared.by_name(&place.key.text());
        found = found
            .or(variant
                .filter(|index| !union.declared.variants[*index].is_unit || content.is_null()));
    });
    found.filter(|index| {
        !union.declared.variants[*index].is_unit
            || visit.place.is_part
            || visit.value.entry_count() == Some(1)
    })
}

/// Gives the final result if the trials decide it, and else the variant to read: the one that
/// passed, or the one that came closest.
fn by_trial<'a, R>(
    visit: &mut Visit<'_, 'a>,
    union: &Union,
    read: &mut dyn FnMut(usize, Visit<'_, 'a>) -> Option<R>,
) -> Result<Option<R>, usize> {
    let (outer, run) = (visit.place, visit.place.run);
    let is_silent = outer.mode.is_silent();
    let keeps_result = visit.state == State::Passed && outer.keeps_trial_result();
    // Types convert, so `"7"` would pass as a number. Variants of the type that was sent go first.
    // Exact input converts nothing, and keeps serde's order.
    let sent = visit
        .value
        .kind()
        .filter(|_| !outer.origin.untyped && !outer.origin.exact);
    let goes_first = |index: &usize| {
        sent.is_none_or(|kind| run.plan.node(union.nodes[*index]).info.allows(kind))
    };
    let all = 0..union.nodes.len();
    let mut closest = None;
    for index in all
        .clone()
        .filter(goes_first)
        .chain(all.filter(|index| !goes_first(index)))
    {
        let node = run.plan.node(union.nodes[index]);
        let place = Place {
            node,
            mode: Mode::Trial,
            nesting: outer.nesting + 1,
            ..*outer
        };
        let mut copy = visit.value.clone();
        let tried = remember_failure(&place, &mut copy, |value| {
            let earlier_faults = run.trial_faults.take();
            let variant = Visit::new(&place, value, visit.root);
            let has_type = variant.state != State::Ended;
            let known_keys = node
                .named
                .iter()
                .filter(|child| !variant.value.child(&child.name).is_absent())
                .count();
            let result = read(index, variant);
            let faults = Reverse(run.trial_faults.replace(earlier_faults).all);
            result.ok_or(Closeness {
                has_type,
                known_keys,
                faults,
            })
        });
        match tried {
            Ok(result) if keeps_result => {
                *visit.value = copy;
                return Ok(Some(result));
            }
            Ok(_) => return Err(index),
            Err(_) if run.halted.get() => return Ok(None),
            Err(closeness) if closest.is_none_or(|(best, _)| closeness > best) => {
                closest = Some((closeness, index))
            }
            Err(_) => {}
        }
    }
    if is_silent {
        visit.fail(union.declared.no_such_variant());
    }
    closest
        .filter(|_| !is_silent)
        .map_or(Ok(None), |(_, index)| Err(index))
}

/// [`read`] for a Rust enum, which cannot do without a variant.
pub(crate) fn read_enum<'a, R>(
    visit: &mut Visit<'_, 'a>,
    read_variant: impl FnMut(usize, Visit<'_, 'a>) -> Option<R>,
) -> Option<R> {
    read(visit, read_variant).unwrap_or_else(|| {
        if output::finish(visit) {
            visit.fail(crate::plugin::Fault::new().code("required"));
        }
        None
    })
}
