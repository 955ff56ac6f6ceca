//! Live validation.

use std::net::TcpListener;
use std::sync::LazyLock;

use reqsieve::Sieve;
use reqsieve::plugin::{Fault, Verdict};
use reqsieve::web::{Config, Precognition, PrecognitionHeader, Rejection, Sieved};
use serde_json::{Value, json};

use super::client::{JSON, Request, Response, Server};
use super::handlers;
use super::servers::start;

static AXUM: LazyLock<Server> = LazyLock::new(|| start(serve_axum));
static ACTIX: LazyLock<Server> = LazyLock::new(|| start(serve_actix));

#[derive(Sieve)]
#[expect(dead_code)]
struct Signup {
    #[sieve(rule = "email|unique:users,email")]
    email: String,
    #[sieve(async_check = is_current)]
    code: Option<String>,
    #[sieve(each(min(3)))]
    tags: Vec<String>,
    address: Address,
}

#[derive(Sieve)]
#[expect(dead_code)]
struct Address {
    city: String,
}

async fn is_current(code: &Option<String>) -> Verdict {
    match code.as_deref() {
        Some("old") => Err(Fault::new().message("the code has expired")),
        Some("crash") => Err(Fault::internal("the service is down")),
        _ => Ok(()),
    }
}

/// It answers with a 200 whatever it is sent, so any other status shows that it has not run.
async fn sign_up(signup: Result<Sieved<Signup>, Rejection>) -> String {
    format!("ran: {}", signup.is_ok())
}

async fn config() -> Config {
    handlers::config().await.settings(reqsieve::Settings::new())
}

#[tokio::main(flavor = "current_thread")]
async fn serve_axum(listener: TcpListener) {
    use axum::extract::Path;
    use axum::http::StatusCode;
    use axum::middleware::map_request;
    use axum::routing::post;

    async fn refuse(_: axum::extract::Request) -> Result<axum::extract::Request, StatusCode> {
        Err(StatusCode::UNAUTHORIZED)
    }

    let guarded = Precognition::<(Path<u8>, Sieved<Signup>)>::new();
    let app = axum::Router::new()
        .route(
            "/live",
            post(sign_up).route_layer(Precognition::<Sieved<Signup>>::new()),
        )
        .route("/guarded/{id}", post(sign_up).route_layer(guarded))
        .route("/closed", post(sign_up).route_layer(map_request(refuse)))
        .route("/plain", post(sign_up))
        .layer(config().await)
        .layer(PrecognitionHeader::new());
    let listener = tokio::net::TcpListener::from_std(listener).unwrap();
    axum::serve(listener, app).await.unwrap();
}

fn serve_actix(listener: TcpListener) {
    use actix_web::body::BoxBody;
    use actix_web::dev::{ServiceRequest, ServiceResponse};
    use actix_web::middleware::{Next, from_fn};
    use actix_web::web::{Path, post};
    use actix_web::{App, HttpServer, rt};

    async fn refuse(_: ServiceRequest, _: Next<BoxBody>) -> actix_web::Result<ServiceResponse> {
        Err(actix_web::error::ErrorUnauthorized("who are you?"))
    }

    rt::System::new().block_on(async {
        let config = config().await;
        let app = move || {
            let guarded = Precognition::<(Path<u8>, Sieved<Signup>)>::new();
            App::new()
                .route(
                    "/live",
                    post()
                        .to(sign_up)
                        .wrap(Precognition::<Sieved<Signup>>::new()),
                )
                .route("/guarded/{id}", post().to(sign_up).wrap(guarded))
                .route("/plain", post().to(sign_up))
                .route("/closed", post().to(sign_up).wrap(from_fn(refuse)))
                .wrap(config.clone())
                .wrap(PrecognitionHeader::new())
        };
        let server = HttpServer::new(app).workers(1).disable_signals();
        server.listen(listener).unwrap().run().await.unwrap();
    });
}

fn valid() -> Value {
    json!({"email": "new@example.com", "tags": [], "address": {"city": "Bern"}})
}

fn live(server: Server, body: &Value) -> Request {
    server
        .post("/live", JSON, body.to_string())
        .header("precognition", "true")
}

/// The fields that a 422 blames; none for a 204.
#[track_caller]
fn blamed(response: &Response) -> Vec<String> {
    assert_eq!(
        response.header("precognition"),
        Some("true"),
        "{response:?}"
    );
    if response.status == 204 {
        assert_eq!(response.header("precognition-success"), Some("true"));
        return Vec::new();
    }
    assert_eq!(
        (response.status, response.header("precognition-success")),
        (422, None)
    );
    let body: Value = serde_json::from_str(&response.body).unwrap();
    let mut fields: Vec<_> = body["errors"]
        .as_object()
        .unwrap()
        .keys()
        .cloned()
        .collect();
    fields.sort();
    fields
}

#[test]
fn the_whole_form_is_checked_and_the_handler_does_not_run() {
    for server in [*AXUM, *ACTIX] {
        let passed = live(server, &valid()).send();
        assert!(blamed(&passed).is_empty());
        assert_eq!(passed.header("vary"), Some("Precognition"));
        let failed = live(
            server,
            &json!({"email": "ada@example.com", "code": "old", "tags": []}),
        )
        .send();
        assert_eq!(blamed(&failed), ["address", "code", "email"]);
    }
}

#[test]
fn only_the_listed_fields_count() {
    let body = json!({"email": "ada@example.com", "code": "old", "tags": ["long", "x"]});
    for server in [*AXUM, *ACTIX] {
        for (only, expected) in [
            ("email", &["email"][..]),
            ("code, email", &["code", "email"]),
            ("tags.0,unheard_of", &[]),
            ("tags.*", &["tags.1"]),
            ("tags[1]", &["tags[1]"]),
            ("tags", &["tags"]),
            ("tags,tags.1", &["tags.1"]),
            ("address.city", &["address.city"]),
            ("address,address.city", &["address", "address.city"]),
            ("address.*", &[]),
            ("", &[]),
        ] {
            let response = live(server, &body)
                .header("precognition-validate-only", only)
                .send();
            assert_eq!(blamed(&response), expected, "{only}");
        }
    }
}

#[test]
fn the_body_is_laravels_in_the_clients_language() {
    for server in [*AXUM, *ACTIX] {
        let request = live(server, &json!({"email": "ada@example.com"}));
        let response = request
            .header("precognition-validate-only", "email")
            .refused(422);
        let taken = "email is already taken";
        let body: Value = serde_json::from_str(&response.body).unwrap();
        assert_eq!(
            body,
            json!({"message": taken, "errors": {"email": [taken]}})
        );
        let german = live(server, &json!({}))
            .header("accept-language", "de")
            .refused(422);
        assert_eq!(german.header("content-language"), Some("de"));
    }
}

#[test]
fn a_check_of_another_field_does_not_run() {
    for server in [*AXUM, *ACTIX] {
        let request = |only| {
            live(
                server,
                &json!({"email": "new@example.com", "code": "crash"}),
            )
            .header("precognition-validate-only", only)
        };
        assert!(blamed(&request("email").send()).is_empty());
        assert_eq!(
            request("code").refused(500).header("precognition"),
            Some("true")
        );
    }
}

#[test]
fn a_report_that_is_full_passes_no_field() {
    let body = json!({"email": "new@example.com", "tags": vec!["x"; 200], "address": {}});
    for server in [*AXUM, *ACTIX] {
        live(server, &body)
            .header("precognition-validate-only", "address.city")
            .refused(422);
    }
}

#[test]
fn any_other_refusal_stands() {
    for (server, bad_path) in [(*AXUM, 400), (*ACTIX, 404)] {
        let unreadable = live(server, &valid()).body(JSON, "{").refused(400);
        assert_eq!(unreadable.header("precognition"), Some("true"));
        let guarded = |target| {
            server
                .post(target, JSON, "{}")
                .header("precognition", "true")
        };
        guarded("/guarded/x").refused(bad_path);
        assert_eq!(
            blamed(
                &guarded("/guarded/1")
                    .header("precognition-validate-only", "email")
                    .send()
            ),
            ["email"]
        );
    }
}

#[test]
fn other_requests_and_routes_reach_the_handler() {
    for server in [*AXUM, *ACTIX] {
        let ordinary = server
            .post("/live", JSON, "{}")
            .header("precognition-validate-only", "code")
            .send();
        assert_eq!(ordinary.body, "ran: false");
        assert_eq!(
            (ordinary.header("vary"), ordinary.header("precognition")),
            (Some("Precognition"), None)
        );
        let elsewhere = server.post("/plain", JSON, valid().to_string());
        let ran = elsewhere.header("precognition", "true").send();
        // Without the header, a client finds out that the handler has run.
        assert_eq!(
            (&*ran.body, ran.header("precognition")),
            ("ran: true", None)
        );
    }
}

#[test]
fn a_refusal_by_another_middleware_is_marked() {
    for server in [*AXUM, *ACTIX] {
        let request = || server.post("/closed", JSON, "{}");
        let live = request().header("precognition", "true").send();
        assert_eq!(
            (live.status, live.header("precognition")),
            (401, Some("true"))
        );
        let plain = request().send();
        assert_eq!((plain.status, plain.header("precognition")), (401, None));
    }
}

#[test]
fn another_method_is_not_validated() {
    let response = AXUM.get("/live").header("precognition", "true").send();
    assert_eq!(response.status, 405);
}
