//! Named schemas for the types that derive `Sieve`.
//!
//! A type's rules are compiled on their own, so that its schema is the same wherever it is used.

use super::schema::Writer;
use super::{Export, View, clients, object, values};
use crate::compile::{Node, Plan};
use crate::plugin::Change;
use crate::rule::NamedType;
use crate::{Field, Map, Value};

#[derive(Default)]
pub(super) struct Components {
    /// By a type's path, and by whether it is sent in a form. A name is here while its schema is
    /// still being written, so that a type can contain itself.
    names: Vec<((&'static str, bool), String)>,
    pub(super) schemas: Vec<(String, Value<'static>)>,
}

impl Components {
    pub(super) fn has(&self, name: &str) -> bool {
        self.names.iter().any(|(_, known)| known == name)
            || self.schemas.iter().any(|(known, _)| known == name)
    }
}

/// A type's path without its modules: `Page_Book` for `shop::Page<shop::Book>`.
pub(super) fn short_name(path: &str) -> String {
    let types = path.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
    let names = types.filter_map(|path| path.rsplit(':').next());
    let name = names
        .filter(|name| !matches!(*name, "" | "_"))
        .collect::<Vec<_>>()
        .join("_");
    // OpenAPI allows only ASCII in a component's name.
    name.replace(|c: char| !c.is_ascii(), "_")
}

impl<'p> Writer<'p> {
    /// Refers to the field's type, unless the field has rules beyond the type's.
    pub(super) fn reference(
        &mut self,
        node: &Node,
        field: &Field,
        change: Change,
    ) -> Option<Value<'static>> {
        let docs = field.implied.docs;
        let is_as_its_type = !docs.adds_rules && change == Change::Unchanged && !node.info.secret;
        if self.view != View::Client || !is_as_its_type {
            return None;
        }
        let named = docs.named_type?;
        let reference = self.refer_to(named)?;
        let mut schema = Map::default();
        if let Some(label) = &node.wording.field.label {
            schema.insert("title", label.clone());
        }
        if let Some(comment) = docs.comment.and_then(clients::unindented) {
            schema.insert("description", comment);
        }
        if let Some(example) = values::example(self.plan, node) {
            schema.insert("examples", vec![example]);
        }
        if !self.is_form && clients::may_send_null(node, Some(field)) {
            let null = object([("type", "null".into())]);
            schema.insert("anyOf", vec![object([("$ref", reference)]), null]);
        } else {
            schema.insert("$ref", reference);
        }
        Some(schema.into())
    }

    /// The value of a `$ref` to the type's schema.
    pub(super) fn refer_to(&mut self, named: NamedType) -> Option<Value<'static>> {
        let name = self.component(named)?;
        Some(format!("{}{name}", self.base).into())
    }

    /// Defines a type's schema, and gives its name. `None` if its rules work only within a struct,
    /// as when they read another field.
    pub(super) fn component(&mut self, named: NamedType) -> Option<String> {
        let key = (named.path, self.is_form);
        if let Some((_, name)) = self
            .components
            .names
            .iter()
            .find(|(known, _)| *known == key)
        {
            return Some(name.clone());
        }
        let plan = Plan::single((named.field)(), &self.plan.registry).ok()?;
        let stem = short_name(named.path) + if self.is_form { "Form" } else { "" };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let name = [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| !self.is_taken(name))?;
        self.components.names.push((key, name.clone()));
        let schema = self.write_alone(&plan, Some(&short_name(named.path)));
        if let Some(shared) = self.same_in_json(named, &schema) {
            self.components.names.retain(|(known, _)| *known != key);
            self.components.names.push((key, shared.clone()));
            return Some(shared);
        }
        self.components.schemas.push((name.clone(), schema));
        Some(name)
    }

    /// Most types look the same in a form as in JSON, and so need only one schema.
    fn same_in_json(&mut self, named: NamedType, in_form: &Value<'_>) -> Option<String> {
        if !self.is_form {
            return None;
        }
        let before = (self.components.names.len(), self.components.schemas.len());
        self.is_form = false;
        let name = self.component(named);
        self.is_form = true;
        let mut schemas = self.components.schemas.iter();
        if schemas.any(|(known, schema)| Some(known) == name.as_ref() && schema == in_form) {
            return name;
        }
        self.components.names.truncate(before.0);
        self.components.schemas.truncate(before.1);
        None
    }

    /// The body of a Rust type that is not a struct, such as a `Vec`. The plan's root lacks the
    /// steps that give its type.
    pub(super) fn body_of_other_type(&mut self, title: Option<&str>) -> Option<Value<'static>> {
        if self.view != View::Client || !self.plan.is_of_other_type() {
            return None;
        }
        let plan = Plan::single(self.plan.source.root.clone(), &self.plan.registry).ok()?;
        Some(self.write_alone(&plan, title))
    }

    /// The schema of the one field of another plan.
    fn write_alone(&mut self, plan: &Plan, title: Option<&str>) -> Value<'static> {
        let export = Export {
            title,
            ..Export::new(plan).for_clients()
        };
        let mut writer = Writer::new(export, self.base);
        writer.is_form = self.is_form;
        writer.components = std::mem::take(&mut self.components);
        let node = plan.node(plan.root().named[0].node);
        let schema = writer.write(node, plan.field_of(node), Change::Unchanged);
        self.has_files |= writer.has_files;
        self.components = writer.into_components();
        schema
    }
}
