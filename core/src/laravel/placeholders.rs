//! Fills Laravel's placeholders, and names fields as Laravel does.

use std::borrow::Cow;

use super::{ARGUMENTS, ORDER_RULES, ORDINALS, tells_of_other};
use crate::path;
use crate::report::{OtherValue, Shown, Words, shown};

/// The text for a placeholder such as `:min`, or in the dialect for `field`. `None` for any other.
pub(crate) fn fill(placeholder: &str, words: &Words<'_>) -> Option<String> {
    let Some(written) = placeholder.strip_prefix(':') else {
        let is_name = words.topic.step.is_laravel() && placeholder == "field";
        return is_name.then(|| attribute(words)).flatten();
    };
    let name = written.to_ascii_lowercase();
    let text = match &*name {
        "attribute" => attribute(words).or_else(|| Some("input".to_owned())),
        "value" if tells_of_other(words.topic.code) => {
            other_value(words).or_else(|| argument(words, &name))
        }
        _ => argument(words, &name).or_else(|| position(&name, words.topic.field?)),
    };
    Some(text.map_or_else(|| placeholder.to_owned(), |text| in_case_of(written, text)))
}

fn attribute(words: &Words<'_>) -> Option<String> {
    if let Some(label) = words.messages.label(words.topic, words.language) {
        return Some(label.to_owned());
    }
    let (path, declared) = (words.topic.field?, &words.topic.step.field.path);
    // Laravel leaves the path of a wildcard's entry as it is. A struct's field in a list is one.
    let is_entry = declared.contains('*') || (path != declared && indexes(path).next().is_some());
    Some(if is_entry {
        path.to_owned()
    } else {
        spaced(path)
    })
}

/// `:value` where it tells of the other field: its size in `gt`, and its value in `required_if`.
fn other_value(words: &Words<'_>) -> Option<String> {
    let topic = words.topic;
    let path = topic.step.entries_of("other")?.first()?.path.as_deref()?;
    let OtherValue { text, size } = topic.other_field(path)?.value.as_ref()?;
    if ORDER_RULES.contains(&topic.code) {
        return size.clone();
    }
    let text = if text.is_empty() { "empty" } else { text };
    let translation = words.messages.translate_value(path, text, words.language);
    Some(translation.unwrap_or(text).to_owned())
}

fn argument(words: &Words<'_>, placeholder: &str) -> Option<String> {
    let (_, names) = ARGUMENTS.iter().find(|(name, _)| *name == placeholder)?;
    let (name, mut entries) = names
        .iter()
        .find_map(|name| Some((*name, parameter(words, name)?)))?;
    let shows_only_the_first = match placeholder {
        "format" => true,
        "other" => words.topic.code == "different",
        "value" => words.topic.code.ends_with("_unless"),
        _ => false,
    };
    if shows_only_the_first {
        entries.truncate(1);
    }
    if placeholder == "decimal" {
        entries.extend(parameter(words, "max").into_iter().flatten());
        return Some(entries.join("-"));
    }
    Some(entries.join(if name == "others" { " / " } else { ", " }))
}

fn parameter<'w>(words: &Words<'w>, name: &str) -> Option<Vec<Cow<'w, str>>> {
    let Words {
        topic,
        messages,
        language,
        ..
    } = *words;
    if let Some((_, value)) = topic.own_params.iter().rfind(|(own, _)| *own == name) {
        return Some(vec![shown(value).into()]);
    }
    // In `required_if:pay,cc` the value belongs to the other field, and in `in:cc` to this one.
    let other = topic.step.entries_of("other").and_then(<[Shown]>::first);
    let owner = other.map_or(topic.field, |other| other.path.as_deref());
    let word = |entry: &'w Shown| {
        let field = entry.name_of_field(true, topic, messages, language);
        let value = || messages.translate_value(owner?, &entry.text, language);
        field.unwrap_or_else(|| {
            value()
                .unwrap_or_else(|| words.translated(name, &entry.text))
                .into()
        })
    };
    Some(topic.step.entries_of(name)?.iter().map(word).collect())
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
