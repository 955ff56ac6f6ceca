//! What a violation needs to know of its rule. It is prepared when the rule is compiled.

use std::borrow::Cow;
use std::sync::Arc;

use super::ready::ReadyMessages;
use crate::laravel::{self, placeholders::spaced};
use crate::messages::{Language, Overrides};
use crate::path::referenced;
use crate::value::json::{write_escaped, write_value};
use crate::{Map, Messages, Value};

#[derive(Clone, Debug, Default)]
pub(crate) struct FieldWording {
    /// As declared, with wildcards.
    pub(crate) path: String,
    pub(crate) label: Option<String>,
    pub(crate) own: Overrides,
    /// The rule set's.
    pub(crate) shared: Arc<Overrides>,
}

/// A filter's name, crate and English messages.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FilterText {
    pub(crate) name: &'static str,
    pub(crate) package: &'static str,
    pub(crate) message: &'static str,
    pub(crate) cases: &'static [(&'static str, &'static str)],
}

impl FilterText {
    pub(crate) fn english(&self, case: &str) -> &'static str {
        let found = self.cases.iter().find(|(name, _)| *name == case);
        found.map_or(self.message, |(_, message)| message)
    }
}

#[derive(Debug)]
pub(crate) struct StepWording {
    /// `None` for the engine's own checks.
    pub(crate) filter: Option<FilterText>,
    pub(crate) message: Option<String>,
    /// What [`Rule::code`](crate::Rule::code) has given the step.
    pub(crate) chosen_code: Option<String>,
    pub(crate) field: Arc<FieldWording>,
    /// Its messages show no argument, and nothing that a fault adds.
    pub(crate) is_secret: bool,
    pub(crate) keeps_messages_ready: bool,
    pub(crate) params: Map<'static>,
    /// A violation's JSON between its pointer and its message.
    pub(super) json_middle: String,
    pub(super) shown: Vec<(String, Vec<Shown>)>,
    pub(super) ready: ReadyMessages,
}

/// A parameter, or an entry of one, as a message shows it.
#[derive(Debug)]
pub(crate) struct Shown {
    pub(crate) text: String,
    /// The path, if it names a field, whose label may have a translation.
    pub(crate) path: Option<String>,
}

impl StepWording {
    pub(crate) fn new(
        filter: Option<FilterText>,
        arguments: &Value<'_>,
        labels: &[(String, String)],
        message: Option<String>,
        field: Arc<FieldWording>,
    ) -> Self {
        let arguments = || arguments.as_map().into_iter().flat_map(Map::iter);
        let params: Map<'static> = arguments()
            .map(|(name, value)| (name.to_owned(), plain(value)))
            .collect();
        // A plain word is a field's name if the filter has bound it as one, as `after:start` does.
        let bound = |value: &Value<'_>| {
            let (path, _) = labels
                .iter()
                .find(|(path, _)| value.as_str() == Some(path))?;
            Some(path.clone())
        };
        let show = |value: Value<'_>| match referenced(&value).or_else(|| bound(&value)) {
            Some(path) => {
                let label = labels
                    .iter()
                    .find(|(labelled, _)| *labelled == path)
                    .map(|(_, label)| label.clone());
                Shown {
                    text: label.unwrap_or_else(|| without_namespace(&path).replace("\\.", ".")),
                    path: Some(path),
                }
            }
            None => Shown {
                text: shown(&value),
                path: None,
            },
        };
        let entries = |value: Value<'_>| match value {
            Value::List(list) => list.into_iter().map(show).collect(),
            single => vec![show(single)],
        };
        let shown = arguments()
            .map(|(name, value)| (name.to_owned(), entries(value)))
            .collect();
        let message = message.map(|message| match field.shared.is_laravel {
            true => laravel::to_template(&message),
            false => message,
        });
        let mut wording = Self {
            filter,
            message,
            chosen_code: None,
            field,
            is_secret: false,
            keeps_messages_ready: true,
            json_middle: String::new(),
            params,
            shown,
            ready: ReadyMessages::default(),
        };
        let code = wording.code();
        write_json_middle(&mut wording.json_middle, code, &wording.params);
        wording
    }

    pub(crate) fn set_code(&mut self, code: String) {
        self.json_middle.clear();
        write_json_middle(&mut self.json_middle, &code, &self.params);
        self.chosen_code = Some(code);
    }

    /// For the faults that no step finds, such as an unknown field.
    pub(crate) fn bare(field: Arc<FieldWording>) -> Self {
        Self::new(None, &Value::Null, &[], None, field)
    }

    /// The argument that a message uses as a count, if it names a field instead of a number.
    pub(crate) fn counted_reference(&self, template: &str) -> Option<&str> {
        let is_reference = |entries: &[Shown]| entries.iter().any(|entry| entry.path.is_some());
        let mut references = self
            .shown
            .iter()
            .filter(|(_, entries)| is_reference(entries));
        let counted = references.find(|(name, _)| template.contains(&format!("{{{name}|")));
        counted.map(|(name, _)| name.as_str())
    }

    /// Appends an argument, and says whether there is one of this name.
    pub(super) fn write_param(
        &self,
        name: &str,
        out: &mut String,
        messages: &Messages,
        language: &Language,
    ) -> bool {
        let Some(entries) = self.entries_of(name) else {
            return false;
        };
        for (at, entry) in entries.iter().enumerate() {
            let label = self.label_of(entry, self.is_laravel(), messages, language);
            out.push_str(if at > 0 { ", " } else { "" });
            out.push_str(label.as_deref().unwrap_or(&entry.text));
        }
        true
    }

    pub(crate) fn entries_of(&self, argument: &str) -> Option<&[Shown]> {
        let (_, entries) = self.shown.iter().find(|(own, _)| own == argument)?;
        Some(entries)
    }

    /// What to call the field that an argument names, where that is not the entry's own text.
    pub(crate) fn label_of<'w>(
        &'w self,
        entry: &Shown,
        as_in_laravel: bool,
        messages: &'w Messages,
        language: &Language,
    ) -> Option<Cow<'w, str>> {
        // In `after:start_date` only the filter knows that the word is a field.
        let is_date_word = || {
            let is_bound = self.entries_of("date").is_some_and(|all| all.len() == 1);
            is_bound && entry.text.starts_with(char::is_lowercase) && !entry.text.contains(' ')
        };
        let word = || (as_in_laravel && is_date_word()).then_some(&*entry.text);
        let path = entry.path.as_deref().or_else(word)?;
        let label = (self.field.shared.label(path))
            .or_else(|| messages.translate_label(&[path, &entry.text], language));
        let is_bare = as_in_laravel && entry.text == path && !path.contains('*');
        label
            .map(Cow::from)
            .or(is_bare.then(|| spaced(path).into()))
    }

    /// Whether an argument is another field.
    pub(crate) fn names_a_field(&self) -> bool {
        let mut entries = self.shown.iter().flat_map(|(_, entries)| entries);
        entries.any(|entry| entry.path.is_some())
    }

    /// Whether the rules are in Laravel's dialect, where a message depends on the field's whole path.
    #[inline]
    pub(crate) fn is_laravel(&self) -> bool {
        self.field.shared.is_laravel
    }

    pub(crate) fn code(&self) -> &'static str {
        self.filter.as_ref().map_or("type", |filter| filter.name)
    }
}

pub(super) fn write_json_middle(out: &mut String, code: &str, params: &Map<'_>) {
    out.push_str(r#"","code":""#);
    write_escaped(out, code);
    out.push_str(r#"","params":"#);
    write_value(out, &Value::Map(params.view()));
    out.push_str(r#","detail":""#);
}

/// A namespace such as `local` means nothing to a client.
fn without_namespace(path: &str) -> &str {
    path.split_once(':').map_or(path, |(_, path)| path)
}

/// With each reference to a field as its path.
fn plain(value: Value<'_>) -> Value<'static> {
    match (referenced(&value), value) {
        (Some(path), _) => without_namespace(&path).to_owned().into(),
        (None, Value::List(list)) => Value::List(list.into_iter().map(plain).collect()),
        (None, other) => other.into_owned(),
    }
}

/// A value as it stands in a message.
pub(crate) fn shown(value: &Value<'_>) -> String {
    match value {
        Value::Absent => String::new(),
        Value::Text(text) => text.to_string(),
        Value::Number(number) => number.to_string(),
        Value::File(upload) => upload.name().to_owned(),
        Value::List(list) => list
            .iter()
            .map(|entry| shown(&entry))
            .collect::<Vec<_>>()
            .join(", "),
        other => other.to_string(),
    }
}
