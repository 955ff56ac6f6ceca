//! Tools for translators.

use std::collections::BTreeMap;

use crate::laravel::Keys;
use crate::messages::{Language, built_in, template};
use crate::{Map, Registry, RuleError, Value};

impl Registry {
    /// Every English message by its key, with the crate that must translate it, if only one may.
    fn english(&self) -> BTreeMap<(String, Option<&'static str>), &'static str> {
        let shipped = built_in::shipped(Language::ENGLISH)
            .into_iter()
            .flat_map(|shipped| &shipped.messages);
        let mut all: BTreeMap<_, _> = shipped
            .filter_map(|(key, texts)| Some(((key.clone(), None), texts.first()?.1.as_str())))
            .collect();
        for filter in self.filters() {
            let cases = filter
                .cases
                .iter()
                .map(|(case, message)| (format!("{}.{case}", filter.name), *message));
            let messages = cases
                .chain([(filter.name.to_owned(), filter.message)])
                .filter(|(_, message)| !message.is_empty());
            all.extend(messages.map(|(key, message)| ((key, Some(filter.package)), message)));
        }
        all
    }

    /// A TOML message file with every English message, to be translated.
    pub fn message_template(&self) -> String {
        let messages: BTreeMap<_, _> = self
            .english()
            .into_iter()
            .map(|((key, _), message)| (key, message))
            .collect();
        let file = Map::from_iter([
            ("version", Value::from(1)),
            ("messages", Value::Map(messages.into_iter().collect())),
        ]);
        toml::to_string(&file).unwrap_or_default()
    }

    /// Checks that a language has every message, with the placeholders of the English one.
    ///
    /// # Errors
    /// One line for each message that is missing or differs, and for each broken file.
    pub fn check_language(&self, language: &str) -> Result<(), RuleError> {
        let language = Language::new(language);
        let tags = || language.fallbacks().filter(|tag| *tag != Language::ENGLISH);
        let broken = language
            .fallbacks()
            .filter_map(built_in::shipped)
            .flat_map(|shipped| &shipped.broken);
        let mut problems: Vec<String> = broken.map(ToString::to_string).collect();
        for ((key, package), english) in self
            .english()
            .into_iter()
            .filter(|_| tags().next().is_some())
        {
            let custom = |tag| {
                self.messages
                    .catalog(tag)?
                    .messages
                    .get(&key)
                    .map(String::as_str)
            };
            // Laravel's messages have placeholders of their own.
            let (code, case) = key.split_once('.').unwrap_or((&key, ""));
            let mut laravels =
                tags().filter_map(|tag| self.messages.catalog(tag)?.laravel.as_ref());
            if laravels.any(|file| file.message(&Keys::of_message(code, case)).is_some()) {
                continue;
            }
            match tags()
                .find_map(|tag| custom(tag).or_else(|| built_in::message(tag, package, &key)))
            {
                None => problems.push(format!("`{key}` is missing in {}", language.tag())),
                Some(text) if template::placeholders(text) != template::placeholders(english) => {
                    problems.push(format!(
                        "`{key}` has other placeholders in {} than in English",
                        language.tag()
                    ));
                }
                Some(_) => {}
            }
        }
        if problems.is_empty() {
            Ok(())
        } else {
            Err(RuleError::new(problems.join("\n")))
        }
    }
}
