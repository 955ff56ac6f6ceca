//! `strip_tags`.

use std::borrow::Cow;

use memchr::{memchr, memchr2, memmem};
use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::text_rewrite;

text_rewrite!(StripTags, stripped);

fn stripped(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let mut rewrite = Rewrite::new(text);
    let mut from = 0;
    while let Some(open) = memchr(b'<', &bytes[from..]).map(|found| from + found) {
        from = open + 1;
        let Some(length) = tag_length(&bytes[from..]) else {
            continue;
        };
        from += length;
        let mut out = rewrite.replace(open..from);
        // Taking `<b>` out of `<<b>script>` leaves a new tag, which must go too.
        while out.ends_with('<')
            && let Some(length) = tag_length(&bytes[from..])
        {
            out.pop();
            out = rewrite.replace(from..from + length);
            from += length;
        }
    }
    rewrite.finish()
}

/// How many of the bytes after a `<` belong to its tag, or `None` if a browser would show the
/// `<`. A tag that is never closed takes them all.
fn tag_length(bytes: &[u8]) -> Option<usize> {
    let end = match bytes {
        [b'!', b'-', b'-', ..] => memmem::find(bytes, b"-->").map(|at| at + 2),
        [b'?', ..] if is_php(bytes) => memmem::find(bytes, b"?>").map(|at| at + 1),
        [b'!' | b'?', ..] => memchr(b'>', bytes),
        [b'/' | b'A'..=b'Z' | b'a'..=b'z', ..] => end_of_element(bytes),
        _ => return None,
    };
    Some(end.map_or(bytes.len(), |at| at + 1))
}

fn is_php(bytes: &[u8]) -> bool {
    bytes.starts_with(b"?php") || bytes.starts_with(b"?=")
}

/// The first `>` outside a quoted attribute value.
fn end_of_element(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr2(b'>', b'=', &bytes[at..])?;
        let [b'=', value @ ..] = &bytes[at..] else {
            return Some(at);
        };
        let rest = match value.trim_ascii_start() {
            [quote @ (b'"' | b'\''), rest @ ..] => &rest[memchr(*quote, rest)? + 1..],
            unquoted => {
                let ends = |byte: &u8| *byte == b'>' || byte.is_ascii_whitespace();
                &unquoted[unquoted.iter().position(ends)?..]
            }
        };
        at = bytes.len() - rest.len();
    }
}

define_filters! {
    /// Removes HTML tags and comments, and keeps the text between them. A tag that is never closed
    /// takes the rest. The result is not escaped.
    pub fn strip_tags();
    Filter::sanitizer::<StripTags>("strip_tags")
        .changes(Kinds::TEXT)
        .examples(&[
            cleans("strip_tags", "<b>Hello</b> there", "Hello there"),
            cleans("strip_tags", "1 < 2", "1 < 2"),
        ]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn finds_where_tags_end() {
        for (html, text) in [
            ("<a title=\"1 > 0\" href='>'>x</a>", "x"),
            ("<p class=it's>x</p>", "x"),
            ("<a href=?q=\"x>y", "y"),
            ("a<!-- <b> > -->b<!-->c", "abc"),
            ("<!DOCTYPE html><?php $a->b ?>x", "x"),
            ("1 < 2, 3<4 and I <3 é", "1 < 2, 3<4 and I <3 é"),
            ("<<b>script>alert(1)<</b>/script>", "alert(1)"),
            ("x<img src=y onerror=z", "x"),
        ] {
            assert_eq!(stripped(html), text, "{html}");
        }
    }

    proptest! {
        #[test]
        fn leaves_no_tag(html in "[<<<>a/!?= \"é-]{0,16}") {
            let text = stripped(&html);
            prop_assert!(!["<a", "</", "<!", "<?"].iter().any(|tag| text.contains(tag)), "{}", text);
        }

        #[test]
        fn keeps_the_text_between_tags(pieces in prop::collection::vec(("[a é>\"]{0,3}", "<(/?a|a b=\"[a>]\"|!--a[a>]--)>"), 0..5)) {
            let html: String = pieces.iter().flat_map(|(text, tag)| [text.as_str(), tag]).collect();
            let text: String = pieces.iter().map(|(text, _)| text.as_str()).collect();
            prop_assert_eq!(stripped(&html), text);
        }
    }
}
