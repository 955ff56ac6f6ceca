//! The `server` namespace: the request's head as CGI-style variables.

use std::net::IpAddr;

use http::header::COOKIE;
use http::{HeaderMap, HeaderName, HeaderValue};
use reqsieve_core::__private::Consumer;
use reqsieve_core::{Flaw, Value};

use crate::cgi::{Variables, is_meta_variable};
use crate::head::Head;
use crate::uri::{Scheme, UriStart};

pub(crate) fn of_request(
    head: &Head<'_>,
    peer: Option<IpAddr>,
    peer_port: Option<u16>,
) -> Value<'static> {
    let scheme = head.target.scheme.unwrap_or_default();
    let host = UriStart::direct(head).ok().and_then(|origin| origin.host);
    // HTTP/2 has the host in the target only.
    let authority = head
        .target
        .authority
        .as_deref()
        .filter(|_| !head.headers.contains_key("host"));
    let variables = [
        ("REQUEST_METHOD", Some(head.method.to_string())),
        ("REQUEST_URI", Some(head.target.path_and_query())),
        (
            "QUERY_STRING",
            Some(head.target.query.as_deref().unwrap_or_default().to_owned()),
        ),
        ("REQUEST_SCHEME", Some(scheme.name().to_owned())),
        ("HTTPS", (scheme == Scheme::Https).then(|| "on".to_owned())),
        ("SERVER_PROTOCOL", Some(format!("{:?}", head.version))),
        (
            "SERVER_NAME",
            host.map(|host| host.name().to_ascii_lowercase()),
        ),
        (
            "SERVER_PORT",
            host.map(|host| host.port.unwrap_or(scheme.default_port()).to_string()),
        ),
        (
            "REMOTE_ADDR",
            peer.map(|peer| peer.to_canonical().to_string()),
        ),
        ("REMOTE_PORT", peer_port.map(|port| port.to_string())),
        ("HTTP_HOST", authority.map(str::to_owned)),
    ];
    let variables = variables
        .into_iter()
        .filter_map(|(name, text)| Some((name.to_owned(), text?.into())));
    let headers = head
        .headers
        .keys()
        .filter(|name| **name != COOKIE)
        .map(|name| {
            let lines: Vec<_> = head
                .headers
                .get_all(name)
                .iter()
                .map(|line| line.as_bytes())
                .collect();
            (variable_of(name), text(lines.join(&b", "[..])))
        });
    Value::Map(variables.chain(headers).collect())
}

/// The variables as the consumer expects them: where it asks for a list, each line of a repeated
/// header is an entry. The list goes under the name that the consumer uses, so another field can
/// still read the joined lines by another spelling.
pub(crate) fn with_lists<'a>(
    mut variables: Value<'a>,
    headers: &'a HeaderMap,
    consumer: &Consumer<'_>,
) -> Value<'a> {
    if headers.len() == headers.keys_len() || !consumer.has_containers() {
        return variables;
    }
    let expected = consumer.expected();
    let is_list = |name: &&str| expected.below(name).takes_several();
    for name in expected.names().filter(is_list) {
        let variable = respell(name);
        let mut shown = headers.keys().filter(|header| **header != COOKIE);
        let Some(header) = shown.find(|header| variable_of(header) == variable) else {
            continue;
        };
        let lines: Vec<_> = headers.get_all(header).iter().map(line_text).collect();
        if lines.len() > 1
            && let Value::Map(variables) = &mut variables
        {
            variables.insert(name.to_owned(), lines);
        }
    }
    variables
}

fn line_text(line: &HeaderValue) -> Value<'_> {
    str::from_utf8(line.as_bytes()).map_or(Value::Unreadable(Flaw::Encoding), Value::from)
}

pub(crate) fn of_cgi(variables: &Variables) -> Value<'static> {
    let shown = variables
        .iter()
        .filter(|(name, _)| is_meta_variable(name) && *name != "HTTP_COOKIE");
    Value::Map(
        shown
            .map(|(name, value)| (name.to_owned(), text(value.to_vec())))
            .collect(),
    )
}

/// A header with an underscore keeps its own name. Otherwise a client's `X_User` could pass for
/// the `X-User` that a proxy sets.
fn variable_of(header: &HeaderName) -> String {
    if header.as_str().contains('_') {
        header.as_str().to_owned()
    } else {
        respell(header.as_str())
    }
}

/// The variable that holds a header: `HTTP_X_API_KEY` for `x-api-key`. The body's type and length
/// have no prefix in CGI, and are found with one too.
///
/// Other variables are not respelt, or a client's `Remote-User` header would pass for a missing
/// `REMOTE_USER`.
pub(crate) fn respell(name: &str) -> String {
    let variable = name.to_ascii_uppercase().replace('-', "_");
    match name {
        "HTTP_CONTENT_TYPE" => "CONTENT_TYPE".to_owned(),
        "HTTP_CONTENT_LENGTH" => "CONTENT_LENGTH".to_owned(),
        _ if name.contains('_') || name == "HTTPS" => name.to_owned(),
        _ if matches!(&*variable, "CONTENT_TYPE" | "CONTENT_LENGTH") => variable,
        _ => format!("HTTP_{variable}"),
    }
}

pub(crate) fn text(bytes: Vec<u8>) -> Value<'static> {
    String::from_utf8(bytes).map_or(Value::Unreadable(Flaw::Encoding), Value::from)
}
