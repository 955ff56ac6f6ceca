//! `Sieved` makes no `Context`, and does not receive a body that is known to be empty. Neither may
//! show in a response.

use axum::body::{Body, Bytes, to_bytes};
use axum::{Router, routing::any};
use futures_util::{FutureExt, stream};
use http::Request;
use proptest::prelude::*;
use proptest::sample::select;
use reqsieve::web::{Rejection, RequestContext, Sieved};
use reqsieve::{Registry, Sieve};
use tower_service::Service;

use super::client::{FORM, JSON};

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "it is only printed")]
struct Search {
    id: Option<u8>,
    #[sieve(max(2))]
    q: String,
    #[serde(default)]
    tags: Vec<String>,
}

async fn by_shortcut(Sieved(search): Sieved<Search>) -> String {
    format!("{search:?}")
}

async fn by_context(RequestContext(context): RequestContext) -> Result<String, Rejection> {
    let rules = Search::rules(Registry::global()).unwrap();
    Ok(format!("{:?}", rules.check(&context)?))
}

fn respond(mut app: Router, request: Request<Body>) -> (u16, Bytes) {
    let Ok(response) = app.call(request).now_or_never().unwrap();
    let status = response.status().as_u16();
    let body = to_bytes(response.into_body(), usize::MAX).now_or_never();
    (status, body.unwrap().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn the_response_is_that_of_a_whole_context(
        method in select(&["GET", "HEAD", "POST", "PUT", "DELETE"][..]),
        path in select(&["/", "/", "/7", "/x"][..]),
        query in select(&["", "", "?", "?q=a", "?q=abc&id=1", "?tags=a&tags=b&q=%FF"][..]),
        content_type in select(&["", FORM, JSON, "text/xml", "multipart/form-data; boundary=b"][..]),
        body in select(&["", "", "", "q=b", "id=2&tags[]=c", "null", "[]", r#"{"q":"c","id":3}"#, "{"][..]),
        other in select(&[
            ("accept", "*/*"),
            ("accept-language", "de"),
            ("content-encoding", "gzip"),
            ("content-length", "0"),
            ("content-length", "3"),
            ("content-length", "x"),
            ("content-type", JSON),
        ][..]),
    ) {
        let request = |body: Body| {
            let head = Request::builder().method(method).uri(format!("{path}{query}"));
            let headers = [("content-type", content_type), other].into_iter();
            let headers = headers.filter(|(_, value)| !value.is_empty());
            headers.fold(head, |head, (name, value)| head.header(name, value)).body(body).unwrap()
        };
        // A stream does not tell that it is empty before it is read.
        let pieces = body.as_bytes().chunks(2).map(Ok::<_, std::io::Error>);
        let streamed = Body::from_stream(stream::iter(pieces));
        let short = Router::new().route("/", any(by_shortcut)).route("/{id}", any(by_shortcut));
        let long = Router::new().route("/", any(by_context)).route("/{id}", any(by_context));
        let long = long.layer(reqsieve::web::Config::new());
        prop_assert_eq!(respond(short, request(body.into())), respond(long, request(streamed)));
    }
}
