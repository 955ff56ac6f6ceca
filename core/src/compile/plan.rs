//! Compiled rules.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{
    Cases, Classes, DeclaredId, FilledFacts, GroupId, NodeId, Outline, Shortcuts, Tree, Union,
};
use crate::path::{self, Segment};
use crate::plugin::reference::Reference;
use crate::plugin::reference::Route;
use crate::plugin::{Action, FieldInfo, FieldPath, Filter, Measure, Nesting, Role};
use crate::registry::Clock;
use crate::report::{FieldWording, StepWording};
use crate::rule::{ExampleValue, Fits, RustShape};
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
    /// What the plan was compiled from: for warnings, exports and further [`Cases`].
    pub(crate) source: RuleSetBuilder,
    pub(crate) tree: Tree,
    pub(crate) registry: Registry,
}

/// What is done with the value at one kind of place.
pub(crate) struct Node {
    // Where the value comes from.
    /// The declared paths that match the place, the most exact first. A nested rule has none.
    pub(crate) declarations: Vec<DeclaredId>,
    /// Set if groups have a say here. This node then only describes the place: one of the cases runs.
    pub(crate) cases: Option<Box<Cases>>,
    pub(crate) standing: Standing,
    pub(crate) from: Option<String>,
    /// Other names under which it may be sent.
    pub(crate) aliases: Vec<String>,
    /// The endings of the names of fields that go with it, such as `_confirmation`.
    pub(crate) companions: Vec<String>,

    // Its own rule.
    pub(crate) info: FieldInfo,
    /// What a form means by leaving the field out or blank: `false` for a checkbox, say.
    pub(crate) unsent: Option<Value<'static>>,
    /// In a form, a single value is a list of one.
    pub(crate) wraps: bool,
    pub(crate) steps: Vec<Step>,
    /// Steps that say what a Rust type checks by itself. They are exported, and never run.
    pub(crate) described: Vec<Step>,
    pub(crate) example: Option<ExampleValue>,
    /// For the faults that no step finds.
    pub(crate) wording: Arc<StepWording>,
    /// False for a place that only lies on the way to a declared one.
    pub(crate) is_declared: bool,
    /// Its own steps may change the value.
    pub(crate) changes: bool,
    pub(crate) shortcuts: Shortcuts,

    // What is within the value.
    /// Only declared children are kept.
    pub(crate) is_container: bool,
    pub(crate) named: Vec<Child>,
    pub(crate) wildcard: Option<NodeId>,
    pub(crate) unknown: Unknown,
    /// Children that only idle groups name. They are left out, whatever `unknown` says.
    pub(crate) idle_children: Vec<String>,
    pub(crate) union: Option<Union>,
    /// If it is a variant: the node of its union.
    pub(crate) variant_of: Option<NodeId>,
    pub(crate) parts: Vec<Part>,
    /// If it is a part: the names that it, its variants and its own parts read.
    pub(crate) names_as_part: Vec<String>,
    /// It has children, so a single value in its place is a fault.
    pub(crate) refuses_single: bool,
    /// Something within it may be changed, or lose undeclared entries.
    pub(crate) changes_within: bool,
    /// It, or something within it, is `secret`.
    pub(crate) holds_secret: bool,

    // The Rust type that reads it.
    pub(crate) rust_shape: RustShape,
    pub(crate) fits: Option<Fits>,
    /// It is `nullable` only for its Rust default, which does not replace the null of exact input.
    pub(crate) has_rust_default: bool,
    pub(crate) filled: FilledFacts,
}

/// What is left of a place's declarations when those of idle groups are set aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// None. The value is not looked at, and is left out.
    #[default]
    Idle,
    /// Only wildcards, which apply only to a value that is there.
    Wildcard,
    /// One that names it.
    Named,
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
    pub(crate) origin: StepOrigin,
    pub(crate) role: Role,
    pub(crate) changes: bool,
    /// It judges what a list or map holds, so it sees the entries as their own rules clean them.
    pub(crate) judges_entries: bool,
    /// The filter that gives it its code and messages.
    pub(crate) filter: Option<Box<Filter>>,
    pub(crate) wording: Arc<StepWording>,
    pub(crate) bindings: Box<Bindings>,
}

/// Why a node has a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum StepOrigin {
    /// It stands in the field's rule, or in that of a named type.
    #[default]
    Written,
    EveryField,
    /// The dialect's cleaning. Null that it makes is checked like null that was sent.
    Dialect,
    /// A filter that the Rust type implies, such as `integer`. In exact input it converts nothing.
    RustType,
    /// The Rust type's own conversion, which is no filter and knows about exact input itself.
    RustConversion,
    /// It says what the Rust type checks by itself, and never runs.
    Described,
    /// The check that a value can have a type's fields.
    FieldsCheck,
    /// The check that a union's tag names a variant.
    Tag,
    /// It runs the rule for a map's keys.
    Keys,
    /// It holds one condition of a group.
    Condition,
}

impl StepOrigin {
    /// Whether a Rust type has added the step.
    #[inline]
    pub(crate) fn is_implied(self) -> bool {
        matches!(self, Self::RustType | Self::RustConversion)
    }

    /// Whether the step asks only what every value of the Rust type satisfies.
    pub(crate) fn follows_from_type(self) -> bool {
        self.is_implied() || matches!(self, Self::FieldsCheck | Self::Tag)
    }
}

/// Where a step was written, for a warning to point at.
#[derive(Default)]
pub(crate) struct StepSource {
    pub(crate) declared: DeclaredId,
    pub(crate) group: Option<GroupId>,
    /// It repeats a step of the union above, for the entries of a variant that has no children.
    pub(crate) is_left_by_union: bool,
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
    /// The ways to its peers and companions, which may go beyond any declared path.
    pub(crate) wider_routes: Vec<Route>,
    /// The labels of the fields that it names, by path.
    pub(crate) labels: Vec<(String, String)>,
    /// The references that mean one value each.
    pub(crate) single_references: Vec<Reference>,
    pub(crate) companions: Vec<String>,
    pub(crate) passes: Vec<(Measure, RangeInclusive<i64>)>,
    pub(crate) converts_to_number: bool,
    pub(crate) converts_to_bool: bool,
    pub(crate) changes_nothing: bool,
    pub(crate) needs_database: bool,
}

impl Step {
    /// The nested rules that run on the step's own value.
    pub(crate) fn rules_on_value(&self) -> impl Iterator<Item = NodeId> {
        let nested = self.bindings.nested.iter();
        nested
            .filter(|(_, how)| matches!(how, Nesting::Apply | Nesting::Attempt))
            .map(|(id, _)| *id)
    }

    /// Whether it looks only at the outside of a list or map: is it there, what is it, how long.
    pub(crate) fn is_outward(&self) -> bool {
        self.role.type_rule || (!self.changes && (self.role.presence || self.role.size_rule))
    }
}

impl Node {
    pub(super) fn new(wording: Arc<FieldWording>) -> Self {
        Self {
            declarations: Vec::new(),
            cases: None,
            standing: Standing::Named,
            from: None,
            aliases: Vec::new(),
            companions: Vec::new(),
            info: FieldInfo::default(),
            unsent: None,
            wraps: false,
            steps: Vec::new(),
            described: Vec::new(),
            example: None,
            wording: Arc::new(StepWording::bare(wording)),
            is_declared: false,
            changes: false,
            shortcuts: Shortcuts::default(),
            is_container: false,
            named: Vec::new(),
            wildcard: None,
            unknown: Unknown::Drop,
            idle_children: Vec::new(),
            union: None,
            variant_of: None,
            parts: Vec::new(),
            names_as_part: Vec::new(),
            refuses_single: false,
            changes_within: false,
            holds_secret: false,
            rust_shape: RustShape::Other,
            fits: None,
            has_rust_default: false,
            filled: FilledFacts::default(),
        }
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Child> {
        self.named.iter().find(|child| child.name == name)
    }

    /// The keys from here to the field that a struct's check blames, by its name or a dotted path.
    pub(crate) fn path_to<'f>(&self, field: &'f str) -> Vec<Segment<'f>> {
        if self.named.iter().any(|child| child.is_called(field)) {
            vec![Segment::Key(field.into())]
        } else {
            path::split(field).collect()
        }
    }

    /// The nodes of its children, parts and variants.
    pub(crate) fn below(&self) -> impl Iterator<Item = NodeId> {
        let named = self.named.iter().map(|child| child.node);
        named.chain(self.wildcard).chain(self.sharing_value())
    }

    /// The nodes of its parts and variants, which read the entries of its own value.
    pub(crate) fn sharing_value(&self) -> impl Iterator<Item = NodeId> {
        let variants = self.union.iter().flat_map(|union| &union.nodes);
        let parts = self.parts.iter().map(|part| part.node);
        parts.chain(variants.copied())
    }

    /// The nodes of its steps' nested rules.
    pub(crate) fn nested(&self) -> impl Iterator<Item = NodeId> {
        let nested = self.steps.iter().flat_map(|step| &step.bindings.nested);
        nested.map(|(id, _)| *id)
    }

    /// The nodes that take its place, according to which groups hold.
    pub(crate) fn case_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.cases.iter().flat_map(|cases| cases.nodes())
    }

    /// The nodes of the groups' conditions that are tested here.
    pub(crate) fn condition_nodes(&self) -> impl Iterator<Item = NodeId> {
        let branches = self.cases.iter().flat_map(|cases| &cases.branches);
        branches.map(|branch| branch.conditions)
    }

    /// Every node that may run directly because this one does.
    pub(crate) fn next_nodes(&self) -> impl Iterator<Item = NodeId> {
        let of_groups = self.case_nodes().chain(self.condition_nodes());
        self.below().chain(self.nested()).chain(of_groups)
    }
}

/// The nodes at `starts` and all that `edges` leads to from them, each once.
pub(crate) fn reachable<'n, I: Iterator<Item = NodeId>>(
    nodes: &'n [Node],
    starts: impl IntoIterator<Item = NodeId>,
    edges: impl Fn(&'n Node) -> I,
) -> impl Iterator<Item = &'n Node> {
    let mut seen = std::collections::HashSet::new();
    let mut open = Vec::from_iter(starts);
    std::iter::from_fn(move || {
        let mut next = open.pop()?;
        while !seen.insert(next) {
            next = open.pop()?;
        }
        let node = &nodes[next.0];
        open.extend(edges(node));
        Some(node)
    })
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
