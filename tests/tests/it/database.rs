//! `unique` finds what a handler has stored through sqlx, however the client spelt it.
//!
//! The tests on servers run when `REQSIEVE_TEST_POSTGRES` or `REQSIEVE_TEST_MYSQL` holds a URL.

use std::net::IpAddr;

use chrono::{DateTime, FixedOffset, NaiveDateTime, NaiveTime, Utc};
use reqsieve::plugin::Database;
use reqsieve::{Json, Registry, Sieve};
use sqlx::pool::PoolOptions;
use sqlx::{AssertSqlSafe, Pool, QueryBuilder};
use time::{OffsetDateTime, PrimitiveDateTime};
use url::Url;
use uuid::Uuid;

/// Each place from which a rule may look a value up.
#[derive(Sieve)]
struct Request<T> {
    #[sieve(rule = "unique:stored,value")]
    value: T,
    #[sieve(rule = "unique:stored,value")]
    _list: Vec<T>,
    #[sieve(rule = "each:(unique:stored,value)")]
    _entries: Vec<T>,
    #[sieve(rule = "unique:stored,room,NULL,id,value,{value}")]
    _room: u8,
}

/// The value that the handler gets, or how many of the four rules refuse it.
async fn send<T: for<'a> Sieve<'a> + 'static>(
    text: &str,
    database: &dyn Database,
) -> Result<T, usize> {
    let body = serde_json::json!({"value": text, "_list": [text], "_entries": [text], "_room": 1});
    let body = body.to_string();
    let rules = Request::<T>::rules(Registry::global()).unwrap();
    match rules
        .check_with(&Json::new(body.as_bytes()), database)
        .await
    {
        Ok(request) => Ok(request.value),
        Err(report) => {
            let mut violations = report.violations().iter();
            assert!(violations.all(|each| each.code() == "unique"), "{report}");
            Err(report.count())
        }
    }
}

/// The spellings of one value, and another value.
type Texts = (&'static [&'static str], &'static str);

const INSTANT: Texts = (
    &[
        "2024-03-01T09:30:00Z",
        "2024-03-01T09:30:00.000Z",
        "2024-03-01T09:30:00+00:00",
    ],
    "2024-03-01T09:30:00+02:00",
);
const ABROAD: Texts = (
    &[
        "2024-03-01T00:30:00.25+02:00",
        "2024-03-01T00:30:00.250+02:00",
    ],
    "2024-03-01T00:30:00.25Z",
);
const ANY_OFFSET: Texts = (
    &["2024-03-01T00:30:00+02:00", "2024-02-29T22:30:00Z"],
    "2024-03-01T00:30:00Z",
);
const NANOS: Texts = (&["2024-03-01T09:30:00.123456789Z"], "2024-03-01T09:30:02Z");
const LOCAL: Texts = (
    &["2024-03-01T09:30", "2024-03-01T09:30:00.000"],
    "2024-03-01T09:31",
);
const CLOCK: Texts = (&["09:30", "09:30:00.0"], "09:31");
const URL: Texts = (
    &["https://example.com", "HTTPS://Example.com:443/"],
    "https://example.com/a",
);
const UUID: Texts = (
    &[
        "3F2B8C1E-5D4A-4B6F-9A7C-0E1D2C3B4A59",
        "3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a59",
    ],
    "3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a5a",
);
const IP: Texts = (&["0:0::1", "::0001"], "::2");

/// Sends a value, stores it in a column of this type, and sends it again in each spelling.
async fn is_refused_once_stored<Db, T, Stored>(
    (pool, database): (&Pool<Db>, &dyn Database),
    column: &str,
    (same, other): Texts,
    store: fn(T) -> Stored,
) where
    Db: sqlx::Database,
    Db::Arguments: sqlx::IntoArguments<Db>,
    for<'c> &'c mut Db::Connection: sqlx::Executor<'c, Database = Db>,
    T: for<'a> Sieve<'a> + 'static,
    Stored: for<'q> sqlx::Encode<'q, Db> + sqlx::Type<Db>,
{
    let table = format!(
        "DROP TABLE IF EXISTS stored; CREATE TEMPORARY TABLE stored (room int DEFAULT 1, value {column})"
    );
    sqlx::raw_sql(AssertSqlSafe(table))
        .execute(pool)
        .await
        .unwrap();
    let first = send::<T>(same[0], database).await.unwrap();
    let mut insert = QueryBuilder::<Db>::new("INSERT INTO stored (value) VALUES (");
    insert.push_bind(store(first)).push(")");
    // The same text is prepared for other types.
    insert.push(format!(" -- {column} {}", std::any::type_name::<Stored>()));
    insert.build().execute(pool).await.unwrap();

    let what = format!("{} in {column}", std::any::type_name::<T>());
    for text in same {
        assert_eq!(
            send::<T>(text, database).await.err(),
            Some(4),
            "{text} as {what}"
        );
    }
    assert_eq!(
        send::<T>(other, database).await.err(),
        None,
        "{other} as {what}"
    );
}

/// Runs that for each type, with the database's names for the columns.
macro_rules! every_type {
    ($db:expr, instant: $instants:expr, local: $local:expr, time: $time:expr, uuid: $uuid:expr, text: $text:expr) => {
        let db = $db;
        for column in $instants {
            for texts in [INSTANT, ABROAD, NANOS] {
                is_refused_once_stored(db, column, texts, |at: DateTime<Utc>| at).await;
                is_refused_once_stored(db, column, texts, |at: OffsetDateTime| at).await;
                is_refused_once_stored(db, column, texts, |at: DateTime<FixedOffset>| at.to_utc())
                    .await;
            }
            is_refused_once_stored(db, column, ANY_OFFSET, |at: DateTime<Utc>| at).await;
            is_refused_once_stored(db, column, ANY_OFFSET, |at: jiff::Timestamp| {
                DateTime::from_timestamp(at.as_second(), 0)
            })
            .await;
        }
        is_refused_once_stored(db, $local, LOCAL, |at: NaiveDateTime| at).await;
        is_refused_once_stored(db, $local, LOCAL, |at: PrimitiveDateTime| at).await;
        is_refused_once_stored(db, $time, CLOCK, |at: NaiveTime| at).await;
        is_refused_once_stored(db, $time, CLOCK, |at: time::Time| at).await;
        is_refused_once_stored(db, $uuid, UUID, |id: Uuid| id).await;
        is_refused_once_stored(db, $text, UUID, |id: Uuid| id.to_string()).await;
        is_refused_once_stored(db, $text, URL, |url: Url| url.to_string()).await;
        is_refused_once_stored(db, $text, IP, |ip: IpAddr| ip.to_string()).await;
        // Text that only looks like a URL or a time is looked up as it is.
        let as_sent: Texts = (&["https://example.com"], "https://example.com/");
        is_refused_once_stored(db, $text, as_sent, |text: String| text).await;
        let as_sent: Texts = (&["2024-03-01T09:30:00+00:00"], "2024-03-01T09:30:00Z");
        is_refused_once_stored(db, $text, as_sent, |text: String| text).await;
    };
}

/// A temporary table belongs to one connection.
async fn connect<Db: sqlx::Database>(url: &str) -> Pool<Db> {
    PoolOptions::new()
        .max_connections(1)
        .connect(url)
        .await
        .unwrap()
}

mod sqlite {
    use super::*;

    #[tokio::test]
    async fn a_stored_value_is_taken() {
        let pool = connect("sqlite::memory:").await;
        let database = reqsieve::filters::SqliteDatabase::new(pool.clone());
        let db = (&pool, &database as &dyn Database);
        every_type!(db, instant: ["DATETIME", "TEXT"], local: "DATETIME", time: "TIME", uuid: "BLOB", text: "TEXT");
        is_refused_once_stored(db, "TEXT", ABROAD, |at: DateTime<FixedOffset>| at).await;
        is_refused_once_stored(db, "TEXT", ABROAD, |at: jiff::Timestamp| at.to_string()).await;
        is_refused_once_stored(db, "TEXT", LOCAL, |at: jiff::civil::DateTime| {
            at.to_string()
        })
        .await;
    }
}

mod postgres {
    use super::*;

    #[tokio::test]
    async fn a_stored_value_is_taken() {
        let Ok(url) = std::env::var("REQSIEVE_TEST_POSTGRES") else {
            return;
        };
        let pool = connect(&url).await;
        let database = reqsieve::filters::PostgresDatabase::new(pool.clone());
        let db = (&pool, &database as &dyn Database);
        let instants = ["timestamptz", "timestamptz(3)", "timestamp(0)"];
        every_type!(db, instant: instants, local: "timestamp", time: "time", uuid: "uuid", text: "text");
    }
}

mod mysql {
    use super::*;

    #[tokio::test]
    async fn a_stored_value_is_taken() {
        let Ok(url) = std::env::var("REQSIEVE_TEST_MYSQL") else {
            return;
        };
        let pool = connect(&url).await;
        let database = reqsieve::filters::MySqlDatabase::new(pool.clone());
        let db = (&pool, &database as &dyn Database);
        let instants = ["datetime", "datetime(6)", "timestamp(3)"];
        let text = "varchar(80) COLLATE utf8mb4_bin";
        every_type!(db, instant: instants, local: "datetime", time: "time", uuid: "binary(16)", text: text);
    }
}
