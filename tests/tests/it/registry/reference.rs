//! `docs/filters.md`, made from the registry.

use reqsieve::plugin::{Filter, FilterKind};

use super::subjects::{self, Subject};
use super::{assert_none, built_in};

const INTRODUCTION: &str = r#"<!-- Generated: REQSIEVE_UPDATE_DOCS=1 cargo test -p reqsieve-tests --test it registry -->

# Filters

Every built-in filter. `reqsieve filters NAME` prints the same on a terminal.

A validator judges a value. A sanitizer may change it, and may also refuse it. A modifier changes
how its field is treated, wherever it stands in the rule.

In a filter's syntax, capitals stand for a value, lower-case words are flags, `[…]` is optional
and `…` takes any number. An argument can also be given by name, as in `clamp:max=5`. Examples
show values as JSON. Where one shows a whole input, the rule is for the field `v`.

A filter refuses a value of a kind that it does not *take*. A sanitizer that *changes* some kinds
lets the others pass, and one that changes text also reaches the texts in a list or map. A number
that was sent as text still counts as numeric text.

The character classes of `chars`, `has`, `keep` and `remove` are `letter`, `lower`, `upper`,
`digit` (0-9), `hex`, `space`, `punct` (punctuation and symbols), `control`, `graph` and `print`.
They are Unicode; the flag `ascii` narrows them and `also="…"` adds characters.
"#;

fn reference() -> String {
    let mut page =
        format!("{INTRODUCTION}\n| Subject | Cargo feature | Filters |\n|---|---|---|\n");
    for subject in subjects::ALL {
        let links: Vec<_> = subject
            .filters()
            .map(|filter| format!("[`{}`](#{})", filter.name(), anchor(filter.name())))
            .collect();
        let feature = subject
            .feature
            .map(|feature| format!("`{feature}` "))
            .unwrap_or_default();
        page += &format!("| {} | {feature}| {} |\n", subject.title, links.join(" "));
    }
    page + &subjects::ALL.iter().map(section).collect::<String>()
}

/// A subject's heading comes first and takes the plain anchor of a filter with the same name.
fn anchor(name: &str) -> String {
    let is_taken = subjects::ALL
        .iter()
        .any(|subject| subject.title.eq_ignore_ascii_case(name));
    format!("{name}{}", if is_taken { "-1" } else { "" })
}

fn section(subject: &Subject) -> String {
    let feature = subject
        .feature
        .map(|feature| format!("\nWith the cargo feature `{feature}`.\n"));
    let entries = subject.filters().map(entry);
    format!(
        "\n## {}\n{}{}",
        subject.title,
        feature.unwrap_or_default(),
        entries.collect::<String>()
    )
}

fn entry(filter: &Filter) -> String {
    let kind = match filter.kind() {
        FilterKind::Validator => "validator",
        FilterKind::Sanitizer => "sanitizer",
        _ => "modifier",
    };
    let aliases: String = filter
        .get_aliases()
        .iter()
        .map(|alias| format!(", also `{alias}`"))
        .collect();
    let examples: String = filter
        .get_examples()
        .iter()
        .map(|example| visible(&example.to_string()) + "\n")
        .collect();
    let cases: Vec<_> = filter
        .get_cases()
        .iter()
        .map(|(case, _)| format!("`{case}`"))
        .collect();
    let cases = if cases.is_empty() {
        String::new()
    } else {
        format!(" Message cases: {}.", cases.join(", "))
    };
    let (name, usage, summary) = (filter.name(), filter.usage(), filter.get_summary());
    let details = (filter.kinds_in_words() + &cases).trim().to_owned();
    let details = if details.is_empty() {
        details
    } else {
        format!("{details}\n\n")
    };
    format!(
        "\n### {name}\n\n`{usage}` ({kind}{aliases}). {summary}\n\n{details}```text\n{examples}```\n"
    )
}

/// Spells out, as JSON would, the characters that a reader could not see.
fn visible(text: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control()
            || (c.is_whitespace() && c != ' ')
            || matches!(c, '\u{300}'..='\u{36F}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{FEFF}')
    };
    text.chars()
        .map(|c| {
            if is_hidden(c) {
                format!("\\u{:04x}", u32::from(c))
            } else {
                c.into()
            }
        })
        .collect()
}

#[test]
fn every_built_in_filter_has_a_subject() {
    let without =
        built_in().filter(|filter| !subjects::ALL.iter().any(|subject| subject.holds(filter)));
    assert_none(without.map(|filter| {
        format!(
            "add the folder of {} to registry/subjects.rs",
            filter.module()
        )
    }));
}

#[test]
fn the_filter_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/filters.md");
    if std::env::var_os("REQSIEVE_UPDATE_DOCS").is_some_and(|value| value == "1") {
        std::fs::write(path, reference()).unwrap();
    }
    let saved = std::fs::read_to_string(path)
        .unwrap_or_default()
        .replace("\r\n", "\n");
    assert!(
        saved == reference(),
        "docs/filters.md is stale: run this test with REQSIEVE_UPDATE_DOCS=1"
    );
}
