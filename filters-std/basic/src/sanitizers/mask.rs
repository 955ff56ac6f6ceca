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

/// Turns every number in the value into the text that spells it, so that it is hidden too.
fn spell_numbers(value: Value<'_>) -> Value<'_> {
    match value {
        Value::Number(number) => number.spelling().into_owned().into(),
        Value::List(list) => Value::List(list.into_iter().map(spell_numbers).collect()),
        Value::Map(map) => {
            let pairs = map
                .into_iter()
                .map(|(key, entry)| (key, spell_numbers(entry)));
            Value::Map(pairs.collect())
        }
        other => other,
    }
}

impl Sanitizer for Mask {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        *value = spell_numbers(std::mem::take(value));
        value.map_text(|text| masked(text, self.keep_last));
        Ok(())
    }
}

define_filters! {
    /// Turns characters into `*`. A number becomes text.
    ///
    /// # Rule arguments
    /// - `keep_last`: How many characters at the end stay as they are. By default 0.
    pub fn mask(keep_last: usize) => Mask { keep_last };
    Filter::sanitizer::<Mask>("mask")
        .changes(Kinds::TEXT.or(Kinds::NUMBER)).gives(Kinds::TEXT)
        .examples(&[
            cleans("mask", "sécret", "******"),
            cleans("mask:keep_last=2", "123456", "****56"),
            cleans("mask:keep_last=1", "[1234]", r#"["***4"]"#).json(),
        ]);
}
