//! A rule set before it is compiled.

use std::path::{Path, PathBuf};

use super::field::add;
use super::group::Group;
use super::{Dialect, Field, Rule, RuleError, Unknown};
use crate::text_file::{self, Syntax};

/// The fields, named types and settings of a rule set: a rule file in memory.
///
/// ```
/// use reqsieve::{Form, RuleSetBuilder};
///
/// let file = r#"
///     [fields]
///     name = "required|trim"
/// "#;
/// let rules = RuleSetBuilder::from_toml(file)?.field("age", "integer").build()?;
/// assert_eq!(rules.check(&Form::query(b"name=+Ann&age=34"))?.to_string(), r#"{"name":"Ann","age":34}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RuleSetBuilder {
    /// Holds the fields, and the settings that are for all of them.
    pub(crate) root: Field,
    pub(crate) every_field: Rule,
    pub(crate) types: Vec<(String, Field)>,
    pub(crate) groups: Vec<Group>,
    pub(crate) file: Option<PathBuf>,
    pub(crate) is_strict: bool,
    pub(crate) denies_warnings: bool,
}

impl RuleSetBuilder {
    /// Reads a rule file: TOML or JSON by its extension, in UTF-8 or marked UTF-16.
    ///
    /// # Errors
    /// The file cannot be read, or is no rule file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, RuleError> {
        let path = path.as_ref();
        text_file::load(path, Self::from_data).map(|builder| Self {
            file: Some(path.to_owned()),
            ..builder
        })
    }

    /// Reads the text of a TOML rule file.
    ///
    /// # Errors
    /// It is no rule file.
    pub fn from_toml(text: &str) -> Result<Self, RuleError> {
        Self::from_data(Syntax::Toml.parse(text)?)
    }

    /// Reads the text of a JSON rule file.
    ///
    /// # Errors
    /// It is no rule file.
    pub fn from_json(text: &str) -> Result<Self, RuleError> {
        Self::from_data(Syntax::Json.parse(text)?)
    }

    /// Writes a TOML rule file.
    ///
    /// # Errors
    /// A rule holds a closure, comes from a Rust type, or has a null argument, which TOML lacks.
    pub fn to_toml(&self) -> Result<String, RuleError> {
        text_file::to_toml(&self.to_data()?)
    }

    /// Writes a JSON rule file.
    ///
    /// # Errors
    /// A rule holds a closure or comes from a Rust type.
    pub fn to_json(&self) -> Result<String, RuleError> {
        serde_json::to_string_pretty(self).map_err(RuleError::new)
    }

    /// Declares a field by its dotted path. Declaring it again adds to its rule.
    #[must_use]
    pub fn field(mut self, path: impl Into<String>, field: impl Into<Field>) -> Self {
        self.root = self.root.field(path, field);
        self
    }

    /// Names a rule, or a field with children, for use as `type:NAME`. It may refer to itself.
    #[must_use]
    pub fn named_type(mut self, name: impl Into<String>, field: impl Into<Field>) -> Self {
        add(&mut self.types, name.into(), field.into());
        self
    }

    /// Adds steps in front of each field's own.
    #[must_use]
    pub fn every_field(mut self, rule: impl Into<Rule>) -> Self {
        self.every_field = self.every_field | rule;
        self
    }

    /// Reads the rules and their messages as another framework does, and gives its verdicts.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.root.dialect = Some(dialect);
        self
    }

    /// What becomes of undeclared input.
    #[must_use]
    pub fn unknown(mut self, unknown: Unknown) -> Self {
        self.root = self.root.unknown(unknown);
        self
    }

    /// Whether a fixed set of [warnings](crate::RuleSet::warnings) are errors when the rules are
    /// compiled. That set does not grow, so rules that load keep loading in later releases.
    #[must_use]
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.is_strict = is_strict;
        self
    }

    /// Whether every [warning](crate::RuleSet::warnings) is an error when the rules are compiled. A
    /// later release may find more mistakes, and then refuses more rules.
    ///
    /// ```
    /// # use reqsieve::RuleSet;
    /// let rules = RuleSet::builder().field("due", "date|after:tomorow");
    /// assert!(rules.clone().build().is_ok());
    /// assert!(rules.deny_warnings(true).build().is_err());
    /// ```
    #[must_use]
    pub fn deny_warnings(mut self, denies_warnings: bool) -> Self {
        self.denies_warnings = denies_warnings;
        self
    }

    /// One message for whatever fails in a field that has none of its own.
    #[must_use]
    pub fn message(mut self, message: impl Into<String>) -> Self {
        self.root = self.root.message(message);
        self
    }

    /// Every field's message for one filter (`min`) or one of its cases (`min.text`).
    #[must_use]
    pub fn message_for(mut self, rule: &str, message: impl Into<String>) -> Self {
        self.root = self.root.message_for(rule, message);
        self
    }

    /// Adds all that `other` declares. A field or type in both has the steps of both, the
    /// `every_field` steps of both run on all fields, and `other`'s settings win.
    #[must_use]
    pub fn merge(mut self, other: Self) -> Self {
        self.root.merge(other.root);
        if self.every_field != other.every_field {
            self.every_field = self.every_field | other.every_field;
        }
        self.groups.extend(other.groups);
        self.file = None;
        self.is_strict |= other.is_strict;
        self.denies_warnings |= other.denies_warnings;
        other
            .types
            .into_iter()
            .fold(self, |all, (name, field)| all.named_type(name, field))
    }
}
