//! `truncate`.

use reqsieve_core::plugin::*;
use unicode_segmentation::UnicodeSegmentation;

#[derive(Deserialize, Serialize)]
struct Truncate {
    length: usize,
}

/// Counts characters as `max` does, but takes an accent or an emoji sequence whole or not at all.
fn truncated(text: &str, length: usize) -> &str {
    let Some((limit, next)) = text.char_indices().nth(length) else {
        return text;
    };
    let clusters = text[..limit + next.len_utf8()].grapheme_indices(true);
    &text[..clusters.map(|(start, _)| start).next_back().unwrap_or(0)]
}

impl Sanitizer for Truncate {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        value.map_text(|text| truncated(text, self.length).into());
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

define_filters! {
    /// Cuts text to at most this many characters, never within an accented letter or an emoji.
    ///
    /// # Rule arguments
    /// - `length`: The most characters to keep.
    pub fn truncate(length: usize) => Truncate { length };
    Filter::sanitizer::<Truncate>("truncate")
        .changes(Kinds::TEXT)
        .examples(&[cleans("truncate:4", "héllo", "héll"), cleans("truncate:3", "go🇳🇴", "go")]);
}
