//! Laws 7 and 8, which are about derived types.

use reqsieve::Sieve;

use crate::family::{self, CHECK_CODE, Everything, Family, Request, SerdeRequest};
use crate::model::REGISTRIES;
use crate::runner::{Trial, Tried, holds};
use crate::sent::{Sent, with_input};
use crate::verdict::{Verdict, faults};

/// Law 7: every rule and `check` on a type holds for the value that the handler gets, wherever the
/// type is used. [`family::assert_rules_hold`] says each rule again in plain Rust.
#[test]
fn law_7_every_rule_holds_for_the_value_that_is_made() {
    holds(6000, |Request(sent): &Request, _| {
        let Ok(made) = with_input!(sent, |input| Family::sieve(input)) else {
            return Ok(Tried::Skipped);
        };
        family::assert_rules_hold(&made, &sent.document);
        Ok(Tried::Held)
    });
}

fn same_faults<T: for<'a> Sieve<'a>>(sent: &Sent) -> Trial {
    let rules = T::rules(&REGISTRIES[0]).unwrap();
    let report = with_input!(sent, |input| rules.check(input).err());
    let mut typed: Vec<_> = report.iter().flat_map(faults).collect();
    typed.retain(|fault| fault.code != CHECK_CODE);
    let untyped = Verdict::of(&rules.to_rule_set(), sent);
    if typed != untyped.faults() {
        let only_typed: Vec<_> = typed
            .iter()
            .filter(|fault| !untyped.faults().contains(fault))
            .collect();
        let only_untyped: Vec<_> = untyped
            .faults()
            .iter()
            .filter(|fault| !typed.contains(fault))
            .collect();
        return Err(format!(
            "only the type finds {only_typed:?}\nonly its rule set finds {only_untyped:?}"
        ));
    }
    Ok(Tried::Held)
}

/// Law 8: a derived type and its `to_rule_set()` find the same faults, but for those of `check`
/// functions, which a rule set does not have.
#[test]
fn law_8_a_type_and_its_rule_set_find_the_same_faults() {
    holds(6000, |Request(sent): &Request, _| {
        same_faults::<Family>(sent)
    });
}

/// Whether the variant `with`, which a function reads, has other content than in the sample.
fn has_other_with(sent: &Sent) -> bool {
    let text = sent.document.to_string();
    text.matches(r#""with""#).count() != text.matches(r#""with":2}"#).count()
}

/// A rule set does not run serde either. So the fields that serde reads are sent as they should be.
#[test]
fn law_8_with_serdes_attributes() {
    let sample = crate::serde_model::sample();
    holds(500, |SerdeRequest(sent): &SerdeRequest, _| {
        let is_intact = |name: &&str| sent.document.get(name) == sample.get(name);
        if !["doubled", "length", "lasts"].iter().all(is_intact) || has_other_with(sent) {
            return Ok(Tried::Skipped);
        }
        same_faults::<Everything>(sent)
    });
}
