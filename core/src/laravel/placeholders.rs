//! Fills Laravel's placeholders, and names fields as Laravel does.

use std::borrow::Cow;

use super::{ARGUMENTS, ORDINALS};
use crate::messages::{Language, Topic};
use crate::report::{Shown, shown};
use crate::{Messages, path};

/// The text for a placeholder such as `:min`, or in the dialect for `field`. `None` for any other.
pub(crate) fn fill(
    placeholder: &str,
    topic: &Topic<'_>,
    messages: &Messages,
    language: &Language,
) -> Option<String> {
    let words = Words {
        topic,
        messages,
        language,
    };
    let Some(written) = placeholder.strip_prefix(':') else {
        let is_name = topic.step.is_laravel() && placeholder == "field";
        return is_name.then(|| words.attribute()).flatten();
    };
    let name = written.to_ascii_lowercase();
    let text = match &*name {
        "attribute" => words.attribute().or_else(|| Some("input".to_owned())),
        _ => words
            .argument(&name)
            .or_else(|| position(&name, topic.field?)),
    };
    Some(text.map_or_else(|| placeholder.to_owned(), |text| in_case_of(written, text)))
}

struct Words<'w> {
    topic: &'w Topic<'w>,
    messages: &'w Messages,
    language: &'w Language,
}

impl Words<'_> {
    fn attribute(&self) -> Option<String> {
        if let Some(label) = self.messages.label(self.topic, self.language) {
            return Some(label.to_owned());
        }
        let (path, declared) = (self.topic.field?, &self.topic.step.field.path);
        // Laravel leaves the path of a wildcard's entry as it is. A struct's field in a list is one.
        let is_entry =
            declared.contains('*') || (path != declared && indexes(path).next().is_some());
        Some(if is_entry {
            path.to_owned()
        } else {
            spaced(path)
        })
    }

    fn argument(&self, placeholder: &str) -> Option<String> {
        let (_, names) = ARGUMENTS.iter().find(|(name, _)| *name == placeholder)?;
        let text = names.iter().find_map(|name| self.parameter(name))?;
        Some(
            match self.parameter("max").filter(|_| placeholder == "decimal") {
                Some(max) => format!("{text}-{max}"),
                None => text,
            },
        )
    }

    fn parameter(&self, name: &str) -> Option<String> {
        let Self {
            topic,
            messages,
            language,
        } = *self;
        if let Some((_, value)) = topic.own_params.iter().rfind(|(own, _)| *own == name) {
            return Some(shown(value));
        }
        // In `required_if:pay,cc` the value belongs to the other field, and in `in:cc` to this one.
        let other = topic.step.entries_of("other").and_then(<[Shown]>::first);
        let owner = other.map_or(topic.field, |other| other.path.as_deref());
        let word = |entry| {
            let label = topic.step.label_of(entry, true, messages, language);
            let value = || messages.translate_value(owner?, &entry.text, language);
            label.unwrap_or_else(|| value().unwrap_or(&entry.text).into())
        };
        let words: Vec<Cow<'_, str>> = topic.step.entries_of(name)?.iter().map(word).collect();
        Some(words.join(if name == "others" { " / " } else { ", " }))
    }
}

fn indexes(path: &str) -> impl Iterator<Item = usize> {
    path.split('.').filter_map(path::index)
}

/// `index`, `position` or `ordinal-position` in the outermost list, or as `second-index` in another.
fn position(name: &str, path: &str) -> Option<String> {
    let nested = name
        .split_once('-')
        .and_then(|(ordinal, name)| Some((ORDINALS.iter().position(|own| *own == ordinal)?, name)));
    let (depth, name) = nested.unwrap_or((0, name));
    let index = indexes(path).nth(depth)?;
    let position = index.saturating_add(1);
    let suffix = match (position % 10, position % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    match name {
        "index" => Some(index.to_string()),
        "position" => Some(position.to_string()),
        "ordinal-position" => Some(format!("{position}{suffix}")),
        _ => None,
    }
}

/// `first_name` and `firstName` as "first name".
pub(crate) fn spaced(name: &str) -> String {
    let mut words = String::new();
    for character in name.chars() {
        if character.is_ascii_uppercase() && !words.is_empty() && !words.ends_with(' ') {
            words.push(' ');
        }
        words.extend(if character == '_' { ' ' } else { character }.to_lowercase());
    }
    words
}

/// `:Attribute` begins with a capital, and `:ATTRIBUTE` is all capitals.
fn in_case_of(placeholder: &str, text: String) -> String {
    if !placeholder.contains(|c: char| c.is_ascii_lowercase()) {
        return text.to_uppercase();
    }
    let mut characters = text.chars();
    match characters.next() {
        Some(first) if placeholder.starts_with(|c: char| c.is_ascii_uppercase()) => {
            first.to_uppercase().chain(characters).collect()
        }
        _ => text,
    }
}
