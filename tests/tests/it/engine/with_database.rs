//! The ways to run a rule set, each with database rules.

use reqsieve::plugin::{Database, Found, Lookup};
use reqsieve::{Json, RuleSet, Services, Stop};

use super::{faults, fields};

/// Has a row for each text that begins with `known`.
struct Known;

impl Database for Known {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        let values = lookup.values().iter();
        Box::pin(async {
            Ok(values
                .map(|value| value.as_str().is_some_and(|text| text.starts_with("known")))
                .collect())
        })
    }
}

fn json(text: &str) -> Json<'_> {
    Json::new(text.as_bytes())
}

#[tokio::test]
async fn an_outcome_leaves_out_what_the_database_refuses() {
    let rules =
        fields("user = 'trim|unique:users'\nage = 'integer'\n'tags.*' = 'string|exists:tags'");
    let input = json(r#"{"user": " known ", "age": "3", "tags": [[], "known1", "new", "known2"]}"#);
    let outcome = rules.outcome_with(&input, &Known).await;
    assert_eq!(
        outcome.values().to_string(),
        r#"{"age":3,"tags":["known1","known2"]}"#
    );
    assert_eq!(
        outcome.passed().collect::<Vec<_>>(),
        ["age", "tags.1", "tags.3"]
    );
    assert_eq!(
        faults(outcome.report().unwrap()),
        "tags.0:string user:unique tags.2:exists"
    );
    assert!(outcome.changed("user"));

    let input = json(r#"{"user": "new"}"#);
    let outcome = rules.outcome_with(&input, &Known).await;
    assert_eq!(
        outcome.into_result().unwrap().to_string(),
        r#"{"user":"new"}"#
    );
}

#[tokio::test]
async fn an_outcome_passes_nothing_that_was_not_looked_up() {
    let rules = fields("user = 'unique:users'\ntags = 'max:1'\n'tags.*' = 'exists:tags'");
    let input = json(r#"{"user": "new", "tags": ["known1", "known2"]}"#);
    assert_eq!(
        rules
            .outcome_with(&input, &Known)
            .await
            .values()
            .to_string(),
        r#"{"user":"new"}"#
    );
    let without_database = rules.outcome_with(&input, &Services::new()).await;
    assert_eq!(without_database.report().unwrap().status(), 500);
    assert_eq!(without_database.passed().count(), 0);
    assert_eq!(
        rules
            .stop(Stop::First)
            .outcome_with(&input, &Known)
            .await
            .passed()
            .count(),
        0
    );
}

#[tokio::test]
async fn values_go_into_a_type_after_the_look_ups() {
    #[derive(Debug, serde::Deserialize)]
    struct Signup {
        user: String,
    }
    let rules = fields("user = 'trim|unique:users'");
    let into = async |text| rules.check_into_with::<Signup>(&json(text), &Known).await;
    assert_eq!(into(r#"{"user": " new "}"#).await.unwrap().user, "new");
    assert_eq!(
        faults(&into(r#"{"user": "known"}"#).await.unwrap_err()),
        "user:unique"
    );
}

#[tokio::test]
async fn alternatives_and_sequences_ask_the_database() {
    let sets = [
        fields("a = 'required|exists:users'"),
        fields("b = 'required|exists:users'"),
    ];
    let (second, neither) = (
        json(r#"{"a": "new", "b": "known"}"#),
        json(r#"{"a": "new", "b": "new"}"#),
    );
    assert_eq!(
        RuleSet::check_any_with(&sets, &second, &Known)
            .await
            .unwrap()
            .0,
        1
    );
    assert_eq!(
        faults(
            &RuleSet::check_any_with(&sets, &neither, &Known)
                .await
                .unwrap_err()
        ),
        "a:exists b:exists"
    );
    assert_eq!(
        faults(
            &RuleSet::check_all_with(&sets, &neither, &Known)
                .await
                .unwrap_err()
        ),
        "a:exists"
    );

    // A handler's future must be `Send`.
    let both = tokio::spawn(async move {
        let both = json(r#"{"a": "known1", "b": "known2"}"#);
        assert!(sets[0].outcome_with(&both, &Known).await.is_valid());
        assert!(RuleSet::check_any_with(&sets, &both, &Known).await.is_ok());
        RuleSet::check_all_with(&sets, &both, &Known)
            .await
            .unwrap()
            .to_string()
    });
    assert_eq!(both.await.unwrap(), r#"{"a":"known1","b":"known2"}"#);
}
