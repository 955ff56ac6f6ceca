//! A field's rule together with its settings.

use serde::{Deserialize, Serialize};

use super::{Dialect, Fits, Implied, Presence, Rule, Selector, Union};
use crate::Value;
use crate::lookup::ReadTyped;
use crate::messages::Overrides;

/// What becomes of input that no field declares.
///
/// ```
/// use reqsieve::{Form, RuleSet, Unknown};
///
/// let rules = |unknown| RuleSet::builder().field("name", "string").unknown(unknown).build();
/// let input = Form::query(b"name=Ann&admin=1");
/// assert_eq!(rules(Unknown::Drop)?.check(&input)?.to_string(), r#"{"name":"Ann"}"#);
/// assert_eq!(rules(Unknown::Keep)?.check(&input)?.get("admin").as_str(), Some("1"));
/// assert!(rules(Unknown::Reject)?.check(&input).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Unknown {
    /// It is left out of the output.
    #[default]
    Drop,
    /// It is passed on unchecked.
    Keep,
    /// It is a violation.
    Reject,
}

/// A rule with the settings of its field: source, label, messages and children.
///
/// Anything that makes a [`Rule`] makes a field.
///
/// ```
/// use reqsieve::{Field, Form, RuleSet};
///
/// let zip = Field::new("required|digits:5").label("The postcode");
/// let address = Field::new("required|object").field("zip", zip);
/// let rules = RuleSet::builder().field("address", address).build()?;
/// let report = rules.check(&Form::query(b"address[zip]=123")).unwrap_err();
/// assert_eq!(report.violations()[0].detail(), "The postcode must be 5 digits");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub(crate) rule: Rule,
    pub(crate) from: Option<String>,
    pub(crate) label: Option<String>,
    pub(crate) example: Option<ExampleValue>,
    pub(crate) wording: Overrides,
    pub(crate) unknown: Option<Unknown>,
    pub(crate) skips_every_field: bool,
    /// The names of the filters in `every_field` that do not run here.
    pub(crate) inherit_except: Vec<String>,
    pub(crate) fields: Vec<(String, Field)>,
    pub(crate) union: Option<Union>,
    pub(crate) implied: Implied,
    /// That of the root holds for the whole rule set. Elsewhere it must agree with that one.
    pub(crate) dialect: Option<Dialect>,
}

/// What [`Field::example`] was given.
#[derive(Clone)]
pub(crate) struct ExampleValue(pub(crate) Value<'static>);

impl std::fmt::Debug for ExampleValue {
    /// Shows nothing: only compiling tells whether the field is `secret`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("…")
    }
}

impl Field {
    /// A field with this rule.
    pub fn new(rule: impl Into<Rule>) -> Self {
        Self::default().rule(rule)
    }

    /// Adds steps after the present ones.
    #[must_use]
    pub fn rule(mut self, rule: impl Into<Rule>) -> Self {
        let rule = rule.into();
        self.implied.docs.adds_rules |= !rule.items.is_empty();
        self.implied.validity.add_rules();
        self.rule = self.rule | rule;
        self
    }

    /// Reads the field from this namespace, instead of from the body or else the query.
    #[must_use]
    pub fn from_namespace(mut self, namespace: impl Into<String>) -> Self {
        self.from = Some(namespace.into());
        self
    }

    /// What messages call the field.
    #[must_use]
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// A value that a client might send, for JSON Schema and OpenAPI. It is a
    /// [warning](crate::RuleSet::warnings) if the value fails the field's rules.
    ///
    /// ```
    /// # use reqsieve::{Field, RuleSet};
    /// let rules = RuleSet::builder().field("zip", Field::new("digits:5").example("10115")).build()?;
    /// let schema = rules.export().json_schema();
    /// assert_eq!(schema.get("properties.zip.examples").to_string(), r#"["10115"]"#);
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    #[must_use]
    pub fn example(mut self, value: impl Serialize) -> Self {
        match Value::from_serialize(&value) {
            Ok(value) => self.example = Some(ExampleValue(value)),
            Err(error) => {
                return self.rule(Rule::broken(&format!("the example is no data: {error}")));
            }
        }
        self
    }

    /// One message for whatever fails in this field.
    #[must_use]
    pub fn message(mut self, message: impl Into<String>) -> Self {
        self.wording.for_all = Some(message.into());
        self
    }

    /// This field's message for one filter (`min`) or one of its cases (`min.text`).
    #[must_use]
    pub fn message_for(mut self, rule: &str, message: impl Into<String>) -> Self {
        self.wording.set(rule, message.into());
        self
    }

    /// What becomes of undeclared entries within this field.
    #[must_use]
    pub fn unknown(mut self, unknown: Unknown) -> Self {
        self.unknown = Some(unknown);
        self
    }

    /// Whether the rule set's [`every_field`](crate::RuleSetBuilder::every_field) steps run here.
    #[must_use]
    pub fn inherit(mut self, inherit: bool) -> Self {
        self.skips_every_field = !inherit;
        self
    }

    /// Leaves these filters out of the rule set's [`every_field`](crate::RuleSetBuilder::every_field)
    /// steps for this field. The other steps still run.
    ///
    /// ```
    /// use reqsieve::{Field, Form, RuleSet};
    ///
    /// let rules = RuleSet::builder()
    ///     .every_field("trim|required")
    ///     .field("note", Field::new("string").inherit_except(["required"]))
    ///     .build()?;
    /// assert!(rules.check(&Form::query(b"")).is_ok());
    /// assert_eq!(rules.check(&Form::query(b"note=+Hi"))?.to_string(), r#"{"note":"Hi"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn inherit_except(mut self, filters: impl IntoIterator<Item: Into<String>>) -> Self {
        self.inherit_except
            .extend(filters.into_iter().map(Into::into));
        self
    }

    /// Declares a child, by a path that starts at this field.
    #[must_use]
    pub fn field(mut self, path: impl Into<String>, field: impl Into<Field>) -> Self {
        add(&mut self.fields, path.into(), field.into());
        self
    }

    /// Adds a variant: one of the forms that the value may have. With a [`tag`](Self::tag) the
    /// input names its variant; without one the first that passes is taken.
    ///
    /// ```
    /// # use reqsieve::{Field, Form, RuleSet};
    /// let pay = Field::default()
    ///     .tag("kind")
    ///     .variant("cash", Field::default())
    ///     .variant("bank", Field::default().field("iban", "required|string"));
    /// let rules = RuleSet::builder().field("pay", pay).build()?;
    /// let report = rules.check(&Form::query(b"pay[kind]=bank")).unwrap_err();
    /// assert_eq!(report.violations()[0].field(), Some("pay.iban"));
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    #[must_use]
    pub fn variant(mut self, name: impl Into<String>, field: impl Into<Field>) -> Self {
        self.union
            .get_or_insert_default()
            .add(name.into(), field.into());
        self
    }

    /// Names the child whose value chooses the [variant](Self::variant).
    #[must_use]
    pub fn tag(mut self, name: impl Into<String>) -> Self {
        self.union.get_or_insert_default().selector = Selector::Tag(name.into());
        self
    }

    /// For [`Sieve::field`](crate::Sieve::field): the presence steps that the Rust type implies.
    /// They come first, and replace any that were implied before.
    #[must_use]
    pub fn implied_presence(self, rule: impl Into<Rule>) -> Self {
        self.with_presence(Presence::parse(rule.into()))
    }

    pub(crate) fn with_presence(mut self, presence: Presence) -> Self {
        self.implied.presence = presence;
        self.implied.unsent = None;
        self
    }

    /// For [`Sieve::field`](crate::Sieve::field): the type rule that the Rust type implies. It
    /// runs after the field's leading sanitizers, before its first check. A filter that the field
    /// names itself is not run twice.
    #[must_use]
    pub fn implied_type(mut self, rule: impl Into<Rule>) -> Self {
        self.implied.conversion = rule.into();
        self.implied.fits = None;
        self
    }

    /// For [`Sieve::field`](crate::Sieve::field): what [`Sieve::read`](crate::Sieve::read) checks
    /// by itself, such as an integer's range. It is exported, but never run.
    #[must_use]
    pub fn described_as(mut self, rule: impl Into<Rule>) -> Self {
        self.implied.description = self.implied.description | rule;
        self
    }

    /// For [`Sieve::field`](crate::Sieve::field): a struct's fields, by their literal names and in
    /// the order in which [`Members::read`](crate::typed::Members::read) reads them.
    #[must_use]
    pub fn members(mut self, members: fn() -> Vec<(&'static str, Field)>) -> Self {
        self.implied.members = Some(members);
        self
    }

    /// `#[sieve(dialect = "laravel")]`.
    #[doc(hidden)]
    #[must_use]
    pub fn __laravel(mut self) -> Self {
        self.dialect = Some(Dialect::Laravel);
        self
    }

    /// The dialect of a whole input: this field's own, or for a list or map that of its entries.
    pub(crate) fn outermost_dialect(&self) -> Option<Dialect> {
        let entries = self.fields.iter().find(|(path, _)| path == "*");
        self.dialect.or_else(|| entries?.1.outermost_dialect())
    }

    pub(crate) fn fitting(mut self, fits: Fits) -> Self {
        self.implied.fits = Some(fits);
        self
    }

    pub(crate) fn typed_by(mut self, read_typed: ReadTyped) -> Self {
        self.implied.read_typed = Some(read_typed);
        self
    }

    /// Adds the later field's steps and children; its settings win.
    pub(crate) fn merge(&mut self, mut later: Self) {
        let has_rules = |field: &Self| !field.rule.is_empty() || !field.fields.is_empty();
        if has_rules(self) {
            later.implied.validity.add_rules();
        }
        if has_rules(&later) {
            self.implied.validity.add_rules();
        }
        self.rule.items.extend(later.rule.items);
        self.from = later.from.or(self.from.take());
        self.label = later.label.or(self.label.take());
        self.example = later.example.or(self.example.take());
        self.wording.merge(&later.wording);
        self.unknown = later.unknown.or(self.unknown);
        self.dialect = later.dialect.or(self.dialect);
        self.skips_every_field |= later.skips_every_field;
        self.inherit_except.extend(later.inherit_except);
        for (path, field) in later.fields {
            add(&mut self.fields, path, field);
        }
        match (&mut self.union, later.union) {
            (Some(own), Some(later)) => own.merge(later),
            (own, later) => *own = own.take().or(later),
        }
        self.implied.merge(later.implied);
    }
}

/// Adds a field to a list, merging it into any of the same name.
pub(super) fn add(fields: &mut Vec<(String, Field)>, name: String, field: Field) {
    match fields.iter_mut().find(|(known, _)| *known == name) {
        Some((_, known)) => known.merge(field),
        None => fields.push((name, field)),
    }
}

impl<R: Into<Rule>> From<R> for Field {
    fn from(rule: R) -> Self {
        Self::new(rule)
    }
}
