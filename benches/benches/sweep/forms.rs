//! The two spellings of nested names in a form. serde_qs reads only brackets, so it gets those.

use reqsieve::{Form, Sieve};
use reqsieve_benches::dice::Dice;
use serde::Deserialize;

use crate::row::{LENGTH, LETTERS, List, Row};

#[derive(Debug, PartialEq, Deserialize, Sieve)]
struct Line {
    what: String,
}

/// A form whose names are those that `name` gives for each index.
fn form(name: fn(usize) -> String) -> String {
    let mut dice = Dice::new(1);
    let pair = |index| format!("{}={}", name(index), dice.text(LETTERS, 3, 16));
    (0..LENGTH).map(pair).collect::<Vec<_>>().join("&")
}

fn sieved(form: &[u8]) -> Option<List<Line>> {
    List::sieve(&Form::body(form)).ok()
}

fn deserialized(form: &[u8]) -> Option<List<Line>> {
    serde_qs::from_bytes(form).ok()
}

pub(crate) fn rows() -> Vec<Row> {
    let brackets = || form(|index| format!("values[{index}][what]"));
    let dots = form(|index| format!("values.{index}.what"));
    let in_brackets = Row::new("form, brackets", brackets(), sieved, deserialized);
    let mut dotted = Row::new("form, dots", dots.clone(), sieved, sieved);
    dotted.peer = Row::new("", brackets(), sieved, deserialized).peer;
    let expected = deserialized(brackets().as_bytes());
    dotted.verify = Box::new(move || assert_eq!(sieved(dots.as_bytes()), expected));
    vec![in_brackets, dotted]
}
