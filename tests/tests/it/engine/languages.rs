//! An application's own choice of language.

use reqsieve::{Context, Json, Messages, Registry, RuleSet};

/// The language of a report, without a request and then for each `Accept-Language`.
fn languages(messages: Messages) -> Vec<String> {
    let registry = Registry::new().with_messages(messages);
    let rules = RuleSet::builder()
        .field("a", "required")
        .build_with(&registry)
        .unwrap();
    let mut reports = vec![rules.check(&Json::new(b"{}".as_slice())).unwrap_err()];
    for wanted in ["ja", "fr", "en"] {
        let request = http::Request::get("/")
            .header("accept-language", wanted)
            .body("")
            .unwrap();
        reports.push(
            rules
                .check(&Context::from_request(&request).unwrap())
                .unwrap_err(),
        );
    }
    reports
        .iter()
        .map(|report| report.language().to_owned())
        .collect()
}

#[test]
fn the_default_language_serves_whoever_asks_for_no_known_one() {
    assert_eq!(languages(Messages::new()), ["en", "en", "fr", "en"]);
    assert_eq!(
        languages(Messages::new().with_default_language("de-AT")),
        ["de", "de", "fr", "en"]
    );
}

#[test]
fn a_forced_language_serves_everyone() {
    assert_eq!(
        languages(Messages::new().with_forced_language("de")),
        ["de"; 4]
    );
}

#[test]
fn a_context_can_be_given_its_users_language() {
    let request = http::Request::get("/")
        .header("accept-language", "fr")
        .body("")
        .unwrap();
    let cx = Context::from_request(&request).unwrap().with_language("de");
    let report = super::fields("a = 'required'").check(&cx).unwrap_err();
    assert_eq!(report.language(), "de");
    assert_eq!(
        report.to_string(),
        report.clone().localized("de").to_string()
    );
}
