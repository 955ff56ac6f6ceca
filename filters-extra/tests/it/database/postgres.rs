//! These tests run when `REQSIEVE_TEST_POSTGRES` holds a URL. Their tables are temporary.

use reqsieve_core::Value;
use reqsieve_core::plugin::{Database, Lookup};
use reqsieve_filters_extra::PostgresDatabase;
use sqlx::PgPool;
use sqlx::postgres::PgPoolOptions;

use super::suite;

async fn connect() -> Option<PgPool> {
    let url = std::env::var("REQSIEVE_TEST_POSTGRES").ok()?;
    Some(
        PgPoolOptions::new()
            .max_connections(1)
            .test_before_acquire(false)
            .connect(&url)
            .await
            .unwrap(),
    )
}

#[tokio::test]
async fn answers_as_every_database_must() {
    let Some(pool) = connect().await else { return };
    let table = r#"
        CREATE COLLATION pg_temp.any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
        CREATE TEMP TABLE users (
            id int4 PRIMARY KEY, email varchar(40), nick text COLLATE pg_temp.any_case, token uuid, team int2, active bool, "order" char(5)
        )"#;
    for statement in [table, suite::ROWS] {
        sqlx::raw_sql(statement).execute(&pool).await.unwrap();
    }
    let database = PostgresDatabase::new(pool);
    suite::values_are_compared_as_the_columns_type(&database).await;
    suite::conditions_choose_the_rows(&database).await;
    suite::one_query_takes_any_number_of_values(&database).await;
    suite::a_wrong_name_is_a_server_error(&database).await;
    suite::assert_found(
        &database,
        "pg_temp.users,token",
        &[
            r#""{3F2B8C1E5D4A4B6F9A7C0E1D2C3B4A59}""#,
            r#""3f2b-8c1e-5d4a4b6f-9a7c0e1d2c3b-4a59""#,
        ],
        &[
            r#""3f-2b8c1e5d4a4b6f9a7c0e1d2c3b4a59""#,
            r#""3f2b8c1e5d4a4b6f9a7c0e1d2c3b4a59-""#,
        ],
    )
    .await;
}

#[tokio::test]
async fn no_value_fails_the_query_on_other_types() {
    let Some(pool) = connect().await else { return };
    let table = "
        CREATE EXTENSION IF NOT EXISTS citext;
        CREATE TYPE pg_temp.mood AS ENUM ('glad');
        CREATE DOMAIN pg_temp.positive AS int8 CHECK (VALUE > 0);
        CREATE TEMP TABLE things (name citext, price numeric(5, 2), day date, mood pg_temp.mood, count pg_temp.positive);
        INSERT INTO things VALUES ('Rope', 1.5, '2024-03-01', 'glad', 7)";
    sqlx::raw_sql(table).execute(&pool).await.unwrap();
    let database = PostgresDatabase::new(pool);
    let unfit = [
        r#""x""#,
        r#""1e999999""#,
        r#""1e-99999""#,
        r#""2024-02-30""#,
        r#""\u0000""#,
        "-1",
        "true",
        r#"".""#,
    ];
    for (column, found) in [
        ("name", r#""ROPE""#),
        ("price", r#""15e-1""#),
        ("day", r#""2024-03-01""#),
        ("mood", r#""glad""#),
        ("count", r#""07""#),
    ] {
        suite::assert_found(&database, &format!("things,{column}"), &[found], &unfit).await;
    }
}

#[tokio::test]
async fn every_spelling_of_a_value_is_found() {
    let Some(pool) = connect().await else { return };
    let table = r#"
        CREATE TYPE pg_temp."Odd $$ name" AS ENUM ('glad');
        CREATE DOMAIN pg_temp.feeling AS pg_temp."Odd $$ name";
        CREATE TEMP TABLE visits (
            ip inet, mac macaddr, at timestamptz, opens time, stay interval, rate float4, big float8,
            bits bit(3), tags int4[], doc jsonb, raw json, spot point, feeling pg_temp.feeling
        );
        INSERT INTO visits VALUES (
            '2001:db8::1', '08:00:2b:01:02:03', '2024-03-01 10:30Z', '09:30', '36 hours', 1.1, 1e20,
            '101', '{1,2}', '{"a": 1}', '[1]', '(1,2)', 'glad'
        )"#;
    sqlx::raw_sql(table).execute(&pool).await.unwrap();
    let database = PostgresDatabase::new(pool);
    for (column, same, other) in [
        ("ip", "2001:DB8:0::1", "2001:db8::2"),
        ("mac", "08-00-2B-01-02-03", "08-00-2B-01-02-04"),
        ("at", "2024-03-01T12:30:00+02:00", "2024-03-01T10:30+02:00"),
        ("opens", "9:30", "21:30"),
        ("stay", "P1DT12H", "P1D"),
        ("rate", "1.10", "1.2"),
        ("big", "100000000000000000000", "1e999"),
        ("bits", "101", "1"),
        ("tags", "{1, 2}", "{1}"),
        ("doc", r#"{"a":1.0}"#, "{}"),
        ("raw", "[1]", "[ 1 ]"),
        ("spot", "(1,2)", "(2,1)"),
        ("feeling", "glad", "sad"),
    ] {
        let values = ["x", same, other, "", "'\"{,\\ $$", "\0", "NULL", same];
        let lookup = Lookup::new("visits", column, values.map(Value::from).into());
        let found = database.find(&lookup).await.unwrap();
        assert_eq!(found, values.map(|value| value == same), "{column}");
    }
    let opens = [r#""09:30""#];
    suite::assert_found(&database, "visits,opens,rate,1.10,!ip,x", &opens, &[]).await;
    suite::assert_found(&database, "visits,opens,ip,x", &[], &opens).await;
    suite::assert_found(&database, "visits,opens,ip,NULL", &[], &opens).await;
    assert_eq!(
        suite::status(&database, "unique:visits,opens", opens[0]).await,
        400
    );
}

#[tokio::test]
async fn a_lost_connection_is_a_server_error() {
    let (Some(pool), Some(other)) = (connect().await, connect().await) else {
        return;
    };
    let database = PostgresDatabase::new(pool.clone());
    let rule = "exists:pg_catalog.pg_namespace,nspname";
    assert_eq!(suite::status(&database, rule, r#""pg_catalog""#).await, 200);
    let process: i32 = sqlx::query_scalar("SELECT pg_backend_pid()")
        .fetch_one(&pool)
        .await
        .unwrap();
    while pool.num_idle() == 0 {
        tokio::task::yield_now().await;
    }
    sqlx::query("SELECT pg_terminate_backend($1, 10000)")
        .bind(process)
        .execute(&other)
        .await
        .unwrap();
    assert_eq!(suite::status(&database, rule, r#""pg_catalog""#).await, 500);
}

#[tokio::test]
async fn a_changed_type_counts_at_once() {
    let Some(pool) = connect().await else { return };
    let table = "CREATE TEMP TABLE parts AS SELECT '007' AS code";
    sqlx::raw_sql(table).execute(&pool).await.unwrap();
    let database = PostgresDatabase::new(pool.clone());
    suite::assert_found(&database, "parts,code", &[r#""007""#], &["7"]).await;
    let change = "ALTER TABLE parts ALTER code TYPE int4 USING code::int4";
    sqlx::raw_sql(change).execute(&pool).await.unwrap();
    suite::assert_found(&database, "parts,code", &[r#""007""#, "7"], &[]).await;
}
