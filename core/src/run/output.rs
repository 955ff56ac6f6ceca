//! Makes a clean [`Value`] of a field and its children.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{Children, Container, Mode, Place, State, Visit, variants};
use crate::plugin::{Fault, Scope};
use crate::value::document::Table;
use crate::{Map, Unknown, Value, path};

/// An outcome keeps the entries that passed in a container that failed, up to this many.
const MAX_SALVAGED: usize = 1000;

/// Runs the children's rules, and leaves the clean value in the visit. Says whether all passed.
#[inline(always)]
pub(crate) fn finish(visit: &mut Visit<'_, '_>) -> bool {
    let (place, node) = (visit.place, visit.place.node);
    if node.shortcuts.has_only_children
        && (place.mode, visit.state) == (Mode::Report, State::Passed)
        && visit.value.span().is_some()
        && !place.run.halted.get()
    {
        if !keep_children(place, visit, None) {
            visit.state = State::Failed;
        }
    } else if !node.shortcuts.is_leaf
        || visit.place.mode == Mode::Outcome
        || visit.value.may_hold_flaws()
    {
        finish_within(visit);
    }
    !visit.state.failed()
}

fn finish_within(visit: &mut Visit<'_, '_>) {
    let (place, state) = (visit.place, visit.state);
    if place.run.halted.get() {
        return visit.state = State::Ended;
    }
    if state == State::Excluded
        || matches!(visit.value, Value::Unreadable(_))
        || (state.failed() && place.mode == Mode::Attempt)
    {
        return;
    }
    let as_variant = |_, mut variant: Visit<'_, '_>| finish(&mut variant).then_some(variant.state);
    if let Some(result) = variants::read(visit, as_variant) {
        return visit.state = result.unwrap_or(if state.failed() { state } else { State::Failed });
    }
    let is_salvaged = salvages(place) && visit.value.entry_count() <= Some(MAX_SALVAGED);
    let is_wasted = state.failed() && place.mode.reports() && !is_salvaged;
    let fits = fits_rust_type(visit);
    let passed = if !fits || (is_wasted && place.node.is_container) {
        if fits {
            keep_children(
                &Place {
                    mode: Mode::Discard,
                    ..*place
                },
                visit,
                None,
            );
        }
        if salvages(place) {
            *visit.value = Value::Absent;
        }
        false
    } else if place.node.is_container {
        let single = (place.node.refuses_single
            && visit.value.entry_count().is_none()
            && visit.value.kind().is_some())
        .then(|| visit.value.clone());
        keep_children(place, visit, None)
            && single.is_none_or(|value| refuse_single(place, &value, state))
    } else {
        state.failed() || is_readable(place, visit.value)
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

/// A single value stands where children are declared. Says whether it passes all the same.
#[cold]
fn refuse_single(place: &Place<'_>, value: &Value<'_>, state: State) -> bool {
    if state != State::Passed || place.mode.only_cleans() || place.is_root() {
        return true;
    }
    let has_names = place
        .node
        .named
        .iter()
        .any(|child| path::index(&child.name).is_none());
    place.fail(
        None,
        Fault::case(if has_names { "object" } else { "list" }),
        Some(value),
    );
    false
}

/// A list or map with each entry as its own rules clean it, if they may change one. Within a nested
/// rule those are the rules of the field that it was written for.
pub(super) fn with_clean_entries<'v>(place: &Place<'_>, value: &Value<'v>) -> Option<Value<'v>> {
    let is_same_value = |owner: &&Place<'_>| {
        owner.parent.map(std::ptr::from_ref) == place.parent.map(std::ptr::from_ref)
            && !place.run.is_on_other.get()
    };
    let field = place
        .owner
        .filter(is_same_value)
        .filter(|_| !place.node.is_container)
        .unwrap_or(place);
    let place = Some(Place {
        node: field.node,
        mode: Mode::Peek,
        ..*place
    })
    .filter(|place| place.node.changes_within)?;
    let (container, mut clean) = (Container::new(&place, value, None), value.clone());
    if place.is_metered() {
        place.pay_for_visits(value.entry_count().unwrap_or(0));
    }
    container.load_entries(|place, entry, _| {
        finish(&mut Visit::new(place, entry, None));
        if !entry.is_absent()
            && !container
                .table
                .is_some_and(|table| table.holds(place.position, entry))
        {
            clean.set_entry(place.position, std::mem::take(entry));
        }
    });
    Some(clean)
}

/// Finds what a Rust type would, had it read the value.
fn fits_rust_type(visit: &mut Visit<'_, '_>) -> bool {
    let (place, value) = (visit.place, &*visit.value);
    let is_read = !(value.is_absent()
        || (value.is_null() && place.node.info.nullable)
        || place.mode.only_cleans()
        || visit.state.is_left_out());
    let verdict = place
        .node
        .fits
        .filter(|_| is_read)
        .map_or(Ok(()), |fits| fits(value, &Scope { place }));
    verdict.map_err(|fault| visit.fail(fault)).is_ok()
}

/// The clean values of the whole input.
pub(crate) fn whole_input<'a>(mut root: Visit<'_, 'a>) -> Value<'a> {
    finish(&mut root);
    let is_checked = root.value.entry_count().is_some()
        || root.place.node.union.is_some()
        || root.place.node.takes_any;
    match is_checked && !(root.state.failed() && root.place.node.union.is_some()) {
        true => std::mem::take(root.value),
        false => Map::default().into(),
    }
}

/// Reports each unreadable value within a container that is kept whole.
pub(super) fn is_readable(place: &Place<'_>, value: &Value<'_>) -> bool {
    if let Value::Unreadable(flaw) = value {
        place.report_flaw(*flaw);
        return false;
    }
    let mut readable = true;
    if value.may_hold_flaws() && !place.run.halted.get() {
        let view = value.view();
        Container::new(place, &view, None)
            .load_entries(|place, entry, _| readable &= is_readable(place, entry));
    }
    readable
}

/// The children that belong in the output.
#[derive(Default)]
struct Kept<'a> {
    /// How many entries have come through unchanged and in order. Until one does not, nothing is
    /// copied, and if all do, the container stays a view of its source.
    unchanged: Option<usize>,
    /// The output will be thrown away, so it is not built.
    is_wasted: bool,
    /// The children go to `entries`, not to `pairs`.
    is_plain_list: bool,
    pairs: Vec<(Cow<'a, str>, Value<'a>)>,
    entries: Vec<Value<'a>>,
}

impl<'a> Kept<'a> {
    /// Passes over the next named child if it is plain and need not be copied.
    #[inline(always)]
    fn skip_plain(&mut self, children: &mut Children<'_, 'a>) -> Option<()> {
        let place = children.container.place;
        if place.mode == Mode::Outcome || !(self.is_wasted || self.unchanged.is_some()) {
            return None;
        }
        children.take_plain(
            self.is_wasted && !place.origin.exact,
            #[inline(always)]
            |plain, node, position| {
                let is_in_order =
                    self.is_wasted || position.is_none() || position == self.unchanged;
                (is_in_order && plain.is_complete(node)).then(|| {
                    if position == self.unchanged {
                        self.unchanged = position.map(|position| position + 1);
                    }
                })
            },
        )
    }

    /// Finishes a child, keeps it if it belongs, and says whether it passed.
    #[inline(always)]
    fn offer(&mut self, container: &Container<'_, 'a>, mut child: Visit<'_, 'a>) -> bool {
        let (place, position) = (child.place, child.place.position);
        finish(&mut child);
        let is_next = child.state == State::Passed && self.unchanged == Some(position);
        let is_held =
            |table: &Table<'_>| place.node.aliases.is_empty() && table.holds(position, child.value);
        if is_next && container.table.as_ref().is_some_and(is_held) {
            self.unchanged = Some(position + 1);
            return true;
        }
        let passed = !child.state.failed();
        if !self.is_wasted {
            self.copy(container, child);
        }
        passed
    }

    #[inline(never)]
    fn copy(&mut self, container: &Container<'_, 'a>, child: Visit<'_, 'a>) {
        let Visit {
            place,
            value,
            state,
            ..
        } = child;
        let belongs = if state.failed() {
            // What passed within a failed container is still of use to an outcome.
            self.is_wasted = !salvages(container.place);
            !self.is_wasted
                && place.node.is_container
                && !place.run.halted.get()
                && value.entry_count() > Some(0)
        } else {
            state == State::Passed && !value.is_absent()
        };
        if belongs {
            self.copy_unchanged(container);
            match self.is_plain_list {
                true => self.entries.push(std::mem::take(value)),
                false => self
                    .pairs
                    .push((output_key(container, place), std::mem::take(value))),
            }
        }
    }

    fn copy_unchanged(&mut self, container: &Container<'_, 'a>) {
        let (Some(count), all) = (self.unchanged.take(), container.value) else {
            return;
        };
        if self.is_plain_list {
            self.entries.reserve_exact(all.entry_count().unwrap_or(0));
            self.entries.extend((0..count).map(|at| all.entry(at)));
        } else if all.entry_count().is_some() {
            let key = |at: usize| {
                all.as_map()
                    .map_or_else(|| at.to_string().into(), |map| map.source_key(at))
            };
            self.pairs.reserve_exact(container.named.len());
            self.pairs
                .extend((0..count).map(|at| (key(at), all.entry(at))));
        }
    }
}

/// A child that was sent under an alias comes out under its name.
fn output_key<'a>(container: &Container<'_, 'a>, child: &Place<'_>) -> Cow<'a, str> {
    let aliased = (!child.node.aliases.is_empty())
        .then(|| container.declared(child.key))
        .flatten();
    aliased.map_or_else(
        || container.source_key(child),
        |child| child.name.clone().into(),
    )
}

/// Adds the entries of a struct's flattened parts. Where two parts share one, the first counts.
#[cold]
fn keep_parts<'a>(children: &mut Children<'_, 'a>, kept: &mut Kept<'a>) {
    kept.copy_unchanged(&children.container);
    let mut names = HashSet::new();
    while let Some(part) =
        children.next_part(|mut part| finish(&mut part).then(|| std::mem::take(part.value)))
    {
        children.passed &= part.is_some();
        if let Some(Value::Map(entries)) = part {
            kept.pairs.extend(
                entries
                    .into_iter()
                    .filter(|(name, _)| names.insert(name.clone())),
            );
        }
    }
}

/// Whether a container that fails is built all the same. After a nested rule has failed, the
/// field's later steps must still see the whole value.
fn salvages(place: &Place<'_>) -> bool {
    place.mode == Mode::Outcome && place.owner.is_none()
}

/// Replaces a container with its declared children, cleaned, and says whether they all passed.
/// With `each`, that place's rule is for every entry, in place of the declared ones.
pub(super) fn keep_children(
    place: &Place<'_>,
    visit: &mut Visit<'_, '_>,
    each: Option<&Place<'_>>,
) -> bool {
    let (node, value) = (place.node, &mut *visit.value);
    let mut container = Container::new(place, value, visit.root);
    if let Some(each) = each {
        (container.named, container.wildcard, container.owner) = (&[], Some(each.node), each.owner);
    }
    let (named, closes_gaps) = (
        container.named,
        container.wildcard.is_some() || container.sent_indexes.is_some(),
    );
    let has_indexes = || named.iter().all(|child| path::index(&child.name).is_some());
    let is_list = value
        .as_list()
        .is_some_and(|list| !list.is_empty() || has_indexes());
    let mut kept = Kept {
        unchanged: Some(0),
        is_wasted: place.mode == Mode::Discard,
        is_plain_list: is_list && named.is_empty(),
        ..Kept::default()
    };
    let mut children = Children::new(container, true);
    while children.has_next() {
        if kept.skip_plain(&mut children).is_none() {
            let passed = children.next_named(
                #[inline(always)]
                |container, child| kept.offer(container, child),
            );
            children.passed &= passed.unwrap_or(true);
        }
    }
    children.unnamed(
        each.map_or(node.unknown, |_| Unknown::Drop),
        #[inline(always)]
        |container, child| kept.offer(container, child),
    );
    if !node.parts.is_empty() && each.is_none() && children.container.has_entries() {
        keep_parts(&mut children, &mut kept);
    }
    let passed = children.passed;
    let is_whole = kept.unchanged.is_some() && kept.unchanged == value.entry_count();
    if is_whole || kept.is_wasted || !(passed || salvages(place)) {
        return passed;
    }
    kept.copy_unchanged(&children.container);
    let Kept { pairs, entries, .. } = kept;
    match value {
        _ if kept.is_plain_list => *value = entries.into(),
        _ if is_list => *value = by_index(pairs, closes_gaps),
        Value::List(_) | Value::Map(_) => *value = Map::owned(pairs).into(),
        _ if !pairs.is_empty() && (value.is_absent() || !node.is_declared || place.is_root()) => {
            *value = Map::owned(pairs).into()
        }
        // No rule has looked at this value, so it must not come out.
        _ if !node.is_declared && !value.is_null() => *value = Value::Absent,
        _ => {}
    }
    passed
}

/// Entries of a list that were read by name. Unless gaps may close, a list with gaps is a map.
fn by_index<'a>(mut pairs: Vec<(Cow<'a, str>, Value<'a>)>, closes_gaps: bool) -> Value<'a> {
    pairs.sort_by_key(|(key, _)| path::index(key));
    let mut indexes = pairs.iter().map(|(key, _)| path::index(key)).enumerate();
    match indexes.all(|(at, index)| index.is_some_and(|index| closes_gaps || index == at)) {
        true => Value::List(pairs.into_iter().map(|(_, value)| value).collect()),
        false => Map::owned(pairs).into(),
    }
}
