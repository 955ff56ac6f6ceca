//! Helpers for the structs that hold a filter's arguments.

/// Keeps a flag that is not set out of a violation's parameters.
pub(crate) fn is_unset(flag: &bool) -> bool {
    !flag
}
