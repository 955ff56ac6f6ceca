//! Follows a path down to another field, and cleans each value on the way.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::container::ELSEWHERE;
use super::others::name_of;
use super::{Container, Mode, Place, Visit, output};
use crate::plugin::reference::Hop;
use crate::value::document::fingerprint;
use crate::{Unknown, Value};

/// Text up to this length is cleaned again sooner than its clean copy is looked up.
const SHORT_TEXT: usize = 128;

/// Names a value: the container where the way to it starts, and for each step on that way the
/// position, the node, and whether the entries are cleaned too.
pub(super) type Trail = (u64, SmallVec<[(usize, usize, bool); 2]>);

/// The way down a route.
pub(super) struct Search<'w, 's> {
    pub(super) from: &'s Place<'s>,
    /// A wildcard means every entry, not the current one.
    pub(super) expands: bool,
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
        let unindexed = holder
            .as_map()
            .filter(|map| holder.span().is_none() && map.key(hint) != name);
        self.from
            .pay_if_long(name.len() + 8 * unindexed.map_or(0, |map| map.len()));
        Some((name, hint))
    }

    /// Goes on within a value that needs no cleaning.
    pub(super) fn as_it_is(&mut self, value: Value<'s>, hops: &[Hop]) {
        match hops.split_first() {
            None => (self.visit)(value),
            Some(_) if matches!(value, Value::Unreadable(_)) => (self.visit)(value),
            Some(_) if value.entry_count().is_none() => self.from.pay_for_reading(&value),
            Some((Hop::Each { .. }, hops)) if self.expands => {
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
            None => {
                // A container that the field itself stands in.
                let whole = match (container.value.address(), &self.trail) {
                    (None, Some(trail)) => self.kept(trail, || Some(container.value.clone())),
                    _ => None,
                };
                (self.visit)(whole.unwrap_or_else(|| container.value.clone()));
            }
            Some((Hop::Each { .. }, hops)) if self.expands => {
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

    fn enter(&mut self, place: &Place<'_>, mut value: Value<'s>, hops: &[Hop]) {
        let (node, is_union) = (place.node, place.node.union.is_some());
        let run = place.run;
        // Two lists whose entries read each other would have no end, so this goes one field deep.
        let cleans_entries =
            hops.is_empty() && node.changes_within && !is_union && !run.is_cleaning_entries.get();
        let needs_cleaning = node.changes || is_union || cleans_entries || value.is_blank();
        if matches!(value, Value::Unreadable(_)) || (hops.is_empty() && value.may_hold_flaws()) {
            self.report_flaws(place, &value);
        }
        if hops.is_empty() && !needs_cleaning {
            return (self.visit)(value);
        }
        let depth = place.depth.max(self.from.depth).saturating_add(1);
        let place = Place {
            mode: Mode::Peek,
            depth,
            nesting: self.from.nesting,
            ..*place
        };
        let outer = self.trail.clone();
        let has_name = place.position != ELSEWHERE
            || place
                .parent
                .is_some_and(|parent| parent.declared(place.key).is_some());
        match &mut self.trail {
            Some((_, way)) if has_name => way.push((
                place.position,
                std::ptr::from_ref(node).addr(),
                cleans_entries,
            )),
            trail => *trail = None,
        }
        let clean = |value: &mut Value<'s>| {
            let mut visit = Visit::new(&place, value, None);
            if is_union {
                output::finish(&mut visit);
            } else if cleans_entries && value.entry_count().is_some() {
                run.is_cleaning_entries.set(true);
                if let Some(clean) = output::with_clean_entries(&place, value) {
                    *value = clean;
                }
                run.is_cleaning_entries.set(false);
            }
        };
        let is_large = value.entry_count().is_some()
            || value.as_str().is_some_and(|text| text.len() > SHORT_TEXT);
        if !is_large || !hops.is_empty() && value.entry_count().is_none() {
            place.pay_for_reading(&value);
        }
        match needs_cleaning {
            true if is_large => value = self.once(value, clean),
            true => clean(&mut value),
            false => {}
        }
        match hops.is_empty() || is_union {
            true => self.as_it_is(value, hops),
            false => self.cleaning(&Container::new(&place, &value, None), hops),
        }
        self.trail = outer;
    }

    /// A condition on a field that cannot be read is not simply false. A declared field reports
    /// that by itself; an undeclared one is reported here, once.
    #[cold]
    fn report_flaws(&self, place: &Place<'_>, value: &Value<'_>) {
        let is_dropped = place
            .parent
            .is_some_and(|parent| parent.place.node.unknown == Unknown::Drop);
        if is_dropped && std::ptr::eq(place.node, &place.run.plan.undeclared) {
            let mut trail = self.trail.clone().unwrap_or_default();
            trail.1.push((
                place.position,
                fingerprint(place.key.text().as_bytes()) as usize,
                false,
            ));
            if place.run.memory().searched.borrow_mut().insert(trail) {
                output::is_readable(
                    &Place {
                        mode: Mode::Report,
                        ..*place
                    },
                    value,
                );
            }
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
