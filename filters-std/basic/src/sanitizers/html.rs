//! Text on its way into HTML.

use std::borrow::Cow;
use std::fmt::Write;

use memchr::{memchr2_iter, memchr3_iter};
use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::text_rewrite;

text_rewrite!(EscapeHtml, escaped);
text_rewrite!(Nl2br, with_breaks);
text_rewrite!(ObfuscateEmail, as_references);

fn escaped(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    // Two vectorized searches, since one finds three bytes at most.
    let mut markup = memchr3_iter(b'&', b'<', b'>', bytes).peekable();
    let mut quotes = memchr2_iter(b'"', b'\'', bytes).peekable();
    let mut rewrite = Rewrite::new(text);
    while let Some(at) = quotes
        .next_if(|quote| markup.peek().is_none_or(|markup| quote < markup))
        .or_else(|| markup.next())
    {
        rewrite.replace(at..at + 1).push_str(match bytes[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            _ => "&#039;",
        });
    }
    rewrite.finish()
}

fn with_breaks(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let mut rewrite = Rewrite::new(text);
    for at in memchr2_iter(b'\r', b'\n', bytes) {
        if !bytes[..=at].ends_with(b"\r\n") {
            rewrite.replace(at..at).push_str("<br>");
        }
    }
    rewrite.finish()
}

fn as_references(text: &str) -> Cow<'_, str> {
    let mut rewrite = Rewrite::new(text);
    for (at, c) in text.char_indices() {
        let _ = write!(
            rewrite.replace(at..at + c.len_utf8()),
            "&#{};",
            u32::from(c)
        );
    }
    rewrite.finish()
}

define_filters! {
    /// Turns `&`, `<`, `>`, `"` and `'` into character references, for HTML text and quoted
    /// attributes.
    pub fn escape_html();
    Filter::sanitizer::<EscapeHtml>("escape_html")
        .changes(Kinds::TEXT)
        .examples(&[cleans("escape_html", "<a & 'b'>", "&lt;a &amp; &#039;b&#039;&gt;")]);

    /// Puts `<br>` before each line end. It escapes nothing, so put `escape_html` first.
    pub fn nl2br();
    Filter::sanitizer::<Nl2br>("nl2br")
        .changes(Kinds::TEXT)
        .examples(&[cleans("nl2br", "a\r\nb\nc", "a<br>\r\nb<br>\nc")]);

    /// Writes every character as a decimal HTML character reference.
    pub fn obfuscate_email();
    Filter::sanitizer::<ObfuscateEmail>("obfuscate_email")
        .changes(Kinds::TEXT)
        .examples(&[cleans("obfuscate_email", "a@b.c", "&#97;&#64;&#98;&#46;&#99;")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn escaping_agrees_with_plain_replacing(text in "[a&<>\"'é]{0,40}") {
            let pairs = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#039;")];
            let plain = pairs.iter().fold(text.clone(), |text, (from, to)| text.replace(*from, to));
            prop_assert_eq!(escaped(&text), plain);
        }
    }
}
