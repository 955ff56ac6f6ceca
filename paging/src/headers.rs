//! The response headers of a page (RFC 8288, LDP Paging).

use http::header::{LINK, LOCATION, VARY};
use http::{HeaderMap, HeaderName, HeaderValue, Response, StatusCode};
use percent_encoding::{CONTROLS, percent_encode_byte, utf8_percent_encode};

const PAGE_TYPE: &str = r#"<http://www.w3.org/ns/ldp#Page>; rel="type""#;

/// By default nginx has 4 KB for all the headers of a response, and answers 502 past that.
const MAX_LINK_BYTES: usize = 3000;

/// The order in which links are left out of a header that is too long. `next` always stays, since a
/// client takes a page without it for the last one.
const LEAST_NEEDED_FIRST: [&str; 4] = ["last", "first", "canonical", "prev"];

pub(crate) fn link(
    resource: &str,
    etag: Option<&str>,
    links: impl Iterator<Item = (&'static str, String)>,
) -> String {
    let written = |relation, uri: &str| format!(r#", <{}>; rel="{relation}""#, valid_uri(uri));
    let mut canonical = written("canonical", resource);
    if let Some(etag) = etag {
        canonical += &format!("; etag={}", quoted(etag));
    }
    let mut kept = vec![("canonical", canonical)];
    kept.extend(links.map(|(relation, uri)| (relation, written(relation, &uri))));
    for unneeded in LEAST_NEEDED_FIRST {
        let length: usize = kept.iter().map(|(_, link)| link.len()).sum();
        if PAGE_TYPE.len() + length >= MAX_LINK_BYTES {
            kept.retain(|(relation, _)| *relation != unneeded);
        }
    }
    let links = kept.iter().map(|(_, link)| link.as_str());
    [PAGE_TYPE].into_iter().chain(links).collect()
}

/// Percent-encodes what browsers send as it is but RFC 3986 forbids, such as `|`, `[` and a `%`
/// that begins no escape. Strict clients refuse a link that has them.
fn valid_uri(uri: &str) -> String {
    // The brackets of an IPv6 host stay.
    let path_start = match uri.split_once("://") {
        Some((_, rest)) if !uri.starts_with('/') => {
            uri.len() - rest.len() + rest.find('/').unwrap_or(rest.len())
        }
        _ => 0,
    };
    let (origin, rest) = uri.split_at(path_start);
    let mut valid = origin.to_owned();
    for (at, byte) in rest.bytes().enumerate() {
        let is_allowed = match &rest.as_bytes()[at..] {
            [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
            _ => byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/?".contains(&byte),
        };
        match is_allowed {
            true => valid.push(byte.into()),
            false => valid.push_str(percent_encode_byte(byte)),
        }
    }
    valid
}

/// An entity tag, with or without its own quotes, as a quoted string.
fn quoted(etag: &str) -> String {
    let tag = etag
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(etag);
    let printable = utf8_percent_encode(tag, CONTROLS).to_string();
    format!(
        "\"{}\"",
        printable.replace('\\', r"\\").replace('"', "\\\"")
    )
}

pub(crate) fn of_page(link: String) -> HeaderMap {
    with_vary(LINK, link)
}

pub(crate) fn see_other<B: Default>(location: String) -> Response<B> {
    let mut response = Response::<B>::default();
    *response.status_mut() = StatusCode::SEE_OTHER;
    *response.headers_mut() = with_vary(LOCATION, valid_uri(&location));
    response
}

/// `value` is printable ASCII, so it always makes a header.
fn with_vary(name: HeaderName, value: String) -> HeaderMap {
    let own = HeaderValue::try_from(value).ok().map(|value| (name, value));
    own.into_iter()
        .chain([(VARY, HeaderValue::from_static("Prefer"))])
        .collect()
}
