//! The parameters and the request body of an OpenAPI 3.1 operation.

use super::schema::{Writer, companions};
use super::{Export, object};
use crate::compile::{Child, Plan};
use crate::plugin::Change;
use crate::{Kind, Map, Value};

/// Where a client is described to put the fields that name no namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Placement {
    /// In the query string, as for a `GET`.
    Query,
    /// In the body: JSON or a form, or multipart if there is an upload.
    Body,
}

/// A rule set's part of an OpenAPI 3.1 document. Each piece displays as JSON, and serializes.
#[derive(Clone, Debug)]
pub struct OpenApi {
    parameters: Vec<Value<'static>>,
    request_body: Option<Value<'static>>,
    description: Option<String>,
    schemas: Map<'static>,
}

impl OpenApi {
    /// The Parameter Objects, for the query, the path, headers and cookies.
    pub fn parameters(&self) -> &[Value<'static>] {
        &self.parameters
    }

    /// The Request Body Object, if a field is in the body.
    pub fn request_body(&self) -> Option<&Value<'static>> {
        self.request_body.as_ref()
    }

    /// An Operation Object with both, and a description that names any field that fits in neither.
    pub fn operation(&self) -> Map<'static> {
        let parameters = Some(self.parameters.clone()).filter(|all| !all.is_empty());
        let pieces = [
            ("description", self.description.clone().map(Value::from)),
            ("parameters", parameters.map(Value::from)),
            ("requestBody", self.request_body.clone()),
        ];
        pieces
            .into_iter()
            .filter_map(|(name, piece)| Some((name, piece?)))
            .collect()
    }

    /// What must go under `components.schemas`. Only recursive and repeated types need any.
    pub fn schemas(&self) -> &Map<'static> {
        &self.schemas
    }
}

impl Export<'_> {
    /// The parameters and the request body of an operation that these rules check.
    pub fn openapi(&self, placement: Placement) -> OpenApi {
        let (plan, root) = (self.plan, self.plan.root());
        let mut writer = Writer::new(plan, self.title, "#/components/schemas/");
        writer.is_form = true;
        let unplaced = if placement == Placement::Body {
            "post"
        } else {
            "get"
        };
        let namespace = |child: &Child| plan.node(child.node).from.as_deref().unwrap_or(unplaced);
        let (mut parameters, mut notes) = (Vec::new(), Vec::new());
        let fields = root.fields_of_any_variant(plan);
        for &(child, is_common) in fields
            .iter()
            .filter(|(child, _)| namespace(child) != "post")
        {
            match locate(&child.name, namespace(child)) {
                Some((name, place)) => {
                    parameters.push(parameter(plan, child, is_common, name, place, &mut writer))
                }
                None => notes.push(format!(
                    "`{}` is read from `{}`.",
                    child.name,
                    namespace(child)
                )),
            }
        }
        for (name, _) in companions(plan, root).filter(|(_, child)| namespace(child) == "get") {
            parameters.push(object([
                ("name", name.into()),
                ("in", "query".into()),
                ("schema", object([])),
            ]));
        }
        let flattened = root
            .parts
            .iter()
            .find_map(|part| plan.node(part.node).wildcard);
        let wildcard = root.wildcard.or(flattened);
        if let Some(id) = wildcard.filter(|_| placement == Placement::Query) {
            let schema = object([
                ("type", "object".into()),
                ("additionalProperties", writer.schema(id, Change::Unchanged)),
            ]);
            parameters.push(object([
                ("name", "*".into()),
                ("in", "query".into()),
                ("schema", schema),
            ]));
        }
        let has_body = fields.iter().any(|(child, _)| namespace(child) == "post")
            || (placement == Placement::Body && (wildcard.is_some() || root.union.is_some()));
        OpenApi {
            parameters,
            request_body: has_body.then(|| request_body(placement, &mut writer)),
            description: (!notes.is_empty()).then(|| notes.join(" ")),
            schemas: writer.into_definitions(),
        }
    }
}

/// A field's name and place as a parameter, if a client can send it.
fn locate(name: &str, namespace: &str) -> Option<(String, &'static str)> {
    let place = match namespace {
        "get" => "query",
        "path" => "path",
        "cookie" => "cookie",
        "server" => {
            let is_header = name.contains(|c: char| c == '-' || c.is_lowercase());
            let header = name.strip_prefix("HTTP_").or(is_header.then_some(name))?;
            return Some((header.to_lowercase().replace('_', "-"), "header"));
        }
        _ => return None,
    };
    Some((name.to_owned(), place))
}

fn parameter(
    plan: &Plan,
    child: &Child,
    is_common: bool,
    name: String,
    place: &'static str,
    writer: &mut Writer<'_>,
) -> Value<'static> {
    let node = plan.node(child.node);
    let schema = writer.schema(child.node, Change::Unchanged);
    let mut parameter = Map::from_iter([("name", Value::from(name)), ("in", place.into())]);
    if place == "path" || (is_common && writer.is_required(node, Change::Unchanged)) {
        parameter.insert("required", true);
    }
    if let Some(description) = schema.get("description").as_str() {
        parameter.insert("description", description.to_owned());
    }
    if place == "query" && !node.wraps && (!node.named.is_empty() || node.info.is(Kind::Map)) {
        parameter.insert("style", "deepObject");
        parameter.insert("explode", true);
    }
    parameter.insert("schema", schema);
    parameter.into()
}

fn request_body(placement: Placement, writer: &mut Writer<'_>) -> Value<'static> {
    let form = writer.body(placement == Placement::Body);
    let is_required = form.get("required").is_some() || writer.plan.root().union.is_some();
    let encoding = bracketed(&form.get("properties").unwrap_or_default());
    let mut form = Map::from_iter([("schema", form)]);
    if !encoding.is_empty() {
        form.insert("encoding", encoding);
    }
    let content = if writer.has_files {
        object([("multipart/form-data", form.into())])
    } else {
        writer.is_form = false;
        let json = object([("schema", writer.body(placement == Placement::Body).into())]);
        object([
            ("application/json", json),
            ("application/x-www-form-urlencoded", form.into()),
        ])
    };
    object([("required", is_required.into()), ("content", content)])
}

/// The Encoding Objects which say that a form names nested fields with brackets.
fn bracketed(properties: &Value<'_>) -> Map<'static> {
    let is_nested = |schema: &Value<'_>| {
        ["properties", "items.properties", "$ref"]
            .iter()
            .any(|path| !schema.get(path).is_absent())
    };
    let nested = properties
        .as_map()
        .into_iter()
        .flat_map(Map::iter)
        .filter(|(_, schema)| is_nested(schema));
    nested
        .map(|(name, _)| {
            (
                name.to_owned(),
                object([("style", "deepObject".into()), ("explode", true.into())]),
            )
        })
        .collect()
}
