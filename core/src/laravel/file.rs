//! One language of Laravel's: the JSON of a `validation.php`, or the same with dotted keys, as
//! Laravel-Lang keeps it.

use super::{Keys, look_up, to_template};
use crate::{RuleError, Value};

type Texts = Vec<(String, String)>;

#[derive(Clone, Default)]
pub(crate) struct Translation {
    /// By rule.
    messages: Texts,
    /// By field and rule.
    custom: Texts,
    /// Labels, by field.
    attributes: Texts,
    /// What a field's values are called, by field and value.
    values: Texts,
}

/// The texts in nested tables, by their dotted keys. PHP writes a table as a list if it is empty or
/// has the keys 0, 1, 2. An entry that is null or empty is one that nobody has translated.
fn flatten(key: &str, data: &Value<'_>, texts: &mut Texts) -> Result<(), RuleError> {
    let mut within = |name: &str, entry: Value<'_>| match key {
        "" | "validation" => flatten(name, &entry, texts),
        _ => flatten(&format!("{key}.{name}"), &entry, texts),
    };
    match data {
        Value::Map(map) => map.iter().try_for_each(|(name, entry)| within(name, entry)),
        Value::List(list) => (list.iter().enumerate())
            .try_for_each(|(index, entry)| within(&index.to_string(), entry)),
        Value::Text(text) if !text.is_empty() => {
            let key = key.strip_prefix("validation.").unwrap_or(key);
            texts.push((key.to_owned(), text.to_string()));
            Ok(())
        }
        Value::Text(_) | Value::Null => Ok(()),
        _ => Err(RuleError::new(format_args!(
            "the message or label `{key}` must be text"
        ))),
    }
}

impl Translation {
    /// `None` if nothing shows that the file is Laravel's: neither a placeholder nor a table of its.
    pub(crate) fn from_data(data: &Value<'_>) -> Result<Option<Self>, RuleError> {
        let (mut texts, mut all, mut has_placeholders) = (Vec::new(), Self::default(), false);
        flatten("", data, &mut texts)?;
        for (key, text) in texts {
            // A brace is an ordinary character in Laravel.
            let template = to_template(&text.replace('{', "{{").replace('}', "}}"));
            has_placeholders |= to_template(&text) != text;
            match key.split_once('.') {
                Some(("custom", key)) => all.custom.push((key.to_owned(), template)),
                Some(("attributes", key)) => all.attributes.push((key.to_owned(), text)),
                Some(("values", key)) => all.values.push((key.to_owned(), text)),
                _ => all.messages.push((key, template)),
            }
        }
        let tables = [&all.custom, &all.attributes, &all.values];
        let is_laravels = has_placeholders || tables.iter().any(|table| !table.is_empty());
        Ok(is_laravels.then_some(all))
    }

    pub(crate) fn merge(&mut self, later: Self) {
        // The first text under a key is the one that is found.
        self.messages.splice(..0, later.messages);
        self.custom.splice(..0, later.custom);
        self.attributes.splice(..0, later.attributes);
        self.values.splice(..0, later.values);
    }

    pub(crate) fn message(&self, keys: &Keys) -> Option<&str> {
        keys.for_rule(&self.messages)
    }

    /// The end of [`Format::Laravel`](crate::Format::Laravel)'s `message`. Laravel's general
    /// translation file has it under its English text.
    pub(crate) fn more_errors(&self, is_one: bool) -> Option<&str> {
        let noun = if is_one { "error" } else { "errors" };
        look_up(&self.messages, &format!("(and :count more {noun})"))
    }

    pub(crate) fn custom(&self, keys: &Keys) -> Option<&str> {
        keys.for_field(&self.custom)
    }

    pub(crate) fn templates(&self) -> impl Iterator<Item = &str> {
        let all = self.messages.iter().chain(&self.custom);
        all.map(|(_, template)| template.as_str())
    }

    pub(crate) fn label(&self, path: &str) -> Option<&str> {
        look_up(&self.attributes, path)
    }

    pub(crate) fn value(&self, path: &str, value: &str) -> Option<&str> {
        look_up(&self.values, &format!("{path}.{value}"))
    }
}
