//! `SievedJson`, `SievedForm` and `SievedQuery`, beside the framework's own extractors.

use std::io::Write;

use flate2::write::GzEncoder;
use reqsieve::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::client::{FORM, JSON, Request, Server, multipart};
use super::servers::{ACTIX, AXUM};

#[derive(Deserialize, Serialize, Sieve)]
pub(super) struct Note {
    text: String,
    id: Option<u32>,
}

pub(super) fn show(value: impl Serialize) -> String {
    json!(value).to_string()
}

pub(super) async fn json(note: SievedJson<Note>) -> String {
    show(note.into_inner())
}

pub(super) async fn form(note: SievedForm<Note>) -> String {
    show(&*note)
}

/// The body is left for the next extractor.
pub(super) async fn query(SievedQuery(note): SievedQuery<Note>, body: String) -> String {
    show(note) + &body
}

pub(super) async fn any_json(SievedJson(any): SievedJson<Value>) -> String {
    show(any)
}

#[derive(Serialize, Sieve)]
pub(super) struct Order {
    #[sieve(from = "path")]
    id: u32,
    #[sieve(from = "get")]
    dry: bool,
    #[sieve(lower, rule = "unique:users,email")]
    email: String,
}

pub(super) async fn order(order: Result<SievedJson<Order>, Rejection>) -> String {
    match order {
        Ok(order) => show(&*order),
        Err(rejection) => show((
            rejection.sent("email"),
            rejection.report().violations()[0].code(),
        )),
    }
}

const NOTE: &str = r#"{"text":"é"}"#;

on_both! {
    what_the_frameworks_json_takes_is_taken,
    what_the_frameworks_form_and_query_take_is_taken,
    no_other_place_fills_a_field,
    a_field_may_name_its_namespace,
    other_bodies_are_refused,
    json_is_exact,
    the_configuration_holds,
}

/// Sends each request to the framework's extractor, and says how many it took. Ours must give the
/// same for those.
#[track_caller]
fn compare(requests: &[&dyn Fn(&str) -> Request]) -> usize {
    let mut taken = 0;
    for (index, request) in requests.iter().enumerate() {
        let own = request("/own").send();
        if own.status == 200 {
            let ours = request("").send();
            assert_eq!((ours.status, ours.body), (200, own.body), "request {index}");
            taken += 1;
        }
    }
    taken
}

fn what_the_frameworks_json_takes_is_taken(server: Server) {
    let post = |root: &str, path: &str, label: &str, body: &str| {
        server.post(&format!("{root}{path}"), label, body)
    };
    let labelled = |label| move |root: &str| post(root, "/json", label, NOTE);
    let plain = labelled(JSON);
    let any = |body: String| move |root: &str| post(root, "/any-json", JSON, &body);
    let taken_by_both: &[&dyn Fn(&str) -> Request] = &[
        &plain,
        &labelled("Application/JSON; charset=UTF-8"),
        &labelled("application/merge-patch+json"),
        &labelled("application/json; charset=utf8mb4"),
        &labelled("application/json; charset=iso-8859-1"),
        &labelled("application/json; charset=shift_jis"),
        &labelled("application/json; charset=utf-16"),
        &|root| plain(root).chunked(3),
        &|root| server.get(&format!("{root}/json")).body(JSON, NOTE),
        &|root| post(root, "/json/%FF", JSON, NOTE),
        &|root| post(root, "/json?_charset_=klingon&id=x", JSON, NOTE),
        &|root| post(root, "/json", JSON, r#"{"text":"","other":1,"other":2}"#),
        &any("null".into()),
        &any(r#"" ""#.into()),
        &any("-7".into()),
        &any(r#"[[],{"":""}]"#.into()),
        &any("[".repeat(120) + &"]".repeat(120)),
    ];
    assert_eq!(compare(taken_by_both), taken_by_both.len());
    let taken_by_one: &[&dyn Fn(&str) -> Request] = &[
        &labelled("text/json"),
        &|root| plain(root).also("content-type", "text/plain"),
        &labelled("x-app/json"),
        &|root| plain(root).header("host", "not a host"),
        &|root| plain(root).header("content-encoding", "utf-8"),
        &|root| plain(root).header("content-encoding", "gzip"),
    ];
    assert!(compare(taken_by_one) >= 2);
}

fn what_the_frameworks_form_and_query_take_is_taken(server: Server) {
    let post = |root: &str, label: &str, body: &str| {
        server.post(&format!("{root}/form?id=x"), label, body)
    };
    let many = "a&".repeat(11_000) + "text=b";
    let requests: &[&dyn Fn(&str) -> Request] = &[
        &|root| post(root, FORM, "text=a+b%21&id=7&other=1"),
        &|root| post(root, &format!("{FORM}; charset=UTF-8"), "text=%C3%A9"),
        &|root| server.get(&format!("{root}/query?text=a&id=7")),
        &|root| server.request("DELETE", &format!("{root}/query?text=a")),
        &|root| server.get(&format!("{root}/query?{many}")),
        // axum reads the query of this one, and actix-web the body.
        &|root| {
            server
                .get(&format!("{root}/form?text=query"))
                .body(FORM, "text=body")
        },
        // Only axum takes these.
        &|root| server.get(&format!("{root}/form?text=a")),
        &|root| post(root, &format!("{FORM}; charset=utf8mb4"), "text=a"),
    ];
    assert!(compare(requests) >= 6);
}

fn no_other_place_fills_a_field(server: Server) {
    let only_text = json!({"text": "é", "id": null});
    assert_eq!(server.post("/json/7?id=8", JSON, NOTE).json(), only_text);
    assert_eq!(server.post("/form?id=8", FORM, "text=é").json(), only_text);
    for (path, label, body) in [("/json?text=a", JSON, "{}"), ("/form?text=a", FORM, "")] {
        assert_eq!(
            server.post(path, label, body).refused(400).errors(),
            ["post text required"]
        );
    }
    assert_eq!(
        server
            .post("/query?id=1", FORM, "text=a")
            .refused(400)
            .errors(),
        ["get text required"]
    );
    assert_eq!(
        server.post("/query?text=a", FORM, "id=1").text(),
        r#"{"id":null,"text":"a"}id=1"#
    );
}

fn a_field_may_name_its_namespace(server: Server) {
    let order = |target, email| {
        server
            .post(target, JSON, show(json!({"email": email, "id": 1})))
            .json()
    };
    assert_eq!(
        order("/custom/order/7?dry=on", "New@example.com"),
        json!({"id": 7, "dry": true, "email": "new@example.com"})
    );
    assert_eq!(
        order("/custom/order/7", "Bob@example.com"),
        json!(["Bob@example.com", "unique"])
    );
    assert_eq!(
        order("/custom/order/%FF", "a"),
        json!(["a", "invalid_encoding"])
    );
}

fn other_bodies_are_refused(server: Server) {
    let (with_parts, parts) = multipart(&[("text", None, b"a")]);
    for request in [
        server.post("/json", FORM, "text=a"),
        server.post("/json", "text/plain", NOTE),
        server.request("POST", "/json"),
        server.post("/form", JSON, NOTE),
        server.post("/form", with_parts, parts),
        server.request("POST", "/form"),
    ] {
        assert_eq!(request.refused(415).each("code"), ["unsupported_type"]);
    }
    for (body, code) in [("", "json_syntax"), ("null", "wrong_document")] {
        assert_eq!(
            server.post("/json", JSON, body).refused(400).each("code"),
            [code]
        );
    }
}

fn json_is_exact(server: Server) {
    let request = server.post("/json", JSON, r#"{"text":1,"id":"7"}"#);
    let response = request.header("accept-language", "de").refused(400);
    assert_eq!(response.each("field"), ["text", "id"]);
    assert_eq!(response.header("content-language"), Some("de"));
}

fn the_configuration_holds(server: Server) {
    let response = server.post("/custom/json", JSON, "{}").refused(422);
    assert!(response.body.contains("please give text"), "{response:?}");
    let long = show(json!({"text": "a".repeat(100)}));
    server.post("/custom/json", JSON, &*long).refused(413);
    server
        .post("/custom/json", JSON, &*long)
        .chunked(40)
        .refused(413);
}

fn note_of(letters: usize) -> String {
    show(json!({"text": "a".repeat(letters), "id": null}))
}

#[test]
fn axums_own_body_limit_holds() {
    assert_eq!(
        AXUM.post("/small/json", JSON, note_of(9)).text(),
        note_of(9)
    );
    let response = AXUM.post("/small/json", JSON, note_of(10)).refused(413);
    assert_eq!(
        response.each("detail"),
        ["the body is larger than the limit of 30 bytes"]
    );
    let large = note_of(3 << 20);
    assert!(AXUM.post("/unlimited/json", JSON, &*large).text() == large);
}

#[test]
fn a_body_is_decompressed_where_the_framework_would() {
    let send = |server: Server, text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        let request = server.post("/json", JSON, encoder.finish().unwrap());
        request.header("content-encoding", "gzip")
    };
    // This is more than actix-web's `Bytes` takes by default.
    assert!(send(*ACTIX, &note_of(300_000)).text() == note_of(300_000));
    send(*ACTIX, &note_of(3 << 20)).refused(413);
    send(*AXUM, NOTE).refused(415);
}
