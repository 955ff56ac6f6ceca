//! Follows a path down to another field, and cleans each value on the way.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::container::ELSEWHERE;
use super::others::name_of;
use super::{Container, Mode, Place, Visit, output, variants};
use crate::compile::{Classes, GroupId, Union};
use crate::plugin::reference::Hop;
use crate::{Unknown, Value};

/// Text up to this length is cleaned again sooner than its clean copy is looked up.
const SHORT_TEXT: usize = 128;

/// Names a value by the way to it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Trail {
    /// The serial number of the container where the way starts.
    start: u64,
    way: SmallVec<[Footprint; 2]>,
    /// A condition sees values as they are cleaned without its group, so it shares none with others.
    tested: Option<GroupId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Footprint {
    position: usize,
    /// The address of the node that cleans the value.
    node: usize,
    cleans_entries: bool,
}

impl Footprint {
    fn of(place: &Place<'_>, cleans_entries: bool) -> Self {
        Self {
            position: place.position,
            node: std::ptr::from_ref(place.node).addr(),
            cleans_entries,
        }
    }
}

impl From<&Container<'_, '_>> for Trail {
    fn from(start: &Container<'_, '_>) -> Self {
        Self {
            start: start.serial,
            way: SmallVec::new(),
            tested: start.place.run.tested_group(),
        }
    }
}

/// Which values at the end of a route are visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// A wildcard means the current entry.
    One,
    /// As `One`, unless no message may show the value.
    OneToShow,
    /// A wildcard means every entry.
    Each,
}

/// The way down a route.
pub(super) struct Search<'w, 's> {
    pub(super) from: &'s Place<'s>,
    pub(super) wanted: Wanted,
    /// A value that was not sent stays so.
    pub(super) skips_defaults: bool,
    pub(super) visit: &'w mut dyn FnMut(Value<'s>),
    /// `None` once the way has passed a value that it cannot name.
    pub(super) trail: Option<Trail>,
}

impl<'s> Search<'_, 's> {
    /// The name of the next hop. A long one costs, and so does a map that has no index.
    fn name<'h>(&self, hop: &'h Hop, holder: &Value<'_>) -> Option<(Cow<'h, str>, usize)>
    where
        's: 'h,
    {
        let (name, hint) = name_of(self.from, hop)?;
        let searched_keys = match holder.as_map() {
            Some(map) if holder.span().is_none() && map.key(hint) != name => map.len(),
            _ => 0,
        };
        self.from.pay_if_long(name.len() + 8 * searched_keys);
        Some((name, hint))
    }

    /// Goes on within a value that needs no cleaning.
    pub(super) fn as_it_is(&mut self, value: Value<'s>, hops: &[Hop]) {
        match hops.split_first() {
            None => (self.visit)(value),
            Some(_) if matches!(value, Value::Unreadable(_)) => (self.visit)(value),
            Some(_) if value.entry_count().is_none() => self.from.pay_for_reading(&value),
            Some((Hop::Each { .. }, hops)) if self.wanted == Wanted::Each => {
                (0..value.entry_count().unwrap_or(0))
                    .for_each(|position| self.as_it_is(value.entry(position), hops));
            }
            Some((hop, hops)) => {
                let child = self.name(hop, &value).map(|(name, _)| value.child(&name));
                self.as_it_is(child.unwrap_or_default(), hops);
            }
        }
    }

    /// Goes on among a container's children, and cleans each on the way.
    pub(super) fn cleaning(&mut self, container: &Container<'_, 's>, hops: &[Hop]) {
        match hops.split_first() {
            None if self.wanted == Wanted::OneToShow && container.place.is_secret() => {}
            None => self.visit_own_container(container),
            Some((Hop::Each { .. }, hops)) if self.wanted == Wanted::Each => {
                container
                    .load_entries(|place, value, _| self.enter(place, std::mem::take(value), hops));
            }
            Some((hop, hops)) => {
                if let Some((name, hint)) = self.name(hop, container.value) {
                    container.child_named(&name, hint, |place, value| {
                        self.enter(place, std::mem::take(value), hops)
                    });
                }
            }
        }
    }

    /// Ends at a container that the reading field itself stands in. Its own steps have run.
    fn visit_own_container(&mut self, container: &Container<'_, 's>) {
        let place = container.place;
        let cleans_entries = !place.run.scratch.is_cleaning_entries.get();
        if let Some(trail) = &mut self.trail {
            trail.way.push(Footprint::of(place, cleans_entries));
        }
        let copy = || {
            let mut copy = container.value.clone();
            if cleans_entries {
                clean_entries(place, &mut copy);
            }
            let address = container.value.address();
            (address.is_none() || copy.address() != address).then_some(copy)
        };
        let changed = match &self.trail {
            Some(trail) => self.kept(trail, copy),
            None => copy(),
        };
        (self.visit)(changed.unwrap_or_else(|| container.value.clone()));
    }

    /// Cleans one value on the way, and goes on within it.
    fn enter(&mut self, place: &Place<'_>, mut value: Value<'s>, hops: &[Hop]) {
        let mut place = place.as_seen_by_others();
        let (node, is_union, is_last) = (place.node, place.node.union.is_some(), hops.is_empty());
        if self.wanted == Wanted::OneToShow && is_hidden(&place, is_last || is_union) {
            return;
        }
        if self.skips_defaults && Classes::of(&value, node).meets(Classes::NO_VALUE) {
            self.as_it_is(value, hops);
            return;
        }
        if matches!(value, Value::Unreadable(_)) || (is_last && value.may_hold_flaws()) {
            self.report_flaws(&place, &value);
        }
        // Two lists whose entries read each other would have no end, so this goes one field deep.
        let is_cleaning_entries = place.run.scratch.is_cleaning_entries.get();
        let cleans_entries = is_last && !is_union && node.changes_within && !is_cleaning_entries;
        let needs_cleaning = node.changes || is_union || cleans_entries || value.is_blank();
        if is_last && !needs_cleaning {
            (self.visit)(value);
            return;
        }

        place.mode = Mode::Peek;
        place.depth = place.depth.max(self.from.depth).saturating_add(1);
        place.nesting = self.from.nesting;
        if !place.check_depth() {
            return;
        }
        let outer_trail = self.trail.clone();
        self.extend_trail(&place, cleans_entries);
        let is_container = value.entry_count().is_some();
        let is_large = is_container || value.as_str().is_some_and(|text| text.len() > SHORT_TEXT);
        if !is_large || (!is_last && !is_container) {
            place.pay_for_reading(&value);
        }
        if needs_cleaning && is_large {
            value = self.once(value, |value| clean(&place, value, cleans_entries));
        } else if needs_cleaning {
            clean(&place, &mut value, cleans_entries);
        }
        if let Some(union) = &node.union {
            self.enter_variant(&place, union, value, hops);
        } else if is_last {
            (self.visit)(value);
        } else {
            self.cleaning(&Container::new(&place, &value, None), hops);
        }
        self.trail = outer_trail;
    }

    /// Goes on with a union's value, under the node of its variant.
    fn enter_variant(&mut self, place: &Place<'_>, union: &Union, value: Value<'s>, hops: &[Hop]) {
        // A variant on trial that reads a field within its own union, as `distinct` does, would
        // start the trials again.
        if place.run.scratch.is_choosing_variant.get() {
            self.as_it_is(value, hops);
            return;
        }
        match self.variant_of(place, union, &value) {
            Some(index) => self.enter(&variants::as_variant(place, union, index), value, hops),
            None => self.enter_as_it_stands(place, value, hops),
        }
    }

    /// Goes on with a union's value that has no variant, under what the union itself declares.
    fn enter_as_it_stands(&mut self, place: &Place<'_>, mut value: Value<'s>, hops: &[Hop]) {
        if !hops.is_empty() {
            self.cleaning(&Container::new(place, &value, None), hops);
            return;
        }
        if !place.run.scratch.is_cleaning_entries.get() {
            self.extend_trail(place, true);
            value = self.once(value, |value| clean_entries(place, value));
        }
        (self.visit)(value);
    }

    /// Finds the variant of the value at the end of the trail, once for all who read it.
    fn variant_of(&self, place: &Place<'_>, union: &Union, value: &Value<'_>) -> Option<usize> {
        let known = &place.run.memory().variants;
        match &self.trail {
            Some(trail) => {
                if let Some(index) = known.borrow().get(trail) {
                    return *index;
                }
            }
            None => place.pay_for_reading(value),
        }
        let is_choosing_variant = &place.run.scratch.is_choosing_variant;
        is_choosing_variant.set(true);
        let index = variants::find(&mut Visit::passed(place, &mut value.view(), None), union);
        is_choosing_variant.set(false);
        if let Some(trail) = &self.trail {
            known.borrow_mut().insert(trail.clone(), index);
        }
        index
    }

    fn extend_trail(&mut self, place: &Place<'_>, cleans_entries: bool) {
        let is_declared = |parent: &Container<'_, '_>| parent.declared(place.key).is_some();
        let has_name = place.position != ELSEWHERE || place.parent.is_some_and(is_declared);
        match &mut self.trail {
            Some(trail) if has_name => trail.way.push(Footprint::of(place, cleans_entries)),
            trail => *trail = None,
        }
    }

    /// A condition on a field that cannot be read is not simply false. A declared field reports
    /// that by itself; an undeclared one is reported here, once.
    #[cold]
    fn report_flaws(&self, place: &Place<'_>, value: &Value<'_>) {
        let is_dropped = place
            .parent
            .is_some_and(|parent| parent.place.node.unknown == Unknown::Drop);
        if !is_dropped || !std::ptr::eq(place.node, &place.plan.undeclared) {
            return;
        }
        let trail = Trail {
            tested: None,
            ..self.trail.clone().unwrap_or_default()
        };
        let name = place.key.text().into_owned();
        let is_new = place
            .run
            .memory()
            .searched
            .borrow_mut()
            .insert((trail, name));
        if is_new {
            let reporting = Place {
                mode: Mode::Report,
                ..*place
            };
            output::is_readable(&reporting, value);
        }
    }

    /// Cleans the value at the end of the trail once for all who read it. A copy is kept only if
    /// that changes it.
    fn once(&self, mut value: Value<'s>, clean: impl FnOnce(&mut Value<'s>)) -> Value<'s> {
        let Some(trail) = &self.trail else {
            self.from.pay_for_reading(&value);
            clean(&mut value);
            return value;
        };
        let changed = self.kept(trail, || {
            let mut cleaned = value.clone();
            clean(&mut cleaned);
            Some(cleaned)
                .filter(|cleaned| value.address().is_none() || cleaned.address() != value.address())
        });
        changed.unwrap_or(value)
    }

    /// A view of the copy that is kept for a trail, if `make` gave one.
    fn kept(&self, trail: &Trail, make: impl FnOnce() -> Option<Value<'s>>) -> Option<Value<'s>> {
        let all = &self.from.run.memory().cleaned;
        let kept = all
            .get(trail)
            .unwrap_or_else(|| all.insert(trail.clone(), Box::new(make().map(Value::into_owned))));
        kept.as_ref().map(Value::view)
    }
}

/// Whether no message may show what is at or below this place. At the last place that a search
/// enters, a secret anywhere within counts.
fn is_hidden(place: &Place<'_>, is_last: bool) -> bool {
    // A flattened part, or the `each` of a list, may have rules for the entries of a container.
    let is_in_doubt = |parent: &Container<'_, '_>| {
        let node = parent.place.node;
        let has_nested_rule = node
            .steps
            .iter()
            .any(|step| !step.bindings.nested.is_empty());
        node.holds_secret && (has_nested_rule || !node.parts.is_empty())
    };
    let is_secret = if is_last || place.node.cases.is_some() {
        place.is_secret()
    } else {
        place.node.info.secret
    };
    is_secret || place.origin.private || place.parent.is_some_and(is_in_doubt)
}

/// Runs the steps that change a value, and with `cleans_entries` those of its entries too.
fn clean(place: &Place<'_>, value: &mut Value<'_>, cleans_entries: bool) {
    Visit::new(place, value, None);
    if cleans_entries {
        clean_entries(place, value);
    }
}

fn clean_entries(place: &Place<'_>, value: &mut Value<'_>) {
    if value.entry_count().is_none() {
        return;
    }
    let is_cleaning_entries = &place.run.scratch.is_cleaning_entries;
    is_cleaning_entries.set(true);
    if let Some(clean) = output::with_clean_entries(place, value) {
        *value = clean;
    }
    is_cleaning_entries.set(false);
}
