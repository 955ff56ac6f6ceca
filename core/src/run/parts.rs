//! Reads what a struct flattens: a map, an enum or an optional group. Such a part gets a map of the
//! entries that the struct's own fields leave over.

use super::{Children, Container, Mode, Place, Visit};
use crate::compile::{Node, Plan};
use crate::{Map, Unknown, Value};

impl<'a> Children<'_, 'a> {
    /// Visits the next part, if there is one. `read` gives `None` for a failure.
    pub(crate) fn next_part<R>(
        &mut self,
        mut read: impl FnMut(Visit<'_, 'a>) -> Option<R>,
    ) -> Option<Option<R>> {
        let (container, index) = (&self.container, self.parts_read);
        let (outer, plan) = (container.place, container.place.run.plan);
        let node = plan.node(outer.node.parts.get(index)?.node);
        self.parts_read += 1;
        let other = node
            .from
            .as_deref()
            .map(|namespace| container.read_from(namespace, None));
        let origin = other.as_ref().map_or(outer.origin, |(_, origin)| origin);
        let mut value = match &other {
            Some((value, _)) => left_over(&Container::new(outer, value, None), index),
            None => left_over(container, index),
        };
        let place = Place {
            node,
            origin,
            owner: None,
            is_part: true,
            ..*outer
        };

        let is_sent = |(name, entry): (&str, Value<'_>)| {
            takes(plan, node, name) && !entry.is_null() && !entry.is_blank()
        };
        let is_sent = value.as_map().is_some_and(|map| map.iter().any(is_sent));
        // An optional group is absent if it fails and none of it was sent. As in serde, exact input
        // may also leave it incomplete; but a filter's verdict always stands.
        if node.info.nullable && (!is_sent || origin.exact) {
            let (run, trial) = (
                outer.run,
                Place {
                    mode: Mode::Trial,
                    nesting: outer.nesting + 1,
                    ..place
                },
            );
            let earlier = run.trial_faults.take();
            let result = read(Visit::new(&trial, &mut value.clone(), container.root));
            let faults = run.trial_faults.replace(earlier);
            if result.is_some() && outer.keeps_trial_result() {
                return Some(result);
            } else if result.is_none() && (!is_sent || faults.of_filters == 0) {
                return Some(read(Visit::passed(
                    &place,
                    &mut Value::Absent,
                    container.root,
                )));
            } else if outer.mode.is_silent() {
                run.trial_faults.set(earlier + faults);
                return Some(None);
            }
        }
        Some(read(Visit::new(&place, &mut value, container.root)))
    }
}

/// The entries for the part at `index`.
fn left_over<'a>(container: &Container<'_, 'a>, index: usize) -> Value<'a> {
    let (plan, parts) = (container.place.run.plan, &container.place.node.parts);
    let mut pairs = Vec::new();
    container.load_entries(|entry, value, _| {
        let (name, mut earlier) = (entry.key.text(), parts[..index].iter());
        let is_used =
            earlier.any(|part| part.uses_up && declares(plan, plan.node(part.node), &name));
        if !is_used && !container.claims(entry.key) {
            pairs.push((container.source_key(entry), std::mem::take(value)));
        }
    });
    let own = plan.node(parts[index].node);
    pairs.extend(
        container
            .route_parameters()
            .filter(|(name, _)| declares(plan, own, name)),
    );
    Map::owned(pairs).into()
}

/// Whether a part, or any of its variants, has a field of this name.
fn declares(plan: &Plan, node: &Node, name: &str) -> bool {
    let variants = node
        .union
        .iter()
        .flat_map(|union| union.nodes.iter().copied());
    let mut within = variants.chain(node.parts.iter().map(|part| part.node));
    node.named.iter().any(|child| child.is_called(name))
        || node
            .union
            .as_ref()
            .is_some_and(|union| union.declared.is_chosen_by_key(name))
        || within.any(|id| declares(plan, plan.node(id), name))
}

/// Whether a part reads an entry of this name.
pub(super) fn takes(plan: &Plan, node: &Node, name: &str) -> bool {
    node.wildcard.is_some() || node.unknown == Unknown::Keep || declares(plan, node, name)
}
