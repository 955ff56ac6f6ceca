//! The generator of rule files and of inputs for them.

mod input;
mod rules;
mod shape;
mod steps;

use std::fmt;

pub(crate) use input::damage;
pub(crate) use rules::others;
pub(crate) use shape::Shape;
pub(crate) use steps::{check, presence, reference};

use crate::dice::Dice;
use crate::model::Rules;
use crate::runner::Generated;
use crate::sent::Sent;
use crate::shrink::Scissors;

/// Compiling costs more than running, so each rule file gets several inputs.
const INPUTS: usize = 6;

/// A rule file that loads, and inputs for it.
#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) rules: Rules,
    pub(crate) inputs: Vec<Sent>,
}

impl Generated for Case {
    fn generate(dice: &mut Dice) -> Self {
        loop {
            let rules = rules::rules(dice);
            match rules.compile() {
                Ok(compiled) => {
                    let inputs = (0..INPUTS)
                        .map(|_| input::input(&rules, &compiled, dice))
                        .collect();
                    return Self { rules, inputs };
                }
                Err(error) => assert!(is_conflict(&error), "{error}"),
            }
        }
    }

    fn cut(&mut self, scissors: &mut Scissors) {
        scissors.list(&mut self.inputs);
        scissors.rules(&mut self.rules);
        for sent in &mut self.inputs {
            scissors.input(sent);
        }
    }

    fn is_sound(&self) -> bool {
        !self.inputs.is_empty() && self.rules.compile().is_ok()
    }
}

/// Whether rules fail to load for one of the reasons that random declarations run into: the cleaning
/// of two fields depends on each other, or a nested rule and a path each declare children.
pub(crate) fn is_conflict(error: &str) -> bool {
    [
        "depends on its own clean value",
        "depend on each other",
        "each would drop the other's",
    ]
    .iter()
    .any(|cause| error.contains(cause))
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.rules)?;
        self.inputs
            .iter()
            .try_for_each(|sent| writeln!(f, "# {sent}"))
    }
}
