//! `newlines`.

use std::borrow::Cow;

use memchr::memchr_iter;
use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::text_rewrite;

text_rewrite!(Newlines, with_line_feeds, trims);

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let mut rewrite = Rewrite::new(text);
    for at in memchr_iter(b'\r', text.as_bytes()) {
        let length = 1 + usize::from(text[at + 1..].starts_with('\n'));
        rewrite.replace(at..at + length).push('\n');
    }
    rewrite.finish()
}

define_filters! {
    /// Turns CR LF and CR into LF. A browser counts a line break in a textarea as one character
    /// and sends two, so put this before `max`.
    pub fn newlines();
    Filter::sanitizer::<Newlines>("newlines")
        .changes(Kinds::TEXT)
        .examples(&[cleans("newlines", "a\r\nb\r\r\nc\n", "a\nb\n\nc\n"), accepts("newlines|max:3", "a\r\nb")]);
}
