use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use reqsieve::{Registry, RuleSet};

use super::{bad_rules, fields, rules, run};

#[test]
fn a_wildcard_takes_the_current_entry_of_another_list() {
    let rules = fields("'a.*' = 'same:b.*'\n'b.*' = 'trim'");
    assert_eq!(run(&rules, r#"{"a":["x","y"],"b":[" x","z"]}"#), "a.1:same");
    assert!(bad_rules("[fields]\na = 'same:b.*'").contains("has a `*`"));
}

#[test]
fn paths_in_a_type_start_at_the_type() {
    let rules = rules(
        "[types]\nspan = { fields = { from = 'integer', to = 'integer|gt:from', id = 'distinct' } }\n[fields]\n's.*' = 'type:span'",
    );
    assert_eq!(
        run(
            &rules,
            r#"{"s":[{"from":1,"to":2,"id":1},{"from":5,"to":3,"id":2},{"id":1}]}"#
        ),
        "s.0.id:distinct s.1.to:gt s.2.id:distinct"
    );
}

#[test]
fn checks_may_be_mutual_but_cleaning_may_not() {
    let rules = fields(
        "a = 'integer|lt:b|when:b,(equals:9),(required)'\nb = 'integer|gt:a|when:a,(equals:1),(required)'",
    );
    assert_eq!(run(&rules, r#"{"a":"1","b":"2"}"#), r#"{"a":1,"b":2}"#);
    let error = bad_rules("[fields]\na = 'when:b,(string),(trim)'\nb = 'when:a,(string),(trim)'");
    assert!(error.contains("depend on each other"), "{error}");
}

#[test]
fn a_large_field_is_cleaned_once_for_all_entries_that_read_it() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let registry = Registry::new().with_sanitizer("counted", move |_, _| {
        counter.fetch_add(1, Ordering::Relaxed);
        Ok(())
    });
    let rules = RuleSet::builder()
        .field("note", "counted")
        .field("items.*", "different:note")
        .build_with(&registry)
        .unwrap();
    let input = serde_json::json!({ "note": "n".repeat(1000), "items": vec!["i"; 500] });
    assert!(run(&rules, &input.to_string()).starts_with('{'));
    assert_eq!(calls.load(Ordering::Relaxed), 2);
}

#[test]
fn many_entries_cannot_each_read_one_very_long_value() {
    let long = "n".repeat(1 << 20);
    let input = |entries| serde_json::json!({ "z": long, "a": vec!["x"; entries] }).to_string();
    for rule in ["different:z", "different:{post:z}"] {
        let rules = fields(&format!("'a.*' = '{rule}'"));
        assert_eq!(run(&rules, &input(2)), r#"{"a":["x","x"]}"#);
        let report = super::report(&rules, &input(200));
        assert_eq!(report.status(), 413);
        assert_eq!(super::faults(&report), ":too_costly");
    }
}

#[test]
fn text_to_look_for_may_come_from_the_request() {
    let rules = fields(
        "a = 'starts_with:{z}'\nb = 'doesnt_end_with:!,{z}'\nc = 'contains_text:{z}'\nd = 'ends_with:\"{z}\"'",
    );
    let input = |z| format!(r#"{{"a":"xy","b":"xy","c":"axb","d":"{{z}}","z":{z}}}"#);
    assert!(run(&rules, &input(r#""x""#)).starts_with('{'));
    for unfit in [r#""y""#, r#""""#, "null", "[]"] {
        assert_eq!(
            run(&rules, &input(unfit)),
            "a:starts_with b:doesnt_end_with c:contains_text"
        );
    }
}

#[test]
fn an_entry_sees_its_own_list_with_clean_entries() {
    let rules = fields("'tags.*' = 'lower'\n'tags.1' = 'required_if:tags,other'");
    assert_eq!(run(&rules, r#"{"tags":["OTHER"]}"#), "tags.1:required_if");
}

#[test]
fn a_message_calls_another_field_by_the_label_of_its_wildcard() {
    let rules = fields("'a.*' = { label = 'Code' }\n'a.x' = 'string'\nb = 'same:a.x'");
    let report = super::report(&rules, r#"{"a":{"x":"1"},"b":"2"}"#);
    assert!(report.to_string().contains("Code"), "{report}");
}
