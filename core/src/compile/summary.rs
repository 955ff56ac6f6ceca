//! What can be said of a node only once all nodes are compiled.

use super::{Node, NodeId, Step, reachable};
use crate::plugin::{Kinds, Nesting};
use crate::rule::Selector;
use crate::{Kind, Registry};

pub(super) fn complete(nodes: &mut [Node], registry: &Registry) {
    let has_secrets = nodes.iter().any(|node| node.info.secret);
    let has_trials = registry.takes_shortcuts && nodes.iter().any(tries_alternatives);
    for index in 0..nodes.len() {
        let (id, node) = (NodeId(index), &nodes[index]);
        let below = || reachable(nodes, node.below(), Node::next_nodes);
        let changes_within = below().any(|inner| inner.changes || inner.is_container);
        let has_trials_within = has_trials && below().any(tries_alternatives);
        let holds_secret =
            has_secrets && reachable(nodes, [id], Node::next_nodes).any(|inner| inner.info.secret);
        let refuses_single = node.refuses_single && !takes_single(nodes, node);
        let companions = reachable(nodes, [id], on_same_value)
            .flat_map(|node| &node.steps)
            .flat_map(|step| step.bindings.companions.clone())
            .collect();

        let node = &mut nodes[index];
        node.changes_within = changes_within;
        node.shortcuts.has_trials_within = has_trials_within;
        node.holds_secret = holds_secret;
        node.refuses_single = refuses_single;
        node.companions = companions;
        let variants = node.union.iter().flat_map(|union| union.nodes.clone());
        for variant in variants.collect::<Vec<_>>() {
            nodes[variant.0].variant_of = Some(id);
        }
    }
    let parts = nodes.iter().flat_map(|node| &node.parts);
    for id in parts.map(|part| part.node).collect::<Vec<_>>() {
        let on_value = reachable(nodes, [id], Node::sharing_value);
        nodes[id.0].names_as_part = on_value.flat_map(names_read).collect();
    }
}

/// The names of a node's children, and those of its variants where a key chooses one.
fn names_read(node: &Node) -> Vec<String> {
    let mut names = Vec::new();
    for child in &node.named {
        names.push(child.name.clone());
        names.extend_from_slice(&child.aliases);
    }
    if let Some(union) = &node.union
        && union.declared.selector == Selector::Key
    {
        let variants = union.declared.variants.iter();
        names.extend(variants.flat_map(|variant| variant.names.clone()));
    }
    names
}

fn on_same_value(node: &Node) -> impl Iterator<Item = NodeId> {
    let nested = node.steps.iter().flat_map(Step::rules_on_value);
    let variants = node.union.iter().flat_map(|union| &union.nodes);
    nested.chain(variants.copied()).chain(node.case_nodes())
}

fn tries_alternatives(node: &Node) -> bool {
    let mut nested = node.steps.iter().flat_map(|step| &step.bindings.nested);
    node.union.is_some() || nested.any(|(_, how)| *how == Nesting::Attempt)
}

/// Whether a rule asks for a single value, as `any:(string),(list)` does.
fn takes_single(nodes: &[Node], node: &Node) -> bool {
    let is_single = |kind: &Kind| !matches!(kind, Kind::List | Kind::Map);
    let asks = |step: &Step| {
        let takes = step.filter.as_ref().and_then(|filter| filter.takes);
        takes.is_some_and(|kinds| !kinds.overlaps(Kinds::CONTAINER))
            || (step.role.type_rule && step.role.passes.iter().any(is_single))
            || step
                .rules_on_value()
                .any(|id| takes_single(nodes, &nodes[id.0]))
    };
    let singles = [Kind::Text, Kind::Number, Kind::Bool, Kind::File];
    let default = node
        .info
        .default
        .as_ref()
        .and_then(|default| default.kind());
    singles.iter().any(|kind| node.info.is(*kind))
        || default.is_some_and(|kind| is_single(&kind))
        || node.steps.iter().any(asks)
}

pub(super) fn reaches_database(nodes: &[Node], start: NodeId) -> bool {
    let mut steps = reachable(nodes, [start], Node::next_nodes).flat_map(|node| &node.steps);
    steps.any(|step| step.bindings.needs_database)
}
