//! Nothing that was sent comes out unchecked, and no secret comes out at all.

use proptest::prelude::*;
use proptest::sample::select;
use reqsieve::{Context, Field, Form, Format, Json, Pipeline, RuleSet, RuleSetBuilder, Value};
use serde_json::json;

use super::{faults, fields, report, rules, run};

#[test]
fn a_single_value_is_refused_where_children_are_declared() {
    for (lines, input, result) in [
        ("v = 'required'\n'v.*' = 'integer'", r#""a""#, "v:type"),
        (
            "v = 'list'\n'v.*.n' = 'default:1'",
            r#"[{},"a"]"#,
            "v.1:type",
        ),
        ("v = 'nullable'\n'v.n' = 'required'", "7", "v.n:required"),
        ("v = 'nullable'\n'v.n' = 'integer'", "null", r#"{"v":null}"#),
        (
            "v = 'any:(string),(list)'\n'v.*' = 'string'",
            r#""a""#,
            r#"{"v":"a"}"#,
        ),
        ("'v.n' = 'integer'", r#""a""#, "{}"),
        ("v = { label = 'V' }\n'v.n' = 'integer'", r#""a""#, "{}"),
    ] {
        assert_eq!(
            run(&fields(lines), &format!(r#"{{"v":{input}}}"#)),
            result,
            "{lines}"
        );
    }
}

#[test]
fn a_check_on_a_list_sees_its_entries_cleaned() {
    for (rule, fault) in [
        ("list|not_in:admin", "v:not_in"),
        ("list|distinct", "v:distinct"),
        ("not:(contains:admin)", "v:not"),
        ("any:(list|not_in:admin),(string)", "v:any"),
        ("each:(not_in:admin)", "v.0:not_in v.1:not_in"),
        ("some:(equals:admin),max=0", "v:some"),
    ] {
        let rules = fields(&format!("v = '{rule}'\n'v.*' = 'trim|lower'"));
        assert_eq!(run(&rules, r#"{"v":["admin ","ADMIN"]}"#), fault, "{rule}");
    }
    let rules = fields("v = 'list|distinct'\n'v.*.id' = 'integer'");
    assert_eq!(
        run(&rules, r#"{"v":[{"id":1,"x":1},{"id":"01","x":2}]}"#),
        "v:distinct"
    );
    let rules = fields("'why.*' = 'trim'\ndetail = 'required_if:why,other'");
    assert_eq!(run(&rules, r#"{"why":[" other"]}"#), "detail:required_if");
}

#[test]
fn a_condition_on_an_unreadable_field_is_a_fault() {
    for (lines, query, fault) in [
        (
            "'v.*.a' = 'required_if:kind,x|same:kind'",
            "kind=%FF&v[0][a]=1&v[1][a]=1",
            "kind:invalid_encoding v.0.a:same v.1.a:same",
        ),
        (
            "a = 'required_if:kind,x'",
            "kind[]=%FF",
            "kind.0:invalid_encoding",
        ),
        (
            "a = 'required_with:kind.x'",
            "kind=1&kind[x]=1",
            "kind:mixed_name",
        ),
        (
            "a = 'required_if:{get:kind},x'",
            "kind=%FF",
            "kind:invalid_encoding",
        ),
        (
            "kind = 'string'\na = 'required_if:kind,x'",
            "kind=%FF",
            "kind:invalid_encoding",
        ),
    ] {
        assert_eq!(
            faults(
                &fields(lines)
                    .check(&Form::query(query.as_bytes()))
                    .unwrap_err()
            ),
            fault,
            "{lines}"
        );
    }
}

#[test]
fn a_secret_appears_in_no_report_debug_output_or_export() {
    let toml = "message = '{field} is {value}'\n[fields]\nlogin = 'list'\n\
        'login.code' = 'secret|default:sesame|string|equals:sesame|any:(starts_with:sesame),explain|each:(in:sesame)'";
    let builder = RuleSetBuilder::from_toml(toml).unwrap();
    let rules = builder.clone().build().unwrap();
    let (bad, good) = (
        Json::new(br#"{"login":{"code":"hunter2"}}"#),
        Json::new(b"{}"),
    );
    let (report, export) = (rules.check(&bad).unwrap_err(), rules.export());
    assert_eq!(report.count(), 5, "{report}");
    let all = format!(
        "{builder:?} {report:?} {} {} {:?} {} {:?}",
        report.render(Format::Problem),
        report.render(Format::JsonApi),
        rules.outcome(&good),
        export.json_schema(),
        export.html(),
    );
    assert!(!all.contains("sesame") && !all.contains("hunter2"), "{all}");
    let report = super::report(&fields("pin = 'secret|email|min:77'"), r#"{"pin":"a"}"#);
    assert_eq!(
        report.to_string(),
        "pin must be a valid email address\npin is not valid"
    );
}

#[test]
fn a_reference_in_a_message_is_worded_for_the_client() {
    let rules = rules("[fields]\nn = 'integer|max:{local:seats}'\nname = 'string|min:{n}'");
    let request = http::Request::get("/?n=5&name=a").body("").unwrap();
    let context = Context::from_request(&request)
        .unwrap()
        .with_local("seats", &4)
        .unwrap();
    let all = rules.check(&context).unwrap_err();
    assert_eq!(
        all.to_string(),
        "n must be at most seats\nname does not have the size that n asks for"
    );
    assert!(!all.render(Format::Problem).contains("local"));
    let own = fields("name = { rules = 'min:{n}', message = 'see {min}' }");
    assert_eq!(report(&own, r#"{"n":5,"name":"a"}"#).to_string(), "see n");
}

/// Idempotent sanitizers; and then a type rule and checks.
fn rule(
    types: &'static [&'static str],
    checks: &'static [&'static str],
) -> impl Strategy<Value = (String, String)> {
    let steps =
        |all| prop::collection::vec(select(all), 0..3).prop_map(|steps: Vec<&str>| steps.join("|"));
    let typed =
        (select(types), steps(checks)).prop_map(|(kind, checks)| format!("{kind}|{checks}"));
    (steps(&["trim", "lower", "nullable"][..]), typed)
}

const ON_SINGLES: &[&str] = &["required", "max:1", "not_in:a", "in:a,1", "alpha"];
const ON_LISTS: &[&str] = &[
    "required",
    "present",
    "min:1",
    "max:2",
    "not_in:a",
    "distinct",
    "contains:a",
];

fn document() -> impl Strategy<Value = serde_json::Value> {
    let single = select(
        json!([null, true, 1, "1", " 1", "a", "A", "a ", "b", "", " "])
            .as_array()
            .unwrap()
            .clone(),
    );
    single.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Into::into),
            prop::collection::btree_map("[xy]", inner, 0..3).prop_map(|map| json!(map)),
        ]
    })
}

fn values_at(value: &Value<'_>, path: &[&str], found: &mut Vec<Value<'static>>) {
    match path {
        [] => found.push(value.clone().into_owned()),
        ["*", rest @ ..] => value
            .entries()
            .for_each(|entry| values_at(&entry, rest, found)),
        [name, rest @ ..] => values_at(&value.get(name), rest, found),
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn a_valid_output_has_passed_its_rules_and_passes_again(
        outer in prop::option::of(rule(&["", "list"], ON_LISTS)),
        inner in prop::collection::btree_map(select(&["v.*", "v.*.x", "w"][..]), rule(&["", "string", "integer", "boolean"], ON_SINGLES), 1..3),
        inputs in prop::collection::vec((document(), document()), 20),
    ) {
        let declared: Vec<_> = outer.map(|rule| ("v", rule)).into_iter().chain(inner).collect();
        let rules = declared.iter().fold(RuleSet::builder(), |all, (path, (cleaning, checks))| {
            all.field(*path, format!("{cleaning}|{checks}"))
        });
        let rules = rules.build().unwrap();
        for (v, w) in inputs {
            let text = json!({ "v": v, "w": w }).to_string();
            let input = Json::new(text.as_bytes());
            let Ok(output) = rules.check(&input) else { continue };
            // Blank text comes out as null, unchecked; a container may lose its undeclared entries.
            let is_emptied = |value: &Value<'_>| value.is_null() || value.entry_count() == Some(0);
            let mut has_emptied = false;
            for (path, (_, checks)) in &declared {
                let mut found = Vec::new();
                values_at(&output, &path.split('.').collect::<Vec<_>>(), &mut found);
                let alone = Pipeline::new(Field::new(checks.as_str())).unwrap();
                for value in found.iter().filter(|value| !value.is_absent()) {
                    has_emptied |= is_emptied(value);
                    prop_assert!(is_emptied(value) || alone.check(value.view()).is_ok(), "{} at {} of {}", value, path, text);
                }
            }
            let again = rules.check(&output).map(|again| again.to_string()).map_err(|report| report.to_string());
            prop_assert!(has_emptied || again == Ok(output.to_string()), "{} gave {}, then {:?}", text, output, again);
        }
    }
}
