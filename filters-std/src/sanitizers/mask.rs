//! `mask`.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Mask {
    #[serde(default)]
    keep_last: usize,
}

fn masked(text: &str, keep_last: usize) -> Cow<'_, str> {
    match text.chars().count().saturating_sub(keep_last) {
        0 => Cow::Borrowed(text),
        hidden => std::iter::repeat_n('*', hidden)
            .chain(text.chars().skip(hidden))
            .collect(),
    }
}

impl Sanitizer for Mask {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        // What was sent as text is hidden even after `integer` or `numeric` has read it.
        if let (Value::Number(_), Some(text)) = (&*value, value.as_str()) {
            *value = text.to_owned().into();
        }
        value.map_text(|text| masked(text, self.keep_last));
        Ok(())
    }
}

define_filters! {
    /// Turns every character into `*`, but for the last `keep_last`.
    pub fn mask(keep_last: usize) => Mask { keep_last };
    Filter::sanitizer::<Mask>("mask")
        .changes(Kinds::TEXT.or(Kinds::NUMBER)).gives(Kinds::TEXT)
        .examples(&[cleans("mask", "sécret", "******"), cleans("mask:keep_last=2", "123456", "****56")]);
}
