use reqsieve_filters_extra::SqliteDatabase;
use sqlx::SqlitePool;
use sqlx::sqlite::SqlitePoolOptions;

use super::suite;

async fn users() -> (SqliteDatabase, SqlitePool) {
    let pool = SqlitePoolOptions::new()
        .max_connections(1)
        .connect("sqlite::memory:")
        .await
        .unwrap();
    let table = r#"CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT, nick TEXT COLLATE NOCASE, token, team INT, active BOOLEAN, "order" TEXT)"#;
    for statement in [table, suite::ROWS] {
        sqlx::raw_sql(statement).execute(&pool).await.unwrap();
    }
    (SqliteDatabase::new(pool.clone()), pool)
}

#[tokio::test]
async fn answers_as_every_database_must() {
    let (database, _) = users().await;
    suite::values_are_compared_as_the_columns_type(&database).await;
    suite::conditions_choose_the_rows(&database).await;
    suite::one_query_takes_any_number_of_values(&database).await;
    suite::a_wrong_name_is_a_server_error(&database).await;
}

#[tokio::test]
async fn finds_a_uuid_that_is_stored_as_bytes() {
    let (database, pool) = users().await;
    sqlx::raw_sql("UPDATE users SET token = x'018e0c1a7b2c7d3e8f40123456789abc' WHERE id = 2")
        .execute(&pool)
        .await
        .unwrap();
    let (stored, other) = (
        r#""018E0C1A-7b2c-7d3e-8f40-123456789abc""#,
        r#""018e0c1a-7b2c-7d3e-8f40-123456789abd""#,
    );
    suite::assert_found(&database, "main.users,token", &[stored], &[other]).await;
}

#[tokio::test]
async fn a_views_computed_columns_are_compared_as_what_they_hold() {
    let (database, pool) = users().await;
    let view =
        "CREATE VIEW totals AS SELECT id + 0 AS id, id * 1.5 AS price, id || '' AS code FROM users";
    sqlx::raw_sql(view).execute(&pool).await.unwrap();
    for (place, found, missing) in [
        ("id", &["1", r#""2""#, r#""02""#][..], &["3", r#""1x""#][..]),
        ("price", &["1.5", r#""1.50""#, "3"], &["1", r#""x""#]),
        ("code", &["1", r#""2""#], &[r#""01""#, "1.0"]),
        ("code,id,2", &["2"], &["1"]),
        ("code,price,!1.5", &["2"], &["1"]),
    ] {
        suite::assert_found(&database, &format!("totals,{place}"), found, missing).await;
    }
    assert_eq!(
        suite::status(&database, "unique:totals,id", r#""2""#).await,
        400
    );
    assert_eq!(
        suite::status(&database, "unique:totals,code,2", "2").await,
        200
    );
}

#[tokio::test]
async fn a_closed_pool_is_a_server_error() {
    let (database, pool) = users().await;
    pool.close().await;
    assert_eq!(suite::status(&database, "unique:users,id", "3").await, 500);
}
