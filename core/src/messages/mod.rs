//! Chooses the words for a violation.

pub(crate) mod built_in;
mod catalog;
mod language;
mod overrides;
#[cfg(feature = "plurals")]
mod plurals;
pub(crate) mod template;
mod topic;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Weak};

pub use built_in::Translations;
use catalog::Catalog;
pub(crate) use catalog::flatten;
pub(crate) use language::Language;

pub(crate) use overrides::Overrides;
pub(crate) use topic::Topic;

use crate::laravel;
use crate::text_file::{self, Syntax};
use crate::{RuleError, Violation};

type Renderer = dyn Fn(&Violation, &str) -> Option<String> + Send + Sync;

/// An application's own messages and labels, by language, over the built-in ones. Give them to a
/// [`Registry`](crate::Registry::with_messages).
///
/// A message file is TOML or JSON:
///
/// ```toml
/// version = 1                      # optional
///
/// [messages]                       # by filter, or by filter and case
/// required = "{field} fehlt"
/// "min.text" = "{field}: mindestens {min} {min|Buchstabe|Buchstaben}"
///
/// [labels]                         # by path, or by the label in the rules
/// email = "E-Mail-Adresse"
///
/// [fields."items.*.sku"]           # for one field
/// regex = "Diese Artikelnummer gibt es nicht"
/// ```
///
/// Laravel's translations are message files too: the JSON of a `validation.php`, or the same with
/// dotted keys, as Laravel-Lang keeps it. Within a language, a file of the kind above comes first.
///
/// ```
/// use reqsieve::{Messages, Pipeline, Registry};
///
/// let messages = Messages::new().with_message("nl", "email", "{field} is geen e-mailadres");
/// let rule = Pipeline::with_registry("email", &Registry::new().with_messages(messages))?;
/// let report = rule.check("ann").unwrap_err();
/// assert_eq!(report.localized("nl").to_string(), "value is geen e-mailadres");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Messages(Option<Arc<Custom>>);

#[derive(Clone, Default)]
struct Custom {
    catalogs: BTreeMap<String, Catalog>,
    renderer: Option<Arc<Renderer>>,
    default_language: Option<String>,
    /// The default language holds whatever the client asks for.
    is_forced: bool,
}

/// Tells an application's messages from all others, and from a changed copy of them.
#[derive(Debug)]
pub(crate) struct MessagesId(Weak<Custom>);

impl MessagesId {
    #[inline]
    pub(crate) fn is_of(&self, messages: &Messages) -> bool {
        (messages.0.as_ref()).is_some_and(|custom| Arc::as_ptr(custom) == self.0.as_ptr())
    }
}

/// The message that has been chosen for a topic.
pub(crate) struct Template<'m> {
    pub(crate) text: &'m str,
    /// False for a message that stands in the rules, and so is the same in every language.
    pub(crate) is_translated: bool,
}

impl Messages {
    /// The built-in messages alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a message file for a language such as `de` or `pt-BR`: TOML or JSON by its extension.
    /// What is added later wins.
    ///
    /// # Errors
    /// The file cannot be read, or is no message file.
    pub fn with_file(self, language: &str, path: impl AsRef<Path>) -> Result<Self, RuleError> {
        let path = path.as_ref();
        if path.extension().is_some_and(|extension| extension == "php") {
            let cause = "PHP is not read; make JSON of it: php -r 'echo json_encode(require $argv[1]);' FILE";
            return Err(RuleError::new(cause).in_file(path));
        }
        Ok(self.with_catalog(language, text_file::load(path, Catalog::from_data)?))
    }

    /// Adds the text of a JSON message file, such as one of Laravel's.
    ///
    /// ```
    /// let dutch = r#"{"required": ":Attribute ontbreekt.", "attributes": {"name": "naam"}}"#;
    /// let messages = reqsieve::Messages::new().with_json("nl", dutch)?;
    /// assert!(messages.has_language("nl-BE"));
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    ///
    /// # Errors
    /// It is no message file.
    pub fn with_json(self, language: &str, text: &str) -> Result<Self, RuleError> {
        Ok(self.with_catalog(language, Catalog::from_data(Syntax::Json.parse(text)?)?))
    }

    /// Whether there are messages, built-in or added, in this language or a more general one.
    #[doc(hidden)]
    pub fn has_language(&self, language: &str) -> bool {
        self.negotiate(language).is_some()
    }

    /// Adds the text of a TOML message file.
    ///
    /// # Errors
    /// It is no message file.
    pub fn with_toml(self, language: &str, text: &str) -> Result<Self, RuleError> {
        Ok(self.with_catalog(language, Catalog::from_data(Syntax::Toml.parse(text)?)?))
    }

    /// Sets one message, by filter (`min`) or by filter and case (`min.text`).
    #[must_use]
    pub fn with_message(self, language: &str, key: &str, message: impl Into<String>) -> Self {
        let mut catalog = Catalog::default();
        catalog.messages.insert(key.to_owned(), message.into());
        self.with_catalog(language, catalog)
    }

    /// Has the last word on every message. It gets the violation, already worded, and the
    /// language; `None` keeps the wording.
    #[must_use]
    pub fn with_renderer(
        mut self,
        renderer: impl Fn(&Violation, &str) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.edit().renderer = Some(Arc::new(renderer));
        self
    }

    /// Sets the language in place of English: for a client that asks for none that there are
    /// messages for, and where there is no request.
    #[must_use]
    pub fn with_default_language(mut self, language: &str) -> Self {
        let custom = self.edit();
        (custom.default_language, custom.is_forced) = (Some(language.to_owned()), false);
        self
    }

    /// Sets the language of every report, whatever the client asks for.
    #[must_use]
    pub fn with_forced_language(self, language: &str) -> Self {
        let mut messages = self.with_default_language(language);
        messages.edit().is_forced = true;
        messages
    }

    fn with_catalog(mut self, language: &str, catalog: Catalog) -> Self {
        self.edit()
            .catalogs
            .entry(language::normalize(language))
            .or_default()
            .merge(catalog);
        self
    }

    fn edit(&mut self) -> &mut Custom {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    pub(crate) fn is_custom(&self) -> bool {
        self.0.is_some()
    }

    /// While it lives its address is not used again, and [`edit`](Self::edit) moves to a new one.
    pub(crate) fn id(&self) -> MessagesId {
        MessagesId(self.0.as_ref().map(Arc::downgrade).unwrap_or_default())
    }

    pub(crate) fn catalog(&self, tag: &str) -> Option<&Catalog> {
        self.0.as_ref()?.catalogs.get(tag)
    }

    fn catalogs<'m>(&'m self, language: &Language) -> impl Iterator<Item = &'m Catalog> {
        language.fallbacks().filter_map(|tag| self.catalog(tag))
    }

    /// The language for an `Accept-Language` value, or for none.
    pub(crate) fn language_for(&self, wanted: Option<&str>) -> Language {
        let custom = self.0.as_deref();
        let wanted = wanted.filter(|_| !custom.is_some_and(|custom| custom.is_forced));
        let default = custom.and_then(|custom| custom.default_language.as_deref());
        let mut choices = wanted.into_iter().chain(default);
        choices
            .find_map(|wanted| self.negotiate(wanted))
            .unwrap_or_default()
    }

    fn negotiate(&self, wanted: &str) -> Option<Language> {
        Language::negotiate(wanted, |tag| {
            let own = || self.catalog(tag).map(|_| tag.to_owned().into());
            built_in::language(tag).map(Cow::Borrowed).or_else(own)
        })
    }

    /// The language, key and text of every message for a filter or a case.
    pub(crate) fn by_key(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        let catalogs = self.0.iter().flat_map(|custom| &custom.catalogs);
        catalogs.flat_map(|(tag, catalog)| {
            let messages = catalog.messages.iter();
            messages.map(move |(key, text)| (&**tag, &**key, &**text))
        })
    }

    /// The most particular message wins: the step's, the field's, the rule set's, the language's.
    pub(crate) fn template<'m>(&'m self, topic: &Topic<'m>, language: &Language) -> Template<'m> {
        let Topic {
            step, code, case, ..
        } = *topic;
        let for_field = |catalog: &'m Catalog| catalog.for_field(topic);
        let keys = step.is_laravel().then(|| laravel::Keys::of(topic));
        let in_dialect = |messages: &'m Overrides| keys.as_ref()?.inline(&messages.by_rule);
        let for_chosen_code = |messages: &'m Overrides| messages.for_code(topic.chosen_code?, case);
        let of_rules = |text| Template {
            text,
            is_translated: false,
        };
        let translated = |text| Template {
            text,
            is_translated: true,
        };
        let chosen = (step.message.as_deref())
            .or_else(|| for_chosen_code(&step.field.own))
            .or_else(|| in_dialect(&step.field.own))
            .or_else(|| step.field.own.find(code, case))
            .or_else(|| in_dialect(&step.field.shared))
            .map(of_rules)
            .or_else(|| {
                self.0.as_ref()?;
                self.catalogs(language).find_map(for_field).map(translated)
            })
            .or_else(|| for_chosen_code(&step.field.shared).map(of_rules))
            .or_else(|| step.field.shared.find(code, case).map(of_rules));
        let in_language = |tag: &str| {
            let custom = self
                .catalog(tag)
                .and_then(|catalog| catalog.for_rule(topic));
            custom
                .or(topic.own_message.filter(|_| tag == Language::ENGLISH))
                .or_else(|| built_in::find(tag, topic))
        };
        chosen.unwrap_or_else(|| {
            let found = language.fallbacks().find_map(in_language);
            translated(found.unwrap_or_else(|| self.general(language)))
        })
    }

    /// The message that says no more than that the field is not valid.
    pub(crate) fn general(&self, language: &Language) -> &str {
        self.text("invalid", language).unwrap_or_default()
    }

    /// What the language calls a word that is given as an argument, such as `today` as a `date`.
    pub(crate) fn translate_word(
        &self,
        argument: &str,
        word: &str,
        language: &Language,
    ) -> Option<&str> {
        self.text(
            &format!("word.{argument}.{}", word.trim().to_lowercase()),
            language,
        )
    }

    /// A text that belongs to no filter.
    fn text(&self, key: &str, language: &Language) -> Option<&str> {
        language.fallbacks().find_map(|tag| {
            let custom = self
                .catalog(tag)
                .and_then(|catalog| catalog.message(key, ""));
            custom.or_else(|| built_in::message(tag, None, key))
        })
    }

    /// Every message of the application's, in every language.
    pub(crate) fn templates(&self) -> impl Iterator<Item = &str> {
        let catalogs = self.0.iter().flat_map(|custom| custom.catalogs.values());
        catalogs.flat_map(Catalog::templates)
    }

    pub(crate) fn asks_for_value(&self, topic: &Topic<'_>) -> bool {
        let custom = self
            .0
            .iter()
            .flat_map(|custom| custom.catalogs.keys())
            .map(|tag| Language::new(tag));
        [Language::default()]
            .into_iter()
            .chain(custom)
            .any(|language| {
                template::names(self.template(topic, &language).text).any(|name| name == "value")
            })
    }

    /// The field's label, if it has one.
    pub(crate) fn label<'m>(&'m self, topic: &Topic<'m>, language: &Language) -> Option<&'m str> {
        let field = &topic.step.field;
        let label = field.label.as_deref();
        let names = [topic.field.unwrap_or(""), &field.path, label.unwrap_or("")];
        (field.shared.label(topic.field.unwrap_or(&field.path)))
            .or_else(|| self.translate_label(&names, language))
            .or(label)
    }

    pub(crate) fn translate_label(&self, names: &[&str], language: &Language) -> Option<&str> {
        self.0.as_ref()?;
        self.catalogs(language)
            .find_map(|catalog| names.iter().find_map(|name| catalog.label(name)))
    }

    /// What a Laravel translation calls one of a field's values.
    pub(crate) fn translate_value(
        &self,
        path: &str,
        value: &str,
        language: &Language,
    ) -> Option<&str> {
        self.catalogs(language)
            .find_map(|catalog| catalog.laravel.as_ref()?.value(path, value))
    }

    pub(crate) fn rewrite(&self, violation: &Violation, language: &Language) -> Option<String> {
        self.0.as_ref()?.renderer.as_ref()?(violation, language.tag())
    }
}

impl fmt::Debug for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Messages ")?;
        f.debug_set()
            .entries(self.0.iter().flat_map(|custom| custom.catalogs.keys()))
            .finish()
    }
}
