//! Extractors within `IfSent` and `Option`.

use reqsieve::prelude::*;
use serde_json::{Value, json};

use super::client::{FORM, JSON, Server};
use super::logged;
use super::one_place::{Note, show};
use super::servers::{ACTIX, AXUM};

macro_rules! handlers {
    ($($if_sent:ident, $option:ident: $extractor:ident;)*) => {$(
        pub(super) async fn $if_sent(IfSent(note): IfSent<$extractor<Note>>) -> String {
            show(note.as_deref())
        }

        pub(super) async fn $option(note: Option<$extractor<Note>>) -> String {
            show(note.as_deref())
        }
    )*};
}

handlers! {
    if_sent, option: Sieved;
    if_sent_json, option_json: SievedJson;
    if_sent_form, option_form: SievedForm;
    if_sent_query, option_query: SievedQuery;
}

on_both!(if_sent_is_none_only_for_no_input);

fn if_sent_is_none_only_for_no_input(server: Server) {
    is_none_only_for_no_input(server, "/if-sent");
}

#[test]
fn axums_option_is_none_only_for_no_input() {
    is_none_only_for_no_input(*AXUM, "/option");
}

fn is_none_only_for_no_input(server: Server, root: &str) {
    let note = json!({"text": "a", "id": null});
    for (path, label, good, bad) in [
        ("all", FORM, "text=a", "id=1"),
        ("form", FORM, "text=a", "id=1"),
        ("all", JSON, r#"{"text":"a"}"#, "{}"),
        ("json", JSON, r#"{"text":"a"}"#, "{"),
    ] {
        let target = format!("{root}/{path}?id=");
        assert_eq!(server.request("POST", &target).json(), Value::Null);
        assert_eq!(server.post(&target, label, "").json(), Value::Null);
        assert_eq!(
            server.post(&target, label, "").chunked(1).json(),
            Value::Null
        );
        assert_eq!(server.post(&target, label, good).json(), note);
        server.post(&target, label, bad).refused(400);
        server.post(&target, "text/xml", "<a/>").refused(415);
    }
    for path in ["all", "json"] {
        assert_eq!(
            server.post(&format!("{root}/{path}"), JSON, "null").json(),
            Value::Null
        );
    }
    let query = |query| server.get(&format!("{root}/query{query}"));
    assert_eq!(
        [query("").json(), query("?").json(), query("?text=a").json()],
        [Value::Null, Value::Null, note]
    );
    query("?id=1").refused(400);
}

#[test]
fn what_actix_webs_option_drops_is_logged() {
    logged::start();

    // Neither an answered rejection nor a request without a body is worth a warning.
    ACTIX.post("/json", JSON, "{}").refused(400);
    for path in [
        "/option/all",
        "/option/json",
        "/option/form",
        "/option/query",
    ] {
        assert_eq!(ACTIX.request("POST", path).json(), Value::Null);
    }
    assert_eq!(ACTIX.get("/option/all?text=a").json()["text"], "a");
    assert_eq!(logged::lines(log::Level::Warn), [""; 0]);

    assert_eq!(ACTIX.post("/option/json", JSON, "{}").json(), Value::Null);
    let warnings = logged::lines(log::Level::Warn);
    assert!(
        matches!(&warnings[..], [one] if one.contains("text is required")),
        "{warnings:?}"
    );
}
