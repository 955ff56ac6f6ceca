//! `{path}` in arguments that are no `Operand`.

use serde_json::json;

use super::{bad_rules, fields, report, rules, run};

#[test]
fn any_filter_takes_an_argument_from_another_field() {
    for (rule, argument, value, expected) in [
        ("'digits:{a}'", json!("3"), json!("012"), r#"{"v":"012"}"#),
        (
            "'numeric|digits:{a}'",
            json!(3),
            json!("012"),
            r#"{"v":"012"}"#,
        ),
        ("'digits:{a}'", json!(2), json!("012"), "v:digits"),
        (
            "[{ digits = { '$ref' = 'a' } }]",
            json!(2),
            json!("012"),
            "v:digits",
        ),
        (
            "'digits_between:2,{a}'",
            json!(3),
            json!(123),
            r#"{"v":123}"#,
        ),
        (
            "'decimal:{a}|max:5'",
            json!(1),
            json!("4.5"),
            r#"{"v":4.5}"#,
        ),
        (
            "'string|truncate:{a}'",
            json!(2),
            json!("abc"),
            r#"{"v":"ab"}"#,
        ),
        (
            "'with_fields:(in_subnet:::1/128,{a})'",
            json!(["10.0.0.0/8", "192.0.2.0/24"]),
            json!("192.0.2.1"),
            r#"{"v":"192.0.2.1"}"#,
        ),
        (
            "'string|with_fields:(replace:{a},_)'",
            json!("b"),
            json!("abc"),
            r#"{"v":"a_c"}"#,
        ),
        (
            "'with_fields:(required_array_keys:{a})'",
            json!(["x", "y"]),
            json!({ "x": 1 }),
            "v:required_array_keys",
        ),
    ] {
        let (rules, input) = (
            fields(&format!("v = {rule}")),
            json!({ "a": argument, "v": value }),
        );
        assert_eq!(run(&rules, &input.to_string()), expected, "{rule}");
        assert_eq!(rules.warnings(), [], "{rule}");
    }
}

#[test]
fn an_argument_that_is_absent_or_unfit_fails_the_field() {
    let rules = fields("v = 'digits_between:2,{a}'");
    for argument in [
        json!(null),
        json!("x"),
        json!(-1),
        json!(1),
        json!([2, 3]),
        json!({ "$ref": "v" }),
    ] {
        let input = json!({ "a": argument, "v": 12 }).to_string();
        assert_eq!(run(&rules, &input), "v:unfit_argument", "{argument}");
    }
    assert_eq!(report(&rules, r#"{"v":12}"#).status(), 400);
}

#[test]
fn the_message_names_the_other_field() {
    let rules = fields(
        "'r.*.v' = 'digits:{r.*.n}'\n'r.*.n' = { rules = 'trim|integer', label = 'the length' }",
    );
    let report = report(&rules, r#"{"r":[{"n":" 1 ","v":1},{"n":2,"v":1}]}"#);
    assert_eq!(
        report.to_string(),
        "r.1.v does not have the size that the length asks for"
    );
}

#[test]
fn a_client_never_chooses_a_field_a_table_or_a_pattern() {
    for rule in [
        "with_fields:(exists:{a},id)",
        "with_fields:(same:{a})",
        "with_fields:(regex:/a/,name={a})",
    ] {
        let error = bad_rules(&format!("fields = {{ v = '{rule}' }}"));
        assert!(error.contains("cannot take this argument"), "{error}");
    }
    let rules = fields("v = 'with_fields:(gt:{a})'");
    for name in ["b", "{b}"] {
        let input = json!({ "a": name, "b": 1, "v": 2 }).to_string();
        assert_eq!(run(&rules, &input), "v:unfit_argument");
    }
    assert!(bad_rules("fields = { v = 'digits_between:{a},x' }").contains("`max`"));
}

#[test]
fn braces_in_a_text_argument_stay_text_unless_asked() {
    let rules = fields("v = 'replace:{a},x'");
    assert_eq!(run(&rules, r#"{"a":"b","v":"b{a}"}"#), r#"{"v":"bx"}"#);
}

#[test]
fn work_that_outgrows_the_input_is_refused() {
    let rules = rules("fields = { v = 'with_fields:(replace:a,{a})' }");
    let input = json!({ "a": "b".repeat(100_000), "v": "a".repeat(100_000) });
    assert_eq!(
        report(&rules, &input.to_string()).violations()[0].code(),
        "too_costly"
    );
}
