//! The extractors, the response and the middleware in axum's terms.

mod precognition;

use std::error::Error;
use std::net::SocketAddr;
use std::task::Poll;
use std::{io, mem};

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{
    ConnectInfo, FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts,
    OriginalUri, Path, Request,
};
use axum::response::{IntoResponse, Response};
use axum::{RequestExt, RequestPartsExt};
use futures_util::{TryStreamExt, stream};
use http::header::{ACCEPT_ENCODING, ACCEPT_LANGUAGE, CONTENT_TYPE};
use http::request::Parts;
use http::{HeaderValue, Method, StatusCode};
use http_body_util::LengthLimitError;
use reqsieve_core::{Report, Sieve};
use reqsieve_sources::__private::{Place, interrupted, past_outer_limit, refuses_coding};
use serde::de::DeserializeOwned;
use tokio::task::futures::TaskLocalFuture;
use tower_layer::Layer;
use tower_service::Service;

use crate::exchange::{Exchange, languages};
use crate::incoming::{Incoming, Reads, Received, no_body, undecodable};
use crate::rejection::{Reply, own_response};
use crate::uploads::{UsesFiles, uses_files};
use crate::{
    Config, Configured, CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm,
    SievedHead, SievedJson, SievedQuery,
};

/// Implements one of axum's two pairs of traits for an extractor, its `Option` and its [`IfSent`].
macro_rules! sieved {
    ($extractor:ident: $required:ident, $optional:ident, $method:ident($request:ty), $receive:ident($($reads:expr),*)) => {
        impl<S: Sync, T: for<'a> Sieve<'a> + Send> $required<S> for $extractor<T> {
            type Rejection = Rejection;

            async fn $method(request: $request, _: &S) -> Result<Self, Rejection> {
                $receive(request, $($reads),*).await?.sieve().await.map(Self)
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> $optional<S> for $extractor<T> {
            type Rejection = Rejection;

            async fn $method(request: $request, _: &S) -> Result<Option<Self>, Rejection> {
                let received = $receive(request, $($reads),*).await?;
                Ok(received.sieve_if_sent().await?.map(Self))
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> $required<S> for IfSent<$extractor<T>> {
            type Rejection = Rejection;

            async fn $method(request: $request, state: &S) -> Result<Self, Rejection> {
                <$extractor<T> as $optional<S>>::$method(request, state)
                    .await
                    .map(Self)
            }
        }
    };
    ($extractor:ident reads body: $reads:expr) => {
        sieved!($extractor: FromRequest, OptionalFromRequest, from_request(Request), receive($reads, uses_files::<T>));
    };
    ($extractor:ident reads head: $reads:expr) => {
        sieved!($extractor: FromRequestParts, OptionalFromRequestParts, from_request_parts(&mut Parts), receive_head($reads));
    };
}

sieved!(Sieved reads body: Reads::All);
sieved!(SievedJson reads body: Reads::Only(Place::Json));
sieved!(SievedForm reads body: Reads::Only(Place::Form));
sieved!(SievedQuery reads head: Reads::Only(Place::Query));

impl<S: Sync> FromRequest<S> for RequestContext {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        Ok(Self(receive(request, Reads::All, |_| true).await?.context))
    }
}

impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequestParts<S> for SievedHead<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts, Reads::Head)
            .await?
            .sieve()
            .await
            .map(Self)
    }
}

impl<S: Sync> FromRequestParts<S> for Paged {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts, Reads::Head).await?.page()
    }
}

impl<S: Sync, C: DeserializeOwned> FromRequestParts<S> for CursorPaged<C> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts, Reads::Head).await?.cursor_page()
    }
}

async fn receive(
    request: Request,
    mut reads: Reads,
    uses_files: UsesFiles,
) -> Result<Received, Rejection> {
    let (mut parts, body) = request.into_parts();
    if reads == Reads::Only(Place::Form) && has_form_in_query(&parts) {
        reads = Reads::Only(Place::Query);
    }
    let body_limit = (reads != Reads::All).then(|| default_body_limit(&mut parts));
    let incoming = Incoming {
        body_limit,
        uses_files,
        ..incoming(parts, reads).await
    };
    incoming
        .receive(reads, body.into_data_stream().map_err(body_error))
        .await
}

/// tower-http's `RequestBodyLimitLayer` cuts a body off with an error that lies under axum's own.
fn body_error(error: axum::Error) -> Report {
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    match causes.any(|cause| cause.is::<LengthLimitError>()) {
        true => past_outer_limit(),
        false => interrupted(&error),
    }
}

async fn receive_head(parts: &Parts, reads: Reads) -> Result<Received, Rejection> {
    incoming(parts.clone(), reads)
        .await
        .receive(reads, no_body())
        .await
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

async fn incoming(mut parts: Parts, reads: Reads) -> Incoming {
    // axum's `Query` sees the query as a middleware has rewritten it.
    if let Some(OriginalUri(uri)) = parts.extensions.remove()
        && (!matches!(reads, Reads::Only(_)) || uri.query() == parts.uri.query())
    {
        parts.uri = uri;
    }
    // Unlike a look in the extensions, the extractor also finds a test's `MockConnectInfo`.
    let peer = parts.extract::<ConnectInfo<SocketAddr>>().await;
    Incoming {
        config: parts.extensions.remove().unwrap_or_default(),
        peer: peer.ok().map(|ConnectInfo(peer)| peer),
        is_secure: false,
        route: route(&mut parts).await,
        locals: parts.extensions.remove().unwrap_or_default(),
        body_limit: None,
        uses_files: |_| false,
        parts,
    }
}

async fn route(parts: &mut Parts) -> Result<Vec<(String, String)>, Report> {
    match parts.extract().await {
        Ok(Path(parameters)) => Ok(parameters),
        // A handler can be served without a router.
        Err(PathRejection::MissingPathParams(_)) => Ok(Vec::new()),
        Err(PathRejection::FailedToDeserializePathParams(ref failure))
            if let ErrorKind::InvalidUtf8InPathParam { key } = failure.kind() =>
        {
            Err(undecodable(key))
        }
        Err(other) => Err(Report::internal(other)),
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let (report, config) = self.for_sending();
        let choices = config.choices();
        let mut response = own_response(choices.axum_error.as_ref(), &report)
            .unwrap_or_else(|| respond(Reply::new(&report, choices.format)));
        if refuses_coding(&report) {
            let none = HeaderValue::from_static("identity");
            response
                .headers_mut()
                .entry(ACCEPT_ENCODING)
                .or_insert(none);
        }
        response.extensions_mut().insert(report);
        response
    }
}

fn respond(reply: Reply) -> Response {
    let mut response = Response::new(Body::from(reply.body));
    *response.status_mut() = StatusCode::from_u16(reply.status).unwrap_or(StatusCode::BAD_REQUEST);
    for (name, value) in reply.headers {
        if let Ok(value) = HeaderValue::try_from(value) {
            response.headers_mut().insert(name, value);
        }
    }
    response
}

impl<S> Layer<S> for Config {
    type Service = Configured<S>;

    fn layer(&self, inner: S) -> Configured<S> {
        self.around(inner)
    }
}

impl<S: Service<Request<B>>, B> Service<Request<B>> for Configured<S> {
    type Response = S::Response;
    type Error = S::Error;
    type Future = TaskLocalFuture<Exchange, S::Future>;

    fn poll_ready(&mut self, task: &mut std::task::Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(task)
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        request.extensions_mut().insert(self.config.clone());
        let exchange = Exchange {
            config: self.config.clone(),
            languages: languages(request.headers().get_all(ACCEPT_LANGUAGE), |line| {
                Some(line.clone())
            }),
        };
        exchange.scope(self.inner.call(request))
    }
}
