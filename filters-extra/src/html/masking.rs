//! Keeps the writing of cleaned HTML linear in its length.
//!
//! After each `&`, and each character from U+0080 to U+00BF (such as `©` or a no-break space),
//! html5ever's writer searches the rest of the text for `<` and `>` again. A long text with many
//! of them takes quadratic time, and ammonia offers no other writer.
//!
//! So those characters are masked while ammonia works: `&` becomes [`MARK`] and `Ħ`. Only text
//! is masked beforehand. An attribute's value is masked after ammonia has judged it, and
//! unmasking writes nothing but escaped text, so no markup gets past the cleaning.

use std::borrow::Cow;
use std::cell::RefCell;

use ammonia::Builder;
use html5ever::TokenizerResult;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};

use super::complexity::{Meter, fragment_parser};

/// A noncharacter, which Unicode sets aside for a program's own use. Sent in the input, it is doubled.
const MARK: char = '\u{FDD0}';
/// What is added to the code of a masked character.
const SHIFT: u32 = 0x100;
/// So many searches through a text take less time than parsing it once more to mask it.
const HARMLESS_SEARCHES: usize = 256;

/// Gives what `cleaner.clean(html)` writes.
pub(super) fn clean(cleaner: Builder<'_>, html: &str) -> String {
    // An entity such as `&copy;` counts through its `&`.
    if html.matches(causes_search).count() <= HARMLESS_SEARCHES {
        return cleaner.clean(html).to_string();
    }
    clean_masked(cleaner, html)
}

fn clean_masked(mut cleaner: Builder<'_>, html: &str) -> String {
    cleaner.attribute_filter(|_, _, value| {
        let mut masked = String::new();
        push_masked(&mut masked, value);
        Some(Cow::Owned(masked))
    });
    unmask(&cleaner.clean(&with_masked_text(html)).to_string())
}

fn causes_search(c: char) -> bool {
    matches!(c, '&' | '\u{80}'..='\u{BF}')
}

/// `<` is masked too, because within an element such as `<xmp>` it cannot be escaped.
fn push_masked(output: &mut String, text: &str) {
    for c in text.chars() {
        match char::from_u32(u32::from(c) + SHIFT) {
            Some(shifted) if c == '<' || causes_search(c) => output.extend([MARK, shifted]),
            _ if c == MARK => output.extend([MARK, MARK]),
            _ => output.push(c),
        }
    }
}

fn unmask(html: &str) -> String {
    let mut output = String::with_capacity(html.len());
    let mut chars = html.chars();
    while let Some(c) = chars.next() {
        if c != MARK {
            output.push(c);
            continue;
        }
        let masked = chars
            .next()
            .and_then(|shifted| char::from_u32(u32::from(shifted).checked_sub(SHIFT)?));
        match masked {
            Some('&') => output.push_str("&amp;"),
            Some('<') => output.push_str("&lt;"),
            Some('\u{A0}') => output.push_str("&nbsp;"),
            Some(c) if causes_search(c) => output.push(c),
            _ => output.push(MARK),
        }
    }
    output
}

/// HTML that parses to the same tree as `html`, but for its masked text.
fn with_masked_text(html: &str) -> String {
    let meter = Meter::default();
    let rewriter = Rewriter {
        tree_builder: fragment_parser(&meter).tokenizer.sink,
        output: RefCell::default(),
    };
    let tokenizer = Tokenizer::new(rewriter, TokenizerOpts::default());
    let input = BufferQueue::default();
    input.push_back(html.into());
    while !matches!(tokenizer.feed(&input), TokenizerResult::Done) {}
    tokenizer.end();
    // A carriage return is left only where an entity stood for it. A bare one would be read as `\n`.
    tokenizer.sink.output.into_inner().replace('\r', "&#13;")
}

/// Writes each token out again. It passes them on to a tree builder, since only that can tell the
/// tokenizer what is text: `<b>` is a tag in a `<div>`, but not in a `<textarea>`.
struct Rewriter<TreeBuilder> {
    tree_builder: TreeBuilder,
    output: RefCell<String>,
}

impl<TreeBuilder: TokenSink> TokenSink for Rewriter<TreeBuilder> {
    type Handle = TreeBuilder::Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Self::Handle> {
        let output = &mut *self.output.borrow_mut();
        match &token {
            Token::CharacterTokens(text) => push_masked(output, text),
            Token::NullCharacterToken => output.push('\0'),
            Token::TagToken(tag) => push_tag(output, tag),
            Token::CommentToken(_) => output.push_str("<!---->"),
            Token::DoctypeToken(_) => output.push_str("<!doctype html>"),
            Token::EOFToken | Token::ParseError(_) => {}
        }
        self.tree_builder.process_token(token, line)
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.tree_builder
            .adjusted_current_node_present_but_not_in_html_namespace()
    }
}

fn push_tag(output: &mut String, tag: &Tag) {
    output.push_str(match tag.kind {
        TagKind::StartTag => "<",
        TagKind::EndTag => "</",
    });
    output.push_str(&tag.name);
    for attribute in &tag.attrs {
        let value = attribute.value.replace('&', "&amp;").replace('"', "&quot;");
        output.extend([" ", &attribute.name.local, "=\"", &value, "\""]);
    }
    output.push_str(if tag.self_closing { "/>" } else { ">" });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "&", "&amp;", "&lt;", "&copy", "&#13;", "&#10;", "&#xFDD0;", "&quot;", "©", "\u{A0}", "é", "Ħ", "ļ",
        "\u{FDD0}", "\0", "\r", "\n", " ", "x", "<", ">", "\"", "'", "=", "/", "</", "<!--", "-->",
        "<![CDATA[", "]]>", "<!DOCTYPE a>", "<b>", "</b>", "<p>", "</p>", "<pre>", "<table>", "<td>",
        "</table>", "<svg>", "</svg>", "<math>", "<mtext>", "<textarea>", "</textarea>", "<xmp>",
        "</xmp>", "<script>", "</script>", "<plaintext>", "<select>", "<template>", "<br/>",
        "<a href=", "<a href='", "<img title=\"", "java", "&#115;cript:", "http://a", " onclick=",
    ];

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn masking_changes_no_result(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..14)) {
            let html = pieces.concat();
            prop_assert_eq!(clean_masked(Builder::default(), &html), ammonia::clean(&html));
        }
    }

    #[test]
    fn no_text_is_left_that_makes_the_writer_search() {
        for start in ["", "<table>", "<textarea>", "<xmp>", "<svg><![CDATA["] {
            let masked = with_masked_text(&format!("{start}a & b &copy; «c»&nbsp;"));
            assert!(!masked.contains(causes_search), "{masked}");
        }
    }
}
