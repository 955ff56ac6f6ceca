//! Makes the rule of one field.

use super::Shape;
use crate::dice::Dice;
use crate::model::{Modifier, Path, Reference, Rule, Step};

/// A rule for a value of this shape. `others` are the fields that it may read.
pub(super) fn rule(shape: Shape, others: &[Path], dice: &mut Dice) -> Rule {
    let mut steps = Vec::new();
    if dice.percent(30) {
        steps.push(modifier(shape, dice));
    }
    if dice.percent(35) {
        steps.push(presence(dice));
    }
    if shape == Shape::Bool && dice.percent(20) {
        steps.push(Step::Presence("accepted"));
    }
    if dice.percent(12) {
        steps.extend(default(shape, dice));
    }
    steps.extend(value_rule(shape, dice).0);
    if dice.percent(20) {
        steps.extend(nested(shape, others, dice));
    }
    if !others.is_empty() && dice.percent(18) {
        steps.push(reference(shape, others, dice));
    }
    if dice.percent(15) {
        dice.shuffle(&mut steps);
    }
    Rule(steps)
}

/// A rule that says nothing of absence, and reads no other field.
pub(super) fn value_rule(shape: Shape, dice: &mut Dice) -> Rule {
    let mut steps = Vec::new();
    if dice.percent(30) {
        steps.push(sanitizer(shape, dice));
    }
    if dice.percent(60) {
        steps.extend(type_rule(shape, dice));
    }
    for _ in 0..dice.pick(&[0, 0, 1, 1, 2]) {
        steps.push(check(shape, dice));
    }
    Rule(steps)
}

fn modifier(shape: Shape, dice: &mut Dice) -> Step {
    use Modifier::{Bail, Blankable, Nullable, Optional, Secret, Sometimes};
    let special = if shape.is_container() {
        Optional
    } else {
        Blankable
    };
    Step::Modifier(dice.pick(&[
        Sometimes, Sometimes, Nullable, Nullable, special, special, Bail, Secret,
    ]))
}

pub(crate) fn presence(dice: &mut Dice) -> Step {
    Step::Presence(dice.pick(&["required", "required", "required", "present", "filled"]))
}

fn default(shape: Shape, dice: &mut Dice) -> Option<Step> {
    let choices: &[_] = match shape {
        Shape::Text => &["default:ab", "default:cd"],
        Shape::Number => &["default:2", "default:4"],
        Shape::Bool => &["default:true", "flag"],
        Shape::List(Shape::Text) => &["default_list:ab"],
        _ => &[],
    };
    dice.pick_any(choices).map(Step::Default)
}

pub(super) fn type_rule(shape: Shape, dice: &mut Dice) -> Option<Step> {
    let choices: &[_] = match shape {
        Shape::Text => &["string"],
        Shape::Number => &[
            "integer",
            "integer",
            "integer",
            "numeric",
            "numeric",
            "float",
            "integer:strict",
        ],
        Shape::Bool => &["boolean"],
        Shape::List(_) => &["list", "list", "array"],
        _ if shape.is_container() => &["object", "object", "array"],
        _ => &[],
    };
    dice.pick_any(choices).map(Step::Type)
}

/// A check that converts nothing.
pub(crate) fn check(shape: Shape, dice: &mut Dice) -> Step {
    Step::Check(dice.pick(match shape {
        Shape::Text => &[
            "min:2",
            "max:3",
            "size:2",
            "between:2,4",
            "max_length:3",
            "alpha",
            "alpha_num",
            "lowercase",
            "in:ab,cd,12",
            "not_in:cd",
            "starts_with:a",
            "regex:/^[a-d]+$/",
        ],
        Shape::Number => &[
            "min:2",
            "min:0",
            "max:3",
            "max:10",
            "between:1,4",
            "size:2",
            "multiple_of:2",
            "in:2,4,12",
            "not_in:3",
            "gt:1",
            "digits:1",
        ],
        Shape::Bool => &["in:true,1", "not_in:false"],
        Shape::List(Shape::Text) => &[
            "min:1",
            "max:2",
            "size:2",
            "distinct",
            "not_in:cd",
            "contains:ab",
        ],
        _ => &["min:1", "min:2", "max:3", "max:4"],
    }))
}

fn sanitizer(shape: Shape, dice: &mut Dice) -> Step {
    Step::Sanitizer(dice.pick(match shape {
        Shape::Text => &[
            "trim",
            "trim",
            "trim",
            "lower",
            "lower",
            "upper",
            "truncate:2",
            "remove:digit",
            "first",
        ],
        Shape::Number => &["trim", "clamp:2,4", "round"],
        Shape::List(Shape::Text) => &["trim", "lower", "compact", "dedupe", "split"],
        _ => &["trim", "lower"],
    }))
}

fn nested(shape: Shape, others: &[Path], dice: &mut Dice) -> Option<Step> {
    match (dice.below(4), shape) {
        (0 | 1, Shape::List(entry)) => Some(Step::Each(rule(*entry, others, dice))),
        (0 | 1, Shape::Titles) => Some(Step::Each(rule(Shape::Text, others, dice))),
        (0, _) => {
            let second = dice.pick(&[Shape::Text, Shape::Number]);
            Some(Step::Any(vec![
                value_rule(shape, dice),
                value_rule(second, dice),
            ]))
        }
        (1, _) => Some(Step::Not(Rule::of(check(shape, dice)))),
        _ => Some(Step::When {
            other: dice.pick_any(others)?,
            test: test(dice),
            then: rule(shape, &[], dice),
            otherwise: if dice.percent(40) {
                rule(shape, &[], dice)
            } else {
                Rule::default()
            },
        }),
    }
}

/// What `when` or a group asks of another field. About half of all texts and numbers pass it.
pub(super) fn test(dice: &mut Dice) -> Rule {
    Rule(dice.pick(&[
        vec![Step::Check("in:ab,2")],
        vec![Step::Check("in:ab,2")],
        vec![Step::Check("not_in:ab,2")],
        vec![Step::Check("max:2")],
        vec![Step::Presence("required")],
        vec![Step::Sanitizer("lower"), Step::Check("in:ab,4")],
    ]))
}

pub(crate) fn reference(shape: Shape, others: &[Path], dice: &mut Dice) -> Step {
    use Reference::{
        AtLeast, Different, ExcludeIf, Max, ProhibitedIf, Prohibits, RequiredIf, RequiredWith,
        RequiredWithout, Same,
    };
    let filter = if shape.is_container() || dice.percent(55) {
        dice.pick(&[
            RequiredIf,
            RequiredIf,
            RequiredWith,
            RequiredWithout,
            ProhibitedIf,
            Prohibits,
            ExcludeIf,
        ])
    } else {
        dice.pick(&[Same, Different, Different, AtLeast, Max])
    };
    let other = if filter == Max {
        Path::key("n")
    } else {
        dice.pick(others)
    };
    Step::Reference(filter, other)
}
