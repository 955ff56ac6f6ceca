//! Compiles a union. Each variant gets a node that takes the place of the union's own, with the
//! children that both declare.

use std::sync::Arc;

use super::draft::{Attribution, Draft};
use super::{Compiler, DeclaredId, Node, NodeId, StepContext, tree};
use crate::plugin::Fault;
use crate::rule::syntax::Filters;
use crate::rule::{Selector, Variant};
use crate::{Field, RuleError, Value};

/// A union as it was declared.
pub(crate) struct DeclaredUnion {
    pub(crate) selector: Selector,
    pub(crate) variants: Vec<Variant>,
    /// The variants are those of a Rust enum.
    pub(crate) is_enum: bool,
    /// The tree of each variant's fields.
    pub(super) roots: Vec<DeclaredId>,
    /// A tree whose one field is the tag.
    pub(super) tag_root: Option<DeclaredId>,
}

pub(crate) struct Union {
    pub(crate) declared: Arc<DeclaredUnion>,
    /// One for each variant.
    pub(crate) nodes: Vec<NodeId>,
}

impl DeclaredUnion {
    pub(crate) fn by_name(&self, name: &str) -> Option<usize> {
        let is_named = |variant: &Variant| variant.names.iter().any(|own| own == name);
        self.variants.iter().position(is_named)
    }

    /// In a rule file, the tags `1` and `true` name the variants `"1"` and `"true"` too.
    pub(crate) fn by_tag(&self, tag: &Value<'_>) -> Option<usize> {
        let fallback = || self.variants.iter().position(|variant| variant.is_fallback);
        match (tag.as_str(), tag) {
            (Some(name), _) => self.by_name(name).or_else(fallback),
            (_, Value::Number(_) | Value::Bool(_)) if !self.is_enum => {
                self.by_name(&tag.to_string())
            }
            _ => None,
        }
    }

    pub(crate) fn no_such_variant(&self) -> Fault {
        let names = self
            .variants
            .iter()
            .map(|variant| variant.name().to_owned());
        Fault::case("choice").with("values", Value::List(names.collect()))
    }
}

impl Compiler<'_> {
    /// Compiles the first of a field's unions. Any others are left to its variants' nodes.
    pub(super) fn union(
        &mut self,
        outer: &Draft,
        base: &Node,
        context: &StepContext,
    ) -> Result<Option<Union>, RuleError> {
        let Some((declared, later)) = outer.unions.split_first() else {
            return Ok(None);
        };
        self.graph.depth += 1;
        self.registry.check_nesting(self.graph.depth)?;
        let mut nodes = Vec::new();
        for (variant, root) in declared.variants.iter().zip(&declared.roots) {
            let (info, case) = (base.info.inherited(), outer.case.clone());
            let mut draft = Draft::new(info, outer.own.clone(), case);
            let has_rules = tree::has_rules(&variant.field) || self.graph.tree.has_fields(*root);
            draft.is_under_rules = outer.is_under_rules.map(|is_so| is_so || has_rules);
            if let Some(cleaning) = outer.cleaning.clone() {
                let by = Attribution {
                    is_left_by_union: true,
                    ..Attribution::written(context.declared)
                };
                draft.add_cleaning(self, cleaning, &by)?;
            }
            draft.add_variant(self, &variant.field, *root, context.declared)?;
            draft.types.extend(&outer.types);
            draft.unions.extend_from_slice(later);
            let context = context.with_wording(self, &draft.settings);
            let node = self.finish(draft, &context)?;
            nodes.push(self.graph.add(node));
        }
        self.graph.depth -= 1;
        let declared = Arc::clone(declared);
        Ok(Some(Union { declared, nodes }))
    }
}

impl Draft {
    /// Adds a variant's rules. Like a named type's, its steps count as written for `declared`.
    fn add_variant(
        &mut self,
        compiler: &mut Compiler<'_>,
        field: &Field,
        root: DeclaredId,
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        let rule = (Attribution::written(declared), field.rule.clone());
        self.add_field(compiler, field.clone(), &[rule], declared)?;
        self.unknown = field.unknown;
        let tree = &mut compiler.graph.tree;
        // A Rust type checks its own shape, so its children need no check for fields.
        if field.implied.fits.is_some() || field.implied.shape.takes_any() {
            self.own.insert(0, root);
            self.unguarded.insert(0, root);
        } else if tree.has_fields(root) {
            self.types.push(root);
        }
        self.unions
            .extend(tree.union(root, &[], compiler.registry)?);
        Ok(())
    }
}
