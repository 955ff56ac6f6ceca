//! The extractors, the response and the middleware in axum's terms.

mod head;
mod precognition;

use std::error::Error;
use std::task::Poll;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{
    FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts, Request,
};
use axum::response::{IntoResponse, Response};
use futures_util::{Stream, TryStreamExt};
use http::header::{ACCEPT_ENCODING, ACCEPT_LANGUAGE, CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::request::Parts;
use http::{HeaderValue, StatusCode};
use http_body_util::LengthLimitError;
use reqsieve_core::{Format, Report, Sieve};
use reqsieve_sources::__private::{
    Reads, RequestPart, interrupted, past_outer_limit, refuses_coding,
};
use serde::de::DeserializeOwned;
use tokio::task::futures::TaskLocalFuture;
use tower_layer::Layer;
use tower_service::Service;

use self::head::AxumHead;
use crate::exchange::{Exchange, languages};
use crate::incoming::{Head, Incoming, sieve};
use crate::rejection::own_response;
use crate::responder::Responder;
use crate::uploads::uses_files;
use crate::{
    Config, Configured, CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm,
    SievedHead, SievedJson, SievedPath, SievedQuery,
};

/// Receives a request's body, and then gives the [`Incoming`] to `$then`. An `async fn` would keep
/// the request beside that, and every move of the future would copy both.
macro_rules! receive {
    ($request:ident, $reads:expr, $uses_files:expr, |$incoming:ident| $then:expr) => {{
        let (parts, body) = $request.into_parts();
        let mut $incoming = Incoming::new(AxumHead::new(parts, $reads));
        async move {
            $incoming.admit()?;
            if $incoming.head.reads() != Reads::Only(RequestPart::Query)
                && !(body.is_end_stream() && $incoming.skips_empty_body())
            {
                $incoming.receive(pieces(body), $uses_files).await?;
            }
            $then
        }
    }};
}

/// Implements axum's traits for an extractor of the body, its `Option` and its [`IfSent`].
macro_rules! sieved {
    ($($extractor:ident: $reads:expr,)*) => {$(
        impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequest<S> for $extractor<T> {
            type Rejection = Rejection;

            #[inline]
            fn from_request(request: Request, _: &S) -> impl Future<Output = Result<Self, Rejection>> {
                receive!(request, $reads, uses_files::<T>, |incoming| sieve!(incoming).map(Self))
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> OptionalFromRequest<S> for $extractor<T> {
            type Rejection = Rejection;

            async fn from_request(request: Request, _: &S) -> Result<Option<Self>, Rejection> {
                let sieved = receive!(request, $reads, uses_files::<T>, |incoming| incoming.sieve_if_sent().await);
                Ok(sieved.await?.map(Self))
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequest<S> for IfSent<$extractor<T>> {
            type Rejection = Rejection;

            async fn from_request(request: Request, state: &S) -> Result<Self, Rejection> {
                <$extractor<T> as OptionalFromRequest<S>>::from_request(request, state).await.map(Self)
            }
        }
    )*};
}

sieved! {
    Sieved: Reads::All,
    SievedJson: Reads::Only(RequestPart::Json),
    SievedForm: Reads::Only(RequestPart::Form),
}

impl<S: Sync> FromRequest<S> for RequestContext {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        receive!(request, Reads::All, |_| true, |incoming| incoming
            .request_context())
        .await
    }
}

/// Implements axum's traits for an extractor of one place in the head, its `Option` and its [`IfSent`].
macro_rules! sieved_from_head {
    ($($extractor:ident: $place:expr,)*) => {$(
        impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequestParts<S> for $extractor<T> {
            type Rejection = Rejection;

            async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
                let incoming = without_body(parts, Reads::Only($place))?;
                sieve!(incoming).map(Self)
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> OptionalFromRequestParts<S> for $extractor<T> {
            type Rejection = Rejection;

            async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Rejection> {
                let sieved = without_body(parts, Reads::Only($place))?.sieve_if_sent();
                Ok(sieved.await?.map(Self))
            }
        }

        impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequestParts<S> for IfSent<$extractor<T>> {
            type Rejection = Rejection;

            async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Rejection> {
                <$extractor<T> as OptionalFromRequestParts<S>>::from_request_parts(parts, state).await.map(Self)
            }
        }
    )*};
}

sieved_from_head! {
    SievedQuery: RequestPart::Query,
    SievedPath: RequestPart::Path,
}

impl<S: Sync, T: for<'a> Sieve<'a> + Send> FromRequestParts<S> for SievedHead<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        let incoming = without_body(parts, Reads::Head)?;
        sieve!(incoming).map(Self)
    }
}

impl<S: Sync> FromRequestParts<S> for Paged {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        without_body(parts, Reads::Head)?.page()
    }
}

impl<S: Sync, C: DeserializeOwned> FromRequestParts<S> for CursorPaged<C> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        without_body(parts, Reads::Head)?.cursor_page()
    }
}

#[inline]
fn without_body(
    parts: &mut Parts,
    reads: Reads,
) -> Result<Incoming<AxumHead<&mut Parts>>, Rejection> {
    let mut incoming = Incoming::new(AxumHead::new(parts, reads));
    incoming.admit()?;
    Ok(incoming)
}

fn pieces(body: Body) -> impl Stream<Item = Result<Bytes, Report>> {
    body.into_data_stream().map_err(body_error)
}

/// tower-http's `RequestBodyLimitLayer` cuts a body off with an error that lies under axum's own.
fn body_error(error: axum::Error) -> Report {
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    match causes.any(|cause| cause.is::<LengthLimitError>()) {
        true => past_outer_limit(),
        false => interrupted(&error),
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let (report, config) = self.for_sending();
        let choices = config.choices();
        let mut response = own_response(choices.axum_error.as_ref(), &report)
            .unwrap_or_else(|| respond(&report, choices.format));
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

fn respond(report: &Report, format: Format) -> Response {
    let mut response = Response::new(Body::from(report.render(format)));
    *response.status_mut() =
        StatusCode::from_u16(report.status()).unwrap_or(StatusCode::BAD_REQUEST);
    let headers = response.headers_mut();
    headers.insert(
        CONTENT_TYPE,
        HeaderValue::from_static(format.content_type()),
    );
    if let Ok(language) = report.language().try_into() {
        headers.insert(CONTENT_LANGUAGE, language);
    }
    headers.insert(VARY, const { HeaderValue::from_static("Accept-Language") });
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
        let mut config = self.config.clone();
        // Taking every request apart would cost each a copy.
        if let Some(Responder::ForRequest(_)) = config.choices().axum_error {
            let (parts, body) = request.into_parts();
            config = config.for_axum(&parts);
            request = Request::from_parts(parts, body);
        }
        request.extensions_mut().insert(config.clone());
        let exchange = Exchange {
            config,
            languages: languages(request.headers().get_all(ACCEPT_LANGUAGE), |line| {
                Some(line.clone())
            }),
        };
        exchange.scope(self.inner.call(request))
    }
}
