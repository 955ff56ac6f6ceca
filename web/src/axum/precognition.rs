//! [`Precognition`] and [`PrecognitionHeader`] as tower layers.

use reqsieve_core::Format;
use std::task::{Context, Poll};

use axum::extract::{FromRequest, Request};
use axum::response::{IntoResponse, Response};
use futures_util::future::{BoxFuture, FutureExt, TryFutureExt};
use http::header::VARY;
use http::{HeaderValue, StatusCode};
use tower_layer::Layer;
use tower_service::Service;

use crate::precognition::{
    Answer, PRECOGNITION, Question, SUCCESS, VALIDATE_ONLY, is_precognitive,
};
use crate::{Config, Precognition, PrecognitionHeader};

impl<E, S> Layer<S> for Precognition<E> {
    type Service = Precognition<E, S>;

    fn layer(&self, inner: S) -> Self::Service {
        Precognition::around(inner)
    }
}

impl<E, S> Service<Request> for Precognition<E, S>
where
    E: FromRequest<()> + 'static,
    S: Service<Request, Response: IntoResponse + 'static, Error: 'static, Future: Send + 'static>,
{
    type Response = Response;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Response, S::Error>>;

    fn poll_ready(&mut self, task: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(task)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let lines = |name| request.headers().get_all(name).iter();
        match Question::of(lines(PRECOGNITION), lines(VALIDATE_ONLY)) {
            Some(question) => validate::<E>(question, request)
                .map(varying)
                .map(Ok)
                .boxed(),
            None => self.inner.call(request).map_ok(varying).boxed(),
        }
    }
}

fn varying(response: impl IntoResponse) -> Response {
    let mut response = response.into_response();
    response
        .headers_mut()
        .append(VARY, HeaderValue::from_static("Precognition"));
    response
}

async fn validate<E: FromRequest<()>>(question: Question, mut request: Request) -> Response {
    let config = request
        .extensions_mut()
        .remove::<Config>()
        .unwrap_or_default();
    request.extensions_mut().insert(question.narrow(config));
    let passed = || (StatusCode::NO_CONTENT, [(SUCCESS, "true")]).into_response();
    let response = match E::from_request(request, &())
        .await
        .map_err(IntoResponse::into_response)
    {
        Ok(_) => passed(),
        Err(refusal) => match question.answer(refusal.extensions().get().cloned()) {
            None => refusal,
            Some(Answer::Passed) => passed(),
            Some(Answer::Failed { report, body }) => {
                let mut response = super::respond(&report, Format::Laravel);
                *response.body_mut() = body.into();
                response.extensions_mut().insert(report);
                response
            }
        },
    };
    ([(PRECOGNITION, "true")], response).into_response()
}

impl<S> Layer<S> for PrecognitionHeader {
    type Service = PrecognitionHeader<S>;

    fn layer(&self, inner: S) -> Self::Service {
        PrecognitionHeader { inner }
    }
}

impl<S> Service<Request> for PrecognitionHeader<S>
where
    S: Service<Request, Response: IntoResponse + 'static, Error: 'static, Future: Send + 'static>,
{
    type Response = Response;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Response, S::Error>>;

    fn poll_ready(&mut self, task: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(task)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let is_precognitive = is_precognitive(request.headers().get_all(PRECOGNITION).iter());
        let mark = move |response: S::Response| {
            let mut response = response.into_response();
            if is_precognitive && response.status() >= StatusCode::BAD_REQUEST {
                let yes = HeaderValue::from_static("true");
                response.headers_mut().insert(PRECOGNITION, yes);
            }
            response
        };
        self.inner.call(request).map_ok(mark).boxed()
    }
}
