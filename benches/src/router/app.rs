//! An application of one route, in either framework.

use std::hint::black_box;
use std::rc::Rc;

use actix_web::dev::{Service as _, ServiceResponse};
use actix_web::test::{self, TestRequest};
use axum::Router;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::DefaultBodyLimit;
use axum::http::Request;
use axum::routing::MethodRouter;
use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use reqsieve::web::Config;
use tower_service::Service as _;

use super::requests::PATH;

type ActixService = dyn Fn(TestRequest) -> LocalBoxFuture<'static, ServiceResponse>;

#[derive(Clone)]
pub(super) enum App {
    Axum(Router),
    Actix(Rc<ActixService>),
}

impl App {
    pub(super) fn axum(handler: MethodRouter) -> Self {
        // Like `axum::serve`, `with_state` prepares the route once rather than for each request.
        Self::Axum(Router::new().route(PATH, handler).with_state(()))
    }

    pub(super) fn axum_with(config: Config, handler: MethodRouter) -> Self {
        Self::Axum(
            Router::new()
                .route(PATH, handler)
                .layer(config)
                .with_state(()),
        )
    }

    /// The same axum application with one layer, which does about as little as a layer can.
    pub(super) fn with_layer(&self) -> Option<Self> {
        let Self::Axum(router) = self else {
            return None;
        };
        let layered = router.clone().layer(DefaultBodyLimit::max(2 << 20));
        Some(Self::Axum(layered.with_state(())))
    }

    pub(super) fn actix(route: actix_web::Route) -> Self {
        let service = test::init_service(actix_web::App::new().route(PATH, route));
        let service = service.now_or_never().expect("nothing to wait for");
        Self::Actix(Rc::new(move |request| {
            let mut request = request.to_request();
            // A server gives such a request no payload, where a test request has an empty one.
            if !request.head().headers.contains_key("content-length") {
                drop(request.take_payload());
            }
            let response = service.call(request);
            response
                .map(|response| response.expect("a response"))
                .boxed_local()
        }))
    }

    pub(super) async fn send_all(mut self, requests: &[Request<Bytes>]) {
        for request in requests {
            match &mut self {
                Self::Axum(router) => drop(black_box(router.call(for_axum(request)).await)),
                Self::Actix(service) => drop(black_box(service(for_actix(request)).await)),
            }
        }
    }

    /// The status and the body of the response.
    pub(super) async fn respond(&self, request: &Request<Bytes>) -> (u16, String) {
        let (status, body) = match self {
            Self::Axum(router) => {
                let Ok(response) = router.clone().call(for_axum(request)).await;
                let status = response.status().as_u16();
                let body = to_bytes(response.into_body(), usize::MAX).await;
                (status, body.expect("a body in memory"))
            }
            Self::Actix(service) => {
                let response = service(for_actix(request)).await;
                (response.status().as_u16(), test::read_body(response).await)
            }
        };
        (status, String::from_utf8_lossy(&body).into_owned())
    }
}

/// A copy for a router to consume. The body is shared, and arrives in one piece.
fn for_axum(request: &Request<Bytes>) -> Request<Body> {
    request.clone().map(Body::from)
}

fn for_actix(request: &Request<Bytes>) -> TestRequest {
    let method = request.method().as_str().parse().expect("a method");
    let target = request.uri().path_and_query().expect("a path").as_str();
    let mut copy = TestRequest::with_uri(target).method(method);
    for (name, value) in request.headers() {
        copy = copy.insert_header((name.as_str(), value.as_bytes()));
    }
    match request.body().is_empty() {
        true => copy,
        false => copy.set_payload(request.body().clone()),
    }
}

impl std::fmt::Debug for App {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("App")
    }
}
