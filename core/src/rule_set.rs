//! Compiled rules for a whole input.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use crate::compile::Plan;
use crate::plugin::Database;
use crate::run::{Finished, Log, Mode, Options, Run, output};
use crate::value::deserializer::ValueDeserializer;
use crate::{Input, Map, Outcome, Registry, Report, RuleError, RuleSetBuilder, Stop, Value};

/// Rules for the fields of an input, compiled once. Clones share them, and threads take no lock.
///
/// ```
/// use reqsieve::{Form, RuleSet};
///
/// let rules = RuleSet::builder()
///     .field("email", "required|trim|lower|email")
///     .field("age", "integer|min:13")
///     .build()?;
/// let input = Form::query(b"email=Ann@Example.com&age=34&admin=1");
/// assert_eq!(rules.check(&input)?.to_string(), r#"{"email":"ann@example.com","age":34}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(crate) plan: Arc<Plan>,
    pub(crate) stop: Stop,
}

impl RuleSet {
    pub(crate) fn new(plan: Plan) -> Self {
        Self {
            plan: Arc::new(plan),
            stop: Stop::Never,
        }
    }

    /// Starts a rule set without fields. The builder also reads and writes rule files.
    pub fn builder() -> RuleSetBuilder {
        RuleSetBuilder::default()
    }

    /// Reads a TOML or JSON rule file, and compiles it with the global filters.
    ///
    /// # Errors
    /// The file cannot be read, or a rule in it cannot work.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, RuleError> {
        RuleSetBuilder::from_file(path)?.build()
    }

    /// The rules that this set was built from, to be extended, merged or written out.
    pub fn to_builder(&self) -> RuleSetBuilder {
        self.plan.source.clone()
    }

    /// Chooses when a run stops looking for faults.
    #[must_use]
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Whether the rules must be run with [`check_with`](Self::check_with).
    pub fn needs_database(&self) -> bool {
        self.plan.needs_database
    }

    /// The clean values of the declared fields.
    ///
    /// # Errors
    /// Everything that is wrong with the input. Rules that need a database are a server error.
    pub fn check<'a>(&self, input: &'a impl Input) -> Result<Value<'a>, Report> {
        self.run(input, Options::default()).into_result()
    }

    /// [`check`](Self::check), with the database rules and async checks run last. Checks that take
    /// state need [`Services`](crate::Services) in place of the database.
    ///
    /// # Errors
    /// Everything that is wrong with the input. A failed query is a server error.
    pub async fn check_with<'a>(
        &self,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Result<Value<'a>, Report> {
        self.run_with(input, database, Mode::Report)
            .await
            .into_result()
    }

    /// The clean values, in any serde type.
    ///
    /// # Errors
    /// As [`check`](Self::check); or the first place where the values do not fit the type.
    pub fn check_into<'a, T: Deserialize<'a>>(&self, input: &'a impl Input) -> Result<T, Report> {
        self.deserialize(self.check(input)?, input)
    }

    /// [`check_into`](Self::check_into), with the database rules and async checks run last.
    ///
    /// # Errors
    /// As [`check_with`](Self::check_with); or the first place where the values do not fit the type.
    pub async fn check_into_with<'a, T: Deserialize<'a>>(
        &self,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Result<T, Report> {
        self.deserialize(self.check_with(input, database).await?, input)
    }

    fn deserialize<'a, T: Deserialize<'a>>(
        &self,
        values: Value<'a>,
        input: &dyn Input,
    ) -> Result<T, Report> {
        T::deserialize(ValueDeserializer::new(values)).map_err(|misfit| {
            let field = misfit.path.last().map_or("", String::as_str);
            let named = self.plan.root().child(field);
            let from = named.and_then(|child| self.plan.node(child.node).from.as_deref());
            let names = from
                .as_ref()
                .map_or(input.default_namespaces(), std::slice::from_ref);
            let mut layers = names.iter().filter_map(|name| input.contents(name).ok());
            let origin = layers
                .clone()
                .filter(|layer| !layer.find(field).is_absent())
                .min_by_key(|layer| !layer.origin.overrides)
                .or_else(|| layers.next())
                .map(|layer| layer.origin);
            misfit
                .into_report(origin, &[])
                .worded(&self.plan.messages, input.languages())
        })
    }

    /// Runs the rules and tells how each field fared, with the values of those that passed.
    pub fn outcome<'a>(&self, input: &'a impl Input) -> Outcome<'a> {
        let options = Options {
            mode: Mode::Outcome,
            ..Options::default()
        };
        Outcome::new(self.run(input, options), &self.plan, input)
    }

    /// [`outcome`](Self::outcome), with the database rules and async checks run last. A field has
    /// passed only if those ran and passed. If any field fails, the other rules run a second time.
    pub async fn outcome_with<'a>(
        &self,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Outcome<'a> {
        let mut finished = self.run_with(input, database, Mode::Outcome).await;
        // The values were gathered before the answers came, so they are gathered again.
        let has_failed = |log: &mut Box<Log>| self.plan.needs_database && log.report.count() > 0;
        if let Some(first) = finished.log.take_if(has_failed) {
            finished = Run::start(&self.plan, input, self.awaiting(Mode::Outcome), |root| {
                root.place.run.repeat_with(&first);
                Some(output::whole_input(root))
            });
            match &mut finished.log {
                Some(second) => second.report = first.report,
                none => *none = Some(first),
            }
        }
        Outcome::new(finished, &self.plan, input)
    }

    /// Runs only the sanitizers, conversions and defaults, and leaves out undeclared fields.
    /// Nothing is checked: a value that does not convert stays as it is.
    ///
    /// # Errors
    /// The input, or a value in it, cannot be read.
    pub fn sanitize<'a>(&self, input: &'a impl Input) -> Result<Value<'a>, Report> {
        self.run(
            input,
            Options {
                mode: Mode::Sanitize,
                ..Options::default()
            },
        )
        .into_result()
    }

    /// Tries rule sets as alternatives. Gives the index and the values of the first that passes.
    ///
    /// # Errors
    /// The violations of all of them.
    pub fn check_any<'a, 's>(
        sets: impl IntoIterator<Item = &'s Self>,
        input: &'a impl Input,
    ) -> Result<(usize, Value<'a>), Report> {
        let mut all = None;
        for (index, set) in sets.into_iter().enumerate() {
            match set.check(input) {
                Ok(values) => return Ok((index, values)),
                Err(report) => all = Some(add_alternative(all, report)?),
            }
        }
        Err(all.unwrap_or_else(no_alternative))
    }

    /// [`check_any`](Self::check_any), with each set run by [`check_with`](Self::check_with).
    ///
    /// # Errors
    /// The violations of all of them. A failed query is a server error.
    pub async fn check_any_with<'a, 's>(
        sets: impl IntoIterator<Item = &'s Self>,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Result<(usize, Value<'a>), Report> {
        let mut all = None;
        for (index, set) in sets.into_iter().enumerate() {
            match set.check_with(input, database).await {
                Ok(values) => return Ok((index, values)),
                Err(report) => all = Some(add_alternative(all, report)?),
            }
        }
        Err(all.unwrap_or_else(no_alternative))
    }

    /// Runs rule sets one after another on the same input, like the pages of a form, and gives all
    /// their values. Where two declare one field, the later one's value counts.
    ///
    /// # Errors
    /// The violations of the first that fails; the later ones do not run.
    pub fn check_all<'a, 's>(
        sets: impl IntoIterator<Item = &'s Self>,
        input: &'a impl Input,
    ) -> Result<Value<'a>, Report> {
        sets.into_iter()
            .try_fold(Map::default().into(), |all, set| {
                Ok(overlay(all, set.check(input)?))
            })
    }

    /// [`check_all`](Self::check_all), with each set run by [`check_with`](Self::check_with).
    ///
    /// # Errors
    /// The violations of the first that fails; the later ones do not run.
    pub async fn check_all_with<'a, 's>(
        sets: impl IntoIterator<Item = &'s Self>,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Result<Value<'a>, Report> {
        let mut all = Map::default().into();
        for set in sets {
            all = overlay(all, set.check_with(input, database).await?);
        }
        Ok(all)
    }

    /// The options of a run whose look-ups will be awaited.
    fn awaiting(&self, mode: Mode) -> Options {
        Options {
            stop: self.stop,
            mode,
            has_database: true,
            ..Options::default()
        }
    }

    async fn run_with<'a>(
        &self,
        input: &'a dyn Input,
        database: &dyn Database,
        mode: Mode,
    ) -> Finished<Value<'a>> {
        let finished = self.run(input, self.awaiting(mode));
        finished.look_up(&self.plan, database, self.stop).await
    }

    fn run<'a>(&self, input: &'a dyn Input, options: Options) -> Finished<Value<'a>> {
        Run::start(
            &self.plan,
            input,
            Options {
                stop: self.stop,
                ..options
            },
            |root| Some(output::whole_input(root)),
        )
    }
}

impl RuleSetBuilder {
    /// Compiles the rules with the [global](Registry::global) filters.
    ///
    /// # Errors
    /// A rule cannot work.
    pub fn build(self) -> Result<RuleSet, RuleError> {
        self.build_with(Registry::global())
    }

    /// Compiles the rules with these filters.
    ///
    /// # Errors
    /// A rule cannot work.
    pub fn build_with(self, registry: &Registry) -> Result<RuleSet, RuleError> {
        let file = self.file.clone();
        Plan::compile(self, registry)
            .and_then(crate::lint::refuse_if_strict)
            .map(RuleSet::new)
            .map_err(|error| match file {
                Some(file) => error.in_file(&file),
                None => error,
            })
    }
}

/// Joins the reports of alternatives. Any fault but a failed check ends the search.
fn add_alternative(earlier: Option<Report>, report: Report) -> Result<Report, Report> {
    match earlier {
        _ if report.cause() != crate::Cause::Invalid => Err(report),
        None => Ok(report),
        Some(mut all) => {
            all.merge(report);
            Ok(all)
        }
    }
}

fn no_alternative() -> Report {
    Report::internal("there is no rule set to try")
}

fn overlay<'a>(earlier: Value<'a>, later: Value<'a>) -> Value<'a> {
    match (earlier, later) {
        (Value::Map(earlier), Value::Map(later)) => {
            let mut all: Vec<_> = earlier.into_iter().collect();
            let positions: std::collections::HashMap<_, _> = all
                .iter()
                .enumerate()
                .map(|(at, (key, _))| (key.clone(), at))
                .collect();
            for (key, value) in later {
                match positions.get(&key) {
                    Some(at) => all[*at].1 = overlay(std::mem::take(&mut all[*at].1), value),
                    None => all.push((key, value)),
                }
            }
            Map::owned(all).into()
        }
        (Value::List(earlier), Value::List(later)) if earlier.len() == later.len() => Value::List(
            earlier
                .into_iter()
                .zip(later)
                .map(|(earlier, later)| overlay(earlier, later))
                .collect(),
        ),
        (_, later) => later,
    }
}
