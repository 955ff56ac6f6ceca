//! How each field of an input fared.

use std::sync::OnceLock;

use crate::path_table::{PathId, PathTable};
use crate::run::Finished;
use crate::{Map, Report, Value, Violation};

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
    has_secrets: bool,
    report: Option<Report>,
    paths: PathTable,
    passed: Vec<PathId>,
    changed: Vec<PathId>,
    /// `passed` as text, once that is asked for.
    passed_fields: OnceLock<Vec<String>>,
}

impl<'a> Outcome<'a> {
    pub(crate) fn new(finished: Finished<Value<'a>>, has_secrets: bool) -> Self {
        let parts = finished
            .log
            .map(|log| (Some(log.report), log.paths, log.passed, log.changed));
        let (report, paths, passed, changed) = parts.unwrap_or_default();
        Self {
            values: finished.made.unwrap_or_else(|| Map::default().into()),
            report: report.filter(|report| report.count() > 0),
            has_secrets,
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
        let mut seen = std::collections::HashSet::new();
        self.report
            .iter()
            .flat_map(Report::violations)
            .filter_map(Violation::field)
            .filter(move |field| seen.insert(*field))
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
