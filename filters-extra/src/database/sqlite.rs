use reqsieve_core::plugin::{Condition, Database, DatabaseError, Found, Lookup, Value};
use sqlx::{AssertSqlSafe, SqlitePool};

use super::sql::{self, Quote};

const QUOTE: Quote = Quote('"');

/// Answers `exists` and `unique` from an SQLite database.
///
/// A UUID is found both as text and as the 16 bytes that sqlx stores.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::{Map, RuleSet, Value, filters::SqliteDatabase};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let pool = sqlx::SqlitePool::connect("sqlite::memory:").await?;
/// sqlx::query("CREATE TABLE users AS SELECT 'ann' AS name").execute(&pool).await?;
/// let database = SqliteDatabase::new(pool);
///
/// let rules = RuleSet::builder().field("name", "unique:users").build()?;
/// let input = Value::from(Map::from_iter([("name", "ann")]));
/// let report = rules.check_with(&input, &database).await.unwrap_err();
/// assert_eq!(report.violations()[0].detail(), "name is already taken");
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct SqliteDatabase(SqlitePool);

impl SqliteDatabase {
    /// Uses the connections of `pool`.
    pub fn new(pool: SqlitePool) -> Self {
        Self(pool)
    }

    async fn run(&self, lookup: &Lookup) -> Result<Vec<bool>, DatabaseError> {
        // One JSON array holds all values, so their number meets no limit on parameters.
        let positions = sqlx::query_scalar(AssertSqlSafe(statement(lookup)))
            .bind(json_array(lookup.values().iter()))
            .bind(json_array(lookup.conditions().iter().map(Condition::value)))
            .fetch_all(&self.0)
            .await?;
        Ok(sql::answers(lookup, positions))
    }
}

impl Database for SqliteDatabase {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        Box::pin(self.run(lookup))
    }
}

fn statement(lookup: &Lookup) -> String {
    let mut tests = equals(lookup.column(), "v.value");
    for (position, condition) in lookup.conditions().iter().enumerate() {
        tests += &QUOTE.and(
            condition,
            &equals(condition.column(), &format!("(?2 ->> {position})")),
        );
    }
    format!(
        "SELECT v.key FROM json_each(?1) AS v WHERE EXISTS (SELECT 1 FROM {} WHERE {tests})",
        QUOTE.table(lookup)
    )
}

/// SQL that is true where the column holds the value that `text` spells.
///
/// A typed column converts what it is compared with. An untyped one, or one that a view computes,
/// does not: there `'2'` differs from `2`. So the value is offered as text, as a number and as a
/// UUID's bytes. The last test keeps a text column from finding `'7'` through the number in `007`.
fn equals(column: &str, text: &str) -> String {
    let column = QUOTE.column(column);
    // `CAST` makes 1 of `1x`. The comparison converts only text that is a number as a whole.
    let number =
        format!("CASE WHEN CAST({text} AS NUMERIC) = {text} THEN CAST({text} AS NUMERIC) END");
    format!(
        "{column} IN ({text}, {number}, unhex({text}, '-')) \
         AND (typeof({column}) <> 'text' OR {column} = {text})"
    )
}

/// Every value goes as text, so that `007` and `1.50` keep their spelling for a text column.
fn json_array<'v>(values: impl Iterator<Item = &'v Value<'static>>) -> String {
    serde_json::Value::from_iter(values.map(sql::spelling)).to_string()
}
