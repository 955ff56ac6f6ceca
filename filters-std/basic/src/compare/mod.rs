//! Comparisons with listed values and with other fields.

mod choices;
mod equals;
pub use self::equals::*;
mod fields;
pub use self::fields::*;
mod identity;
mod in_array;
pub use self::in_array::*;
mod one_of;
pub use self::one_of::*;

use reqsieve_core::plugin::*;

pub(crate) use choices::Choices;
pub(crate) use identity::{Equality, Identity};

/// The message for a `{path}` argument that is absent.
pub(crate) const NO_OTHER: (&str, &str) = (
    "other",
    "{field} cannot be checked, because the value to compare it with is missing",
);

pub(crate) fn paths(paths: impl IntoIterator<Item: Into<FieldPath>>) -> Vec<FieldPath> {
    paths.into_iter().map(Into::into).collect()
}

pub(crate) fn bind_all(paths: &mut [FieldPath], binder: &mut Binder<'_>) -> Result<(), RuleError> {
    if paths.is_empty() {
        return Err(RuleError::new("name at least one other field"));
    }
    paths.iter_mut().try_for_each(|path| binder.field(path))
}
