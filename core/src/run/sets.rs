//! A Rust set merges repeated entries, and its rules must hold for the entries that are left:
//! `["a", "a"]` does not pass `min(2)`.

use std::collections::HashSet;

use super::steps::Steps;
use super::{Place, State};
use crate::Value;
use crate::compile::Classes;

/// Runs the checks of a list that has passed once more, without the entries at `repeats`, which are
/// in order. Says whether they pass.
pub(crate) fn check_without(place: &Place<'_>, list: &Value<'_>, repeats: &[usize]) -> bool {
    if repeats.is_empty() || place.mode.only_cleans() {
        return true;
    }
    let entries = list.entries().enumerate();
    let kept = entries.filter(|(position, _)| repeats.binary_search(position).is_err());
    check_merged(place, Value::List(kept.map(|(_, entry)| entry).collect()))
}

/// Runs the checks of a list that has passed once more, on the entries that are left.
pub(super) fn check_merged(place: &Place<'_>, mut merged: Value<'_>) -> bool {
    let class = Classes::of(&merged, place.node);
    Steps::new(place, &mut merged, class).run_checks() == State::Passed
}

/// The positions of the entries that equal an earlier one. It stands in for the Rust type's own
/// equality, where the type's rules give a `Value`.
pub(super) fn repeats_in(clean: &Value<'_>) -> Vec<usize> {
    let mut seen = HashSet::new();
    let entries = clean.entries().enumerate();
    let repeats = entries.filter(|(_, entry)| !seen.insert(entry.to_string()));
    repeats.map(|(position, _)| position).collect()
}
