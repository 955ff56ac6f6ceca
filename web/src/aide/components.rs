//! Puts our named schemas beside those that schemars makes for responses.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;

use aide::generate::GenContext;
use aide::openapi::{OpenApi, ReferenceOr, SchemaObject, SecurityScheme};
use reqsieve_core::Map;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

/// What a component's name is appended to in a `$ref`.
pub(super) const BASE: &str = "#/components/schemas/";

type Schemas = serde_json::Map<String, Json>;

pub(super) struct Components<'c> {
    context: &'c mut GenContext,
    /// Our names among the context's definitions.
    names: BTreeSet<String>,
    security_schemes: BTreeMap<String, SecurityScheme>,
}

impl<'c> Components<'c> {
    pub(super) fn new(context: &'c mut GenContext) -> Self {
        Self {
            context,
            names: BTreeSet::new(),
            security_schemes: BTreeMap::new(),
        }
    }

    /// aide drops an error unless the application has set a handler, so it is logged too.
    pub(super) fn fail(&mut self, error: impl Error + Send + 'static) {
        log::warn!("an extractor cannot be described in OpenAPI: {error}");
        self.context.error(aide::Error::Other(Box::new(error)));
    }

    /// Makes one of aide's types.
    pub(super) fn convert<T: DeserializeOwned>(&mut self, piece: Json) -> Option<T> {
        serde_json::from_value(piece)
            .map_err(|error| self.fail(error))
            .ok()
    }

    /// Defines the schemas that `piece` needs, and gives it back with the names that they got.
    pub(super) fn adopt(&mut self, mut piece: Json, schemas: &Map<'_>) -> Json {
        let schemas: Schemas = schemas
            .iter()
            .map(|(name, schema)| (name.to_owned(), json!(schema)))
            .collect();
        let needed = reachable(&piece, &schemas);
        let reserve = |(name, schema): (&String, &Json)| {
            let identity = json!([name, schema, reachable(schema, &schemas)]).to_string();
            (
                name.clone(),
                Reservation::make(name, identity, &mut self.context.schema),
            )
        };
        let new_names: BTreeMap<_, _> = needed.iter().map(reserve).collect();
        for (name, mut schema) in needed {
            rename(&mut schema, &new_names);
            self.names.insert(new_names[&name].clone());
            self.context
                .schema
                .definitions_mut()
                .insert(new_names[&name].clone(), schema);
        }
        rename(&mut piece, &new_names);
        piece
    }

    pub(super) fn add_security_schemes(&mut self, schemes: &Map<'_>) {
        let schemes: Option<BTreeMap<_, _>> = self.convert(json!(schemes));
        self.security_schemes.extend(schemes.unwrap_or_default());
    }

    /// Drops the schemas that only drafts needed. The others go into the document directly, because
    /// aide would rewrite them in the terms of JSON Schema draft 7, which OpenAPI 3.1 does not use.
    pub(super) fn move_to(mut self, document: &mut OpenApi) {
        let definitions = self.context.schema.definitions_mut();
        let ours: Schemas = self
            .names
            .iter()
            .filter_map(|name| definitions.remove_entry(name))
            .collect();
        let needed = reachable(&json!(document), &ours);
        let components = document.components.get_or_insert_default();
        for (name, schema) in needed {
            components.schemas.extend(
                self.convert::<SchemaObject>(schema)
                    .map(|schema| (name, schema)),
            );
        }
        for (name, scheme) in self.security_schemes {
            components
                .security_schemes
                .entry(name)
                .or_insert(ReferenceOr::Item(scheme));
        }
    }
}

/// Calls `visit` on each text that refers to a component: a `$ref`, or a discriminator's mapping.
fn for_each_reference(piece: &mut Json, visit: &mut impl FnMut(&mut String)) {
    match piece {
        Json::String(text) if text.starts_with(BASE) => visit(text),
        Json::Array(all) => all
            .iter_mut()
            .for_each(|entry| for_each_reference(entry, visit)),
        Json::Object(all) => all
            .values_mut()
            .for_each(|entry| for_each_reference(entry, visit)),
        _ => {}
    }
}

fn rename(piece: &mut Json, new_names: &BTreeMap<String, String>) {
    for_each_reference(piece, &mut |reference| {
        if let Some(name) = new_names.get(&reference[BASE.len()..]) {
            *reference = format!("{BASE}{name}");
        }
    });
}

/// The schemas that `piece` refers to, directly or through others.
fn reachable(piece: &Json, schemas: &Schemas) -> Schemas {
    let (mut found, mut waiting) = (Schemas::new(), vec![piece.clone()]);
    while let Some(mut piece) = waiting.pop() {
        for_each_reference(&mut piece, &mut |reference| {
            if let Some((name, schema)) = schemas.get_key_value(&reference[BASE.len()..])
                && found.insert(name.clone(), schema.clone()).is_none()
            {
                waiting.push(schema.clone());
            }
        });
    }
    found
}

/// Asks schemars for a name. It numbers those of different schemas, so a `Book` that is read and a
/// `Book` that is written stay apart. It asks only types for their names, so this one stands in.
struct Reservation;

thread_local! {
    /// The name that is wanted, and what tells its schema from others.
    static WANTED: RefCell<(String, String)> = RefCell::default();
}

impl Reservation {
    fn make(name: &str, identity: String, generator: &mut SchemaGenerator) -> String {
        WANTED.set((name.to_owned(), identity));
        let reference = generator.subschema_for::<Self>();
        let reference = reference.get("$ref").and_then(Json::as_str);
        // There is no reference if the application has told aide to write schemas out in place.
        reference
            .and_then(|text| text.rsplit('/').next())
            .unwrap_or(name)
            .to_owned()
    }
}

impl JsonSchema for Reservation {
    fn schema_name() -> Cow<'static, str> {
        WANTED.with_borrow(|(name, _)| name.clone().into())
    }

    fn schema_id() -> Cow<'static, str> {
        WANTED.with_borrow(|(_, identity)| identity.clone().into())
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        true.into()
    }
}
