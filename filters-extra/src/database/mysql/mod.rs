mod comparison;

use std::iter::once;

use reqsieve_core::plugin::{Condition, Database, DatabaseError, Found, Lookup};
use serde_json::json;
use sqlx::mysql::{MySqlConnection, MySqlPool};
use sqlx::{AssertSqlSafe, Row};

use self::comparison::Comparison;
use super::sql::{self, Quote};

const QUOTE: Quote = Quote('`');
const TEXT: &str = "LONGTEXT CHARACTER SET utf8mb4";

/// Answers `exists` and `unique` from MySQL 8.0.17 or MariaDB 10.6, or a later one.
///
/// A value is compared as its column's type and collation, so the column's indexes serve the query.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::{Services, filters::MySqlDatabase};
///
/// fn services(pool: sqlx::MySqlPool) -> Services {
///     Services::new().database(MySqlDatabase::new(pool))
/// }
/// ```
#[derive(Clone, Debug)]
pub struct MySqlDatabase(MySqlPool);

impl MySqlDatabase {
    /// Uses the connections of `pool`.
    pub fn new(pool: MySqlPool) -> Self {
        Self(pool)
    }

    async fn run(&self, lookup: &Lookup) -> Result<Vec<bool>, DatabaseError> {
        let mut connection = self.0.acquire().await?;
        let comparisons = comparisons(&mut connection, lookup).await?;
        let (own, others) = comparisons.split_first().ok_or("there is no column")?;

        // The values travel as two JSON arrays, so their number meets no limit on parameters.
        let (mut values, mut is_typed) = (Vec::new(), false);
        for (position, value) in lookup.values().iter().enumerate() {
            let typed = lookup.typed(value);
            is_typed |= typed.is_some();
            let text = own.text(value, typed.as_ref());
            values.extend(text.map(|text| json!([position, text])));
        }
        let mut tests = own.equals(&QUOTE.column(lookup.column()), "v.wanted", is_typed);
        let (mut columns, mut wanted) = (String::new(), Vec::new());
        for (condition, comparison) in lookup.conditions().iter().zip(others) {
            let at = wanted.len();
            let equals = match comparison.text(condition.value(), condition.typed()) {
                None => "FALSE".to_owned(),
                Some(text) => {
                    wanted.push(text);
                    columns += &format!(", c{at} {TEXT} PATH '$[{at}]'");
                    let column = QUOTE.column(condition.column());
                    comparison.equals(&column, &format!("c.c{at}"), condition.typed().is_some())
                }
            };
            tests += &QUOTE.and(condition, &equals);
        }
        let statement = format!(
            "SELECT DISTINCT v.place \
             FROM JSON_TABLE(?, '$[*]' COLUMNS (place BIGINT PATH '$[0]', wanted {TEXT} PATH '$[1]')) AS v \
             JOIN JSON_TABLE(?, '$' COLUMNS (one FOR ORDINALITY{columns})) AS c \
             WHERE EXISTS (SELECT 1 FROM {} WHERE {tests})",
            QUOTE.table(lookup)
        );
        let positions = sqlx::query_scalar(AssertSqlSafe(statement))
            .bind(json!(values).to_string())
            .bind(json!(wanted).to_string())
            .fetch_all(&mut *connection)
            .await?;
        Ok(sql::answers(lookup, positions))
    }
}

impl Database for MySqlDatabase {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        Box::pin(self.run(lookup))
    }
}

/// How to compare with the look-up's column, and with each of its conditions' columns. A statement's
/// own description would not do, since it hides the collations.
async fn comparisons(
    connection: &mut MySqlConnection,
    lookup: &Lookup,
) -> Result<Vec<Comparison>, DatabaseError> {
    let show = format!("SHOW FULL COLUMNS FROM {}", QUOTE.path(lookup.table()));
    let mut all = Vec::new();
    for row in sqlx::query(AssertSqlSafe(show))
        .fetch_all(connection)
        .await?
    {
        // MySQL gives some of these as binary strings.
        let text = |name| {
            let bytes = row.try_get::<Option<&[u8]>, _>(name);
            bytes.map(|bytes| bytes.map(String::from_utf8_lossy).unwrap_or_default())
        };
        let comparison = Comparison::new(&text("Type")?, &text("Collation")?);
        all.push((text("Field")?.to_lowercase(), comparison));
    }
    let of_column = |name: &str| {
        let found = all.iter().find(|(known, _)| *known == name.to_lowercase());
        let missing = || format!("`{}` has no column `{name}`", lookup.table()).into();
        found
            .map(|(_, comparison)| comparison.clone())
            .ok_or_else(missing)
    };
    let conditions = lookup.conditions().iter().map(Condition::column);
    once(lookup.column())
        .chain(conditions)
        .map(of_column)
        .collect()
}
