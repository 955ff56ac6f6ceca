//! What an application brings to the extractors: its state, its error type, its outer layers.

use std::io::Write;
use std::net::TcpListener;
use std::sync::LazyLock;

use flate2::write::GzEncoder;
use reqsieve::plugin::{Verdict, ensure};
use reqsieve::web::{Config, Rejection, RequestContext, Sieved, SievedJson};
use reqsieve::{Cause, Limits, Messages, Registry, Report, Settings, Sieve, Upload};

use super::client::{FORM, JSON, Server, multipart};
use super::servers::{self, start};

static AXUM: LazyLock<Server> = LazyLock::new(|| start(serve_axum));
static ACTIX: LazyLock<Server> = LazyLock::new(|| start(serve_actix));

struct Reserved(&'static str);

async fn is_free(name: &str, Reserved(reserved): &Reserved) -> Verdict {
    tokio::task::yield_now().await;
    ensure(name != *reserved).map_err(|fault| fault.code("reserved"))
}

#[derive(Sieve)]
struct Member {
    #[sieve(lower, async_check = is_free)]
    name: String,
    age: u8,
}

async fn member(Sieved(member): Sieved<Member>) -> String {
    format!("{} {}", member.name, member.age)
}

async fn json_member(SievedJson(member): SievedJson<Member>) -> String {
    member.name
}

#[derive(Sieve)]
struct Note {
    text: String,
    numbers: Vec<u8>,
}

async fn note(Sieved(note): Sieved<Note>) -> String {
    format!("{} {}", note.text, note.numbers.len())
}

#[derive(Sieve)]
struct Album {
    photos: Option<Vec<Upload>>,
}

async fn album(Sieved(album): Sieved<Album>) -> String {
    format!("{:?}", album.photos.map(|all| all.len()))
}

async fn in_english(RequestContext(cx): RequestContext) -> Result<String, Rejection> {
    Ok(cx.with_language("en").query().get("word", "required")?)
}

async fn chosen_status(RequestContext(cx): RequestContext) -> Result<String, Rejection> {
    let word = cx.query().get("word", "required");
    Ok(word.map_err(|report| report.with_invalid_status(400))?)
}

#[derive(Debug)]
struct AppError(Report);

impl std::fmt::Display for AppError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "sorry: {}", self.0)
    }
}

impl actix_web::ResponseError for AppError {
    fn status_code(&self) -> actix_web::http::StatusCode {
        actix_web::http::StatusCode::CONFLICT
    }
}

/// Any file that is written makes a 500, since the folder is not there.
fn config() -> Config {
    let settings = Settings::new().spool_dir("/no/such/folder");
    Config::new().state(Reserved("admin")).settings(settings)
}

fn default_nesting() -> Config {
    config().settings(Settings::new().limits(Limits::new().nesting(32)))
}

fn own_errors() -> Config {
    let registry = Registry::new().with_messages(Messages::new().with_default_language("de"));
    config()
        .settings(Settings::new().registry(registry))
        .axum_error(|report| match report.cause() {
            Cause::Invalid => Ok((http::StatusCode::CONFLICT, AppError(report).to_string())),
            _ => Err(Rejection::from(report)),
        })
        .actix_error(|report| match report.cause() {
            Cause::Invalid => actix_web::Error::from(AppError(report)),
            _ => Rejection::from(report).into(),
        })
}

macro_rules! routes {
    ($router:expr, $any:expr) => {
        $router
            .route("/member", $any(member))
            .route("/json", $any(json_member))
            .route("/note", $any(note))
            .route("/album", $any(album))
            .route("/in-english", $any(in_english))
            .route("/chosen-status", $any(chosen_status))
    };
}

#[tokio::main(flavor = "current_thread")]
async fn serve_axum(listener: TcpListener) {
    use axum::extract::{DefaultBodyLimit, Request};
    use axum::middleware::map_request;
    use axum::routing::any;
    use axum::{RequestExt, Router};

    // It cuts the body off as tower-http's `RequestBodyLimitLayer` does.
    let cut_off = map_request(async |request: Request| request.with_limited_body());
    let limited = routes!(Router::new(), any)
        .layer(cut_off)
        .layer(DefaultBodyLimit::max(10));
    let app = routes!(Router::new(), any)
        .nest("/own", routes!(Router::new(), any).layer(own_errors()))
        .nest(
            "/422",
            routes!(Router::new(), any).layer(config().invalid_status(422)),
        )
        .nest("/32", routes!(Router::new(), any).layer(default_nesting()))
        .nest("/limited", limited)
        .layer(config());
    let listener = tokio::net::TcpListener::from_std(listener).unwrap();
    axum::serve(listener, app).await.unwrap();
}

fn serve_actix(listener: TcpListener) {
    use actix_web::dev::{Payload, Service};
    use actix_web::error::PayloadError;
    use actix_web::web::{scope, to};
    use actix_web::{App, HttpMessage, HttpServer, rt};
    use futures_util::StreamExt;

    let app = || {
        let limited = routes!(scope("/limited"), to).wrap_fn(|mut request, service| {
            let payload = request.take_payload().map(|_| Err(PayloadError::Overflow));
            request.set_payload(Payload::from(payload.boxed_local()));
            service.call(request)
        });
        routes!(App::new(), to)
            .service(routes!(scope("/own"), to).wrap(own_errors()))
            .service(routes!(scope("/422"), to).wrap(config().invalid_status(422)))
            .service(routes!(scope("/32"), to).wrap(default_nesting()))
            .service(limited)
            .wrap(config())
    };
    rt::System::new().block_on(async {
        let server = HttpServer::new(app).workers(1).disable_signals();
        server.listen(listener).unwrap().run().await.unwrap();
    });
}

#[test]
fn an_async_check_takes_the_state_and_joins_the_report() {
    for server in [*AXUM, *ACTIX] {
        assert_eq!(
            server.post("/member", FORM, "name=Ann&age=3").text(),
            "ann 3"
        );
        let response = server.post("/member", FORM, "name=ADMIN").refused(400);
        assert_eq!(
            response.errors(),
            ["post age required", "post name reserved"]
        );
        let response = server
            .post("/json", JSON, r#"{"name":"admin","age":3}"#)
            .refused(400);
        assert_eq!(response.errors(), ["post name reserved"]);
    }
}

#[test]
fn the_applications_function_makes_the_error_response() {
    for server in [*AXUM, *ACTIX] {
        let request = || server.post("/own/member", FORM, "name=ann");
        let response = request().header("accept-language", "en").refused(409);
        assert_eq!(response.body, "sorry: age is required");
        assert_eq!(request().refused(409).body, "sorry: age ist erforderlich");

        let usual = server.post("/own/member", "text/xml", "<a/>").refused(415);
        assert_eq!(usual.each("code"), ["unsupported_type"]);
        assert_eq!(usual.header("content-language"), Some("de"));
    }
}

#[test]
fn a_handlers_choice_of_language_stands() {
    for server in [*AXUM, *ACTIX] {
        let response = server
            .get("/in-english")
            .header("accept-language", "fr")
            .refused(400);
        assert_eq!(response.each("detail"), ["word is required"]);
    }
}

#[test]
fn a_handlers_choice_of_status_stands_even_if_it_is_the_default() {
    for server in [*AXUM, *ACTIX] {
        server.get("/422/in-english").refused(422);
        server.get("/422/chosen-status").refused(400);
    }
}

#[test]
fn a_limit_that_was_set_holds_even_if_it_is_the_default() {
    let deep = "[".repeat(40) + &"]".repeat(40);
    let body = format!(r#"{{"name":"ann","age":3,"more":{deep}}}"#);
    for server in [*AXUM, *ACTIX] {
        assert_eq!(server.post("/json", JSON, body.clone()).text(), "ann");
        server.post("/32/json", JSON, body.clone()).refused(413);
    }
}

#[test]
fn a_type_without_an_upload_stores_no_file() {
    let large = vec![7; 3 << 20];
    let numbers = format!("[{}1]", " ".repeat(1_500_000));
    for server in [*AXUM, *ACTIX] {
        let send = |target, parts: &[_]| {
            let (content_type, body) = multipart(parts);
            server.post(target, content_type, body)
        };
        let (text, stray) = (
            ("text", None, &b"hi"[..]),
            ("stray", Some("a.bin"), &large[..]),
        );
        let blob = ("numbers", Some("blob"), numbers.as_bytes());
        assert_eq!(send("/note", &[stray, text, blob]).text(), "hi 1");
        let for_text = ("text", Some("a.txt"), &large[..]);
        assert_eq!(
            send("/note", &[for_text]).refused(400).errors(),
            ["post text string"]
        );
        send(
            "/note",
            &[text, ("stray", Some("blob"), numbers.as_bytes()), blob],
        )
        .refused(413);

        assert_eq!(
            send("/album", &[("photos", Some("a.png"), b"small")]).text(),
            "Some(1)"
        );
        send(
            "/album",
            &[("photos", Some("a.png"), &large[..(1 << 20) + 1])],
        )
        .refused(500);
    }
}

#[test]
fn a_large_upload_is_written_on_another_thread() {
    use axum::extract::FromRequest;
    use futures_util::FutureExt;

    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(1)
        .build()
        .unwrap();
    let (release, released) = std::sync::mpsc::channel::<()>();
    runtime.spawn_blocking(move || released.recv());
    runtime.block_on(async {
        let (content_type, body) = multipart(&[("photos", Some("a.png"), &vec![7; 2 << 20])]);
        let request = http::Request::post("/").header("content-type", content_type);
        let mut album = Box::pin(Sieved::<Album>::from_request(
            request.body(body.into()).unwrap(),
            &(),
        ));
        // The whole body is at hand, but the one thread that may block is busy.
        assert!(album.as_mut().now_or_never().is_none());
        drop(release);
        assert_eq!(album.await.unwrap().0.photos.unwrap()[0].size(), 2 << 20);
    });
}

#[test]
fn an_outer_limit_is_a_413() {
    for server in [*AXUM, *ACTIX] {
        for target in ["/limited/member", "/limited/json"] {
            let request = server.post(target, JSON, r#"{"name":"ann","age":3}"#);
            assert_eq!(
                request.chunked(100).refused(413).each("code"),
                ["too_large"]
            );
        }
    }
}

#[test]
fn actix_decompresses_a_body_within_the_limit() {
    let send = |server: Server, text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        server
            .post("/member", FORM, encoder.finish().unwrap())
            .header("content-encoding", "gzip")
    };
    assert_eq!(send(*ACTIX, "name=ann&age=3").text(), "ann 3");
    let response = send(*ACTIX, &"a".repeat(3 << 20)).refused(413);
    assert_eq!(
        response.each("detail"),
        ["the body is larger than the limit of 2 MiB"]
    );
    let damaged = ACTIX
        .post("/member", FORM, "name=ann&age=3")
        .header("content-encoding", "gzip");
    assert_eq!(damaged.refused(400).each("code"), ["interrupted"]);
    send(*AXUM, "name=ann&age=3").refused(415);
}

#[test]
fn a_415_for_compression_names_the_codings_that_are_read() {
    for (server, codings) in [
        (*servers::AXUM, "identity"),
        (*servers::ACTIX, "gzip, deflate, identity"),
    ] {
        for target in ["/person", "/json"] {
            let request = server
                .post(target, JSON, [0xFF; 9])
                .header("content-encoding", "br");
            assert_eq!(
                request.refused(415).header("accept-encoding"),
                Some(codings)
            );
        }
        let other = server.post("/person", "text/xml", "<a/>").refused(415);
        assert_eq!(other.header("accept-encoding"), None);
    }
}
