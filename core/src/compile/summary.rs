//! What can be said of a node only once all nodes are compiled.

use std::collections::HashSet;

use super::{Node, NodeId, Step, Tree};
use crate::plugin::{Kinds, Nesting};
use crate::{Kind, Unknown};

pub(super) fn complete(nodes: &mut [Node], tree: &Tree) {
    let has_secrets = nodes.iter().any(|node| node.info.secret);
    for index in 0..nodes.len() {
        let node = &nodes[index];
        let changes_within = reaches(nodes, node.below(), |node| {
            node.changes || node.is_container
        });
        let holds_secret = has_secrets && reaches(nodes, [NodeId(index)], |node| node.info.secret);
        let is_under_rules = node.declarations.iter().any(|id| tree.is_under_rules(*id));
        let has_children = !node.named.is_empty() || node.wildcard.is_some();
        let refuses_single = has_children
            && (is_under_rules || node.unknown == Unknown::Reject)
            && !takes_single(nodes, node);
        let node = &mut nodes[index];
        (node.changes_within, node.holds_secret, node.refuses_single) =
            (changes_within, holds_secret, refuses_single);
        // Without rules of its own, a single value in place of the children is undeclared input.
        node.is_declared &= is_under_rules || !has_children || node.declarations.is_empty();
    }
}

/// Whether a rule asks for a single value, as `any:(string),(list)` does.
fn takes_single(nodes: &[Node], node: &Node) -> bool {
    let is_single = |kind: &Kind| !matches!(kind, Kind::List | Kind::Map);
    let asks = |step: &Step| {
        let takes = step.filter.as_ref().and_then(|filter| filter.takes);
        let mut on_value = step
            .bindings
            .nested
            .iter()
            .filter(|(_, how)| matches!(how, Nesting::Apply | Nesting::Attempt));
        takes.is_some_and(|kinds| !kinds.overlaps(Kinds::CONTAINER))
            || (step.role.type_rule && step.role.passes.iter().any(is_single))
            || on_value.any(|(id, _)| takes_single(nodes, &nodes[id.0]))
    };
    [Kind::Text, Kind::Number, Kind::Bool, Kind::File]
        .iter()
        .any(|kind| node.info.is(*kind))
        || node
            .info
            .default
            .as_ref()
            .and_then(|default| default.kind())
            .is_some_and(|kind| is_single(&kind))
        || node.steps.iter().any(asks)
}

pub(super) fn reaches_database(nodes: &[Node], start: NodeId) -> bool {
    reaches(nodes, [start], |node| {
        node.steps.iter().any(|step| step.bindings.needs_database)
    })
}

/// Whether one of these nodes is wanted, or any that runs within one of them.
fn reaches(
    nodes: &[Node],
    starts: impl IntoIterator<Item = NodeId>,
    is_wanted: impl Fn(&Node) -> bool,
) -> bool {
    let (mut seen, mut open) = (HashSet::new(), Vec::from_iter(starts));
    while let Some(node) = open.pop().map(|id| &nodes[id.0]) {
        if is_wanted(node) {
            return true;
        }
        let nested = node.steps.iter().flat_map(|step| &step.bindings.nested);
        let next = node.below().chain(nested.map(|(id, _)| *id));
        open.extend(next.filter(|next| seen.insert(*next)));
    }
    false
}
