//! The laws. Each test's comment states its law, and any preconditions.

mod derived;
pub(crate) mod groups;
mod growth;
mod more_checks;
mod ordinary;
mod secrets;
mod shortcuts;
mod spellings;

use crate::model::Rules;
use crate::runner::{Trial, Tried};
use crate::sent::Sent;
use crate::verdict::Verdict;

/// Whether two rule files give the same verdict for each input. `view` picks what is compared.
fn agree(
    first: &Rules,
    second: &Rules,
    inputs: &[Sent],
    view: impl Fn(Verdict) -> Verdict,
) -> Trial {
    if inputs.is_empty() {
        return Ok(Tried::Skipped);
    }
    let compiled = [first.compile()?, second.compile()?];
    for sent in inputs {
        let [one, other] = compiled
            .each_ref()
            .map(|rules| view(Verdict::of(rules, sent)));
        if one != other {
            return Err(format!("{first}\n=> {one}\n\n{second}\n=> {other}"));
        }
    }
    Ok(Tried::Held)
}
