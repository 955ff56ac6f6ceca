//! `#[derive(Sieve)]` and the types that it reads.

mod async_checks;
mod attributes;
mod codes;
mod combined;
mod containers;
mod exact;
mod filled;
mod in_macros;
mod model;
mod no_warnings;
mod plain;
mod ported;
mod rule_errors;
mod scalars;
mod serde_model;
mod serde_names;

use std::fmt::Debug;

use reqsieve::{Form, Json, Report, Sieve};

fn form<T: for<'a> Sieve<'a>>(text: &str) -> Result<T, Report> {
    T::sieve(&Form::query(text.as_bytes()))
}

fn json<T: for<'a> Sieve<'a>>(text: &str) -> Result<T, Report> {
    T::sieve(&Json::new(text.as_bytes()))
}

/// Each violation as `field:code`.
#[track_caller]
fn faults(result: Result<impl Debug, Report>) -> Vec<String> {
    let report = result.unwrap_err();
    assert_eq!(report.status(), 400, "{report:?}");
    let show =
        |fault: &reqsieve::Violation| format!("{}:{}", fault.field().unwrap_or(""), fault.code());
    report.violations().iter().map(show).collect()
}

#[track_caller]
fn details(result: Result<impl Debug, Report>) -> Vec<String> {
    result
        .unwrap_err()
        .violations()
        .iter()
        .map(|fault| fault.detail().to_owned())
        .collect()
}

#[derive(Debug, Sieve)]
struct One<T> {
    v: T,
}

/// The field `v` of a form.
fn from_form<T: for<'a> Sieve<'a>>(text: &str) -> Result<T, Report> {
    form(text).map(|one: One<T>| one.v)
}

/// One JSON value, as the field `v`.
fn from_json<T: for<'a> Sieve<'a>>(value: &str) -> Result<T, Report> {
    json(&format!(r#"{{"v":{value}}}"#)).map(|one: One<T>| one.v)
}

#[test]
fn mistakes_in_attributes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
