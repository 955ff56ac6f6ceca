//! Compressed bodies. actix-web's own extractors decompress one if the application has the cargo
//! feature for its coding, and so do ours.

use std::sync::LazyLock;

use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::header::{CONTENT_ENCODING, HeaderValue};
use actix_web::test::TestRequest;
use actix_web::web::{Bytes, PayloadConfig};
use actix_web::{FromRequest, HttpRequest};
use futures_util::FutureExt;
use reqsieve_core::Report;
use reqsieve_sources::__private::{body_too_large, interrupted};

/// The codings that this program's actix-web decodes. It passes any other on as it is, so they are
/// the ones for which plain text does not come through.
static CODINGS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    const PLAIN: Bytes = Bytes::from_static(b"this is not compressed");
    let is_decoded = |coding: &&'static str| {
        let coding = HeaderValue::from_static(coding);
        let result = decompress(PLAIN.into(), &coding, 1024).now_or_never();
        !matches!(result, Some(Ok(bytes)) if bytes == PLAIN)
    };
    ["gzip", "deflate", "br", "zstd"]
        .into_iter()
        .filter(is_decoded)
        .collect()
});

/// The value of `Accept-Encoding` for a body in any other coding.
pub(super) fn accepted() -> HeaderValue {
    let all = [&CODINGS[..], &["identity"]].concat().join(", ");
    HeaderValue::try_from(all).unwrap_or(HeaderValue::from_static("identity"))
}

/// Whether the request has a body in one coding, and that can be decoded.
pub(super) fn is_read(request: &HttpRequest) -> bool {
    let mut lines = request.headers().get_all(CONTENT_ENCODING);
    let (Some(coding), None) = (lines.next(), lines.next()) else {
        return false;
    };
    let is_it = |known: &&str| coding.as_bytes().eq_ignore_ascii_case(known.as_bytes());
    super::announces_body(request) && CODINGS.iter().any(is_it)
}

/// The `Bytes` extractor is the one way to actix-web's decoder that exists under any features. It
/// takes its limit from the request's application, so it gets a stand-in request that has ours.
pub(super) async fn decompress(
    mut payload: Payload,
    coding: &HeaderValue,
    limit: usize,
) -> Result<Bytes, Report> {
    let stand_in = TestRequest::default()
        .insert_header((CONTENT_ENCODING, coding.clone()))
        .app_data(PayloadConfig::new(limit))
        .to_http_request();
    let body = Bytes::from_request(&stand_in, &mut payload).await;
    body.map_err(|error| match error.as_error() {
        Some(PayloadError::Overflow) => body_too_large(limit),
        _ => interrupted(&error),
    })
}
