//! Builds the clean list or map of a container's declared children.

use std::borrow::Cow;
use std::collections::HashSet;

use super::container::ELSEWHERE;
use super::output::finish;
use super::{Children, Container, Mode, Place, Reading, State, Visit};
use crate::compile::PlainUse;
use crate::compile::Standing;
use crate::sorting::sort_by_key;
use crate::value::document::Table;
use crate::{Map, Unknown, Value, path};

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
    /// A rule such as `exclude_if` has taken a child out.
    has_excluded: bool,
    pairs: Vec<(Cow<'a, str>, Value<'a>)>,
    entries: Vec<Value<'a>>,
}

impl<'a> Kept<'a> {
    /// Passes over the next named child if it is plain and need not be copied. Says whether it did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_plain(&mut self, children: &mut Children<'_, 'a>) -> bool {
        let place = children.container.place;
        if place.mode == Mode::Outcome || !(self.is_wasted || self.unchanged.is_some()) {
            return false;
        }
        let purpose = if self.is_wasted && !place.origin.exact {
            PlainUse::Judged
        } else {
            PlainUse::Kept
        };
        let skipped = children.take_plain(
            purpose,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |plain, node, position| {
                let is_next = position == self.unchanged;
                let is_in_order = self.is_wasted || position.is_none() || is_next;
                if !is_in_order || !plain.is_complete(node) {
                    return None;
                }
                if is_next {
                    self.unchanged = position.map(|position| position + 1);
                }
                Some(())
            },
        );
        skipped.is_some()
    }

    /// Finishes a child, keeps it if it belongs, and says whether it passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
                && !place.run.is_halted()
                && value.entry_count() > Some(0)
        } else {
            state == State::Passed && !value.is_absent()
        };
        if !belongs {
            // Two others are left out in the same way: a field that only an idle group declares, and
            // a wildcard's entry that was not sent.
            self.has_excluded |= state == State::Excluded
                && match place.node.standing {
                    Standing::Idle => false,
                    Standing::Wildcard => place.position != ELSEWHERE,
                    Standing::Named => true,
                };
            return;
        }
        self.copy_unchanged(container);
        let value = std::mem::take(value);
        if self.is_plain_list {
            self.entries.push(value);
        } else {
            self.pairs.push((output_key(container, place), value));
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
    if !child.node.aliases.is_empty()
        && let Some(declared) = container.declared(child.key)
    {
        return declared.name.clone().into();
    }
    container.source_key(child)
}

/// Adds the entries of a struct's flattened parts. Where two parts share one, the first counts.
#[cold]
fn keep_parts<'a>(children: &mut Children<'_, 'a>, kept: &mut Kept<'a>) {
    kept.copy_unchanged(&children.container);
    let mut names = HashSet::new();
    loop {
        match children.next_part(|mut part| finish(&mut part).then(|| std::mem::take(part.value))) {
            Reading::Nothing => return,
            Reading::Failed => children.passed = false,
            Reading::Made(Value::Map(entries)) => {
                let entries = entries.into_iter();
                kept.pairs
                    .extend(entries.filter(|(name, _)| names.insert(name.clone())));
            }
            Reading::Made(_) => {}
        }
    }
}

/// Whether a container that fails is built all the same. After a nested rule has failed, the
/// field's later steps must still see the whole value.
pub(super) fn salvages(place: &Place<'_>) -> bool {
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
    let mut unknown = node.unknown;
    if let Some(each) = each {
        container.named = &[];
        container.wildcard = Some(each.node);
        container.owner = each.owner;
        unknown = Unknown::Drop;
    }
    let named = container.named;
    let closes_gaps = container.wildcard.is_some() || container.sent_indexes.is_some();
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

    let mut children = Children::new(container, visit.state);
    while children.has_next() {
        if !kept.skip_plain(&mut children) {
            let passed = children.next_named(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |container, child| kept.offer(container, child),
            );
            children.passed &= passed.unwrap_or(true);
        }
    }
    children.unnamed(
        unknown,
        #[cfg_attr(not(debug_assertions), inline(always))]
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
    // Laravel builds its result from the paths that have rules, so nothing is left of this one.
    let is_emptied = kept.has_excluded && kept.pairs.is_empty() && kept.entries.is_empty();
    if is_emptied && passed && !node.is_declared && node.info.dialect.is_some() && !place.is_root()
    {
        visit.state = State::Excluded;
        return true;
    }
    let takes_children = value.is_absent() || !node.is_declared || place.is_root();
    if kept.is_plain_list {
        *value = kept.entries.into();
    } else if is_list {
        *value = by_index(kept.pairs, closes_gaps);
    } else if value.entry_count().is_some() || (takes_children && !kept.pairs.is_empty()) {
        *value = Map::owned(kept.pairs).into();
    } else if !node.is_declared && !value.is_null() {
        // No rule has looked at this value, so it must not come out.
        *value = Value::Absent;
    }
    passed
}

/// Entries of a list that were read by name. Unless gaps may close, a list with gaps is a map.
fn by_index<'a>(mut pairs: Vec<(Cow<'a, str>, Value<'a>)>, closes_gaps: bool) -> Value<'a> {
    sort_by_key(&mut pairs, |(key, _)| path::index(key));
    let mut indexes = pairs.iter().map(|(key, _)| path::index(key)).enumerate();
    if indexes.all(|(at, index)| index.is_some_and(|index| closes_gaps || index == at)) {
        Value::List(pairs.into_iter().map(|(_, value)| value).collect())
    } else {
        Map::owned(pairs).into()
    }
}
