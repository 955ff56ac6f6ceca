use reqsieve_core::plugin::{Database, DatabaseError, Found, Lookup, TypedValue, Value};
use sqlx::{AssertSqlSafe, SqlitePool};

use super::sql::{self, Quote};

const QUOTE: Quote = Quote('"');

/// Answers `exists` and `unique` from SQLite 3.41 or a later one.
///
/// A UUID is found both as text and as the 16 bytes that sqlx stores. The value of a date-time
/// type is found as any of the texts that sqlx writes for it.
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
        // Each text to look for, and the position of the value that it spells.
        let (mut texts, mut owners) = (Vec::new(), Vec::new());
        for (position, value) in (0..).zip(lookup.values()) {
            texts.extend(spellings(value, lookup.typed(value).as_ref()));
            owners.resize(texts.len(), position);
        }
        let mut tests = equals(lookup.column(), "v.value");
        let mut wanted = Vec::new();
        for condition in lookup.conditions() {
            let mut any = Vec::new();
            for text in spellings(condition.value(), condition.typed()) {
                let bound = format!("(?2 ->> {})", wanted.len());
                any.push(equals(condition.column(), &bound));
                wanted.push(text);
            }
            if any.is_empty() {
                any.push("FALSE".to_owned());
            }
            tests += &QUOTE.and(condition, &format!("({})", any.join(" OR ")));
        }
        let statement = format!(
            "SELECT v.key FROM json_each(?1) AS v WHERE EXISTS (SELECT 1 FROM {} WHERE {tests})",
            QUOTE.table(lookup)
        );
        // One JSON array holds all values, so their number meets no limit on parameters.
        let found: Vec<u32> = sqlx::query_scalar(AssertSqlSafe(statement))
            .bind(serde_json::Value::from(texts).to_string())
            .bind(serde_json::Value::from(wanted).to_string())
            .fetch_all(&self.0)
            .await?;
        let positions = found.iter().filter_map(|text| owners.get(*text as usize));
        Ok(sql::answers(lookup, positions.copied().collect()))
    }
}

impl Database for SqliteDatabase {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        Box::pin(self.run(lookup))
    }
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

/// The texts that a column may hold for a value. Every value goes as text, so that `007` and `1.50`
/// keep their spelling for a text column.
///
/// SQLite has no type for times, and chrono, time and jiff each write them in their own way. Asking
/// for every one of those texts lets an index serve the query, which converting the column would not.
fn spellings(value: &Value<'_>, typed: Option<&TypedValue>) -> Vec<String> {
    let mut texts = Vec::from_iter(sql::spelling(value).map(String::from));
    match typed {
        Some(TypedValue::Time(time)) => texts.extend(time_spellings(time, "")),
        Some(TypedValue::DateTime(local)) => {
            texts.extend(time_spellings(local, ""));
            texts.extend(time_spellings(&local.replace('T', " "), ""));
        }
        Some(TypedValue::Instant { utc, local, offset }) => {
            texts.extend(time_spellings(local, offset));
            texts.extend(time_spellings(utc, "+00:00"));
            texts.extend(time_spellings(utc, "Z"));
            // As SQLite's own `CURRENT_TIMESTAMP` has it.
            texts.extend(time_spellings(&utc.replace('T', " "), ""));
        }
        _ => {}
    }
    texts.sort_unstable();
    texts.dedup();
    texts
}

/// The time with as few decimals as it needs, with at least one, and with a multiple of three.
fn time_spellings(time: &str, zone: &str) -> [String; 3] {
    let (seconds, decimals) = sql::split_decimals(time);
    let fewest = decimals.len();
    [fewest, fewest.max(1), fewest.max(1).next_multiple_of(3)].map(|width| match width {
        0 => format!("{seconds}{zone}"),
        _ => format!("{seconds}.{decimals:0<width$}{zone}"),
    })
}
