//! The messages and labels of one language.

use std::collections::HashMap;

use super::Topic;
use crate::laravel::{Keys, Translation};
use crate::text_file::check_version;
use crate::{RuleError, Value};

#[derive(Clone, Default)]
pub(crate) struct Catalog {
    /// By `filter` or `filter.case`.
    pub(crate) messages: HashMap<String, String>,
    pub(crate) labels: HashMap<String, String>,
    /// By `path.filter` or `path.filter.case`.
    fields: HashMap<String, String>,
    /// From Laravel's files. The tables above come first.
    pub(crate) laravel: Option<Translation>,
}

const KEYS: [&str; 4] = ["version", "messages", "labels", "fields"];

impl Catalog {
    pub(crate) fn from_data(data: Value<'static>) -> Result<Self, RuleError> {
        let keys = data
            .as_map()
            .ok_or_else(|| RuleError::new("a message file must be a table"))?;
        if KEYS.iter().all(|key| keys.get(key).is_none())
            && let laravel @ Some(_) = Translation::from_data(&data)?
        {
            return Ok(Self {
                laravel,
                ..Self::default()
            });
        }
        keys.get("version")
            .as_ref()
            .map(check_version)
            .transpose()?;
        let mut catalog = Self::default();
        for (key, data) in keys.iter() {
            let table = match key {
                "version" => continue,
                "messages" => &mut catalog.messages,
                "labels" => &mut catalog.labels,
                "fields" => &mut catalog.fields,
                _ => {
                    return Err(RuleError::new(format_args!(
                        "unknown key `{key}` (the keys here are {}; a file of Laravel's is known by placeholders such as `:attribute`, or by `attributes` or `custom`)",
                        KEYS.join(", ")
                    )));
                }
            };
            table.extend(flatten(&data)?);
        }
        Ok(catalog)
    }

    pub(crate) fn merge(&mut self, later: Self) {
        self.messages.extend(later.messages);
        self.labels.extend(later.labels);
        self.fields.extend(later.fields);
        if let Some(later) = later.laravel {
            self.laravel.get_or_insert_default().merge(later);
        }
    }

    pub(crate) fn message(&self, code: &str, case: &str) -> Option<&str> {
        by_case(&self.messages, code, case)
    }

    /// The message for the topic's rule, in any field.
    pub(crate) fn for_rule(&self, topic: &Topic<'_>) -> Option<&str> {
        let mut codes = topic.chosen_code.into_iter().chain([topic.code]);
        codes
            .find_map(|code| self.message(code, topic.case))
            .or_else(|| {
                let laravel = self.laravel.as_ref()?;
                match (topic.code, topic.own_params) {
                    ("more_errors", [(_, count)]) => laravel.more_errors(*count == Value::from(1)),
                    _ => laravel.message(&Keys::of(topic)),
                }
            })
    }

    /// The message for the topic's rule in its field.
    pub(crate) fn for_field(&self, topic: &Topic<'_>) -> Option<&str> {
        let own = |path: &str| {
            let mut codes = topic.chosen_code.into_iter().chain([topic.code]);
            codes.find_map(|code| by_case(&self.fields, &format!("{path}.{code}"), topic.case))
        };
        (topic.field.and_then(own))
            .or_else(|| own(&topic.step.field.path))
            .or_else(|| self.laravel.as_ref()?.custom(&Keys::of(topic)))
    }

    pub(super) fn templates(&self) -> impl Iterator<Item = &str> {
        let own = self.messages.values().chain(self.fields.values());
        let laravels = self.laravel.iter().flat_map(Translation::templates);
        own.map(String::as_str).chain(laravels)
    }

    pub(crate) fn label(&self, name: &str) -> Option<&str> {
        let own = self.labels.get(name).map(String::as_str);
        own.or_else(|| self.laravel.as_ref()?.label(name))
    }
}

fn by_case<'t>(table: &'t HashMap<String, String>, key: &str, case: &str) -> Option<&'t str> {
    table
        .get(&format!("{key}.{case}"))
        .or_else(|| table.get(key))
        .map(String::as_str)
}

/// The texts in nested tables, by their dotted keys.
pub(crate) fn flatten(table: &Value<'_>) -> Result<Vec<(String, String)>, RuleError> {
    let entries = table
        .as_map()
        .ok_or_else(|| RuleError::new("messages and labels stand in a table"))?;
    let mut texts = Vec::new();
    for (key, value) in entries.iter() {
        match value {
            Value::Text(text) => texts.push((key.to_owned(), text.into_owned())),
            Value::Map(_) => texts.extend(
                flatten(&value)?
                    .into_iter()
                    .map(|(inner, text)| (format!("{key}.{inner}"), text)),
            ),
            _ => {
                return Err(RuleError::new(format_args!(
                    "the message or label `{key}` must be text"
                )));
            }
        }
    }
    Ok(texts)
}
