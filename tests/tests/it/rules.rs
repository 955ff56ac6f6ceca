//! The presence, type, size, comparing, list and combining filters.

use reqsieve::filters::*;
use reqsieve::plugin::FieldPath;
use reqsieve::{Input, Report, Rule, RuleSet, Upload, Value};
use serde_json::{Value as Json, json};

/// The clean values, or each failure as `field:code`.
fn run(fields: &[(&str, Rule)], input: &impl Input) -> Result<Json, Vec<String>> {
    let builder = fields.iter().fold(RuleSet::builder(), |all, (path, rule)| {
        all.field(*path, rule.clone())
    });
    match builder.build().unwrap().check(input) {
        Ok(clean) => Ok(serde_json::to_value(clean).unwrap()),
        Err(report) => Err(report
            .violations()
            .iter()
            .map(|fault| format!("{}:{}", fault.field().unwrap(), fault.code()))
            .collect()),
    }
}

fn check(fields: &[(&str, &str)], document: Json) -> Result<Json, Vec<String>> {
    let fields: Vec<_> = fields
        .iter()
        .map(|(path, rule)| (*path, Rule::from(*rule)))
        .collect();
    run(&fields, &Value::from_serialize(&document).unwrap())
}

fn takes(rule: impl Into<Rule>, document: Json) -> bool {
    run(
        &[("v", rule.into())],
        &Value::from_serialize(&document).unwrap(),
    )
    .is_ok()
}

fn form(rule: &str, query: &str) -> Result<Json, Vec<String>> {
    let request = http::Request::get(format!("/?{query}"))
        .body(Vec::<u8>::new())
        .unwrap();
    run(
        &[("v", rule.into())],
        &reqsieve::Context::from_request(&request).unwrap(),
    )
}

fn report(rule: &str, value: Value<'_>) -> Report {
    let document = Value::Map(
        [("v", value), ("budget", 4711.into())]
            .into_iter()
            .collect(),
    );
    RuleSet::builder()
        .field("v", rule)
        .build()
        .unwrap()
        .check(&document)
        .unwrap_err()
}

#[test]
fn typed_constructors_pass_their_arguments_on() {
    let cases: Vec<(Rule, Json, Json)> = vec![
        (integer() | between(13, 120), json!("13"), json!("12")),
        (integer().strict().into(), json!(7), json!("7")),
        (
            numeric() | min(0.5) | max(FieldPath::new("n")),
            json!(3),
            json!(3.5),
        ),
        (
            decimal_between(1, 2) | multiple_of(0.05),
            json!("0.15"),
            json!("0.16"),
        ),
        (gt("n") | lte(9), json!("4"), json!("3")),
        (
            max_length(2).unit(LengthUnit::Bytes).into(),
            json!("é"),
            json!("éa"),
        ),
        (
            length(FieldPath::new("n")).into(),
            json!("abc"),
            json!("ab"),
        ),
        (digits_between(2, 3), json!("007"), json!("7")),
        (one_of(["7", "a,b"]), json!("a,b"), json!(7)),
        (not_in([7]), json!("7"), json!(7.0)),
        (
            equals("straße").ignore_case().into(),
            json!("STRASSE"),
            json!("strase"),
        ),
        (same("n"), json!(3), json!("3")),
        (different(["n"]), json!(4), json!(3)),
        (confirmed().by("kind").into(), json!("a"), json!("b")),
        (required_if("n", [2, 3]), json!(0), json!(null)),
        (required_with(["x", "kind"]), json!(0), json!("")),
        (default("ab") | size(2), json!(null), json!("a")),
        (
            contains([1]) | distinct().strict(),
            json!([1, "1"]),
            json!([1, 1]),
        ),
        (
            required_array_keys(["a.b"]),
            json!({"a.b": 1}),
            json!({"a": {"b": 1}}),
        ),
        (each(integer() | min(1)), json!(["1"]), json!(["0"])),
        (some(equals(1)).min(2).into(), json!([1, 1]), json!([1, 2])),
        (
            any([null(), boolean().into()]) | not(declined()),
            json!(null),
            json!("no"),
        ),
        (
            when("kind", equals("b"), missing())
                .otherwise(list())
                .into(),
            json!([]),
            json!(1),
        ),
    ];
    for (rule, good, bad) in cases {
        assert!(
            takes(rule.clone(), json!({"v": good, "n": 3, "kind": "a"})),
            "{rule:?}"
        );
        assert!(
            !takes(rule.clone(), json!({"v": bad, "n": 3, "kind": "a"})),
            "{rule:?}"
        );
    }
}

#[test]
fn forms_repeat_names_and_send_lists_of_one() {
    assert_eq!(form("boolean", "v=&v=on"), Ok(json!({"v": true})));
    assert_eq!(form("accepted", "v=0&v=1"), Ok(json!({"v": true})));
    assert_eq!(form("each:(integer)", "v=1"), Ok(json!({"v": [1]})));
    assert_eq!(
        form("required_if_accepted:gift", "gift=0&gift=1"),
        Err(vec!["v:required_if_accepted".into()])
    );
    for (rule, query) in [
        ("boolean", "v=1&v=x"),
        ("declined", "v=0&v=1"),
        ("in:a,b", "v=a&v=b"),
        ("not_in:a", "v=a&v=b"),
        ("gt:0", "v=1&v=2"),
    ] {
        assert!(form(rule, query).is_err(), "{rule}");
    }
    assert!(!takes("boolean", json!({"v": [true]})));
}

#[test]
fn a_conversion_does_not_change_what_a_value_equals() {
    assert!(!takes("not_in:7|integer", json!({"v": "007"})));
    assert!(!takes("in:007", json!({"v": 7})));
    assert!(takes("integer|same:w", json!({"v": "05", "w": "05"})));
    assert!(takes("boolean|same:w", json!({"v": "on", "w": "on"})));
    assert!(
        check(
            &[("gift", "boolean"), ("v", "required_if:gift,1")],
            json!({"gift": "1"})
        )
        .is_err()
    );
}

#[test]
fn distinct_compares_clean_values_across_wildcards() {
    let failed = check(
        &[("a.*.b.*", "distinct|lower")],
        json!({"a": [{"b": ["X", "y"]}, {"b": ["x"]}]}),
    );
    assert_eq!(
        failed,
        Err(vec!["a.0.b.0:distinct".into(), "a.1.b.0:distinct".into()])
    );
    let rows = [("rows.*.tags", "list|distinct")];
    assert!(check(&rows, json!({"rows": [{"tags": ["a"]}, {"tags": ["a"]}]})).is_ok());
    assert!(check(&rows, json!({"rows": [{"tags": ["a", "a"]}]})).is_err());
    assert!(takes("distinct", json!({"v": ["1.1", "1.10", "01.1"]})));
}

#[test]
fn long_lists_are_compared_in_one_pass() {
    let ids: Vec<_> = (0..20_000).collect();
    assert!(
        check(
            &[("picks.*", "distinct|in_array:ids.*")],
            json!({"picks": ids, "ids": ids})
        )
        .is_ok()
    );
}

#[test]
fn two_fields_may_be_conditional_on_each_other() {
    let fields = [
        ("a", "when:b,(in:x),(required)"),
        ("b", "when:a,(in:x),(required)"),
    ];
    assert_eq!(
        check(&fields, json!({"a": "x"})),
        Err(vec!["b:required".into()])
    );
}

#[test]
fn messages_fit_the_kind_of_size() {
    let file = || Value::from(Upload::new("a.txt", None, vec![0; 2048]));
    for (rule, value, message) in [
        ("max:1", "ab".into(), "v must be at most 1 character long"),
        (
            "min:2",
            vec![1.into()].into(),
            "v must have at least 2 items",
        ),
        ("max:1.5", 2.into(), "v must be at most 1.5"),
        ("max:1", file(), "v must be at most 1 kilobyte"),
        ("max:2047B", file(), "v must be at most 2047B in size"),
        (
            "between:3,2MB",
            file(),
            "v must be between 3KB and 2MB in size",
        ),
        ("max:2MB", "a".into(), "v must be a file"),
    ] {
        assert_eq!(report(rule, value).violations()[0].detail(), message);
    }
}

#[test]
fn a_violation_never_holds_another_fields_value() {
    for rule in [
        "max:{budget}",
        "lt:budget",
        "equals:{budget}",
        "in:{budget}",
        "same:budget",
        "multiple_of:{budget}",
    ] {
        let shown = serde_json::to_string(report(rule, 5000.into()).violations()).unwrap();
        assert!(
            shown.contains("budget") && !shown.contains("4711"),
            "{shown}"
        );
    }
}

#[test]
fn rules_that_cannot_work_are_refused() {
    for (rule, says) in [
        ("between:5,3", "above the maximum"),
        ("digits_between:5,3", "above the maximum"),
        ("max:2XB", "file size"),
        ("default:{other}", "from the request"),
        ("required_if:kind", "values"),
        ("max_length:3,unit=words", "graphemes"),
        ("each:(distinct)", "on the list"),
    ] {
        let error = RuleSet::builder()
            .field("v", rule)
            .build()
            .unwrap_err()
            .to_string();
        assert!(error.contains(says), "{rule}: {error}");
    }
}

#[test]
fn a_condition_on_a_list_holds_if_any_entry_matches() {
    for (rule, why, passes) in [
        ("required_if:why,other", json!(["price", "other"]), false),
        ("required_if:why,other", json!(["price"]), true),
        ("required_if:why,other", json!([]), true),
        ("required_if:why,7", json!([1, 7]), false),
        ("required_unless:why,other", json!(["price", "other"]), true),
        ("required_unless:why,other", json!(["price"]), false),
        ("present_if:why,null", json!([1, null]), false),
        ("accepted_if:why,other", json!(["other"]), false),
        ("exclude_if:why,other|required", json!(["other"]), true),
        ("required_if_accepted:why", json!([false, true]), false),
    ] {
        assert_eq!(takes(rule, json!({"why": why})), passes, "{rule} on {why}");
    }
}

#[test]
fn a_bound_holds_for_the_rounded_float() {
    let almost_one = "0.99999999999999999999";
    for (rule, text, passes) in [
        ("float|gt:0", "1e-999", false),
        ("gt:0|float", "1e-999", false),
        ("float|not_in:0", "-1e-999", false),
        ("float|lt:1", almost_one, false),
        ("float|min:1", almost_one, true),
        ("float|gt:0", "1e-300", true),
        ("numeric|gt:0", "1e-999", true),
        ("numeric|lt:1", almost_one, true),
    ] {
        assert_eq!(takes(rule, json!({"v": text})), passes, "{rule} on {text}");
    }
}

#[test]
fn a_json_number_with_an_exponent_has_the_places_of_its_value() {
    for (rule, number, passes) in [
        ("decimal:7", "1e-7", true),
        ("decimal:0,7", "1.5e-7", false),
        ("decimal:0", "1.50E2", true),
        ("decimal:2", "9.90", true),
    ] {
        let rule = format!("from_json|{rule}");
        assert_eq!(
            takes(&*rule, json!({"v": number})),
            passes,
            "{rule} on {number}"
        );
    }
    assert!(!takes("decimal:0,8", json!({"v": "1e-7"})));
}

#[test]
fn a_number_that_was_rounded_or_clamped_has_the_places_that_decimal_wants() {
    let cleaned = |rule: &str, input: &Value<'_>, dialect: Option<reqsieve::Dialect>| {
        let rules = RuleSet::builder().field("v", rule.to_owned());
        let rules = dialect.into_iter().fold(rules, |all, one| all.dialect(one));
        let clean = rules.build().unwrap().check(input).ok()?;
        Some(clean.get("v").to_string())
    };
    for (rule, sent, expected) in [
        ("round:2|decimal:2", "2.104", Some("2.10")),
        ("round:2|decimal:2", "2.999", Some("3.00")),
        ("round:2|decimal:2", "-0.001", Some("0.00")),
        ("round:2|decimal:2", "2.1", Some("2.10")),
        ("round:2|decimal:2", "7", Some("7.00")),
        ("round:2|decimal:2", "1e3", Some("1000.00")),
        ("numeric|round:2|float|decimal:2", "2.104", Some("2.10")),
        ("round:2|decimal:1,2", "2", Some("2.0")),
        ("round:2|decimal:1", "2.104", Some("2.1")),
        ("round:2|decimal:0", "2.999", Some("3")),
        ("clamp:0,9.9|decimal:2", "12.50", Some("9.90")),
        ("round:2|decimal:1", "2.114", None),
        ("round:1|decimal:2", "2.104", None),
        ("decimal:2|round:2", "2.1", None),
        ("round:2|decimal:2", "1e99999999999", None),
    ] {
        let bare = Value::from(reqsieve::Number::parse_bare(sent).unwrap());
        for value in [bare, sent.into()] {
            let input = reqsieve::Map::from_iter([("v", value)]).into();
            assert_eq!(
                cleaned(rule, &input, None).as_deref(),
                expected,
                "{rule} on {input}"
            );
            let in_laravel = cleaned(rule, &input, Some(reqsieve::Dialect::Laravel));
            assert_eq!(
                in_laravel.is_some(),
                expected.is_some(),
                "{rule} on {input}"
            );
        }
    }
}

#[test]
fn decoded_json_keeps_its_numbers_and_types() {
    let json = r#"{"a\\":"1\"2","3":[-4,5,9.90,0.30000000000000000001],"t":true,"e":1e-999}"#;
    let rule = reqsieve::Pipeline::new(from_json()).unwrap();
    assert_eq!(rule.check(json).unwrap().to_string(), json);
    assert!(!takes("from_json|string", json!({"v": "1.5"})));
    assert!(!takes("from_json", json!({"v": "[1] 2"})));
    assert!(!takes("from_json", json!({"v": "[".repeat(100_000)})));
    assert!(!takes("required|from_json", json!({"v": "null"})));
    assert!(takes("from_json|list", json!({"v": [1]})));
    assert_eq!(form("from_json|list", "v=[1,2]"), Ok(json!({"v": [1, 2]})));
}

#[test]
fn a_flag_is_set_by_its_bare_name() {
    for (query, is_set) in [
        ("v", true),
        ("v=", true),
        ("v=0&v", true),
        ("v=no", false),
        ("w", false),
    ] {
        assert_eq!(
            form("trim|flag", query),
            Ok(json!({"v": is_set})),
            "{query}"
        );
    }
    assert!(form("flag", "v=1&v=x").is_err());
    assert_eq!(form("default:true|flag", "w"), Ok(json!({"v": true})));
    assert!(
        check(
            &[("gift", "flag"), ("v", "required_if:gift,false")],
            json!({})
        )
        .is_err()
    );
}

#[test]
fn hidden_numbers_and_formulas_are_found() {
    let cleaned = |rule, value| check(&[("v", rule)], json!({"v": value})).unwrap()["v"].clone();
    assert_eq!(
        cleaned("mask:2", json!({"pin": [1234]})),
        json!({"pin": ["**34"]})
    );
    assert_eq!(
        cleaned("escape_formula", json!(["\u{A0}@a", "＝1", " a"])),
        json!(["'\u{A0}@a", "'＝1", " a"])
    );
    assert_eq!(
        cleaned("squish", json!("\u{2066} a\u{200F}b \u{2069}")),
        json!("a\u{200F}b")
    );
}

#[test]
fn a_form_value_is_split_after_list_too() {
    for rule in [
        "list|split",
        "split|list",
        "array|split",
        "string|split|list",
    ] {
        assert_eq!(form(rule, "v=1,2"), Ok(json!({"v": ["1", "2"]})), "{rule}");
    }
}

#[test]
fn a_pattern_that_takes_too_long_ends_the_run() {
    let code = |rule: &str, value: Value<'_>| report(rule, value).violations()[0].code().to_owned();
    let (runaway, text) = ("/^(?:a|(?=a)a)*(?!a)b$/", "a".repeat(60));
    for rule in [
        "not:(regex:P)",
        "or_null:(not_regex:P)",
        "any:(php_regexp:P),(string)",
    ] {
        assert_eq!(
            code(&rule.replace('P', runaway), text.as_str().into()),
            "too_costly",
            "{rule}"
        );
    }
    let long = "some plain words ".repeat(2000) + "spam";
    assert_eq!(code(r"not:(regex:/(?<!\w)spam+/)", long.into()), "not");
    // Each entry alone gets a verdict.
    let entries = |count| Value::from(vec![Value::from("a".repeat(100)); count]);
    assert_eq!(code(r"each:(regex:/(\w+)\s\1/)", entries(1)), "regex");
    assert_eq!(
        code(r"each:(not_regex:/(\w+)\s\1/)", entries(500)),
        "too_costly"
    );
}

#[test]
fn comparing_every_entry_with_a_long_number_ends_the_run() {
    let input = json!({"a": format!("0.{}1", "0".repeat(50_000)), "v": vec![1; 50_000]});
    let input = Value::from_serialize(&input).unwrap();
    for rule in ["contains:{a}", "list|not_in:{a}", "each:(gt:a)"] {
        let rules = RuleSet::builder().field("v", rule).build().unwrap();
        assert_eq!(
            rules.check(&input).unwrap_err().violations()[0].code(),
            "too_costly",
            "{rule}"
        );
    }
}

#[test]
fn the_filters_for_forms_work_on_derived_types() {
    use reqsieve::Sieve;

    #[derive(Debug, PartialEq, Sieve)]
    struct Search {
        #[sieve(flag)]
        dry_run: bool,
        #[sieve(flag)]
        quiet: bool,
        #[sieve(from_json)]
        range: Vec<u8>,
        #[sieve(compact)]
        ids: Vec<u8>,
    }

    let expected = Search {
        dry_run: true,
        quiet: false,
        range: vec![1, 2],
        ids: vec![3],
    };
    let request = http::Request::get("/?dry_run&range=[1,2]&ids=&ids=3")
        .body(Vec::<u8>::new())
        .unwrap();
    assert_eq!(
        Search::sieve(&reqsieve::Context::from_request(&request).unwrap()).unwrap(),
        expected
    );
    let json = Value::from_serialize(&json!({"dry_run": true, "range": "[1,2]", "ids": [null, 3]}))
        .unwrap();
    assert_eq!(Search::sieve(&json).unwrap(), expected);
}

#[test]
fn a_written_length_bound_agrees_with_one_from_a_field() {
    let texts = ["a", "é", "e\u{301}", "😀😀", "abcd", "0123", "abcdefghi"].map(Json::from);
    let values = [&texts[..], &[json!([1]), json!([1, 2, 3]), json!(12)]].concat();
    for name in ["length", "min_length", "max_length", "integer|max_length"] {
        for unit in ["chars", "bytes", "graphemes"] {
            for (bound, value) in (0..9).flat_map(|n| values.iter().map(move |value| (n, value))) {
                let rule = |bound| format!("{name}:{bound},unit={unit}");
                let document = json!({"v": value, "n": bound});
                assert_eq!(
                    takes(rule(bound.to_string()), document.clone()),
                    takes(rule("{n}".to_owned()), document.clone()),
                    "{name} in {unit} on {document}"
                );
            }
        }
    }
}
