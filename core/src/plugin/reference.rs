//! An argument that names another field.

use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize, Serializer};

use crate::Value;
use crate::path::{REFERENCE, referenced};

/// The dotted path of another field. Bind it with [`Binder::field`](super::Binder::field), and
/// read it with [`Scope::other`](super::Scope::other).
///
/// It starts at the top of the rule set or, within a named type's fields or a struct, at that type.
///
/// ```
/// use reqsieve::{Form, RuleSet, filters, plugin::FieldPath};
///
/// let rules = RuleSet::builder()
///     .field("budget", "integer")
///     .field("price", filters::integer() | filters::max(FieldPath::new("budget")))
///     .build()?;
/// assert!(rules.check(&Form::query(b"budget=10&price=9")).is_ok());
/// assert!(rules.check(&Form::query(b"budget=10&price=11")).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldPath {
    pub(crate) namespace: Option<String>,
    pub(crate) path: String,
    pub(crate) route: Option<Route>,
}

/// A path to one value that a step has bound, for the step's messages.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) path: FieldPath,
    /// For each `*` in the path, how far above the step's field the entry stands that it means.
    pub(crate) wildcards: Vec<usize>,
    /// Some message that the step may get has a placeholder for the value.
    pub(crate) is_shown: bool,
}

/// The way from a field to another: up its containers, then down.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// Tells this route from every other.
    pub(crate) id: usize,
    pub(crate) up: usize,
    pub(crate) down: Vec<Hop>,
    /// How many hops of `down` only lead back towards the field itself, when one value is wanted.
    pub(crate) retraced: usize,
    /// Many entries of a wildcard reach the same value, as `rows.*.vat` do `country`.
    pub(crate) is_shared: bool,
    /// It leads to the same value from every place: it has no wildcard, and starts at the top.
    pub(crate) is_fixed: bool,
    /// A value that was not sent is seen as absent, even if its field has a default.
    pub(crate) skips_defaults: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Hop {
    Key(String),
    /// A wildcard, and how far up the entry stands that it means when only one is wanted.
    Each {
        current: Option<usize>,
    },
    /// The field's own name with this ending.
    Suffixed(String),
}

impl FieldPath {
    /// A field of the same rule set, which is seen cleaned.
    pub fn new(path: impl Into<String>) -> Self {
        Self {
            namespace: None,
            path: path.into(),
            route: None,
        }
    }

    /// A value of a namespace, which is seen as it was sent.
    pub fn in_namespace(namespace: impl Into<String>, path: impl Into<String>) -> Self {
        Self {
            namespace: Some(namespace.into()),
            ..Self::new(path)
        }
    }

    /// Reads what stands between the braces of `{path}` or `{namespace:path}`.
    pub(crate) fn from_request(text: &str) -> Self {
        match text.split_once(':') {
            Some((namespace, path)) => Self::in_namespace(namespace.trim(), path.trim()),
            None => Self::new(text.trim()),
        }
    }
}

impl std::fmt::Display for FieldPath {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.namespace {
            Some(namespace) => write!(f, "{namespace}:{}", self.path),
            None => f.write_str(&self.path),
        }
    }
}

impl From<&str> for FieldPath {
    fn from(path: &str) -> Self {
        Self::new(path)
    }
}

impl From<String> for FieldPath {
    fn from(path: String) -> Self {
        Self::new(path)
    }
}

/// The path in a `{path}` word.
pub(crate) fn braced(word: &str) -> Option<&str> {
    word.trim().strip_prefix('{')?.strip_suffix('}')
}

impl Serialize for FieldPath {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(REFERENCE, self.to_string())])
    }
}

impl<'de> Deserialize<'de> for FieldPath {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match Value::deserialize(from)? {
            Value::Text(text) => {
                Ok(braced(&text).map_or_else(|| Self::new(text.trim()), Self::from_request))
            }
            Value::Number(index) => Ok(Self::new(index.spelling())),
            other => referenced(&other)
                .map(|path| Self::from_request(&path))
                .ok_or_else(|| D::Error::custom("expected the path of a field")),
        }
    }
}
