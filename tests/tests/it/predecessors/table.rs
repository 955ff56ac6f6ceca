//! Runs the rules that the tables of docs/migrating.md name.

use reqsieve::{Registry, RuleSet, Upload};

use super::support::*;

/// `== text` begins the examples for the row whose left cell begins with the text. Each is a rule for
/// `v`, and after each ` :: ` a JSON value that passes, `! VALUE` that fails, or `VALUE => CLEAN`.
const EXAMPLES: &str = include_str!("table.txt");

fn rows() -> Vec<(&'static str, Vec<&'static str>)> {
    let row = |block: &'static str| {
        let mut lines = block.lines().filter(|line| !line.is_empty());
        (lines.next().unwrap(), lines.collect())
    };
    EXAMPLES.split("== ").skip(1).map(row).collect()
}

/// The filters that a rule string names, also within parentheses.
fn filters_in(rule: &str) -> impl Iterator<Item = &str> {
    let steps = rule
        .split(['|', '(', '"'])
        .filter(|step| !step.contains("::"));
    let names = steps.filter_map(|step| step.split([':', ')', '\\']).next());
    names.filter(|name| Registry::global().get(name).is_ok())
}

/// `v` among other fields that a rule may name. `PNG` stands for an upload.
fn input(value: &str) -> reqsieve::Value<'static> {
    let value = match value {
        "PNG" => Upload::new("a.png", None, PNG).into(),
        "ABSENT" => reqsieve::Value::Absent,
        json => serde_json::from_str(json).unwrap_or_else(|_| panic!("{json}")),
    };
    let others = [
        ("other", "a".into()),
        ("n", 2.into()),
        ("format", "Y".into()),
    ];
    let all = others.into_iter().chain([("v", value)]);
    reqsieve::Value::Map(all.filter(|(_, value)| !value.is_absent()).collect())
}

#[tokio::test]
async fn every_example_holds() {
    let (database, mut wrong) = (users().await, Vec::new());
    for line in rows().into_iter().flat_map(|(_, lines)| lines) {
        let (rule, examples) = line.split_once(" :: ").unwrap();
        let rules = RuleSet::builder()
            .named_type("id", "integer")
            .field("v", rule);
        let rules = rules.build().unwrap_or_else(|error| panic!("{error}"));
        for example in examples.split(" :: ") {
            let (sent, clean) = example.split_once(" => ").unzip();
            let input = input(sent.unwrap_or(example).trim_start_matches("! "));
            let found = rules.check_with(&input, &database).await;
            let holds = match &found {
                Ok(values) => {
                    !example.starts_with('!')
                        && clean.is_none_or(|clean| values.get("v").to_string() == clean)
                }
                Err(report) => example.starts_with('!') && report.status() == 400,
            };
            if !holds {
                wrong.push(format!("{rule} :: {example}: {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn every_row_that_names_a_rule_has_examples_of_it() {
    let (rows, mut missing) = (rows(), Vec::new());
    let table = include_str!("../../../../docs/migrating.md").lines();
    let table: Vec<_> = table
        .filter_map(|line| line.strip_prefix("| ")?.split_once(" | "))
        .collect();
    for (left, right) in &table {
        let own = rows.iter().filter(|(start, _)| left.starts_with(start));
        let rules = own
            .flat_map(|(_, lines)| lines)
            .filter_map(|line| line.split(" :: ").next());
        let run: Vec<_> = rules.flat_map(filters_in).collect();
        let spans = right.split('`').skip(1).step_by(2);
        // After `Upload::stem`, a bare `size` is a method. Settings and message keys are no rules.
        let is_other = |span: &&str| {
            (*span == "size" && right.contains("::"))
                || span.contains(" = ")
                || span.starts_with("message_for")
        };
        let named = spans.filter(|span| !is_other(span)).flat_map(filters_in);
        missing.extend(
            named
                .filter(|name| !run.contains(name))
                .map(|name| format!("{left}: {name}")),
        );
    }
    let is_gone = |start: &&str| !table.iter().any(|(left, _)| left.starts_with(start));
    missing.extend(
        rows.iter()
            .map(|(start, _)| *start)
            .filter(is_gone)
            .map(|start| format!("no row: {start}")),
    );
    assert!(
        missing.is_empty(),
        "add to table.txt:\n{}",
        missing.join("\n")
    );
}
