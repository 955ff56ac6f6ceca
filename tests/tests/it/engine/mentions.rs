//! What a message tells of the other fields that its rule has read, and of its arguments.

use reqsieve::{Context, Form, Messages, Registry, Sieve, http};

use super::*;

fn message(lines: &str, json: &str) -> String {
    report(&fields(lines), json).to_string()
}

#[test]
fn a_wildcard_shows_as_the_entry_that_it_means() {
    let lines = "'a.*.b.*.to' = 'same:a.*.b.*.from'\n'x.*' = 'different:y.*'";
    let input = r#"{"a":{"k":{"b":[{},{"to":1}]}},"x":[1,2],"y":[0,2]}"#;
    let found = message(lines, input);
    assert!(
        found.contains("a.k.b.1.from") && found.ends_with("y.1"),
        "{found}"
    );

    let labelled = "'a.*.to' = 'after:a.*.from'\n'a.*.from' = { label = 'the start' }";
    assert_eq!(
        message(
            labelled,
            r#"{"a":[{"from":"2024-02-02","to":"2024-01-01"}]}"#
        ),
        "a.0.to must be a date after the start"
    );
}

const PRICE: &str = "price = { rules = 'integer|max:{plan.budget}', message = '{max}: {plan.budget}, {max:value} {max:value|coin|coins}' }";
const TOO_MUCH: &str = r#"{"price":99,"plan":{"budget":" 1"}}"#;

#[test]
fn a_placeholder_gives_the_other_fields_clean_value() {
    let rules = fields(&format!("{PRICE}\n'plan.budget' = 'trim|integer'"));
    assert_eq!(rules.warnings(), []);
    let report = report(&rules, TOO_MUCH).localized("de");
    assert_eq!(report.to_string(), "plan.budget: 1, 1 coin");
}

#[test]
fn no_placeholder_gives_a_secret() {
    for secret in [
        "'plan.budget' = 'secret'",
        "plan = 'secret|object'",
        "'plan.*' = 'secret'",
        "plan = 'each:(secret)'",
        "plan = { variants = { a = { fields = { budget = 'secret' } } } }",
        "[[groups]]\nwhen_all = { price = 'required' }\nfields = { 'plan.budget' = 'secret' }",
    ] {
        let found = message(
            &format!("{PRICE}\n{secret}"),
            r#"{"price":99,"plan":{"budget":7}}"#,
        );
        assert!(
            found.contains('…') && !found.contains('7'),
            "{secret}: {found}"
        );
    }

    #[derive(Debug, Sieve)]
    #[expect(dead_code)]
    struct Order {
        #[sieve(rule = "same:pin", message = "not {pin}")]
        again: u8,
        #[sieve(flatten)]
        card: Card,
    }
    #[derive(Debug, Sieve)]
    #[expect(dead_code)]
    struct Card {
        #[sieve(secret)]
        pin: u8,
    }
    let report = Order::sieve(&Form::query(b"again=1&pin=7")).unwrap_err();
    assert_eq!(report.to_string(), "not …");
}

#[test]
fn no_placeholder_gives_a_value_of_the_server() {
    let request = http::Request::get("/?a=9&b=9").body("").unwrap();
    let cx = Context::from_request(&request).unwrap();
    let cx = cx.with_local("quota", &7).unwrap();
    let rules = rules(
        "message = '{max:value}'\n[fields]\nquota = { rules = 'integer', from = 'local' }\n\
         a = 'integer|max:{quota}'\nb = 'integer|max:{local:quota}'",
    );
    assert_eq!(rules.check(&cx).unwrap_err().to_string(), "…\n…");
}

#[test]
fn a_date_word_is_in_the_language_of_its_message() {
    let input = r#"{"v":"2001-01-01","today":"2002-01-01"}"#;
    let german = |lines| report(&fields(lines), input).localized("de").to_string();
    assert_eq!(
        german("v = 'after:Tomorrow'"),
        "v muss ein Datum nach morgen sein"
    );
    assert_eq!(
        german("v = { rules = 'after:today', message = 'after {date}' }"),
        "after today"
    );
    assert!(german("v = 'after:today'\ntoday = 'date'").contains("nach today"));
}

#[test]
fn chinese_is_found_by_its_script_or_its_region() {
    for (file, wanted, is_used) in [
        ("zh-Hant", "zh-TW", true),
        ("zh-Hant", "zh-HK", true),
        ("zh_TW", "zh-Hant-TW", true),
        ("zh-Hans", "zh-CN", true),
        ("zh-Hant", "zh-CN", false),
        ("zh-Hant", "zh-Hans-HK", false),
    ] {
        let messages = Messages::new().with_message(file, "required", "own");
        let registry = Registry::new().with_messages(messages);
        let rules = RuleSet::builder()
            .field("v", "required")
            .build_with(&registry);
        let found = report(&rules.unwrap(), "{}").localized(wanted).to_string();
        assert_eq!(found == "own", is_used, "{wanted} with {file}");
    }
}

#[test]
fn numbers_read_as_people_write_them() {
    assert_eq!(
        message("v = 'numeric|min:0.0000001'", r#"{"v":0}"#),
        "v must be at least 0.0000001"
    );
    let beyond = "v is beyond the range of integers that can be stored";
    assert_eq!(
        message("v = 'integer'", r#"{"v":"-9223372036854775809"}"#),
        beyond
    );
    assert_eq!(
        message("v = 'integer'", r#"{"v":1.5}"#),
        "v must be an integer"
    );
}
