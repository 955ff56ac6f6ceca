//! What a run over a filled Rust value needs to know of a node. See `run/filled`.

use std::collections::BTreeSet;

use super::{Classes, Node, NodeId, Step, StepOrigin, reachable};
use crate::Registry;
use crate::input::Filled;
use crate::plugin::Nesting;
use crate::plugin::reference::Hop;
use crate::rule::Validity;

#[derive(Default)]
pub(crate) struct FilledFacts {
    pub(crate) validity: Validity,
    as_it_is: OwnSteps,
    cleaned: OwnSteps,
    /// Someone has written a rule for something within the value.
    pub(crate) has_rules_within: bool,
    pub(crate) reads: Reads,
}

/// What a node's own steps come to, without those that hold for every value of its Rust type.
#[derive(Default)]
pub(crate) struct OwnSteps {
    /// There is a step or a default.
    pub(crate) exist: bool,
    /// A shortcut: the values that need none of them.
    pub(crate) passing: Classes,
    /// A shortcut: no value needs any of them.
    pub(crate) pass_all: bool,
    /// A shortcut: they pass `None`, whether it stands for an absent value or for null.
    pub(crate) pass_none: bool,
}

/// The children of a list, map or struct that the steps within it read as other fields.
#[derive(Default)]
pub(crate) struct Reads {
    names: Vec<String>,
    /// The endings of names, such as `_confirmation`.
    suffixes: Vec<String>,
    all: bool,
}

impl FilledFacts {
    #[inline]
    pub(crate) fn own_steps(&self, filled: Filled) -> &OwnSteps {
        match filled {
            Filled::AsItIs => &self.as_it_is,
            Filled::Cleaned | Filled::Shared => &self.cleaned,
        }
    }
}

impl Reads {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        !self.all && self.names.is_empty() && self.suffixes.is_empty()
    }

    pub(crate) fn includes(&self, name: &str) -> bool {
        let mut suffixes = self.suffixes.iter();
        self.all
            || self.names.iter().any(|own| own == name)
            || suffixes.any(|suffix| name.ends_with(suffix))
    }

    /// Adds where a route goes from here. Without a hop it ends at the container itself.
    fn add(&mut self, hop: Option<&Hop>) {
        match hop {
            Some(Hop::Key(name)) => self.names.push(name.clone()),
            Some(Hop::Suffixed(suffix)) => self.suffixes.push(suffix.clone()),
            Some(Hop::Each { .. }) | None => self.all = true,
        }
    }
}

impl Step {
    /// Whether it runs on a filled value that is judged as it is. A sanitizer does so only if it is
    /// a check too, as `integer` and `any` are, or if it applies other rules, as `when` does.
    pub(super) fn judges_filled_value(&self) -> bool {
        let mut nested = self.bindings.nested.iter();
        let applies =
            nested.any(|(_, how)| matches!(how, Nesting::Apply | Nesting::ApplyToEntries));
        let may_refuse = self.filter.as_ref().is_some_and(|filter| {
            let converts = filter.get_changes().is_none() && filter.get_gives().is_some();
            !filter.message.is_empty() && (converts || !self.bindings.nested.is_empty())
        });
        !self.origin.follows_from_type()
            && (!self.changes || self.role.type_rule || applies || may_refuse)
    }

    /// Whether someone wrote it as a rule.
    pub(crate) fn is_written(&self) -> bool {
        !self.origin.follows_from_type() && self.origin != StepOrigin::Dialect
    }
}

pub(super) fn complete(nodes: &mut [Node], registry: &Registry) {
    let has_rules =
        |node: &Node| node.info.default.is_some() || node.steps.iter().any(Step::is_written);
    for index in 0..nodes.len() {
        // A `Valid<T>` has passed alone, but `distinct` in it compares it with its neighbours.
        let reads_peers = |node: &Node| {
            node.steps
                .iter()
                .any(|step| !step.bindings.wider_routes.is_empty())
        };
        if nodes[index].filled.validity == Validity::Proven
            && reachable(nodes, [NodeId(index)], Node::next_nodes).any(reads_peers)
        {
            nodes[index].filled.validity.add_rules();
        }
        let node = &nodes[index];
        let as_it_is = own_steps(node, Classes::AS_IT_IS, registry);
        let cleaned = own_steps(node, Classes::default(), registry);
        let has_rules_within = reachable(nodes, node.below(), Node::below).any(has_rules);

        let facts = &mut nodes[index].filled;
        (facts.as_it_is, facts.cleaned) = (as_it_is, cleaned);
        facts.has_rules_within = has_rules_within;
    }
    note_reads(nodes);
}

/// `mode` is the class that the run adds to every value.
fn own_steps(node: &Node, mode: Classes, registry: &Registry) -> OwnSteps {
    let passes = |class: Classes| {
        let mut steps = node.steps.iter();
        steps.all(|step| step.origin.follows_from_type() || step.skips.meets(class | mode))
    };
    let has_default = node.info.default.is_some();
    let exist =
        node.filled.validity != Validity::Proven && (has_default || !passes(Classes::default()));
    if !registry.takes_shortcuts || node.cases.is_some() {
        return OwnSteps {
            exist,
            ..OwnSteps::default()
        };
    }
    // In a filled value, blank text is as empty as an empty list.
    let blank = Classes::BLANK.when(passes(Classes::EMPTY));
    let passing = Classes::passing(&[Classes::EMPTY], passes) | blank;
    let null = Classes::of(&crate::Value::Null, node);
    OwnSteps {
        exist,
        passing: passing | Classes::ANY.when(!exist),
        pass_all: !exist,
        pass_none: !exist || (!has_default && passes(Classes::ABSENT) && passes(null)),
    }
}

/// Tells each container at which a route turns downwards where that route goes on.
fn note_reads(nodes: &mut [Node]) {
    let parents = parents(nodes);
    let mut turns = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let bindings = node.steps.iter().map(|step| &step.bindings);
        for route in bindings.flat_map(|own| own.routes.iter().chain(&own.wider_routes)) {
            // A route turns lower if only one value is wanted.
            for retraced in [0, route.retraced] {
                let mut level = BTreeSet::from([index]);
                for _ in retraced..route.up {
                    level = level.iter().flat_map(|at| &parents[*at]).copied().collect();
                }
                let hop = route.down.get(retraced);
                turns.extend(level.into_iter().map(|at| (at, hop.cloned())));
            }
        }
    }
    for (index, hop) in turns {
        nodes[index].filled.reads.add(hop.as_ref());
    }
}

/// For each node, the nodes of the containers that its value may stand in.
fn parents(nodes: &[Node]) -> Vec<BTreeSet<usize>> {
    let mut parents = vec![BTreeSet::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let named = node.named.iter().map(|child| child.node);
        let mut open: Vec<NodeId> = named.chain(node.wildcard).collect();
        while let Some(NodeId(child)) = open.pop() {
            if parents[child].insert(index) {
                // These stand in the place of the node that has them.
                let child = &nodes[child];
                open.extend(child.nested().chain(child.sharing_value()));
                open.extend(child.case_nodes());
            }
        }
    }
    parents
}
