use std::borrow::Cow;

use ammonia::Builder;
use reqsieve_core::plugin::*;

use super::complexity::parses_in_linear_time;
use super::{masking, plain_text};

/// What it costs to set up the parsers, however short the text is. Any input pays for 4,000 starts,
/// and an entry of 64 bytes for its own.
const STARTING_COST: usize = 8192;

/// Tags that run code, load other pages, or change how the rest of a page is read.
const UNSAFE_TAGS: &[&str] = &[
    "applet",
    "base",
    "embed",
    "frame",
    "frameset",
    "iframe",
    "link",
    "math",
    "meta",
    "noembed",
    "noframes",
    "noscript",
    "object",
    "plaintext",
    "script",
    "style",
    "svg",
    "template",
    "textarea",
    "title",
    "xmp",
];

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct CleanHtml {
    #[serde(default)]
    tags: Vec<String>,
}

impl CleanHtml {
    fn clean<'t>(&self, html: &'t str, scope: &Scope<'_>) -> Result<Cow<'t, str>, Fault> {
        if let Some(text) = plain_text::escaped(html) {
            return Ok(text);
        }
        scope.spend(STARTING_COST)?;
        ensure(parses_in_linear_time(html))?;
        let mut cleaner = Builder::default();
        if !self.tags.is_empty() {
            cleaner.tags(self.tags.iter().map(String::as_str).collect());
        }
        let mut clean = masking::clean(cleaner, html);
        // The parser drops one leading byte-order mark, so a second cleaning would drop the next.
        clean.drain(..clean.len() - clean.trim_start_matches('\u{FEFF}').len());
        Ok(if clean == html {
            Cow::Borrowed(html)
        } else {
            Cow::Owned(clean)
        })
    }
}

impl Sanitizer for CleanHtml {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        value.try_map_text(|html| self.clean(html, scope))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        for tag in &mut self.tags {
            *tag = tag.trim().to_ascii_lowercase();
            if tag.is_empty()
                || !tag
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            {
                return Err(RuleError::new(format_args!(
                    "`{tag}` is not the bare name of a tag, such as `b`"
                )));
            }
            if UNSAFE_TAGS.contains(&tag.as_str()) {
                return Err(RuleError::new(format_args!("`{tag}` cannot be made safe")));
            }
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

reqsieve_core::built_in_builder! {
    /// What [`clean_html`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, filters::clean_html};
    ///
    /// let rule = Pipeline::new(clean_html().tags(["b"]))?;
    /// assert_eq!(rule.check("<b>Hi</b> <i>Ann</i>")?.as_str(), Some("<b>Hi</b> Ann"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct CleanHtmlRule(CleanHtml);
    /// Keeps only these tags. By default, or if there are none, those of common formatting.
    fn tags(tags: impl IntoIterator<Item: Into<String>>)
        => tags = tags.into_iter().map(Into::into).collect();
}

define_filters! {
    /// Makes HTML safe to show: keeps only some tags, with harmless attributes and links. It
    /// refuses markup that would be very slow to parse, such as elements nested more than 256 deep.
    pub fn clean_html() -> CleanHtmlRule;
    Filter::sanitizer::<CleanHtml>("clean_html")
        .changes(Kinds::TEXT)
        .message("{field} is too complex to be read as HTML")
        .examples(&[
            cleans("clean_html", r#"<p onclick="x()">Hi<script>y()</script></p>"#, "<p>Hi</p>"),
            cleans("clean_html:b,i", "<h1>A <b>bold</b> move</h1>", "A <b>bold</b> move"),
            accepts("clean_html", "plain words"),
            rejects("clean_html", "<div><div><div>… and so on, 300 deep").illustration(),
        ]);
}
