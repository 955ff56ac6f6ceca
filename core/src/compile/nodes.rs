//! Compiles one node: that of a declared place, or that of a nested rule.

use std::sync::Arc;

use super::draft::{Attribution, Draft};
use super::graph::StandaloneRule;
use super::{
    Case, Compiler, DeclaredId, Graph, Node, NodeId, NodeKey, Shortcuts, StepContext, Tree, build,
};
use crate::plugin::{FieldInfo, Nesting};
use crate::report::{FieldWording, StepWording};
use crate::rule::Selector;
use crate::rule::syntax::Filters;
use crate::{Field, Kind, Rule, RuleError, Unknown};

impl StepContext {
    /// The same field, with the label and messages of `settings` before its own.
    pub(super) fn with_wording(&self, compiler: &Compiler<'_>, settings: &Field) -> Self {
        let mut wording = FieldWording::clone(&self.wording);
        wording.label = settings.label.clone().or(wording.label);
        let messages = compiler.registry.by_main_names(&settings.wording);
        wording.own.merge(&messages);
        Self {
            wording: Arc::new(wording),
            ..self.clone()
        }
    }
}

impl Compiler<'_> {
    pub(super) fn compile_waiting(&mut self) -> Result<(), RuleError> {
        while !self.graph.waiting.is_empty() {
            for (id, key) in std::mem::take(&mut self.graph.waiting) {
                let node = self.node_with_cases(&key)?;
                self.graph.fill(id, node);
            }
        }
        Ok(())
    }

    /// A mistake in a type or in `every_field` is one even if no field uses it yet.
    pub(super) fn check_unused(&mut self) -> Result<(), RuleError> {
        let mut roots = self.graph.tree.type_roots();
        while let Some(root) = roots.pop() {
            let tree = &mut self.graph.tree;
            let name = tree.name(root);
            let in_type = |error: RuleError| error.in_field(&name);
            if let Some(field) = tree.field(root) {
                build::check_arguments(&field.rule, self.registry).map_err(in_type)?;
            }
            if let Some(union) = tree.union(root, &[], self.registry).map_err(in_type)?
                && !union.is_enum
            {
                roots.extend(&union.roots);
            }
            let mut draft = Draft::default();
            draft.types.push(root);
            draft.link_children(self.graph, &mut Node::new(Arc::default()));
        }
        build::check_arguments(&self.graph.every_field, self.registry)
            .map_err(|error| error.in_field("every_field"))?;
        self.compile_waiting()
    }

    pub(super) fn context_of(&self, declared: DeclaredId) -> StepContext {
        let wording = FieldWording {
            path: self.graph.tree.display(declared),
            shared: Arc::clone(&self.graph.shared_messages),
            ..FieldWording::default()
        };
        StepContext {
            declared,
            on_other: false,
            wording: Arc::new(wording),
        }
    }

    /// The node of a declared place, for one case of which groups hold.
    pub(super) fn declared_node(&mut self, key: &NodeKey, case: &Case) -> Result<Node, RuleError> {
        let (tree, all) = (&self.graph.tree, &key.declarations);
        let with_rules = all.iter().find(|id| tree.has_rules(**id, &case.groups));
        let outside_groups = all.iter().find(|id| tree.is_outside_groups(**id));
        let declared = *with_rules.or(outside_groups).unwrap_or(&all[0]);
        let is_under_rules = all.iter().any(|id| tree.is_under_rules(*id, &case.groups));
        let name = tree.name(declared);
        let in_field = |error: RuleError| error.in_field(&name);

        let info = FieldInfo {
            secret: key.is_in_secret,
            ..FieldInfo::default()
        };
        let mut draft = Draft::new(info, all.clone(), case.clone());
        draft.is_under_rules = Some(is_under_rules);
        draft.add_declarations(self, declared).map_err(in_field)?;
        let context = self
            .context_of(declared)
            .with_wording(self, &draft.settings);
        let mut node = self.finish(draft, &context).map_err(in_field)?;

        node.declarations.clone_from(all);
        node.standing = case.standing;
        node.is_container |= declared == Tree::ROOT;
        node.is_declared &= with_rules.is_some();
        node.shortcuts = Shortcuts::of(&node, self.registry);
        Ok(node)
    }

    /// The node that leaves a value as it was sent, but for what a dialect does to all input.
    pub(super) fn undeclared_node(&mut self) -> Result<Node, RuleError> {
        let mut node = Node::new(Arc::default());
        let mut draft = Draft::default();
        draft.add_dialect(self.registry, true, &Attribution::default());
        draft.bind(self, &StepContext::default(), &mut node)?;
        node.info.blankable = true;
        node.changes = !node.steps.is_empty();
        Ok(node)
    }

    /// Compiles a rule that is a filter's argument.
    pub(crate) fn nested(
        &mut self,
        rule: &Rule,
        nesting: Nesting,
        outer: &StepContext,
        outer_info: &FieldInfo,
    ) -> Result<NodeId, RuleError> {
        let mut context = outer.clone();
        let mut info = outer_info.inherited();
        let mut standalone = None;
        if matches!(nesting, Nesting::ApplyToEntries | Nesting::AttemptOnOther) {
            let wanted = StandaloneRule {
                declared: outer.declared,
                wording: Arc::clone(&outer.wording),
                rule: rule.clone(),
                is_secret: info.secret,
            };
            let mut known = self.graph.standalone.iter();
            if let Some((_, id)) = known.find(|(known, _)| *known == wanted) {
                return Ok(*id);
            }
            standalone = Some(wanted);
            context.on_other = true;
            info = FieldInfo {
                secret: info.secret,
                ..FieldInfo::default()
            };
            if nesting == Nesting::ApplyToEntries {
                info.read_typed = outer_info.read_typed;
            }
        }
        let id = self.graph.reserve();
        if let Some(standalone) = standalone {
            self.graph.standalone.push((standalone, id));
        }
        self.graph.depth += 1;
        self.registry.check_nesting(self.graph.depth)?;
        let mut draft = Draft::new(info, Vec::new(), Case::default());
        draft.add(self, rule, &Attribution::written(outer.declared))?;
        let node = self.finish(draft, &context)?;
        self.graph.fill(id, Node { from: None, ..node });
        self.graph.depth -= 1;
        Ok(id)
    }

    /// Links the children, binds the steps and compiles the variants.
    pub(super) fn finish(
        &mut self,
        mut draft: Draft,
        context: &StepContext,
    ) -> Result<Node, RuleError> {
        let mut node = Node::new(Arc::clone(&context.wording));
        let union = draft.unions.first().cloned();
        if let Some(tag_root) = union.as_ref().and_then(|union| union.tag_root) {
            draft.types.push(tag_root);
        }
        draft.link_children(self.graph, &mut node);
        if !draft.is_whole_input {
            draft.add_fields_check(&self.graph.tree, context.declared);
        }
        draft.bind(self, context, &mut node)?;
        if node.info.secret {
            let mut wording = StepWording::bare(Arc::clone(&context.wording));
            wording.is_secret = true;
            node.wording = Arc::new(wording);
        }
        node.union = self.union(&draft, &node, context)?;

        let Field {
            from,
            example,
            implied,
            ..
        } = draft.settings;
        node.unknown = match union {
            _ if implied.shape.takes_any() => Unknown::Keep,
            // Until the variant is known, no field is known to be undeclared.
            Some(union) if union.selector != Selector::Trial => Unknown::Drop,
            _ => draft.unknown.unwrap_or(node.unknown),
        };
        let has_children = !node.named.is_empty() || node.wildcard.is_some();
        node.refuses_single =
            has_children && (node.unknown == Unknown::Reject || draft.is_under_rules == Some(true));
        // Without any rules, a single value in place of the children is undeclared input.
        node.is_declared = !has_children || draft.is_under_rules != Some(false);
        node.from = from;
        node.example = example;
        node.unsent = implied.unsent;
        node.aliases = implied.aliases;
        node.rust_shape = implied.shape;
        node.fits = implied.fits;
        node.filled.validity = implied.validity;
        node.has_rust_default = implied.docs.has_rust_default;
        node.wraps = is_list(&node, self.graph) && !node.info.splits;
        node.changes = node.wraps
            || node.info.default.is_some()
            || node.unsent.is_some()
            || node.steps.iter().any(|step| step.changes);
        node.shortcuts = Shortcuts::of(&node, self.registry);
        Ok(node)
    }
}

/// A field with a wildcard is a list, unless a rule gives it another type, or each of its variants does.
fn is_list(node: &Node, graph: &Graph) -> bool {
    let others = [Kind::Map, Kind::Text, Kind::Number, Kind::Bool, Kind::File];
    let is_other = others.iter().any(|kind| node.info.is(*kind));
    let wraps = |id: &NodeId| graph.get(*id).is_some_and(|variant| variant.wraps);
    let has_only_other_variants = node
        .union
        .as_ref()
        .is_some_and(|union| !union.nodes.iter().any(wraps));
    node.info.is(Kind::List) || (node.wildcard.is_some() && !is_other && !has_only_other_variants)
}
