//! Laravel's dialect, and its translation files.

mod derived;
mod differences;
mod messages;
mod translations;
mod verdicts;

use reqsieve::{Json, Registry, RuleSet, RuleSetBuilder};
use serde_json::{Value, json};

/// A rule file, to which the dialect is added.
fn in_dialect(mut file: Value) -> RuleSet {
    file["dialect"] = json!("laravel");
    compile(&file, Registry::global())
}

fn compile(file: &Value, registry: &Registry) -> RuleSet {
    let builder = RuleSetBuilder::from_json(&file.to_string()).unwrap();
    builder.build_with(registry).unwrap()
}

/// The messages for an input that is refused.
fn messages(rules: &RuleSet, input: &Value, language: &str) -> Vec<String> {
    let input = input.to_string();
    let report = rules.check(&Json::new(input.as_bytes())).unwrap_err();
    let report = report.localized(language);
    let violations = report.violations().iter();
    violations.map(|each| each.detail().to_owned()).collect()
}
