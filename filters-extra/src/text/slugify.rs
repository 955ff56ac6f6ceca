use std::borrow::Cow;

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Slugify;

impl Sanitizer for Slugify {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        value.map_text(slug);
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

fn slug(text: &str) -> Cow<'_, str> {
    if text.split('-').all(|word| {
        !word.is_empty()
            && word
                .bytes()
                .all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
    }) {
        return Cow::Borrowed(text);
    }
    let ascii = deunicode::deunicode_with_tofu(text, " ")
        .replace('\'', "")
        .to_ascii_lowercase();
    let words: Vec<_> = ascii
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    Cow::Owned(words.join("-"))
}

define_filters! {
    /// Turns text into lower-case ASCII words joined by dashes. Other alphabets are transliterated,
    /// and apostrophes dropped.
    pub fn slugify();
    Filter::sanitizer::<Slugify>("slugify")
        .changes(Kinds::TEXT)
        .examples(&[
            cleans("slugify", "Salt and Pépper!", "salt-and-pepper"),
            cleans("slugify", "Don’t miss Москва", "dont-miss-moskva"),
            accepts("slugify", "already-a-slug"),
        ]);
}
