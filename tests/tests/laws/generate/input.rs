//! Makes input for a rule file: first at random, then mended where the rules refuse it.

use reqsieve::RuleSet;
use serde_json::{Map, Value, json};

use super::Shape;
use super::shape::TAG;
use crate::dice::Dice;
use crate::model::{Rules, Segment};
use crate::sent::{Encoding, Sent, pointers};
use crate::verdict::Verdict;

const MENDING_ROUNDS: usize = 6;
/// A recursive type that requires its own children has more faults after each round.
const MENDED_EACH_ROUND: usize = 8;

pub(super) fn input(rules: &Rules, compiled: &RuleSet, dice: &mut Dice) -> Sent {
    let mut sent = Sent {
        document: document(rules, dice),
        encoding: dice.pick(&Encoding::ALL),
    };
    for _ in 0..MENDING_ROUNDS {
        let Verdict::Refused(faults) = Verdict::of(compiled, &sent) else {
            break;
        };
        for fault in faults.iter().take(MENDED_EACH_ROUND) {
            let keys: Vec<_> = fault.field.split_terminator('.').collect();
            let is_unwanted = fault.code == "unknown_field" || dice.percent(20);
            mend(&mut sent.document, Shape::Root, &keys, is_unwanted, dice);
        }
    }
    for _ in 0..dice.pick(&[0, 0, 0, 1, 1, 2]) {
        damage(&mut sent.document, dice);
    }
    sent
}

fn document(rules: &Rules, dice: &mut Dice) -> Value {
    let mut document = Map::new();
    if rules.root.union.is_some() {
        document = members(Shape::Tagged, 1, dice);
    }
    let declared = rules
        .top_level()
        .into_iter()
        .flat_map(|fields| fields.paths());
    let tested = rules
        .groups
        .iter()
        .flat_map(|group| &group.conditions)
        .map(|(path, _)| path);
    let used: Vec<_> = declared.chain(tested).map(|path| path.0[0]).collect();
    for (name, shape) in Shape::Root.members() {
        let share = match shape {
            _ if used.contains(&Segment::Key(name)) => 88,
            Shape::Text | Shape::Number => 60,
            _ => 3,
        };
        if dice.percent(share) {
            document.insert(name.to_string(), value(*shape, 1, dice));
        }
    }
    document.into()
}

fn value(shape: Shape, depth: usize, dice: &mut Dice) -> Value {
    match shape {
        Shape::Text | Shape::Anything => dice
            .pick(&["ab", "ab", "ab", "cd", "cd", "abc", " ab ", "AB", "12", "a"])
            .into(),
        Shape::Number => dice.pick(&[
            json!(2),
            json!(2),
            json!(4),
            json!(3),
            json!(12),
            json!("2"),
            json!("04"),
            json!(2.5),
        ]),
        Shape::Bool => dice.pick(&[
            json!(true),
            json!(true),
            json!(false),
            json!("on"),
            json!(1),
        ]),
        Shape::Tag => dice.pick(&["a", "b"]).into(),
        Shape::Mixed => value(dice.pick(&Shape::ALTERNATIVES), depth, dice),
        Shape::List(entry) => {
            let count = if depth > 4 {
                0
            } else {
                dice.pick(&[0, 1, 1, 2, 2, 2, 3])
            };
            (0..count).map(|_| value(*entry, depth + 1, dice)).collect()
        }
        _ => members(shape, depth, dice).into(),
    }
}

fn members(shape: Shape, depth: usize, dice: &mut Dice) -> Map<String, Value> {
    let mut map = Map::new();
    if shape == Shape::Tagged {
        map.insert(TAG.into(), value(Shape::Tag, depth, dice));
    }
    for (name, inner) in shape.members() {
        let share = if inner.is_container() {
            70_usize.saturating_sub(15 * depth)
        } else {
            80
        };
        if dice.percent(share) {
            map.insert(name.to_string(), value(*inner, depth + 1, dice));
        }
    }
    map
}

/// Removes the value at the end of `keys`, or puts a new one there or as near to there as it can.
fn mend(within: &mut Value, shape: Shape, keys: &[&str], is_unwanted: bool, dice: &mut Dice) {
    let Some((key, rest)) = keys.split_first() else {
        return;
    };
    let index = key.parse::<usize>().ok();
    let inner = shape.child(key);
    let existing = match index {
        Some(index) => within.get_mut(index),
        None => within.get_mut(key),
    };
    if let Some(child) = existing
        && !rest.is_empty()
    {
        return mend(child, inner, rest, is_unwanted, dice);
    }
    match (within, index) {
        (Value::Object(map), None) if is_unwanted => drop(map.remove(*key)),
        (Value::Object(map), None) => drop(map.insert(key.to_string(), value(inner, 2, dice))),
        (Value::Array(list), Some(index)) if is_unwanted => list.truncate(index),
        (Value::Array(list), Some(index)) if index < list.len() => {
            list[index] = value(inner, 2, dice)
        }
        (Value::Array(list), Some(_)) => list.push(value(inner, 2, dice)),
        (misfit, _) => *misfit = value(shape, 2, dice),
    }
}

/// Replaces, removes, repeats or adds one value anywhere in the document.
pub(crate) fn damage(document: &mut Value, dice: &mut Dice) {
    let odd = json!([
        null, null, "", "", " ", "a", "ab", "Much too long", "500", "7", 0, -1, 1, 9, 300, 1.5, true, [], {},
        ["ab"], [null], { "a": 1 },
    ]);
    let odd = dice.pick(odd.as_array().unwrap());
    let Some(pointer) = dice.pick_any(&pointers(document)) else {
        return;
    };
    let (outer, key) = pointer.rsplit_once('/').unwrap();
    match (dice.below(6), document.pointer_mut(outer).unwrap()) {
        (0 | 1, Value::Object(map)) => drop(map.remove(key)),
        (2, Value::Object(map)) => {
            drop(map.insert(dice.pick(&["x", "x", "a", "t", "7", "title"]).into(), odd))
        }
        (0, Value::Array(list)) => drop(list.pop()),
        (1, Value::Array(list)) => list.push(list[0].clone()),
        (2, Value::Array(list)) => list.push(odd),
        _ => *document.pointer_mut(&pointer).unwrap() = odd,
    }
}
