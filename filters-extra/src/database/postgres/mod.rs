mod comparison;

use std::iter::once;

use reqsieve_core::plugin::{Condition, Database, DatabaseError, Found, Lookup};
use sqlx::AssertSqlSafe;
use sqlx::postgres::{PgConnection, PgPool};

use self::comparison::{ColumnType, Comparison};
use super::sql::{self, Quote};

const QUOTE: Quote = Quote('"');

/// Answers `exists` and `unique` from a PostgreSQL database.
///
/// A value is compared as its column's type, so the column's indexes serve the query. A type
/// without equality, such as `json`, is compared by its text.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::{Services, filters::PostgresDatabase};
///
/// fn services(pool: sqlx::PgPool) -> Services {
///     Services::new().database(PostgresDatabase::new(pool))
/// }
/// ```
#[derive(Clone, Debug)]
pub struct PostgresDatabase(PgPool);

impl PostgresDatabase {
    /// Uses the connections of `pool`.
    pub fn new(pool: PgPool) -> Self {
        Self(pool)
    }

    async fn run(&self, lookup: &Lookup) -> Result<Vec<bool>, DatabaseError> {
        let mut connection = self.0.acquire().await?;
        let types = column_types(&mut connection, lookup).await?;
        let (own_type, condition_types) = types
            .split_first()
            .ok_or("PostgreSQL described no column")?;

        let values = lookup.values().iter();
        let values: Vec<_> = values.map(|value| (value, lookup.typed(value))).collect();
        let own = Comparison::new(&mut connection, own_type, &values).await?;
        let mut tests = own.equals(lookup.column(), "v.value");
        let mut wanted = Vec::new();
        for (condition, column_type) in lookup.conditions().iter().zip(condition_types) {
            let value = [(condition.value(), condition.typed().cloned())];
            let comparison = Comparison::new(&mut connection, column_type, &value).await?;
            let text = format!("($2::text[])[{}]", wanted.len() + 1);
            tests += &QUOTE.and(condition, &comparison.equals(condition.column(), &text));
            wanted.extend(comparison.values);
        }
        let statement = format!(
            "SELECT v.position - 1 FROM unnest($1::text[]) WITH ORDINALITY AS v(value, position) \
             WHERE EXISTS (SELECT 1 FROM {} WHERE {tests})",
            QUOTE.table(lookup)
        );
        let positions = sqlx::query_scalar(AssertSqlSafe(statement))
            .bind(own.values)
            .bind(wanted)
            .fetch_all(&mut *connection)
            .await?;
        Ok(sql::answers(lookup, positions))
    }
}

impl Database for PostgresDatabase {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        Box::pin(self.run(lookup))
    }
}

/// The types of the look-up's column and of its conditions' columns. The catalogue is asked each
/// time, since a prepared statement's own description would outlast an `ALTER TABLE`.
async fn column_types(
    connection: &mut PgConnection,
    lookup: &Lookup,
) -> Result<Vec<ColumnType>, DatabaseError> {
    let columns: Vec<_> = once(lookup.column())
        .chain(lookup.conditions().iter().map(Condition::column))
        .collect();
    let types: Vec<(String, String)> = sqlx::query_as(include_str!("column_types.sql"))
        .bind(QUOTE.path(lookup.table()))
        .bind(&columns)
        .fetch_all(connection)
        .await?;
    if types.len() != columns.len() {
        let (table, columns) = (lookup.table(), columns.join("`, `"));
        return Err(format!("`{table}` lacks a column among `{columns}`").into());
    }
    let named = |(name, with_modifier)| ColumnType {
        name,
        with_modifier,
    };
    Ok(types.into_iter().map(named).collect())
}
