//! Closures with arguments, other fields and state, and closures within other rules.

use reqsieve::filters::{any, each, not};
use reqsieve::plugin::{Fault, ensure};
use reqsieve::{Json, Registry, Rule, RuleSet, Services};

use super::{faults, report, run};

fn even() -> Rule {
    Rule::validator("even", |value, _| {
        ensure(
            value
                .as_number()
                .and_then(|n| n.as_i64())
                .is_some_and(|n| n % 2 == 0),
        )
    })
}

fn on_v(rule: Rule) -> RuleSet {
    RuleSet::builder().field("v", rule).build().unwrap()
}

#[test]
fn a_closure_sees_its_path_and_other_fields_clean() {
    let differs = Rule::check("differs", &["rows.*.old"], |input| {
        ensure(*input.value() != input.arguments()[0]).map_err(|fault| {
            fault
                .message("{at} is unchanged")
                .with("at", input.field().to_owned())
        })
    });
    let rules = RuleSet::builder()
        .field("rows.*.new", differs)
        .field("rows.*.old", "trim")
        .build()
        .unwrap();
    let report = report(
        &rules,
        r#"{"rows": [{"new": "a", "old": "b"}, {"new": "c", "old": " c "}]}"#,
    );
    assert_eq!(faults(&report), "rows.1.new:differs");
    assert_eq!(report.to_string(), "rows.1.new is unchanged");
}

#[test]
fn a_named_closure_takes_words_and_fields() {
    let registry = Registry::new().with_check("among", "{field} is not listed", |input| {
        ensure(input.arguments().contains(input.value()))
    });
    let build = |rule: &str| RuleSet::builder().field("v", rule).build_with(&registry);
    let rules = build("among:a,{other}").unwrap();
    assert_eq!(run(&rules, r#"{"v": "a"}"#), r#"{"v":"a"}"#);
    assert_eq!(run(&rules, r#"{"v": "b", "other": "b"}"#), r#"{"v":"b"}"#);
    assert_eq!(run(&rules, r#"{"v": "b"}"#), "v:among");
    assert_eq!(run(&build("among").unwrap(), r#"{"v": "a"}"#), "v:among");
    assert!(build("among:{rows.*.a}").is_err());
}

#[test]
fn a_closure_needs_no_name_to_be_nested() {
    let small = Rule::validator("small", |value, _| ensure(value.to_string().len() == 1));
    let rules = on_v(each(any([even().message("odd"), not(small)])));
    assert_eq!(run(&rules, r#"{"v": [2, 13]}"#), r#"{"v":[2,13]}"#);
    assert!(run(&rules, r#"{"v": [2, 3]}"#).starts_with("v.1:any"));
    assert_eq!(
        report(&on_v(each(even().message("odd"))), r#"{"v": [3]}"#).to_string(),
        "odd"
    );

    let error = rules.to_builder().to_json().unwrap_err();
    assert!(
        error.to_string().contains("a closure within `each`"),
        "{error}"
    );
}

#[tokio::test]
async fn an_async_closure_runs_last_with_the_state() {
    struct Limit(usize);
    let registry = Registry::new().with_async_check("fits", "{field} is too long", async |input| {
        tokio::task::yield_now().await;
        let lengths = [input.value()]
            .into_iter()
            .chain(input.arguments())
            .map(|text| text.text().map(str::len));
        ensure(lengths.sum::<Result<usize, Fault>>()? <= input.state::<Limit>()?.0)
    });
    let rules = RuleSet::builder()
        .field("names", "each:(fits:{suffix})")
        .field("age", "required");
    let rules = rules.build_with(&registry).unwrap();
    let input = Json::new(br#"{"names": ["ab", "abc"], "suffix": "x"}"#.as_slice());
    let report = rules
        .check_with(&input, &Services::new().state(Limit(3)))
        .await
        .unwrap_err();
    assert_eq!(report.to_string(), "age is required\nnames.1 is too long");
    assert_eq!(rules.check(&input).unwrap_err().status(), 500);

    let tried = not(Rule::async_check("later", &[], async |_| Ok(())));
    let error = RuleSet::builder().field("v", tried).build().unwrap_err();
    assert!(error.to_string().contains("runs last"), "{error}");
}
