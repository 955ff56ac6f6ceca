//! Law 9: valid input of an ordinary shape is never refused as too costly or too deep, where serde
//! reads it within the same limits.

use reqsieve::{Json, Sieve};
use serde::de::DeserializeOwned;

use super::growth::widened;
use crate::family::{Family, Request};
use crate::generate::Case;
use crate::recursive::{
    Body, Chain, Comment, Nest, RichText, TaggedNode, UntaggedNode, nested, read_like_serde,
};
use crate::runner::{Trial, Tried, holds};
use crate::sent::with_input;
use crate::verdict::{Fault, Verdict, faults};

/// How many times the entries of each outermost list are repeated.
const REPEATS: usize = 150;

fn is_within_budget(faults: &[Fault]) -> Trial {
    match faults
        .iter()
        .find(|fault| ["too_costly", "too_deep"].contains(&&*fault.code))
    {
        Some(fault) => Err(format!(
            "with each list {REPEATS} times over: {}",
            fault.message
        )),
        None => Ok(Tried::Held),
    }
}

/// Valid input stays within the budget when its lists are long. It may then fail a `max`.
#[test]
fn law_9_long_lists_under_any_rules() {
    holds(200, |case: &Case, _| {
        let rules = case.rules.compile()?;
        let mut valid = case
            .inputs
            .iter()
            .filter(|sent| Verdict::of(&rules, sent).is_valid());
        match valid.find_map(|sent| widened(sent, REPEATS)) {
            Some(wide) => is_within_budget(Verdict::of(&rules, &wide).faults()),
            None => Ok(Tried::Skipped),
        }
    });
}

#[test]
fn law_9_long_lists_in_derived_types() {
    holds(300, |Request(sent): &Request, _| {
        let is_valid = with_input!(sent, |input| Family::sieve(input).is_ok());
        let (true, Some(wide)) = (is_valid, widened(sent, REPEATS)) else {
            return Ok(Tried::Skipped);
        };
        let report = with_input!(wide, |input| Family::sieve(input).err());
        is_within_budget(&report.iter().flat_map(faults).collect::<Vec<_>>())
    });
}

#[test]
fn law_9_rich_text_under_recursive_rules() {
    holds(150, |text: &RichText, _| {
        let json = text.json();
        let verdict =
            Verdict::from_result(text.rules().compile()?.check(&Json::new(json.as_bytes())));
        if verdict.is_valid() {
            Ok(Tried::Held)
        } else {
            Err(verdict.to_string())
        }
    });
}

fn is_read_as_by_serde<T: DeserializeOwned + for<'a> Sieve<'a>>(json: &str) -> Trial {
    let name = std::any::type_name::<T>();
    serde_json::from_str::<Body<T>>(json)
        .map_err(|error| format!("serde refuses `{name}`: {error}"))?;
    read_like_serde::<T>(json).map_err(|report| format!("`{name}` is refused: {report}"))?;
    Ok(Tried::Held)
}

#[test]
fn law_9_rich_text_in_recursive_types() {
    holds(40, |text: &RichText, _| {
        is_read_as_by_serde::<TaggedNode>(&text.json())?;
        is_read_as_by_serde::<UntaggedNode>(&text.json())
    });
}

/// This law is not about the stack, so it has a large one.
#[test]
fn law_9_the_deepest_input_that_serde_reads() {
    let run = || {
        let rich_text = [
            r#"{"type":"item","content":["#,
            r#"{"type":"text","text":"a"}"#,
            "]}",
        ];
        is_read_as_by_serde::<TaggedNode>(&nested(62, rich_text))?;
        is_read_as_by_serde::<UntaggedNode>(&nested(62, rich_text))?;
        is_read_as_by_serde::<Nest>(&nested(126, ["[", "1", "]"]))?;
        is_read_as_by_serde::<Chain>(&nested(125, [r#"{"reply":"#, r#"{"id":1}"#, "}"]))?;
        is_read_as_by_serde::<Comment>(&nested(125, [r#"{"text":" a ","reply":"#, "{}", "}"]))
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(run);
    thread.unwrap().join().unwrap().unwrap();
}
