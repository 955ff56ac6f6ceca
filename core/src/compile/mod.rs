//! Turns rules into a [`Plan`]: one node for each kind of place that a value can stand in.
//!
//! Where several declared paths match one place, as `to.0` and `to.*` do, its node is made of
//! all of them. Places with the same declarations share a node, so a recursive type is a cycle.
//!
//! The declared paths become a [`Tree`]. For each node, a `Draft` gathers the steps, `children.rs`
//! links the children, and `bind.rs` makes the steps ready to run. Last, `summary.rs` and `verify.rs`
//! look at the plan as a whole.

mod bind;
mod build;
mod checks;
mod children;
mod draft;
mod expected;
mod filled;
mod graph;
mod groups;
mod late_arguments;
mod nodes;
mod plan;
mod rust_types;
mod shortcuts;
mod summary;
mod tree;
mod union;
mod uploads;
mod verify;

use std::sync::Arc;

use expected::Outline;
pub use expected::{Consumer, ConsumerId, Expected};
pub(crate) use filled::{FilledFacts, OwnSteps, Reads};
use graph::{Graph, NodeKey};
pub(crate) use groups::{Branch, Case, Cases};
pub(crate) use plan::{
    Bindings, Child, Node, Part, Plan, Standing, Step, StepOrigin, StepSource, reachable,
};
pub(crate) use shortcuts::{Classes, PlainUse, Shortcuts};
pub(crate) use tree::{DeclaredId, GroupId, Tree};
pub(crate) use union::{DeclaredUnion, Union};

use crate::plugin::NodeId;
use crate::report::FieldWording;
use crate::rule::Presence;
use crate::{Field, Registry, RuleError, RuleSetBuilder, Unknown};

pub(crate) struct Compiler<'c> {
    pub(crate) registry: &'c Registry,
    pub(crate) graph: &'c mut Graph,
}

/// The field that a step was written for.
#[derive(Clone, Default)]
pub(crate) struct StepContext {
    pub(crate) declared: DeclaredId,
    /// The step runs on an entry or another field, not on the declared field's own value.
    pub(crate) on_other: bool,
    wording: Arc<FieldWording>,
}

impl Plan {
    pub(crate) fn compile(rules: RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let registry = &registry.speaking(rules.root.outermost_dialect());
        Self::of_tree(Tree::new(&rules, registry)?, rules, registry)
    }

    /// A plan whose root has one nameless field.
    pub(crate) fn single(field: Field, registry: &Registry) -> Result<Self, RuleError> {
        let tree = Tree::single(&field, registry)?;
        Self::of_tree(tree, RuleSetBuilder::default(), registry)
    }

    fn of_tree(tree: Tree, source: RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let mut graph = Graph::new(tree, &source, registry);
        graph.node_for(NodeKey {
            declarations: vec![Tree::ROOT],
            is_in_secret: false,
        });
        let mut compiler = Compiler {
            registry,
            graph: &mut graph,
        };
        compiler.compile_waiting()?;
        compiler.check_unused()?;
        Self::complete(graph, source, registry)
    }

    /// Makes the plan of a graph in which no node is waiting.
    fn complete(
        mut graph: Graph,
        source: RuleSetBuilder,
        registry: &Registry,
    ) -> Result<Self, RuleError> {
        let mut compiler = Compiler {
            registry,
            graph: &mut graph,
        };
        let undeclared = compiler.undeclared_node()?;
        let mut nodes = graph.take_nodes()?;
        summary::complete(&mut nodes, registry);
        let is_of_rust_type = source.root.implied.presence != Presence::Unstated;
        if is_of_rust_type {
            filled::complete(&mut nodes, registry);
        }
        verify::check(&nodes, &graph.tree)?;
        let (root, implied) = (&nodes[0], &source.root.implied);
        Ok(Self {
            reads_defaults: graph.has_routes
                || root.below().any(|id| nodes[id.0].from.is_none())
                || root.wildcard.is_some()
                || (root.fits.is_some() && implied.members.is_none())
                || implied.native.is_some()
                || root.unknown != Unknown::Drop,
            needs_database: graph.has_async_checks || summary::reaches_database(&nodes, NodeId(0)),
            names_a_namespace: nodes.iter().any(names_a_namespace),
            outline: Outline::of(&nodes),
            undeclared,
            messages: registry.messages.clone(),
            clock: registry.clock.clone(),
            nodes,
            source,
            tree: graph.tree,
            registry: registry.clone(),
        })
    }
}

fn names_a_namespace(node: &Node) -> bool {
    let mut references = node.steps.iter().flat_map(|step| &step.bindings.references);
    node.from.is_some() || references.any(|path| path.namespace.is_some())
}
