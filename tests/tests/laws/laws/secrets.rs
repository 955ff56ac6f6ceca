//! Law 6: no value or argument of a `secret` rule, or of anything within a secret field, appears in a
//! report, a `Debug` output or an export.
//!
//! Telltale words and numbers are planted as arguments and as values, and must then show nowhere.
//! A map's keys are not planted, since a fault's path has to name them.

use reqsieve::export::Placement;
use reqsieve::{Format, Input, Report, RuleSet, Sieve};
use serde_json::Value;

use super::groups::condition_holds;
use crate::dice::Dice;
use crate::family::{Family, Request};
use crate::generate::{Case, is_conflict};
use crate::model::{Field, Modifier, Path, REGISTRIES, Rule, Rules, Step};
use crate::runner::{Trial, Tried, holds};
use crate::sent::{pointers, with_input};

const TELLTALES: [&str; 4] = ["sesame", "86421", "hunter", "97531"];
const SECRET: Step = Step::Modifier(Modifier::Secret);

fn secret_argument(dice: &mut Dice) -> Step {
    dice.pick(&[
        Step::Check("in:ab,2,sesame"),
        Step::Check("equals:sesame"),
        Step::Check("starts_with:sesame"),
        Step::Check("regex:/^sesame$/"),
        Step::Check("min:86421"),
        Step::Check("max:86421"),
        Step::Sanitizer("replace:sesame,x"),
        Step::Not(Rule::of(Step::Check("not_in:sesame"))),
        Step::Any(vec![
            Rule::of(Step::Check("in:sesame")),
            Rule::of(Step::Check("size:86421")),
        ]),
    ])
}

fn hidden_name(name: &str) -> String {
    format!("hidden_{name}")
}

/// Plants arguments in a field and in all that it holds, and makes it name the hidden types.
fn plant_arguments(field: &mut Field, dice: &mut Dice) {
    field.edit_all(&mut |inner| {
        inner.rule.edit_all(&mut |rule| {
            for step in &mut rule.0 {
                match step {
                    Step::Named(name) => *name = hidden_name(name),
                    Step::Default(default) => *default = "default:sesame",
                    _ => {}
                }
            }
        });
        if dice.percent(60) {
            inner.rule.0.push(secret_argument(dice));
        }
    });
}

/// Replaces about half of the single values at or within these places.
fn plant_values(document: &mut Value, places: &[String], dice: &mut Dice) {
    for pointer in pointers(document) {
        let is_within = |place: &String| format!("{pointer}/").starts_with(&format!("{place}/"));
        let value = document.pointer_mut(&pointer).unwrap();
        if places.iter().any(is_within)
            && !value.is_array()
            && !value.is_object()
            && dice.percent(50)
        {
            *value = dice.pick(&["hunter".into(), Value::from(97531)]);
        }
    }
}

/// Makes a declaration secret, with arguments in it and below it. The types that those name are
/// copied, since the originals may be used in the open too.
fn make_secret(rules: &mut Rules, scope: usize, path: &Path, dice: &mut Dice) {
    for (index, fields) in rules.top_level_mut().into_iter().enumerate() {
        for (other, field) in &mut fields.0 {
            // A group's `secret` counts only while its condition holds.
            if other.starts_with(path) && (scope == 0 || index == scope) {
                plant_arguments(field, dice);
            }
            if other == path && index == scope {
                field
                    .rule
                    .0
                    .insert(dice.below(field.rule.0.len() + 1), SECRET);
            }
        }
    }
    let mut unused = rules.types.clone();
    let is_named =
        |rules: &Rules, name: &str| rules.all_steps().contains(&&Step::Named(hidden_name(name)));
    while let Some(index) = unused.iter().position(|(name, _)| is_named(rules, name)) {
        let (name, mut copy) = unused.remove(index);
        plant_arguments(&mut copy, dice);
        rules.types.push((hidden_name(&name), copy));
    }
}

fn hides(what: &str, shown: impl ToString) -> Trial {
    let shown = shown.to_string();
    let lower = shown.to_ascii_lowercase();
    let Some(start) = TELLTALES.iter().find_map(|telltale| lower.find(telltale)) else {
        return Ok(Tried::Held);
    };
    let around =
        shown.floor_char_boundary(start.saturating_sub(150))..shown.ceil_char_boundary(start + 50);
    Err(format!("{what} shows a secret: {}", &shown[around]))
}

fn report_hides(report: &Report) -> Trial {
    for format in [Format::Problem, Format::JsonApi, Format::Laravel] {
        hides("the report", report.render(format))?;
    }
    hides("the German report", report.clone().localized("de"))?;
    hides("the report's `Debug`", format!("{report:?}"))
}

fn run_hides(rules: &RuleSet, input: &impl Input) -> Trial {
    if let Err(report) = rules.check(input) {
        report_hides(&report)?;
    }
    hides(
        "the outcome's `Debug`",
        format!("{:?}", rules.outcome(input)),
    )
}

fn rules_hide(rules: &RuleSet) -> Trial {
    hides("the JSON Schema", rules.export().json_schema())?;
    hides(
        "the JSON Schema for clients",
        rules.export().for_clients().json_schema(),
    )?;
    hides("the HTML", format!("{:?}", rules.export().html()))?;
    for placement in [Placement::Query, Placement::Body] {
        hides(
            "the OpenAPI",
            format!("{:?}", rules.export().openapi(placement)),
        )?;
    }
    hides("the rules' `Debug`", format!("{rules:?}"))?;
    hides("the builder's `Debug`", format!("{:?}", rules.to_builder()))
}

fn case_hides(case: &Case) -> Trial {
    let check = || {
        let rules = match case.rules.compile() {
            Err(error) if is_conflict(&error) => return Ok(Tried::Skipped),
            result => result?,
        };
        for sent in &case.inputs {
            with_input!(sent, |input| run_hides(&rules, input))?;
        }
        rules_hide(&rules)
    };
    check().map_err(|complaint| format!("With secrets:\n{case}\n{complaint}"))
}

#[test]
fn law_6_nothing_within_a_secret_field_shows() {
    holds(300, |case: &Case, dice| {
        let tops = case.rules.top_level();
        let scope = dice.below(tops.len());
        let Some((path, _)) = dice.pick_any(&tops[scope].0) else {
            return Ok(Tried::Skipped);
        };
        let mut planted = case.clone();
        make_secret(&mut planted.rules, scope, &path, dice);
        for sent in &mut planted.inputs {
            let places = path.places(&sent.document);
            plant_values(&mut sent.document, &places, dice);
        }
        if scope > 0 {
            let Ok(answers) = condition_holds(&planted.rules, scope - 1, &planted.inputs) else {
                return Ok(Tried::Skipped);
            };
            let mut answers = answers.into_iter();
            planted.inputs.retain(|_| answers.next().unwrap());
        }
        case_hides(&planted)
    });
}

/// The secret rule is any field's, a nested one, or a group's condition.
#[test]
fn law_6_no_argument_of_a_secret_rule_shows() {
    holds(200, |case: &Case, dice| {
        let mut planted = case.clone();
        let mut plant = |rule: &mut Rule, share| {
            if !rule.0.is_empty() && dice.percent(share) {
                rule.0.extend([SECRET, secret_argument(dice)]);
            }
        };
        planted.rules.edit_fields(&mut |field| {
            for nested in field.rule.0.iter_mut().flat_map(Step::nested_mut) {
                plant(nested, 50);
            }
            plant(&mut field.rule, 20);
        });
        for (_, test) in planted
            .rules
            .groups
            .iter_mut()
            .flat_map(|group| &mut group.conditions)
        {
            plant(test, 30);
        }
        case_hides(&planted)
    });
}

#[test]
fn law_6_derived_types_keep_their_secrets() {
    let rules = Family::rules(&REGISTRIES[0]).unwrap();
    rules_hide(&rules.to_rule_set()).unwrap();
    holds(1500, |Request(sent): &Request, dice| {
        let mut sent = sent.clone();
        let places = ["/pin", "/vault", "/codes", "/login/password"].map(String::from);
        if !places
            .iter()
            .any(|place| sent.document.pointer(place).is_some())
        {
            return Ok(Tried::Skipped);
        }
        plant_values(&mut sent.document, &places, dice);
        with_input!(sent, |input| {
            if let Err(report) = rules.check(input) {
                report_hides(&report)?;
            }
            run_hides(&rules.to_rule_set(), input)
        })
    });
}
