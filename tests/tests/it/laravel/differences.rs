//! Where the dialect follows Laravel, and the usual rules do not.

use reqsieve::{Json, Sieve};
use serde_json::{Value, json};

use super::{in_dialect, messages};

/// The clean values, or else the fields that fail.
fn run(fields: Value, input: Value) -> Value {
    let (rules, input) = (in_dialect(json!({ "fields": fields })), input.to_string());
    let input = Json::new(input.as_bytes());
    match rules.check(&input) {
        Ok(values) => json!(values),
        Err(report) => report
            .violations()
            .iter()
            .map(|each| json!(each.field()))
            .collect(),
    }
}

fn passes(rule: &str, value: Value, other: Value) -> bool {
    run(json!({ "v": rule }), json!({ "v": value, "a": other })).is_object()
}

#[test]
fn in_compares_text_while_distinct_and_conditions_compare_numbers() {
    for spelling in ["01", "+1", "1.0", "1e0"] {
        assert!(!passes("in:1,2", json!(spelling), json!(0)));
        assert!(!passes("numeric|in:1,2", json!(spelling), json!(0)));
        assert!(passes("not_in:1,2", json!(spelling), json!(0)));
        assert!(!passes("prohibited_if:a,1", json!("x"), json!(spelling)));
        let input = json!({ "v": ["1", spelling] });
        assert_eq!(
            run(json!({"v.*": "distinct"}), input.clone()),
            json!(["v.0", "v.1"])
        );
        assert_eq!(run(json!({"v.*": "distinct:strict"}), input.clone()), input);
        let both = json!({ "a": "numeric", "v": "numeric|same:a" });
        assert_eq!(run(both, json!({"a": "1", "v": spelling})), json!(["v"]));
    }
}

#[test]
fn a_list_meets_no_condition() {
    assert!(!passes("prohibited_unless:a,x", json!(1), json!(["x"])));
    assert!(passes("prohibited_if:a,x", json!(1), json!(["x"])));
    assert!(passes("prohibited_if_accepted:a", json!(1), json!(["yes"])));
}

#[test]
fn every_date_is_later_than_a_field_without_one() {
    let day = || json!("2026-01-01");
    for other in [json!(null), json!("soon")] {
        assert!(passes("after:a", day(), other.clone()));
        assert!(passes("after_or_equal:a", day(), other.clone()));
        assert!(!passes("before:a", day(), other.clone()));
        assert!(!passes("date_equals:a", day(), other));
    }
    assert!(passes("date_format:Y-m-d|before:a", day(), json!(null)));
    assert!(!passes("date_format:Y-m-d|after:a", day(), json!("soon")));
}

#[test]
fn a_url_has_a_known_scheme_and_a_host() {
    for (rule, url, is_valid) in [
        ("url", "SFTP://example.com", true),
        ("url", "htps://example.com", false),
        ("url", "data://example.com", false),
        ("url", "https://example.com/#a#b", false),
        ("url:shop", "shop://example.com", true),
        ("url:file", "file:///srv", false),
    ] {
        assert_eq!(passes(rule, json!(url), json!(0)), is_valid, "{url}");
    }
}

#[test]
fn a_numeric_code_keeps_its_zeros_but_a_rust_number_is_read_from_it() {
    let fields = json!({ "*": "numeric|min:100", "d": "decimal:1" });
    assert_eq!(
        run(
            fields.clone(),
            json!({"a": "0755", "b": "+4477", "c": "755", "d": "0100.5"})
        ),
        json!({"a": "0755", "b": "+4477", "c": 755, "d": "0100.5"})
    );
    assert_eq!(run(fields, json!({"a": "0099"})), json!(["a"]));

    #[derive(Sieve)]
    #[sieve(dialect = "laravel")]
    struct Parcel {
        #[sieve(rule = "numeric")]
        count: u32,
        #[sieve(rule = "numeric")]
        weight: f64,
        #[sieve(rule = "numeric")]
        zip: String,
    }
    let input = Json::new(br#"{"count":"007","weight":"+01.5","zip":"01067"}"#);
    let parcel = Parcel::sieve(&input).unwrap();
    assert_eq!(
        (parcel.count, parcel.weight, &*parcel.zip),
        (7, 1.5, "01067")
    );
}

#[test]
fn nothing_is_left_of_rows_that_are_excluded() {
    let input = || json!({"rows": [{"a": 1, "b": 2}]});
    assert_eq!(run(json!({"rows.*.a": "exclude"}), input()), json!({}));
    assert_eq!(run(json!({"rows.*": "exclude"}), input()), json!({}));
    let declared = json!({"rows": "array", "rows.*": "exclude"});
    assert_eq!(run(declared, input()), json!({"rows": []}));
    let partly = json!({"rows.*.a": "exclude", "rows.*.b": "required"});
    assert_eq!(run(partly, input()), json!({"rows": [{"b": 2}]}));
}

#[test]
fn a_spare_argument_is_ignored_with_a_warning() {
    let rule = "nullable:x|string:255|max:2,min:1";
    assert!(passes(rule, json!("ab"), json!(0)) && !passes(rule, json!("abc"), json!(0)));
    let warnings = in_dialect(json!({"strict": true, "fields": {"v": rule}})).warnings();
    assert_eq!(warnings.len(), 3);
    assert!(warnings[1].to_string().contains("`string` ignores `255`"));
    assert!(reqsieve::Pipeline::new("string:255").is_err());
}

#[test]
fn placeholders_tell_what_laravel_tells() {
    let texts = json!({
        "gt": {"numeric": ":value n", "string": ":value s", "array": ":value a"},
        "min": {"numeric": ":min n", "string": ":min s", "array": ":min a"},
        "required_if": ":other is :value",
        "missing_unless": ":value",
        "array_keys": ":unexpected",
        "date_format": ":format",
    });
    for (rule, value, other, message) in [
        ("gt:a", json!(1), json!("10"), "10 n"),
        ("gt:a", json!("x"), json!("abc"), "3 s"),
        ("gt:a", json!([1]), json!([1, 2]), "2 a"),
        ("gt:a", json!(1), json!(null), "a n"),
        ("numeric|min:9.90", json!(1), json!(0), "9.90 n"),
        ("min:3|numeric", json!("x"), json!(0), "3 n"),
        ("min:3|array", json!("x"), json!(0), "3 a"),
        ("required_if:a,x,y", json!(""), json!("y"), "a is y"),
        ("required_if:a,x,null", json!(""), json!(null), "a is empty"),
        ("missing_unless:a,x,y", json!(1), json!(0), "x"),
        ("array_keys:k", json!({"k": 1, "z": 2}), json!(0), "z"),
        ("date_format:Y,y", json!("x"), json!(0), "Y"),
    ] {
        let rules = in_dialect(json!({"fields": {"v": rule}, "messages": texts}));
        let found = messages(&rules, &json!({"v": value, "a": other}), "en");
        assert_eq!(found[0], message, "{rule}");
    }
}
