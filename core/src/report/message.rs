//! A message with everything filled in that the rules and the fault decide.

use super::wording::{Shown, shown};
use crate::Messages;
use crate::laravel;
use crate::messages::template::{self, Piece};
use crate::messages::{Language, Topic};
use crate::value::json::needs_escapes;

/// A placeholder that only the request can fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// The path of a field without a label.
    Field,
    Value,
    /// The innermost list entry, counted from 0 or 1.
    Index {
        from: usize,
    },
}

#[derive(Debug, Default)]
pub(super) struct Message {
    /// Each gap, after the text that comes before it, and with its plural forms if it has any.
    gaps: Vec<(String, Gap, Option<String>)>,
    end: String,
    /// It needs no escaping in JSON, provided that the field's path needs none.
    pub(super) is_plain: bool,
}

impl Message {
    pub(super) fn new(topic: &Topic<'_>, messages: &Messages, language: &Language) -> Self {
        let chosen = messages.template(topic, language);
        let mut source = chosen.text;
        let is_harmless = |name: &&str| {
            ["field", "rule", "index", "position"].contains(name) || laravel::is_of_the_field(name)
        };
        if topic.step.is_secret && !template::placeholders(source).iter().all(is_harmless) {
            source = messages.general(language);
        }
        let words = Words {
            topic,
            messages,
            language,
            is_translated: chosen.is_translated,
        };
        let mut message = Self::default();
        for piece in template::pieces(source) {
            match piece {
                Piece::Text(text) => message.end.push_str(text),
                Piece::Placeholder(inner) => message.add(inner, &words),
            }
        }
        let is_plain = |(before, gap, forms): &(String, Gap, Option<String>)| {
            !needs_escapes(before) && *gap != Gap::Value && forms.is_none()
        };
        message.is_plain = !needs_escapes(&message.end) && message.gaps.iter().all(is_plain);
        message
    }

    /// Fills a placeholder, or leaves a gap for it. An unknown one stays as it is written.
    fn add(&mut self, placeholder: &str, words: &Words<'_>) {
        let Words {
            topic,
            messages,
            language,
            ..
        } = *words;
        if let Some(text) = laravel::placeholders::fill(placeholder, words) {
            return self.end.push_str(&text);
        }
        let (name, forms) = match placeholder.split_once('|') {
            Some((name, forms)) => (name, Some(forms)),
            None => (placeholder, None),
        };
        if let Some(name) = name.strip_suffix(":size")
            && let Some((_, bytes)) = topic.own_params.iter().rfind(|(own, _)| *own == name)
        {
            return template::write_size(&mut self.end, &shown(bytes), forms, language);
        }
        let name = match name {
            "sizing_field" => topic.counted_reference().unwrap_or(name),
            name => name,
        };
        let label = (name == "field")
            .then(|| messages.label(topic, language))
            .flatten();
        let gap = match name {
            "field" if label.is_none() => Some(Gap::Field),
            "value" => Some(Gap::Value),
            "index" => Some(Gap::Index { from: 0 }),
            "position" => Some(Gap::Index { from: 1 }),
            _ => None,
        };
        let out = &mut self.end;
        if let Some(gap) = gap {
            return self
                .gaps
                .push((std::mem::take(out), gap, forms.map(str::to_owned)));
        }
        let start = out.len();
        if let Some(text) =
            label.or((name == "rule").then(|| topic.chosen_code.unwrap_or(topic.code)))
        {
            out.push_str(text);
        } else if let Some((_, value)) = topic.own_params.iter().rfind(|(own, _)| *own == name) {
            out.push_str(&shown(value));
        } else if let Some(text) = words.argument(name).or_else(|| words.other_value(name)) {
            out.push_str(&text);
        } else {
            return out.extend(["{", placeholder, "}"]);
        }
        template::choose_plural(out, start, forms, language.for_forms(forms));
    }

    /// What `fill` appends is never read as a template.
    #[inline]
    pub(super) fn write(
        &self,
        out: &mut String,
        language: &Language,
        fill: impl Fn(Gap, &mut String),
    ) {
        for (before, gap, forms) in &self.gaps {
            out.push_str(before);
            let start = out.len();
            fill(*gap, out);
            let forms = forms.as_deref();
            template::choose_plural(out, start, forms, language.for_forms(forms));
        }
        out.push_str(&self.end);
    }
}

/// All that the words for a message's placeholders depend on.
#[derive(Clone, Copy)]
pub(crate) struct Words<'w> {
    pub(crate) topic: &'w Topic<'w>,
    pub(crate) messages: &'w Messages,
    pub(crate) language: &'w Language,
    /// The message is in that language.
    is_translated: bool,
}

impl<'w> Words<'w> {
    fn argument(&self, name: &str) -> Option<String> {
        let step = self.topic.step;
        let word = |entry: &'w Shown| {
            let field =
                entry.name_of_field(step.is_laravel(), self.topic, self.messages, self.language);
            field.unwrap_or_else(|| self.translated(name, &entry.text).into())
        };
        let words: Vec<_> = step.entries_of(name)?.iter().map(word).collect();
        Some(words.join(", "))
    }

    /// A word that is given as an argument, in the language of the message.
    pub(crate) fn translated(&self, argument: &str, word: &'w str) -> &'w str {
        if !self.is_translated {
            return word;
        }
        let translation = self.messages.translate_word(argument, word, self.language);
        translation.unwrap_or(word)
    }

    fn other_value(&self, placeholder: &str) -> Option<String> {
        let path = self.topic.step.path_of_placeholder(placeholder)?;
        let value = self
            .topic
            .other_field(path)
            .and_then(|other| other.value.as_ref());
        Some(value.map_or("…", |value| &value.text).to_owned())
    }
}

#[cfg(test)]
mod tests {
    use crate::fault::Fault;
    use crate::{Cause, Report};

    #[test]
    fn placeholders_plurals_and_braces() {
        let fault = Fault::new()
            .code("own")
            .message("{field}: {n} {n|item|items}, {{n}}, {text}, {other} {é")
            .with("n", 1)
            .with("text", "{n}");
        let report = Report::new(Cause::Invalid, "post", &["a"], fault);
        assert_eq!(report.to_string(), "a: 1 item, {n}, {n}, {other} {é");
    }
}
