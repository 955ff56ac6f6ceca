//! Finds which of a union's variants a value is, and reads it as that.

use super::trial::{self, Tally};
use super::{Container, Mode, Place, Reading, State, Visit, others, output, plain};
use crate::compile::{Standing, Union};
use crate::plugin::Fault;
use crate::rule::Selector;
use crate::{Map, Value};

/// Makes something of a variant, whose index it gets. It gives `None` for a failure.
type ReadVariant<'f, 'a, R> = &'f mut dyn FnMut(usize, Visit<'_, 'a>) -> Option<R>;

/// What looking for a value's variant has shown.
enum Choice<R> {
    /// A variant passed its trial, and this was made of it.
    Made(R),
    /// The value is to be read as this variant: the one that it names, that passed, or that came closest.
    ReadAs(usize),
    /// None fits. Any fault has been reported.
    Failed,
    /// There is no value, or the tag names no variant, which the tag's own steps report.
    Nothing,
}

/// Runs the steps of the value's variant, and lets `read` make something of it. On trial, `read` is
/// called for several variants.
///
/// [`Reading::Nothing`] means that no variant applies: there is no union or no value, or the tag
/// names none, which the tag's own steps report.
#[inline]
pub(crate) fn read<'a, R>(
    visit: &mut Visit<'_, 'a>,
    mut read: impl FnMut(usize, Visit<'_, 'a>) -> Option<R>,
) -> Reading<R> {
    let place = visit.place;
    let Some(union) = &place.node.union else {
        return Reading::Nothing;
    };
    let index = match choose(visit, union, &mut read) {
        Choice::ReadAs(index) => index,
        Choice::Made(made) => return Reading::Made(made),
        Choice::Failed => return Reading::Failed,
        Choice::Nothing => return Reading::Nothing,
    };
    let place = as_variant(place, union, index);
    let mut variant = Visit::new(&place, visit.value, visit.root);
    if visit.state != State::Passed && !variant.state.failed() {
        variant.state = visit.state;
    }
    read(index, variant).into()
}

/// The index of the value's variant, for a rule that only looks at the value. The visit is in
/// [`Mode::Peek`], in which the result of a trial is never kept.
pub(super) fn find(visit: &mut Visit<'_, '_>, union: &Union) -> Option<usize> {
    let mut check = |_, mut variant: Visit<'_, '_>| output::finish(&mut variant).then_some(());
    match choose(visit, union, &mut check) {
        Choice::ReadAs(index) => Some(index),
        Choice::Made(()) | Choice::Failed | Choice::Nothing => None,
    }
}

/// The place of a union, with a variant's node in place of its own.
pub(super) fn as_variant<'p>(place: &Place<'p>, union: &Union, index: usize) -> Place<'p> {
    let was_tried = union.declared.selector == Selector::Trial;
    Place {
        node: place.plan.node(union.nodes[index]),
        nesting: place.nesting.saturating_add(u16::from(was_tried)),
        ..*place
    }
}

#[inline]
fn choose<'a, R>(
    visit: &mut Visit<'_, 'a>,
    union: &Union,
    read: ReadVariant<'_, 'a, R>,
) -> Choice<R> {
    if visit.place.is_root() && visit.value.is_absent() {
        *visit.value = Map::default().into();
    }
    if !has_value(visit, union) {
        return Choice::Nothing;
    }
    match &union.declared.selector {
        Selector::Tag(name) => by_tag(visit, union, name).map_or(Choice::Nothing, Choice::ReadAs),
        Selector::Key => match by_key(visit, union) {
            Some(index) => Choice::ReadAs(index),
            None => {
                visit.fail(union.declared.no_such_variant());
                Choice::Failed
            }
        },
        Selector::Trial => by_trial(visit, union, read),
    }
}

fn has_value(visit: &Visit<'_, '_>, union: &Union) -> bool {
    let place = visit.place;
    match visit.value {
        _ if visit.state == State::Ended => false,
        Value::Absent => false,
        Value::Null if place.node.info.nullable => false,
        Value::Null if union.declared.is_enum || place.node.info.dialect.is_some() => true,
        // Elsewhere blank text has become null, which is not checked.
        Value::Null => others::as_sent(place).is_null(),
        _ => true,
    }
}

fn by_tag(visit: &Visit<'_, '_>, union: &Union, name: &str) -> Option<usize> {
    if let Some(tag) = plain::tag(visit, name) {
        return union.declared.by_tag(&tag.into());
    }
    let place = Place {
        mode: Mode::Peek,
        ..*visit.place
    };
    let container = Container::new(&place, visit.value, visit.root);
    container.child_named(name, 0, |place, tag| {
        union.declared.by_tag(Visit::new(place, tag, None).value)
    })
}

/// The first key that names a variant. A variant without content may also be sent as its name.
fn by_key(visit: &mut Visit<'_, '_>, union: &Union) -> Option<usize> {
    if visit.value.as_str().is_some() {
        return union.declared.by_tag(visit.value);
    }
    let is_unit = |index: usize| union.declared.variants[index].is_unit;
    let mut found = None;
    Container::new(visit.place, visit.value, visit.root).load_entries(|place, content, _| {
        if found.is_none()
            && let Some(index) = union.declared.by_name(&place.key.text())
            && (!is_unit(index) || content.is_null())
        {
            found = Some(index);
        }
    });
    let is_only_key = visit.place.is_part || visit.value.entry_count() == Some(1);
    found.filter(|index| !is_unit(*index) || is_only_key)
}

fn by_trial<'a, R>(
    visit: &mut Visit<'_, 'a>,
    union: &Union,
    read: ReadVariant<'_, 'a, R>,
) -> Choice<R> {
    let outer = visit.place;
    let mut faults_of_rules = 0;
    for index in trial_order(visit, union) {
        let place = on_trial(outer, union, index, Mode::Attempt);
        let mut copy = visit.value.clone();
        match trial::attempt(&place, &mut copy, visit.root, |variant| {
            read(index, variant)
        }) {
            Ok(made) if visit.state == State::Passed && outer.keeps_trial_result() => {
                *visit.value = copy;
                return Choice::Made(made);
            }
            Ok(_) => return Choice::ReadAs(index),
            Err(_) if outer.run.is_halted() => return Choice::Failed,
            Err(tally) => faults_of_rules += tally.of_rules,
        }
    }
    if outer.mode.is_silent() {
        outer.run.add_to_tally(Tally {
            all: 0,
            of_rules: faults_of_rules,
        });
        visit.fail(union.declared.no_such_variant());
        return Choice::Failed;
    }
    closest(visit, union, read).map_or(Choice::Failed, Choice::ReadAs)
}

/// Types convert, so `"7"` would pass as a number. Variants of the type that was sent go first.
/// Exact input converts nothing, and keeps serde's order.
fn trial_order<'p>(
    visit: &Visit<'p, '_>,
    union: &'p Union,
) -> impl Iterator<Item = usize> + use<'p> {
    let (plan, origin) = (visit.place.plan, visit.place.origin);
    let sent = if origin.untyped || origin.exact {
        None
    } else {
        visit.value.kind()
    };
    let goes_first = move |index: &usize| {
        sent.is_none_or(|kind| plan.node(union.nodes[*index]).info.allows(kind))
    };
    let all = 0..union.nodes.len();
    let others = all.clone().filter(move |index| !goes_first(index));
    all.filter(goes_first).chain(others)
}

fn on_trial<'p>(outer: &Place<'p>, union: &Union, index: usize, mode: Mode) -> Place<'p> {
    Place {
        mode,
        ..as_variant(outer, union, index)
    }
}

/// The variant whose faults are reported when none passes: one of the right type, then with the most
/// keys that it declares, then with the fewest faults.
#[cold]
fn closest<'a, R>(
    visit: &Visit<'_, 'a>,
    union: &Union,
    read: ReadVariant<'_, 'a, R>,
) -> Option<usize> {
    let (outer, run) = (visit.place, visit.place.run);
    let likeness = |index: usize| {
        let (place, mut copy) = (
            on_trial(outer, union, index, Mode::Count),
            visit.value.clone(),
        );
        let (state, _) = run.with_own_tally(|| Visit::new(&place, &mut copy, visit.root).state);
        let container = Container::new(&place, &copy, None);
        // A key that only idle groups name is not known.
        let is_known = |name: &str| {
            !copy.child(name).is_absent()
                && container.child_named(name, 0, |child, _| child.node.standing == Standing::Named)
        };
        let declared = place.node.named.iter();
        let known_keys = declared.filter(|child| is_known(&child.name)).count();
        (state != State::Ended, known_keys)
    };
    let all: Vec<_> = trial_order(visit, union)
        .map(|index| (index, likeness(index)))
        .collect();
    let best = all.iter().map(|(_, likeness)| *likeness).max()?;
    let likest: Vec<_> = all
        .iter()
        .filter(|(_, likeness)| *likeness == best)
        .collect();
    if let [(only, _)] = likest[..] {
        return Some(*only);
    }
    likest
        .into_iter()
        .map(|(index, _)| *index)
        .min_by_key(|index| {
            let (place, mut copy) = (
                on_trial(outer, union, *index, Mode::Count),
                visit.value.clone(),
            );
            let (_, tally) =
                run.with_own_tally(|| read(*index, Visit::new(&place, &mut copy, visit.root)));
            tally.all
        })
}

/// [`read`] for a Rust enum, which cannot do without a variant.
pub(crate) fn read_enum<'a, R>(
    visit: &mut Visit<'_, 'a>,
    read_variant: impl FnMut(usize, Visit<'_, 'a>) -> Option<R>,
) -> Option<R> {
    match read(visit, read_variant) {
        Reading::Made(made) => Some(made),
        Reading::Failed => None,
        Reading::Nothing => {
            if output::finish(visit) {
                visit.fail(Fault::new().code("required"));
            }
            None
        }
    }
}
