//! The structs that the handlers receive, with the same rules for reqsieve and for garde.
//! Neither side sanitizes.
#![expect(dead_code, reason = "some fields are only filled and printed")]

use std::fmt;
use std::io::Read;

use axum::body::Bytes;
use garde::Validate;
use reqsieve::{Sieve, Upload};
use serde::Deserialize;

use crate::models::{Country, Direction, Sort};

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
pub(super) struct Listing {
    #[sieve(max(100))]
    #[garde(length(chars, max = 100))]
    q: Option<String>,
    #[sieve(min(1))]
    #[garde(range(min = 1))]
    page: Option<u32>,
    #[sieve(between(1, 100))]
    #[garde(range(min = 1, max = 100))]
    per_page: Option<u32>,
    sort: Option<Sort>,
    order: Option<Direction>,
    #[sieve(max(30))]
    #[garde(length(chars, max = 30))]
    category: Option<String>,
    #[sieve(min(0))]
    #[garde(range(min = 0.0))]
    max_price: Option<f64>,
    in_stock: Option<bool>,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
pub(super) struct Login {
    #[sieve(email)]
    #[garde(email)]
    email: String,
    #[sieve(between(8, 72))]
    #[garde(length(chars, min = 8, max = 72))]
    password: String,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
#[garde(allow_unvalidated)]
pub(super) struct Preferences {
    #[sieve(between(1, 60))]
    #[garde(length(chars, min = 1, max = 60))]
    name: String,
    #[sieve(email)]
    #[garde(email)]
    email: String,
    #[sieve(between(13, 120))]
    #[garde(range(min = 13, max = 120))]
    age: Option<u8>,
    country: Country,
    #[sieve(max(500))]
    #[garde(length(chars, max = 500))]
    about: Option<String>,
    #[sieve(between(1, 8), each(max(20)))]
    #[garde(length(min = 1, max = 8), inner(length(chars, max = 20)))]
    topics: Vec<String>,
    #[serde(default)]
    newsletter: bool,
    #[serde(default)]
    public: bool,
}

#[derive(Debug, Deserialize, Sieve, Validate)]
pub(super) struct Invoice {
    #[sieve(between(1, 60))]
    #[garde(length(chars, min = 1, max = 60))]
    customer: String,
    #[sieve(between(1, 50))]
    #[garde(length(min = 1, max = 50), dive)]
    lines: Vec<Line>,
}

/// A row of `Invoice` and of `Import`.
#[derive(Debug, Deserialize, Sieve, Validate, reqsieve::Validate)]
struct Line {
    #[sieve(between(1, 80))]
    #[garde(length(chars, min = 1, max = 80))]
    what: String,
    #[sieve(between(1, 999))]
    #[garde(range(min = 1, max = 999))]
    qty: u16,
    #[sieve(min(0))]
    #[garde(range(min = 0.0))]
    price: f64,
    #[sieve(max(200))]
    #[garde(length(chars, max = 200))]
    note: Option<String>,
}

#[derive(Debug, Deserialize, Sieve, Validate, reqsieve::Validate)]
pub(super) struct Import {
    #[sieve(between(1, 1000))]
    #[garde(length(min = 1, max = 1000), dive)]
    lines: Vec<Line>,
}

#[derive(Debug, Deserialize, Sieve, Validate, reqsieve::Validate)]
#[garde(allow_unvalidated)]
pub(super) struct Post {
    #[sieve(between(1, 120))]
    #[garde(length(chars, min = 1, max = 120))]
    title: String,
    #[sieve(email)]
    #[garde(email)]
    author: String,
    #[sieve(between(1, 20_000))]
    #[garde(length(chars, min = 1, max = 20_000))]
    body: String,
    #[sieve(max(200))]
    #[garde(length(chars, max = 200))]
    summary: Option<String>,
    #[sieve(max(10), each(between(1, 20)))]
    #[garde(length(max = 10), inner(length(chars, min = 1, max = 20)))]
    tags: Vec<String>,
    #[sieve(between(1, 5))]
    #[garde(range(min = 1, max = 5))]
    rating: u8,
    reply_to: Option<u64>,
    draft: bool,
}

#[derive(Sieve)]
pub(super) struct Photo {
    #[sieve(between(1, 120))]
    title: String,
    #[sieve(min(1))]
    album: u32,
    /// A file's size is in KiB.
    #[sieve(max(1024))]
    file: Upload,
}

/// `Photo` as a handler collects it from axum's `Multipart`.
#[derive(Debug, Validate)]
#[garde(allow_unvalidated)]
pub(super) struct CollectedPhoto {
    #[garde(length(chars, min = 1, max = 120))]
    pub(super) title: String,
    #[garde(range(min = 1))]
    pub(super) album: u32,
    pub(super) file_name: String,
    #[garde(custom(at_most_one_mib))]
    pub(super) content: Bytes,
}

fn at_most_one_mib(content: &Bytes, (): &()) -> garde::Result {
    match content.len() <= 1024 * 1024 {
        true => Ok(()),
        false => Err(garde::Error::new("too large")),
    }
}

/// Prints as the peer's struct does, content included, so that the two can be compared.
impl fmt::Debug for Photo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut content = Vec::new();
        self.file
            .open()
            .and_then(|mut file| file.read_to_end(&mut content))
            .map_err(|_| fmt::Error)?;
        let collected = CollectedPhoto {
            title: self.title.clone(),
            album: self.album,
            file_name: self.file.name().to_owned(),
            content: content.into(),
        };
        collected.fmt(f)
    }
}
