//! Laws 7 and 8, which are about derived types.

use std::sync::LazyLock;

use reqsieve::{Json, Registry, Report, Sieve, Validate, Validation};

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

/// A rule set does not run serde or a `TryFrom` either. So the fields that those read are sent as they
/// should be.
#[test]
fn law_8_with_serdes_attributes() {
    let sample = crate::serde_model::sample();
    holds(500, |SerdeRequest(sent): &SerdeRequest, _| {
        let is_intact = |name: &&str| sent.document.get(name) == sample.get(name);
        if !["doubled", "length", "lasts", "even"].iter().all(is_intact) || has_other_with(sent) {
            return Ok(Tried::Skipped);
        }
        same_faults::<Everything>(sent)
    });
}

/// Each fault in the order of the report, but for its source.
fn in_order<T>(result: &Result<T, Report>) -> Vec<String> {
    let Err(report) = result else {
        return Vec::new();
    };
    assert!(report.status() < 500, "a server error: {report:?}");
    let all = report.violations().iter();
    all.map(|fault| format!("{:?} {}: {}", fault.field(), fault.code(), fault.detail()))
        .collect()
}

/// What a request gives that sends this value as exact JSON.
fn as_request(value: &Family, registry: &Registry) -> Result<Family, Report> {
    let text = serde_json::to_vec(value).unwrap();
    Family::rules(registry)?.check(&Json::new(&text[..]).exact())
}

/// Law 8: `sanitize` finds the faults that a request with the same value does, those of `check`
/// functions too, and leaves the value that the request gives. Its shortcuts do not show.
#[test]
fn law_8_sanitize_does_what_a_request_does() {
    static WITHOUT_SHORTCUTS: LazyLock<Registry> =
        LazyLock::new(|| Registry::new().__without_shortcuts());
    holds(6000, |request: &Request, _| {
        for registry in [Registry::global(), &WITHOUT_SHORTCUTS] {
            let Some(mut value) = request.filled() else {
                return Ok(Tried::Skipped);
            };
            let read = as_request(&value, registry);
            let cleaned = Validation::new().registry(registry).sanitize(&mut value);
            let (found, wanted) = (in_order(&cleaned), in_order(&read));
            if found != wanted {
                return Err(format!(
                    "`sanitize` finds {found:?}\na request finds {wanted:?}"
                ));
            }
            if let Ok(read) = read {
                assert_eq!(format!("{value:?}"), format!("{read:?}"));
                assert_eq!(in_order(&value.validate()), [""; 0]);
            }
        }
        Ok(Tried::Held)
    });
}

/// Law 8: `validate` finds the faults that a request would, if the sanitizers did nothing.
#[test]
fn law_8_validate_does_what_a_request_without_sanitizers_does() {
    static IDLE_SANITIZERS: LazyLock<Registry> = LazyLock::new(|| {
        let idle = |registry: Registry, name| registry.with_sanitizer(name, |_, _| Ok(()));
        ["trim", "lower", "upper"]
            .into_iter()
            .fold(Registry::new(), idle)
    });
    holds(6000, |request: &Request, _| {
        let Some(value) = request.filled() else {
            return Ok(Tried::Skipped);
        };
        let found = in_order(&value.validate());
        let wanted = in_order(&as_request(&value, &IDLE_SANITIZERS));
        if found != wanted {
            return Err(format!(
                "`validate` finds {found:?}\na request finds {wanted:?}"
            ));
        }
        Ok(Tried::Held)
    });
}

/// These types have no filters, so whatever a request gives must pass, and stay as it is.
#[test]
fn law_8_filled_values_with_serdes_attributes() {
    let without_shortcuts = Registry::new().__without_shortcuts();
    holds(500, |SerdeRequest(sent): &SerdeRequest, _| {
        let read = || with_input!(sent, |input| Everything::sieve(input));
        let Ok(mut value) = read() else {
            return Ok(Tried::Skipped);
        };
        for validation in [
            Validation::new(),
            Validation::new().registry(&without_shortcuts),
        ] {
            assert_eq!(in_order(&validation.validate(&value)), [""; 0]);
            assert_eq!(in_order(&validation.sanitize(&mut value)), [""; 0]);
        }
        assert_eq!(value, read().unwrap());
        Ok(Tried::Held)
    });
}
