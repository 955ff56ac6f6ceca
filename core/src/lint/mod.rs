//! Finds mistakes in rules that compile. Such rules must keep loading, so these are warnings.
//!
//! Everything here only reads a [`Plan`], and only when warnings are asked for. A warning on sound
//! rules is a bug, so each check stays silent where it cannot be sure.

mod arguments;
mod defaults;
mod messages;
mod paths;
mod spelling;
mod steps;

pub use paths::NamespaceName;

use crate::compile::{DeclaredId, Node, Plan, Step};
use crate::plugin::Nesting;
use crate::static_rule::Site;
use crate::{Pipeline, Registry, RuleError, RuleSet};

/// The search through one plan.
struct Linter<'p> {
    plan: &'p Plan,
    warnings: Vec<RuleError>,
}

/// Every warning about a plan, once.
pub(crate) fn warnings(plan: &Plan) -> Vec<RuleError> {
    let mut linter = Linter {
        plan,
        warnings: Vec::new(),
    };
    linter.check_declared_paths();
    linter.check_fields();
    linter.check_messages();
    let in_file = |warning: RuleError| match &plan.source.file {
        Some(file) => warning.in_file(file),
        None => warning,
    };
    linter.warnings.into_iter().map(in_file).collect()
}

/// The plan, unless its rules or its registry are strict and there is a warning.
pub(crate) fn refuse_if_strict(plan: Plan) -> Result<Plan, RuleError> {
    let is_strict = plan.source.is_strict
        || plan.registry.is_strict
        || plan.source.denies_warnings
        || plan.registry.denies_warnings;
    match is_strict.then(|| warnings(&plan).into_iter().next()) {
        Some(Some(warning)) => Err(warning),
        _ => Ok(plan),
    }
}

impl<'p> Linter<'p> {
    /// A named type's steps are compiled into every field that uses it, so a warning may come up
    /// many times.
    fn add(&mut self, warning: RuleError) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn warn_at_field(&mut self, field: DeclaredId, cause: impl std::fmt::Display) {
        self.add(RuleError::new(cause).in_field(&self.plan.tree.name(field)));
    }

    fn warn_at_step(&mut self, step: &Step, cause: impl std::fmt::Display) {
        let source = &step.bindings.source;
        let field = match source.is_from_every_field {
            true => "every_field".to_owned(),
            false => self.plan.tree.name(source.declared),
        };
        let warning = RuleError::new(cause).at(&source.text, source.offset);
        self.add(warning.in_field(&field));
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
    /// names its place and suggests a fix. [`RuleSetBuilder::strict`](crate::RuleSetBuilder::strict)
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

impl Registry {
    /// Compiles every [`rule!`](crate::rule) and every `#[derive(Sieve)]` type without type
    /// parameters in the program, and logs their [warnings](Self::warnings) through the `log`
    /// crate. Call it at start-up, so that no request meets a bad rule.
    ///
    /// # Errors
    /// The first rule that cannot work, with its file and line. If the registry is
    /// [strict](Self::with_strict), the first warning.
    pub fn check_all(&self) -> Result<(), RuleError> {
        for warning in self.warnings()? {
            if self.is_strict || self.denies_warnings {
                return Err(warning);
            }
            log::warn!(target: "reqsieve", "{warning}");
        }
        Ok(())
    }

    /// The likely mistakes in the rules that [`check_all`](Self::check_all) compiles, each with its
    /// file and line, and in the application's messages.
    ///
    /// # Errors
    /// The first rule that cannot work.
    pub fn warnings(&self) -> Result<Vec<RuleError>, RuleError> {
        self.check_conflicts()?;
        let mut sites: Vec<&Site> = inventory::iter::<Site>.into_iter().collect();
        sites.sort_by_key(|site| (site.file, site.line));
        let mut plans = Vec::new();
        for site in sites {
            let place = format!("{}:{}", site.file, site.line);
            let Pipeline(plan) =
                (site.check)(self).map_err(|error| error.in_file(place.as_ref()))?;
            plans.push((warnings(&plan), plan.nodes.len(), place));
        }
        let mut all = messages::in_message_files(self);
        for (found, size, place) in &plans {
            // A struct's plan holds those of the structs in it, which report their own mistakes.
            let is_own = |warning: &&RuleError| {
                !plans
                    .iter()
                    .any(|(others, smaller, _)| smaller < size && others.contains(warning))
            };
            let own = found.iter().filter(is_own).cloned();
            all.extend(own.map(|warning| warning.in_file(place.as_ref())));
        }
        Ok(all)
    }
}
