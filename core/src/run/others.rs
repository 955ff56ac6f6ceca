//! Lets a step read other fields. Each is cleaned on demand, so the order of declaration never
//! matters.

use std::any::{Any, TypeId};
use std::borrow::Cow;

use smallvec::SmallVec;

use super::container::ELSEWHERE;
use super::{Container, Mode, Place, Visit, output};
use crate::compile::{Classes, Consumer};
use crate::path::Key;
use crate::plugin::reference::{Hop, Route};
use crate::plugin::{Fault, FieldInfo, FieldPath};
use crate::value::document::fingerprint;
use crate::{Report, Unknown, Value};

/// Text up to this length is cleaned again sooner than its clean copy is looked up.
const SHORT_TEXT: usize = 128;

/// Names a value: the container where the way to it starts, and for each step on that way the
/// position, the node, and whether the entries are cleaned too.
pub(super) type Trail = (u64, SmallVec<[(usize, usize, bool); 2]>);

/// A route, and the container where it turns downwards.
pub(super) type SharedKey = (usize, Option<u64>);

/// The place `up` containers above the field that the running rule was written for.
fn above<'s>(place: &'s Place<'s>, up: usize) -> Option<&'s Place<'s>> {
    (0..up).try_fold(place.owner.unwrap_or(place), |place, _| {
        Some(place.parent?.place)
    })
}

/// The container at which a route turns downwards.
fn turning_point<'s>(place: &'s Place<'s>, up: usize) -> Option<&'s Container<'s, 's>> {
    above(place, up.checked_sub(1)?)?.parent
}

fn route<'r>(place: &Place<'_>, path: &'r FieldPath) -> Option<&'r Route> {
    place.run.looks_around.update(|count| count + 1);
    if path.route.is_none() {
        let error = format!("a filter read the field `{path}` without binding it");
        place.run.abort(Report::internal(error));
    }
    path.route.as_ref()
}

/// The name that a hop stands for, and where to look first.
fn name_of<'h>(place: &'h Place<'h>, hop: &'h Hop) -> Option<(Cow<'h, str>, usize)> {
    match hop {
        Hop::Key(name) => Some((name.into(), 0)),
        Hop::Each { current } => {
            above(place, (*current)?).map(|entry| (entry.key.text(), entry.position))
        }
        Hop::Suffixed(suffix) => Some((above(place, 0)?.key.text() + suffix.as_str(), 0)),
    }
}

pub(crate) fn index(place: &Place<'_>) -> Option<usize> {
    place.run.looks_around.update(|count| count + 1);
    place.path().into_iter().rev().find_map(|key| match key {
        Key::Index(index) => Some(index),
        Key::Name(_) => None,
    })
}

pub(crate) fn as_sent<'s>(place: &'s Place<'s>) -> Value<'s> {
    place.run.looks_around.update(|count| count + 1);
    let own = |parent: &'s Container<'s, 's>| {
        parent.child_named(&place.key.text(), place.position, |_, value| {
            std::mem::take(value)
        })
    };
    place.parent.map(own).unwrap_or_default()
}

pub(crate) fn one<'s>(place: &'s Place<'s>, path: &FieldPath) -> Value<'s> {
    let mut found = Value::Absent;
    if !load_plain_sibling(place, path, &mut found) {
        follow(place, path, false, &mut |value| found = value);
    }
    place.pay_for_reading(&found);
    found
}

/// A shortcut for `same:password` and its like: a filled single value beside this one, which none
/// of its steps can change, is as it was sent.
fn load_plain_sibling<'s>(place: &'s Place<'s>, path: &FieldPath, value: &mut Value<'s>) -> bool {
    let mut load = || {
        let route = route(place, path).filter(|_| path.namespace.is_none())?;
        let ([Hop::Key(name)], container) = (&route.down[..], turning_point(place, route.up)?)
        else {
            return None;
        };
        let (hint, child) = container
            .named
            .iter()
            .enumerate()
            .find(|(_, child)| child.name == *name)?;
        let node = Some(place.run.plan.node(child.node))
            .filter(|node| !node.changes && node.union.is_none())?;
        let mut place = container.place_for(node, Key::Name(name), hint);
        container.load_decoded(name, child.fingerprint, &mut place, value, false)
    };
    load().is_some_and(|class| class.meets(Classes::SINGLE))
}

pub(crate) fn each(place: &Place<'_>, path: &FieldPath, visit: &mut dyn FnMut(&Value<'_>)) {
    follow(place, path, true, &mut |value| {
        if !value.is_absent() && place.spend(value.weight(4, 1)) {
            visit(&value);
        }
    });
}

fn follow<'s>(
    from: &'s Place<'s>,
    path: &FieldPath,
    expands: bool,
    visit: &mut dyn FnMut(Value<'s>),
) {
    let Some(route) = route(from, path) else {
        return;
    };
    let mut search = Search {
        from,
        expands,
        visit,
        trail: None,
    };
    let retraced = if expands { 0 } else { route.retraced };
    if let Some(namespace) = &path.namespace {
        let contents = match from
            .run
            .input
            .contents_for(namespace, &Consumer::reference(route))
        {
            Ok(contents) => contents,
            Err(report) => return from.run.abort(report),
        };
        let mut report_or_visit = |value: Value<'s>| match value {
            Value::Unreadable(flaw) => {
                let (cause, fault) = (contents.origin.cause(), Fault::new().code(flaw.code()));
                let keys: Vec<_> = path.path.split('.').collect();
                from.run
                    .abort(Report::new(cause, contents.name(), &keys, fault));
            }
            value => (search.visit)(value),
        };
        let mut search = Search {
            from,
            expands,
            visit: &mut report_or_visit,
            trail: None,
        };
        match route.down.split_first() {
            Some((Hop::Key(name), hops)) => search.as_it_is(contents.find(name), hops),
            _ => search.as_it_is(contents.value.clone(), &route.down),
        }
    } else if let Some(container) = turning_point(from, route.up - retraced) {
        search.trail = Some((container.serial, SmallVec::new()));
        search.cleaning(container, &route.down[retraced..]);
    }
}

/// The way down a route.
struct Search<'w, 's> {
    from: &'s Place<'s>,
    /// A wildcard means every entry, not the current one.
    expands: bool,
    visit: &'w mut dyn FnMut(Value<'s>),
    /// `None` once the way has passed a value that it cannot name.
    trail: Option<Trail>,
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
    fn as_it_is(&mut self, value: Value<'s>, hops: &[Hop]) {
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
    fn cleaning(&mut self, container: &Container<'_, 's>, hops: &[Hop]) {
        match hops.split_first() {
            None => {
                // A container that the field itself stands in.
                let whole = match container.value.address() {
                    Some(_) => container.value.clone(),
                    None => self.once(container.value.clone(), |_| {}),
                };
                (self.visit)(whole);
            }
            Some((Hop::Each { .. }, hops)) if self.expands => {
                container.load_entries(false, |place, value, _| {
                    self.enter(place, std::mem::take(value), hops)
                });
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
        let kept = &self.from.run.memory().cleaned;
        let changed = kept.get(trail).unwrap_or_else(|| {
            let mut cleaned = value.clone();
            clean(&mut cleaned);
            let is_same = value.address().is_some() && cleaned.address() == value.address();
            kept.insert(
                trail.clone(),
                Box::new((!is_same).then(|| cleaned.into_owned())),
            )
        });
        changed.as_ref().map_or(value, Value::view)
    }
}

pub(crate) fn info<'s>(place: &'s Place<'s>, path: &FieldPath) -> &'s FieldInfo {
    let plan = place.run.plan;
    let find = || {
        let route = path.route.as_ref().filter(|_| path.namespace.is_none())?;
        route
            .down
            .iter()
            .try_fold(turning_point(place, route.up)?.place.node, |node, hop| {
                let named = name_of(place, hop).and_then(|(name, _)| node.child(&name));
                Some(plan.node(named.map(|child| child.node).or(node.wildcard)?))
            })
    };
    &find().unwrap_or(&plan.undeclared).info
}

/// The same for all entries that a route leads to the same values.
fn shared_key(place: &Place<'_>, path: &FieldPath) -> SharedKey {
    let route = route(place, path);
    let start = route
        .filter(|_| path.namespace.is_none())
        .and_then(|route| turning_point(place, route.up));
    (
        route.map_or(0, |route| route.id),
        start.map(|container| container.serial),
    )
}

pub(crate) fn memo<'s, T: Any>(
    place: &'s Place<'s>,
    path: &FieldPath,
    compute: impl FnOnce() -> T,
) -> &'s T {
    let (computed, key) = (
        &place.run.memory().computed,
        (shared_key(place, path), TypeId::of::<T>()),
    );
    let kept = computed
        .get(&key)
        .unwrap_or_else(|| computed.insert(key, Box::new(compute())));
    kept.downcast_ref().expect("the key holds the type")
}

pub(crate) fn ask<'s>(
    place: &'s Place<'s>,
    path: &FieldPath,
    question: impl FnOnce(Value<'s>) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
    if !path.route.as_ref().is_some_and(|route| route.is_shared) {
        return question(one(place, path));
    }
    let (answers, key) = (&place.run.memory().answers, shared_key(place, path));
    if let Some(answer) = answers.borrow().get(&key) {
        return Ok(*answer);
    }
    let other = one(place, path);
    let looks = place.run.looks_around.get();
    let answer = question(other)?;
    // A question that reads a third field may have another answer for the next entry.
    if place.run.looks_around.get() == looks {
        answers.borrow_mut().insert(key, answer);
    }
    Ok(answer)
}
