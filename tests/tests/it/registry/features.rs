//! `slim/src/filters_by_feature.rs`, made from the registry.

use super::derive_table::{all_constructors, assert_is_current};
use super::subjects::{self, Subject};

const INTRODUCTION: &str =
    "// Generated: REQSIEVE_UPDATE_DOCS=1 cargo test -p reqsieve-tests --test it registry\n";

/// The call of `needs_feature!` for a subject, unless its filters are basic ones.
fn call(subject: &Subject) -> Option<String> {
    let (feature, package) = (subject.feature_of_slim()?, subject.part());
    let mut constructors = all_constructors();
    constructors.retain(|constructor| subject.holds(constructor.filter));
    let constructors: Vec<_> = constructors.into_iter().map(|own| own.name).collect();
    let mut names = Vec::new();
    for filter in subject.filters() {
        names.push(filter.name());
        names.extend(filter.get_aliases());
    }
    Some(format!(
        "\nneeds_feature!(\n    {feature:?},\n    reqsieve_filters_{package}::{{{}}},\n    {names:?}\n);\n",
        constructors.join(", ")
    ))
}

#[test]
fn the_list_of_filters_by_feature_is_current() {
    let calls: String = subjects::ALL.iter().filter_map(call).collect();
    assert_is_current(
        "slim/src/filters_by_feature.rs",
        &format!("{INTRODUCTION}{calls}"),
    );
}
