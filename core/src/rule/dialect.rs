//! Rules that were written for another framework.

use serde::{Deserialize, Serialize};

/// A framework whose verdicts, rule syntax and message syntax replace reqsieve's own.
///
/// Choose it with `dialect` in a rule file, [`RuleSetBuilder::dialect`](crate::RuleSetBuilder::dialect),
/// `#[sieve(dialect = "laravel")]`, or for all rules with
/// [`Registry::with_dialect`](crate::Registry::with_dialect).
///
/// ```
/// use reqsieve::{Dialect, Map, RuleSet, Value};
///
/// let rules = RuleSet::builder()
///     .dialect(Dialect::Laravel)
///     .field("name", "")
///     .field("note", "")
///     .build()?;
/// let input = Value::from(Map::from_iter([("name", " Ann "), ("note", "")]));
/// assert_eq!(rules.check(&input)?.to_string(), r#"{"name":"Ann","note":null}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// A Laravel app with its default middleware, which trims text and makes empty text null.
    Laravel,
}
