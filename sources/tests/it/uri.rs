use reqsieve_sources::ProxyHeader::{self, *};

use super::*;

const PROXY: &str = "10.0.0.1";

fn behind(settings: &Settings, peer: &str, headers: &str) -> Result<Context<'static>, Report> {
    let request = format!("GET /p?a=1 HTTP/1.1\nHost: app.example:8080\n{headers}\n\n");
    Context::builder(settings)
        .peer(peer.parse().unwrap())
        .raw(request.as_bytes())
}

fn trusting(headers: &[ProxyHeader]) -> Settings {
    Settings::new()
        .trust_proxy("10.0.0.0/8".parse().unwrap())
        .trust_headers(headers.iter().copied())
}

#[track_caller]
fn assert_seen(settings: &Settings, headers: &str, origin: &str, client: &str) {
    let cx = behind(settings, PROXY, headers).unwrap();
    assert_eq!(cx.uri().unwrap(), format!("{origin}/p?a=1"));
    assert_eq!(cx.client_ip(), client.parse().ok());
}

#[test]
fn the_canonical_form() {
    for (head, uri, relative) in [
        (
            "GET /A?x=%20&y[]=+\nHost: Example.COM:80",
            "http://example.com/A?x=%20&y[]=+",
            "/A?x=%20&y[]=+",
        ),
        (
            "GET /?\nHost: [2001:DB8::7]:443",
            "http://[2001:db8::7]:443/?",
            "/?",
        ),
        (
            "GET HTTPS://A.example:443?q\nHost: b.example",
            "https://a.example/?q",
            "/?q",
        ),
        (
            "GET //b.example/x\nHost: a",
            "http://a//b.example/x",
            "/.//b.example/x",
        ),
        (
            "GET /\\b?q=<é>\nHost: a",
            "http://a/%5Cb?q=%3C%C3%A9%3E",
            "/%5Cb?q=%3C%C3%A9%3E",
        ),
        ("OPTIONS *\nHost: a", "http://a/", "/"),
    ] {
        let cx = raw(head).unwrap();
        assert_eq!(
            (cx.uri().unwrap(), cx.relative_uri().unwrap()),
            (uri, relative)
        );
    }
}

#[test]
fn the_host_must_be_one_host() {
    assert_refused(raw("GET /\nHost: a/b"), 400, "Host");
    assert_refused(raw("GET /\nHost: a\nHost: b"), 400, "Host");
    assert_refused(raw("GET http://user@a/"), 400, "Host");
    let cx = raw("GET /x HTTP/1.0").unwrap();
    assert_refused(cx.uri(), 400, "Host");
    assert_eq!(cx.relative_uri().unwrap(), "/x");
}

#[test]
fn only_named_headers_from_trusted_peers_count() {
    let headers = "X-Forwarded-For: 192.0.2.1\nX-Forwarded-Proto: https\nX-Forwarded-Host: b\nForwarded: for=192.0.2.2";
    assert_seen(&Settings::new(), headers, "http://app.example:8080", PROXY);
    let settings = Settings::new().trust_proxy(PROXY.parse().unwrap());
    assert_seen(&settings, headers, "https://app.example:8080", "192.0.2.1");
    assert_eq!(
        behind(&settings, "::ffff:10.0.0.1", headers)
            .unwrap()
            .client_ip(),
        "192.0.2.1".parse().ok()
    );
    assert_eq!(
        behind(&settings, "10.0.0.2", headers).unwrap().client_ip(),
        "10.0.0.2".parse().ok()
    );
}

#[test]
fn the_client_is_the_last_address_that_is_no_proxy() {
    for (chain, client) in [
        ("junk, 192.0.2.1, 192.0.2.2, 10.1.1.1", "192.0.2.2"),
        (
            "192.0.2.1\nX-Forwarded-For: 192.0.2.2:4711,10.1.1.1",
            "192.0.2.2",
        ),
        ("[2001:db8::5]:4711", "2001:db8::5"),
        ("2001:db8::5", "2001:db8::5"),
        ("10.2.2.2, 10.1.1.1", "10.2.2.2"),
        ("192.0.2.1, unknown", "none"),
    ] {
        assert_seen(
            &trusting(&[XForwardedFor]),
            &format!("X-Forwarded-For: {chain}"),
            "http://app.example:8080",
            client,
        );
    }
}

#[test]
fn x_forwarded_headers_rebuild_the_origin() {
    let settings = trusting(&[
        XForwardedFor,
        XForwardedProto,
        XForwardedHost,
        XForwardedPort,
        XForwardedPrefix,
    ]);
    for (headers, origin) in [
        ("Proto: https|Port: 443", "https://app.example"),
        (
            "Proto: wss|Host: Shop.example:8443|Port: 8443|Prefix: /api/",
            "https://shop.example:8443/api",
        ),
        ("Host: shop.example", "http://shop.example"),
        (
            "Prefix: /a/, /b|Prefix: /c",
            "http://app.example:8080/a/b/c",
        ),
        ("Host: forged.example, shop.example", "http://shop.example"),
        (
            "For: 10.1.1.1|Proto: https, http",
            "https://app.example:8080",
        ),
    ] {
        let headers =
            format!("X-Forwarded-For: 192.0.2.1|{headers}").replace('|', "\nX-Forwarded-");
        assert_seen(&settings, &headers, origin, "192.0.2.1");
    }
    for header in ["Proto: ftp", "Host: a/b", "Port: x", "Prefix: @b.example"] {
        let cx = behind(&settings, PROXY, &format!("X-Forwarded-{header}")).unwrap();
        assert_refused(cx.uri(), 400, "X-Forwarded-");
    }
}

#[test]
fn forwarded_is_read_from_the_right() {
    let settings = trusting(&[Forwarded]);
    for (header, origin, client) in [
        (
            r#"For="[2001:db8::5]:_p";PROTO=https;host="b:443""#,
            "https://b",
            "2001:db8::5",
        ),
        (
            "for=192.0.2.1;proto=https;host=b, for=10.1.1.1;proto=http;host=c",
            "https://b",
            "192.0.2.1",
        ),
        (
            r#"host=forged;x=", for=192.0.2.1;y="a,\"b;";"#,
            "http://app.example:8080",
            "192.0.2.1",
        ),
        (
            r#"for="192\.0.2.1";proto="http\s";host="shop\.example""#,
            "https://shop.example",
            "192.0.2.1",
        ),
        (
            "for=192.0.2.1, for=_hidden",
            "http://app.example:8080",
            "none",
        ),
        (
            "for=192.0.2.1, proto=https",
            "https://app.example:8080",
            PROXY,
        ),
    ] {
        assert_seen(&settings, &format!("Forwarded: {header}"), origin, client);
    }
    assert_refused(
        behind(&settings, PROXY, "Forwarded: for=a;for=b")
            .unwrap()
            .uri(),
        400,
        "Forwarded",
    );
}

#[test]
fn a_base_url_wins_and_hosts_can_be_listed() {
    let settings = trusting(&[XForwardedHost]);
    let based = settings
        .clone()
        .base_url("HTTPS://Api.example:443/v1/".parse().unwrap());
    assert_seen(
        &based,
        "X-Forwarded-Host: b",
        "https://api.example/v1",
        PROXY,
    );

    let listed = settings.allow_host("*.shop.example");
    assert_seen(
        &listed,
        "X-Forwarded-Host: www.shop.example",
        "http://www.shop.example",
        PROXY,
    );
    assert_refused(behind(&listed, PROXY, ""), 400, "allowed hosts");
}
