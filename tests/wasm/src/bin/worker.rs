//! axum as an edge worker runs it: without sockets, a clock, files or an environment.

use std::time::{Duration, SystemTime};

use axum::Router;
use axum::routing::post;
use futures_util::FutureExt;
use reqsieve::http::Request;
use reqsieve::web::{Config, Sieved};
use reqsieve::{Json, Pipeline, Registry, Settings, Sieve, Upload};
use tower::ServiceExt;

#[derive(Sieve)]
struct Booking {
    #[sieve(date, after("today"))]
    day: String,
    #[sieve(from = "env", default("eu"))]
    region: String,
}

#[derive(Sieve)]
struct Attachment {
    file: Upload,
}

#[derive(Debug, Sieve)]
struct Tree {
    _children: Vec<Tree>,
}

async fn book(Sieved(booking): Sieved<Booking>) -> String {
    format!("{} {}", booking.day, booking.region)
}

async fn attach(Sieved(attachment): Sieved<Attachment>) -> String {
    attachment.file.size().to_string()
}

/// The response's status and body. Nothing here has to wait.
fn send(config: Config, path: &str, content_type: &str, body: String) -> (u16, String) {
    let app = Router::new()
        .route("/book", post(book))
        .route("/attach", post(attach))
        .layer(config);
    let request = Request::post(path).header("content-type", content_type);
    let response = app.oneshot(request.body(body).unwrap());
    let response = response.now_or_never().unwrap().unwrap();
    let status = response.status().as_u16();
    let body = axum::body::to_bytes(response.into_body(), 4096);
    let body = body.now_or_never().unwrap().unwrap();
    (status, String::from_utf8(body.to_vec()).unwrap())
}

fn dates_need_a_clock() {
    let report = Pipeline::new("not:(after:today)")
        .unwrap()
        .check("2030-01-01")
        .unwrap_err();
    assert_eq!(report.status(), 500);
    assert!(format!("{report:?}").contains("`Registry::with_clock`"));
    assert!(
        Pipeline::new("after:2020-01-01")
            .unwrap()
            .check("2030-01-01")
            .is_ok()
    );

    let book = |config, day: &str| {
        send(
            config,
            "/book",
            "application/json",
            format!(r#"{{"day":"{day}"}}"#),
        )
    };
    assert_eq!(book(Config::new(), "2030-01-01").0, 500);

    let in_2023 = || SystemTime::UNIX_EPOCH + Duration::from_secs(1_700_000_000);
    let config =
        Config::new().settings(Settings::new().registry(Registry::new().with_clock(in_2023)));
    assert_eq!(
        book(config.clone(), "2030-01-01"),
        (200, "2030-01-01 eu".to_owned())
    );
    assert_eq!(book(config, "2020-01-01").0, 400);
}

fn only_an_upload_that_fits_in_memory_is_taken() {
    let attach = |size: usize| {
        let head = "--b\r\ncontent-disposition: form-data; name=file; filename=a.txt\r\n\r\n";
        let body = format!("{head}{}\r\n--b--\r\n", "a".repeat(size));
        send(
            Config::new(),
            "/attach",
            "multipart/form-data; boundary=b",
            body,
        )
    };
    assert_eq!(attach(1000), (200, "1000".to_owned()));
    assert_eq!(attach(1_500_000).0, 500);
}

fn deep_input_does_not_overflow_the_stack() {
    let nested = |depth| r#"{"_children":["#.repeat(depth) + &"]}".repeat(depth);
    assert!(Tree::sieve(&Json::new(nested(10).as_bytes())).is_ok());
    let limits = reqsieve::Limits::new().nesting(1000);
    let report = Tree::sieve(&Json::new(nested(400).as_bytes()).limits(limits)).unwrap_err();
    assert!(report.status() < 500);
}

fn main() {
    dates_need_a_clock();
    only_an_upload_that_fits_in_memory_is_taken();
    deep_input_does_not_overflow_the_stack();
}
