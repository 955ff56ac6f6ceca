//! Whole requests through axum's or actix-web's router, in process: `Sieved<T>` beside the usual extractor or
//! decoder with garde.

mod actix;
mod app;
pub mod filled;
mod handlers;
mod inputs;
mod models;
mod requests;
mod workloads;

use axum::body::Bytes;
use axum::http::header::ACCEPT_LANGUAGE;
use axum::http::{HeaderValue, Request};
use tokio::runtime::{Builder, Runtime};

use self::app::App;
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
    /// The value of `Accept-Language`.
    languages: &'static str,
    /// Has a handler that only reads the body.
    body_only: App,
    /// `Sieved<T>` comes first, and has no name.
    ours: Vec<Contestant>,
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
    timed: App,
    /// Responds with the value that its handler received.
    echo: App,
}

/// Nanoseconds for one request.
#[derive(Debug)]
pub struct Times {
    /// For a handler that only reads the body. It is already taken off the other times.
    pub body_only: f64,
    /// For `Sieved<T>` and its variants, by what they add to the workload's name.
    pub ours: Vec<(&'static str, f64)>,
    /// For each peer, by name.
    pub peers: Vec<(&'static str, f64)>,
    /// For each peer in axum, when its router has one layer, as one with a `Config` has.
    pub layered_peers: Vec<(&'static str, f64)>,
}

impl Workload {
    /// Times the contestants in turns.
    pub fn time(&self, samples: usize) -> Times {
        let (runtime, requests) = (&runtime(), &self.requests());
        let own = self.ours.iter().chain(&self.peers);
        let mut apps: Vec<_> = own.map(|one| (one.name, one.timed.clone())).collect();
        let peers = self.peers.iter();
        apps.extend(peers.filter_map(|peer| Some((peer.name, peer.timed.with_layer()?))));
        let passes: Vec<_> = [&self.body_only]
            .into_iter()
            .chain(apps.iter().map(|(_, app)| app))
            .map(|app| move || runtime.block_on(app.clone().send_all(requests)))
            .collect();
        let jobs: Vec<_> = passes.iter().map(|pass| pass as &dyn Fn()).collect();
        let medians = timing::medians(&jobs, samples);
        let own_time = |median: f64| (median - medians[0]) / self.count as f64;
        let named = apps.iter().zip(&medians[1..]);
        let mut times = named.map(|((name, _), median)| (*name, own_time(*median)));
        Times {
            body_only: medians[0] / self.count as f64,
            ours: times.by_ref().take(self.ours.len()).collect(),
            peers: times.by_ref().take(self.peers.len()).collect(),
            layered_peers: times.collect(),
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
        for contestant in self.peers.iter().chain(&self.ours) {
            let who = format!("{} on {}", contestant.name, self.name);
            for request in &requests {
                let (status, body) = runtime.block_on(contestant.echo.respond(request));
                if self.faulty_fields.is_empty() {
                    assert_eq!(status, 200, "{who}: {body}");
                    let (_, ours) = runtime.block_on(self.ours[0].echo.respond(request));
                    assert_eq!(body, ours, "{who}");
                }
                for field in self.faulty_fields {
                    assert_eq!(status, 400, "{who}: {body}");
                    assert!(body.contains(&format!("\"{field}\"")), "{who}: {body}");
                }
            }
            for mistake in &self.mistakes {
                let mut fields = valid.clone();
                match mistake {
                    Mistake::Wrong(name, value) => fields.replace(name, value.as_str()),
                    Mistake::Missing(name) => fields.remove(name),
                }
                let request = self.request(&fields);
                let (status, _) = runtime.block_on(contestant.echo.respond(&request));
                assert!(
                    (400..500).contains(&status),
                    "{who}: {status} for {mistake:?}"
                );
            }
        }
    }

    fn requests(&self) -> Vec<Request<Bytes>> {
        let mut dice = Dice::new(1);
        (0..self.count)
            .map(|_| self.request(&(self.make_input)(&mut dice)))
            .collect()
    }

    fn request(&self, fields: &Fields) -> Request<Bytes> {
        let mut request = self.encoding.request(fields);
        request
            .headers_mut()
            .insert(ACCEPT_LANGUAGE, HeaderValue::from_static(self.languages));
        request
    }
}

fn runtime() -> Runtime {
    Builder::new_current_thread().build().expect("a runtime")
}
