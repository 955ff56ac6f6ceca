//! `validate` beside garde's, on the structs of `json-small` and `json-rows` once serde has filled them.

use std::hint::black_box;

use serde::de::DeserializeOwned;

use super::inputs;
use super::models::{Import, Post};
use super::requests::Fields;
use crate::dice::Dice;

/// Checks each of a workload's values, and gives how many passed.
pub type Job = Box<dyn Fn() -> usize>;

/// Some filled values, and how each library checks them.
pub struct Workload {
    /// The name in the output.
    pub name: &'static str,
    /// How many values there are.
    pub count: usize,
    /// `reqsieve::Validate::validate`.
    pub ours: Job,
    /// `garde::Validate::validate`.
    pub garde: Job,
}

impl std::fmt::Debug for Workload {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

/// The workloads, whose values are all valid.
pub fn workloads() -> [Workload; 2] {
    [
        workload::<Post>("filled-small", inputs::short_post, 500),
        workload::<Import>("filled-rows", inputs::import, 16),
    ]
}

/// The same structs with one field that breaks a rule.
pub fn refused() -> [Workload; 2] {
    [
        workload::<Post>(
            "no address",
            |dice| with(inputs::short_post(dice), "author", r#""ann""#),
            1,
        ),
        workload::<Import>(
            "no quantity",
            |dice| {
                with(
                    inputs::import(dice),
                    "lines",
                    r#"[{"what":"a","qty":0,"price":1}]"#,
                )
            },
            1,
        ),
    ]
}

fn with(mut fields: Fields, name: &'static str, json: &str) -> Fields {
    fields.replace(name, json);
    fields
}

fn workload<T>(name: &'static str, make_input: fn(&mut Dice) -> Fields, count: usize) -> Workload
where
    T: DeserializeOwned + reqsieve::Validate + garde::Validate<Context = ()> + 'static,
{
    let mut dice = Dice::new(1);
    let fill = |_| serde_json::from_str(&make_input(&mut dice).to_json()).expect("a valid input");
    let values: &[T] = (0..count).map(fill).collect::<Vec<_>>().leak();
    Workload {
        name,
        count,
        ours: Box::new(|| {
            count_passing(values, |value| reqsieve::Validate::validate(value).is_ok())
        }),
        garde: Box::new(|| count_passing(values, |value| garde::Validate::validate(value).is_ok())),
    }
}

fn count_passing<T>(values: &[T], passes: impl Fn(&T) -> bool) -> usize {
    values
        .iter()
        .filter(|value| passes(black_box(value)))
        .count()
}
