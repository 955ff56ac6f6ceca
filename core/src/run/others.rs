//! Lets a step read other fields. Each is cleaned on demand, so the order of declaration never
//! matters.

use std::any::{Any, TypeId};
use std::borrow::Cow;

use smallvec::SmallVec;

use super::search::Search;
use super::{Container, Place};
use crate::compile::{Classes, Consumer};
use crate::path::Key;
use crate::plugin::reference::{Hop, Route};
use crate::plugin::{Fault, FieldInfo, FieldPath};
use crate::{Report, Value};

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
pub(super) fn name_of<'h>(place: &'h Place<'h>, hop: &'h Hop) -> Option<(Cow<'h, str>, usize)> {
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

pub(crate) fn dotted_path(place: &Place<'_>) -> String {
    place.run.looks_around.update(|count| count + 1);
    let path = place
        .path()
        .into_iter()
        .map(Key::text)
        .collect::<Vec<_>>()
        .join(".");
    // Every entry of a list repeats the names above it, however long they are.
    place.spend(path.len());
    path
}

pub(crate) fn as_sent<'s>(place: &'s Place<'s>) -> Value<'s> {
    place.run.looks_around.update(|count| count + 1);
    own_value(place)
}

fn own_value<'s>(place: &'s Place<'s>) -> Value<'s> {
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
    // A list or map is mostly only counted. It is compared entry by entry only with its like.
    if found
        .entry_count()
        .is_none_or(|count| own_value(place).entry_count() == Some(count))
    {
        place.pay_for_reading(&found);
    }
    found
}

/// Another field for a question that may look at all of it.
fn whole<'s>(place: &'s Place<'s>, path: &FieldPath) -> Value<'s> {
    let found = one(place, path);
    if found.entry_count().is_some() {
        place.pay_for_reading(&found);
    }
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
        container.load_decoded(name, child.fingerprint, &mut place, value)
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
        return question(whole(place, path));
    }
    let (answers, key) = (&place.run.memory().answers, shared_key(place, path));
    if let Some(answer) = answers.borrow().get(&key) {
        return Ok(*answer);
    }
    let other = whole(place, path);
    let looks = place.run.looks_around.get();
    let answer = question(other)?;
    // A question that reads a third field may have another answer for the next entry.
    if place.run.looks_around.get() == looks {
        answers.borrow_mut().insert(key, answer);
    }
    Ok(answer)
}
