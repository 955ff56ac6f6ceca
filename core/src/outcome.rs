//! How each field of an input fared.

use std::collections::HashSet;
use std::sync::OnceLock;

use crate::compile::{Consumer, Plan};
use crate::path_table::{PathId, PathTable};
use crate::run::Finished;
use crate::{Cause, Input, Map, Report, Value, Violation};

/// The bytes that the paths of [`Outcome::passed`] may have in all before their names are cut.
const MAX_PATH_BYTES: usize = 16 << 20;
const CUT_NAME_BYTES: usize = 64;

/// The result of [`RuleSet::outcome`](crate::RuleSet::outcome). Fields are named by dotted paths.
///
/// ```
/// use reqsieve::{Form, RuleSet};
///
/// let rules = RuleSet::builder().field("name", "trim").field("age", "integer").build()?;
/// let input = Form::query(b"name=+Ann&age=ten");
/// let outcome = rules.outcome(&input);
/// assert_eq!(outcome.failed().collect::<Vec<_>>(), ["age"]);
/// assert_eq!(outcome.values().get("name").as_str(), Some("Ann"));
/// assert!(outcome.changed("name"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Outcome<'a> {
    values: Value<'a>,
    /// Each field that failed, as it was sent.
    invalid: Vec<(String, Value<'a>)>,
    has_secrets: bool,
    report: Option<Report>,
    paths: PathTable,
    passed: Vec<PathId>,
    changed: Vec<PathId>,
    /// `passed` as text, once that is asked for.
    passed_fields: OnceLock<Vec<String>>,
}

impl<'a> Outcome<'a> {
    pub(crate) fn new(finished: Finished<Value<'a>>, plan: &Plan, input: &'a dyn Input) -> Self {
        let parts = finished
            .log
            .map(|log| (Some(log.report), log.paths, log.passed, log.changed));
        let (report, paths, passed, changed) = parts.unwrap_or_default();
        let mut seen = HashSet::new();
        let violations = report.iter().flat_map(Report::violations);
        let invalid = violations.filter_map(|violation| {
            let field = violation.field().filter(|field| seen.insert(*field))?;
            Some((field.to_owned(), as_sent(violation, plan, input)))
        });
        Self {
            invalid: invalid.collect(),
            values: finished.made.unwrap_or_else(|| Map::default().into()),
            report: report.filter(|report| report.count() > 0),
            has_secrets: plan.root().holds_secret,
            paths,
            passed,
            changed,
            passed_fields: OnceLock::new(),
        }
    }

    /// Whether every field passed.
    pub fn is_valid(&self) -> bool {
        self.report.is_none()
    }

    /// The clean values of the fields that passed. In a list, failed entries leave no gap.
    pub fn values(&self) -> &Value<'a> {
        &self.values
    }

    /// The violations, if there are any.
    pub fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }

    /// The fields that are there and passed, with all their children.
    ///
    /// Each path repeats the names above it. If that comes to more than 16 MiB in all, names are
    /// cut to 64 bytes and end in `…`.
    pub fn passed(&self) -> impl Iterator<Item = &str> {
        let fields = self.passed_fields.get_or_init(|| {
            let lengths = self.passed.iter().map(|path| self.paths.length(*path));
            let longest = match lengths.fold(0, usize::saturating_add) {
                ..=MAX_PATH_BYTES => usize::MAX,
                _ => CUT_NAME_BYTES,
            };
            self.passed
                .iter()
                .map(|path| self.paths.dotted(*path, longest))
                .collect()
        });
        fields.iter().map(String::as_str)
    }

    /// The fields that have a violation, each once.
    pub fn failed(&self) -> impl Iterator<Item = &str> {
        self.invalid().map(|(field, _)| field)
    }

    /// The fields that have a violation, each with its value as it was sent: not cleaned, not
    /// checked, and `secret` or not. An entry that `split` or `from_json` has made comes with the whole
    /// text. A value that is missing, or is the server's own, is [`Value::Absent`].
    ///
    /// ```
    /// use reqsieve::{Form, RuleSet, Value};
    ///
    /// let rules = RuleSet::builder().field("age", "trim|integer").field("name", "required").build()?;
    /// let input = Form::query(b"age=+ten");
    /// let outcome = rules.outcome(&input);
    /// let invalid: Vec<_> = outcome.invalid().collect();
    /// assert_eq!(invalid, [("age", &Value::from(" ten")), ("name", &Value::Absent)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn invalid(&self) -> impl Iterator<Item = (&str, &Value<'a>)> {
        self.invalid
            .iter()
            .map(|(field, value)| (field.as_str(), value))
    }

    /// Whether a sanitizer changed this field. A conversion or a default is no change.
    pub fn changed(&self, field: &str) -> bool {
        self.changed
            .iter()
            .any(|path| self.paths.is_spelt(*path, field))
    }

    /// What [`RuleSet::check`](crate::RuleSet::check) would have given.
    ///
    /// # Errors
    /// The report, if there is one.
    pub fn into_result(self) -> Result<Value<'a>, Report> {
        self.report.map_or(Ok(self.values), Err)
    }
}

fn as_sent<'a>(violation: &Violation, plan: &Plan, input: &'a dyn Input) -> Value<'a> {
    if violation.cause == Cause::Server {
        return Value::Absent;
    }
    let Ok(contents) = input.contents_for(violation.source(), &Consumer::plan(plan)) else {
        return Value::Absent;
    };
    let keys: Vec<String> = violation.keys().collect();
    let own = contents.descend(keys.iter());
    if !own.is_absent() {
        return own;
    }
    let mut above = (1..keys.len()).map(|levels| contents.descend(keys[..levels].iter()));
    above
        .find(|value| value.as_str().is_some())
        .unwrap_or_default()
}

impl std::fmt::Debug for Outcome<'_> {
    /// Leaves out the values if a field is `secret`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Outcome");
        if !self.has_secrets {
            fields.field("values", &self.values);
        }
        fields.field("report", &self.report).finish_non_exhaustive()
    }
}
