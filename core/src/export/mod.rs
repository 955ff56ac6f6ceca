//! A rule set as JSON Schema, OpenAPI and HTML attributes.

mod described;
mod html;
mod keywords;
mod openapi;
mod schema;
mod union;

pub use html::HtmlField;
pub use openapi::{OpenApi, Placement};

use crate::compile::Plan;
use crate::{Map, RuleSet, Value};

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// Describes a [`RuleSet`] to other tools. It comes from [`RuleSet::export`].
///
/// A rule without an equivalent is named in a description. A schema never refuses a document that
/// the rules accept, provided that each value has the JSON type that its field declares.
#[derive(Clone, Copy, Debug)]
pub struct Export<'r> {
    plan: &'r Plan,
    title: Option<&'r str>,
    languages: Option<&'r str>,
}

impl RuleSet {
    /// These rules as JSON Schema, OpenAPI or HTML attributes.
    pub fn export(&self) -> Export<'_> {
        Export {
            plan: &self.plan,
            title: None,
            languages: None,
        }
    }
}

impl<'r> Export<'r> {
    /// The schema's title. It also begins the names of [`OpenApi::schemas`], which keeps those of
    /// several rule sets apart.
    #[must_use]
    pub fn title(self, title: &'r str) -> Self {
        Self {
            title: Some(title),
            ..self
        }
    }

    /// The language of the messages in HTML attributes: a tag, or an `Accept-Language` value.
    #[must_use]
    pub fn language(self, languages: &'r str) -> Self {
        Self {
            languages: Some(languages),
            ..self
        }
    }

    /// A JSON Schema 2020-12 for the body. It displays as JSON, and serializes.
    pub fn json_schema(&self) -> Value<'static> {
        let mut writer = schema::Writer::new(self.plan, self.title, "#/$defs/");
        let mut schema = vec![("$schema".to_owned(), DIALECT.into())];
        schema.extend(
            writer
                .body(true)
                .into_iter()
                .map(|(name, value)| (name.into_owned(), value)),
        );
        let definitions = writer.into_definitions();
        if !definitions.is_empty() {
            schema.push(("$defs".to_owned(), definitions.into()));
        }
        Map::from_iter(schema).into()
    }
}

fn object<const N: usize>(pairs: [(&'static str, Value<'static>); N]) -> Value<'static> {
    Map::from_iter(pairs).into()
}
