//! JSON bodies of other shapes than a flat struct: tidied text, enums, typed values, floats and
//! free-form data. `SievedJson` reads them.
#![expect(dead_code, reason = "some fields are only filled and printed")]

use std::collections::BTreeMap;

use axum::routing::any;
use chrono::{DateTime, NaiveDate, Utc};
use garde::Validate;
use reqsieve::Sieve;
use serde::Deserialize;
use uuid::Uuid;

use super::super::handlers::{self, Model, Tidy};
use super::super::inputs::shapes as made;
use super::super::requests::{Encoding, Fields};
use super::super::{App, Contestant, Mistake, Workload};
use super::{ENGLISH, body_only, config, json_peers, wrong};
use crate::dice::Dice;
use crate::models::Country;

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
struct TidyPost {
    #[sieve(trim, between(1, 120))]
    #[garde(length(chars, min = 1, max = 120))]
    title: String,
    #[sieve(trim, lower, email)]
    #[garde(email)]
    author: String,
    #[sieve(trim, between(1, 20_000))]
    #[garde(length(chars, min = 1, max = 20_000))]
    body: String,
    #[sieve(trim, max(200))]
    #[garde(length(chars, max = 200))]
    summary: Option<String>,
    #[sieve(max(10), each(trim, between(1, 20)))]
    #[garde(length(max = 10), inner(length(chars, min = 1, max = 20)))]
    tags: Vec<String>,
    #[sieve(between(1, 5))]
    #[garde(range(min = 1, max = 5))]
    rating: u8,
    reply_to: Option<u64>,
    draft: bool,
}

impl Tidy for TidyPost {
    fn tidy(&mut self) {
        let texts = [&mut self.title, &mut self.author, &mut self.body].into_iter();
        for text in texts.chain(&mut self.summary).chain(&mut self.tags) {
            text.truncate(text.trim_end().len());
            text.drain(..text.len() - text.trim_start().len());
        }
        self.author.make_ascii_lowercase();
    }
}

#[derive(Debug, Deserialize, Sieve, Validate)]
struct Events {
    #[sieve(between(1, 100))]
    #[garde(length(min = 1, max = 100), dive)]
    events: Vec<Event>,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
#[serde(tag = "type", rename_all = "lowercase")]
#[garde(allow_unvalidated)]
enum Event {
    View {
        #[sieve(max(200))]
        #[garde(length(chars, max = 200))]
        page: String,
        at: u64,
    },
    Click {
        x: u16,
        y: u16,
        at: u64,
    },
    Search {
        #[sieve(between(1, 100))]
        #[garde(length(chars, min = 1, max = 100))]
        words: String,
        hits: u32,
        at: u64,
    },
}

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
struct Booking {
    id: Uuid,
    guest: Uuid,
    made: DateTime<Utc>,
    arrival: NaiveDate,
    country: Country,
    #[sieve(regex("/^[A-Z]{3}-[0-9]{5}$/"))]
    #[garde(pattern("^[A-Z]{3}-[0-9]{5}$"))]
    code: String,
    #[garde(dive)]
    room: Room,
    wishes: BTreeMap<String, String>,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
struct Room {
    #[sieve(between(1, 60))]
    #[garde(length(chars, min = 1, max = 60))]
    name: String,
    #[sieve(between(1, 6))]
    #[garde(range(min = 1, max = 6))]
    beds: u8,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
struct Webhook {
    #[sieve(between(1, 40))]
    #[garde(length(chars, min = 1, max = 40))]
    action: String,
    number: u32,
    live: bool,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
struct Embeddings {
    #[sieve(between(1, 16))]
    #[garde(length(min = 1, max = 16))]
    vectors: Vec<Vec<f32>>,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
struct Record {
    #[sieve(between(1, 60))]
    #[garde(length(chars, min = 1, max = 60))]
    name: String,
    data: serde_json::Value,
}

pub(super) fn workloads() -> [Workload; 6] {
    let tidied = Workload {
        peers: vec![
            contestant!("axum-json", tidied_json, TidyPost),
            contestant!("sonic-rs", tidied_sonic, TidyPost),
        ],
        ..workload::<TidyPost>("tidied", made::untidy_post, 500, wrong("title", r#""  ""#))
    };
    let no_words = r#"[{"type":"search","words":"","hits":0,"at":1}]"#;
    [
        tidied,
        workload::<Events>("events", made::events, 64, wrong("events", no_words)),
        workload::<Booking>("typed", made::booking, 500, wrong("code", r#""abc-12345""#)),
        workload::<Webhook>("webhook", made::webhook, 32, wrong("action", r#""""#)),
        workload::<Embeddings>("floats", made::vectors, 16, wrong("vectors", "[]")),
        workload::<Record>("free-form", made::record, 200, wrong("name", r#""""#)),
    ]
}

fn workload<T: Model + for<'a> Sieve<'a> + Send + 'static>(
    name: &'static str,
    make_input: fn(&mut Dice) -> Fields,
    count: usize,
    mistake: Mistake,
) -> Workload {
    Workload {
        name,
        encoding: Encoding::Json,
        make_input,
        count,
        faulty_fields: &[],
        languages: ENGLISH,
        body_only: body_only(),
        ours: vec![
            contestant!("", sieved_json, T),
            contestant!(
                "+config",
                |handler| App::axum_with(config(), any(handler)),
                handlers::sieved_json,
                T
            ),
        ],
        peers: json_peers::<T>(),
        mistakes: vec![mistake],
    }
}
