//! Runs the rule for a map's keys.

use std::collections::HashSet;

use super::nested::{reported, run_all, within};
use super::{Container, Place};
use crate::input::Origin;
use crate::plugin::{Fault, Nested, Verdict};
use crate::{Map, Value};

/// Reports each key's faults at its entry. Where a key was changed, the map is built anew.
pub(crate) fn apply(place: &Place<'_>, rule: &Nested, value: &mut Value<'_>) -> Verdict {
    let nested = within(place, rule.node()).ok_or(reported(true))?;
    let (mut keys, mut passed, mut is_changed) = (HashSet::new(), true, false);
    let (container, mut pairs) = (Container::new(place, value, None), Vec::new());
    container.load_entries(|entry, content, _| {
        // A blank key is a key like any other, so it is checked.
        let origin = &Origin {
            exact: true,
            ..*entry.origin
        };
        let place = Place {
            node: nested.node,
            owner: nested.owner,
            nesting: nested.nesting,
            origin,
            ..*entry
        };
        let sent = container.source_key(entry);
        let mut key = Value::Text(sent.clone());
        if run_all(&place, &mut key).failed() {
            return passed = false;
        }
        let clean = match key {
            Value::Text(text) => text,
            other => other
                .as_str()
                .map_or_else(|| other.to_string(), str::to_owned)
                .into(),
        };
        is_changed |= clean != sent;
        if !keys.insert(clean.clone()) {
            place.fail(None, Fault::new().code("repeated_key"), None);
            passed = false;
        }
        pairs.push((clean, std::mem::take(content)));
    });
    if passed && is_changed {
        *value = Map::owned(pairs).into();
    }
    passed.then_some(()).ok_or(reported(false))
}
