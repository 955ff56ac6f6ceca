mod comparison;

use std::iter::once;
use std::slice;

use reqsieve_core::plugin::{Condition, Database, DatabaseError, Found, Lookup};
use sqlx::postgres::{PgConnection, PgPool, PgTypeInfo};
use sqlx::{AssertSqlSafe, Column, Executor, SqlSafeStr, Statement};

use self::comparison::Comparison;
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

        let own = Comparison::new(&mut connection, own_type, lookup.values()).await?;
        let mut tests = own.equals(lookup.column(), "v.value");
        let mut wanted = Vec::new();
        for (condition, column_type) in lookup.conditions().iter().zip(condition_types) {
            let value = slice::from_ref(condition.value());
            let comparison = Comparison::new(&mut connection, column_type, value).await?;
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

/// The types of the look-up's column and of its conditions' columns. The statement that tells
/// them is never run, and each connection prepares it only once.
async fn column_types(
    connection: &mut PgConnection,
    lookup: &Lookup,
) -> Result<Vec<PgTypeInfo>, sqlx::Error> {
    let columns: Vec<_> = once(lookup.column())
        .chain(lookup.conditions().iter().map(Condition::column))
        .map(|name| QUOTE.column(name))
        .collect();
    let select = format!("SELECT {} FROM {}", columns.join(", "), QUOTE.table(lookup));
    let statement = connection
        .prepare(AssertSqlSafe(select).into_sql_str())
        .await?;
    Ok(statement
        .columns()
        .iter()
        .map(|column| column.type_info().clone())
        .collect())
}
