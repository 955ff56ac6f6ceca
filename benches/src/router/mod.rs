//! Whole requests through an axum `Router`, in process: `Sieved<T>` beside the usual extractor or
//! decoder with garde.

mod handlers;
mod inputs;
mod models;
mod requests;
mod workloads;

use std::hint::black_box;

use axum::Router;
use axum::body::{Bytes, to_bytes};
use axum::http::{Request, StatusCode};
use axum::routing::{MethodRouter, any};
use tokio::runtime::{Builder, Runtime};
use tower_service::Service;

use self::requests::{Encoding, Fields};
pub use self::workloads::workloads;
use crate::dice::Dice;
use crate::timing;

/// Requests of one kind, and the contestants that take them.
#[derive(Debug)]
pub struct Workload {
    /// The name in the output.
    pub name: &'static str,
    encoding: Encoding,
    make_input: fn(&mut Dice) -> Fields,
    /// How many different inputs are sent in turn.
    count: usize,
    /// The fields that are wrong in every input. With none, every input is valid.
    faulty_fields: &'static [&'static str],
    ours: Contestant,
    peers: Vec<Contestant>,
    mistakes: Vec<Mistake>,
}

/// A change that makes a valid input break one rule.
#[derive(Debug)]
enum Mistake {
    Wrong(&'static str, String),
    Missing(&'static str),
}

#[derive(Debug)]
struct Contestant {
    name: &'static str,
    timed: Router,
    /// Responds with the value that its handler received.
    echo: Router,
}

/// Nanoseconds for one request.
#[derive(Debug)]
pub struct Times {
    /// For a handler that only reads the body. It is already taken off the other times.
    pub body_only: f64,
    /// For `Sieved<T>`.
    pub ours: f64,
    /// For each peer, by name.
    pub peers: Vec<(&'static str, f64)>,
}

impl Workload {
    /// Times the contestants in turns.
    pub fn time(&self, samples: usize) -> Times {
        let (runtime, requests) = (&runtime(), &self.requests());
        let body_only = router(any(handlers::body_only));
        let passes: Vec<_> = [&body_only, &self.ours.timed]
            .into_iter()
            .chain(self.peers.iter().map(|peer| &peer.timed))
            .map(|router| move || runtime.block_on(send_all(router.clone(), requests)))
            .collect();
        let jobs: Vec<_> = passes.iter().map(|pass| pass as &dyn Fn()).collect();
        let medians = timing::medians(&jobs, samples);
        let own_time = |median: f64| (median - medians[0]) / self.count as f64;
        Times {
            body_only: medians[0] / self.count as f64,
            ours: own_time(medians[1]),
            peers: (self.peers.iter().zip(&medians[2..]))
                .map(|(peer, median)| (peer.name, own_time(*median)))
                .collect(),
        }
    }

    /// Makes sure that every contestant does the whole job.
    ///
    /// # Panics
    /// One of them refuses a good input, reads another value from it than reqsieve does, accepts
    /// a bad input, or leaves a faulty field out of its response.
    pub fn verify(&self) {
        let (runtime, requests) = (runtime(), self.requests());
        let valid = (self.make_input)(&mut Dice::new(1));
        for contestant in self.peers.iter().chain([&self.ours]) {
            let who = format!("{} on {}", contestant.name, self.name);
            for request in &requests {
                let (status, body) = runtime.block_on(contestant.respond(request));
                if self.faulty_fields.is_empty() {
                    assert_eq!(status, StatusCode::OK, "{who}: {body}");
                    let (_, ours) = runtime.block_on(self.ours.respond(request));
                    assert_eq!(body, ours, "{who}");
                }
                for field in self.faulty_fields {
                    assert_eq!(status, StatusCode::BAD_REQUEST, "{who}: {body}");
                    assert!(body.contains(&format!("\"{field}\"")), "{who}: {body}");
                }
            }
            for mistake in &self.mistakes {
                let mut fields = valid.clone();
                match mistake {
                    Mistake::Wrong(name, value) => fields.replace(name, value.as_str()),
                    Mistake::Missing(name) => fields.remove(name),
                }
                let request = self.encoding.request(&fields);
                let (status, _) = runtime.block_on(contestant.respond(&request));
                assert!(status.is_client_error(), "{who}: {status} for {mistake:?}");
            }
        }
    }

    fn requests(&self) -> Vec<Request<Bytes>> {
        let mut dice = Dice::new(1);
        (0..self.count)
            .map(|_| self.encoding.request(&(self.make_input)(&mut dice)))
            .collect()
    }
}

impl Contestant {
    fn new(name: &'static str, timed: MethodRouter, echo: MethodRouter) -> Self {
        Self {
            name,
            timed: router(timed),
            echo: router(echo),
        }
    }

    async fn respond(&self, request: &Request<Bytes>) -> (StatusCode, String) {
        let Ok(response) = self.echo.clone().call(requests::copy(request)).await;
        let status = response.status();
        let body = to_bytes(response.into_body(), usize::MAX).await;
        let body = body.expect("a body in memory");
        (status, String::from_utf8_lossy(&body).into_owned())
    }
}

fn router(handler: MethodRouter) -> Router {
    // Like `axum::serve`, `with_state` prepares the route once rather than for each request.
    Router::new().route(requests::PATH, handler).with_state(())
}

fn runtime() -> Runtime {
    Builder::new_current_thread().build().expect("a runtime")
}

async fn send_all(mut router: Router, requests: &[Request<Bytes>]) {
    for request in requests {
        drop(black_box(router.call(requests::copy(request)).await));
    }
}
