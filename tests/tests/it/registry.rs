//! What must hold for every registered filter.

mod derive_table;
mod features;
mod properties;
mod reference;
mod subjects;

use reqsieve::Registry;
use reqsieve::plugin::{Example, Filter, FilterKind};

fn built_in() -> impl Iterator<Item = &'static Filter> {
    Registry::global()
        .filters()
        .filter(|filter| filter.package().starts_with("reqsieve-filters-"))
}

fn assert_none(problems: impl IntoIterator<Item = String>) {
    let problems: Vec<String> = problems.into_iter().collect();
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

/// Whether the example's rule has the filter among its words.
fn names(example: &Example, filter: &Filter) -> bool {
    let mut words = example
        .rule()
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.any(|word| word == filter.name() || filter.get_aliases().contains(&word))
}

#[test]
fn every_example_holds() {
    let registry = Registry::global();
    let examples = registry.filters().flat_map(Filter::get_examples);
    assert_none(examples.filter_map(|example| example.verify(registry).err()));
}

#[test]
fn every_built_in_filter_is_documented_and_replaceable() {
    assert_none(built_in().flat_map(|filter| {
        let examples = || {
            filter
                .get_examples()
                .iter()
                .filter(|example| names(example, filter))
        };
        let has_message = !filter.get_message().is_empty();
        // `exclude…` validators never fail, and combinators report under their nested rules.
        // `properties` catches any that fails under its own name without a message.
        let can_fail = has_message || !filter.get_cases().is_empty();
        [
            (filter.is_replaceable(), "is not replaceable"),
            (
                filter.kind() == FilterKind::Modifier
                    || filter.get_takes().or(filter.get_changes()).is_some(),
                "does not say which kinds it takes or changes",
            ),
            (
                filter.get_summary().ends_with(['.', ')']),
                "lacks a summary that ends a sentence",
            ),
            (
                examples().any(Example::passes),
                "lacks an example that passes",
            ),
            (
                !can_fail || has_message,
                "has messages for cases but no main one",
            ),
            (
                !can_fail || examples().any(|example| !example.passes()),
                "lacks an example that fails",
            ),
            (
                filter.kind() != FilterKind::Validator
                    || has_message
                    || filter.name().starts_with("exclude"),
                "is a validator without a message",
            ),
        ]
        .into_iter()
        .filter(|(holds, _)| !holds)
        .map(|(_, lack)| format!("`{}` {lack}", filter.name()))
    }));
}

#[test]
fn every_released_name_is_still_registered() {
    let names = include_str!("registry/released.txt").split_whitespace();
    assert_none(names.filter_map(|name| Some(Registry::global().get(name).err()?.to_string())));
}

#[test]
fn every_message_is_in_every_language() {
    let third_party: Vec<&str> = Registry::global()
        .filters()
        .filter(|filter| !filter.package().starts_with("reqsieve-filters-"))
        .map(Filter::name)
        .collect();
    let is_ours = |line: &&str| {
        !third_party
            .iter()
            .any(|name| line.split(['`', '.']).nth(1) == Some(name))
    };
    let errors = ["en", "de", "es", "fr", "it", "zh"]
        .map(|language| Registry::global().check_language(language).err());
    assert_none(
        errors
            .iter()
            .flatten()
            .flat_map(|error| error.cause().lines())
            .filter(is_ours)
            .map(String::from),
    );
}

#[test]
fn built_in_message_files_read_as_toml_reads_them() {
    use reqsieve_core::__private::{Translations, inventory};
    for file in inventory::iter::<Translations> {
        let as_toml = Translations::read_toml(file.toml).unwrap();
        assert_eq!(
            (file.read)(file.toml).unwrap(),
            as_toml,
            "{} of {}",
            file.language,
            file.package
        );
    }
    assert!(Translations::read_lines(r#"a = "say \"no\"""#).is_err());
}
