//! Gathers the steps of one node, in the order in which they are to run.

use std::sync::Arc;

use super::build::{Built, build};
use super::checks::{HasFields, Middleware, NamesVariant};
use super::{Case, Compiler, DeclaredId, DeclaredUnion, GroupId, StepOrigin, Tree};
use crate::plugin::{Action, Declaration, FieldInfo, Role};
use crate::rule::Implied;
use crate::rule::syntax::Filters;
use crate::{Field, Registry, Rule, RuleError, Unknown, path};

/// Where a step comes from.
#[derive(Clone, Default)]
pub(super) struct Attribution {
    pub(super) declared: DeclaredId,
    pub(super) origin: StepOrigin,
    pub(super) group: Option<GroupId>,
    /// A union has this step too, but leaves the entries of a list or map to its variants.
    pub(super) is_left_by_union: bool,
    /// The step's message, or that of the step which named the type that it stands in.
    pub(super) message: Option<String>,
    /// Likewise its code.
    pub(super) code: Option<String>,
    /// How many named types it stands in.
    pub(super) depth: usize,
}

impl Attribution {
    pub(super) fn new(declared: DeclaredId, origin: StepOrigin) -> Self {
        Self {
            declared,
            origin,
            ..Self::default()
        }
    }

    pub(super) fn written(declared: DeclaredId) -> Self {
        Self::new(declared, StepOrigin::Written)
    }
}

/// A step that is not bound yet.
pub(super) struct DraftStep {
    pub(super) built: Built,
    pub(super) role: Role,
    pub(super) by: Attribution,
    /// A `sometimes` covers this step, though not the whole field.
    pub(super) ignores_absent: bool,
}

/// A node's steps before they are bound, and what else its declarations bring.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) info: FieldInfo,
    pub(super) steps: Vec<DraftStep>,
    /// The declared paths that match the node's place, the most exact first.
    pub(super) own: Vec<DeclaredId>,
    /// Those of `own` whose children count even if the value is no list or map.
    pub(super) unguarded: Vec<DeclaredId>,
    /// Which groups hold.
    pub(super) case: Case,
    /// The trees of the types whose fields the value has.
    pub(super) types: Vec<DeclaredId>,
    pub(super) unions: Vec<Arc<DeclaredUnion>>,
    /// A variant's own policy, which comes before its union's.
    pub(super) unknown: Option<Unknown>,
    /// The label, messages and source, from the named types and then from the field itself.
    pub(super) settings: Field,
    pub(super) is_whole_input: bool,
    /// Whether the place or one above it has rules. `None` for a nested rule, which is no place.
    pub(super) is_under_rules: Option<bool>,
    /// How the input is cleaned before the field's own rule, unless this is no declared place.
    pub(super) cleaning: Option<Cleaning>,
    /// The declarations that have said `sometimes`, and those that have said `optional`.
    sometimes_at: Vec<Attribution>,
    optional_at: Vec<Attribution>,
}

/// The steps that come before a field's own.
#[derive(Clone)]
pub(super) struct Cleaning {
    dialect_trims: bool,
    has_every_field: bool,
    /// The filters of `every_field` that the field leaves out.
    left_out: Vec<&'static str>,
}

impl Draft {
    pub(super) fn new(info: FieldInfo, own: Vec<DeclaredId>, case: Case) -> Self {
        Self {
            info,
            unguarded: own.clone(),
            own,
            case,
            ..Self::default()
        }
    }

    /// Adds all that the node's own declarations say. `first` is the most exact one.
    pub(super) fn add_declarations(
        &mut self,
        compiler: &mut Compiler<'_>,
        first: DeclaredId,
    ) -> Result<(), RuleError> {
        let (tree, groups) = (&compiler.graph.tree, &self.case.groups.clone());
        let mut rules = Vec::new();
        for id in &self.own {
            for (group, field) in tree.fields_at(*id, groups) {
                let by = Attribution {
                    group,
                    ..Attribution::written(*id)
                };
                rules.push((by, field.rule.clone()));
            }
        }
        // The settings of a more exact path win.
        let mut merged = Field::default();
        for id in self.own.iter().rev() {
            for (_, field) in tree.fields_at(*id, groups) {
                merged.merge(field.clone());
            }
        }
        if merged.dialect.is_some() && merged.dialect != compiler.registry.dialect {
            return Err(RuleError::new(
                "a dialect holds for a whole input: give it to the outermost type too, or to the registry",
            ));
        }

        self.is_whole_input = first == Tree::ROOT;
        if self.is_whole_input {
            // The input as a whole is always there, and needs no conversion.
            merged.implied = merged.implied.without_own_steps();
        } else {
            let main_name = |name: &String| Ok(compiler.registry.entry(name)?.filter.name());
            let left_out = merged.inherit_except.iter().map(main_name);
            let cleaning = Cleaning {
                left_out: left_out.collect::<Result<_, RuleError>>()?,
                dialect_trims: !merged.skips_every_field,
                has_every_field: !merged.skips_every_field && !rules.is_empty(),
            };
            self.add_cleaning(compiler, cleaning, &Attribution::written(first))?;
        }
        self.add_field(compiler, merged, &rules, first)?;
        self.limit_sometimes(&compiler.graph.tree);

        for id in self.own.clone() {
            let tree = &mut compiler.graph.tree;
            self.unions
                .extend(tree.union(id, groups, compiler.registry)?);
            if let Some(union) = tree.tag_of(id) {
                let check = Action::Check(Box::new(NamesVariant(union)));
                self.push(check.into(), Attribution::new(id, StepOrigin::Tag));
            }
        }
        Ok(())
    }

    /// Adds the dialect's cleaning and `every_field`.
    pub(super) fn add_cleaning(
        &mut self,
        compiler: &mut Compiler<'_>,
        cleaning: Cleaning,
        by: &Attribution,
    ) -> Result<(), RuleError> {
        self.cleaning = Some(cleaning.clone());
        self.add_dialect(compiler.registry, cleaning.dialect_trims, by);
        if cleaning.has_every_field {
            let by = Attribution {
                origin: StepOrigin::EveryField,
                ..by.clone()
            };
            self.add(compiler, &compiler.graph.every_field.clone(), &by)?;
        }
        Ok(())
    }

    /// Adds the step that cleans a value as the rules' dialect would have, if they have one.
    pub(super) fn add_dialect(&mut self, registry: &Registry, trims: bool, by: &Attribution) {
        if registry.is_laravel() {
            let by = Attribution {
                origin: StepOrigin::Dialect,
                ..by.clone()
            };
            self.push(Action::Clean(Box::new(Middleware { trims })).into(), by);
        }
    }

    pub(super) fn add(
        &mut self,
        compiler: &mut Compiler<'_>,
        rule: &Rule,
        by: &Attribution,
    ) -> Result<(), RuleError> {
        for item in &rule.items {
            let mut by = by.clone();
            by.message = item.message.clone().or(by.message);
            by.code = item.code.clone().or(by.code);
            for built in build(item, compiler.registry)? {
                if self.leaves_out(&built, &by) {
                    continue;
                }
                let (text, offset) = (built.text.clone(), built.offset);
                if let Some(name) = self.push(built, by.clone()) {
                    self.include(compiler, &name, by.clone())
                        .map_err(|error| error.at(&text, offset))?;
                }
            }
        }
        Ok(())
    }

    /// Whether the step is one of `every_field` that the field's `inherit_except` names.
    fn leaves_out(&self, built: &Built, by: &Attribution) -> bool {
        let (Some(cleaning), Some(filter)) = (&self.cleaning, &built.filter) else {
            return false;
        };
        by.origin == StepOrigin::EveryField && cleaning.left_out.contains(&filter.name())
    }

    /// Lets a step declare itself, and gives the name of the type that it includes.
    pub(super) fn push(&mut self, built: Built, by: Attribution) -> Option<String> {
        let mut role = Role::default();
        let mut unused = FieldInfo::default();
        let counts = by.origin != StepOrigin::Described && !by.is_left_by_union;
        built.action.declare(&mut Declaration {
            field: if counts { &mut self.info } else { &mut unused },
            role: &mut role,
        });
        if role.says_sometimes {
            self.sometimes_at.push(by.clone());
        }
        if role.says_optional {
            self.optional_at.push(by.clone());
        }
        let includes = role.includes.take();
        self.steps.push(DraftStep {
            built,
            role,
            by,
            ignores_absent: false,
        });
        includes
    }

    fn include(
        &mut self,
        compiler: &mut Compiler<'_>,
        name: &str,
        mut by: Attribution,
    ) -> Result<(), RuleError> {
        let tree = &mut compiler.graph.tree;
        let (field, root) = tree.named_type(name)?;
        by.depth += 1;
        compiler.registry.check_nesting(by.depth)?;
        if by.is_left_by_union {
            return self.add(compiler, &field.rule, &by);
        }
        if tree.has_fields(root) && !self.types.contains(&root) {
            self.types.push(root);
        }
        self.unions
            .extend(tree.union(root, &[], compiler.registry)?);
        self.add(compiler, &field.rule, &by)?;
        self.settings.merge(Field {
            implied: Implied::default(),
            ..field
        });
        Ok(())
    }

    /// `sometimes` and `optional` do not reach a more exact path: with `"name.*" = "sometimes"`,
    /// `"name.en" = "required"` still holds.
    fn limit_sometimes(&mut self, tree: &Tree) {
        let covers = |sayers: &[Attribution], id: DeclaredId| {
            let mut sayers = sayers.iter();
            sayers.any(|by| {
                by.origin == StepOrigin::EveryField || !tree.is_more_exact(id, by.declared)
            })
        };
        self.unguarded.retain(|id| !covers(&self.optional_at, *id));
        self.info.guards_children &= self.unguarded.is_empty();

        let is_covered = |step: &DraftStep| {
            step.by.origin == StepOrigin::Dialect || covers(&self.sometimes_at, step.by.declared)
        };
        let demands_more = |step: &DraftStep| step.role.presence && !is_covered(step);
        if self.info.sometimes && self.steps.iter().any(demands_more) {
            self.info.sometimes = false;
            for step in &mut self.steps {
                step.ignores_absent = is_covered(step);
            }
        }
    }

    /// If the value has a type's fields, checks after the leading sanitizers that it can have them.
    pub(super) fn add_fields_check(&mut self, tree: &Tree, declared: DeclaredId) {
        if self.types.is_empty() {
            return;
        }
        let names = tree.child_names(&self.types);
        let takes_lists = names.iter().all(|name| path::index(name).is_some());
        let checks = self.take_checks();
        self.push(
            Action::Check(Box::new(HasFields { takes_lists })).into(),
            Attribution::new(declared, StepOrigin::FieldsCheck),
        );
        self.steps.extend(checks);
    }

    /// Takes off the first check that is no presence rule, and all steps after it.
    pub(super) fn take_checks(&mut self) -> Vec<DraftStep> {
        let is_check =
            |step: &DraftStep| matches!(step.built.action, Action::Check(_)) && !step.role.presence;
        let first = self.steps.iter().position(is_check);
        self.steps.split_off(first.unwrap_or(self.steps.len()))
    }
}
