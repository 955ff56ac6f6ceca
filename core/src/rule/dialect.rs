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

/// Whether Laravel takes `written` for the rule `name`. It calls a PHP method of that name in camel
/// case, and PHP ignores the case of methods, so `notIn`, `not-in` and `NOTIN` are all `not_in`.
pub(crate) fn is_spelling_of(written: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let kept = text.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
        kept.map(|byte| byte.to_ascii_lowercase())
    }
    letters(written).eq(letters(name))
}
