//! The extractors, the response and the middleware in axum's terms.

use std::net::SocketAddr;
use std::task::Poll;

use axum::body::Body;
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{ConnectInfo, FromRequest, FromRequestParts, OriginalUri, Path, Request};
use axum::response::{IntoResponse, Response};
use http::header::ACCEPT_LANGUAGE;
use http::request::Parts;
use http::{HeaderValue, StatusCode};
use reqsieve_core::{Report, Sieve};
use serde::de::DeserializeOwned;
use tokio::task::futures::TaskLocalFuture;
use tower_layer::Layer;
use tower_service::Service;

use crate::exchange::{Exchange, languages};
use crate::incoming::{Incoming, Received, undecodable};
use crate::{
    Config, Configured, CursorPaged, Paged, Rejection, RequestContext, Sieved, SievedHead,
};

impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequest<S> for Sieved<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        receive(request).await?.sieve().await.map(Self)
    }
}

impl<S: Sync> FromRequest<S> for RequestContext {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        Ok(Self(receive(request).await?.context))
    }
}

impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequestParts<S> for SievedHead<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts).await?.sieve().await.map(Self)
    }
}

impl<S: Sync> FromRequestParts<S> for Paged {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts).await?.page()
    }
}

impl<S: Sync, C: DeserializeOwned> FromRequestParts<S> for CursorPaged<C> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        receive_head(parts).await?.cursor_page()
    }
}

async fn receive(request: Request) -> Result<Received, Rejection> {
    let (parts, body) = request.into_parts();
    incoming(parts).await.receive(body.into_data_stream()).await
}

async fn receive_head(parts: &Parts) -> Result<Received, Rejection> {
    incoming(parts.clone()).await.receive_head()
}

async fn incoming(mut parts: Parts) -> Incoming {
    if let Some(OriginalUri(uri)) = parts.extensions.remove() {
        parts.uri = uri;
    }
    // Unlike a look in the extensions, the extractor also finds a test's `MockConnectInfo`.
    let peer = ConnectInfo::<SocketAddr>::from_request_parts(&mut parts, &()).await;
    Incoming {
        config: parts.extensions.remove().unwrap_or_default(),
        peer: peer.ok().map(|ConnectInfo(peer)| peer),
        is_secure: false,
        route: route(&mut parts).await,
        locals: parts.extensions.remove().unwrap_or_default(),
        parts,
    }
}

async fn route(parts: &mut Parts) -> Result<Vec<(String, String)>, Report> {
    match Path::from_request_parts(parts, &()).await {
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
        let reply = self.reply();
        let mut response = Response::new(Body::from(reply.body));
        *response.status_mut() =
            StatusCode::from_u16(reply.status).unwrap_or(StatusCode::BAD_REQUEST);
        for (name, value) in reply.headers {
            if let Ok(value) = HeaderValue::try_from(value) {
                response.headers_mut().insert(name, value);
            }
        }
        response.extensions_mut().insert(reply.report);
        response
    }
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
