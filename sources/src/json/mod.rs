//! JSON bodies.

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use reqsieve_core::__private::{Arena, Document, JsonProblem};
use reqsieve_core::{Cause, Contents, JsonError, Report, Source};

use crate::fault::{self, Limit};
use crate::sent_bytes::SentBytes;
use crate::{Limits, decode_text};

/// A JSON body in UTF-8, as the namespace `post`. It is decoded once, when it is first read.
///
/// Numbers keep all their digits. A repeated key, or a string that is no Unicode text, is an error
/// on that field alone.
///
/// ```
/// use reqsieve::{Json, Sieve};
///
/// let body = br#"[1, "2"]"#;
/// assert_eq!(Vec::<u8>::sieve(&Json::new(body))?, [1, 2]);
/// assert!(Vec::<u8>::sieve(&Json::new(body).exact()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Json<'r> {
    bytes: SentBytes<'r>,
    limits: Limits,
    pub(crate) is_exact: bool,
    decoded: OnceLock<Result<Document, Report>>,
    arena: Arena,
}

impl<'r> Json<'r> {
    /// Takes the bytes of the document. A byte-order mark is skipped.
    #[inline]
    pub fn new(bytes: impl Into<Cow<'r, [u8]>>) -> Self {
        Self::of(bytes.into().into())
    }

    #[inline]
    pub(crate) fn of(bytes: SentBytes<'r>) -> Self {
        Self {
            bytes,
            limits: Limits::new(),
            is_exact: false,
            decoded: OnceLock::new(),
            arena: Arena::default(),
        }
    }

    /// Reads values as `serde_json` does: `""` is text, not a missing value, and a Rust type
    /// converts nothing, so `"7"` is not a number. A type without filters then accepts what
    /// `serde_json` accepts, and gives the same value.
    #[inline]
    #[must_use]
    pub fn exact(self) -> Self {
        Self {
            is_exact: true,
            ..self
        }
    }

    /// Sets the limits.
    #[inline]
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

impl Source for Json<'_> {
    fn read(&self) -> Result<Contents<'_>, Report> {
        let decoded = self.decoded.get_or_init(|| {
            Limit::Body.check(self.bytes.len(), self.limits.body)?;
            Document::from_json(without_mark(&self.bytes), self.limits.nesting)
                .map_err(|error| refusal(&error, &[], &self.limits))
                .map_err(|report| blame_encoding(&self.bytes, report))
        });
        let contents = Contents::new("post", decoded.as_ref().map_err(Report::clone)?.root());
        Ok(if self.is_exact {
            contents.exact()
        } else {
            contents
        })
    }

    fn arena(&self) -> Option<&Arena> {
        Some(&self.arena)
    }

    fn violation_limit(&self) -> usize {
        self.limits.violations
    }
}

#[inline]
pub(crate) fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

/// Parses the part of a multipart body that has this path.
pub(crate) fn parse_part(bytes: &[u8], path: &[&str], limits: &Limits) -> Result<Document, Report> {
    Document::from_json(bytes, limits.nesting.saturating_sub(path.len()))
        .map_err(|error| refusal(&error, path, limits))
}

/// `path` is that of the field which holds the JSON.
#[cold]
fn refusal(error: &JsonError, path: &[&str], limits: &Limits) -> Report {
    let case = match error.__problem() {
        JsonProblem::TooDeep => return fault::past(Limit::Nesting, limits.nesting),
        JsonProblem::TooLong => return fault::past(Limit::Body, limits.body),
        JsonProblem::End => "end",
        JsonProblem::Value => "value",
        JsonProblem::Key | JsonProblem::RepeatedKey(_) => "key",
        JsonProblem::Colon => "colon",
        JsonProblem::Separator => "separator",
        JsonProblem::Number | JsonProblem::HugeNumber => "number",
        JsonProblem::Escape | JsonProblem::HalfPair => "escape",
        JsonProblem::Control => "control",
        JsonProblem::Trailing => "trailing",
    };
    fault::json_syntax(path, case, error.line(), error.column())
}

/// In Shift JIS, GBK and Big5 the second byte of a character can be a backslash, so a syntax error
/// in bytes that are not UTF-8 is told as what it most likely is.
#[cold]
fn blame_encoding(bytes: &[u8], report: Report) -> Report {
    if report.cause() != Cause::Unreadable || str::from_utf8(bytes).is_ok() {
        return report;
    }
    let error = decode_text(bytes, None).err();
    error.map_or(report, |error| {
        fault::malformed_in("post", error.to_string())
    })
}

impl fmt::Debug for Json<'_> {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Json")
            .field("bytes", &self.bytes.len())
            .finish_non_exhaustive()
    }
}
