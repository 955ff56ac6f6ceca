//! [`Precognition`] and [`PrecognitionHeader`] as actix-web middleware.

use reqsieve_core::Format;
use std::future::{Ready, ready};

use actix_web::body::{BoxBody, EitherBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::InternalError;
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue, VARY};
use actix_web::{FromRequest, HttpMessage, HttpResponse};
use futures_util::future::{FutureExt, LocalBoxFuture, TryFutureExt};

use crate::precognition::{
    Answer, PRECOGNITION, Question, SUCCESS, VALIDATE_ONLY, is_precognitive,
};
use crate::{Precognition, PrecognitionHeader};

impl<E, S, B> Transform<S, ServiceRequest> for Precognition<E>
where
    E: FromRequest + 'static,
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error: 'static, Future: 'static>,
    B: 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = S::Error;
    type Transform = Precognition<E, S>;
    type InitError = ();
    type Future = Ready<Result<Self::Transform, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(Precognition::around(inner)))
    }
}

impl<E, S, B> Service<ServiceRequest> for Precognition<E, S>
where
    E: FromRequest + 'static,
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error: 'static, Future: 'static>,
    B: 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = S::Error;
    type Future = LocalBoxFuture<'static, Result<Self::Response, S::Error>>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        let lines = |name| request.headers().get_all(name);
        match Question::of(lines(PRECOGNITION), lines(VALIDATE_ONLY)) {
            Some(question) => validate::<E>(question, request)
                .map(|response| Ok(varying(response.map_into_right_body())))
                .boxed_local(),
            None => (self.inner.call(request))
                .map_ok(|response| varying(response.map_into_left_body()))
                .boxed_local(),
        }
    }
}

fn varying<B>(mut response: ServiceResponse<B>) -> ServiceResponse<B> {
    response
        .headers_mut()
        .append(VARY, HeaderValue::from_static("Precognition"));
    response
}

async fn validate<E: FromRequest>(
    question: Question,
    mut request: ServiceRequest,
) -> ServiceResponse {
    let config = question.narrow(super::config(request.request()));
    request.extensions_mut().insert(config);
    let passed = || {
        HttpResponse::NoContent()
            .insert_header((SUCCESS, "true"))
            .finish()
    };
    let mut response = match request
        .extract::<E>()
        .await
        .map_err(HttpResponse::from_error)
    {
        Ok(_) => passed(),
        Err(refusal) => {
            let report = refusal.extensions().get().cloned();
            match question.answer(report) {
                None => refusal,
                Some(Answer::Passed) => passed(),
                Some(Answer::Failed { report, body }) => {
                    let response = super::respond(&report, Format::Laravel);
                    let mut response = response.set_body(BoxBody::new(body));
                    response.extensions_mut().insert(report);
                    response
                }
            }
        }
    };
    response.headers_mut().insert(
        HeaderName::from_static(PRECOGNITION),
        HeaderValue::from_static("true"),
    );
    request.into_response(response)
}

impl<S, B> Transform<S, ServiceRequest> for PrecognitionHeader
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = actix_web::Error>,
    S::Future: 'static,
    B: 'static,
{
    type Response = ServiceResponse<B>;
    type Error = actix_web::Error;
    type Transform = PrecognitionHeader<S>;
    type InitError = ();
    type Future = Ready<Result<Self::Transform, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(PrecognitionHeader { inner }))
    }
}

impl<S, B> Service<ServiceRequest> for PrecognitionHeader<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = actix_web::Error>,
    S::Future: 'static,
    B: 'static,
{
    type Response = ServiceResponse<B>;
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, Result<Self::Response, Self::Error>>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        if !is_precognitive(request.headers().get_all(PRECOGNITION)) {
            return self.inner.call(request).boxed_local();
        }
        let mark = |outcome: Result<Self::Response, Self::Error>| match outcome {
            Ok(mut response) => {
                mark_refusal(response.response_mut());
                Ok(response)
            }
            // A middleware may refuse with an error, which becomes a response only further out.
            Err(error) => {
                let mut response = error.error_response();
                mark_refusal(&mut response);
                Err(InternalError::from_response(error, response).into())
            }
        };
        self.inner.call(request).map(mark).boxed_local()
    }
}

fn mark_refusal<B>(response: &mut HttpResponse<B>) {
    if response.status() >= StatusCode::BAD_REQUEST {
        response.headers_mut().insert(
            HeaderName::from_static(PRECOGNITION),
            HeaderValue::from_static("true"),
        );
    }
}
