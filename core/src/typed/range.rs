//! The fault of a number that its Rust type cannot hold.

use std::ops::Bound;

use crate::Number;
use crate::plugin::{Fault, Lint, Scope};
use crate::value::convert;

/// `min` and `max` are the type's. The message gives the field's own bounds where they are narrower,
/// since a client that is told "up to 4294967295" would still be refused for 5000.
#[cold]
pub(super) fn out_of_range(
    mut min: Number<'static>,
    mut max: Number<'static>,
    scope: &Scope<'_>,
) -> Fault {
    let is_integer_type = min.is_written_as_integer() && max.is_written_as_integer();
    let nearest_within = |bound: Bound<Number<'static>>, inwards: i64| match bound {
        Bound::Included(number) => Some(number),
        Bound::Excluded(number) if is_integer_type => {
            Some(number.as_i64()?.checked_add(inwards)?.into())
        }
        _ => None,
    };
    let node = scope.place.node;
    // A bound before a sanitizer is not one on the number that came out.
    let last_steps = node.steps.iter().rev();
    for step in last_steps.take_while(|step| !step.changes || step.role.type_rule) {
        let mut lint = Lint::new(&node.info);
        step.action.lint(&mut lint);
        for allowed in lint
            .allowed
            .into_iter()
            .filter(|own| own.quantity == "size")
        {
            if let Some(low) = nearest_within(allowed.min, 1).filter(|low| *low > min) {
                min = low;
            }
            if let Some(high) = nearest_within(allowed.max, -1).filter(|high| *high < max) {
                max = high;
            }
        }
    }
    convert::out_of_range(min, max)
}
