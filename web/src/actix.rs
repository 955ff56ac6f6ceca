//! The extractors, the response and the middleware in actix-web's terms.
//!
//! actix-web is built on version 0.2 of the `http` crate, so a request's head is copied over.

use std::future::{Ready, ready};

use actix_web::body::BoxBody;
use actix_web::dev::{Payload, Service, ServiceRequest, Transform, forward_ready};
use actix_web::http::header::{self, HeaderMap, HeaderName};
use actix_web::http::{StatusCode, Version};
use actix_web::web::Data;
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, ResponseError};
use futures_util::future::{FutureExt, LocalBoxFuture};
use http::request::Parts;
use percent_encoding::percent_decode_str;
use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report, Sieve};
use serde::de::DeserializeOwned;
use tokio::task::futures::TaskLocalFuture;

use crate::exchange::{Exchange, languages};
use crate::incoming::{Incoming, Received, undecodable};
use crate::{
    Config, Configured, CursorPaged, Paged, Rejection, RequestContext, Sieved, SievedHead,
};

type Extraction<T> = LocalBoxFuture<'static, Result<T, Rejection>>;

impl<T: for<'a> Sieve<'a> + 'static> FromRequest for Sieved<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let received = receive(request.clone(), payload.take());
        async { received.await?.sieve().await.map(Self) }.boxed_local()
    }
}

impl FromRequest for RequestContext {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let received = receive(request.clone(), payload.take());
        async { Ok(Self(received.await?.context)) }.boxed_local()
    }
}

impl<T: for<'a> Sieve<'a> + 'static> FromRequest for SievedHead<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let received = receive_head(request.clone());
        async { received.await?.sieve().await.map(Self) }.boxed_local()
    }
}

impl FromRequest for Paged {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let received = receive_head(request.clone());
        async { received.await?.page() }.boxed_local()
    }
}

impl<C: DeserializeOwned + 'static> FromRequest for CursorPaged<C> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let received = receive_head(request.clone());
        async { received.await?.cursor_page() }.boxed_local()
    }
}

async fn receive(request: HttpRequest, payload: Payload) -> Result<Received, Rejection> {
    // axum refuses such a handler when it is compiled. Here the body would seem to be empty.
    if matches!(payload, Payload::None) && announces_body(&request) {
        let cause = "another extractor has taken the body: only one of a handler's may read it";
        return Err(reject(&request, Report::internal(cause)));
    }
    incoming(&request)?.receive(payload).await
}

async fn receive_head(request: HttpRequest) -> Result<Received, Rejection> {
    incoming(&request)?.receive_head()
}

fn announces_body(request: &HttpRequest) -> bool {
    let headers = request.headers();
    match headers.get(header::CONTENT_LENGTH) {
        Some(length) => length.as_bytes().iter().any(|&digit| digit != b'0'),
        None if request.version() >= Version::HTTP_2 => headers.contains_key(header::CONTENT_TYPE),
        None => headers.contains_key(header::TRANSFER_ENCODING),
    }
}

fn incoming(request: &HttpRequest) -> Result<Incoming, Rejection> {
    let parts = parts(request).map_err(|error| {
        let fault = Fault::new()
            .code("malformed")
            .with("cause", error.to_string());
        reject(
            request,
            Report::new(Cause::Unreadable, "server", &[], fault),
        )
    })?;
    Ok(Incoming {
        config: config(request),
        parts,
        peer: request.peer_addr(),
        is_secure: request.app_config().secure(),
        route: route(request),
        locals: request.extensions().get().cloned().unwrap_or_default(),
    })
}

/// A configuration that was given as application data, as actix-web's own are, counts too.
fn config(request: &HttpRequest) -> Config {
    let extensions = request.extensions();
    let as_data = || request.app_data::<Data<Config>>().map(Data::get_ref);
    let config = extensions
        .get()
        .or_else(|| request.app_data())
        .or_else(as_data);
    config.cloned().unwrap_or_default()
}

fn parts(request: &HttpRequest) -> Result<Parts, http::Error> {
    let version = match request.version() {
        Version::HTTP_09 => http::Version::HTTP_09,
        Version::HTTP_10 => http::Version::HTTP_10,
        Version::HTTP_2 => http::Version::HTTP_2,
        Version::HTTP_3 => http::Version::HTTP_3,
        _ => http::Version::HTTP_11,
    };
    let mut head = http::Request::builder()
        .method(request.method().as_str())
        .uri(request.uri().to_string())
        .version(version);
    for (name, value) in request.headers() {
        head = head.header(name.as_str(), value.as_bytes());
    }
    Ok(head.body(())?.into_parts().0)
}

/// The router has decoded all but `%25`, `%2F` and `%2B`, with U+FFFD for bytes that are not UTF-8.
fn route(request: &HttpRequest) -> Result<Vec<(String, String)>, Report> {
    let was_lossy = || percent_decode_str(request.path()).decode_utf8().is_err();
    let decoded = |(name, value): (&str, &str)| match percent_decode_str(value).decode_utf8() {
        Ok(value) if !(value.contains('\u{FFFD}') && was_lossy()) => {
            Ok((name.to_owned(), value.into_owned()))
        }
        _ => Err(undecodable(name)),
    };
    request.match_info().iter().map(decoded).collect()
}

fn exchange(config: Config, headers: &HeaderMap) -> Exchange {
    Exchange {
        config,
        languages: languages(headers.get_all(header::ACCEPT_LANGUAGE), |line| {
            http::HeaderValue::from_bytes(line.as_bytes()).ok()
        }),
    }
}

fn reject(request: &HttpRequest, report: Report) -> Rejection {
    Rejection::new(report, &exchange(config(request), request.headers()))
}

impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.report().status()).unwrap_or(StatusCode::BAD_REQUEST)
    }

    fn error_response(&self) -> HttpResponse {
        let reply = self.reply();
        let status = StatusCode::from_u16(reply.status).unwrap_or(StatusCode::BAD_REQUEST);
        let mut response = HttpResponse::with_body(status, BoxBody::new(reply.body));
        for (name, value) in reply.headers {
            if let Ok(value) = value.try_into() {
                response
                    .headers_mut()
                    .insert(HeaderName::from_static(name), value);
            }
        }
        response.extensions_mut().insert(reply.report);
        response
    }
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
        request.extensions_mut().insert(self.config.clone());
        exchange(self.config.clone(), request.headers()).scope(self.inner.call(request))
    }
}
