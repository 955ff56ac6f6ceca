//! The same three documented routes, written twice. docs/export.md gives their lengths.

mod with_reqsieve;
mod with_utoipa_and_garde;

use http::Request;
use serde_json::json;

use super::client::{JSON, send, send_all_described};

#[tokio::test]
async fn both_answer_alike_and_describe_themselves() {
    let apps = [with_reqsieve::app(), with_utoipa_and_garde::app()];
    let long = format!("/books?q={}", "a".repeat(101));
    for (method, target, body, expected) in [
        ("GET", "/books?q=owl&limit=5", json!({}), 200),
        ("GET", "/books?limit=51", json!({}), 400),
        ("GET", &long, json!({}), 400),
        (
            "POST",
            "/books",
            json!({"title": "Owls", "year": 1999, "contact": "a@example.com"}),
            200,
        ),
        ("POST", "/books", json!({"title": "", "year": 1999}), 400),
        (
            "POST",
            "/books",
            json!({"title": "Owls", "year": 1999, "contact": "a"}),
            400,
        ),
        (
            "PUT",
            "/books/7",
            json!({"title": "Owls", "year": 1999}),
            200,
        ),
        ("PUT", "/books/7", json!({"title": "Owls", "year": 99}), 400),
        (
            "PUT",
            "/books/x",
            json!({"title": "Owls", "year": 1999}),
            400,
        ),
    ] {
        let request = || {
            let head = Request::builder().method(method).uri(target);
            head.header("content-type", JSON)
                .body(body.to_string())
                .unwrap()
        };
        let (ours, theirs) = (
            send(&apps[0], request()).await,
            send(&apps[1], request()).await,
        );
        assert_eq!((ours.0, theirs.0), (expected, expected), "{target} {body}");
        assert!(expected != 200 || ours.1 == theirs.1);
    }
    for app in &apps {
        let (_, document) = send(
            app,
            Request::get("/openapi.json").body(String::new()).unwrap(),
        )
        .await;
        assert_eq!(
            send_all_described(app, &serde_json::from_str(&document).unwrap()).await,
            9
        );
    }
}

#[test]
fn the_manual_has_their_lengths() {
    let lines = |code: &str| code.lines().filter(|line| !line.is_empty()).count();
    let ours = lines(include_str!("with_reqsieve.rs"));
    let theirs = lines(include_str!("with_utoipa_and_garde.rs"));
    assert!(ours < theirs);
    let sentence =
        format!("{ours} lines with reqsieve and aide, and {theirs} with utoipa and garde");
    assert!(
        include_str!("../../../../../docs/export.md").contains(&sentence),
        "{sentence}"
    );
}
