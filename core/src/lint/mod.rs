//! Finds mistakes in rules that compile. Such rules must keep loading, so these are warnings.
//!
//! Everything here only reads a [`Plan`], and only when warnings are asked for. A warning on sound
//! rules is a bug, so each check stays silent where it cannot be sure.

mod arguments;
mod comparisons;
mod conditions;
mod defaults;
mod examples;
mod file;
mod messages;
mod paths;
mod program;
mod spelling;
mod steps;
mod variants;

use std::fmt::Display;

pub use file::RuleFile;
pub use paths::NamespaceName;
pub(crate) use program::with_errors_of_members;

use crate::compile::{DeclaredId, Node, Plan, Step, StepOrigin, Tree};
use crate::path::{self, Segment};
use crate::plugin::{FieldPath, Nesting};
use crate::{Pipeline, Registry, RuleError, RuleSet};

/// How much is asked of rules before they load. Each level asks all that the earlier ones do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Strictness {
    Lenient,
    /// What loads under `strict` must keep loading, so no new warning may have this level.
    Strict,
    DenyWarnings,
}

impl Strictness {
    fn new(is_strict: bool, denies_warnings: bool) -> Self {
        if denies_warnings {
            Self::DenyWarnings
        } else if is_strict {
            Self::Strict
        } else {
            Self::Lenient
        }
    }

    fn of(registry: &Registry) -> Self {
        Self::new(registry.is_strict, registry.denies_warnings)
    }
}

/// A likely mistake.
struct Warning {
    error: RuleError,
    /// The least strictness at which it is an error.
    refused_from: Strictness,
    field: DeclaredId,
}

/// The search through one plan.
struct Linter<'p> {
    plan: &'p Plan,
    warnings: Vec<Warning>,
}

/// Every warning about a plan. A named type's steps are compiled into each field that uses it, so
/// one may come up many times.
fn find(plan: &Plan) -> Vec<Warning> {
    let mut linter = Linter {
        plan,
        warnings: Vec::new(),
    };
    linter.check_declared_paths();
    linter.check_fields();
    linter.check_messages();
    linter.check_spare_arguments();
    linter.warnings
}

/// As [`find`], with the warnings about the plugins that replace a built-in filter in this plan.
/// [`Registry::warnings`] gives those once for the whole program.
fn find_with_replacements(plan: &Plan) -> Vec<Warning> {
    let mut warnings = find(plan);
    for (plugin, error) in plan.registry.names.replacements() {
        let steps = plan.nodes.iter().flat_map(|node| &node.steps);
        let mut filters = steps.filter_map(|step| step.filter.as_deref());
        if filters.any(|own| (own.package, own.name) == (plugin.package, plugin.name)) {
            warnings.push(Warning {
                error,
                refused_from: Strictness::DenyWarnings,
                field: Tree::ROOT,
            });
        }
    }
    warnings
}

/// Every warning about a plan, once.
pub(crate) fn warnings(plan: &Plan) -> Vec<RuleError> {
    let mut errors = Vec::new();
    for Warning { error, .. } in find_with_replacements(plan) {
        if !errors.contains(&error) {
            errors.push(error);
        }
    }
    errors
}

/// The plan, unless its rules or its registry make one of its warnings an error.
pub(crate) fn refuse_if_strict(plan: Plan) -> Result<Plan, RuleError> {
    let of_rules = Strictness::new(plan.source.is_strict, plan.source.denies_warnings);
    let strictness = of_rules.max(Strictness::of(&plan.registry));
    if strictness == Strictness::Lenient {
        return Ok(plan);
    }
    let mut warnings = find_with_replacements(&plan).into_iter();
    match warnings.find(|warning| strictness >= warning.refused_from) {
        Some(warning) => Err(warning.error),
        None => Ok(plan),
    }
}

impl<'p> Linter<'p> {
    /// Adds one of the fixed set of warnings that `strict` refuses.
    fn warn_at_field(&mut self, field: DeclaredId, cause: impl Display) {
        self.add_at_field(field, cause, Strictness::Strict);
    }

    /// As [`warn_at_field`](Self::warn_at_field).
    fn warn_at_step(&mut self, step: &Step, cause: impl Display) {
        self.add_at_step(step, cause, Strictness::Strict);
    }

    /// Adds a warning that only `deny_warnings` refuses, as every new one must be.
    fn advise_at_field(&mut self, field: DeclaredId, cause: impl Display) {
        self.add_at_field(field, cause, Strictness::DenyWarnings);
    }

    /// As [`advise_at_field`](Self::advise_at_field).
    fn advise_at_step(&mut self, step: &Step, cause: impl Display) {
        self.add_at_step(step, cause, Strictness::DenyWarnings);
    }

    fn add_at_field(&mut self, field: DeclaredId, cause: impl Display, refused_from: Strictness) {
        let error = RuleError::new(cause).in_field(&self.plan.tree.name(field));
        self.add(error, field, refused_from);
    }

    fn add_at_step(&mut self, step: &Step, cause: impl Display, refused_from: Strictness) {
        let source = &step.bindings.source;
        let name = match step.origin {
            StepOrigin::EveryField => "every_field".to_owned(),
            _ => self.plan.tree.name(source.declared),
        };
        let error = RuleError::new(cause).at(&source.text, source.offset);
        self.add(error.in_field(&name), source.declared, refused_from);
    }

    fn add(&mut self, mut error: RuleError, field: DeclaredId, refused_from: Strictness) {
        if let Some(file) = &self.plan.source.file {
            error = error.in_file(file);
        }
        self.warnings.push(Warning {
            error,
            refused_from,
            field,
        });
    }

    /// The nodes of the field that a step names; none if it is undeclared or in another namespace.
    fn nodes_of(&self, other: &FieldPath, step: &Step) -> Vec<&'p Node> {
        let plan = self.plan;
        let segments: Vec<_> = path::split(&other.path).collect();
        if segments.is_empty() || other.namespace.is_some() {
            return Vec::new();
        }
        let (first, rest) = segments.split_at(1);
        let tops = plan.tree.levels(step.bindings.source.declared, first);
        let Some(top) = tops.first().and_then(|places| places.first()) else {
            return Vec::new();
        };
        let below = |node: &'p Node, segment: &Segment<'_>| {
            let named = node
                .child(segment.text())
                .filter(|_| *segment != Segment::Each);
            Some(plan.node(named.map(|child| child.node).or(node.wildcard)?))
        };
        let starts = plan.nodes.iter();
        let starts = starts.filter(|node| node.declarations.contains(top));
        let ends = starts.map(|start| rest.iter().try_fold(start, below));
        ends.collect::<Option<_>>().unwrap_or_default()
    }

    /// The node, and those of the nested rules and variants that run for its field.
    fn with_nested(&self, node: &'p Node) -> Vec<&'p Node> {
        let (mut found, mut done) = (vec![node], 0);
        while let Some(&next) = found.get(done) {
            let nested = next.steps.iter().flat_map(|step| &step.bindings.nested);
            let variants = next.union.iter().flat_map(|union| &union.nodes);
            for id in nested.map(|(id, _)| id).chain(variants) {
                let inner = self.plan.node(*id);
                if !found.iter().any(|known| std::ptr::eq(*known, inner)) {
                    found.push(inner);
                }
            }
            done += 1;
        }
        found
    }
}

/// The filter's name. A step that the compiler added checks for the field's type.
fn name_of(step: &Step) -> &'static str {
    step.wording.code()
}

/// Whether a nested rule runs on the field's own value.
fn is_on_same_value(nesting: Nesting) -> bool {
    matches!(nesting, Nesting::Apply | Nesting::Attempt)
}

impl RuleSet {
    /// The likely mistakes in these rules, such as a misspelt field or bounds that cross. Each
    /// names its place and suggests a fix. [`RuleSetBuilder::deny_warnings`](crate::RuleSetBuilder::deny_warnings)
    /// makes them errors.
    ///
    /// ```
    /// # use reqsieve::RuleSet;
    /// let rules = RuleSet::builder().field("user[name]", "").build()?;
    /// assert!(rules.warnings()[0].cause().contains("`user.name`"));
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    pub fn warnings(&self) -> Vec<RuleError> {
        warnings(&self.plan)
    }
}

impl Pipeline {
    /// As [`RuleSet::warnings`]. A rule for one value need not have a type rule, since its caller
    /// knows what it passes in.
    pub fn warnings(&self) -> Vec<RuleError> {
        warnings(&self.0)
    }
}
