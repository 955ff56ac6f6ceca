//! Rules that forbid a field ask what the client has sent. A default was not sent.

use super::{fields, run};

#[test]
fn a_default_does_not_count_as_sent() {
    let rules = fields(
        "page = 'default:1|integer'\ncursor = 'string|prohibits:page'\nall = 'flag|prohibits:cursor'",
    );
    assert_eq!(
        run(&rules, r#"{"cursor":"a"}"#),
        r#"{"page":1,"cursor":"a","all":false}"#
    );
    assert_eq!(
        run(&rules, r#"{"cursor":"a","page":1}"#),
        "cursor:prohibits"
    );
    assert_eq!(
        run(&rules, r#"{"cursor":"a","all":false}"#),
        "all:prohibits"
    );
}

#[test]
fn a_forbidden_field_keeps_its_default() {
    for rule in [
        "prohibited_if:mode,all",
        "missing_if:mode,all",
        "missing_with:mode",
        "when:mode,(in:all),(prohibited)",
    ] {
        let rules = fields(&format!("page = 'default:1|integer|{rule}'"));
        assert_eq!(run(&rules, r#"{"mode":"all"}"#), r#"{"page":1}"#, "{rule}");
        assert!(run(&rules, r#"{"mode":"all","page":1}"#).starts_with("page:"));
    }
}

#[test]
fn blank_text_was_sent_even_if_a_default_replaces_it() {
    let rules = fields("page = 'default:1|missing'\nsize = 'default:9'\nq = 'missing_with:size'");
    assert_eq!(run(&rules, r#"{"page":"","q":1}"#), "page:missing");
    assert_eq!(run(&rules, r#"{"size":"","q":1}"#), "q:missing_with");
}
