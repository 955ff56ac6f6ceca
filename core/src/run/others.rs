//! Lets a step read other fields. Each is cleaned on demand, so the order of declaration never
//! matters.

use std::any::{Any, TypeId};
use std::borrow::Cow;

use super::search::{Search, Trail, Wanted};
use super::{Container, Place, groups};
use crate::compile::{Classes, Consumer, Node, Plan};
use crate::path::Key;
use crate::plugin::reference::{Hop, Route};
use crate::plugin::{Fault, FieldInfo, FieldPath};
use crate::{Report, Value};

/// A route, and the container where it turns downwards.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct SharedKey {
    route: usize,
    container: Option<u64>,
    /// Unions on the way are seen as they were sent, which no other reader may be given.
    is_choosing_variant: bool,
}

/// The place `up` containers above the field that the running rule was written for.
pub(super) fn above<'s>(place: &'s Place<'s>, up: usize) -> Option<&'s Place<'s>> {
    (0..up).try_fold(place.owner.unwrap_or(place), |place, _| {
        Some(place.parent?.place)
    })
}

/// The container at which a route turns downwards.
fn turning_point<'s>(place: &'s Place<'s>, up: usize) -> Option<&'s Container<'s, 's>> {
    above(place, up.checked_sub(1)?)?.parent
}

fn route<'r>(place: &Place<'_>, path: &'r FieldPath) -> Option<&'r Route> {
    match &path.route {
        Some(route) if route.is_fixed => {}
        Some(_) => place.run.note_use_of_place(),
        None => {
            let error = format!("a filter read the field `{path}` without binding it");
            place.run.abort(Report::internal(error));
        }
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
    place.run.note_use_of_place();
    place.path().into_iter().rev().find_map(|key| match key {
        Key::Index(index) => Some(index),
        Key::Name(_) => None,
    })
}

pub(crate) fn dotted_path(place: &Place<'_>) -> String {
    place.run.note_use_of_place();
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
    place.run.note_use_of_place();
    own_value(place)
}

pub(super) fn own_value<'s>(place: &'s Place<'s>) -> Value<'s> {
    if let Some(sent) = place.sent {
        return sent.view();
    }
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
        follow(place, path, Wanted::One, &mut |value| found = value);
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
        let route = route(place, path)?;
        let ([Hop::Key(name)], None) = (&route.down[..], &path.namespace) else {
            return None;
        };
        let container = turning_point(place, route.up)?;
        let mut children = container.named.iter().enumerate();
        let (hint, child) = children.find(|(_, child)| child.name == *name)?;
        let node = container.place.plan.node(child.node);
        if node.changes || node.union.is_some() {
            return None;
        }
        let mut place = container.place_for(node, Key::Name(name), hint);
        container.load_decoded(name, child.fingerprint, &mut place, value)
    };
    load().is_some_and(|class| class.meets(Classes::SINGLE))
}

pub(crate) fn each(place: &Place<'_>, path: &FieldPath, visit: &mut dyn FnMut(&Value<'_>)) {
    follow(place, path, Wanted::Each, &mut |value| {
        if !value.is_absent() && place.spend(value.weight(4, 1)) {
            visit(&value);
        }
    });
}

/// Another field for a message. `None` if it is secret or the server's own, or is from a namespace,
/// whose values no rule can mark as secret.
pub(super) fn to_show<'s>(place: &'s Place<'s>, path: &FieldPath) -> Option<Value<'s>> {
    let mut found = None;
    if path.namespace.is_none() {
        follow(place, path, Wanted::OneToShow, &mut |value| {
            found = Some(value)
        });
    }
    found.inspect(|value| place.pay_for_reading(value))
}

fn follow<'s>(
    from: &'s Place<'s>,
    path: &FieldPath,
    wanted: Wanted,
    visit: &mut dyn FnMut(Value<'s>),
) {
    let Some(route) = route(from, path) else {
        return;
    };
    let mut search = Search {
        from,
        wanted,
        skips_defaults: route.skips_defaults,
        visit,
        trail: None,
    };
    let retraced = if wanted == Wanted::Each {
        0
    } else {
        route.retraced
    };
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
            wanted,
            skips_defaults: false,
            visit: &mut report_or_visit,
            trail: None,
        };
        match route.down.split_first() {
            Some((Hop::Key(name), hops)) => search.as_it_is(contents.find(name), hops),
            _ => search.as_it_is(contents.value.clone(), &route.down),
        }
    } else if let Some(container) = turning_point(from, route.up - retraced) {
        search.trail = Some(Trail::from(container));
        search.cleaning(container, &route.down[retraced..]);
    }
}

pub(crate) fn info<'s>(place: &'s Place<'s>, path: &FieldPath) -> &'s FieldInfo {
    let find = || {
        let (Some(route), None) = (&path.route, &path.namespace) else {
            return None;
        };
        let container = turning_point(place, route.up)?;
        let start = (container.place.plan, container.place.node);
        node_below(place, container, start, &route.down)
    };
    &find().unwrap_or(&place.plan.undeclared).info
}

/// The node at the end of a route. `plan` and `node` are those of the container.
fn node_below<'s>(
    from: &'s Place<'s>,
    container: &Container<'_, '_>,
    (plan, node): (&'s Plan, &'s Node),
    hops: &[Hop],
) -> Option<&'s Node> {
    let Some((hop, hops)) = hops.split_first() else {
        return Some(node);
    };
    let name = name_of(from, hop);
    let named = name.as_ref().and_then(|(name, _)| node.child(name));
    let child = plan.node(named.map(|child| child.node).or(node.wildcard)?);
    let has_groups = plan.tree.group_ids().len() > 0;
    let (Some((name, hint)), true) = (name, has_groups) else {
        return node_below(from, container, (plan, child), hops);
    };
    // A group's condition is tested at the field's own place, which only its value gives.
    container.child_named(&name, hint, |place, value| {
        let chosen = match &child.cases {
            Some(cases) => groups::case_node(place, cases, plan, from.run),
            None => (plan, child),
        };
        node_below(from, &Container::new(place, value, None), chosen, hops)
    })
}

/// The same for all entries that a route leads to the same values.
fn shared_key(place: &Place<'_>, path: &FieldPath) -> SharedKey {
    let Some(route) = route(place, path) else {
        return SharedKey::default();
    };
    let start = match path.namespace {
        Some(_) => None,
        None => turning_point(place, route.up),
    };
    SharedKey {
        route: route.id,
        container: start.map(|container| container.serial),
        is_choosing_variant: place.run.scratch.is_choosing_variant.get(),
    }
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
    // A question that reads a third field may have another answer for the next entry.
    let (answer, is_same_everywhere) = place.run.watching_place(|| question(other));
    let answer = answer?;
    if is_same_everywhere {
        answers.borrow_mut().insert(key, answer);
    }
    Ok(answer)
}
