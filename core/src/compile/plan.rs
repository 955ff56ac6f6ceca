//! Compiled rules.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Classes, DeclaredId, NodeId, Outline, Shortcuts, Tree, Union};
use crate::plugin::reference::Route;
use crate::plugin::{Action, FieldInfo, FieldPath, Filter, Measure, Nesting, Role};
use crate::registry::Clock;
use crate::report::{FieldWording, StepWording};
use crate::rule::Fits;
use crate::{Messages, Registry, RuleSetBuilder, Unknown, Value};

pub(crate) struct Plan {
    /// The root comes first.
    pub(crate) nodes: Vec<Node>,
    /// Stands for every place that nothing declares.
    pub(crate) undeclared: Node,
    /// False when every field names its namespace, so that a body need not be read.
    pub(crate) reads_defaults: bool,
    pub(crate) needs_database: bool,
    /// Some field comes from a namespace of its own, or some step reads one.
    pub(crate) names_a_namespace: bool,
    pub(super) outline: Outline,
    pub(crate) messages: Messages,
    pub(crate) clock: Option<Clock>,
    pub(crate) source: RuleSetBuilder,
    /// These two are kept only to find warnings.
    pub(crate) tree: Tree,
    pub(crate) registry: Registry,
}

/// What is done with the value at one kind of place.
pub(crate) struct Node {
    pub(crate) steps: Vec<Step>,
    /// Steps that say what a Rust type checks by itself. They are exported, and never run.
    pub(crate) described: Vec<Step>,
    pub(crate) info: FieldInfo,
    pub(crate) shortcuts: Shortcuts,
    /// In a form, a single value is a list of one.
    pub(crate) wraps: bool,
    /// What a form means by leaving the field out or blank: `false` for a checkbox, say.
    pub(crate) unsent: Option<Value<'static>>,
    /// Its own steps may change the value.
    pub(crate) changes: bool,
    /// False for a place that only lies on the way to a declared one.
    pub(crate) is_declared: bool,
    /// Only declared children are kept.
    pub(crate) is_container: bool,
    pub(crate) named: Vec<Child>,
    pub(crate) wildcard: Option<NodeId>,
    pub(crate) unknown: Unknown,
    pub(crate) union: Option<Union>,
    pub(crate) parts: Vec<Part>,
    /// Something within it may be changed, or lose undeclared entries.
    pub(crate) changes_within: bool,
    /// It has children, so a single value in its place is a fault.
    pub(crate) refuses_single: bool,
    /// It, or something within it, is `secret`.
    pub(crate) holds_secret: bool,
    /// A Rust type takes the value whole, whatever it is.
    pub(crate) takes_any: bool,
    /// Other names under which it may be sent.
    pub(crate) aliases: Vec<String>,
    pub(crate) fits: Option<Fits>,
    pub(crate) from: Option<String>,
    /// For the faults that no step finds.
    pub(crate) wording: Arc<StepWording>,
    pub(crate) declarations: Vec<DeclaredId>,
}

pub(crate) struct Child {
    pub(crate) name: String,
    pub(crate) fingerprint: u32,
    pub(crate) node: NodeId,
    /// The node that applies when the parent is no list or map. A type's fields have none, but
    /// `address.city` is checked even without an address.
    pub(crate) without_parent: Option<NodeId>,
    /// It chooses a union's variant.
    pub(crate) is_union_tag: bool,
    pub(crate) aliases: Vec<String>,
}

impl Child {
    #[inline]
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name == name || self.aliases.iter().any(|alias| alias == name)
    }
}

/// A map, enum or optional group that a struct flattens.
pub(crate) struct Part {
    pub(crate) node: NodeId,
    /// Later parts do not get the entries that this one declares.
    pub(crate) uses_up: bool,
}

pub(crate) struct Step {
    pub(crate) action: Action,
    /// The values for which the step is not called.
    pub(crate) skips: Classes,
    pub(crate) role: Role,
    pub(crate) changes: bool,
    /// A Rust type has added it.
    pub(crate) is_implied: bool,
    /// It judges what a list or map holds, so it sees the entries as their own rules clean them.
    pub(crate) judges_entries: bool,
    /// `None` for a step that the compiler added.
    pub(crate) filter: Option<Box<Filter>>,
    pub(crate) wording: Arc<StepWording>,
    pub(crate) bindings: Box<Bindings>,
}

/// Where a step was written, for a warning to point at.
#[derive(Default)]
pub(crate) struct StepSource {
    pub(crate) declared: DeclaredId,
    pub(crate) is_from_every_field: bool,
    /// False for typed arguments, which `text` only shows.
    pub(crate) is_rule_string: bool,
    pub(crate) text: String,
    pub(crate) offset: usize,
}

/// What a step asked of its [`Binder`](crate::plugin::Binder).
#[derive(Default)]
pub(crate) struct Bindings {
    pub(crate) source: StepSource,
    pub(crate) references: Vec<FieldPath>,
    pub(crate) nested: Vec<(NodeId, Nesting)>,
    /// The declared fields that are cleaned when this step reads others.
    pub(crate) reads: Vec<DeclaredId>,
    /// The ways to the fields that it reads, but for those that name a namespace.
    pub(crate) routes: Vec<Route>,
    /// The labels of the fields that it names, by path.
    pub(crate) labels: Vec<(String, String)>,
    pub(crate) companions: Vec<String>,
    pub(crate) passes: Vec<(Measure, RangeInclusive<i64>)>,
    pub(crate) converts_to_number: bool,
    pub(crate) converts_to_bool: bool,
    pub(crate) changes_nothing: bool,
    pub(crate) needs_database: bool,
}

impl Node {
    pub(super) fn new(wording: Arc<FieldWording>) -> Self {
        Self {
            steps: Vec::new(),
            described: Vec::new(),
            info: FieldInfo::default(),
            shortcuts: Shortcuts::default(),
            wraps: false,
            unsent: None,
            changes: false,
            is_declared: false,
            is_container: false,
            named: Vec::new(),
            wildcard: None,
            unknown: Unknown::Drop,
            union: None,
            parts: Vec::new(),
            changes_within: false,
            refuses_single: false,
            holds_secret: false,
            takes_any: false,
            aliases: Vec::new(),
            fits: None,
            from: None,
            wording: Arc::new(StepWording::bare(wording)),
            declarations: Vec::new(),
        }
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Child> {
        self.named.iter().find(|child| child.name == name)
    }

    pub(super) fn names_a_namespace(&self) -> bool {
        let mut references = self.steps.iter().flat_map(|step| &step.bindings.references);
        self.from.is_some() || references.any(|path| path.namespace.is_some())
    }

    /// The nodes of its children, parts and variants.
    pub(crate) fn below(&self) -> impl Iterator<Item = NodeId> {
        let variants = self.union.iter().flat_map(|union| &union.nodes);
        let named = self.named.iter().map(|child| child.node);
        let parts = self.parts.iter().map(|part| part.node);
        named
            .chain(self.wildcard)
            .chain(parts)
            .chain(variants.copied())
    }
}

impl Plan {
    #[inline]
    pub(crate) fn root(&self) -> &Node {
        &self.nodes[0]
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names = self.root().named.iter().map(|child| &child.name);
        f.debug_list().entries(names).finish()
    }
}
