//! Text, links and dates as people and their programs write them.

use reqsieve::{Context, Pipeline, http};

fn cleaned(rule: &str, text: &str) -> Option<String> {
    let value = Pipeline::new(rule).unwrap().check(text).ok()?;
    value.as_str().map(str::to_owned)
}

#[test]
fn a_joiner_is_part_of_a_word_that_is_spelled_with_it() {
    for word in [
        "علی\u{200C}رضا",
        "ශ්\u{200D}රී",
        "അവന്\u{200D}",
        "ភាសា\u{200B}ខ្មែរ",
    ] {
        for rule in [
            "chars:letter",
            "keep:letter",
            "squish",
            "remove:punct,control",
        ] {
            assert_eq!(cleaned(rule, word).as_deref(), Some(word), "{rule}");
        }
    }
    for look_alike in ["ad\u{200C}min", "\u{200C}علی", "ع\u{200C}\u{200C}ل"] {
        assert_eq!(cleaned("chars:letter", look_alike), None);
    }
    assert_eq!(cleaned("keep:letter", "ad\u{200D}min").unwrap(), "admin");
    assert_eq!(
        cleaned("squish", "a \u{200B} b\u{200B} c").unwrap(),
        "a b c"
    );
}

#[test]
fn an_emoji_stays_whole_or_goes_whole() {
    let england = "🏴\u{E0067}\u{E0062}\u{E0065}\u{E006E}\u{E0067}\u{E007F}";
    for emoji in [
        "❤\u{FE0F}",
        "👩🏽\u{200D}💻",
        "🏳\u{FE0F}\u{200D}🌈",
        "#\u{FE0F}\u{20E3}",
        england,
    ] {
        let text = format!("e\u{301}{emoji}b");
        for rule in ["keep:letter", "remove:punct"] {
            assert_eq!(cleaned(rule, &text).unwrap(), "e\u{301}b", "{rule}");
        }
    }
    let text = "a👩🏽\u{200D}💻";
    assert_eq!(cleaned("keep:letter,punct", text).unwrap(), text);
    assert_eq!(
        cleaned("remove:also=\u{301}", "e\u{301}\u{323}").unwrap(),
        "e\u{323}"
    );
}

#[test]
fn a_listed_scheme_needs_no_host_unless_it_is_of_the_web() {
    let rule = "url:https,file,postgresql,sqlite";
    for url in [
        "file:///srv/a.xml",
        "file:/srv/a.xml",
        "postgresql://ann@/shop?host=/tmp",
        "sqlite::memory:",
        "https://example.com/#/#a:b",
    ] {
        assert!(cleaned(rule, url).is_some(), "{url}");
    }
    for url in [
        "https:///a",
        "https:a",
        "file://",
        "file:///a b",
        "postgresql://a..b/c",
    ] {
        assert_eq!(cleaned(rule, url), None, "{url}");
    }
    assert_eq!(cleaned("url", "file:///srv/a.xml"), None);
}

#[test]
fn a_date_may_have_no_break_spaces() {
    for (rule, date) in [
        ("date", "March 1, 2024 at 3:04 PM"),
        ("date", " 1 March 2024 "),
        ("date", "1. 3. 2024 15:04"),
        ("after:2024-01-01", "Fri, 01 Mar 2024 15:04:00 GMT"),
        ("date_format:g:i A", "3:04 PM"),
    ] {
        for space in [" ", "\u{A0}", "\u{202F}"] {
            assert!(cleaned(rule, &date.replace(' ', space)).is_some(), "{date}");
        }
    }
}

#[test]
fn harmless_markup_is_kept() {
    let html = r#"<ol dir="rtl" type="a" start="3" reversed=""><li value="7">x</li></ol><table><tfoot><tr><td>1</td></tr></tfoot></table>"#;
    assert_eq!(cleaned("clean_html", html).unwrap(), html);
    let html = r#"<b class="a" data-x="1" id="b">x</b>"#;
    assert_eq!(
        cleaned("clean_html:b,attributes=class data-x", html).unwrap(),
        r#"<b class="a" data-x="1">x</b>"#
    );
    for name in ["onclick", "style", "srcdoc", "formaction", "rel"] {
        assert!(Pipeline::new(format!("clean_html:attributes={name}")).is_err());
    }
}

#[test]
fn html_becomes_the_text_that_it_shows() {
    for (html, text) in [
        ("<p>One</p>\n  <p>two\n<i>three</i></p>", "One\ntwo three"),
        ("a<br><br>b<br>", "a\n\nb"),
        ("<ul><li>a<li>b</ul>c", "a\nb\nc"),
        ("<table><tr><td>a<td>b<tr><td>c</table>", "a\tb\nc"),
        ("<pre>a\n  b</pre>", "a\n  b"),
        ("1 < 2 &amp;&#x20AC;&eacute;&lt;b&gt;", "1 < 2 &€é<b>"),
        (
            "<title>t</title><style>a>b{}</style><!-- c -->x<script>'<p>y'</script>",
            "x",
        ),
        ("<template><p>a</p></template>b<script>c", "b"),
    ] {
        assert_eq!(cleaned("html_to_text", html).unwrap(), text);
    }
    assert_eq!(cleaned("html_to_text", &"<div>".repeat(10_000)), None);
}

#[test]
fn utf8_is_read_under_another_label() {
    for (media_type, body) in [
        ("application/json; charset=binary", r#"{"a":"é"}"#),
        (
            "application/x-www-form-urlencoded; charset=utf8mb4",
            "a=%C3%A9",
        ),
    ] {
        let request = http::Request::post("/").header("content-type", media_type);
        let request = request.body(body).unwrap();
        let cx = Context::from_request(&request).unwrap();
        assert_eq!(
            cx.body()
                .get::<String>("a", reqsieve::rule!("string"))
                .unwrap(),
            "é"
        );
    }
}

#[test]
fn rarer_forms_of_tiff_and_eps_are_known() {
    for (start, rule) in [
        (&b"II+\0\x08\0\0\0"[..], "mimes:tiff"),
        (b"MM\0+\0\x08\0\0", "mimetypes:image/tiff"),
        (b"\xC5\xD0\xD3\xC6\x1E\0\0\0", "mimes:eps"),
    ] {
        let file = reqsieve::Upload::new("a", None, [start, &[0; 32]].concat());
        assert!(Pipeline::new(rule).unwrap().check(file).is_ok(), "{rule}");
    }
}
