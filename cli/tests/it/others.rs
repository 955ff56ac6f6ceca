use serde_json::json;

use crate::{feed, program, run};

#[test]
fn parse_shows_a_request_behind_a_proxy() {
    let request = "POST /a?q=1 HTTP/1.1\nHost: Example.com\nX-Forwarded-For: 203.0.113.9\nX-Forwarded-Proto: https\n\
                   Cookie: id=7\nContent-Type: application/x-www-form-urlencoded\n\nb[]=2\n";
    let direct = run("parse --format http --peer 10.0.0.1:5000", request).json();
    assert_eq!(
        (&direct["uri"], &direct["client_ip"]),
        (&json!("http://example.com/a?q=1"), &json!("10.0.0.1"))
    );
    assert_eq!(
        (&direct["get"], &direct["post"], direct.get("cookie")),
        (&json!({"q": "1"}), &json!({"b": ["2"]}), None)
    );

    let proxied = run(
        "parse --format http --peer 10.0.0.1 --trust-proxy 10.0.0.0/8 --cookies",
        request,
    )
    .json();
    assert_eq!(
        (&proxied["uri"], &proxied["client_ip"]),
        (&json!("https://example.com/a?q=1"), &json!("203.0.113.9"))
    );
    assert_eq!(proxied["cookie"], json!({"id": "7"}));
}

#[test]
fn parse_reads_cgi_and_the_environment() {
    let variables = [
        ("REQUEST_METHOD", "POST"),
        ("REQUEST_URI", "/a"),
        ("HTTP_HOST", "example.com"),
        ("CONTENT_TYPE", "application/json"),
        ("CONTENT_LENGTH", "7"),
    ];
    assert_eq!(
        feed(
            program("parse --format cgi").envs(variables),
            "{\"a\":1}more"
        )
        .json()["post"],
        json!({"a": 1})
    );
    assert_eq!(
        feed(program("parse --format env").env("A", "1"), "").json()["A"],
        "1"
    );
}

#[test]
fn parse_reports_a_value_that_cannot_be_read() {
    for (input, field) in [
        (r#"{"a":{"b":1,"b":2}}"#, "a.b"),
        (r#"[{"b":1,"b":2}]"#, "0.b"),
    ] {
        let ran = run("parse --format json", input);
        assert_eq!(
            (ran.status, &ran.json()["errors"][0]["field"]),
            (1, &json!(field))
        );
    }
    assert_eq!(run("parse --format json", b"\"\xFF\"").status, 1);
}

#[test]
fn page_prints_the_links_that_exist() {
    let page = run(
        "page https://example.com/b?p=1 --page-name p --first-page 1 --default-size 10 --total 11",
        "",
    )
    .json();
    let at = |number| format!("https://example.com/b?p={number}&pagesize=10");
    assert_eq!(
        page["links"],
        json!({"first": at(1), "next": at(2), "last": at(2)})
    );
    assert_eq!(run("page /b?page=two", "").status, 1);
    assert_eq!(run("page /b --size-name page", "").status, 2);
}

#[test]
fn filters_lists_every_feature_and_finds_one() {
    let all = run("filters", "").json();
    for name in [
        "trim",
        "date",
        "image",
        "clean_html",
        "slugify",
        "phone",
        "iban",
    ] {
        assert!(
            all.as_array()
                .unwrap()
                .iter()
                .any(|filter| filter["name"] == name),
            "{name}"
        );
    }
    let one = run("filters trim", "").json();
    assert_eq!(
        (&one[0]["kind"], &one[0]["crate"]),
        (&json!("sanitizer"), &json!("reqsieve-filters-std"))
    );
    assert!(
        run("filters trim --output text", "")
            .stdout
            .contains("✓ trim turns")
    );
    assert_eq!(run("filters tirm", "").status, 2);
}

#[test]
fn a_filter_is_shown_with_its_arguments_message_and_constructor() {
    let shown = run("filters max_length --output text", "").stdout;
    for line in [
        "  max: The greatest length that passes.\n  unit: What the length of a text counts",
        "Message: {field} must be at most {max} {max|character|characters} long\n",
        "In Rust: max_length(max)[.unit(unit)]\n",
    ] {
        assert!(shown.contains(line), "{shown}");
    }
}
