//! The messages and labels of one language.

use std::collections::HashMap;

use crate::text_file::check_version;
use crate::{RuleError, Value};

#[derive(Clone, Default)]
pub(crate) struct Catalog {
    /// By `filter` or `filter.case`.
    pub(crate) messages: HashMap<String, String>,
    pub(crate) labels: HashMap<String, String>,
    /// By `path.filter` or `path.filter.case`.
    fields: HashMap<String, String>,
}

impl Catalog {
    pub(crate) fn from_data(data: Value<'static>) -> Result<Self, RuleError> {
        let keys = data
            .as_map()
            .ok_or_else(|| RuleError::new("a message file must be a table"))?;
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
                        "unknown key `{key}` (the keys here are version, messages, labels, fields)"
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
    }

    pub(crate) fn message(&self, code: &str, case: &str) -> Option<&str> {
        by_case(&self.messages, code, case)
    }

    pub(crate) fn for_field(&self, path: &str, code: &str, case: &str) -> Option<&str> {
        by_case(&self.fields, &format!("{path}.{code}"), case)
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
