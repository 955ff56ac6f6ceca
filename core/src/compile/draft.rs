//! Gathers and binds the steps of one node.

use std::sync::Arc;

use super::build::{Built, build};
use super::checks::{HasFields, KeyRule, Middleware, NamesVariant};
use super::{
    Bindings, Classes, Compiler, DeclaredId, DeclaredUnion, Node, Step, StepContext, StepSource,
    Tree,
};
use crate::plugin::{Action, Binder, Declaration, FieldInfo, Nested, Nesting, Role};
use crate::report::StepWording;
use crate::rule::Implied;
use crate::rule::syntax::Filters;
use crate::{Field, Registry, Rule, RuleError, Unknown, Value, path};

/// Where a step came from.
#[derive(Clone, Default)]
pub(super) struct StepOrigin {
    declared: DeclaredId,
    is_from_every_field: bool,
    is_implied: bool,
    /// To be exported, but not run.
    is_described: bool,
    /// The step's message, or that of the step which named the type that it stands in.
    message: Option<String>,
    /// How many named types it stands in.
    depth: usize,
}

impl StepOrigin {
    fn implied(declared: DeclaredId) -> Self {
        Self {
            is_implied: true,
            ..declared.into()
        }
    }
}

impl From<DeclaredId> for StepOrigin {
    fn from(declared: DeclaredId) -> Self {
        Self {
            declared,
            ..Self::default()
        }
    }
}

/// A node's steps before they are bound, and what else its declarations bring.
#[derive(Default)]
pub(super) struct Draft {
    info: FieldInfo,
    steps: Vec<(Built, Role, StepOrigin)>,
    /// The declared paths that match the node's place, the most exact first.
    pub(super) own: Vec<DeclaredId>,
    /// The trees of the types whose fields the value has.
    pub(super) types: Vec<DeclaredId>,
    pub(super) unions: Vec<Arc<DeclaredUnion>>,
    /// A variant's own policy, which comes before its union's.
    pub(super) unknown: Option<Unknown>,
    /// The label, messages and source, from the named types and then from the field itself.
    pub(super) settings: Field,
}

impl Draft {
    pub(super) fn new(info: FieldInfo, own: Vec<DeclaredId>) -> Self {
        Self {
            info,
            own,
            ..Self::default()
        }
    }

    /// Adds all that the node's own declarations say. `first` is the most exact one.
    pub(super) fn add_declarations(
        &mut self,
        compiler: &mut Compiler<'_>,
        first: DeclaredId,
    ) -> Result<(), RuleError> {
        let (mut merged, mut rules) = (Field::default(), Vec::new());
        for id in self.own.iter().rev() {
            if let Some(field) = compiler.graph.tree.field(*id).cloned() {
                rules.insert(0, (*id, field.rule.clone()));
                merged.merge(field);
            }
        }
        if merged.dialect.is_some() && merged.dialect != compiler.registry.dialect {
            return Err(RuleError::new(
                "a dialect holds for a whole input: give it to the outermost type too, or to the registry",
            ));
        }
        if first != Tree::ROOT {
            self.add_middleware(compiler.registry, !merged.skips_every_field, first);
        }
        if first == Tree::ROOT {
            // The input as a whole is always there, and needs no conversion.
            let implied = &mut merged.implied;
            (implied.presence, implied.conversion, implied.description) = Default::default();
            (implied.native, implied.unsent) = (None, None);
        } else if !rules.is_empty() && !merged.skips_every_field {
            let origin = StepOrigin {
                is_from_every_field: true,
                ..first.into()
            };
            self.add(compiler, &compiler.graph.every_field.clone(), &origin)?;
        }
        self.add_field(compiler, merged, &rules, first)?;
        for id in self.own.clone() {
            self.unions
                .extend(compiler.graph.tree.union(id, compiler.registry)?);
            if let Some(choices) = compiler.graph.tree.tag_of(id) {
                self.push(
                    Action::Check(Box::new(NamesVariant(choices))).into(),
                    id.into(),
                );
            }
        }
        Ok(())
    }

    /// Adds the step that cleans a value as the rules' dialect would have, if they have one.
    pub(super) fn add_middleware(&mut self, registry: &Registry, trims: bool, at: DeclaredId) {
        if registry.is_laravel() {
            self.push(
                Action::Clean(Box::new(Middleware { trims })).into(),
                at.into(),
            );
        }
    }

    /// Adds a variant's rules. Like a named type's, its steps count as written for `declared`.
    pub(super) fn add_variant(
        &mut self,
        compiler: &mut Compiler<'_>,
        field: &Field,
        root: DeclaredId,
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        self.add_field(
            compiler,
            field.clone(),
            &[(declared, field.rule.clone())],
            declared,
        )?;
        self.unknown = field.unknown;
        // A Rust type checks its own shape, so its children need no check for fields.
        match field.implied.fits.is_some() || field.implied.takes_any {
            true => self.own.insert(0, root),
            false => self
                .types
                .extend(compiler.graph.tree.has_fields(root).then_some(root)),
        }
        self.unions
            .extend(compiler.graph.tree.union(root, compiler.registry)?);
        Ok(())
    }

    /// Adds `rules`, between the steps that the field's Rust type implies.
    fn add_field(
        &mut self,
        compiler: &mut Compiler<'_>,
        field: Field,
        rules: &[(DeclaredId, Rule)],
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        let implied = &field.implied;
        compiler.graph.has_async_checks |= implied.has_async_check;
        if let Some(members) = implied.members {
            self.types.push(compiler.graph.tree.members(
                members,
                field.unknown,
                compiler.registry,
            )?);
        }
        self.add(compiler, &implied.presence, &StepOrigin::implied(declared))?;
        for (id, rule) in rules {
            self.add(compiler, rule, &(*id).into())?;
        }
        self.add_conversion(compiler, implied, declared)?;
        if !implied.keys.items.is_empty() {
            let keys = KeyRule(Nested::new(implied.keys.clone()));
            self.push(Action::Clean(Box::new(keys)).into(), declared.into());
        }
        let described = StepOrigin {
            is_described: true,
            ..declared.into()
        };
        self.add(compiler, &implied.description, &described)?;
        self.settings.merge(field);
        Ok(())
    }

    pub(super) fn add(
        &mut self,
        compiler: &mut Compiler<'_>,
        rule: &Rule,
        origin: &StepOrigin,
    ) -> Result<(), RuleError> {
        for item in &rule.items {
            let mut origin = origin.clone();
            origin.message = item.message.clone().or(origin.message);
            for built in build(item, compiler.registry)? {
                let (text, offset) = (built.text.clone(), built.offset);
                if let Some(name) = self.push(built, origin.clone()) {
                    self.include(compiler, &name, origin.clone())
                        .map_err(|error| error.at(&text, offset))?;
                }
            }
        }
        Ok(())
    }

    /// Gives the name of the type that the step includes.
    fn push(&mut self, built: Built, origin: StepOrigin) -> Option<String> {
        let (mut role, mut unused) = (Role::default(), FieldInfo::default());
        let field = if origin.is_described {
            &mut unused
        } else {
            &mut self.info
        };
        built.action.declare(&mut Declaration {
            field,
            role: &mut role,
        });
        let includes = role.includes.take();
        self.steps.push((built, role, origin));
        includes
    }

    fn include(
        &mut self,
        compiler: &mut Compiler<'_>,
        name: &str,
        mut origin: StepOrigin,
    ) -> Result<(), RuleError> {
        let (field, root) = compiler.graph.tree.named_type(name)?;
        origin.depth += 1;
        compiler.registry.check_nesting(origin.depth)?;
        if compiler.graph.tree.has_fields(root) && !self.types.contains(&root) {
            self.types.push(root);
        }
        self.unions
            .extend(compiler.graph.tree.union(root, compiler.registry)?);
        self.add(compiler, &field.rule, &origin)?;
        self.settings.merge(Field {
            implied: Implied::default(),
            ..field
        });
        Ok(())
    }

    /// Puts a Rust type's own rule after the leading sanitizers, unless the field names it itself.
    fn add_conversion(
        &mut self,
        compiler: &mut Compiler<'_>,
        implied: &Implied,
        declared: DeclaredId,
    ) -> Result<(), RuleError> {
        let name = |(built, ..): &(Built, _, _)| built.filter.map(|filter| filter.name);
        let own: Vec<_> = self.steps.iter().filter_map(name).collect();
        let (checks, start) = (self.take_checks(), self.steps.len());
        self.add(
            compiler,
            &implied.conversion,
            &StepOrigin::implied(declared),
        )?;
        if let Some(native) = implied.native {
            let filter = native
                .filter
                .and_then(|name| compiler.registry.get(name).ok());
            self.push(
                Built {
                    filter,
                    ..(native.action)().into()
                },
                StepOrigin::implied(declared),
            );
        }
        let mut added = self.steps.split_off(start);
        added.retain(|step| name(step).is_none_or(|name| !own.contains(&name)));
        self.steps.extend(added.into_iter().chain(checks));
        Ok(())
    }

    /// If the value has a type's fields, checks after the leading sanitizers that it can have them.
    pub(super) fn add_fields_check(&mut self, tree: &Tree, declared: DeclaredId) {
        if !self.types.is_empty() {
            let takes_lists = tree
                .child_names(&self.types)
                .iter()
                .all(|name| path::index(name).is_some());
            let checks = self.take_checks();
            self.push(
                Action::Check(Box::new(HasFields { takes_lists })).into(),
                declared.into(),
            );
            self.steps.extend(checks);
        }
    }

    /// Takes off the first check that is no presence rule, and all steps after it.
    fn take_checks(&mut self) -> Vec<(Built, Role, StepOrigin)> {
        let is_check = |(built, role, _): &(Built, Role, _)| {
            matches!(built.action, Action::Check(_)) && !role.presence
        };
        let first = self.steps.iter().position(is_check);
        self.steps.split_off(first.unwrap_or(self.steps.len()))
    }

    pub(super) fn bind(
        &mut self,
        compiler: &mut Compiler<'_>,
        context: &StepContext,
        node: &mut Node,
    ) -> Result<(), RuleError> {
        node.info = std::mem::take(&mut self.info);
        for (mut built, role, origin) in std::mem::take(&mut self.steps) {
            if matches!(built.action, Action::Modify(_)) {
                continue;
            }
            let mut bindings = Box::<Bindings>::default();
            node.info.dialect = compiler.registry.dialect.filter(|_| !origin.is_implied);
            let bound = built.action.bind(&mut Binder {
                compiler: Compiler {
                    registry: compiler.registry,
                    graph: compiler.graph,
                },
                context: &StepContext {
                    declared: origin.declared,
                    ..context.clone()
                },
                info: &node.info,
                bindings: &mut bindings,
            });
            bound.map_err(|error| error.at(&built.text, built.offset))?;
            bindings.source = StepSource {
                declared: origin.declared,
                is_from_every_field: origin.is_from_every_field,
                is_rule_string: built.is_rule_string,
                text: built.text,
                offset: built.offset,
            };

            let changes = matches!(built.action, Action::Clean(_)) && !bindings.changes_nothing;
            // The children get `every_field` for themselves, unless they refuse it.
            let is_for_children = changes
                && origin.is_from_every_field
                && node.is_container
                && !role.type_rule
                && !role.presence;
            let ignores = Classes::UNCHECKED.when(!role.presence)
                | Classes::ALLOWED_NULL.when(role.null_is_checked)
                | Classes::CLEANING.when(!changes)
                | Classes::CONTAINER.when(is_for_children);
            let kinds = role.passes.iter().map(|kind| Classes::kind(*kind));
            let ranges = bindings
                .passes
                .iter()
                .map(|(measure, _)| Classes::within(*measure));
            let mut skips = ignores;
            if compiler.registry.takes_shortcuts {
                skips = skips | Classes::FILLED.when(role.passes_unless_empty);
                skips = kinds.chain(ranges).fold(skips, |all, more| all | more);
            }
            let (text, field) = (
                built.filter.map(|filter| filter.text()),
                Arc::clone(&context.wording),
            );
            let arguments = if node.info.secret {
                Value::Null
            } else {
                built.arguments
            };
            let mut wording =
                StepWording::new(text, &arguments, &bindings.labels, origin.message, field);
            wording.is_secret = node.info.secret;
            wording.keeps_messages_ready = compiler.registry.takes_shortcuts;
            let is_outward = role.presence || role.type_rule || role.size_rule;
            let on_value = bindings
                .nested
                .iter()
                .any(|(_, how)| matches!(how, Nesting::Apply | Nesting::Attempt));
            let list = if origin.is_described {
                &mut node.described
            } else {
                &mut node.steps
            };
            list.push(Step {
                action: built.action,
                skips,
                judges_entries: !changes && !is_outward && !on_value,
                is_implied: origin.is_implied,
                role,
                changes,
                filter: built.filter.map(Box::new),
                wording: Arc::new(wording),
                bindings,
            });
        }
        node.info.dialect = compiler.registry.dialect;
        Ok(())
    }
}
