//! The service, as a client sees it.

use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tower::ServiceExt;

/// Posts a task to a new service, and gives the response's status and body.
async fn post(task: Value) -> (u16, Value) {
    let request = Request::post("/tasks")
        .header("content-type", "application/json")
        .body(Body::from(task.to_string()));
    let response = tasks::app().oneshot(request.unwrap()).await.unwrap();
    let status = response.status().as_u16();
    let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, serde_json::from_slice(&body).unwrap())
}

#[tokio::test]
async fn a_title_is_trimmed() {
    let (status, task) = post(json!({"title": " Buy milk "})).await;
    assert_eq!(status, 201);
    assert_eq!(task["title"], "Buy milk");
}

#[tokio::test]
async fn a_priority_above_five_is_refused() {
    let (status, problem) = post(json!({"title": "Buy milk", "priority": 6})).await;
    assert_eq!(status, 400);
    assert_eq!(problem["errors"][0]["field"], "priority");
    assert_eq!(problem["errors"][0]["code"], "between");
}

#[test]
fn the_rules_give_no_warning() {
    assert_eq!(reqsieve::Registry::global().warnings(), Ok(Vec::new()));
}
