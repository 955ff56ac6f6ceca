//! `Validate` and `Valid<T>`. Law 8 compares them with requests on many more values.

mod limits;
mod opaque;
mod rules;
mod types;
mod valid;

use std::fmt::Debug;

use reqsieve::{Report, Validate};

/// Each violation as `field:code`.
#[track_caller]
fn found(result: Result<impl Debug, Report>) -> Vec<String> {
    let Err(report) = result else {
        return Vec::new();
    };
    assert_eq!(report.status(), 400, "{report:?}");
    let all = report.violations().iter();
    all.map(|fault| format!("{}:{}", fault.field().unwrap_or(""), fault.code()))
        .collect()
}

#[track_caller]
fn sanitized<T: Validate>(mut value: T) -> T {
    value.sanitize().unwrap();
    value
}

#[track_caller]
fn assert_server_error(result: Result<(), Report>, cause: &str) {
    let report = result.unwrap_err();
    assert_eq!(report.status(), 500, "{report:?}");
    assert!(report.to_string().contains(cause), "{report}");
}

fn texts<C: FromIterator<String>>(all: &[&str]) -> C {
    all.iter().map(|text| (*text).to_owned()).collect()
}
