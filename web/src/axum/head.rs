//! What the extractors ask of an axum request.

use std::borrow::Cow;
use std::net::SocketAddr;
use std::{io, mem};

use axum::RequestExt;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, OriginalUri, Path, RawPathParams, Request};
use futures_util::{FutureExt, stream};
use http::header::CONTENT_TYPE;
use http::request::Parts;
use http::{Method, Uri};
use reqsieve_core::Report;
use reqsieve_sources::__private::{Headers, Reads, RequestPart, Route};
use reqsieve_sources::Settings;

use crate::Config;
use crate::incoming::{Connection, Head, WholeHead, undecodable};

pub(super) struct AxumHead<P> {
    parts: P,
    reads: Reads,
}

/// The parts of a request that an extractor has taken, or that it must leave to the next one.
pub(super) trait HeldParts: std::borrow::BorrowMut<Parts> {
    fn into_owned(self) -> Parts;
}

impl HeldParts for Parts {
    fn into_owned(self) -> Parts {
        self
    }
}

impl HeldParts for &mut Parts {
    fn into_owned(self) -> Parts {
        self.clone()
    }
}

impl<P: HeldParts> AxumHead<P> {
    #[inline]
    pub(super) fn new(parts: P, mut reads: Reads) -> Self {
        if reads == Reads::Only(RequestPart::Form) && has_form_in_query(parts.borrow()) {
            reads = Reads::Only(RequestPart::Query);
        }
        Self { parts, reads }
    }
}

impl<P: HeldParts> Head for AxumHead<P> {
    fn reads(&self) -> Reads {
        self.reads
    }

    #[inline]
    fn config(&self) -> Config {
        let parts = self.parts.borrow();
        let config: Option<&Config> = parts.extensions.get();
        config.map_or_else(Config::default, |config| config.clone().for_axum(parts))
    }

    fn headers(&self) -> impl Headers {
        &self.parts.borrow().headers
    }

    fn method(&self) -> Cow<'_, Method> {
        Cow::Borrowed(&self.parts.borrow().method)
    }

    fn authority_and_query(&self) -> (Option<&str>, &str) {
        let parts = self.parts.borrow();
        // An extractor of one place asks only for the query, which it takes as axum's `Query` does.
        let uri = match self.reads {
            Reads::Only(_) => &parts.uri,
            _ => sent_uri(parts, self.reads),
        };
        (
            uri.authority().map(|authority| authority.as_str()),
            uri.query().unwrap_or_default(),
        )
    }

    fn route(&mut self) -> Route {
        route(self.parts.borrow_mut())
    }

    fn body_limit(&mut self) -> Option<usize> {
        let has_limit = matches!(
            self.reads,
            Reads::Only(RequestPart::Json | RequestPart::Form)
        );
        has_limit.then(|| default_body_limit(self.parts.borrow_mut()))
    }

    fn check_allowed_host(&mut self, settings: &Settings) -> Result<(), Report> {
        let builder = connection(self.parts.borrow_mut()).builder(settings);
        let parts = self.parts.borrow();
        builder.__admit(&parts.headers, sent_uri(parts, self.reads))
    }

    fn keep(self, _: Config) -> impl FnOnce() -> Result<WholeHead, Report> + Send + 'static {
        keep(self.parts.into_owned(), self.reads)
    }
}

fn keep(mut parts: Parts, reads: Reads) -> impl FnOnce() -> Result<WholeHead, Report> {
    move || {
        parts.uri = sent_uri(&parts, reads).clone();
        Ok(WholeHead {
            connection: connection(&mut parts),
            route: route(&mut parts),
            locals: parts.extensions.remove().unwrap_or_default(),
            sources: Vec::new(),
            parts,
        })
    }
}

/// A nested router leaves only a part of the URI. But axum's `Query` sees the query as a middleware
/// has rewritten it, and so do the extractors of one place.
fn sent_uri(parts: &Parts, reads: Reads) -> &Uri {
    match parts.extensions.get() {
        Some(OriginalUri(uri))
            if !matches!(reads, Reads::Only(_)) || uri.query() == parts.uri.query() =>
        {
            uri
        }
        _ => &parts.uri,
    }
}

/// Runs one of axum's extractors that never wait.
fn extract<E: FromRequestParts<()>>(parts: &mut Parts) -> Option<Result<E, E::Rejection>> {
    E::from_request_parts(parts, &()).now_or_never()
}

fn connection(parts: &mut Parts) -> Connection {
    Connection {
        peer: peer(parts),
        is_secure: false,
    }
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn peer(parts: &mut Parts) -> Option<SocketAddr> {
    // Unlike a look in the extensions, the extractor also finds a test's `MockConnectInfo`.
    let info = extract::<axum::extract::ConnectInfo<SocketAddr>>(parts)?;
    Some(info.ok()?.0)
}

/// This target has no sockets, and axum has no `ConnectInfo` there.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn peer(_: &mut Parts) -> Option<SocketAddr> {
    None
}

fn route(parts: &mut Parts) -> Route {
    match extract::<RawPathParams>(parts) {
        Some(Ok(all)) if all.iter().next().is_none() => Ok(Vec::new()),
        Some(Ok(all)) => Ok(all
            .iter()
            .map(|(name, value)| (name.into(), value.into()))
            .collect()),
        _ => unreadable_route(parts),
    }
}

/// Only `Path` tells which parameter is at fault.
#[cold]
fn unreadable_route(parts: &mut Parts) -> Route {
    match extract::<Path<_>>(parts) {
        Some(Ok(Path(parameters))) => Ok(parameters),
        // A handler can be served without a router.
        Some(Err(PathRejection::MissingPathParams(_))) => Ok(Vec::new()),
        Some(Err(PathRejection::FailedToDeserializePathParams(ref failure)))
            if let ErrorKind::InvalidUtf8InPathParam { key } = failure.kind() =>
        {
            Err(undecodable(key))
        }
        Some(Err(other)) => Err(Report::internal(other)),
        None => Err(Report::internal("axum's `Path` is not ready")),
    }
}

/// axum's `Form` reads the query of a `GET`. Its router gives a `HEAD` to the same handler.
fn has_form_in_query(parts: &Parts) -> bool {
    parts.method == Method::GET
        || (parts.method == Method::HEAD && !parts.headers.contains_key(CONTENT_TYPE))
}

/// What `DefaultBodyLimit` allows. axum keeps the number private, but it shows as the greatest size
/// of a limited body whose own size is not known.
fn default_body_limit(parts: &mut Parts) -> usize {
    let mut probe = Request::new(Body::from_stream(stream::empty::<io::Result<Bytes>>()));
    mem::swap(probe.extensions_mut(), &mut parts.extensions);
    let mut probe = probe.with_limited_body();
    mem::swap(probe.extensions_mut(), &mut parts.extensions);
    let limit = probe.body().size_hint().upper();
    limit
        .and_then(|bytes| bytes.try_into().ok())
        .unwrap_or(usize::MAX)
}
