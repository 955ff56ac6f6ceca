//! Text without markup, which needs no parser to be made safe.

use std::borrow::Cow;

/// What parsing the text as HTML and writing it again would give. `None` if it may hold a tag or
/// an entity, or has a character that the parser drops.
pub(super) fn escaped(text: &str) -> Option<Cow<'_, str>> {
    // These are all the characters that parsing or writing HTML changes.
    if !text.contains(['<', '>', '&', '\r', '\0', '\u{A0}', '\u{FEFF}']) {
        return Some(Cow::Borrowed(text));
    }
    let mut html = String::with_capacity(text.len() + 8);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match (character, characters.peek()) {
            ('<', Some('a'..='z' | 'A'..='Z' | '/' | '!' | '?'))
            | ('&', Some('a'..='z' | 'A'..='Z' | '#'))
            | ('\0' | '\u{FEFF}', _) => return None,
            ('<', _) => html.push_str("&lt;"),
            ('>', _) => html.push_str("&gt;"),
            ('&', _) => html.push_str("&amp;"),
            ('\u{A0}', _) => html.push_str("&nbsp;"),
            ('\r', Some('\n')) => {}
            ('\r', _) => html.push('\n'),
            _ => html.push(character),
        }
    }
    Some(Cow::Owned(html))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn everyday_text_needs_no_parser() {
        let html = escaped("Tom & Jerry <3\r\n1 < 2 > 0");
        assert_eq!(html.unwrap(), "Tom &amp; Jerry &lt;3\n1 &lt; 2 &gt; 0");
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        #[test]
        fn agrees_with_ammonia(text in "[<&>aZ1#;/!?é \n\r\t\0\u{1}\u{A0}\u{FEFF}\"'-]{0,6}") {
            if let Some(html) = escaped(&text) {
                prop_assert_eq!(html, ammonia::clean(&text));
            }
        }
    }
}
