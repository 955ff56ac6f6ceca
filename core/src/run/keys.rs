//! Runs the rule for a map's keys.

use std::borrow::Cow;
use std::collections::HashSet;

use super::nested::{run_all, within};
use super::{Container, Finder, Place};
use crate::input::Origin;
use crate::plugin::{Fault, Nested, Verdict};
use crate::{Map, Value};

/// Reports each key's faults at its entry. Where a key was changed, the map is built anew.
pub(crate) fn apply(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    let nested = within(place, rule.node()).ok_or(Fault::ended())?;
    let container = Container::new(place, value, None);
    let (mut keys, mut pairs) = (HashSet::new(), Vec::new());
    let mut passed = true;
    let mut is_changed = false;
    container.load_entries(|entry, content, _| {
        // A blank key is a key like any other, so it is checked.
        let origin = &Origin {
            exact: true,
            ..*entry.origin
        };
        let place = Place {
            plan: nested.plan,
            node: nested.node,
            owner: nested.owner,
            nesting: nested.nesting,
            origin,
            ..*entry
        };
        let sent = container.source_key(entry);
        let Some(clean) = clean_key(&place, sent.clone()) else {
            passed = false;
            return;
        };
        is_changed |= clean != sent;
        if !keys.insert(clean.clone()) {
            place.fail(Finder::Type, Fault::new().code("repeated_key"), None);
            passed = false;
        }
        pairs.push((clean, std::mem::take(content)));
    });
    if !passed {
        return Err(Fault::reported());
    }
    if is_changed {
        *value = Map::owned(pairs).into();
    }
    Ok(())
}

fn clean_key<'a>(place: &Place<'_>, sent: Cow<'a, str>) -> Option<Cow<'a, str>> {
    let mut key = Value::Text(sent);
    if run_all(place, &mut key).failed() {
        return None;
    }
    Some(match key {
        Value::Text(text) => text,
        other => match other.as_str() {
            Some(spelling) => spelling.to_owned().into(),
            None => other.to_string().into(),
        },
    })
}
