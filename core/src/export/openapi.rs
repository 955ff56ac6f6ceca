//! The parameters and the request body of an OpenAPI 3.1 operation.

use super::children::companions;
use super::parameters::{Layout, Location, placeholders};
use super::schema::Writer;
use super::{COMPONENTS, Export, View, object};
use crate::compile::{Child, Plan};
use crate::plugin::Change;
use crate::rule::RustShape;
use crate::{Map, Value};

/// The name of the one security scheme, and of its header.
const AUTHORIZATION: &str = "Authorization";

/// Where a client is described to put the fields that name no namespace.
///
/// ```
/// use reqsieve::{RuleSet, export::Placement};
///
/// let rules = RuleSet::builder().field("q", "string").build()?;
/// assert_eq!(rules.export().openapi(Placement::Query).parameters().len(), 1);
/// assert!(rules.export().openapi(Placement::Body).request_body().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Placement {
    /// In the query string, as for a `GET`.
    Query,
    /// In the body: JSON or a form, or multipart if there is an upload.
    Body,
}

/// A rule set's part of an OpenAPI 3.1 document. Each piece displays as JSON, and serializes.
///
/// ```
/// use reqsieve::{RuleSet, export::Placement};
///
/// let rules = RuleSet::builder().field("id", "required|integer").build()?;
/// let openapi = rules.export().route("/books/{id}").openapi(Placement::Query);
/// let id = &openapi.parameters()[0];
/// assert_eq!((id.get("name").as_str(), id.get("in").as_str()), (Some("id"), Some("path")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct OpenApi {
    parameters: Vec<Value<'static>>,
    request_body: Option<Value<'static>>,
    description: Option<String>,
    schemas: Map<'static>,
    security: Option<Value<'static>>,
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
            ("security", self.security.clone()),
        ];
        pieces
            .into_iter()
            .filter_map(|(name, piece)| Some((name, piece?)))
            .collect()
    }

    /// What must go under `components.schemas`: recursive and repeated types, the variants of
    /// tagged unions, and [for clients](Export::for_clients) every derived type.
    pub fn schemas(&self) -> &Map<'static> {
        &self.schemas
    }

    /// What must go under `components.securitySchemes`. It has an entry if the export is
    /// [for clients](Export::for_clients) and a field reads the `Authorization` header, which
    /// OpenAPI does not allow as a parameter.
    pub fn security_schemes(&self) -> Map<'static> {
        let scheme = |_| {
            let scheme = [
                ("type", "apiKey"),
                ("in", "header"),
                ("name", AUTHORIZATION),
            ];
            (AUTHORIZATION, Map::from_iter(scheme))
        };
        self.security.iter().map(scheme).collect()
    }
}

impl Export<'_> {
    /// The parameters and the request body of an operation that these rules check.
    pub fn openapi(&self, placement: Placement) -> OpenApi {
        let (plan, root) = (self.plan, self.plan.root());
        let mut writer = Writer::new(*self, COMPONENTS);
        writer.is_form = true;
        let locate = |child: &Child| Location::of(plan, child, placement, self.route);
        let (mut parameters, mut notes, mut security) = (Vec::new(), Vec::new(), None);
        let fields = root.fields_of_any_variant(plan);
        for &(child, is_common) in &fields {
            let node = plan.node(child.node);
            let is_required = is_common && writer.is_required(node, Change::Unchanged);
            match locate(child) {
                Location::Body => {
                    let (name, way) = (&child.name, &mut vec![child.node]);
                    writer.add_query_fields_within(name, way, is_common, &mut parameters);
                }
                Location::Parameter { name, place } => {
                    parameters.push(writer.parameter(child, name, place, is_required));
                }
                Location::Authorization if self.view == View::Client => {
                    security = Some(requirements(is_required));
                }
                Location::Authorization | Location::Elsewhere => {
                    let namespace = node.from.as_deref().unwrap_or("path");
                    notes.push(format!("`{}` is read from `{namespace}`.", child.name));
                }
            }
        }
        for (name, child) in companions(plan, root) {
            if let Location::Parameter { place: "query", .. } = locate(child) {
                parameters.push(writer.companion_parameter(child, name));
            }
        }
        let mut parts = root.parts.iter();
        let wildcard = root
            .wildcard
            .or(parts.find_map(|part| plan.node(part.node).wildcard));
        if let Some(id) = wildcard.filter(|_| placement == Placement::Query) {
            parameters.push(writer.other_parameters(id));
        }
        for name in self.route.into_iter().flat_map(placeholders) {
            let describes_it = |known: &Value<'_>| {
                known.get("in").as_str() == Some("path") && known.get("name").as_str() == Some(name)
            };
            if !parameters.iter().any(describes_it) {
                parameters.push(object([
                    ("name", name.to_owned().into()),
                    ("in", "path".into()),
                    ("required", true.into()),
                    ("schema", object([("type", "string".into())])),
                ]));
            }
        }
        let is_in_body = |child: &Child| matches!(locate(child), Location::Body);
        let takes_whole = wildcard.is_some() || root.union.is_some() || plan.is_of_other_type();
        let has_body = fields.iter().any(|(child, _)| is_in_body(child))
            || (placement == Placement::Body && takes_whole);
        OpenApi {
            parameters,
            request_body: has_body.then(|| writer.request_body(&is_in_body)),
            description: (!notes.is_empty()).then(|| notes.join(" ")),
            schemas: writer.into_definitions(),
            security,
        }
    }
}

/// The Security Requirement Objects. An empty one makes the header optional.
fn requirements(is_required: bool) -> Value<'static> {
    let sent = object([(AUTHORIZATION, Vec::new().into())]);
    let unsent = (!is_required).then(|| object([]));
    Value::List([sent].into_iter().chain(unsent).collect())
}

impl Writer<'_> {
    fn request_body(&mut self, is_here: &dyn Fn(&Child) -> bool) -> Value<'static> {
        let (plan, root) = (self.plan, self.plan.root());
        let mut fields = root.fields_of_any_variant(plan);
        fields.retain(|(child, _)| is_here(child));
        let is_needed = |(child, is_common): &(&Child, bool)| {
            *is_common && self.is_required(plan.node(child.node), Change::Unchanged)
        };
        let is_required =
            fields.iter().any(is_needed) || root.union.is_some() || plan.is_of_other_type();

        self.has_files = false;
        // A form is a map, and cannot stand for a list or a single value.
        let is_json_only = self.view == View::Client && !is_map(plan);
        let mut content = Map::default();
        if !is_json_only {
            let mut form = Map::from_iter([("schema", self.body_or_reference(is_here))]);
            let nested = fields
                .iter()
                .filter(|(child, _)| Layout::of(plan, child.node).needs_brackets());
            let style = || object([("style", "deepObject".into()), ("explode", true.into())]);
            let encoding: Map<'_> = nested
                .map(|(child, _)| (child.name.clone(), style()))
                .collect();
            if !encoding.is_empty() {
                form.insert("encoding", encoding);
            }
            let media_type = if self.has_files {
                "multipart/form-data"
            } else {
                "application/x-www-form-urlencoded"
            };
            content.insert(media_type, form);
        }
        if !self.has_files {
            self.is_form = false;
            let json = (
                "application/json".into(),
                object([("schema", self.body_or_reference(is_here))]),
            );
            content = [json].into_iter().chain(content).collect();
        }
        object([
            ("required", is_required.into()),
            ("content", content.into()),
        ])
    }

    /// For clients, a body that has the fields of a derived type refers to that type's schema.
    fn body_or_reference(&mut self, is_here: &dyn Fn(&Child) -> bool) -> Value<'static> {
        let (plan, root) = (self.plan, self.plan.root());
        let is_as_in_type =
            |child: &Child| is_here(child) == plan.node(child.node).may_be_in_body();
        let named = plan.docs(root).named_type;
        let named =
            named.filter(|_| self.view == View::Client && root.named.iter().all(is_as_in_type));
        match named.and_then(|named| self.refer_to(named)) {
            Some(reference) => object([("$ref", reference)]),
            None => self.body(is_here).into(),
        }
    }
}

/// Whether the input as a whole has named entries.
fn is_map(plan: &Plan) -> bool {
    let (root, implied) = (plan.root(), &plan.source.root.implied);
    let is_rust_map = matches!(implied.shape, RustShape::Map { .. });
    let has_name = |child: &Child| crate::path::index(&child.name).is_none();
    is_rust_map || root.union.is_some() || !root.parts.is_empty() || root.named.iter().any(has_name)
}
