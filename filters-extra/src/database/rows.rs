//! The Rust constructors of `exists` and `unique`.

use reqsieve_core::plugin::*;

#[derive(Serialize)]
struct Arguments {
    table: String,
    column: String,
    conditions: Vec<Operand<Literal>>,
}

/// The rows of a table that count for [`exists_among`] and [`unique_among`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::filters::{Rows, unique_among};
/// use reqsieve::{RuleSet, Value};
///
/// let others = Rows::of("users").with("deleted_at", Value::Null).without_field("id", "id");
/// let rules = RuleSet::builder().field("email", unique_among(others, "email")).build()?;
/// assert!(rules.needs_database());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rows {
    table: String,
    conditions: Vec<Operand<Literal>>,
}

impl Rows {
    /// All rows of a table, whose name may start with a schema and a dot.
    pub fn of(table: impl Into<String>) -> Self {
        Self {
            table: table.into(),
            conditions: Vec::new(),
        }
    }

    /// Only those in which the column holds this value, which may be [`Value::Null`].
    pub fn with<'v>(self, column: &str, value: impl Into<Value<'v>>) -> Self {
        self.and(column, Operand::Given(Literal::new(value)))
    }

    /// Only those in which the column holds anything but this value.
    pub fn without<'v>(self, column: &str, value: impl Into<Value<'v>>) -> Self {
        self.with(&format!("!{column}"), value)
    }

    /// [`with`](Self::with) a value from the request.
    pub fn with_field(self, column: &str, field: impl Into<FieldPath>) -> Self {
        self.and(column, Operand::Field(field.into()))
    }

    /// [`without`](Self::without) a value from the request, such as the id of the row being edited.
    pub fn without_field(self, column: &str, field: impl Into<FieldPath>) -> Self {
        self.with_field(&format!("!{column}"), field)
    }

    fn and(mut self, column: &str, wanted: Operand<Literal>) -> Self {
        self.conditions
            .extend([Operand::Given(Literal::new(column)), wanted]);
        self
    }

    pub(super) fn arguments(self, column: String) -> impl Serialize {
        Arguments {
            table: self.table,
            column,
            conditions: self.conditions,
        }
    }
}

/// [`exists`](super::exists) in some of a table's rows.
pub fn exists_among(rows: Rows, column: impl Into<String>) -> Rule {
    Rule::filter("exists", &rows.arguments(column.into()))
}

/// [`unique`](super::unique) in some of a table's rows.
pub fn unique_among(rows: Rows, column: impl Into<String>) -> Rule {
    Rule::filter("unique", &rows.arguments(column.into()))
}
