//! A rule file or a rule string, then a last line with the JSON to run it on. What compiles is also
//! linted, exported and written back.
#![no_main]

use reqsieve::export::Placement;
use reqsieve::{Dialect, Format, Json, RuleSet, RuleSetBuilder};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (rule, value) = text.rsplit_once('\n').unwrap_or((text, "\"a\""));
    if let Ok(file) = RuleSetBuilder::from_toml(rule).or_else(|_| RuleSetBuilder::from_json(rule)) {
        return exercise(file, value);
    }
    let builder = RuleSet::builder().field("v", rule).field("w.*", rule).field("other", "trim");
    let input = format!(r#"{{"v":{value},"w":[{value},1],"other":" 2"}}"#);
    exercise(builder.clone().dialect(Dialect::Laravel), &input);
    exercise(builder, &input);
});

fn exercise(builder: RuleSetBuilder, input: &str) {
    let rules = match builder.clone().build() {
        Ok(rules) => rules,
        Err(error) => return assert!(error.position() <= error.rule().map(|rule| rule.chars().count()), "{error}"),
    };
    assert!(rules.warnings().iter().all(|warning| !warning.to_string().is_empty()));
    for export in [rules.export(), rules.export().for_clients()] {
        assert_json(&export.json_schema().to_string());
    }
    for placement in [Placement::Query, Placement::Body] {
        assert_json(&reqsieve::Value::Map(rules.export().openapi(placement).operation()).to_string());
    }
    assert!(rules.export().html().iter().all(|control| !control.to_string().contains('<')));
    match rules.check(&Json::new(input.as_bytes())) {
        Ok(values) => assert_json(&values.to_string()),
        Err(report) => [Format::Problem, Format::Nested, Format::Laravel].into_iter().for_each(|format| assert_json(&report.render(format))),
    }
    // TOML has no null, so some rules cannot be written in it.
    if let Ok(written) = builder.to_toml() {
        RuleSetBuilder::from_toml(&written).expect("its own file");
    }
}

fn assert_json(text: &str) {
    serde_json::from_str::<serde::de::IgnoredAny>(text).expect("JSON");
}
