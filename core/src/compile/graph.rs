//! A plan in the making: the nodes that are compiled, and those that wait for it.

use std::collections::HashMap;
use std::sync::Arc;

use super::{DeclaredId, Node, NodeId, Tree};
use crate::messages::Overrides;
use crate::report::FieldWording;
use crate::{Registry, Rule, RuleError, RuleSetBuilder};

/// Places with equal keys share a node.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct NodeKey {
    /// The declared paths that match the place, the most exact first.
    pub(super) declarations: Vec<DeclaredId>,
    /// The place is within a `secret` field, and so is secret too.
    pub(super) is_in_secret: bool,
}

/// A nested rule that stands alone. It may contain itself through a named type.
#[derive(PartialEq)]
pub(super) struct StandaloneRule {
    pub(super) declared: DeclaredId,
    /// Its faults have the label and messages of the field that it was written for.
    pub(super) wording: Arc<FieldWording>,
    pub(super) rule: Rule,
    pub(super) is_secret: bool,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) tree: Tree,
    pub(super) every_field: Rule,
    pub(super) shared_messages: Arc<Overrides>,
    /// A node is `None` while it is being compiled or waits for that.
    nodes: Vec<Option<Node>>,
    by_key: HashMap<NodeKey, NodeId>,
    pub(super) waiting: Vec<(NodeId, NodeKey)>,
    pub(super) standalone: Vec<(StandaloneRule, NodeId)>,
    /// How many nested rules and variants are being compiled, one within another.
    pub(super) depth: usize,
    /// Some step has bound a path to another field.
    pub(crate) has_routes: bool,
    pub(super) has_async_checks: bool,
}

/// How far a graph had got.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    nodes: usize,
    depth: usize,
}

impl Graph {
    pub(super) fn new(tree: Tree, source: &RuleSetBuilder, registry: &Registry) -> Self {
        Self {
            tree,
            every_field: source.every_field.clone(),
            shared_messages: Arc::new(registry.by_main_names(&source.root.wording)),
            ..Self::default()
        }
    }

    /// The id of a node that is to be [filled](Self::fill) in later.
    pub(super) fn reserve(&mut self) -> NodeId {
        self.nodes.push(None);
        NodeId(self.nodes.len() - 1)
    }

    pub(super) fn fill(&mut self, id: NodeId, node: Node) {
        self.nodes[id.0] = Some(node);
    }

    pub(super) fn add(&mut self, node: Node) -> NodeId {
        let id = self.reserve();
        self.fill(id, node);
        id
    }

    /// `None` until the node is compiled.
    pub(super) fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes[id.0].as_ref()
    }

    /// The node for a kind of place. A new one waits to be compiled.
    pub(super) fn node_for(&mut self, key: NodeKey) -> NodeId {
        if let Some(known) = self.by_key.get(&key) {
            return *known;
        }
        let id = self.reserve();
        self.by_key.insert(key.clone(), id);
        self.waiting.push((id, key));
        id
    }

    /// Whether running a nested rule may change a value. A rule that contains itself is asked about
    /// before it is compiled, and the safe answer is then yes.
    pub(crate) fn may_change(&self, id: NodeId) -> bool {
        self.get(id)
            .is_none_or(|node| node.changes || node.is_container || node.union.is_some())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            depth: self.depth,
        }
    }

    /// Forgets the nodes that were added since the mark.
    pub(super) fn roll_back(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.depth = mark.depth;
        self.by_key.retain(|_, id| id.0 < mark.nodes);
        self.waiting.retain(|(id, _)| id.0 < mark.nodes);
        self.standalone.retain(|(_, id)| id.0 < mark.nodes);
    }

    pub(super) fn take_nodes(&mut self) -> Result<Vec<Node>, RuleError> {
        let nodes: Option<Vec<Node>> = self.nodes.drain(..).collect();
        nodes.ok_or_else(|| RuleError::new("a filter ignored the error of its nested rule"))
    }
}
