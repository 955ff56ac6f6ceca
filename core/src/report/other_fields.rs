//! The other fields that a failed step has read, as its message shows them.
//!
//! With `"stays.*.to" = "after:stays.*.from"`, a message names `stays.0.from`. With
//! `price = "max:{budget}"`, the placeholder `{budget}` gives what was sent as `budget`.

use super::wording::shown;
use crate::{Number, Value};

/// What one violation knows of another field.
#[derive(Clone, Debug)]
pub(crate) struct OtherField {
    /// As the rule has it.
    pub(crate) path: String,
    /// If that has a `*`, the path with the entry's key in its place.
    pub(crate) exact_path: Option<String>,
    /// `None` unless a message asks for it and may show it.
    pub(crate) value: Option<OtherValue>,
}

#[derive(Clone, Debug)]
pub(crate) struct OtherValue {
    /// Empty for a value that is absent or null.
    pub(crate) text: String,
    /// What `gt` compares: the number, or how many characters, entries or kilobytes it has.
    pub(crate) size: Option<String>,
}

impl OtherValue {
    pub(crate) fn of(value: &Value<'_>) -> Self {
        let text = match value {
            Value::Null | Value::Unreadable(_) => String::new(),
            _ => shown(value),
        };
        let size = match value {
            Value::Number(_) => Some(text.clone()),
            Value::Text(_) if Number::parse(&text).is_some() => Some(text.clone()),
            Value::Text(_) => Some(text.chars().count().to_string()),
            Value::File(file) => Some((file.size() as f64 / 1024.0).to_string()),
            _ => value.entry_count().map(|count| count.to_string()),
        };
        Self { text, size }
    }
}
