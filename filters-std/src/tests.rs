//! The text, format and sanitizer filters, seen through rules.

use reqsieve_core::plugin::*;
use reqsieve_core::{Pipeline, RuleSet};

use crate::*;

fn cleaned(rule: impl Into<Rule>, json: &str) -> Option<String> {
    let rules = RuleSet::builder().field("v", rule.into()).build().unwrap();
    let input: Value<'_> = serde_json::from_str(json).unwrap();
    rules
        .check(&input)
        .ok()
        .map(|clean| clean.get("v").to_string())
}

#[test]
fn typed_constructors_pass_their_arguments_on() {
    use CharClass::{Digit, Letter, Upper};
    let v4 = "3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a59";
    for (rule, good, bad) in [
        (trim() | lower() | alpha_num().ascii(), " Ab1 ", "é"),
        (starts_with(["a", "b,c"]), "b,cd", "b"),
        (regex("/^(a|b),$/i"), "B,", "c"),
        (
            chars(CharClasses::new([Letter]).ascii().also("é")),
            "aé",
            "è",
        ),
        (has([Upper, Digit]), "A1", "A"),
        (encoding("latin1"), "é", "€"),
        (
            email().styles([EmailStyle::Filter]).into(),
            "a@example.com",
            "é@example.com",
        ),
        (
            url().schemes(["https"]).into(),
            "HTTPS://example.com",
            "ftp://example.com",
        ),
        (uuid().version(4).into(), v4, &v4.replace("-4", "-7")),
        (in_subnet(["10.0.0.0/8", "::1"]), "::1", "::2"),
    ] {
        let pipeline = Pipeline::new(rule.clone()).unwrap();
        assert!(pipeline.check(good).is_ok(), "{rule:?}");
        assert!(pipeline.check(bad).is_err(), "{rule:?}");
    }
    for (rule, input, output) in [
        (keep(Digit) | mask(2), r#""12-34""#, r#""**34""#),
        (replace("-", "") | truncate(2), r#""a-b-c""#, r#""ab""#),
        (split(";") | dedupe() | last(), r#""a;b;a""#, r#""b""#),
        (clamp(1, 2.55) | round(1), "7", "2.6"),
    ] {
        assert_eq!(
            cleaned(rule, &format!(r#"{{"v": {input}}}"#)).as_deref(),
            Some(output)
        );
    }
}

#[test]
fn clamp_takes_bounds_from_the_request() {
    let clamped = |json| cleaned("clamp:1,{stock}", json);
    assert_eq!(clamped(r#"{"v": 9, "stock": "4"}"#).as_deref(), Some("4"));
    assert_eq!(clamped(r#"{"v": 9, "stock": 0}"#), None);
    assert_eq!(clamped(r#"{"v": 9}"#), None);
}

#[test]
fn rules_that_cannot_work_are_refused() {
    for (rule, says) in [
        ("email:rfc,dns", "network"),
        ("email:spoof", "single_script"),
        ("regex:/(/", "lacks a `)`"),
        ("uuid:9", "1 to 8"),
        ("url:https://", "not a scheme"),
        ("in_subnet:10.0.0.0/33", "not a network"),
        ("encoding:utf-9", "utf-9"),
        ("starts_with:a,\"\"", "text to look for"),
        ("chars:ascii", "name a class"),
        ("keep:letters", "letter"),
        ("split:\"\"", "separator is empty"),
        ("clamp:5,3", "above the maximum"),
    ] {
        let error = Pipeline::new(rule).unwrap_err().to_string();
        assert!(error.contains(says), "{rule}: {error}");
    }
}

#[test]
fn messages_name_the_cause() {
    for (rule, value, says) in [
        ("alpha_num", Value::from(12), "must be text"),
        ("alpha:ascii", "é".into(), "the letters A-Z"),
        ("has:lower,digit", "a".into(), "must contain a digit"),
        ("has:lower,also=!?", "a".into(), "these characters: !?"),
        ("regex:/^a$/,name=postcode", "b".into(), "format: postcode"),
        ("url:https", "ftp://example.com".into(), "schemes: https"),
        ("split:max=1", "a,b".into(), "more than 1 item"),
    ] {
        let report = Pipeline::new(rule).unwrap().check(value).unwrap_err();
        assert!(
            report.to_string().trim_end().ends_with(says),
            "{rule}: {report}"
        );
    }
}
