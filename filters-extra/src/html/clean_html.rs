use std::borrow::Cow;

use ammonia::Builder;
use reqsieve_core::plugin::*;

use super::complexity::parses_in_linear_time;
use super::{STARTING_COST, masking, plain_text};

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

/// The attributes that a rule may add, besides `data-*` and `aria-*`. None holds a URL, CSS or script.
const OPTIONAL_ATTRIBUTES: &str = "align bgcolor border cellpadding cellspacing checked class color \
    disabled face height id loading open role size target translate type valign width";

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct CleanHtml {
    #[serde(default)]
    tags: Vec<String>,
    /// Names, with spaces between them.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    attributes: String,
}

impl CleanHtml {
    fn cleaner(&self) -> Builder<'_> {
        let mut cleaner = Builder::default();
        cleaner
            .add_tags(["tfoot"])
            .add_generic_attributes(["dir"])
            .add_generic_attributes(self.attributes.split_whitespace())
            .add_tag_attributes("ol", ["type", "reversed"])
            .add_tag_attributes("ul", ["type"])
            .add_tag_attributes("li", ["type", "value"]);
        if !self.tags.is_empty() {
            cleaner.tags(self.tags.iter().map(String::as_str).collect());
        }
        cleaner
    }

    fn clean<'t>(&self, html: &'t str, scope: &Scope<'_>) -> Result<Cow<'t, str>, Fault> {
        if let Some(text) = plain_text::escaped(html) {
            return Ok(text);
        }
        scope.spend(STARTING_COST)?;
        ensure(parses_in_linear_time(html))?;
        let mut clean = masking::clean(self.cleaner(), html);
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
        self.attributes = self.attributes.to_ascii_lowercase().replace(',', " ");
        let is_harmless = |name: &&str| {
            let is_plain = name
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
            is_plain && (name.starts_with("data-") || name.starts_with("aria-"))
                || OPTIONAL_ATTRIBUTES.split(' ').any(|known| known == *name)
        };
        match self
            .attributes
            .split_whitespace()
            .find(|name| !is_harmless(name))
        {
            Some(name) => Err(RuleError::new(format_args!(
                "the attribute `{name}` cannot be added; those that can are data-…, aria-… and: {OPTIONAL_ATTRIBUTES}"
            ))),
            None => Ok(()),
        }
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
    /// Also keeps these attributes, on any tag: `attributes=class data-id` in a rule string. `class`,
    /// `id` and `data-…` can reach your page's own styles and scripts. One that may hold a URL, CSS or
    /// script is a rule error. By default none.
    fn attributes(names: impl IntoIterator<Item: Into<String>>)
        => attributes = names.into_iter().map(Into::into).collect::<Vec<String>>().join(" ");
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
            cleans("clean_html:attributes=class", r#"<p class="note" id="a" dir="rtl">Hi</p>"#, r#"<p class="note" dir="rtl">Hi</p>"#),
            accepts("clean_html", "plain words"),
            rejects("clean_html", "<div><div><div>… and so on, 300 deep").illustration(),
        ]);
}
