//! Look-ups that run after all other rules.

use std::error::Error;
use std::future::Future;
use std::pin::Pin;

use crate::{Services, Value};

/// Why a look-up failed. It makes the report a server error.
///
/// ```
/// use reqsieve::plugin::DatabaseError;
///
/// // Any error converts, and so does text.
/// let error: DatabaseError = "the pool is closed".into();
/// assert_eq!(error.to_string(), "the pool is closed");
/// ```
pub type DatabaseError = Box<dyn Error + Send + Sync>;

/// The answer to a [`Lookup`]: for each of its values, in order, whether a row has it.
///
/// ```
/// use reqsieve::plugin::{Found, Lookup};
///
/// fn in_empty_table(lookup: &Lookup) -> Found<'_> {
///     Box::pin(async { Ok(vec![false; lookup.values().len()]) })
/// }
///
/// # futures_util::FutureExt::now_or_never(async {
/// let lookup = Lookup::new("users", "name", vec!["ann".into()]);
/// assert_eq!(in_empty_table(&lookup).await.unwrap(), [false]);
/// # }).unwrap();
/// ```
pub type Found<'a> = Pin<Box<dyn Future<Output = Result<Vec<bool>, DatabaseError>> + Send + 'a>>;

/// Answers the look-ups of rules such as `exists` and `unique`.
///
/// ```
/// use reqsieve::plugin::{Database, Found, Lookup};
///
/// /// Answers from memory, as a test might. Every column holds these texts.
/// struct Known(&'static [&'static str]);
///
/// impl Database for Known {
///     fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
///         let texts = lookup.values().iter().map(|value| value.as_str().unwrap_or_default());
///         Box::pin(async move { Ok(texts.map(|text| self.0.contains(&text)).collect()) })
///     }
/// }
///
/// # futures_util::FutureExt::now_or_never(async {
/// let lookup = Lookup::new("users", "name", vec!["ann".into(), "bob".into()]);
/// assert_eq!(Known(&["ann"]).find(&lookup).await.unwrap(), [true, false]);
/// # }).unwrap();
/// ```
pub trait Database: Send + Sync {
    /// Finds out which of the values stand in the column. It is called once for all values that
    /// share a table, a column and conditions.
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a>;

    /// The state for async checks, which only [`Services`] has.
    #[doc(hidden)]
    fn __services(&self) -> Services {
        Services::new()
    }
}

/// Which of these values stand in this column, in rows that meet the conditions?
///
/// ```
/// use reqsieve::plugin::{Condition, Lookup, Value};
///
/// // What `unique:users,email,NULL,id,deleted_at,NULL` asks.
/// let lookup = Lookup::new("users", "email", vec!["ann@example.com".into()])
///     .and(Condition::is("deleted_at", Value::Null));
/// assert_eq!((lookup.table(), lookup.column(), lookup.conditions().len()), ("users", "email", 1));
/// ```
#[derive(Clone, Debug)]
pub struct Lookup {
    table: String,
    column: String,
    conditions: Vec<Condition>,
    pub(crate) values: Vec<Value<'static>>,
}

impl Lookup {
    /// A look-up without conditions.
    pub fn new(table: &str, column: &str, values: Vec<Value<'static>>) -> Self {
        Self {
            table: table.to_owned(),
            column: column.to_owned(),
            conditions: Vec::new(),
            values,
        }
    }

    /// Counts only the rows that meet this condition too.
    #[must_use]
    pub fn and(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// The table's name, as the rule gave it.
    pub fn table(&self) -> &str {
        &self.table
    }

    /// The column's name, as the rule gave it.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// What a row must meet to count.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The values to look for. They come from the client: bind them.
    pub fn values(&self) -> &[Value<'static>] {
        &self.values
    }

    /// Equal for look-ups that one query can answer.
    pub(crate) fn batch_key(&self) -> String {
        format!("{:?}", (&self.table, &self.column, &self.conditions))
    }
}

/// A column is, or is not, a value. Null counts as a value like any other.
///
/// ```
/// use reqsieve::plugin::Condition;
///
/// let other_rows = Condition::is_not("id", 7.into());
/// assert_eq!((other_rows.column(), other_rows.is_negated()), ("id", true));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    column: String,
    value: Value<'static>,
    negated: bool,
}

impl Condition {
    /// The column holds `value`.
    pub fn is(column: &str, value: Value<'static>) -> Self {
        Self {
            column: column.to_owned(),
            value,
            negated: false,
        }
    }

    /// The column holds anything but `value`.
    pub fn is_not(column: &str, value: Value<'static>) -> Self {
        Self {
            negated: true,
            ..Self::is(column, value)
        }
    }

    /// The column's name.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// The value to compare with.
    pub fn value(&self) -> &Value<'static> {
        &self.value
    }

    /// Whether the column must differ.
    pub fn is_negated(&self) -> bool {
        self.negated
    }
}
