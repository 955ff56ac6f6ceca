//! How a body is read for the extractors that take the place of a framework's `Json`, `Form`, `Query` and `Path`.
//!
//! They must take every request that those take. So they leave alone what those never look at: the
//! `Host`, the route's parameters, a `Content-Length` that a middleware has outdated, and labels
//! that are wrong about the body.

use reqsieve_core::Report;

use crate::body::{Body, FORM, charset, is_json_type};
use crate::fault::{self, Limit};
use crate::headers::{Header, Headers};
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Limits, Settings, params};

/// How deep `serde_json` lets a document nest.
const SERDE_JSON_NESTING: usize = 128;

/// The one place of a request from which fields are read, unless they name a namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestPart {
    /// A JSON body, read exactly.
    Json,
    /// A urlencoded body.
    Form,
    /// The query string.
    Query,
    /// The route's parameters.
    Path,
}

/// Each limit that the application has not set becomes the framework's.
pub(super) fn limits(mut limits: Limits, body_limit: Option<usize>) -> Limits {
    if !limits.was_set.nesting {
        limits = limits.nesting(SERDE_JSON_NESTING);
    }
    if !limits.was_set.fields {
        // The size of the input bounds them.
        limits = limits.fields(u32::MAX as usize);
    }
    match body_limit {
        Some(bytes) if !limits.was_set.body => limits.body(bytes),
        _ => limits,
    }
}

/// What the headers say about a body of the right type.
pub(crate) struct Labels {
    place: RequestPart,
    charset: Option<Encoding>,
    /// The refusal of a body that is still compressed.
    compressed: Option<Report>,
}

impl Labels {
    /// Fails for a body of another type.
    pub(crate) fn of(
        place: RequestPart,
        headers: &dyn Headers,
        settings: &Settings,
    ) -> Result<Self, Report> {
        let line = headers.lines(Header::ContentType).first.unwrap_or_default();
        let is_usual = match place {
            RequestPart::Json => line == b"application/json",
            _ => line == FORM,
        };
        let coding = headers.lines(Header::ContentEncoding).first;
        Ok(Self {
            place,
            charset: match is_usual {
                true => None,
                false => Self::charset(place, line, settings)?,
            },
            compressed: coding.and_then(fault::unsupported_coding),
        })
    }

    /// Fails for a `Content-Type` that is not read at this place.
    fn charset(
        place: RequestPart,
        line: &[u8],
        settings: &Settings,
    ) -> Result<Option<Encoding>, Report> {
        let (media_type, params) = params::split(line);
        let is_read = match place {
            RequestPart::Json => is_json(media_type) || settings.reads_as_json(media_type),
            _ => media_type
                .get(..FORM.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(FORM)),
        };
        match is_read {
            true => Ok(charset(params).ok().flatten()),
            false => Err(fault::unsupported_type(media_type)),
        }
    }

    #[inline]
    pub(crate) fn body<'r>(&self, bytes: SentBytes<'r>, limits: &Limits) -> Body<'r> {
        // Text has been decompressed on its way, or its `Content-Encoding` is a mistake such as `utf-8`.
        let is_text = || str::from_utf8(&bytes).is_ok();
        match self.compressed.as_ref().filter(|_| !is_text()) {
            Some(refusal) => Body::Refused(refusal.clone()),
            None if self.place == RequestPart::Json => {
                // The frameworks read UTF-8, whatever the label says.
                let label = self
                    .charset
                    .filter(|label| label.0 != encoding_rs::UTF_8 && !is_text());
                let mut body = Body::json_in(bytes, label, limits);
                if let Body::Json(json) = &mut body {
                    json.is_exact = true;
                }
                body
            }
            None => Body::only_form(bytes, self.charset, limits),
        }
    }
}

/// actix-web also takes any type whose subtype is `json`.
fn is_json(media_type: &[u8]) -> bool {
    let end = media_type.last_chunk::<5>();
    is_json_type(media_type) || end.is_some_and(|end| end.eq_ignore_ascii_case(b"/json"))
}

/// The most bytes that a body may have, for a framework that decompresses it.
pub fn body_limit(settings: &Settings) -> usize {
    settings.limit().body
}

/// The refusal of a body that is larger than that.
pub fn body_too_large(limit: usize) -> Report {
    fault::past(Limit::Body, limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_that_was_set_holds_even_at_its_default() {
        let set = Limits::new().nesting(32).fields(10_000).body(2 << 20);
        assert_eq!(set, Limits::new());
        assert_eq!(limits(set, Some(usize::MAX)), set);

        let unset = limits(Limits::new().files(1), Some(7));
        assert_eq!((unset.nesting, unset.body), (128, 7));
        assert!(unset.fields > 10_000);
    }
}
