//! Sizes, lengths and digits.

mod bounds;
mod digits;
pub use self::digits::*;
mod length;
pub use self::length::*;
mod limit;
pub use self::limit::*;
mod multiple_of;
pub use self::multiple_of::*;
mod order;
pub use self::order::*;
mod range;
pub use self::range::*;

use std::ops::Bound;

use reqsieve_core::plugin::{Kinds, Number, RuleError};

/// The values that have a size.
const SIZED: Kinds = Kinds::TEXT
    .or(Kinds::NUMBER)
    .or(Kinds::CONTAINER)
    .or(Kinds::FILE);

/// The message for a `{path}` argument that is absent or unfit.
pub(crate) const NO_BOUND: (&str, &str) = (
    "bound",
    "{field} cannot be checked, because its limit is missing or invalid",
);

/// The least and the most of a count, as a range. 0 and `usize::MAX` stand for no bound.
fn counts((min, max): (usize, usize)) -> (Bound<Number<'static>>, Bound<Number<'static>>) {
    let end = |count: usize, open| match count == open {
        true => Bound::Unbounded,
        false => Bound::Included(count.into()),
    };
    (end(min, 0), end(max, usize::MAX))
}

pub(crate) fn in_order<T: PartialOrd>(min: &T, max: &T) -> Result<(), RuleError> {
    if min > max {
        Err(RuleError::new("the minimum is above the maximum"))
    } else {
        Ok(())
    }
}
