//! What a refusal leaves beside its report: a request's id in the response, and a line in the log.

use std::collections::BTreeMap;

use actix_web::error::InternalError;
use actix_web::{HttpMessage, ResponseError};
use reqsieve::prelude::*;
use reqsieve::web::{Config, Locals};
use serde_json::json;

use super::client::{JSON, Server};
use super::logged;
use super::servers::ACTIX;

/// Adds the request's id to the usual response. The outer middleware has set the `Locals`.
pub(super) fn config() -> Config {
    let id = |sent: Option<&[u8]>, has_locals: bool| {
        format!("{} {has_locals}", sent.unwrap_or_default().escape_ascii())
    };
    Config::new()
        .invalid_status(422)
        .axum_error_with(
            move |request| {
                let sent = request.headers.get("x-id").map(|id| id.as_bytes());
                id(sent, request.extensions.get::<Locals>().is_some())
            },
            |report, id| ([("x-id", id.clone())], Rejection::from(report)),
        )
        .actix_error_with(
            move |request| {
                let sent = request.headers().get("x-id").map(|id| id.as_bytes());
                id(sent, request.extensions().contains::<Locals>())
            },
            |report, id| {
                let mut response = Rejection::from(report).error_response();
                let headers = response.headers_mut();
                headers.insert("x-id".parse().unwrap(), id.parse().unwrap());
                InternalError::from_response("", response)
            },
        )
}

#[derive(Sieve)]
#[sieve(unknown = "reject")]
pub(super) struct Strict {
    #[sieve(email, message = "{value} is no address")]
    address: Option<String>,
    #[sieve(default)]
    counts: BTreeMap<String, u8>,
}

pub(super) async fn strict(SievedJson(sent): SievedJson<Strict>) -> String {
    format!("{:?} {:?}", sent.address, sent.counts)
}

on_both! {
    each_response_has_its_own_requests_id,
    a_refusal_is_one_harmless_line_in_the_log,
}

fn each_response_has_its_own_requests_id(server: Server) {
    for (id, request) in [
        ("a", server.post("/with-id/json", JSON, "{}")),
        ("b", server.post("/with-id/json", "text/plain", "{}")),
        // The handler's own `?`.
        ("c", server.get("/with-id/own-report")),
    ] {
        let response = request.header("x-id", id).send();
        assert_eq!(response.header("x-id"), Some(&*format!("{id} true")));
        assert_eq!(response.status, if id == "b" { 415 } else { 422 });
    }
    let passed = server.post("/with-id/json", JSON, r#"{"text":"a"}"#).send();
    assert_eq!((passed.status, passed.header("x-id")), (200, None));
}

#[test]
fn so_it_has_where_the_configuration_is_application_data() {
    let request = ACTIX.post("/with-id-as-data/json", JSON, "{}");
    let response = request.header("x-id", "d").refused(422);
    assert_eq!(response.header("x-id"), Some("d true"));
}

fn a_refusal_is_one_harmless_line_in_the_log(server: Server) {
    logged::start();
    // The port tells this test's lines from those of the others.
    let mark = format!("at{}", server.0.port());
    let refuse = |body: serde_json::Value| {
        server
            .post("/with-id/strict", JSON, body.to_string())
            .refused(422);
        let mut lines = logged::lines(log::Level::Debug);
        lines.retain(|line| line.contains(&mark));
        lines
    };

    let key = format!("{mark}\n\u{1b}[0m");
    let lines = refuse(json!({"address": "hunter2", "counts": {key: "x"}, "hunter3": 1}));
    let line = format!(
        r"refused with 422: post:address (email), post:counts.{mark}\n\u{{1b}}[0m (integer), post (unknown_field)"
    );
    assert_eq!(lines, [line]);

    let long = |index| (format!("{mark}-{index}{}", "é".repeat(500)), "x");
    let lines = refuse(json!({"counts": (0..25).map(long).collect::<BTreeMap<_, _>>()}));
    assert_eq!(lines.len(), 2);
    assert!(lines[1].ends_with("é… (integer), and 15 more") && lines[1].chars().count() < 1100);
}
