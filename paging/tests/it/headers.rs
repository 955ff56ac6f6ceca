use proptest::prelude::*;
use reqsieve_core::{Registry, Report};
use reqsieve_paging::{Page, Paging};
use reqsieve_sources::{Context, Settings};

fn page(target: &str, headers: &[(&str, &str)]) -> Result<Page, Report> {
    let request = http::Request::get(target).header("host", "example.com");
    let request = headers.iter().fold(request, |request, (name, value)| {
        request.header(*name, *value)
    });
    Paging::new().page(&Context::from_request(&request.body("").unwrap())?)
}

#[test]
fn the_link_header_follows_ldp_paging() {
    let headers = page("/b?page=1&pagesize=10", &[])
        .unwrap()
        .with_total(30)
        .with_etag("\"v1\"")
        .headers();
    let expected = [
        r#"<http://www.w3.org/ns/ldp#Page>; rel="type""#,
        r#"<http://example.com/b>; rel="canonical"; etag="v1""#,
        r#"<http://example.com/b?page=0&pagesize=10>; rel="first""#,
        r#"<http://example.com/b?page=0&pagesize=10>; rel="prev""#,
        r#"<http://example.com/b?page=2&pagesize=10>; rel="next""#,
        r#"<http://example.com/b?page=2&pagesize=10>; rel="last""#,
    ];
    assert_eq!(headers["link"], expected.join(", "));
    assert_eq!(headers["vary"], "Prefer");
    assert!(
        page("/", &[])
            .unwrap()
            .with_etag(r#"W/"v1""#)
            .link_header()
            .contains(r#"etag="W/\"v1\"""#)
    );
}

#[test]
fn links_are_valid_uris() {
    let page = Paging::new()
        .page_of_url("http://[::1]:81/a|b?t[]={^}&p=5%&u=http://x/%41")
        .unwrap();
    let valid = "http://[::1]:81/a%7Cb?t%5B%5D=%7B%5E%7D&p=5%25&u=http://x/%41";
    assert!(
        page.link_header().contains(&format!("<{valid}>")),
        "{}",
        page.link_header()
    );
    let redirect = page.redirect::<()>().unwrap();
    assert_eq!(
        redirect.headers()["location"],
        format!("{valid}&page=0&pagesize=100")
    );
}

#[test]
fn a_long_query_costs_any_link_but_next() {
    let relations = |length| {
        let page = page(&format!("/?page=2&q={}", "x".repeat(length)), &[]).unwrap();
        let header = page.with_total(1000).link_header();
        assert!(header.len() < 3000.max(length + 200));
        header
            .split('"')
            .skip(1)
            .step_by(2)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(relations(400), "type canonical first prev next last");
    assert_eq!(relations(750), "type canonical prev next");
    assert_eq!(relations(2000), "type next");
    assert_eq!(relations(3000), "type next");
    assert_eq!(relations(30_000), "type next");
}

#[test]
fn past_the_end_prev_is_the_last_page() {
    let page = page("/?page=99&pagesize=10", &[]).unwrap();
    assert!(page.prev_uri().contains("page=98&"));
    assert!(page.clone().with_total(50).prev_uri().contains("page=4&"));
    assert!(page.with_total(0).prev_uri().contains("page=0&"));
}

#[test]
fn prefer_sets_the_size_when_the_query_does_not() {
    let cases: [(&[&str], u32); 10] = [
        (&[r#"return=representation; max-member-count="10""#], 10),
        (
            &[r#"wait=5, RETURN = "representation" ;; Max-Member-Count = 7"#],
            7,
        ),
        (
            &[
                "respond-async",
                "return=representation; max-member-count=5000",
            ],
            1000,
        ),
        (
            &[
                r#"a="x\", return=minimal", return=representation; include="a;b,c"; max-member-count=3"#,
            ],
            3,
        ),
        (
            &[
                "return=minimal",
                "return=representation; max-member-count=10",
            ],
            100,
        ),
        (&["return=representation, max-member-count=10"], 100),
        (&["return=representation; max-member-count=0"], 100),
        (&["return=representation; max-member-count=ten"], 100),
        (&[r#"return=representation; max-member-count=""#], 100),
        (&[], 100),
    ];
    for (lines, size) in cases {
        let headers: Vec<_> = lines.iter().map(|line| ("prefer", *line)).collect();
        let by_header = page("/", &headers).unwrap();
        assert_eq!(
            (by_header.size(), by_header.is_paged()),
            (size, size != 100),
            "{lines:?}"
        );
        assert_eq!(page("/?pagesize=4", &headers).unwrap().size(), 4);
    }
}

#[test]
fn only_the_paged_resource_redirects() {
    let prefer = [("prefer", "return=representation; max-member-count=10")];
    let response = page("/b?q=x", &prefer)
        .unwrap()
        .redirect::<String>()
        .unwrap();
    assert_eq!(response.status(), 303);
    assert_eq!(
        response.headers()["location"],
        "http://example.com/b?q=x&page=0&pagesize=10"
    );
    assert_eq!(response.headers()["vary"], "Prefer");
    assert!(
        page("/b?q=x&page=0&pagesize=10", &prefer)
            .unwrap()
            .redirect::<String>()
            .is_none()
    );
}

#[test]
fn errors_are_in_the_clients_language() {
    let report = page("/?page=x", &[("accept-language", "de-CH")]).unwrap_err();
    assert_eq!(report.to_string(), "page muss eine ganze Zahl sein");
    for language in ["de", "es", "fr", "it", "zh"] {
        Registry::global().check_language(language).unwrap();
    }
}

/// The relation of each link, read by the grammar of RFC 8288. Anything else is `None`.
fn relations(header: &str) -> Option<Vec<&str>> {
    let (mut found, mut rest) = (Vec::new(), header);
    loop {
        let (uri, after) = rest.strip_prefix('<')?.split_once('>')?;
        uri.bytes()
            .all(|byte| byte.is_ascii_graphic() && !b"<\"".contains(&byte))
            .then_some(())?;
        let (relation, after) = after.strip_prefix("; rel=\"")?.split_once('"')?;
        found.push(relation);
        rest = after;
        if let Some(quoted) = rest.strip_prefix("; etag=\"") {
            let mut characters = quoted.chars();
            loop {
                match characters.next()? {
                    '"' => break,
                    '\\' => _ = characters.next()?,
                    _ => {}
                }
            }
            rest = characters.as_str();
        }
        match rest.strip_prefix(", ") {
            Some(next) => rest = next,
            None => return rest.is_empty().then_some(found),
        }
    }
}

const AWKWARD: &str = "([<>\",;\\\\ \r\n\t\0#%=&?é]|rel=|[a-z]){0,12}";

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn nothing_breaks_out_of_the_link_header(path in AWKWARD, query in AWKWARD, name in AWKWARD, etag in AWKWARD) {
        let paging = Paging::new().size_name(format!("size{name}"));
        let target = format!("/p{path}?{query}");
        // CGI variables can hold bytes that `http::Uri` would refuse.
        let variables = [("REQUEST_METHOD", "GET"), ("HTTP_HOST", "example.com"), ("REQUEST_URI", &target)];
        let cx = Context::builder(&Settings::new()).cgi_from(variables, std::io::empty()).unwrap();
        for page in [paging.page(&cx), paging.page_of_url(&format!("https://example.com{target}"))] {
            let headers = page.unwrap().with_etag(etag.as_str()).headers();
            let link = headers["link"].to_str().unwrap();
            prop_assert_eq!(relations(link), Some(vec!["type", "canonical", "first", "next"]), "{}", link);
        }
    }
}
