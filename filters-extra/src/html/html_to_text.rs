//! `html_to_text`.

use std::borrow::Cow;
use std::cell::RefCell;

use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};
use reqsieve_core::plugin::*;

use super::STARTING_COST;
use super::complexity::parses_in_linear_time;

/// The elements that a browser sets on lines of their own.
const BLOCKS: &str = "address article aside blockquote caption center dd details dialog div dl dt \
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu \
    nav ol option p pre section summary table tr ul";

#[derive(Deserialize, Serialize)]
struct HtmlToText {}

impl Sanitizer for HtmlToText {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        value.try_map_text(|html| {
            let text = text_of(html, scope)?;
            Ok(if text == html {
                Cow::Borrowed(html)
            } else {
                Cow::Owned(text)
            })
        })
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

fn text_of(html: &str, scope: &Scope<'_>) -> Result<String, Fault> {
    if !html.contains(['<', '&', '\0', '\u{FEFF}']) {
        let mut page = Page::default();
        page.write(html);
        return Ok(page.text);
    }
    scope.spend(STARTING_COST)?;
    ensure(parses_in_linear_time(html))?;
    let tokenizer = Tokenizer::new(Reader::default(), TokenizerOpts::default());
    let input = BufferQueue::default();
    input.push_back(html.into());
    // It would stop early only if the reader asked it to.
    let _ = tokenizer.feed(&input);
    tokenizer.end();
    Ok(tokenizer.sink.0.into_inner().text)
}

/// What is owed between the text so far and the next word. The widest one wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    NextCell,
    Lines(usize),
}

#[derive(Default)]
struct Page {
    text: String,
    gap: Gap,
    /// Within a script or the like, which only its own end tag ends.
    is_in_code: bool,
    open_templates: usize,
    /// Within `<pre>`, white space stays as it is.
    open_pres: usize,
}

impl Page {
    fn write(&mut self, text: &str) {
        if self.is_in_code || self.open_templates > 0 {
            return;
        }
        for character in text.chars() {
            match character {
                '\n' if self.open_pres > 0 => self.break_line(),
                _ if character.is_ascii_whitespace() && self.open_pres == 0 => {
                    self.widen(Gap::Space);
                }
                _ => {
                    self.close_gap();
                    self.text.push(character);
                }
            }
        }
    }

    fn close_gap(&mut self) {
        match std::mem::take(&mut self.gap) {
            _ if self.text.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.text.push(' '),
            Gap::NextCell => self.text.push('\t'),
            Gap::Lines(count) => self.text.extend(std::iter::repeat_n('\n', count)),
        }
    }

    fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    fn break_line(&mut self) {
        self.gap = match self.gap {
            Gap::Lines(count) => Gap::Lines(count + 1),
            _ => Gap::Lines(1),
        };
    }

    /// Notes a tag, and says how to read what follows it if that is not markup.
    fn add_tag(&mut self, tag: &Tag) -> Option<RawKind> {
        let (name, is_start) = (&*tag.name, tag.kind == TagKind::StartTag);
        let counted = |open: usize| {
            if is_start {
                open + 1
            } else {
                open.saturating_sub(1)
            }
        };
        match name {
            "template" => self.open_templates = counted(self.open_templates),
            "pre" => self.open_pres = counted(self.open_pres),
            _ => {}
        }
        match name {
            "br" => self.break_line(),
            "td" | "th" => self.widen(Gap::NextCell),
            _ if BLOCKS.split(' ').any(|block| block == name) => self.widen(Gap::Lines(1)),
            _ => {}
        }
        let code = match name {
            _ if !is_start => None,
            "script" => Some(RawKind::ScriptData),
            // Within SVG, `<title/>` is complete.
            "title" if tag.self_closing => None,
            "style" | "title" | "iframe" | "noembed" | "noframes" => Some(RawKind::Rawtext),
            _ => None,
        };
        self.is_in_code = code.is_some();
        code.or((is_start && name == "textarea").then_some(RawKind::Rcdata))
    }
}

#[derive(Default)]
struct Reader(RefCell<Page>);

impl TokenSink for Reader {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        let mut page = self.0.borrow_mut();
        match token {
            Token::CharacterTokens(text) => page.write(&text),
            Token::TagToken(tag) => {
                if let Some(kind) = page.add_tag(&tag) {
                    return TokenSinkResult::RawData(kind);
                }
            }
            _ => {}
        }
        TokenSinkResult::Continue
    }
}

define_filters! {
    /// The text that HTML shows: a line for each block, a tab between cells, entities decoded, and
    /// no CSS or script. The result is plain text that may hold `<`, so escape it for a web page.
    /// Like `clean_html`, it refuses markup that would be very slow to parse.
    pub fn html_to_text();
    Filter::sanitizer::<HtmlToText>("html_to_text")
        .changes(Kinds::TEXT)
        .message("{field} is too complex to be read as HTML")
        .examples(&[
            cleans("html_to_text", "<h1>Menu</h1><p>Fish &amp; <b>chips</b></p>", "Menu\nFish & chips"),
            cleans("html_to_text", "<style>p { color: red }</style>Hi<script>x()</script>", "Hi"),
            accepts("html_to_text", "plain words"),
            rejects("html_to_text", "<div><div><div>… and so on, 300 deep").illustration(),
        ]);
}
