//! Bodies whose label, method or content is not quite what it should be.

use futures_util::{FutureExt, stream};
use reqsieve_core::RuleSet;

use super::*;

const FORM: &str = "application/x-www-form-urlencoded";

/// What the rule `a = "string"` makes of a request, which must be the same from memory, from a
/// stream, from raw bytes and under CGI.
fn checked(settings: &Settings, line: &str, media_type: &str, body: &[u8]) -> String {
    let rules = RuleSet::builder().field("a", "string").build().unwrap();
    let check = |cx: Result<Context<'_>, Report>| match rules.check(&cx.unwrap()) {
        Ok(values) => values.to_string(),
        Err(report) => format!("{} {report}", report.status()),
    };
    let builder = || Context::builder(settings);
    let (method, target) = line.split_once(' ').unwrap();
    let mut request = http::Request::builder().method(method).uri(target);
    let mut head = format!("{line} HTTP/1.1\r\nContent-Length: {}\r\n", body.len());
    if !media_type.is_empty() {
        request = request.header("content-type", media_type);
        head += &format!("Content-Type: {media_type}\r\n");
    }
    let request = request.body(body).unwrap();
    let length = body.len().to_string();
    let variables = [
        ("REQUEST_METHOD", method),
        ("REQUEST_URI", "/rewritten"),
        ("QUERY_STRING", request.uri().query().unwrap_or_default()),
        ("CONTENT_TYPE", media_type),
        ("CONTENT_LENGTH", &length),
    ];
    let result = check(builder().request(&request));
    assert_eq!(result, check(builder().cgi_from(variables, body)));
    assert_eq!(
        result,
        check(builder().raw(&[head.as_bytes(), b"\r\n", body].concat()[..]))
    );
    let pieces = stream::iter([Ok::<_, String>(body)]);
    let streamed = builder().stream(request.into_parts().0, pieces);
    assert_eq!(result, check(streamed.now_or_never().unwrap()));
    result
}

fn posted(media_type: &str, body: impl AsRef<[u8]>) -> String {
    checked(&Settings::new(), "POST /", media_type, body.as_ref())
}

#[test]
fn null_is_no_body() {
    let result = checked(
        &Settings::new(),
        "POST /?a=q",
        "application/json",
        b" null\n",
    );
    assert_eq!(result, r#"{"a":"q"}"#);
    assert!(posted("application/json", "7").starts_with("400"));
}

#[test]
fn json_labelled_as_a_form_is_refused() {
    for json in [r#"{"a":"x=y&z"}"#, "\u{feff} {\n \"a\": ", "[1, 2]", "{}"] {
        let result = posted(FORM, json);
        assert!(
            result.starts_with("400") && result.contains("is JSON"),
            "{result}"
        );
    }
    for form in ["[x]=1&a=b", "{x}=1&a=b"] {
        assert_eq!(posted(FORM, form), r#"{"a":"b"}"#);
    }
}

#[test]
fn other_types_are_json_only_on_request() {
    let json = r#"{"a":"b"}"#;
    let settings = Settings::new()
        .read_as_json("Text/Plain")
        .read_as_json(FORM)
        .read_untyped_as_json(true);
    let opted_in =
        |media_type, body: &str| checked(&settings, "POST /", media_type, body.as_bytes());
    for media_type in ["text/plain;charset=UTF-8", "", FORM] {
        assert!(posted(media_type, json).starts_with('4'));
        assert_eq!(opted_in(media_type, json), json);
    }
    assert_eq!(opted_in(FORM, "a=b"), json);
    assert!(opted_in("text/plain", "hello").starts_with("400"));
    assert!(opted_in("text/csv", json).starts_with("415"));
}

#[test]
fn a_body_on_get_never_wins_over_the_query() {
    let sent = |line, media_type| checked(&Settings::new(), line, media_type, br#"{"a":"body"}"#);
    for line in ["GET /?a=query", "HEAD /?a=query"] {
        assert_eq!(sent(line, "application/json"), r#"{"a":"query"}"#);
        assert_eq!(sent(line, "text/plain"), r#"{"a":"query"}"#);
    }
    for line in ["GET /", "GET /?b=1", "DELETE /?a=query"] {
        assert_eq!(sent(line, "application/json"), r#"{"a":"body"}"#);
    }
    assert!(sent("DELETE /?a=query", "text/plain").starts_with("415"));
}

#[test]
fn valid_utf8_is_read_as_such_under_a_wrong_label() {
    let expected = r#"{"a":"é"}"#;
    for charset in ["us-ascii", "ISO-8859-1", "utf-16"] {
        let part = "--X\r\nContent-Disposition: form-data; name=a\r\n\r\né\r\n--X--";
        for (media_type, body) in [
            ("application/json", expected),
            (FORM, "a=%C3%A9"),
            ("multipart/form-data; boundary=X", part),
        ] {
            assert_eq!(
                posted(&format!("{media_type}; charset={charset}"), body),
                expected
            );
        }
    }
    // The label is right when the text is not UTF-8, and may be right for two-byte encodings.
    assert_eq!(
        posted("application/json; charset=latin1", b"{\"a\":\"\xE9\"}"),
        expected
    );
    assert_eq!(
        posted(&format!("{FORM}; charset=gbk"), "a=%C3%A9"),
        r#"{"a":"茅"}"#
    );
    assert_eq!(
        posted(FORM, "a=%C3%A9&_charset_=windows-1252"),
        r#"{"a":"Ã©"}"#
    );
}

#[test]
fn every_line_of_accept_language_counts() {
    let cx = raw("GET /\nAccept-Language: nl\nAccept-Language: de;q=0.8\n\n").unwrap();
    assert_eq!(cx.languages(), Some("nl, de;q=0.8"));
}
