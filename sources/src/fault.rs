//! The reports of input that cannot be read as a whole. Their words are in `messages/`.

use std::error::Error;
use std::fmt::Display;

use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report};

reqsieve_core::built_in_translations!("en", "de", "es", "fr", "it", "zh");

/// The case of `unsupported_type` for a body that is refused for its compression.
const CODING: &str = "coding";

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Query,
    Body,
    Multipart,
    MultipartText,
    Files,
    Fields,
    Nesting,
    Headers,
}

impl Limit {
    #[inline]
    pub(crate) fn check(self, found: usize, max: usize) -> Result<(), Report> {
        if found <= max {
            Ok(())
        } else {
            Err(past(self, max))
        }
    }

    /// Its name, and the source that it is usually met in.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Query => ("query", "get"),
            Self::Body => ("body", "post"),
            Self::Multipart => ("multipart", "post"),
            Self::MultipartText => ("multipart_text", "post"),
            Self::Files => ("files", "post"),
            Self::Fields => ("fields", "post"),
            Self::Nesting => ("nesting", "post"),
            Self::Headers => ("headers", "server"),
        }
    }
}

#[cold]
pub(crate) fn past(limit: Limit, max: usize) -> Report {
    past_in(limit.names().1, limit, max)
}

#[cold]
pub(crate) fn past_in(source: &str, limit: Limit, max: usize) -> Report {
    let name = limit.names().0;
    Report::new(
        Cause::TooLarge,
        source,
        &[],
        Fault::case(name)
            .code("too_large")
            .with("limit", name)
            .with("max", max),
    )
}

#[cold]
pub(crate) fn too_costly(source: &str) -> Report {
    Report::new(
        Cause::TooLarge,
        source,
        &[],
        Fault::new().code("too_costly"),
    )
}

#[cold]
pub(crate) fn json_syntax(path: &[&str], case: &'static str, line: usize, column: usize) -> Report {
    Report::new(
        Cause::Unreadable,
        "post",
        path,
        Fault::case(case)
            .code("json_syntax")
            .with("line", line)
            .with("column", column),
    )
}

#[cold]
pub(crate) fn malformed(cause: impl Into<String>) -> Report {
    malformed_in("server", cause)
}

#[cold]
pub(crate) fn malformed_in(source: &str, cause: impl Into<String>) -> Report {
    Report::new(
        Cause::Unreadable,
        source,
        &[],
        Fault::new().code("malformed").with("cause", cause.into()),
    )
}

#[cold]
pub(crate) fn json_as_form() -> Report {
    Report::new(
        Cause::Unreadable,
        "post",
        &[],
        Fault::case("json_as_form").code("malformed"),
    )
}

/// The refusal of a body that a middleware has cut off, at a limit that is not known here.
#[cold]
pub fn past_outer_limit() -> Report {
    let fault = Fault::case("outer")
        .code("too_large")
        .with("limit", "outer");
    Report::new(Cause::TooLarge, "post", &[], fault)
}

/// The refusal of a body whose stream has failed.
#[cold]
pub fn interrupted(error: &dyn Display) -> Report {
    Report::new(
        Cause::Unreadable,
        "post",
        &[],
        Fault::new()
            .code("interrupted")
            .with("cause", error.to_string()),
    )
}

#[cold]
pub(crate) fn unsupported(found: impl Into<String>) -> Report {
    unsupported_as(Fault::new(), found.into())
}

fn unsupported_as(fault: Fault, found: String) -> Report {
    let fault = fault.code("unsupported_type").with("found", found);
    Report::new(Cause::UnsupportedType, "post", &[], fault)
}

#[cold]
pub(crate) fn unsupported_type(media_type: &[u8]) -> Report {
    match media_type {
        [] => unsupported("no Content-Type"),
        _ => unsupported(String::from_utf8_lossy(media_type)),
    }
}

/// The refusal of a `Content-Encoding`, unless it says that there is none.
#[cold]
pub(crate) fn unsupported_coding(coding: &[u8]) -> Option<Report> {
    let is_none = coding.is_empty() || coding.eq_ignore_ascii_case(b"identity");
    let coding = String::from_utf8_lossy(coding);
    (!is_none).then(|| unsupported_as(Fault::case(CODING), format!("Content-Encoding: {coding}")))
}

/// Whether a body was refused for its compression.
pub fn refuses_coding(report: &Report) -> bool {
    let mut violations = report.violations().iter();
    report.cause() == Cause::UnsupportedType
        && violations.any(|violation| violation.case() == Some(CODING))
}

#[cold]
pub(crate) fn server(error: impl Into<Box<dyn Error + Send + Sync>>) -> Report {
    Report::internal(error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_media_type_cannot_pass_for_a_coding() {
        let of_coding = unsupported_coding(b"br").unwrap();
        let of_type = unsupported_type(b"Content-Encoding: br");
        assert!(refuses_coding(&of_coding) && !refuses_coding(&of_type));
        assert_eq!(of_coding.to_string(), of_type.to_string());
    }
}
