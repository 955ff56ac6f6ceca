//! A plugin's source on its way to an extractor.

use actix_web::HttpMessage;
use reqsieve::web::{Config, Sieved, SievedQuery};
use reqsieve::{Form, Format, Map, Sieve, Value};
use reqsieve_example_plugin::Device;
use tower::ServiceExt;

#[derive(Debug, Sieve)]
struct Screen {
    #[sieve(min(320))]
    width: u16,
}

#[derive(Debug, Sieve)]
struct Visit {
    page: u8,
    #[sieve(from = "device")]
    screen: Screen,
    #[sieve(from = "device")]
    fonts: Vec<String>,
}

async fn visit(Sieved(visit): Sieved<Visit>) -> String {
    format!("{} {} {:?}", visit.page, visit.screen.width, visit.fonts)
}

#[derive(Sieve)]
struct Page {
    page: u8,
}

async fn page(SievedQuery(query): SievedQuery<Page>) -> String {
    query.page.to_string()
}

fn with_device() -> Config {
    let config = Config::new().format(Format::Flat);
    config.source("device", |request| {
        let header = request.headers.get("x-device");
        Device::parse(header.map_or(b"", |value| value.as_bytes()))
    })
}

async fn ask_axum(config: Config, uri: &str, device: &str) -> String {
    let app = axum::Router::new()
        .route("/", axum::routing::get(visit))
        .route("/page", axum::routing::get(page))
        .layer(config);
    let request = http::Request::get(uri).header("x-device", device);
    let response = app
        .oneshot(request.body(String::new()).unwrap())
        .await
        .unwrap();
    let status = response.status().as_u16();
    let body = axum::body::to_bytes(response.into_body(), 4096)
        .await
        .unwrap();
    format!("{status} {}", String::from_utf8_lossy(&body))
}

struct Width(u16);

async fn ask_actix(config: Config, uri: &str, device: &str) -> String {
    use actix_web::{App, test, web};
    let app = App::new()
        .route("/", web::get().to(visit))
        .route("/page", web::get().to(page))
        .wrap(config);
    let request = test::TestRequest::with_uri(uri).insert_header(("x-device", device));
    let request = request.to_request();
    request.extensions_mut().insert(Width(640));
    let response = test::call_service(&test::init_service(app).await, request).await;
    let status = response.status().as_u16();
    let body = test::read_body(response).await;
    format!("{status} {}", String::from_utf8_lossy(&body))
}

async fn assert_both(config: Config, uri: &str, device: &str, expected: &str) {
    assert_eq!(ask_axum(config.clone(), uri, device).await, expected);
    assert_eq!(ask_actix(config, uri, device).await, expected);
}

#[tokio::test]
async fn a_source_fills_nested_fields_and_lists() {
    let device = "screen.width=1280; fonts=A&B+C; fonts=100%";
    let expected = r#"200 2 1280 ["A&B+C", "100%"]"#;
    assert_both(with_device(), "/?page=2&screen.width=1", device, expected).await;
}

#[tokio::test]
async fn its_faults_reach_the_client() {
    let expected = r#"400 {"screen.width":["screen.width must be at least 320"]}"#;
    assert_both(
        with_device(),
        "/?page=2",
        "screen.width=9; fonts=a",
        expected,
    )
    .await;
}

#[tokio::test]
async fn a_source_takes_the_place_of_a_built_in_namespace() {
    let config = Config::new().source("get", |_| Form::from_pairs([("page", "7")]));
    assert_both(config, "/page?page=2", "", "200 7").await;
}

#[tokio::test]
async fn a_later_source_from_actix_webs_own_request_wins() {
    let config = with_device().actix_source("device", |request| {
        let width = request.extensions().get::<Width>().unwrap().0;
        let screen = Value::from(Map::from_iter([("width", width)]));
        Value::from(Map::from_iter([
            ("screen", screen),
            ("fonts", Value::List(["b"].into_iter().collect())),
        ]))
    });
    let answer = ask_actix(config, "/?page=2", "screen.width=1280").await;
    assert_eq!(answer, r#"200 2 640 ["b"]"#);
}

#[test]
fn a_source_alone_keeps_cleaned_text_for_borrowed_fields() {
    #[derive(Sieve)]
    struct System<'a> {
        #[sieve(lower)]
        os: &'a str,
    }

    let device = Device::parse(b"_charset_=utf-16; os=Linux");
    assert_eq!(System::sieve(&device).unwrap().os, "linux");
    let report = System::sieve(&Device::parse(b"os=\xFF")).err().unwrap();
    assert_eq!(report.violations()[0].source(), "device");
}
