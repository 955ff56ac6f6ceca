//! What passes in the dialect, and what comes out.

use reqsieve::{Context, Dialect, Json, Pipeline, Registry, RuleSet, RuleSetBuilder, http};
use serde_json::json;

use super::in_dialect;

fn run(rules: &RuleSet, json: &str) -> Option<String> {
    let input = Json::new(json.as_bytes());
    rules.check(&input).ok().map(|values| values.to_string())
}

/// Each value is JSON, and values are set apart by `;`.
#[track_caller]
fn assert_verdicts(rule: &str, passing: &str, failing: &str) {
    let rules = in_dialect(json!({ "fields": { "v": rule } }));
    assert_eq!(rules.warnings(), [], "{rule}");
    for (values, passes) in [(passing, true), (failing, false)] {
        for value in values.split(';').filter(|value| !value.is_empty()) {
            let result = run(&rules, &format!(r#"{{"v":{value}}}"#));
            assert_eq!(result.is_some(), passes, "{rule} on {value}");
        }
    }
}

#[test]
fn text_is_trimmed_everywhere_but_in_the_passwords() {
    let rules = in_dialect(json!({ "fields": {
        "password": "confirmed", "current_password": "", "user.password": "", "tags": "array",
        "kept": { "inherit": false },
    }}));
    let input = json!({
        "password": " a ", "password_confirmation": " a ", "current_password": "",
        "user": { "password": "\u{AD}b\0" }, "tags": [" c\n", " ", { "d": "\u{200B}" }], "kept": " e ",
    });
    let output = run(&rules, &input.to_string()).unwrap();
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&output).unwrap(),
        json!({
            "password": " a ", "current_password": null, "user": { "password": "b" },
            "tags": ["c", null, { "d": null }], "kept": " e ",
        })
    );
}

#[test]
fn undeclared_fields_are_seen_trimmed() {
    let rules = in_dialect(json!({ "fields": {
        "email": "confirmed", "vat": "required_if:firm.kind,ltd|required_with:note",
    }}));
    assert!(
        run(
            &rules,
            r#"{"email":"a ","email_confirmation":" a","note":"\u200b"}"#
        )
        .is_some()
    );
    assert!(run(&rules, r#"{"firm":{"kind":" ltd "}}"#).is_none());
}

#[test]
fn a_query_is_cleaned_as_a_body_is() {
    let rules =
        in_dialect(json!({ "fields": { "n": "integer", "q": "nullable|min:2", "on": "boolean" } }));
    let check = |query: &str| {
        let request = http::Request::get(format!("/?{query}")).body("").unwrap();
        let cx = Context::from_request(&request).unwrap();
        rules.check(&cx).ok().map(|values| values.to_string())
    };
    assert_eq!(
        check("n=+7+&q=&on=&on=1").unwrap(),
        r#"{"n":7,"on":true,"q":null}"#
    );
    assert_eq!(check("n="), None);
}

#[test]
fn empty_text_is_null_and_needs_nullable() {
    for rule in [
        "string",
        "integer",
        "email",
        "in:a",
        "min:1",
        "array",
        "date",
        "regex:/^a*$/",
    ] {
        assert_verdicts(rule, "", r#""";" ";"\u200b";null"#);
        assert_verdicts(&format!("{rule}|nullable"), r#""";" ";"\u200b";null"#, "");
    }
    for rule in ["max:3", "not_in:a", "present", "default:1|integer"] {
        assert_verdicts(rule, r#""";"\u200b";null"#, "");
    }
    assert_verdicts(
        "doesnt_start_with:a|doesnt_end_with:a",
        "7",
        r#""";null;true"#,
    );
    assert_verdicts("sometimes|nullable|required", "0", r#""";null"#);
    assert_verdicts("or_null:(integer)|min:1", r#""x""#, "");
}

#[test]
fn without_a_numeric_rule_a_number_is_text() {
    assert_verdicts("between:2,3", "10;999;-1;1.5;1.50;1e2", "2;1000;true;1.25");
    assert_verdicts("max:0", "false", "true;0");
    assert_verdicts("numeric|max:3", r#"3;" 2.5 ""#, r#"10;"10""#);
    assert_verdicts("gt:5", r#"6;"6""#, r#"5;"abcdefg""#);
    assert_verdicts(r"regex:/^\d\.\d$/", "1.5;1.50", "15;true");
    assert_verdicts("not_regex:/7/", "1", "17;null");
    assert_verdicts("alpha_dash", "-7", "1.5;true");
    assert_verdicts(
        "alpha_num|starts_with:1|ends_with:3|ascii|json",
        "123",
        "23;12",
    );
    assert_verdicts("digits:1", "7;7.0", "-7;1.5");
    assert_verdicts("decimal:1", r#"9.90;"9.9""#, r#""9.90";9.0"#);
    assert_verdicts("string", r#""7""#, "7");
}

#[test]
fn types_and_lists_of_values_are_as_in_php() {
    assert_verdicts(
        "integer",
        r#""+7";"0";"-0";7.0;true"#,
        r#""007";"7.0";false"#,
    );
    assert_verdicts("numeric|integer", r#""7""#, r#""07""#);
    assert_verdicts("boolean", r#"true;0;"1";" 0 ""#, r#""true";"on";2"#);
    assert_verdicts("in:1,a", r#"1;1.0;true"#, r#""01";"A";false;[1]"#);
    assert_verdicts("not_in:0", r#"false;1;"0.0""#, r#"0;"0""#);
    assert_verdicts("boolean|in:0", r#""0""#, "1");
}

#[test]
fn a_domain_needs_no_dot() {
    assert_verdicts("email", r#""admin@localhost""#, r#""admin@";"a@b..c""#);
    assert_verdicts("email:filter", r#""a@b.co""#, r#""admin@localhost""#);
    assert_verdicts("email:rfc,strict", r#""a@b.co""#, r#""admin@localhost""#);
}

#[test]
fn dates_are_read_as_php_reads_them() {
    let march_25 = r#""25-03-2024";"25.03.2024";"03/25/2024";"3/25/24";"24-03-25";"25.3.24";
        "25 March 24";"Mar-25-2024";"2024-Mar-25";"03/25/2024 12:00 AM";"20240325""#;
    assert_verdicts("date|date_equals:2024-03-25", march_25, r#""March 2024""#);
    assert_verdicts(
        "date",
        r#""March 2024";20240325"#,
        r#""25/03/2024";"03-25-2024";"14.03.24";"3/25";12345"#,
    );
    assert_verdicts("after:03/04/2024", r#""05-03-2024""#, r#""03-03-2024""#);
}

#[test]
fn names_and_delimiters_are_as_free_as_in_php() {
    assert_verdicts(
        "Required|notIn:a|alphaNum|starts-with:b|Int|MAX:9",
        "",
        r#""a";"""#,
    );
    assert_verdicts("each:(notIn:a)", r#"["b"]"#, r#"["a"]"#);
    for pattern in [
        r#""^[a,]+$"i"#,
        "|^[a,]+$|i",
        "'^[a,]+$'i",
        "{^[a,]+$}i",
        "=^[a,]+$=i",
    ] {
        assert_verdicts(
            &format!("regex:{pattern}|max:3"),
            r#""A,a""#,
            r#""b";"aaaa""#,
        );
    }
    assert!(Pipeline::new("notIn:a").is_err());
}

#[test]
fn the_dialect_is_chosen_in_a_file_a_builder_or_a_registry() {
    let builder = RuleSet::builder().field("v", "max:3");
    assert_eq!(run(&builder.clone().build().unwrap(), r#"{"v":10}"#), None);
    let registry = Registry::new().with_dialect(Dialect::Laravel);
    let file = builder.clone().dialect(Dialect::Laravel).to_toml().unwrap();
    let from_file = RuleSetBuilder::from_toml(&file).unwrap();
    for rules in [builder.build_with(&registry), from_file.build()] {
        assert!(run(&rules.unwrap(), r#"{"v":10}"#).is_some());
    }
    let error = RuleSetBuilder::from_toml("dialect = 'symfony'").unwrap_err();
    assert!(error.cause().contains("laravel"), "{error}");
}
