//! The handlers for actix-web. They work as those for axum do.

use std::fmt::Debug;
use std::hint::black_box;

use actix_web::HttpResponse;
use actix_web::web::{Bytes, Form, Json, Query};
use reqsieve::web::Sieved;

use super::handlers::Model;

pub(super) async fn body_only(body: Bytes) -> HttpResponse {
    accept::<false>(body)
}

pub(super) async fn sieved<T: Debug, const ECHO: bool>(Sieved(value): Sieved<T>) -> HttpResponse {
    accept::<ECHO>(value)
}

pub(super) async fn query<T: Model, const ECHO: bool>(Query(value): Query<T>) -> HttpResponse {
    validate::<ECHO>(value)
}

pub(super) async fn form<T: Model, const ECHO: bool>(Form(value): Form<T>) -> HttpResponse {
    validate::<ECHO>(value)
}

pub(super) async fn json<T: Model, const ECHO: bool>(Json(value): Json<T>) -> HttpResponse {
    validate::<ECHO>(value)
}

fn validate<const ECHO: bool>(value: impl Model) -> HttpResponse {
    match value.validate() {
        Ok(()) => accept::<ECHO>(value),
        Err(report) => HttpResponse::BadRequest().json(report),
    }
}

fn accept<const ECHO: bool>(value: impl Debug) -> HttpResponse {
    if ECHO {
        return HttpResponse::Ok().body(format!("{value:?}"));
    }
    drop(black_box(value));
    HttpResponse::NoContent().finish()
}
