use reqsieve::{Field, Messages, Registry, Rule, RuleSet};

use super::report;

/// Every key of the format's first version. Later releases must read it alike.
const VERSION_1: &str = r#"
version = 1
[messages]
required = "{field} ontbreekt"
min = { text = "{field}: {min} {min|teken|tekens}, niet {value}" }
[labels]
name = "Naam"
[fields."rows.*"]
integer = "rij {position}"
"#;

#[test]
fn a_version_1_message_file_adds_a_language_over_english() {
    let registry =
        Registry::new().with_messages(Messages::new().with_toml("nl", VERSION_1).unwrap());
    let rules = RuleSet::builder()
        .field("name", "required")
        .field("code", "min:2|same:name")
        .field("rows.*", "integer");
    let report = report(
        &rules.build_with(&registry).unwrap(),
        r#"{"code":"x","rows":[1,"y"]}"#,
    )
    .localized("nl-BE, de;q=0.5");
    let details: Vec<_> = report
        .violations()
        .iter()
        .map(|violation| violation.detail())
        .collect();
    assert_eq!(
        [details[0], details[1], details[3]],
        ["Naam ontbreekt", "code: 2 tekens, niet x", "rij 2"]
    );
    assert!(
        details[2].contains("must") && details[2].contains("Naam"),
        "{}",
        details[2]
    );
    assert_eq!(report.language(), "nl");
}

#[test]
fn the_most_particular_message_wins() {
    let registry = Registry::new().with_messages(
        Messages::new()
            .with_message("en", "email", "language")
            .with_message("en", "url", "language"),
    );
    let own = Field::new(Rule::from("min:5").message("step") | "min:6|email")
        .message_for("min", "rule")
        .message("field");
    let rules = RuleSet::builder()
        .field("a", own)
        .field("b", "email|url")
        .message_for("email", "set")
        .build_with(&registry)
        .unwrap();
    assert_eq!(
        report(&rules, r#"{"a":"x","b":"x"}"#).to_string(),
        "step\nrule\nfield\nset\nlanguage"
    );
}

#[test]
fn a_message_may_name_a_filter_by_its_alias() {
    let rules = super::fields("a = { rules = 'int', messages = { int = 'whole' } }");
    assert_eq!(report(&rules, r#"{"a":"x"}"#).to_string(), "whole");
}

#[test]
fn a_renderer_has_the_last_word() {
    let messages = Messages::new().with_renderer(|violation, language| {
        Some(format!(
            "{language}/{}.{}",
            violation.code(),
            violation.case()?
        ))
    });
    let rules = RuleSet::builder()
        .field("a", "min:2")
        .build_with(&Registry::new().with_messages(messages))
        .unwrap();
    assert_eq!(
        report(&rules, r#"{"a":"x"}"#).localized("de").to_string(),
        "de/min.text"
    );
}

#[test]
fn a_missing_or_mismatched_translation_is_found() {
    let template = Registry::global().message_template();
    let check = |file: &str| {
        Registry::new()
            .with_messages(Messages::new().with_toml("eo", file).unwrap())
            .check_language("eo")
    };
    assert_eq!(check(&template), Ok(()));
    assert!(
        check(&template.replace("{min}", "{low}"))
            .unwrap_err()
            .cause()
            .contains("other placeholders")
    );
    assert!(
        check("")
            .unwrap_err()
            .cause()
            .contains("`email` is missing")
    );
}

/// A step keeps ready only the messages that it meets first, so equal ones go the plain way.
#[test]
fn ready_messages_are_those_that_would_be_made() {
    use proptest::prelude::*;

    let messages = || {
        let by_entry = "[labels]\n'rows.0' = 'Eerste'\n[fields.'rows.1']\nmin = 'tweede: {value}'";
        let messages = Messages::new().with_toml("nl", VERSION_1).unwrap();
        let laravel =
            r#"{"integer": ":Attribute :position :input", "attributes": {"code": "Kode"}}"#;
        let messages = messages.with_toml("nl", by_entry).unwrap();
        messages.with_json("af", laravel).unwrap()
    };
    let fields = "[fields]\nname = 'required'\ncode = 'integer|min:2'\n'rows.*' = 'min:2|integer'";
    let (first, equal) = (messages(), messages());
    let registry = Registry::new().with_messages(first);
    let all_rules = ["", "dialect = 'laravel'"].map(|dialect| {
        let file = reqsieve::RuleSetBuilder::from_toml(&format!("{dialect}\n{fields}"));
        file.unwrap().build_with(&registry).unwrap()
    });
    let body = r#"\{"code":(1|"x"|"y"|3),"rows":\[((1|"x"|"yz"|3),){0,3}0\]\}"#;
    proptest!(|(body in body, language in "nl|af|de|en", dialect in 0..2_usize)| {
        let ready = report(&all_rules[dialect], &body).localized(&language);
        let made = ready.clone().worded(&equal, Some(&language));
        prop_assert_eq!(ready.to_string(), made.to_string());
    });
}

#[test]
fn messages_that_are_changed_after_use_take_effect() {
    let rules = RuleSet::builder().field("a", "required").build().unwrap();
    let mut messages = Messages::new();
    for text in ["one", "two", "three"] {
        messages = messages.with_message("en", "required", text);
        assert_eq!(
            report(&rules, "{}").worded(&messages, None).to_string(),
            text
        );
    }
}

#[test]
fn a_plural_follows_a_negative_argument_and_the_value() {
    let step = Rule::from("between:-1,0").message("{min|degree|degrees}, {value|one|many}");
    let rules = RuleSet::builder().field("v", step).build().unwrap();
    assert_eq!(report(&rules, r#"{"v":1}"#).to_string(), "degree, one");
    assert_eq!(report(&rules, r#"{"v":2}"#).to_string(), "degree, many");
}
