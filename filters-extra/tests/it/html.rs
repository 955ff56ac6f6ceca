use proptest::prelude::*;
use reqsieve_filters_extra::*;

use crate::support::*;

#[test]
fn nothing_that_runs_is_left() {
    let html = r#"<a href="javascript:x()" style="a:b">a</a><img src=x onerror=y()><iframe src=z></iframe><style>*{}</style>"#;
    assert_eq!(
        cleaned(clean_html(), html),
        r#"<a rel="noopener noreferrer">a</a><img src="x">"#
    );
    assert_eq!(
        cleaned(clean_html().tags(["B"]), "<b><i>1 < 2"),
        "<b>1 &lt; 2</b>"
    );
}

#[test]
fn no_byte_order_mark_is_left_in_front() {
    for html in ["\0\u{FEFF}a", "\u{FEFF}\u{FEFF}a", "<x>\u{FEFF}a"] {
        assert_eq!(cleaned(clean_html(), html), "a");
    }
}

#[test]
fn a_long_text_of_escapes_is_cleaned_like_a_short_one() {
    let text = "R&D «a» &copy;&nbsp;".repeat(500);
    let html = format!(r#"<a href="java&#115;cript:x()" title="{text}">{text}<script>{text}"#);
    assert_eq!(cleaned(clean_html(), &html), ammonia::clean(&html));
}

#[test]
fn deep_nesting_is_refused() {
    assert!(message(clean_html(), "<div>".repeat(100_000)).contains("too complex"));
}

#[test]
fn unsafe_tags_cannot_be_allowed() {
    assert_bad_rule("clean_html:b,SCRIPT", "cannot be made safe");
    assert_bad_rule("clean_html:<b>", "bare name");
}

proptest! {
    #[test]
    fn agrees_with_ammonia(text in "x[a \n\r\t\0\u{1}\u{A0}\u{FEFF}\"'&<>/é]{0,6}") {
        prop_assert_eq!(cleaned(clean_html(), &text), ammonia::clean(&text));
    }
}
