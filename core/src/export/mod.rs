//! A rule set as JSON Schema, OpenAPI and HTML attributes.

mod children;
mod choices;
mod clients;
mod components;
mod described;
mod errors;
mod generators;
mod html;
mod html_field;
mod keywords;
mod openapi;
mod parameters;
mod schema;
mod union;
#[cfg(feature = "utoipa")]
#[doc(hidden)]
pub mod utoipa;
mod values;

pub use html_field::HtmlField;
pub use openapi::{OpenApi, Placement};

use crate::compile::Plan;
use crate::{Map, RuleSet, Value};

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// What a component's name is appended to in an OpenAPI document's `$ref`.
const COMPONENTS: &str = "#/components/schemas/";

/// Which documents a schema describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum View {
    /// All that the rules accept.
    Accepted,
    /// Those that a client should send.
    Client,
}

/// Describes a [`RuleSet`] to other tools. It comes from [`RuleSet::export`].
///
/// A rule without an equivalent is named in a description. A schema never refuses a document that
/// the rules accept, provided that each value has the JSON type that its field declares. One made
/// [for clients](Self::for_clients) is narrower.
///
/// ```
/// use reqsieve::RuleSet;
///
/// let rules = RuleSet::builder().field("age", "required|integer|min:13").build()?;
/// let schema = rules.export().title("Signup").json_schema();
/// assert_eq!(schema.get("required").to_string(), r#"["age"]"#);
/// assert_eq!(schema.get("properties.age.minimum").to_string(), "13");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Export<'r> {
    plan: &'r Plan,
    title: Option<&'r str>,
    languages: Option<&'r str>,
    route: Option<&'r str>,
    view: View,
}

impl RuleSet {
    /// These rules as JSON Schema, OpenAPI or HTML attributes.
    pub fn export(&self) -> Export<'_> {
        Export::new(&self.plan)
    }
}

impl<'r> Export<'r> {
    fn new(plan: &'r Plan) -> Self {
        Self {
            plan,
            title: None,
            languages: None,
            route: None,
            view: View::Accepted,
        }
    }

    /// Describes what a client should send, and not all that the rules put up with: values that
    /// need no cleaning, and no blank text. Doc comments become descriptions, and derived types
    /// become named schemas. It suits API documentation and code generators.
    ///
    /// ```
    /// let rules = reqsieve::RuleSet::builder().field("name", "trim|string|max:80").build()?;
    /// let schema = rules.export().for_clients().json_schema();
    /// assert_eq!(schema.get("properties.name").to_string(), r#"{"type":"string","maxLength":80}"#);
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    #[must_use]
    pub fn for_clients(self) -> Self {
        Self {
            view: View::Client,
            ..self
        }
    }

    /// The path of the [OpenAPI](Self::openapi) operation, such as `/books/{id}`. Each placeholder
    /// becomes a path parameter, with the rules of the field of its name if there is one.
    #[must_use]
    pub fn route(self, route: &'r str) -> Self {
        Self {
            route: Some(route),
            ..self
        }
    }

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
        let mut writer = schema::Writer::new(*self, "#/$defs/");
        let mut schema = vec![("$schema".to_owned(), DIALECT.into())];
        schema.extend(
            writer
                .body(&|child| self.plan.node(child.node).may_be_in_body())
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

/// Unlike [`Value::as_str`], it does not take a number for the text that spelt it.
fn is_text(value: &Value<'_>) -> bool {
    matches!(value, Value::Text(_))
}

/// The keywords of a schema that a [`schema::Writer`] has made, which is always a map.
fn into_map(schema: Value<'static>) -> Map<'static> {
    match schema {
        Value::Map(keywords) => keywords,
        _ => Map::default(),
    }
}
