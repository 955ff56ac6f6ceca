//! A derived type and its `to_rule_set()` take their children from one walk.

use std::collections::BTreeMap;
use std::net::IpAddr;

use proptest::prelude::*;
use reqsieve::{Form, Input, Json, Registry, Report, Sieve};
use serde_json::{Value, json};

use super::model::damaged;

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "only its faults are compared")]
struct Order {
    #[sieve(trim, between(1, 3))]
    #[serde(alias = "title")]
    name: String,
    #[sieve(required_if("flag", [true]))]
    count: Option<u8>,
    flag: bool,
    ratio: f32,
    size: Size,
    host: Option<IpAddr>,
    #[sieve(max(3), distinct, each(trim, lower))]
    tags: Vec<String>,
    #[sieve(keys(max(1)))]
    by_name: BTreeMap<String, Line>,
    pair: (u8, bool),
    pay: Vec<Pay>,
    repeat: Vec<Repeat>,
    terms: Vec<Term>,
    #[serde(flatten)]
    near: Option<Near>,
}

#[derive(Debug, Sieve)]
#[serde(rename_all = "lowercase")]
enum Size {
    Unit,
    Blue,
}

#[derive(Debug, Sieve)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "only its faults are compared")]
struct Line {
    #[sieve(default = 1, min(1))]
    a: i8,
    #[sieve(gte("a"))]
    b: Option<u16>,
}

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "only its faults are compared")]
struct Near {
    lat: i8,
    #[sieve(max(1))]
    lon: i8,
}

#[derive(Debug, Sieve)]
#[serde(tag = "t", rename_all = "lowercase")]
#[expect(dead_code, reason = "only its faults are compared")]
enum Pay {
    Unit,
    One(Line),
    Named {
        #[sieve(alpha)]
        x: String,
    },
}

#[derive(Debug, Sieve)]
#[serde(rename_all = "lowercase")]
#[expect(dead_code, reason = "only its faults are compared")]
enum Repeat {
    Unit,
    One(#[sieve(min(1))] u8),
}

#[derive(Debug, Sieve)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its faults are compared")]
enum Term {
    Small(u8),
    Word(#[sieve(min(2))] String),
    Sum { a: Box<Term>, b: Vec<Term> },
}

fn sample() -> Value {
    json!({
        "name": " a", "count": 1, "flag": true, "ratio": 0.5, "size": "blue", "host": "::1", "tags": ["a", "B"],
        "by_name": { "a": { "a": 1, "b": 2 }, "b": { "b": 1 } }, "pair": [1, true], "lat": 1, "lon": 1,
        "pay": [{ "t": "unit" }, { "t": "one", "a": 1 }, { "t": "named", "x": "x" }],
        "repeat": ["unit", { "one": 1 }], "terms": [1, "ab", { "a": 2, "b": [3, "cd"] }],
    })
}

fn as_form(value: &Value, name: &str) -> Vec<String> {
    let within = |key: String| {
        if name.is_empty() {
            key
        } else {
            format!("{name}[{key}]")
        }
    };
    match value {
        Value::Object(map) => map
            .iter()
            .flat_map(|(key, entry)| as_form(entry, &within(key.clone())))
            .collect(),
        Value::Array(list) => list
            .iter()
            .enumerate()
            .flat_map(|(at, entry)| as_form(entry, &within(at.to_string())))
            .collect(),
        Value::String(text) => vec![format!("{name}={text}")],
        Value::Null => vec![format!("{name}=")],
        other => vec![format!("{name}={other}")],
    }
}

fn faults(report: Option<Report>) -> Vec<String> {
    let mut all: Vec<_> = report
        .iter()
        .flat_map(Report::violations)
        .map(|fault| format!("{fault:?}"))
        .collect();
    all.sort();
    all
}

fn both(input: &impl Input) -> (Vec<String>, Vec<String>) {
    let rules = Order::rules(Registry::global()).unwrap();
    (
        faults(rules.check(input).err()),
        faults(rules.to_rule_set().check(input).err()),
    )
}

#[test]
fn the_sample_passes_both_ways() {
    assert_eq!(
        both(&Json::new(sample().to_string().as_bytes())),
        (vec![], vec![])
    );
    assert_eq!(
        both(&Form::query(as_form(&sample(), "").join("&").as_bytes())),
        (vec![], vec![])
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn a_type_and_its_rule_set_give_the_same_faults(document in damaged(sample())) {
        let (text, form) = (document.to_string(), as_form(&document, "").join("&"));
        let json = || Json::new(text.as_bytes());
        for (typed, untyped) in [both(&json()), both(&json().exact()), both(&Form::query(form.as_bytes()))] {
            prop_assert_eq!(typed, untyped);
        }
    }
}
