//! `#[sieve(blankable)]` on a struct.

use crate::Field;
use crate::rule::RustShape;

/// Makes each field `blankable` whose Rust type is any text. A number or a date cannot be blank, so
/// for those a blank value is still a missing one.
pub fn with_blankable_texts(members: Vec<(&'static str, Field)>) -> Vec<(&'static str, Field)> {
    let blankable = |(name, field): (&'static str, Field)| {
        if matches!(field.implied.shape, RustShape::Text) {
            (name, field.rule("blankable"))
        } else {
            (name, field)
        }
    };
    members.into_iter().map(blankable).collect()
}
