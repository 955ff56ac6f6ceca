//! What a violation needs to know of its rule. It is prepared when the rule is compiled.

use std::borrow::Cow;
use std::sync::Arc;

use super::ready::ReadyMessages;
use crate::laravel::{self, placeholders::spaced};
use crate::messages::template::{self, GENERAL_PLACEHOLDERS};
use crate::messages::{Language, Overrides, Topic};
use crate::path::referenced;
use crate::value::json::{write_escaped, write_value};
use crate::{Kind, Map, Messages, Number, Value};

#[derive(Clone, Debug, Default, PartialEq)]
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
    /// In Laravel's dialect, whether the field is declared as a number or as a list.
    pub(crate) declared_kind: Option<Kind>,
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
    /// The text is that field's label.
    is_label: bool,
}

/// What binding a step has shown of the fields that it reads.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadFields<'r> {
    /// By path.
    pub(crate) labels: &'r [(String, String)],
    /// Those that mean one value each.
    pub(crate) paths: &'r [String],
}

impl StepWording {
    pub(crate) fn new(
        filter: Option<FilterText>,
        arguments: &Value<'_>,
        ReadFields { labels, paths }: ReadFields<'_>,
        message: Option<String>,
        field: Arc<FieldWording>,
    ) -> Self {
        let arguments = || arguments.as_map().into_iter().flat_map(Map::iter);
        let params: Map<'static> = arguments()
            .map(|(name, value)| (name.to_owned(), plain(value)))
            .collect();
        // A plain word is a field's name if the filter has bound it as one, as `after:start` does.
        let bound = |value: &Value<'_>| {
            let word = value.as_str()?;
            let is_bound = paths.iter().any(|path| path == word)
                || labels.iter().any(|(path, _)| path == word);
            is_bound.then(|| word.to_owned())
        };
        let show = |value: Value<'_>| match referenced(&value).or_else(|| bound(&value)) {
            Some(path) => {
                let label = labels
                    .iter()
                    .find(|(labelled, _)| *labelled == path)
                    .map(|(_, label)| label.clone());
                Shown {
                    is_label: label.is_some(),
                    text: label.unwrap_or_else(|| without_namespace(&path).replace("\\.", ".")),
                    path: Some(path),
                }
            }
            None => Shown {
                text: shown_argument(&value),
                path: None,
                is_label: false,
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
            declared_kind: None,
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
        Self::new(None, &Value::Null, ReadFields::default(), None, field)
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

    /// Shows each number among the arguments as the rule spells it, so that `9.90` keeps its zero.
    pub(crate) fn show_numbers_as(&mut self, written: &Value<'_>) {
        for (name, entries) in &mut self.shown {
            let word = written.child(name);
            if let ([entry], Some(word)) = (&mut entries[..], word.as_str().map(str::trim))
                && Number::parse(word).is_some_and(|own| Some(own) == Number::parse(&entry.text))
            {
                entry.text = word.to_owned();
            }
        }
    }

    /// Whether some message that the step may get shows the value of the other field at this path.
    pub(crate) fn may_show_value_of(&self, path: &str, messages: &Messages) -> bool {
        let is_it = |name: &str| {
            self.path_of_placeholder(name) == Some(path)
                || name.eq_ignore_ascii_case(":value") && laravel::tells_of_other(self.code())
        };
        let of_filter = self.filter.iter().flat_map(|filter| {
            let cases = filter.cases.iter().map(|(_, message)| *message);
            cases.chain([filter.message])
        });
        let of_rules = self
            .field
            .own
            .templates()
            .chain(self.field.shared.templates());
        let mut all = (self.message.as_deref().into_iter())
            .chain(of_filter)
            .chain(of_rules)
            .chain(messages.templates());
        all.any(|message| template::names(message).any(is_it))
    }

    /// The path of the field whose value a placeholder shows: `{budget}` or `{max:value}` in the
    /// message of `max:{budget}`. The name of an argument means that argument.
    pub(crate) fn path_of_placeholder(&self, name: &str) -> Option<&str> {
        if let Some(argument) = name.strip_suffix(":value") {
            return self.entries_of(argument)?.first()?.path.as_deref();
        }
        if GENERAL_PLACEHOLDERS.contains(&name) || self.entries_of(name).is_some() {
            return None;
        }
        let entries = self.shown.iter().flat_map(|(_, entries)| entries);
        let mut paths = entries.filter_map(|entry| entry.path.as_deref());
        paths.find(|path| *path == name)
    }

    pub(crate) fn entries_of(&self, argument: &str) -> Option<&[Shown]> {
        let (_, entries) = self.shown.iter().find(|(own, _)| own == argument)?;
        Some(entries)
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

impl Shown {
    /// What to call the field that the argument names. `None` if it names none.
    pub(crate) fn name_of_field<'w>(
        &'w self,
        as_in_laravel: bool,
        topic: &Topic<'w>,
        messages: &'w Messages,
        language: &Language,
    ) -> Option<Cow<'w, str>> {
        let path = self.path.as_deref()?;
        let exact_path = topic
            .other_field(path)
            .and_then(|other| other.exact_path.as_deref());
        let names = [exact_path.unwrap_or(path), path, &self.text];
        let label = (topic.step.field.shared.label(names[0]))
            .or_else(|| messages.translate_label(&names, language))
            .or(self.is_label.then_some(&self.text));
        Some(match label.or(exact_path) {
            Some(name) => name.into(),
            None if as_in_laravel && self.text == path && !path.contains('*') => {
                spaced(path).into()
            }
            None => self.text.as_str().into(),
        })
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

/// As [`shown`], but a number of ordinary size has no exponent: 0.000001, not 1e-6.
fn shown_argument(value: &Value<'_>) -> String {
    const LONGEST: usize = 24;
    let text = shown(value);
    match value.as_number().map(|number| number.to_f64().to_string()) {
        Some(plain) if plain.len() <= LONGEST && text.contains('e') => plain,
        _ => text,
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
