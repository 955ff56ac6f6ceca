//! What the code of `#[sieve(utoipa)]` calls. It may change in any release.

use std::borrow::Cow;

use serde_json::{Value as Json, json};
use utoipa::openapi::RefOr;
use utoipa::openapi::path::ParameterBuilder;
pub use utoipa::openapi::path::{Parameter, ParameterIn};
use utoipa::openapi::schema::{ObjectBuilder, SchemaType};
pub use utoipa::{IntoParams, PartialSchema, ToSchema};

use super::components::short_name;
use super::schema::Writer;
use super::{COMPONENTS, Export, Placement};
use crate::compile::Plan;
use crate::{Field, Format, Map, Registry, Report, RuleSetBuilder, Value};

/// A schema or a reference to one.
pub type Schema = RefOr<utoipa::openapi::Schema>;

/// [`ToSchema::name`] of the type with this path.
pub fn name(path: &str) -> Cow<'static, str> {
    short_name(path).into()
}

/// [`PartialSchema::schema`] of the type with this field.
pub fn schema(field: fn() -> Field) -> Schema {
    let (name, schemas) = type_schemas(field);
    to_schema(json!(schemas.get(&name)))
}

/// The type's schema and all that it refers to, by name.
pub fn components(field: fn() -> Field) -> Vec<(String, Schema)> {
    let schemas = type_schemas(field).1.into_iter();
    schemas
        .map(|(name, schema)| (name.into(), to_schema(json!(schema))))
        .collect()
}

/// [`IntoParams::into_params`]. `place` is for the fields that name no namespace.
pub fn parameters(field: fn() -> Field, place: Option<ParameterIn>) -> Vec<Parameter> {
    let plan = compile(field);
    let fields = plan.root().fields_of_any_variant(&plan);
    let in_path = fields
        .iter()
        .filter(|(child, _)| match plan.node(child.node).from.as_deref() {
            None => place == Some(ParameterIn::Path),
            Some(namespace) => namespace == "path",
        });
    let route: String = in_path
        .map(|(child, _)| format!("/{{{}}}", child.name))
        .collect();
    let api = Export::new(&plan)
        .for_clients()
        .route(&route)
        .openapi(Placement::Query);
    to_parameters(api.parameters(), api.schemas())
}

/// utoipa collects no components for parameters, so theirs are written out in place.
pub fn to_parameters(parameters: &[Value<'_>], schemas: &Map<'_>) -> Vec<Parameter> {
    let convert = |parameter: &Value<'_>| {
        let mut parameter = json!(parameter);
        let mut schema = parameter["schema"].take();
        inline(&mut schema, schemas, &mut Vec::new());
        parameter["required"] = json!(parameter["required"] == true);
        let parameter: Parameter =
            serde_json::from_value(parameter).expect("the export writes Parameter Objects");
        ParameterBuilder::from(parameter)
            .schema(Some(to_schema(schema)))
            .build()
    };
    parameters.iter().map(convert).collect()
}

/// # Panics
/// The rules cannot work. utoipa's traits have no other way to say so.
fn compile(field: fn() -> Field) -> Plan {
    let rules = RuleSetBuilder {
        root: field(),
        ..RuleSetBuilder::default()
    };
    Plan::compile(rules, Registry::global()).unwrap_or_else(|error| {
        let name = field()
            .implied
            .docs
            .named_type
            .map_or("", |named| named.path);
        panic!("`{name}` cannot be described: {error}")
    })
}

/// The type's name, and the schemas.
fn type_schemas(field: fn() -> Field) -> (String, Map<'static>) {
    let plan = compile(field);
    let mut writer = Writer::new(Export::new(&plan).for_clients(), COMPONENTS);
    let name = plan
        .docs(plan.root())
        .named_type
        .and_then(|named| writer.component(named));
    (
        name.expect("a derived type whose rules work has a schema"),
        writer.into_definitions(),
    )
}

/// Replaces each `$ref` with its target. Where a type contains itself, the inner one is left open.
fn inline(schema: &mut Json, schemas: &Map<'_>, within: &mut Vec<String>) {
    match schema {
        Json::Array(entries) => entries
            .iter_mut()
            .for_each(|entry| inline(entry, schemas, within)),
        Json::Object(keywords) => {
            if keywords.contains_key("oneOf") {
                keywords.remove("discriminator");
            }
            keywords
                .values_mut()
                .for_each(|value| inline(value, schemas, within));
            let reference = keywords.get("$ref").and_then(Json::as_str);
            let Some(name) = reference
                .and_then(|text| text.strip_prefix(COMPONENTS))
                .map(str::to_owned)
            else {
                return;
            };
            keywords.remove("$ref");
            if !within.contains(&name) {
                let mut target = json!(schemas.get(&name));
                within.push(name);
                inline(&mut target, schemas, within);
                within.pop();
                for (keyword, value) in target.as_object().into_iter().flatten() {
                    keywords.entry(keyword).or_insert(value.clone());
                }
            }
        }
        _ => {}
    }
}

/// utoipa's types lack keywords such as `not` and `const`. A schema that they would lose something
/// of is carried whole in an object's extensions, which serialize as its keywords.
fn to_schema(schema: Json) -> Schema {
    let typed = serde_json::from_value::<Schema>(schema.clone()).ok();
    typed
        .filter(|typed| json!(typed) == schema)
        .unwrap_or_else(|| {
            let keywords = schema.as_object().cloned().unwrap_or_default();
            ObjectBuilder::new()
                .schema_type(SchemaType::AnyValue)
                .extensions(Some(keywords.into_iter().collect()))
                .into()
        })
}

/// The body of an error response in the default format, [`Format::Problem`].
impl PartialSchema for Report {
    fn schema() -> Schema {
        to_schema(json!(Format::Problem.schema()))
    }
}

impl ToSchema for Report {
    fn name() -> Cow<'static, str> {
        "Problem".into()
    }
}
