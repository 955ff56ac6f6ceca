//! JSON Schema for a field and all within it.

use std::collections::hash_map::{Entry, HashMap};

use super::components::Components;
use super::described::{DescribedField, DescribedStep, spelled, spelled_groups};
use super::keywords::{Exempt, Keywords, ignores_text};
use super::{Export, View, clients, generators, into_map, object, values};
use crate::compile::{Child, Node, Plan};
use crate::plugin::{Change, FieldInfo, NodeId};
use crate::rule::Variant;
use crate::{Field, Kind, Map, Value, path};

#[derive(Default)]
struct Shared {
    /// Set once something refers to it.
    name: Option<String>,
    /// `None` while it is being written.
    schema: Option<Value<'static>>,
}

pub(super) struct Writer<'p> {
    pub(super) plan: &'p Plan,
    pub(super) view: View,
    title: Option<&'p str>,
    /// What a definition's name is appended to in a `$ref`.
    pub(super) base: &'static str,
    pub(super) components: Components,
    /// The containers met so far. One that is met again becomes a definition.
    shared: HashMap<(NodeId, Change, bool), Shared>,
    /// Describes a query or a form, which has no null and leaves out an unticked checkbox or an empty list.
    pub(super) is_form: bool,
    pub(super) has_files: bool,
    /// Describes a flattened part, which must allow the entries of the others.
    pub(super) is_part: bool,
}

impl<'p> Writer<'p> {
    pub(super) fn new(export: Export<'p>, base: &'static str) -> Self {
        Self {
            plan: export.plan,
            view: export.view,
            title: export.title,
            base,
            components: Components::default(),
            shared: HashMap::new(),
            is_form: false,
            has_files: false,
            is_part: false,
        }
    }

    pub(super) fn into_definitions(self) -> Map<'static> {
        let mut named: Vec<_> = self
            .shared
            .into_values()
            .filter_map(|shared| shared.name.zip(shared.schema))
            .chain(self.components.schemas)
            .collect();
        named.sort_by(|left, right| left.0.cmp(&right.0));
        named.into_iter().collect()
    }

    pub(super) fn describe(&self, node: &'p Node, change: Change) -> DescribedField<'p> {
        DescribedField::in_view(self.view, self.plan, node, change)
    }

    /// The body, with the fields that are `here`.
    pub(super) fn body(&mut self, is_here: &dyn Fn(&Child) -> bool) -> Map<'static> {
        if let Some(schema) = self.body_of_other_type(self.title) {
            return into_map(schema);
        }
        let root = self.describe(self.plan.root(), Change::Unchanged);
        let (mut keywords, mut schema) = (Keywords::default(), Map::default());
        let notes = self.children(&root, is_here, &mut keywords);
        if self.view == View::Client {
            clients::choose_type(&root, self.is_form, &mut keywords);
        }
        if root.node.wildcard.is_none()
            && root.node.union.is_none()
            && !root
                .node
                .named
                .iter()
                .any(|child| path::index(&child.name).is_some())
        {
            keywords.add("type", "object".into());
        }
        if let Some(title) = self.title {
            schema.insert("title", title.to_owned());
        }
        self.write_notes(Some(&self.plan.source.root), &notes, &mut schema);
        keywords.write(Exempt::default(), &mut schema);
        schema
    }

    pub(super) fn schema(&mut self, id: NodeId, change: Change) -> Value<'static> {
        self.schema_of(id, self.plan.field_of(self.plan.node(id)), change)
    }

    /// `field` is what the node was compiled from, if that is known.
    pub(super) fn schema_of(
        &mut self,
        id: NodeId,
        field: Option<&Field>,
        change: Change,
    ) -> Value<'static> {
        let (node, key) = (self.plan.node(id), (id, change, self.is_form));
        if let Some(reference) = field.and_then(|field| self.reference(node, field, change)) {
            return reference;
        }
        if !node.is_container
            && node.union.is_none()
            && node
                .steps
                .iter()
                .all(|step| step.bindings.nested.is_empty())
        {
            return self.write(node, field, change);
        }
        if let Entry::Vacant(first) = self.shared.entry(key) {
            first.insert(Shared::default());
            let schema = self.write(node, field, change);
            let shared = self.shared.entry(key).or_default();
            shared.schema = Some(schema.clone());
            if shared.name.is_none() {
                return schema;
            }
        }
        let fresh = self.free_name(node, "");
        let name = self
            .shared
            .entry(key)
            .or_default()
            .name
            .get_or_insert(fresh);
        object([("$ref", format!("{}{name}", self.base).into())])
    }

    /// Makes a definition of a node's schema, as `edit` leaves it, and gives the reference to it.
    pub(super) fn define(
        &mut self,
        id: NodeId,
        change: Change,
        variant: &Variant,
        edit: impl FnOnce(&mut Value<'static>),
    ) -> String {
        let (node, key) = (self.plan.node(id), (id, change, self.is_form));
        let known = self.shared.get(&key).and_then(|shared| shared.name.clone());
        let name = known.unwrap_or_else(|| {
            let name = self.free_name(node, variant.name());
            self.shared.entry(key).or_default().name = Some(name.clone());
            let mut schema = self.write(node, Some(&variant.field), change);
            edit(&mut schema);
            self.shared.entry(key).or_default().schema = Some(schema);
            name
        });
        format!("{}{name}", self.base)
    }

    pub(super) fn is_required(&self, node: &'p Node, change: Change) -> bool {
        let field = self.describe(node, change);
        if self.is_form {
            field.is_required_in_form(self.plan)
        } else {
            field.is_required(self.plan)
        }
    }

    fn free_name(&self, node: &Node, variant: &str) -> String {
        let source = [
            self.title.unwrap_or(""),
            &node.wording.field.path.replace('*', "item"),
            variant,
            if self.is_form { "form" } else { "" },
        ]
        .join(" ");
        let words: Vec<_> = source
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let mut name = if words.is_empty() {
            "field".to_owned()
        } else {
            words.join("_")
        };
        while self.is_taken(&name) {
            name.push('_');
        }
        name
    }

    pub(super) fn is_taken(&self, name: &str) -> bool {
        let mut shared = self.shared.values();
        shared.any(|shared| shared.name.as_deref() == Some(name)) || self.components.has(name)
    }

    /// Moves the definitions of this plan's containers to the components, which outlive it.
    pub(super) fn into_components(self) -> Components {
        let (mut components, shared) = (self.components, self.shared.into_values());
        let named = shared.filter_map(|shared| shared.name.zip(shared.schema));
        components.schemas.extend(named);
        components
    }

    /// Writes the description: for clients the doc comment, and then the notes.
    pub(super) fn write_notes(
        &self,
        field: Option<&Field>,
        notes: &[String],
        schema: &mut Map<'static>,
    ) {
        let field = field.filter(|_| self.view == View::Client);
        let comment = field.and_then(clients::comment);
        let notes = (!notes.is_empty()).then(|| notes.join(" "));
        let paragraphs: Vec<_> = comment.into_iter().chain(notes).collect();
        if !paragraphs.is_empty() {
            schema.insert("description", paragraphs.join("\n\n"));
        }
    }

    pub(super) fn write(
        &mut self,
        node: &'p Node,
        field: Option<&Field>,
        change: Change,
    ) -> Value<'static> {
        let (reading, info, plan) = (self.describe(node, change), &node.info, self.plan);
        let for_clients = self.view == View::Client;
        let (mut keywords, mut schema) = (Keywords::default(), Map::default());
        self.has_files |= info.is(Kind::File);
        // The children go first: `additionalProperties` must stand beside its `properties`.
        let view = self.view;
        let is_here = |child: &Child| view.has_in_body(plan.node(child.node));
        let mut notes = self.children(&reading, &is_here, &mut keywords);
        let lost: Vec<_> = reading
            .steps
            .iter()
            .map(|described| self.add_step(described, info, &mut keywords))
            .collect();
        let has_names = node
            .named
            .iter()
            .all(|child| path::index(&child.name).is_none());
        if !keywords.has_type() && has_names && reading.requires_a_child(self.plan) {
            keywords.add("type", "object".into());
        }
        if !keywords.has_type() && self.is_form && node.wraps && node.named.is_empty() {
            keywords.add("type", "array".into());
        }
        let is_filled = reading.demands_content();
        if for_clients {
            clients::choose_type(&reading, self.is_form, &mut keywords);
            generators::complete(node, &mut keywords);
        }
        let lists_choices = node.union.is_some() || keywords.get("enum").is_some();
        if is_filled && !(for_clients && lists_choices) {
            refuse_empty(info, &mut keywords);
        }

        let is_named = |(described, lost): &(&DescribedStep<'_>, Option<Vec<&str>>)| {
            described.step.filter.is_some()
                && !(for_clients && clients::only_cleans_text(described))
                && lost
                    .as_ref()
                    .is_none_or(|lost| lost.iter().any(|keyword| keywords.applies(keyword)))
        };
        let named: Vec<_> = reading
            .steps
            .iter()
            .zip(lost)
            .filter(is_named)
            .map(|(described, _)| spelled(described.step))
            .chain(spelled_groups(plan, node))
            .map(|rule| format!("`{rule}`"))
            .collect();
        if !named.is_empty() {
            notes.insert(0, format!("The server also applies {}.", named.join(", ")));
        }
        if let Some(label) = &node.wording.field.label {
            schema.insert("title", label.clone());
        }
        self.write_notes(field, &notes, &mut schema);
        let exempt = match self.view {
            View::Accepted => Exempt {
                blank: !is_filled && !info.blankable,
                null: !is_filled && !self.is_form && (info.nullable || info.default.is_some()),
            },
            View::Client => Exempt {
                blank: false,
                null: !is_filled && !self.is_form && clients::may_send_null(node, field),
            },
        };
        if for_clients && exempt.null {
            keywords.list_null();
        }
        keywords.write(exempt, &mut schema);
        if let Some(default) = values::default(plan, node) {
            schema.insert("default", default);
        }
        if let Some(example) = values::example(plan, node) {
            schema.insert("examples", vec![example]);
        }
        schema.into()
    }

    /// Adds what holds for the value as it was sent, and gives the keywords that may not. `None`
    /// if the step has no full equivalent in any case.
    fn add_step(
        &mut self,
        described: &DescribedStep<'_>,
        info: &FieldInfo,
        keywords: &mut Keywords,
    ) -> Option<Vec<&'static str>> {
        let (description, change) = (&described.description, described.change);
        let inner = if change >= Change::Replaced {
            Change::Unknown
        } else {
            change
        };
        if !description.alternatives.is_empty() {
            let alternatives: Vec<_> = description
                .alternatives
                .iter()
                .map(|id| self.schema(*id, inner))
                .collect();
            keywords.add("anyOf", alternatives.into());
        }
        if let Some(id) = description.entries {
            let entries = self.schema(id, inner);
            keywords.add("items", entries.clone());
            keywords.add("additionalProperties", entries);
        }
        if let Some(id) = description.keys.filter(|_| change == Change::Unchanged) {
            // A key is always text, whatever its rules convert it to.
            if !self.plan.node(id).info.is(Kind::Number) {
                keywords.add("propertyNames", self.schema(id, inner));
            }
        }
        if change >= Change::Replaced {
            return None;
        }
        let mut lost = Vec::new();
        for (name, value) in &description.keywords {
            // Trimming never makes a text longer.
            let holds = change == Change::Unchanged
                || ignores_text(name)
                || (change == Change::Trimmed && *name == "minLength");
            let kept = match self.view {
                _ if !holds => None,
                View::Accepted => Some(value.clone()),
                View::Client => generators::keyword(name, value, info),
            };
            match kept {
                Some(value) => keywords.add(name, value),
                None => lost.push(*name),
            }
        }
        let is_silent = description.keywords.is_empty()
            && description.alternatives.is_empty()
            && !description.present
            && !description.filled;
        (!description.partial && !is_silent).then_some(lost)
    }
}

fn refuse_empty(info: &FieldInfo, keywords: &mut Keywords) {
    if !keywords.has_type() {
        keywords.add("not", object([("type", "null".into())]));
    }
    if !info.blankable && !info.is(Kind::File) {
        keywords.add("minLength", 1.into());
    }
    keywords.add("minItems", 1.into());
    keywords.add("minProperties", 1.into());
}
