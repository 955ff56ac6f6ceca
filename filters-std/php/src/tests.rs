//! Quirks as PHP 8.2 shows them, for machines without PHP.

use reqsieve_core::{Pipeline, Rule, Value};

use super::*;

fn run(rule: impl Into<Rule>, input: impl Into<Value<'static>>) -> Option<Value<'static>> {
    let pipeline = Pipeline::new(Rule::from("blankable") | rule).unwrap();
    pipeline.check(input.into()).ok().map(Value::into_owned)
}

#[track_caller]
fn verdicts(rule: impl Into<Rule>, passing: &[&str], failing: &[&str]) {
    let rule = rule.into();
    for (inputs, passes) in [(passing, true), (failing, false)] {
        for input in inputs {
            assert_eq!(
                run(rule.clone(), input.to_string()).is_some(),
                passes,
                "{input:?}"
            );
        }
    }
}

#[test]
fn single_values_are_filtered_as_text_and_containers_fail() {
    assert_eq!(run(php_sanitize_number_int(), 1.5), Some("15".into()));
    assert_eq!(run(php_regexp(r"/^\d+$/"), 12), Some("12".into()));
    assert_eq!(run(php_int(), true), Some(1.into()));
    assert_eq!(run(php_bool(), Value::Null), Some(false.into()));
    assert_eq!(run(php_int(), vec![Value::from(1)]), None);
}

#[test]
fn integers_in_other_bases_wrap_around() {
    let rule = || php_int().allow_hex().allow_octal();
    assert_eq!(run(rule(), "0xffffffffffffffff"), Some((-1).into()));
    assert_eq!(run(rule(), "0o17"), Some(15.into()));
    verdicts(
        rule(),
        &["-0", "00", "\x0B1"],
        &[
            "-00",
            "0x",
            "0x+1",
            "-0x1",
            "08",
            "\x0C1",
            "9223372036854775808",
        ],
    );
    verdicts(
        php_int().min_range(1).max_range(2),
        &["1", "2"],
        &["0", "3"],
    );
}

#[test]
fn floats_take_separators_and_refuse_underflow() {
    let german = php_float().decimal(',').thousand(".").allow_thousand();
    assert_eq!(run(german, "-1.234,5e1"), Some((-12345.0).into()));
    let failing = [
        "1,00",
        "1000,000",
        ".",
        "1e",
        "0e1",
        "1e-400",
        "1e400",
        "inf",
        "1.000,000",
    ];
    verdicts(
        php_float().allow_thousand(),
        &["1.", ".1", "0e0", "1'000", "1\x00000"],
        &failing,
    );
    verdicts(
        php_float().min_range(0.5).max_range(1.0),
        &["0.5", "1"],
        &["0.4", "1.1"],
    );
}

#[test]
fn bad_options_are_rule_errors() {
    let rules = [
        "php_int:allow_hexx",
        "php_ip:no_priv",
        "php_float:decimal=ab",
        "php_float:decimal=é",
    ];
    for rule in rules.into_iter().chain([
        r#"php_float:thousand="""#,
        "php_mac:separator=::",
        "php_regexp:/(/",
    ]) {
        assert!(Pipeline::new(rule).is_err(), "{rule}");
    }
}

#[test]
fn addresses() {
    let local = |length| format!("\"{}\"@b.c", r"\a".repeat(length));
    let passing = [r#""".a@b.c"#, "a@[IPv6:1:2:3:4:5::8]", &local(64)];
    verdicts(
        php_email(),
        &passing,
        &[
            "a@b.1",
            r#""a b"@b.c"#,
            "a@[IPv6:1:2:3:4:5:6::8]",
            &local(65),
        ],
    );
    verdicts(
        php_email().email_unicode(),
        &["²@b.c", "a@b.ſ"],
        &["€@b.c", "a@é.c"],
    );
    verdicts(
        php_ip().no_priv_range().no_res_range(),
        &["fc00::1.2.3.4", "100.64.0.1"],
        &["fc00::1", "5f::"],
    );
    verdicts(
        php_ip().global_range(),
        &["2001:200::1"],
        &["100.64.0.1", "2600::1.2.3.4"],
    );
    verdicts(
        php_domain().hostname(),
        &["a-.", "1"],
        &["a-", "a-.b", "", "a.."],
    );
    verdicts(
        php_mac().separator(':'),
        &["01:23:45:67:89:aB"],
        &["01-23-45-67-89-ab"],
    );
}

#[test]
fn urls() {
    let passing = [
        "http://a:8a",
        "ftp://a_b",
        "mailto:",
        "file:///a",
        "http://%4a@b",
        "javascript://a%0A",
    ];
    let failing = [
        "http://a:65536",
        "http://a_b",
        "MAILTO:a",
        "news:1",
        "http://%a4@b",
        "http:///a",
    ];
    verdicts(php_url(), &passing, &failing);
    verdicts(
        php_url().path_required().query_required(),
        &["http://a/?"],
        &["http://a?/", "http://a/#?"],
    );
}

#[test]
fn patterns_without_u_match_bytes() {
    verdicts(php_regexp(r"/^\xC3[\x80-\277]$/"), &["é"], &["e", "€"]);
    verdicts(php_regexp("/^é$/i"), &["é"], &["É"]);
    verdicts(php_regexp(r"/^\\xE9$/"), &[r"\xE9"], &["é"]);
}

#[test]
fn markup_ends_as_php_sees_it() {
    for (input, output) in [
        ("a<<b>>c>", "ac>"),
        ("a<b 'x>y'>c", "ac"),
        ("a<!-- x > y -->c", "ac"),
        ("a<?php f(?>b", "a"),
        ("a<?xml x>c", "ac"),
        ("<?xml x>c", ""),
        ("a\0b", "ab"),
    ] {
        assert_eq!(
            run(php_sanitize_string().no_encode_quotes(), input),
            Some(output.into()),
            "{input}"
        );
    }
}

#[test]
fn flags_strip_before_they_encode() {
    let raw = php_unsafe_raw().strip_low().encode_low().encode_high();
    assert_eq!(run(raw, "\né"), Some("&#195;&#169;".into()));
    assert_eq!(
        run(php_sanitize_string().empty_string_null(), "<a>"),
        Some(Value::Null)
    );
    assert_eq!(
        run(php_unsafe_raw().strip_low().empty_string_null(), "\n"),
        Some("".into())
    );
    let references = run(
        php_sanitize_full_special_chars(),
        "&apos;&#x0x26;&#1114112;'",
    );
    assert_eq!(
        references,
        Some("&amp;apos;&#x0x26;&amp;#1114112;&#039;".into())
    );
}
