//! Reads what a struct flattens: a map, an enum or an optional group. Such a part gets a map of the
//! entries that the struct's own fields leave over.

use super::{Children, Container, Mode, Place, Reading, Root, Visit};
use crate::compile::Node;
use crate::{Map, Unknown, Value};

impl<'a> Children<'_, 'a> {
    /// Visits the next part, if there is one. `read` gives `None` for a failure.
    pub(crate) fn next_part<R>(
        &mut self,
        mut read: impl FnMut(Visit<'_, 'a>) -> Option<R>,
    ) -> Reading<R> {
        let (index, outer) = (self.parts_read, self.container.place);
        let Some(part) = outer.node.parts.get(index) else {
            return Reading::Nothing;
        };
        self.parts_read += 1;
        if self.is_abandoned() {
            return Reading::Failed;
        }
        let (container, node) = (&self.container, outer.plan.node(part.node));
        let other = container
            .namespace_of(node)
            .map(|from| container.read_from(from, None));
        let mut value = match &other {
            Some((value, _)) => left_over(&Container::new(outer, value, None), index),
            None => left_over(container, index),
        };
        let place = Place {
            node,
            origin: other.as_ref().map_or(outer.origin, |(_, origin)| origin),
            owner: None,
            is_part: true,
            ..*outer
        };
        // A type may flatten itself, which uses up no input.
        if outer.is_part && !place.may_go_deeper() {
            return Reading::Failed;
        }
        let made = if node.info.nullable {
            read_optional(&place, &mut value, container.root, &mut read)
        } else {
            read(Visit::new(&place, &mut value, container.root))
        };
        self.passed &= made.is_some();
        made.into()
    }
}

/// An optional group is absent if it fails and none of it was sent. As in serde, exact input may also
/// leave it incomplete; but the verdict of a rule or a `check` always stands.
fn read_optional<'a, R>(
    place: &Place<'_>,
    value: &mut Value<'a>,
    root: Option<&Root<'_, 'a>>,
    read: &mut dyn FnMut(Visit<'_, 'a>) -> Option<R>,
) -> Option<R> {
    let is_own = |(name, entry): (&str, Value<'_>)| {
        takes(place.node, name) && !entry.is_null() && !entry.is_blank()
    };
    let is_sent = value.as_map().is_some_and(|map| map.iter().any(is_own));
    if is_sent && !place.origin.exact {
        return read(Visit::new(place, value, root));
    }
    let trial = Place {
        mode: Mode::Count,
        nesting: place.nesting.saturating_add(1),
        ..*place
    };
    let run = place.run;
    let (made, faults) = run.with_own_tally(|| read(Visit::new(&trial, &mut value.clone(), root)));
    match made {
        Some(made) if place.keeps_trial_result() => Some(made),
        None if !is_sent || faults.of_rules == 0 => {
            read(Visit::passed(place, &mut Value::Absent, root))
        }
        None if place.mode.is_silent() => {
            run.add_to_tally(faults);
            None
        }
        _ => read(Visit::new(place, value, root)),
    }
}

/// The entries for the part at `index`.
fn left_over<'a>(container: &Container<'_, 'a>, index: usize) -> Value<'a> {
    let (plan, parts) = (container.place.plan, &container.place.node.parts);
    let mut pairs = Vec::new();
    container.load_entries(|entry, value, _| {
        let (name, mut earlier) = (entry.key.text(), parts[..index].iter());
        let is_used = earlier.any(|part| part.uses_up && declares(plan.node(part.node), &name));
        if !is_used && !container.claims(entry.key) {
            pairs.push((container.source_key(entry), std::mem::take(value)));
        }
    });
    let own = plan.node(parts[index].node);
    let from_route = container.route_parameters();
    pairs.extend(from_route.filter(|(name, _)| declares(own, name)));
    Map::owned(pairs).into()
}

/// Whether a part, or any of its variants and parts, has a field of this name.
fn declares(part: &Node, name: &str) -> bool {
    part.names_as_part.iter().any(|own| own == name)
}

/// Whether a part reads an entry of this name.
pub(super) fn takes(part: &Node, name: &str) -> bool {
    part.wildcard.is_some() || part.unknown == Unknown::Keep || declares(part, name)
}
