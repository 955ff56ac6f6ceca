//! The values that a form's control offers.

use super::described::DescribedField;
use crate::Value;
use crate::plugin::Change;

/// What rules such as `in` allow, as a form would send it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Offered {
    pub(super) texts: Vec<String>,
    /// The field is a list of them.
    pub(super) is_multiple: bool,
    /// Those that the field's default has.
    pub(super) selected: Vec<String>,
}

impl Offered {
    pub(super) fn of(field: &DescribedField<'_>) -> Self {
        let mut offered: Option<Self> = None;
        let steps = field
            .steps
            .iter()
            .filter(|step| step.change < Change::Replaced);
        for (name, value) in steps.flat_map(|step| &step.description.keywords) {
            let texts = match *name {
                "enum" => texts_of(value),
                "items" if field.node.wraps => texts_of(&value.get("enum")),
                _ => Vec::new(),
            };
            match &mut offered {
                _ if texts.is_empty() => {}
                Some(earlier) => earlier.texts.retain(|text| texts.contains(text)),
                None => {
                    let default = field.node.info.default.as_ref();
                    offered = Some(Self {
                        texts,
                        is_multiple: *name == "items",
                        selected: default.map(texts_of).unwrap_or_default(),
                    });
                }
            }
        }
        offered.unwrap_or_default()
    }
}

/// A single value, or a list's entries, as texts without repeats.
fn texts_of(value: &Value<'_>) -> Vec<String> {
    let mut texts = Vec::new();
    for entry in value.entries().chain([value.view()]) {
        let text = match &entry {
            Value::Text(text) => text.to_string(),
            Value::Number(_) | Value::Bool(_) => entry.to_string(),
            _ => continue,
        };
        if !texts.contains(&text) {
            texts.push(text);
        }
    }
    texts
}
