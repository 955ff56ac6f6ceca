//! `Registry::check_all` in a program with bad rules, which no other test may share.

#![expect(dead_code, reason = "only the types' rules are looked at")]
#![expect(deprecated, reason = "the derive warns of these mistakes too")]

use std::process::Command;

use reqsieve::{Registry, Sieve, rule};

#[derive(Sieve)]
struct Order {
    #[sieve(rule = "first_of_ours")]
    id: u32,
    sound: String,
    #[sieve(each(rule = "second_of_ours"))]
    tags: Vec<String>,
    #[sieve(email)]
    count: u8,
    #[sieve(url)]
    port: u16,
}

fn elsewhere() {
    let _ = rule!("third_of_ours");
}

/// With it, only the warnings are left.
fn complete_registry() -> Registry {
    let names = ["first_of_ours", "second_of_ours", "third_of_ours"];
    let add = |all: Registry, name| all.with_validator(name, "no", |_, _| Ok(()));
    names.into_iter().fold(Registry::new(), add)
}

#[test]
fn every_error_is_reported() {
    let first = Registry::new().check_all().unwrap_err();
    let all: Vec<_> = [&first].into_iter().chain(first.others()).collect();
    let places: Vec<_> = all.iter().map(|one| (one.field(), one.rule())).collect();
    let expected = [
        (Some("id"), Some("first_of_ours")),
        (Some("tags.*"), Some("second_of_ours")),
        (None, Some("third_of_ours")),
    ];
    assert_eq!(places, expected);
    let text = first.to_string();
    assert_eq!(text.matches("check_all.rs:").count(), 3, "{text}");
}

#[test]
fn every_refused_warning_is_reported() {
    let first = complete_registry()
        .with_strict(true)
        .check_all()
        .unwrap_err();
    let others: Vec<_> = first.others().iter().map(|one| one.field()).collect();
    assert_eq!((first.field(), others), (Some("count"), vec![Some("port")]));
}

#[test]
fn warnings_alone_are_no_error() {
    assert_eq!(complete_registry().check_all(), Ok(()));
}

#[test]
fn without_a_logger_warnings_go_to_standard_error() {
    let mut this_program = Command::new(std::env::current_exe().unwrap());
    let ran = this_program.arg("warnings_alone_are_no_error").output();
    let printed = String::from_utf8(ran.unwrap().stderr).unwrap();
    assert_eq!(
        printed.matches("reqsieve: warning: ").count(),
        2,
        "{printed}"
    );
    assert!(printed.contains("field `port`"), "{printed}");
}
