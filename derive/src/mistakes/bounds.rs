//! Two filters whose bounds leave no room between them, as in `min(5), max(3)`.

use super::kinds::{ALL, Place};
use super::literal::Amount;
use super::{Condition, Mistake};
use crate::attributes::{Filter, Step};
use crate::table::{CROSSINGS, Crossing, Effect, Kind};

pub(super) fn crossed(steps: &[Step], place: Place<'_>) -> Vec<Mistake> {
    let mut found = Vec::new();
    let mut earlier: Vec<&Filter> = Vec::new();
    for step in steps {
        // `min(5), truncate(3), max(3)` is sound.
        if step.effect() != Effect::Keeps {
            earlier.clear();
        } else if let Step::Filter(filter) = step {
            found.extend(earlier.iter().find_map(|other| pair(other, filter, place)));
            earlier.push(filter);
        }
    }
    found
}

fn pair(first: &Filter, second: &Filter, place: Place<'_>) -> Option<Mistake> {
    let (crossing, low, high) = crossing(first, second).or_else(|| crossing(second, first))?;
    let condition = if crossing.only_numbers {
        let others: Vec<_> = ALL
            .into_iter()
            .filter(|kind| *kind != Kind::Number)
            .collect();
        place.is_never(&others)?
    } else {
        Condition::Always
    };
    let (low_name, high_name) = (crossing.low.0, crossing.high.0);
    Some(Mistake {
        span: second.span(),
        message: format!(
            "no value can pass both `{low_name}` with {low} and `{high_name}` with {high}; change one of them"
        ),
        condition,
    })
}

fn crossing(low: &Filter, high: &Filter) -> Option<(&'static Crossing, Amount, Amount)> {
    CROSSINGS.iter().find_map(|crossing| {
        let (low, high) = (bound(low, crossing.low)?, bound(high, crossing.high)?);
        let crosses = low.is_above(&high) || (crossing.when_equal && low.equals(&high));
        crosses.then_some((crossing, low, high))
    })
}

fn bound(filter: &Filter, (name, position): (&str, usize)) -> Option<Amount> {
    // An option may change what is measured: `.unit(LengthUnit::Bytes)`.
    let mut methods = filter.methods.iter();
    let has_options = methods.any(|call| call.method != "message" && call.method != "code");
    if filter.built_in()? != name || has_options {
        return None;
    }
    Amount::of(filter.arguments.get(position)?)
}
