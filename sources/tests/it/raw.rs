use std::io::{self, Read};

use super::*;

const FORM: &str =
    "POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/x-www-form-urlencoded\r\n";

#[test]
fn a_body_ends_where_its_framing_says() {
    for rest in [
        "Content-Length: 7\r\n\r\na=1&b=2",
        "Content-Length: 7\r\n\r\na=1&b=2\n\n",
        "\na=1&b=2\r\n\n",
        "\na=1&b=2\n  \n\t",
        "Transfer-Encoding: Chunked\r\n\r\n4;x=y\r\na=1&\r\n3\r\nb=2\r\n0\r\nTrailer: z\r\n\r\n",
        "Transfer-Encoding: chunked\n\n7\na=1&b=2\n0",
    ] {
        assert_eq!(
            shown(&raw(format!("{FORM}{rest}")).unwrap(), "post"),
            r#"{"a":"1","b":"2"}"#,
            "{rest}"
        );
    }
}

#[test]
fn broken_framing_is_refused() {
    for (rest, says) in [
        ("Content-Length: 9\r\n\r\na=1", "3 of the 9"),
        ("Content-Length: 2\r\n\r\na=1", "longer"),
        ("Content-Length: -3\r\n\r\na=1", "Content-Length"),
        (
            "Content-Length: 3\r\nContent-Length: 4\r\n\r\na=1",
            "Content-Length",
        ),
        (
            "Content-Length: 3\r\nTransfer-Encoding: chunked\r\n\r\na=1",
            "both",
        ),
        ("Transfer-Encoding: gzip\r\n\r\na=1", "Transfer-Encoding"),
        (
            "Transfer-Encoding: chunked\r\n\r\n2\r\na=1\r\n0\r\n\r\n",
            "longer",
        ),
        ("Transfer-Encoding: chunked\r\n\r\nzz\r\n", "hexadecimal"),
        (
            "Transfer-Encoding: chunked\r\n\r\n3\r\na=1\r\n",
            "last chunk",
        ),
        ("a=1", "line 4"),
        ("{\"a\":1}", "line 4"),
    ] {
        assert_refused(raw(format!("{FORM}{rest}")), 400, says);
    }
    assert_refused(raw("GET /?q=a b HTTP/1.1\n"), 400, "line 1");
    assert_refused(raw("\n"), 400, "empty");
    assert_refused(raw("GET / HTTP/1.1\rHost: a\r"), 400, "carriage return");
}

#[test]
fn a_head_may_be_typed_loosely() {
    let cx = raw("\u{feff}\nGET  /?q=é\nhost:a \nX-Long: one\n\ttwo\n\n\n").unwrap();
    assert_eq!(shown(&cx, "get"), r#"{"q":"é"}"#);
    assert_eq!(shown(&cx, "post"), "{}");
    assert_eq!(cx.headers()["x-long"], "one two");
}

#[test]
fn the_content_type_picks_decoder_and_charset() {
    let post = |content_type: &str, body: &[u8]| {
        let cx = raw([
            format!("PUT /?q=1\nContent-Type: {content_type}\n\n").as_bytes(),
            body,
        ]
        .concat())
        .unwrap();
        assert_eq!(shown(&cx, "get"), r#"{"q":"1"}"#);
        cx.contents("post")
            .map(|contents| contents.unchecked().to_string())
    };
    let expected = r#"{"a":"é"}"#;
    assert_eq!(
        post("Application/Problem+JSON", expected.as_bytes()).unwrap(),
        expected
    );
    assert_eq!(
        post("application/json; charset=latin1", b"{\"a\":\"\xE9\"}").unwrap(),
        expected
    );
    assert_eq!(
        post(
            "application/x-www-form-urlencoded;Charset=\"ISO-8859-1\"",
            b"a=%E9"
        )
        .unwrap(),
        expected
    );
    assert_eq!(post("application/xml", b"").unwrap(), "{}");
    assert_refused(post("application/xml", b"<a/>"), 415, "application/xml");
    assert_refused(
        post("application/x-www-form-urlencoded; charset=klingon", b"a=1"),
        415,
        "klingon",
    );
    assert_refused(
        post("application/json\nContent-Encoding: gzip", b"{}"),
        415,
        "gzip",
    );
}

#[test]
fn endless_input_is_refused_at_its_limit() {
    let builder = || Context::builder(&Settings::new());
    let endless = |start: &str| io::Cursor::new(start.to_owned()).chain(io::repeat(b'a'));
    assert_refused(builder().raw(endless("GET /?")), 413, "query");
    assert_refused(builder().raw(endless("GET /\nA: ")), 413, "header");
    assert_refused(builder().raw(endless(&format!("{FORM}\n"))), 413, "body");
    assert_refused(
        builder().raw(endless(&format!(
            "{FORM}Transfer-Encoding: chunked\n\nffffffffff\n"
        ))),
        413,
        "body",
    );
    assert_refused(
        raw(format!("{FORM}Content-Length: 99999999999999999999999\n\n")),
        413,
        "body",
    );
    assert_refused(builder().query(endless("")), 413, "query");
    assert_refused(builder().json(endless("")), 413, "body");
    assert_refused(builder().ini(endless("")), 413, "body");
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config::with_cases(200))]

    #[test]
    fn a_damaged_request_is_never_a_server_error(at in 0..200_usize, length in 0..8_usize, bytes: Vec<u8>) {
        let mut request = b"POST /?a[]=1 HTTP/1.1\r\nHost: a:1\r\nTransfer-Encoding: chunked\r\n\
            Content-Type: multipart/form-data; boundary=\"X\"\r\n\r\n4C\r\n--X\r\n\
            Content-Disposition: form-data; name=\"a\"; filename=\"b\"\r\n\r\nabcd\r\n--X--\r\n\r\n0\r\n\r\n".to_vec();
        request.splice(at..(at + length).min(request.len()), bytes.into_iter().take(4));
        let read = raw(request).and_then(|cx| cx.contents("post").and(cx.contents("server")).and(cx.uri()).map(drop));
        proptest::prop_assert!(read.err().is_none_or(|report| report.status() < 500));
    }
}
