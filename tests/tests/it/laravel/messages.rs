//! Messages and labels that come with rules of the dialect.

use serde_json::json;

use super::{in_dialect, messages};

#[test]
fn the_most_exact_key_wins() {
    let rules = in_dialect(json!({
        "fields": {
            "a": "min:3", "b": "integer|min:3", "c": "array|min:3", "d": "min:3", "e": "ip",
            "rows.*.sku": "required", "f": { "rules": "numeric|min:3", "messages": { "min.numeric": "own :min" } },
        },
        "messages": {
            "min": { "numeric": "number", "string": "text" }, "c.min": "field", "d": { "min": { "string": "both" } },
            "e": "any", "rows.*.sku.required": "every row", "rows.1.sku.required": "second row",
        },
    }));
    let input = json!({ "a": 1, "b": 1, "c": [1], "d": "", "e": "x", "rows": [{}, {}], "f": 1 });
    let mut found = messages(&rules, &input, "en");
    found.sort();
    assert_eq!(
        found,
        [
            "any",
            "both",
            "every row",
            "field",
            "number",
            "own 3",
            "second row",
            "text"
        ]
    );
    assert_eq!(rules.warnings(), []);
}

#[test]
fn placeholders_take_the_rules_arguments() {
    for (rule, value, message, expected) in [
        (
            "between:2,3",
            json!("a"),
            ":Attribute: :min-:max, not :input",
            "First name: 2-3, not a",
        ),
        (
            "size:2",
            json!("a"),
            ":ATTRIBUTE :size :min {x}",
            "FIRST NAME 2 :min {x}",
        ),
        ("gt:5", json!(1), ":value", "5"),
        ("multiple_of:5", json!(1), ":value", "5"),
        ("in:a,b", json!("c"), ":values", "a, b"),
        ("ends_with:a,b", json!("c"), ":values", "a, b"),
        (
            "required_if:payKind,cc",
            json!(""),
            ":Other :value",
            "Pay kind cc",
        ),
        (
            "required_without:zip,town_name",
            json!(""),
            ":values",
            "postcode / town name",
        ),
        (
            "same:zip",
            json!("a"),
            ":other {other} {field}",
            "postcode postcode first name",
        ),
        (
            "after:start_date",
            json!("2020-01-01"),
            ":date",
            "start date",
        ),
        (
            "before:2001-01-01",
            json!("2020-01-01"),
            ":date",
            "2001-01-01",
        ),
        ("date_format:Y", json!("a"), ":format", "Y"),
        ("decimal:1,2", json!(1), ":decimal", "1-2"),
        ("digits:4", json!(1), ":digits", "4"),
        (
            "secret|min:9",
            json!("a"),
            ":Attribute is short",
            "First name is short",
        ),
        (
            "secret|min:9",
            json!("a"),
            ":input",
            "first name is not valid",
        ),
        (
            "secret|in:b",
            json!("a"),
            ":values",
            "first name is not valid",
        ),
    ] {
        let input = json!({ "first_name": value, "payKind": "cc", "start_date": "2021-01-01" });
        for field in [
            json!({ "rules": rule, "message": message }),
            json!([{ "rule": rule, "message": message }]),
        ] {
            let rules = in_dialect(
                json!({ "fields": { "first_name": field }, "attributes": { "zip": "postcode" } }),
            );
            assert_eq!(messages(&rules, &input, "en"), [expected], "{rule}");
        }
    }
}

#[test]
fn positions_count_in_the_outermost_list_first() {
    let rules = in_dialect(json!({
        "fields": { "rows.*.cells.*": "integer" },
        "messages": { "integer": ":index :position :ordinal-position :second-position :third-index" },
    }));
    let input = json!({ "rows": [{}, { "cells": [1, 2, "x"] }] });
    assert_eq!(messages(&rules, &input, "en"), ["1 2 2nd 3 :third-index"]);
}

#[test]
fn fields_are_named_as_laravel_names_them() {
    let rules = in_dialect(json!({
        "fields": { "a.zipCode": "required", "b.*.unit_price": "required", "c.*.sku": "required" },
        "attributes": { "c.*.sku": "article" },
    }));
    assert_eq!(
        messages(&rules, &json!({ "b": [{}], "c": [{}] }), "en"),
        [
            "a.zip code is required",
            "b.0.unit_price is required",
            "article is required"
        ]
    );
    let written = rules.to_builder().to_json().unwrap();
    assert!(written.contains("article") && written.contains("laravel"));
}

#[test]
fn what_a_client_sends_is_never_a_placeholder() {
    let rules = in_dialect(
        json!({ "fields": { "*": "min:9" }, "messages": { "min": ":attribute :input" } }),
    );
    assert_eq!(
        messages(&rules, &json!({ ":min": "{:min}" }), "en"),
        [":min {:min}"]
    );
}

#[test]
fn a_misspelt_rule_in_a_key_is_a_warning() {
    let rules = in_dialect(
        json!({ "fields": { "name": "required" }, "messages": { "name.requird": "x" } }),
    );
    assert!(rules.warnings()[0].cause().contains("`required`"));
}
