//! `docs/filters.md`, made from the registry.

use reqsieve::__private::FilterHelp;
use reqsieve::plugin::{Filter, FilterKind};
use reqsieve::{Pipeline, Registry, filters};

use super::subjects::{self, Subject};
use super::{assert_none, built_in};

const INTRODUCTION: &str = r#"<!-- Generated: REQSIEVE_UPDATE_DOCS=1 cargo test -p reqsieve-tests --test it registry -->

# Filters

Every built-in filter. `reqsieve filters NAME` shows one on a terminal.

A validator judges a value. A sanitizer may change it, and may also refuse it. A modifier changes
how its field is treated, wherever it appears in the rule.

- **Syntax.** Capitals stand for a value, `[…]` is optional and `…` takes any number. A lower-case
  word is a flag, which is off unless it is given. An argument can also be given by name, as in
  `clamp:max=5`, or come from another field, as in `max:{budget}`.
- **Kinds.** A filter refuses a value of a kind that it does not *take*. A sanitizer that *changes*
  some kinds lets the others pass, and one that changes text also reaches the texts in a list or map.
  A number that was sent as text still counts as numeric text.
- **In Rust.** The typed constructor is in `reqsieve::filters`, and can also be used in
  `#[sieve(…)]`. `[values]` stands for an array or any other iterator.
- **Messages.** Each is listed in English, with its key in a [message file](errors.md). `{field}` is
  the field's label, and `{max|item|items}` chooses the singular or the plural.
- **Examples.** Values are shown as JSON. Where an example shows a whole input, the rule is for the
  field `v`.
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
    let (name, usage, summary) = (filter.name(), filter.usage(), filter.get_summary());
    let help = FilterHelp::of(filter);
    let arguments = help.arguments.iter();
    let arguments =
        arguments.map(|argument| format!("- `{}`: {}\n", argument.name, argument.meaning));
    let blocks = [
        format!("### {name}"),
        format!("`{usage}` ({kind}{aliases}). {summary}"),
        arguments.collect(),
        help.details.clone(),
        format!("{} {}", filter.kinds_in_words(), constructor(&help)),
        messages(filter),
        format!("```text\n{examples}```"),
    ];
    let filled = blocks
        .iter()
        .map(|block| block.trim())
        .filter(|block| !block.is_empty());
    filled.map(|block| format!("\n{block}\n")).collect()
}

fn constructor(help: &FilterHelp) -> String {
    let call = help.constructor.as_deref().unwrap_or_default();
    let options: Vec<_> = help
        .options
        .iter()
        .map(|call| format!("`.{call}`"))
        .collect();
    match options.is_empty() {
        true => format!("In Rust: `{call}`."),
        false => format!("In Rust: `{call}`, with {}.", options.join(", ")),
    }
}

fn messages(filter: &Filter) -> String {
    let (name, main) = (filter.name(), filter.get_message());
    if filter.get_cases().is_empty() {
        return match main {
            "" => String::new(),
            _ => format!("Message: `{main}`"),
        };
    }
    let row = |key: &str, text: &str| format!("| `{key}` | `{}` |\n", text.replace('|', "\\|"));
    let cases = filter.get_cases().iter();
    let cases: String = cases
        .map(|(case, text)| row(&format!("{name}.{case}"), text))
        .collect();
    format!("| Key | Message |\n|---|---|\n{}{cases}", row(name, main))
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
fn every_built_in_argument_has_a_meaning_and_its_default() {
    assert_none(built_in().flat_map(|filter| {
        let (name, help) = (filter.name(), FilterHelp::of(filter));
        let lacks = help.arguments.iter().filter_map(|argument| {
            let lack = match &argument.meaning {
                meaning if meaning.is_empty() => "a line under `# Rule arguments`",
                meaning if argument.has_default && !meaning.contains("By default") => {
                    "a sentence that starts with `By default`"
                }
                _ => return None,
            };
            Some(format!("`{}` of `{name}` lacks {lack}", argument.name))
        });
        let undefined = help.constructor.is_none();
        let undefined = undefined.then(|| format!("`{name}` is not made by `define_filters!`"));
        lacks.chain(undefined).collect::<Vec<_>>()
    }));
}

#[test]
fn the_table_of_date_letters_is_right_and_complete() {
    let table = FilterHelp::of(&Registry::global().get("date_format").unwrap()).details;
    let mut listed = Vec::new();
    for row in table.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<_> = row.split('|').collect();
        let code = |cell: usize| cells[cell].split('`').skip(1).step_by(2);
        assert_eq!(code(1).count(), code(3).count(), "{row}");
        listed.extend(code(1).zip(code(3)));
    }
    for letter in ('a'..='z').chain('A'..='Z').map(String::from) {
        let example = listed.iter().find(|(own, _)| *own == letter);
        let rule = Pipeline::new(filters::reformat_date("Y-m-d H:i:s.u e", &letter)).unwrap();
        let written = rule
            .check("2024-03-05 14:07:09.123456 Europe/Berlin")
            .unwrap();
        let expected = example.map_or(&*letter, |(_, example)| example);
        assert_eq!(written.as_str(), Some(expected), "{letter}");
    }
}

#[test]
fn a_plugin_need_not_explain_its_arguments() {
    use reqsieve::plugin::*;

    #[derive(Deserialize, Serialize)]
    struct Quiet {
        level: u8,
    }

    impl Modifier for Quiet {
        fn declare(&self, _: &mut Declaration<'_>) {}
    }

    let help = FilterHelp::of(&Filter::modifier::<Quiet>("quiet"));
    assert!(help.arguments.is_empty() && help.constructor.is_none());

    let palindrome = FilterHelp::of(&Registry::global().get("palindrome").unwrap());
    assert_eq!(palindrome.arguments[0].meaning, "Takes `Level` too.");
    assert_eq!(palindrome.options, ["ignore_case()"]);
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
