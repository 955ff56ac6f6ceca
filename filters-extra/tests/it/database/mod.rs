#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;
#[cfg(any(feature = "mysql", feature = "postgres", feature = "sqlite"))]
mod suite;

use std::sync::Mutex;

use reqsieve_core::plugin::{Condition, Database, Found, Lookup};
use reqsieve_core::{RuleSet, Value};

use crate::support::*;

/// An application's own look-up: it knows the value `known`, and keeps what it is asked.
#[derive(Default)]
struct Recorder(Mutex<Vec<Lookup>>);

impl Database for Recorder {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        self.0.lock().unwrap().push(lookup.clone());
        Box::pin(async {
            Ok(lookup
                .values()
                .iter()
                .map(|value| value.as_str() == Some("known"))
                .collect())
        })
    }
}

#[tokio::test]
async fn laravels_arguments_become_a_lookup() {
    let rules = RuleSet::builder()
        .field(
            "user.email",
            "unique:app.users,NULL,[id],key,gone,NULL,role,!guest",
        )
        .build()
        .unwrap();
    let database = Recorder::default();
    rules
        .check_with(&json(r#"{"id": 7, "user": {"email": "new"}}"#), &database)
        .await
        .unwrap();
    let lookup = database.0.lock().unwrap().remove(0);
    assert_eq!((lookup.table(), lookup.column()), ("app.users", "email"));
    let expected = [
        Condition::is("gone", Value::Null),
        Condition::is_not("role", "guest".into()),
        Condition::is_not("role", Value::Null),
        Condition::is_not("key", 7.into()),
    ];
    assert_eq!(lookup.conditions(), expected);
}

#[tokio::test]
async fn a_wildcard_is_one_lookup() {
    let rules = RuleSet::builder()
        .field("*", "exists:tags,name")
        .build()
        .unwrap();
    let input = Value::Map(
        (0..1000)
            .map(|n| {
                (
                    n.to_string(),
                    Value::from(if n == 7 { "other" } else { "known" }),
                )
            })
            .collect(),
    );
    let database = Recorder::default();
    let report = rules.check_with(&input, &database).await.unwrap_err();
    assert_eq!(
        (report.count(), report.violations()[0].field()),
        (1, Some("7"))
    );
    assert_eq!(database.0.lock().unwrap().len(), 1);
}

#[tokio::test]
async fn unfit_values_fail_without_a_lookup() {
    let rules = RuleSet::builder()
        .field("v", "unique:users,email,{id}")
        .build()
        .unwrap();
    let database = Recorder::default();
    for input in [
        r#"{"v": "a"}"#,
        r#"{"v": "a", "id": [1]}"#,
        r#"{"v": {"a": 1}, "id": 1}"#,
        r#"{"v": [null], "id": 1}"#,
    ] {
        assert_eq!(
            rules
                .check_with(&json(input), &database)
                .await
                .unwrap_err()
                .status(),
            400,
            "{input}"
        );
    }
    assert!(database.0.lock().unwrap().is_empty());
}

#[tokio::test]
async fn the_client_learns_no_names() {
    let rules = RuleSet::builder()
        .field("v", "unique:accounts,login")
        .build()
        .unwrap();
    let report = rules
        .check_with(&json(r#"{"v": "known"}"#), &Recorder::default())
        .await
        .unwrap_err();
    assert_eq!(report.violations()[0].detail(), "v is already taken");
    assert!(report.violations()[0].params().is_empty());
}

#[test]
fn names_are_checked() {
    assert_bad_rule("exists:users;drop,id", "not the name");
    assert_bad_rule("exists:a.b.c,id", "not the name");
    assert_bad_rule("exists:users,id or 1", "not the name");
    assert_bad_rule(r"exists:App\Models\User,id", "not the name");
    assert_bad_rule("unique:users,email,1,a'b", "not the name");
    assert_bad_rule("exists:users,id,active", "a column and a value");
    assert_bad_rule("exists:users,id,!role,!guest", "negated twice");
}
