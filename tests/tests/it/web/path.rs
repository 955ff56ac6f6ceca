//! `SievedPath`.

use std::collections::BTreeMap;

use reqsieve::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::client::{FORM, Server};
use super::one_place::show;

#[derive(Serialize, Sieve)]
pub(super) struct Place {
    #[sieve(lower, min(2))]
    owner: String,
    id: u32,
}

/// The body is left for the next extractor.
pub(super) async fn place(place: SievedPath<Place>, body: String) -> String {
    show((place.into_inner(), body))
}

pub(super) async fn map(SievedPath(all): SievedPath<BTreeMap<String, u8>>) -> String {
    show(all)
}

pub(super) async fn if_sent(IfSent(place): IfSent<SievedPath<Place>>) -> String {
    show(place.map(SievedPath::into_inner))
}

#[derive(Serialize, Sieve)]
pub(super) struct WithQuery {
    id: u32,
    other: Option<u32>,
    #[sieve(from = "get")]
    dry: bool,
}

pub(super) async fn with_query(SievedPath(both): SievedPath<WithQuery>) -> String {
    show(both)
}

on_both! {
    parameters_are_decoded_and_cleaned,
    no_other_place_fills_a_field,
    if_sent_is_none_without_parameters,
}

fn parameters_are_decoded_and_cleaned(server: Server) {
    let read = server.post("/path/Zo%C3%8B%2F/7", FORM, "id=8").json();
    assert_eq!(read, json!([{"owner": "zoë/", "id": 7}, "id=8"]));
    // An outer route may have more parameters.
    assert_eq!(server.get("/shops/a/path/ann/7").json()[0]["id"], 7);
    assert_eq!(server.get("/path-map/1/2").json(), json!({"a": 1, "b": 2}));

    let refused = server.get("/path/a/x").refused(400);
    assert_eq!(refused.each("code"), ["min", "integer"]);
    assert_eq!(refused.each("source"), ["path", "path"]);
    let undecodable = server.get("/path/%FF/7").refused(400);
    assert_eq!(undecodable.each("code"), ["invalid_encoding"]);
    server.get("/laravel/path/a/7").refused(422);
}

fn no_other_place_fills_a_field(server: Server) {
    let refused = server.post("/path?owner=ann&id=1", FORM, "owner=ann&id=1");
    assert_eq!(refused.refused(400).each("code"), ["required", "required"]);
    let read = server.get("/path-and-query/7?id=8&other=9&dry=1").json();
    assert_eq!(read, json!({"id": 7, "other": null, "dry": true}));
}

fn if_sent_is_none_without_parameters(server: Server) {
    assert_eq!(server.get("/if-sent/path?id=1").json(), Value::Null);
    assert_eq!(server.get("/if-sent/path/ann/7").json()["id"], 7);
    server.get("/if-sent/path/ann/x").refused(400);
}
