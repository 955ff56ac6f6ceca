//! Law 1: a plan compiled with no shortcut gives the same values, faults and messages.
//!
//! It has no precondition. The order of the values and of the faults counts too.

use reqsieve::plugin::Example;
use reqsieve::{Format, Input, Report, RuleSet, Sieve, Stop};
use serde_json::{Value, json};

use crate::family::{self, Family, Request, SerdeRequest};
use crate::generate::Case;
use crate::model::REGISTRIES;
use crate::runner::{Trial, Tried, holds};
use crate::sent::{Encoding, Sent, with_input};
use crate::verdict::Verdict;

const STOPS: [Stop; 3] = [Stop::Never, Stop::EachField, Stop::First];

fn rendered(report: &Report) -> String {
    let german = report.clone().localized("de");
    [
        report.render(Format::Problem),
        report.render(Format::Laravel),
        german.render(Format::Text),
    ]
    .join("\n  ")
}

fn shown(result: Result<impl ToString, Report>) -> String {
    result.map_or_else(|report| rendered(&report), |values| values.to_string())
}

/// All that `check`, `outcome` and `sanitize` tell of an input.
fn results(rules: &RuleSet, input: &impl Input) -> Vec<String> {
    let outcome = rules.outcome(input);
    let passed: Vec<_> = outcome
        .passed()
        .map(|field| (field, outcome.changed(field)))
        .collect();
    vec![
        format!("check: {}", shown(rules.check(input))),
        format!("outcome's values: {}", outcome.values()),
        format!("outcome's passed and changed fields: {passed:?}"),
        format!(
            "outcome's report: {:?}",
            outcome.report().map(Report::to_string)
        ),
        format!("sanitize: {}", shown(rules.sanitize(input))),
    ]
}

fn same([quick, plain]: [Vec<String>; 2], stop: Stop) -> Trial {
    match quick
        .iter()
        .zip(&plain)
        .find(|(quick, plain)| quick != plain)
    {
        Some((quick, plain)) => Err(format!(
            "{stop:?}, with shortcuts:\n  {quick}\nwithout:\n  {plain}"
        )),
        None => Ok(Tried::Held),
    }
}

#[test]
fn law_1_rule_files() {
    holds(500, |case: &Case, _| {
        let both = [
            case.rules.compile_with(&REGISTRIES[0])?,
            case.rules.compile_with(&REGISTRIES[1])?,
        ];
        for sent in &case.inputs {
            for stop in STOPS {
                let run =
                    |rules: RuleSet| with_input!(sent, |input| results(&rules.stop(stop), input));
                same(both.clone().map(run), stop)?;
            }
        }
        Ok(Tried::Held)
    });
}

/// Decoded JSON is a table of offsets, which the engine reads directly. A tree of values is not.
#[test]
fn law_1_decoded_json_is_as_a_tree_of_values() {
    holds(300, |case: &Case, _| {
        let rules = case.rules.compile()?;
        for sent in &case.inputs {
            let sent = Sent {
                encoding: Encoding::Json,
                ..sent.clone()
            };
            let text = sent.text();
            let tree: reqsieve::Value<'_> = serde_json::from_str(&text).unwrap();
            let (decoded, built) = (
                Verdict::of(&rules, &sent),
                Verdict::from_result(rules.check(&tree)),
            );
            // A message calls the input as a whole by the name of its source.
            if decoded.clone().without_messages() != built.clone().without_messages() {
                return Err(format!("decoded: {decoded}\nas a tree: {built}"));
            }
        }
        Ok(Tried::Held)
    });
}

fn derived_type_agrees<T: for<'a> Sieve<'a> + std::fmt::Debug>(sent: &Sent) -> Trial {
    for stop in STOPS {
        let both = REGISTRIES.each_ref().map(|registry| {
            let rules = T::rules(registry).unwrap().stop(stop);
            with_input!(sent, |input| {
                let mut all = results(&rules.to_rule_set(), input);
                all.push(shown(rules.check(input).map(|made| format!("{made:?}"))));
                all
            })
        });
        same(both, stop)?;
    }
    Ok(Tried::Held)
}

#[test]
fn law_1_derived_types() {
    holds(1000, |Request(sent): &Request, _| {
        derived_type_agrees::<Family>(sent)
    });
}

#[test]
fn law_1_types_with_serdes_attributes() {
    holds(100, |SerdeRequest(sent): &SerdeRequest, _| {
        derived_type_agrees::<family::Everything>(sent)
    });
}

/// The input of an example, which reads `RULE VERB INPUT…`. A file's is no JSON.
fn input_of(example: &Example) -> Option<Value> {
    let text = example.to_string();
    let (_, input) = text[example.rule().len() + 1..].split_once(' ')?;
    serde_json::Deserializer::from_str(input)
        .into_iter()
        .next()?
        .ok()
}

/// A filter's shortcuts rest on what it declares that it passes, so each gets a value of every kind.
#[test]
fn law_1_every_filters_examples() {
    let kinds = json!([null, "", " ", "a", "7", 0, -3, 2.5, true, [], ["a", 1], { "a": "b" }]);
    for example in REGISTRIES[0]
        .filters()
        .flat_map(|filter| filter.get_examples())
    {
        example.verify(&REGISTRIES[1]).unwrap();
        let both = REGISTRIES.each_ref().map(|registry| {
            let rules = RuleSet::builder().named_type("sku", "string|size:9");
            rules
                .field("v", example.rule())
                .build_with(registry)
                .unwrap()
        });
        let own = input_of(example);
        let mut documents = vec![json!({})];
        documents.extend(
            kinds
                .as_array()
                .unwrap()
                .iter()
                .chain(&own)
                .map(|value| json!({ "v": value })),
        );
        documents.extend(own.filter(Value::is_object));
        for document in documents {
            for encoding in [Encoding::Json, Encoding::ExactJson, Encoding::Form] {
                let sent = Sent {
                    document: document.clone(),
                    encoding,
                };
                let run = |rules: &RuleSet| {
                    with_input!(sent, |input| [rules.check(input), rules.sanitize(input)]
                        .map(|result| format!("{result:?}")))
                };
                assert_eq!(
                    run(&both[0]),
                    run(&both[1]),
                    "`{}` on {sent}",
                    example.rule()
                );
            }
        }
    }
}
