//! Contexts for the extractors that take the place of a framework's `Json`, `Form` and `Query`.
//!
//! They must take every request that those take. So they leave alone what those never look at: the
//! `Host`, the route's parameters, a `Content-Length` that a middleware has outdated, and labels
//! that are wrong about the body.

use std::pin::pin;

use futures_util::{Stream, StreamExt};
use http::HeaderMap;
use http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use http::request::Parts;
use reqsieve_core::{Contents, Report, Source};

use super::{Context, ContextBuilder};
use crate::body::{Body, FORM, charset, content_length, is_json_type};
use crate::fault::{self, Limit};
use crate::head::Head;
use crate::{Limits, Settings, params};

/// How deep `serde_json` lets a document nest.
const SERDE_JSON_NESTING: usize = 128;

/// The one place of a request from which fields are read, unless they name a namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A JSON body, read exactly.
    Json,
    /// A urlencoded body.
    Form,
    /// The query string.
    Query,
}

/// A request's head, and how its [`Place`] is to be read.
#[derive(Debug)]
pub struct OnePlace {
    /// Where the fields are.
    pub place: Place,
    /// The request's head.
    pub parts: Parts,
    /// The route's parameters. If they cannot be decoded, that matters only to a rule that reads one.
    pub route: Result<Vec<(String, String)>, Report>,
    /// The framework's limit on the body, if it is known.
    pub body_limit: Option<usize>,
}

impl ContextBuilder {
    /// Receives the body, unless the place is the query. Also says whether anything was sent there.
    #[doc(hidden)]
    pub async fn __one_place<B: AsRef<[u8]>>(
        self,
        request: OnePlace,
        body: impl Stream<Item = Result<B, Report>>,
    ) -> Result<(Context<'static>, bool), Report> {
        let OnePlace {
            place,
            parts,
            route,
            body_limit,
        } = request;
        let mut head = Head::owned(parts);
        if self.settings.allowed_hosts().is_empty() {
            head.target.scheme = self.scheme.or(head.target.scheme);
        } else {
            head = self.admit(head)?;
        }
        let limits = framework_limits(*self.settings.limit(), body_limit);
        let (body, is_sent) = match place {
            Place::Query => (
                Body::Empty,
                head.target
                    .query
                    .as_ref()
                    .is_some_and(|query| !query.is_empty()),
            ),
            _ => receive(place, &head.headers, body, limits, &self.settings).await?,
        };

        let mut context = self.assemble(head, body);
        context.query = context.query.limits(limits);
        let context = match route {
            Ok(parameters) => context.with_path(parameters),
            Err(report) => context.with_source("path", Unreadable(report)),
        };
        let defaults: &[&str] = if place == Place::Query {
            &["get"]
        } else {
            &["post"]
        };
        Ok((
            Context {
                defaults,
                ..context
            },
            is_sent,
        ))
    }
}

/// Each limit that the application has left at its default becomes the framework's.
fn framework_limits(mut limits: Limits, body_limit: Option<usize>) -> Limits {
    let defaults = Limits::new();
    if limits.nesting == defaults.nesting {
        limits = limits.nesting(SERDE_JSON_NESTING);
    }
    if limits.fields == defaults.fields {
        // The size of the input bounds them.
        limits = limits.fields(u32::MAX as usize);
    }
    match body_limit {
        Some(bytes) if limits.body == defaults.body => limits.body(bytes),
        _ => limits,
    }
}

async fn receive<B: AsRef<[u8]>>(
    place: Place,
    headers: &HeaderMap,
    body: impl Stream<Item = Result<B, Report>>,
    limits: Limits,
    settings: &Settings,
) -> Result<(Body<'static>, bool), Report> {
    let content_type = headers
        .get(CONTENT_TYPE)
        .map_or(&[][..], |line| line.as_bytes());
    let (media_type, params) = params::split(content_type);
    let is_read = match place {
        Place::Json => is_json(media_type) || settings.reads_as_json(media_type),
        _ => media_type
            .get(..FORM.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(FORM)),
    };
    if is_read && let Ok(Some(announced)) = content_length(headers) {
        Limit::Body.check(
            usize::try_from(announced).unwrap_or(usize::MAX),
            limits.body,
        )?;
    }

    let (mut body, mut bytes) = (pin!(body), Vec::new());
    while let Some(piece) = body.next().await {
        let piece = piece?;
        if !is_read && !piece.as_ref().is_empty() {
            return Ok((Body::Refused(fault::unsupported_type(media_type)), true));
        }
        Limit::Body.check(bytes.len() + piece.as_ref().len(), limits.body)?;
        bytes.extend_from_slice(piece.as_ref());
    }

    let is_sent = !bytes.is_empty();
    let label = charset(params).ok().flatten();
    let body = match compression(headers, &bytes) {
        _ if !is_read => Body::Refused(fault::unsupported_type(media_type)),
        Some(refusal) => Body::Refused(refusal),
        None if place == Place::Json => {
            // The frameworks read UTF-8, whatever the label says.
            let label = label
                .filter(|label| label.0 != encoding_rs::UTF_8 && str::from_utf8(&bytes).is_err());
            match Body::json_in(bytes.into(), label, &limits) {
                Body::Json(json) => Body::Json(json.exact()),
                refused => refused,
            }
        }
        None => Body::only_form(bytes.into(), label, &limits),
    };
    Ok((body, is_sent))
}

/// actix-web also takes any type whose subtype is `json`.
fn is_json(media_type: &[u8]) -> bool {
    let end = media_type.last_chunk::<5>();
    is_json_type(media_type) || end.is_some_and(|end| end.eq_ignore_ascii_case(b"/json"))
}

/// The refusal of a body that is still compressed. One that is text has been decompressed on its
/// way, or its `Content-Encoding` is a mistake such as `utf-8`.
fn compression(headers: &HeaderMap, bytes: &[u8]) -> Option<Report> {
    let coding = headers.get(CONTENT_ENCODING)?;
    let refusal = fault::unsupported_coding(coding.as_bytes());
    refusal.filter(|_| str::from_utf8(bytes).is_err())
}

/// A namespace that fails whoever reads it.
struct Unreadable(Report);

impl Source for Unreadable {
    fn read(&self) -> Result<Contents<'_>, Report> {
        Err(self.0.clone())
    }
}

/// The most bytes that a body may have, for a framework that decompresses it.
pub fn body_limit(settings: &Settings) -> usize {
    settings.limit().body
}

/// The refusal of a body that is larger than that.
pub fn body_too_large(limit: usize) -> Report {
    fault::past(Limit::Body, limit)
}
