//! Law 2: declaring one more check that converts nothing, on any path, never makes refused input valid.
//!
//! The check goes into the file's fields, a group, a type or a variant. It is a presence rule, a
//! check of the value, a comparison with another field, or `sometimes` with a check on a wildcard
//! that has no declaration yet. On a path that has one, a modifier changes that declaration's steps.
//!
//! Declaring a path does more than check it, in these documented ways, which the law leaves out:
//!
//! - `unknown = "reject"` no longer refuses it. So where a path is new, no field rejects.
//! - It gets `every_field`. So where a path is new, `every_field` holds only checks.
//! - It is kept, and a list's `each` judges the entries as they are kept. So where a path is new, no
//!   list of lists or maps has `each`.
//! - A wildcard makes a list of a form's single value, and a rule that asks for a single value lets
//!   one stand where children are declared. So where the check is of either kind, the input has no
//!   single value in place of a list or map.

use reqsieve::Unknown;
use serde_json::Value;

use crate::dice::Dice;
use crate::generate::{self, Case, Shape};
use crate::model::{Field, Fields, Modifier, Path, Reference, Rule, Rules, Segment, Step};
use crate::runner::{Trial, Tried, holds};
use crate::sent::Sent;
use crate::verdict::Verdict;

const ADDITIONS_PER_CASE: usize = 3;

struct Addition {
    path: Path,
    is_new_path: bool,
    step: Step,
    shape: Shape,
}

fn check_for(scope: Shape, path: &Path, shape: Shape, dice: &mut Dice) -> Step {
    let others = generate::others(scope, path);
    match dice.below(10) {
        0 | 1 => generate::presence(dice),
        2 if !others.is_empty() => match generate::reference(shape, &others, dice) {
            // These leave the field out, which is more than a check.
            Step::Reference(Reference::ExcludeIf | Reference::ProhibitedIf, other) => {
                Step::Reference(Reference::RequiredIf, other)
            }
            step => step,
        },
        3 => Step::Not(Rule::of(generate::check(shape, dice))),
        4 if shape == Shape::Text => Step::Type("string"),
        _ => generate::check(shape, dice),
    }
}

/// A path that is declared, lies below or beside one that is, or is anywhere in the scope.
fn path_near(fields: &Fields, scope: Shape, dice: &mut Dice) -> (Path, Shape) {
    let Some((path, field)) = dice.pick_any(&fields.0) else {
        return scope.path_within(dice);
    };
    let is_beside_alike = matches!(path.0.last(), Some(Segment::Key("en" | "de" | "0" | "1")));
    match dice.below(4) {
        0 | 1 if is_beside_alike => (path.parent().child(Segment::Wildcard), field.shape),
        0 => scope.path_within(dice),
        _ => field.shape.path_from(path, 60, dice),
    }
}

/// The path of every declaration, each from the start of its file, type or variant.
fn all_paths(rules: &Rules) -> Vec<Path> {
    let grouped = rules.groups.iter().map(|group| &group.fields);
    let scopes = rules
        .all_fields()
        .into_iter()
        .map(|field| &field.fields)
        .chain(grouped);
    scopes.flat_map(Fields::paths).cloned().collect()
}

/// Whether the path may be declared already, perhaps in part by a type or a variant.
fn may_be_among(path: &Path, paths: &[Path]) -> bool {
    paths
        .iter()
        .any(|other| path.0.ends_with(&other.0) || other.0.ends_with(&path.0))
}

fn add_check(fields: &mut Fields, scope: Shape, declared: &[Path], dice: &mut Dice) -> Addition {
    let (path, shape) = path_near(fields, scope, dice);
    let step = check_for(scope, &path, shape, dice);
    let is_new_path = fields.get(&path).is_none();
    if let Some(field) = fields.get_mut(&path) {
        let position = dice.below(field.rule.0.len() + 1);
        field.rule.0.insert(position, step.clone());
    } else {
        let mut rule = Rule::of(step.clone());
        if path.ends_in_wildcard() && !may_be_among(&path, declared) && dice.percent(60) {
            rule.0.insert(0, Step::Modifier(Modifier::Sometimes));
        }
        fields.declare(path.clone(), Field::new(shape, rule));
    }
    Addition {
        path,
        is_new_path,
        step,
        shape,
    }
}

fn add_check_anywhere(rules: &mut Rules, dice: &mut Dice) -> Addition {
    let is_scope = |field: &Field| field.shape != Shape::Root && !field.fields.0.is_empty();
    let scopes = rules
        .all_fields()
        .into_iter()
        .filter(|field| is_scope(field))
        .count();
    let declared = all_paths(rules);
    if scopes == 0 || dice.percent(65) {
        let mut tops = rules.top_level_mut();
        let chosen = if dice.percent(60) {
            0
        } else {
            dice.below(tops.len())
        };
        return add_check(tops[chosen], Shape::Root, &declared, dice);
    }
    let chosen = dice.below(scopes);
    let mut seen = 0;
    let mut addition = None;
    rules.edit_fields(&mut |field| {
        if is_scope(field) {
            if seen == chosen {
                addition = Some(add_check(&mut field.fields, field.shape, &declared, dice));
            }
            seen += 1;
        }
    });
    addition.unwrap()
}

fn let_new_paths_change_nothing_else(rules: &mut Rules) {
    rules
        .every_field
        .0
        .retain(|step| matches!(step, Step::Presence(_)));
    rules.edit_fields(&mut |field| {
        field.unknown.take_if(|unknown| *unknown == Unknown::Reject);
        if !matches!(field.shape.child("0"), Shape::Text | Shape::Number) {
            field
                .rule
                .edit_all(&mut |rule| rule.0.retain(|step| !matches!(step, Step::Each(_))));
        }
    });
}

fn one_more_check(case: &Case, dice: &mut Dice) -> Trial {
    let mut before = case.rules.clone();
    let mut after = before.clone();
    let addition = add_check_anywhere(&mut after, dice);
    if addition.is_new_path {
        let_new_paths_change_nothing_else(&mut before);
        let_new_paths_change_nothing_else(&mut after);
    }
    let may_wrap = addition.is_new_path && addition.path.has_wildcard();
    let may_ask_for_single =
        !addition.shape.is_container() && !matches!(addition.step, Step::Presence(_));
    let mut inputs = case.inputs.clone();
    inputs.retain(|sent| {
        let may_admit_single = may_ask_for_single || (may_wrap && sent.encoding.is_form());
        !may_admit_single || !Shape::Root.has_single_for_container(&sent.as_received())
    });
    stays_refused(&before, &after, &inputs)
}

fn stays_refused(before: &Rules, after: &Rules, inputs: &[Sent]) -> Trial {
    let stricter = match after.compile() {
        Err(error) if generate::is_conflict(&error) => return Ok(Tried::Skipped),
        result => result?,
    };
    let original = before.compile()?;
    let mut tried = Tried::Skipped;
    for sent in inputs {
        let refusal = Verdict::of(&original, sent);
        if refusal.is_valid() {
            continue;
        }
        let verdict = Verdict::of(&stricter, sent);
        if verdict.is_valid() {
            return Err(format!(
                "{sent}\n{before}\n=> {refusal}\n\n{after}\n=> {verdict}"
            ));
        }
        tried = Tried::Held;
    }
    Ok(tried)
}

#[test]
fn law_2_one_more_check_never_makes_refused_input_valid() {
    holds(700, |case: &Case, dice| {
        let mut tried = Tried::Skipped;
        for _ in 0..ADDITIONS_PER_CASE {
            if one_more_check(case, dice)? == Tried::Held {
                tried = Tried::Held;
            }
        }
        Ok(tried)
    });
}

/// The law's best known case, with input that is made for it: a field is required, by the file or by
/// a group, and is not sent. A wildcard beside it then gets `sometimes`.
#[test]
fn law_2_a_wildcards_sometimes_leaves_a_named_required_on() {
    holds(250, |case: &Case, dice| {
        let mut before = case.rules.clone();
        let_new_paths_change_nothing_else(&mut before);
        let declared = all_paths(&before);
        let mut named: Vec<_> = before
            .top_level()
            .into_iter()
            .flat_map(Fields::paths)
            .cloned()
            .collect();
        let beside = |path: &Path| path.parent().child(Segment::Wildcard);
        named.retain(|path| path.len() > 1 && !may_be_among(&beside(path), &declared));
        let Some(path) = dice.pick_any(&named) else {
            return Ok(Tried::Skipped);
        };
        let mut tops = before.top_level_mut();
        let field = tops.iter_mut().find_map(|fields| fields.get_mut(&path));
        field.unwrap().rule.0.push(Step::Presence("required"));

        let mut after = before.clone();
        let rule = Rule(vec![
            Step::Modifier(Modifier::Sometimes),
            Step::Check("min:0"),
        ]);
        let mut tops = after.top_level_mut();
        let chosen = dice.below(tops.len());
        tops[chosen].declare(beside(&path), Field::new(Shape::Anything, rule));

        let mut inputs = case.inputs.clone();
        inputs.retain(|sent| !Shape::Root.has_single_for_container(&sent.as_received()));
        for sent in &mut inputs {
            for place in path.places(&sent.document) {
                let (outer, key) = place.rsplit_once('/').unwrap();
                match sent.document.pointer_mut(outer) {
                    Some(Value::Object(map)) => drop(map.remove(key)),
                    Some(Value::Array(list)) => list.clear(),
                    _ => {}
                }
            }
        }
        stays_refused(&before, &after, &inputs)
    });
}
