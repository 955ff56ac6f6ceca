//! Turns rules into a [`Plan`]: one node for each kind of place that a value can stand in.
//!
//! Where several declared paths match one place, as `to.0` and `to.*` do, its node is made of
//! all of them. Places with the same declarations share a node, so a recursive type is a cycle.

mod build;
mod checks;
mod draft;
mod expected;
mod late_arguments;
mod plan;
mod shortcuts;
mod summary;
mod tree;
mod union;
mod uploads;
mod verify;

use std::collections::HashMap;
use std::sync::Arc;

use draft::Draft;
use expected::Outline;
pub use expected::{Consumer, ConsumerId, Expected};
pub(crate) use plan::{Bindings, Child, Node, Part, Plan, Step, StepSource};
pub(crate) use shortcuts::{Classes, Shortcuts};
pub(crate) use tree::{DeclaredId, Tree};
pub(crate) use union::{DeclaredUnion, Union};

use crate::messages::Overrides;
use crate::plugin::{FieldInfo, Nesting, NodeId};
use crate::report::FieldWording;
use crate::rule::syntax::Filters;
use crate::rule::{Flattening, Selector};
use crate::value::document::fingerprint;
use crate::{Field, Kind, Registry, Rule, RuleError, RuleSetBuilder, Unknown};

/// The field that a step was written for.
#[derive(Clone)]
pub(crate) struct StepContext {
    pub(crate) declared: DeclaredId,
    /// The step runs on an entry or another field, not on the declared field's own value.
    pub(crate) on_other: bool,
    wording: Arc<FieldWording>,
}

pub(crate) struct Compiler<'c> {
    pub(crate) registry: &'c Registry,
    pub(crate) graph: &'c mut Graph,
}

/// A plan in the making.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) tree: Tree,
    every_field: Rule,
    shared_messages: Arc<Overrides>,
    /// A node is `None` while it is being compiled or waits for that.
    nodes: Vec<Option<Node>>,
    by_declarations: HashMap<Vec<DeclaredId>, NodeId>,
    waiting: Vec<(NodeId, Vec<DeclaredId>)>,
    /// Nested rules that stand alone, which may contain themselves through a named type.
    standalone: Vec<(DeclaredId, Rule, NodeId)>,
    /// How many nested rules and variants are being compiled, one within another.
    depth: usize,
    /// How many paths to other fields steps have bound.
    pub(crate) routes: usize,
    has_async_checks: bool,
}

impl Plan {
    pub(crate) fn compile(rules: RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let registry = &registry.speaking(rules.root.outermost_dialect());
        let tree = Tree::new(&rules.without_groups(), registry)?;
        Self::of_tree(tree, rules, registry)
    }

    /// A plan whose root has one nameless field.
    pub(crate) fn single(field: Field, registry: &Registry) -> Result<Self, RuleError> {
        Self::of_tree(
            Tree::single(&field, registry)?,
            RuleSetBuilder::default(),
            registry,
        )
    }

    fn of_tree(tree: Tree, source: RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let mut graph = Graph {
            tree,
            every_field: source.every_field.clone(),
            shared_messages: Arc::new(registry.by_main_names(&source.root.wording)),
            ..Graph::default()
        };
        graph.node_for(vec![Tree::ROOT]);
        let mut compiler = Compiler {
            registry,
            graph: &mut graph,
        };
        compiler.compile_waiting()?;
        compiler.check_unused()?;
        let undeclared = compiler.undeclared_node()?;
        let nodes: Option<Vec<Node>> = graph.nodes.into_iter().collect();
        let mut nodes =
            nodes.ok_or_else(|| RuleError::new("a filter ignored the error of its nested rule"))?;
        summary::complete(&mut nodes, &graph.tree);
        verify::check(&nodes, &graph.tree)?;
        let root = &nodes[0];
        Ok(Self {
            reads_defaults: graph.routes > 0
                || root.below().any(|id| nodes[id.0].from.is_none())
                || root.wildcard.is_some()
                || (root.fits.is_some() && source.root.implied.members.is_none())
                || source.root.implied.native.is_some()
                || root.unknown != Unknown::Drop,
            needs_database: graph.has_async_checks || summary::reaches_database(&nodes, NodeId(0)),
            names_a_namespace: nodes.iter().any(Node::names_a_namespace),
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

impl Graph {
    /// A node that is not compiled yet is assumed to.
    pub(crate) fn may_change(&self, node: NodeId) -> bool {
        let node = self.nodes[node.0].as_ref();
        node.is_none_or(|node| node.changes || node.is_container || node.union.is_some())
    }

    fn add(&mut self, node: Option<Node>) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    fn node_for(&mut self, declarations: Vec<DeclaredId>) -> NodeId {
        if let Some(known) = self.by_declarations.get(&declarations) {
            return *known;
        }
        let id = self.add(None);
        self.by_declarations.insert(declarations.clone(), id);
        self.waiting.push((id, declarations));
        id
    }

    /// The fields of `types` count only where the value is a list or map. Those of `own` always do.
    fn link_children(&mut self, node: &mut Node, own: &[DeclaredId], types: &[DeclaredId]) {
        // A struct's fields come first, in its own order.
        let (all, own_names) = ([types, own].concat(), self.tree.child_names(own));
        for name in self.tree.child_names(&all) {
            let declarations = self.tree.children(&all, Some(&name));
            let fields = declarations.iter().filter_map(|id| self.tree.field(*id));
            node.named.push(Child {
                aliases: fields
                    .flat_map(|field| field.implied.aliases.clone())
                    .collect(),
                fingerprint: fingerprint(name.as_bytes()),
                is_union_tag: declarations
                    .iter()
                    .any(|id| self.tree.tag_of(*id).is_some()),
                node: self.node_for(declarations),
                without_parent: own_names
                    .contains(&name)
                    .then(|| self.node_for(self.tree.children(own, Some(&name)))),
                name,
            });
        }
        let entries = self.tree.children(&all, None);
        node.wildcard = (!entries.is_empty()).then(|| self.node_for(entries));
        for root in all
            .iter()
            .flat_map(|id| self.tree.parts(*id))
            .copied()
            .collect::<Vec<_>>()
        {
            let flattening = self
                .tree
                .field(root)
                .and_then(|field| field.implied.flattening);
            let uses_up = flattening == Some(Flattening::UsesUp);
            node.parts.push(Part {
                node: self.node_for(vec![root]),
                uses_up,
            });
        }
        let nearest_first = [own, types].concat();
        let explicit = nearest_first
            .iter()
            .find_map(|id| self.tree.field(*id)?.unknown);
        let inherited = nearest_first.first().map(|id| self.tree.unknown(*id));
        node.unknown = explicit.or(inherited).unwrap_or_default();
        node.is_container =
            node.below().next().is_some() || explicit.is_some() || !types.is_empty();
    }
}

impl StepContext {
    /// The same field, with the label and messages of `settings` before its own.
    fn with_wording(&self, compiler: &Compiler<'_>, settings: &Field) -> Self {
        let mut wording = FieldWording::clone(&self.wording);
        wording.label = settings.label.clone().or(wording.label);
        wording
            .own
            .merge(&compiler.registry.by_main_names(&settings.wording));
        Self {
            wording: Arc::new(wording),
            ..*self
        }
    }
}

impl Compiler<'_> {
    fn compile_waiting(&mut self) -> Result<(), RuleError> {
        while !self.graph.waiting.is_empty() {
            for (id, declarations) in std::mem::take(&mut self.graph.waiting) {
                self.graph.nodes[id.0] = Some(self.declared_node(declarations)?);
            }
        }
        Ok(())
    }

    /// A mistake in a type or in `every_field` is one even if no field uses it yet.
    fn check_unused(&mut self) -> Result<(), RuleError> {
        let mut roots = self.graph.tree.type_roots();
        while let Some(root) = roots.pop() {
            let tree = &mut self.graph.tree;
            let (union, name) = (tree.union(root, self.registry), tree.name(root));
            let rule = tree
                .field(root)
                .iter()
                .try_for_each(|field| build::check_arguments(&field.rule, self.registry));
            let union = rule.and(union).map_err(|error| error.in_field(&name))?;
            roots.extend(
                union
                    .iter()
                    .filter(|union| !union.is_enum)
                    .flat_map(|union| &union.roots),
            );
            self.graph
                .link_children(&mut Node::new(Arc::default()), &[], &[root]);
        }
        build::check_arguments(&self.graph.every_field, self.registry)
            .map_err(|error| error.in_field("every_field"))?;
        self.compile_waiting()
    }

    fn declared_node(&mut self, declarations: Vec<DeclaredId>) -> Result<Node, RuleError> {
        let tree = &self.graph.tree;
        let with_rules = declarations.iter().find(|id| tree.field(**id).is_some());
        let (declared, is_declared) = (
            *with_rules.unwrap_or(&declarations[0]),
            with_rules.is_some(),
        );
        let (name, is_root) = (tree.name(declared), declared == Tree::ROOT);
        let wording = Arc::new(FieldWording {
            path: tree.display(declared),
            shared: Arc::clone(&self.graph.shared_messages),
            ..FieldWording::default()
        });
        let context = StepContext {
            declared,
            on_other: false,
            wording,
        };
        let mut draft = Draft::new(FieldInfo::default(), declarations.clone());
        let node = draft.add_declarations(self, declared).and_then(|()| {
            let context = context.with_wording(self, &draft.settings);
            self.finish(draft, &context, !is_root)
        });
        let mut node = node.map_err(|error| error.in_field(&name))?;
        (node.is_declared, node.declarations) = (is_declared, declarations);
        node.is_container |= is_root;
        node.shortcuts = Shortcuts::of(&node, self.registry);
        Ok(node)
    }

    /// The node that leaves a value as it was sent, but for what a dialect does to all input.
    fn undeclared_node(&mut self) -> Result<Node, RuleError> {
        let mut node = Node::new(Arc::default());
        let (mut draft, declared) = (Draft::default(), Tree::ROOT);
        draft.add_middleware(self.registry, true, declared);
        let context = StepContext {
            declared,
            on_other: false,
            wording: Arc::default(),
        };
        draft.bind(self, &context, &mut node)?;
        (node.info.blankable, node.changes) = (true, !node.steps.is_empty());
        Ok(node)
    }

    /// Compiles a rule that is a filter's argument.
    pub(crate) fn nested(
        &mut self,
        rule: &Rule,
        nesting: Nesting,
        outer: &StepContext,
        info: &FieldInfo,
    ) -> Result<NodeId, RuleError> {
        let alone = matches!(nesting, Nesting::ApplyToEntries | Nesting::AttemptOnOther);
        let mut known = self.graph.standalone.iter().filter(|_| alone);
        if let Some((.., id)) = known.find(|known| (known.0, &known.1) == (outer.declared, rule)) {
            return Ok(*id);
        }
        let id = self.graph.add(None);
        self.graph
            .standalone
            .extend(alone.then(|| (outer.declared, rule.clone(), id)));
        self.graph.depth += 1;
        self.registry.check_nesting(self.graph.depth)?;
        let secret = info.secret;
        let info = if alone {
            FieldInfo::default()
        } else {
            info.inherited()
        };
        let mut draft = Draft::new(FieldInfo { secret, ..info }, Vec::new());
        draft.add(self, rule, &outer.declared.into())?;
        let context = StepContext {
            on_other: outer.on_other || alone,
            ..outer.clone()
        };
        let node = self.finish(draft, &context, true)?;
        self.graph.nodes[id.0] = Some(Node { from: None, ..node });
        self.graph.depth -= 1;
        Ok(id)
    }

    /// Links the children, binds the steps and compiles the variants.
    fn finish(
        &mut self,
        mut draft: Draft,
        context: &StepContext,
        checks_type: bool,
    ) -> Result<Node, RuleError> {
        let mut node = Node::new(Arc::clone(&context.wording));
        let union = draft.unions.first().cloned();
        draft
            .types
            .extend(union.as_ref().and_then(|union| union.tag_root));
        self.graph
            .link_children(&mut node, &draft.own, &draft.types);
        if checks_type {
            draft.add_fields_check(&self.graph.tree, context.declared);
        }
        draft.bind(self, context, &mut node)?;
        for child in node.named.iter_mut().filter(|_| node.info.guards_children) {
            child.without_parent = None;
        }
        node.union = self.union(&draft, &node, context)?;
        node.unknown = match union {
            // Until the variant is known, no field is known to be undeclared.
            Some(union) if union.selector != Selector::Trial => Unknown::Drop,
            _ => draft.unknown.unwrap_or(node.unknown),
        };
        let (info, Field { from, implied, .. }) = (&node.info, draft.settings);
        let is_other = [Kind::Map, Kind::Text, Kind::Number, Kind::Bool, Kind::File]
            .map(|kind| info.is(kind))
            .contains(&true);
        node.wraps =
            !info.splits && (info.is(Kind::List) || (node.wildcard.is_some() && !is_other));
        (node.from, node.unsent, node.fits, node.is_declared) =
            (from, implied.unsent, implied.fits, true);
        node.changes = node.wraps
            || info.default.is_some()
            || node.unsent.is_some()
            || node.steps.iter().any(|step| step.changes);
        (node.aliases, node.takes_any) = (implied.aliases, implied.takes_any);
        if node.takes_any {
            node.unknown = Unknown::Keep;
        }
        node.shortcuts = Shortcuts::of(&node, self.registry);
        Ok(node)
    }
}
