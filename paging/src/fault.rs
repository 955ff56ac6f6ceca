//! The reports of paging parameters that cannot be used. Their words are in `messages/`.

use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report, built_in_translations};

built_in_translations!("en", "de", "es", "fr", "it", "zh");

pub(crate) fn integer(name: &str) -> Report {
    about(name, Fault::case("paging").code("integer"))
}

pub(crate) fn repeated(name: &str) -> Report {
    about(name, Fault::new().code("repeated_key"))
}

pub(crate) fn bracketed(name: &str) -> Report {
    about(name, Fault::case("paging").code("scalar"))
}

pub(crate) fn too_far(name: &str, last_page: u64) -> Report {
    about(
        name,
        Fault::case("paging").code("max").with("max", last_page),
    )
}

pub(crate) fn cursor(name: &str) -> Report {
    about(name, Fault::new().code("invalid_cursor"))
}

pub(crate) fn url() -> Report {
    Report::new(
        Cause::Unreadable,
        "server",
        &[],
        Fault::new().code("invalid_url"),
    )
}

/// `page[number]` is the field `page.number`, as it is to a rule.
fn about(name: &str, fault: Fault) -> Report {
    let path: Vec<&str> = name
        .split('[')
        .map(|key| key.trim_end_matches(']'))
        .collect();
    Report::new(Cause::Invalid, "get", &path, fault)
}
