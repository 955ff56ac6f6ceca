//! The engine, through the built-in filters.

mod closures;
mod cost;
mod defaults;
mod files;
mod groups;
mod ini;
mod languages;
mod late_arguments;
mod mentions;
mod messages;
mod ordinary;
mod other_fields;
mod outcomes;
mod paths;
mod readings;
mod reports;
mod shortcuts;
mod syntax;
mod unchecked;
mod unions;
mod variables;
mod with_database;

use reqsieve::{Json, Report, RuleSet, RuleSetBuilder};

fn rules(toml: &str) -> RuleSet {
    RuleSetBuilder::from_toml(toml).unwrap().build().unwrap()
}

fn fields(lines: &str) -> RuleSet {
    rules(&format!("[fields]\n{lines}"))
}

fn bad_rules(toml: &str) -> String {
    RuleSetBuilder::from_toml(toml)
        .and_then(RuleSetBuilder::build)
        .unwrap_err()
        .to_string()
}

fn report(rules: &RuleSet, json: &str) -> Report {
    rules.check(&Json::new(json.as_bytes())).unwrap_err()
}

fn faults(report: &Report) -> String {
    let each = report
        .violations()
        .iter()
        .map(|violation| format!("{}:{}", violation.field().unwrap_or(""), violation.code()));
    each.collect::<Vec<_>>().join(" ")
}

/// The clean values as JSON, or else `field:code` for each violation.
fn run(rules: &RuleSet, json: &str) -> String {
    rules
        .check(&Json::new(json.as_bytes()))
        .map_or_else(|report| faults(&report), |values| values.to_string())
}
