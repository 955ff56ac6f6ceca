//! The message files that crates bring along.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use super::catalog::Catalog;
use super::{Language, Topic, language};
use crate::sorting::sort_by_key;
use crate::text_file::Syntax;
use crate::{RuleError, package};

/// Ships a TOML [message file](crate::Messages) with a filter crate:
/// `translations!("de", include_str!("../messages/de.toml"));`.
///
/// Its `[messages]` translate this crate's filters, by `filter` and `filter.case`. A crate may
/// ship several files for a language. An `en` file is for [codes](crate::plugin::Fault::code) that
/// are no filter's name. [`Registry::check_language`](crate::Registry::check_language) tests them.
#[macro_export]
macro_rules! translations {
    ($language:expr, $toml:expr $(,)?) => {
        const _: () = {
            $crate::__private::inventory::submit! { $crate::__private::Translations { language: $language, package: ::core::env!("CARGO_PKG_NAME"), toml: $toml, read: $crate::__private::Translations::read_toml } }
        };
    };
}

/// As [`translations!`], for the files `messages/LANGUAGE.toml` of reqsieve's own crates. They hold
/// only [plain lines](Translations::read_lines), so a program without rule files needs no TOML parser.
#[doc(hidden)]
#[macro_export]
macro_rules! built_in_translations {
    ($($language:literal),+) => {$(
        $crate::__private::inventory::submit! {
            $crate::__private::Translations {
                language: $language,
                package: ::core::env!("CARGO_PKG_NAME"),
                toml: ::core::include_str!(::core::concat!("../messages/", $language, ".toml")),
                read: $crate::__private::Translations::read_lines,
            }
        }
    )+};
}

/// Messages by their keys.
type Texts = HashMap<String, String>;

/// What [`translations!`] submits.
#[doc(hidden)]
#[derive(Debug)]
pub struct Translations {
    pub language: &'static str,
    pub package: &'static str,
    pub toml: &'static str,
    pub read: fn(&str) -> Result<Texts, RuleError>,
}

impl Translations {
    pub fn read_toml(toml: &str) -> Result<Texts, RuleError> {
        Ok(Catalog::from_data(Syntax::Toml.parse(toml)?)?.messages)
    }

    /// Reads TOML that has only `[messages]`, comments, and lines of `key = "text"` without escapes.
    pub fn read_lines(toml: &str) -> Result<Texts, RuleError> {
        let mut texts = Texts::new();
        for line in toml.lines() {
            if line.is_empty() || line.starts_with('#') || line == "[messages]" {
                continue;
            }
            let entry = line
                .strip_suffix('"')
                .and_then(|line| line.split_once(" = \""));
            let Some((key, text)) = entry.filter(|(_, text)| !text.contains(['"', '\\'])) else {
                return Err(RuleError::new(format_args!(
                    "a built-in message is `key = \"text\"` without escapes, and `{line}` is not"
                )));
            };
            texts.insert(key.trim_matches('"').to_owned(), text.to_owned());
        }
        Ok(texts)
    }
}

inventory::collect!(Translations);

/// One language's messages from all crates.
#[derive(Default)]
pub(crate) struct Shipped {
    /// By key: each crate's text.
    pub(crate) messages: HashMap<String, Vec<(&'static str, String)>>,
    pub(crate) broken: Vec<RuleError>,
}

/// A language's files are parsed when it is first asked for.
static LANGUAGES: LazyLock<Vec<(String, OnceLock<Shipped>)>> = LazyLock::new(|| {
    let mut all: Vec<(String, _)> = Vec::new();
    for file in inventory::iter::<Translations> {
        let tag = language::normalize(file.language);
        if all.iter().all(|(known, _)| *known != tag) {
            all.push((tag, OnceLock::new()));
        }
    }
    all
});

fn entry(tag: &str) -> Option<&'static (String, OnceLock<Shipped>)> {
    // Tags are too short for a call to `memcmp`.
    let is_same = |own: &str| own.len() == tag.len() && own.bytes().eq(tag.bytes());
    LANGUAGES.iter().find(|(own, _)| is_same(own))
}

/// The same tag, if some crate ships that language.
pub(crate) fn language(tag: &str) -> Option<&'static str> {
    Some(&entry(tag)?.0)
}

pub(crate) fn shipped(tag: &str) -> Option<&'static Shipped> {
    Some(entry(tag)?.1.get_or_init(|| {
        let mut files: Vec<_> = inventory::iter::<Translations>
            .into_iter()
            .filter(|file| language::normalize(file.language) == tag)
            .collect();
        sort_by_key(&mut files, |file| {
            (file.package != env!("CARGO_PKG_NAME"), file.package)
        });
        let mut shipped = Shipped::default();
        for file in files {
            match (file.read)(file.toml) {
                Ok(texts) => texts.into_iter().for_each(|(key, text)| {
                    shipped
                        .messages
                        .entry(key)
                        .or_default()
                        .push((package::known_as(file.package), text))
                }),
                Err(error) => shipped.broken.push(error.in_file(file.package.as_ref())),
            }
        }
        shipped
    }))
}

/// A message by its key, from one crate or from any.
pub(crate) fn message(tag: &str, package: Option<&str>, key: &str) -> Option<&'static str> {
    let texts = shipped(tag)?.messages.get(key)?;
    texts
        .iter()
        .find(|(own, _)| package.is_none_or(|wanted| wanted == *own))
        .map(|(_, text)| text.as_str())
}

/// A filter is translated only by its own crate, since another's filter of that name may differ.
pub(crate) fn find(tag: &str, topic: &Topic<'_>) -> Option<&'static str> {
    let Topic { code, case, .. } = *topic;
    let by_case = |package| message(tag, package, &format!("{code}.{case}"));
    match &topic.step.filter {
        _ if topic.own_message.is_some() && !topic.renamed => None,
        _ if topic.counted_reference().is_some() => message(tag, None, "sized_by_other"),
        Some(filter) if !topic.renamed && tag == Language::ENGLISH => {
            Some(filter.english(case)).filter(|message| !message.is_empty())
        }
        Some(filter) if !topic.renamed && filter.cases.iter().any(|(name, _)| *name == case) => {
            by_case(Some(filter.package))
        }
        Some(filter) if !topic.renamed => message(tag, Some(filter.package), code),
        _ => by_case(None).or_else(|| message(tag, None, code)),
    }
}
