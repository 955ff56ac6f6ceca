//! One handler for each contestant, written as its documentation advises.
//!
//! A timed handler drops the value that it received. With `ECHO` it prints the value into the
//! response instead, so that the contestants' results can be compared.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hint::black_box;

use axum::body::Bytes;
use axum::extract::{Multipart, Query, RawForm};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, HeaderValue};
use axum::response::{IntoResponse, Response};
use axum::{Form, Json};
use garde::Validate;
use reqsieve::web::{Sieved, SievedForm, SievedJson, SievedQuery};
use serde::de::DeserializeOwned;

use super::models::CollectedPhoto;

/// A struct that the peers can fill and check.
pub(super) trait Model: DeserializeOwned + Validate<Context = ()> + Debug {}
impl<T: DeserializeOwned + Validate<Context = ()> + Debug> Model for T {}

/// A struct whose texts a peer's handler trims by hand.
pub(super) trait Tidy {
    fn tidy(&mut self);
}

/// The work that every contestant shares, whose time is taken off theirs.
pub(super) async fn body_only(body: Bytes) -> Response {
    accept::<false>(body)
}

pub(super) async fn sieved<T: Debug, const ECHO: bool>(Sieved(value): Sieved<T>) -> Response {
    accept::<ECHO>(value)
}

pub(super) async fn sieved_query<T: Debug, const ECHO: bool>(
    SievedQuery(value): SievedQuery<T>,
) -> Response {
    accept::<ECHO>(value)
}

pub(super) async fn sieved_form<T: Debug, const ECHO: bool>(
    SievedForm(value): SievedForm<T>,
) -> Response {
    accept::<ECHO>(value)
}

pub(super) async fn sieved_json<T: Debug, const ECHO: bool>(
    SievedJson(value): SievedJson<T>,
) -> Response {
    accept::<ECHO>(value)
}

pub(super) async fn query<T: Model, const ECHO: bool>(Query(value): Query<T>) -> Response {
    validate::<ECHO>(value)
}

pub(super) async fn form<T: Model, const ECHO: bool>(Form(value): Form<T>) -> Response {
    validate::<ECHO>(value)
}

pub(super) async fn json<T: Model, const ECHO: bool>(Json(value): Json<T>) -> Response {
    validate::<ECHO>(value)
}

pub(super) async fn html_form<T: Model, const ECHO: bool>(RawForm(body): RawForm) -> Response {
    serde_html_form::from_bytes::<T>(&body).map_or_else(unreadable, validate::<ECHO>)
}

pub(super) async fn qs<T: Model, const ECHO: bool>(RawForm(body): RawForm) -> Response {
    // A browser percent-encodes the brackets.
    serde_qs::Config::new()
        .use_form_encoding(true)
        .deserialize_bytes::<T>(&body)
        .map_or_else(unreadable, validate::<ECHO>)
}

/// Unlike the others, it does not pay for a look at `Content-Type`.
pub(super) async fn sonic<T: Model, const ECHO: bool>(body: Bytes) -> Response {
    sonic_rs::from_slice::<T>(&body).map_or_else(unreadable, validate_for_sonic::<ECHO>)
}

pub(super) async fn tidied_json<T: Model + Tidy, const ECHO: bool>(
    Json(mut value): Json<T>,
) -> Response {
    value.tidy();
    validate::<ECHO>(value)
}

pub(super) async fn tidied_sonic<T: Model + Tidy, const ECHO: bool>(body: Bytes) -> Response {
    match sonic_rs::from_slice::<T>(&body) {
        Ok(mut value) => {
            value.tidy();
            validate_for_sonic::<ECHO>(value)
        }
        Err(error) => unreadable(error),
    }
}

fn validate_for_sonic<const ECHO: bool>(value: impl Model) -> Response {
    match value.validate() {
        Ok(()) => accept::<ECHO>(value),
        Err(report) => {
            let headers = [(CONTENT_TYPE, HeaderValue::from_static("application/json"))];
            let body = sonic_rs::to_vec(&report).expect("a report is plain data");
            (StatusCode::BAD_REQUEST, headers, body).into_response()
        }
    }
}

pub(super) async fn multipart<const ECHO: bool>(parts: Multipart) -> Response {
    collect_photo(parts)
        .await
        .map_or_else(unreadable, validate::<ECHO>)
}

async fn collect_photo(mut parts: Multipart) -> Result<CollectedPhoto, Box<dyn Error>> {
    let (mut title, mut album, mut file) = (None, None, None);
    while let Some(part) = parts.next_field().await? {
        match part.name() {
            Some("title") => title = Some(part.text().await?),
            Some("album") => album = Some(part.text().await?.parse::<u32>()?),
            Some("file") => {
                let name = part.file_name().ok_or("file is not a file")?.to_owned();
                file = Some((name, part.bytes().await?));
            }
            _ => {}
        }
    }
    let (file_name, content) = file.ok_or("file is missing")?;
    Ok(CollectedPhoto {
        title: title.ok_or("title is missing")?,
        album: album.ok_or("album is missing")?,
        file_name,
        content,
    })
}

fn validate<const ECHO: bool>(value: impl Validate<Context = ()> + Debug) -> Response {
    match value.validate() {
        Ok(()) => accept::<ECHO>(value),
        Err(report) => (StatusCode::BAD_REQUEST, Json(report)).into_response(),
    }
}

fn unreadable(error: impl Display) -> Response {
    (StatusCode::BAD_REQUEST, error.to_string()).into_response()
}

fn accept<const ECHO: bool>(value: impl Debug) -> Response {
    if ECHO {
        return format!("{value:?}").into_response();
    }
    drop(black_box(value));
    StatusCode::NO_CONTENT.into_response()
}
