//! The extractors, the response and the middleware in actix-web's terms.

mod compression;
mod head;
mod precognition;

use std::convert::identity;
use std::future::{Ready, ready};

use actix_web::body::BoxBody;
use actix_web::dev::{Payload, Service, ServiceRequest, Transform, forward_ready};
use actix_web::error::PayloadError;
use actix_web::http::header::{self, HeaderMap, HeaderValue};
use actix_web::http::{StatusCode, Version};
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, ResponseError};
use futures_util::future::LocalBoxFuture;
use futures_util::{TryStreamExt, stream};
use reqsieve_core::{Format, Report, Sieve};
use reqsieve_sources::__private::{
    Reads, RequestPart, body_limit, interrupted, past_outer_limit, refuses_coding,
};
use serde::de::DeserializeOwned;
use tokio::task::futures::TaskLocalFuture;

use self::head::{ActixHead, config};
use crate::exchange::{Exchange, languages};
use crate::incoming::{Incoming, sieve};
use crate::rejection::own_response;
use crate::uploads::{UsesFiles, uses_files};
use crate::{
    Config, Configured, CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm,
    SievedHead, SievedJson, SievedPath, SievedQuery,
};

type Extraction<T> = LocalBoxFuture<'static, Result<T, Rejection>>;

/// Receives a request's body, and then gives the [`Incoming`] to `$then`. `$refused` gets the
/// rejection if that fails.
macro_rules! receive {
    ($request:ident, $payload:ident, $reads:expr, $uses_files:expr, $refused:expr, |$incoming:ident| $then:expr) => {{
        let (mut $incoming, payload) = begin($request, $payload, $reads);
        Box::pin(async move {
            receive(&mut $incoming, payload, $uses_files)
                .await
                .map_err($refused)?;
            $then
        })
    }};
}

/// Implements `FromRequest` for each extractor and its [`IfSent`].
macro_rules! sieved {
    ($($extractor:ident: $reads:expr,)*) => {$(
        impl<T: for<'a> Sieve<'a> + 'static> FromRequest for $extractor<T> {
            type Error = Rejection;
            type Future = Extraction<Self>;

            fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                // actix-web's `Option` drops any extractor's error, and an extractor cannot tell that
                // it is in one. So if input was refused and nobody looks at the rejection, that is logged.
                receive!(request, payload, $reads, uses_files::<T>, Rejection::log_if_ignored, |incoming| {
                    let is_sent = incoming.is_sent();
                    match sieve!(incoming) {
                        Err(rejection) if is_sent => Err(rejection.log_if_ignored()),
                        sieved => sieved.map(Self),
                    }
                })
            }
        }

        impl<T: for<'a> Sieve<'a> + 'static> FromRequest for IfSent<$extractor<T>> {
            type Error = Rejection;
            type Future = Extraction<Self>;

            fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                receive!(request, payload, $reads, uses_files::<T>, identity, |incoming| {
                    Ok(Self(incoming.sieve_if_sent().await?.map($extractor)))
                })
            }
        }
    )*};
}

sieved! {
    Sieved: Reads::All,
    SievedJson: Reads::Only(RequestPart::Json),
    SievedForm: Reads::Only(RequestPart::Form),
    SievedQuery: Reads::Only(RequestPart::Query),
    SievedPath: Reads::Only(RequestPart::Path),
}

impl FromRequest for RequestContext {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive!(
            request,
            payload,
            Reads::All,
            |_| true,
            identity,
            |incoming| incoming.request_context()
        )
    }
}

impl<T: for<'a> Sieve<'a> + 'static> FromRequest for SievedHead<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive!(
            request,
            payload,
            Reads::Head,
            |_| false,
            identity,
            |incoming| sieve!(incoming).map(Self)
        )
    }
}

impl FromRequest for Paged {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive!(
            request,
            payload,
            Reads::Head,
            |_| false,
            identity,
            |incoming| incoming.page()
        )
    }
}

impl<C: DeserializeOwned + 'static> FromRequest for CursorPaged<C> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive!(
            request,
            payload,
            Reads::Head,
            |_| false,
            identity,
            |incoming| incoming.cursor_page()
        )
    }
}

/// Takes the payload only if it is read.
#[inline]
fn begin(
    request: &HttpRequest,
    payload: &mut Payload,
    reads: Reads,
) -> (Incoming<ActixHead>, Option<Payload>) {
    let reads_body = !matches!(
        reads,
        Reads::Head | Reads::Only(RequestPart::Query | RequestPart::Path)
    );
    let incoming = Incoming::new(ActixHead {
        request: request.clone(),
        reads,
        is_decompressed: false,
    });
    (incoming, reads_body.then(|| payload.take()))
}

async fn receive(
    incoming: &mut Incoming<ActixHead>,
    payload: Option<Payload>,
    uses_files: UsesFiles,
) -> Result<(), Rejection> {
    incoming.admit()?;
    let Some(payload) = payload else {
        return Ok(());
    };
    let ActixHead { request, reads, .. } = &incoming.head;
    let is_absent = matches!(payload, Payload::None);
    if is_absent && announces_body(request) {
        // axum refuses such a handler when it is compiled. Here the body would seem to be empty.
        let cause = "another extractor has taken the body: only one of a handler's may read it";
        return Err(incoming.refuse(Report::internal(cause)));
    }
    match request.headers().get(header::CONTENT_ENCODING) {
        Some(coding) if *reads != Reads::All || compression::is_read(request) => {
            let limit = body_limit(&incoming.config.choices().settings);
            let body = Box::pin(compression::decompress(payload, coding, limit)).await;
            incoming.head.is_decompressed = *reads == Reads::All;
            let body = body.map_err(|report| incoming.refuse(report))?;
            Box::pin(incoming.receive(stream::iter([Ok(body)]), uses_files)).await
        }
        _ if is_absent && incoming.skips_empty_body() => Ok(()),
        _ => {
            incoming
                .receive(payload.map_err(body_error), uses_files)
                .await
        }
    }
}

fn body_error(error: PayloadError) -> Report {
    match error {
        PayloadError::Overflow => past_outer_limit(),
        _ => interrupted(&error),
    }
}

fn announces_body(request: &HttpRequest) -> bool {
    let headers = request.headers();
    match headers.get(header::CONTENT_LENGTH) {
        Some(length) => length.as_bytes().iter().any(|&digit| digit != b'0'),
        None if request.version() >= Version::HTTP_2 => headers.contains_key(header::CONTENT_TYPE),
        None => headers.contains_key(header::TRANSFER_ENCODING),
    }
}

fn exchange(config: Config, headers: &HeaderMap) -> Exchange {
    Exchange {
        config,
        languages: languages(headers.get_all(header::ACCEPT_LANGUAGE), |line| {
            http::HeaderValue::from_bytes(line.as_bytes()).ok()
        }),
    }
}

impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.report().status()).unwrap_or(StatusCode::BAD_REQUEST)
    }

    fn error_response(&self) -> HttpResponse {
        let (report, config) = self.copy().for_sending();
        let choices = config.choices();
        let mut response = own_response(choices.actix_error.as_ref(), &report)
            .unwrap_or_else(|| respond(&report, choices.format));
        if refuses_coding(&report) && !response.headers().contains_key(header::ACCEPT_ENCODING) {
            response
                .headers_mut()
                .insert(header::ACCEPT_ENCODING, compression::accepted());
        }
        response.extensions_mut().insert(report);
        response
    }
}

fn respond(report: &Report, format: Format) -> HttpResponse {
    let status = StatusCode::from_u16(report.status()).unwrap_or(StatusCode::BAD_REQUEST);
    let mut response = HttpResponse::with_body(status, BoxBody::new(report.render(format)));
    let headers = response.headers_mut();
    headers.insert(
        header::CONTENT_TYPE,
        HeaderValue::from_static(format.content_type()),
    );
    if let Ok(language) = report.language().try_into() {
        headers.insert(header::CONTENT_LANGUAGE, language);
    }
    headers.insert(header::VARY, HeaderValue::from_static("Accept-Language"));
    response
}

impl<S: Service<ServiceRequest>> Transform<S, ServiceRequest> for Config {
    type Response = S::Response;
    type Error = S::Error;
    type Transform = Configured<S>;
    type InitError = ();
    type Future = Ready<Result<Configured<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(self.around(inner)))
    }
}

impl<S: Service<ServiceRequest>> Service<ServiceRequest> for Configured<S> {
    type Response = S::Response;
    type Error = S::Error;
    type Future = TaskLocalFuture<Exchange, S::Future>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        let config = self.config.clone().for_actix(request.request());
        request.extensions_mut().insert(config.clone());
        exchange(config, request.headers()).scope(self.inner.call(request))
    }
}
