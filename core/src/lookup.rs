//! Look-ups that run after all other rules.

use std::error::Error;
use std::future::Future;
use std::pin::Pin;

use crate::{Services, Value};

/// A value as its field's Rust type holds it, which is what a handler stores.
///
/// Times have their seconds, and up to nine decimals: `09:30:00`, `09:30:00.250`.
///
/// ```
/// use reqsieve::plugin::{Lookup, TypedValue};
///
/// /// What to bind for a column of times in UTC.
/// fn in_utc(lookup: &Lookup) -> Vec<Option<String>> {
///     let utc = |value| match lookup.typed(value)? {
///         TypedValue::Instant { utc, .. } => Some(utc),
///         _ => None,
///     };
///     lookup.values().iter().map(utc).collect()
/// }
///
/// // Text from a field without a Rust type is only text.
/// let lookup = Lookup::new("talks", "starts", vec!["2024-03-01T09:30:00Z".into()]);
/// assert_eq!(in_utc(&lookup), [None]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypedValue {
    /// A URL, UUID, address or date, as its type prints it.
    Text(String),
    /// A time of day: `09:30:00`.
    Time(String),
    /// A date and time without an offset: `2024-03-01T09:30:00`.
    DateTime(String),
    /// A date and time with an offset.
    Instant {
        /// The date and time in UTC: `2024-03-01T09:30:00`.
        utc: String,
        /// The date and time at `offset`: `2024-03-01T11:30:00`.
        local: String,
        /// The offset that the Rust value has: `+02:00`.
        offset: String,
    },
}

/// Reads a clean value as one Rust type does. `None` if that type does not take it.
pub(crate) type ReadTyped = fn(&Value<'_>) -> Option<TypedValue>;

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
    read_typed: Option<ReadTyped>,
}

impl Lookup {
    /// A look-up without conditions.
    pub fn new(table: &str, column: &str, values: Vec<Value<'static>>) -> Self {
        Self {
            table: table.to_owned(),
            column: column.to_owned(),
            conditions: Vec::new(),
            values,
            read_typed: None,
        }
    }

    pub(crate) fn typed_by(mut self, read_typed: Option<ReadTyped>) -> Self {
        self.read_typed = read_typed;
        for value in &mut self.values {
            if let Some(TypedValue::Text(text)) = read_typed.and_then(|read| read(value)) {
                *value = text.into();
            }
        }
        self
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

    /// The values to look for. They come from the client: bind them. One that is a
    /// [`TypedValue::Text`] has that spelling already.
    pub fn values(&self) -> &[Value<'static>] {
        &self.values
    }

    /// One of the [values](Self::values) as its field's Rust type holds it. `None` unless that is a
    /// date, time, URL, UUID or address.
    pub fn typed(&self, value: &Value<'_>) -> Option<TypedValue> {
        self.read_typed?(value)
    }

    /// Equal for look-ups that one query can answer.
    pub(crate) fn batch_key(&self) -> String {
        let place = (&self.table, &self.column);
        format!("{:?}", (place, &self.conditions, self.read_typed))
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
    typed: Option<TypedValue>,
    negated: bool,
}

impl Condition {
    /// The column holds `value`.
    pub fn is(column: &str, value: Value<'static>) -> Self {
        Self {
            column: column.to_owned(),
            value,
            typed: None,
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

    pub(crate) fn typed_by(mut self, read_typed: Option<ReadTyped>) -> Self {
        self.typed = read_typed.and_then(|read| read(&self.value));
        if let Some(TypedValue::Text(text)) = &self.typed {
            self.value = text.clone().into();
        }
        self
    }

    /// The column's name.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// The value to compare with.
    pub fn value(&self) -> &Value<'static> {
        &self.value
    }

    /// That value as its field's Rust type holds it, as [`Lookup::typed`] gives it.
    pub fn typed(&self) -> Option<&TypedValue> {
        self.typed.as_ref()
    }

    /// Whether the column must differ.
    pub fn is_negated(&self) -> bool {
        self.negated
    }
}
