//! These tests run when `REQSIEVE_TEST_MYSQL` holds a URL. Their tables are temporary.

use reqsieve_core::Value;
use reqsieve_core::plugin::{Database, Lookup};
use reqsieve_filters_extra::MySqlDatabase;
use sqlx::mysql::{MySqlPool, MySqlPoolOptions};

use super::suite::{self, assert_found};

async fn connect(statements: &[&'static str]) -> Option<(MySqlDatabase, MySqlPool)> {
    let url = std::env::var("REQSIEVE_TEST_MYSQL").ok()?;
    let options = MySqlPoolOptions::new()
        .max_connections(1)
        .test_before_acquire(false);
    let pool = options.connect(&url).await.unwrap();
    for statement in statements {
        sqlx::raw_sql(*statement).execute(&pool).await.unwrap();
    }
    Some((MySqlDatabase::new(pool.clone()), pool))
}

#[tokio::test]
async fn answers_as_every_database_must() {
    let table = "CREATE TEMPORARY TABLE users (
        id int PRIMARY KEY, email varchar(40) COLLATE utf8mb4_nopad_bin, nick text COLLATE utf8mb4_unicode_ci,
        token char(36), team smallint, active bool, `order` char(5)
    )";
    let Some((database, _)) = connect(&[table, suite::ROWS]).await else {
        return;
    };
    suite::values_are_compared_as_the_columns_type(&database).await;
    suite::conditions_choose_the_rows(&database).await;
    suite::one_query_takes_any_number_of_values(&database).await;
    suite::a_wrong_name_is_a_server_error(&database).await;
    // The server must not take one value's answer for another that differs only in case.
    let alike = [
        "A@example.com",
        "a@example.com",
        "a@example.com ",
        "A@example.com",
    ];
    let lookup = Lookup::new("users", "EMAIL", alike.map(Value::from).into());
    assert_eq!(
        database.find(&lookup).await.unwrap(),
        [false, true, false, false]
    );
}

#[tokio::test]
async fn a_value_that_the_column_cannot_hold_is_not_found() {
    let table = "
        CREATE TEMPORARY TABLE things (
            zero int, big bigint unsigned, price decimal(5, 2), weight float, ratio double, flag bit,
            day date, moment datetime(3), opens time, mood enum('glad'), old varchar(9) CHARACTER SET latin1,
            narrow varchar(9) CHARACTER SET utf8mb3, raw varbinary(9), packed binary(16)
        );
        INSERT INTO things VALUES (
            0, 18446744073709551615, 1.5, 0.1, 0.1, 1, '2024-03-01', '2024-03-01 09:30:00.250', '09:30', 'glad', 'é?',
            'a?', 'Ab', UNHEX('3f2b8c1e5d4a4b6f9a7c0e1d2c3b4a59')
        )";
    let Some((database, _)) = connect(&[table]).await else {
        return;
    };
    let unfit = [
        r#""x""#,
        r#""\u0000""#,
        r#""😀""#,
        r#""1e400""#,
        r#""2024-02-30""#,
        r#""99:99""#,
        r#""\\""#,
    ];
    for (column, found, missing) in [
        (
            "zero",
            &["0", r#""-0.0""#, "false"][..],
            &["1e-40", r#""0x""#, r#"".""#, "0.4"][..],
        ),
        (
            "big",
            &["18446744073709551615"],
            &["18446744073709551614", "18446744073709551616", "-1"],
        ),
        (
            "price",
            &["1.5", r#""1.500""#, r#""15e-1""#],
            &["1.501", r#""1.5x""#],
        ),
        ("weight", &["0.1"], &["0.11", "1e39", r#""NaN""#]),
        ("ratio", &["0.1"], &["0.10000001"]),
        ("flag", &["true", "1"], &["0"]),
        (
            "day",
            &[r#""2024-03-01""#],
            &[r#""2024-03-01x""#, r#""2024-03-01 09:00""#],
        ),
        (
            "moment",
            &[r#""2024-03-01T09:30:00.25""#],
            &[r#""2024-03-01 09:30""#],
        ),
        ("opens", &[r#""9:30""#], &[r#""9:30x""#]),
        ("mood", &[r#""glad""#], &["1"]),
        ("old", &[r#""É?""#], &[r#""é😀""#]),
        ("narrow", &[r#""a?""#], &[r#""a😀""#]),
        ("raw", &[r#""Ab""#], &[r#""ab""#]),
        (
            "packed",
            &[r#""3F2B8C1E-5d4a-4b6f-9a7c-0e1d2c3b4a59""#],
            &[r#""3f2b8c1e""#],
        ),
    ] {
        let place = format!("things,{column}");
        assert_found(&database, &place, found, &[missing, &unfit].concat()).await;
    }
}

#[tokio::test]
async fn mariadbs_own_types_are_compared_as_such() {
    let Some((database, pool)) = connect(&[]).await else {
        return;
    };
    let version: String = sqlx::query_scalar("SELECT VERSION()")
        .fetch_one(&pool)
        .await
        .unwrap();
    if !version.contains("MariaDB") {
        return;
    }
    let table = "CREATE TEMPORARY TABLE hosts (id uuid, address inet6);
        INSERT INTO hosts VALUES ('3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a59', '::1')";
    sqlx::raw_sql(table).execute(&pool).await.unwrap();
    assert_found(
        &database,
        "hosts,id",
        &[r#""3F2B8C1E5D4A4B6F9A7C0E1D2C3B4A59""#],
        &[r#""x""#, "1"],
    )
    .await;
    assert_found(&database, "hosts,address", &[r#""0:0::1""#], &[r#""::1x""#]).await;
}

#[tokio::test]
async fn the_columns_index_serves_the_query() {
    let table = "
        CREATE TEMPORARY TABLE many (id int PRIMARY KEY, name varchar(9) CHARACTER SET latin1 UNIQUE);
        INSERT INTO many WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 900)
            SELECT i, i FROM n";
    let Some((database, pool)) = connect(&[table]).await else {
        return;
    };
    let rows_read = async || {
        let status =
            sqlx::query_as("SHOW SESSION STATUS LIKE 'Handler%read%next'").fetch_all(&pool);
        let counts: Vec<(String, String)> = status.await.unwrap();
        counts
            .iter()
            .map(|(_, count)| count.parse::<u64>().unwrap())
            .sum::<u64>()
    };
    for column in ["id", "name"] {
        let before = rows_read().await;
        let lookup = Lookup::new("many", column, vec![Value::from(899), Value::from(901)]);
        assert_eq!(database.find(&lookup).await.unwrap(), [true, false]);
        let read = rows_read().await - before;
        assert!(read < 200, "{column}: {read} rows were read");
    }
}
