//! The line in the log for a refused request.

use std::fmt;

use reqsieve_core::{Report, Violation};

/// The client chooses how many faults there are, and how long a map's key is.
const MAX_FAULTS: usize = 10;
const MAX_NAME_CHARS: usize = 80;

/// Such as `refused with 400: post:email (email), get:page (min)`. It has no messages, since those
/// may quote a value.
pub(crate) struct Refusal<'r>(pub(crate) &'r Report);

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(report) = self;
        write!(f, "refused with {}", report.status())?;
        let shown = &report.violations()[..report.violations().len().min(MAX_FAULTS)];
        for (index, violation) in shown.iter().enumerate() {
            f.write_str(if index == 0 { ": " } else { ", " })?;
            write_fault(violation, f)?;
        }
        match report.count().saturating_sub(shown.len()) {
            0 => Ok(()),
            more => write!(f, ", and {more} more"),
        }
    }
}

fn write_fault(violation: &Violation, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{}", violation.source().escape_debug())?;
    // An unknown name may be anything: JSON that is sent as a form is one long name, password and all.
    if let Some(field) = violation.field()
        && violation.code() != "unknown_field"
    {
        let start: String = field.chars().take(MAX_NAME_CHARS).collect();
        let cut = if start.len() < field.len() { "…" } else { "" };
        write!(f, ":{}{cut}", start.escape_debug())?;
    }
    write!(f, " ({})", violation.code().escape_debug())
}
