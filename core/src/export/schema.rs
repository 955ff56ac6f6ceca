//! JSON Schema for a field and all within it.

use std::collections::hash_map::{Entry, HashMap};

use super::described::{DescribedField, DescribedStep, spelled};
use super::keywords::{Exempt, Keywords, ignores_text};
use super::object;
use crate::compile::{Child, Node, Plan};
use crate::plugin::{Change, FieldInfo, NodeId};
use crate::{Kind, Map, Number, Unknown, Value, path};

/// A list's entries are described one by one up to this index.
const MAX_PREFIX: usize = 64;

#[derive(Default)]
struct Shared {
    /// Set once something refers to it.
    name: Option<String>,
    /// `None` while it is being written.
    schema: Option<Value<'static>>,
}

pub(super) struct Writer<'p> {
    pub(super) plan: &'p Plan,
    title: Option<&'p str>,
    /// What a definition's name is appended to in a `$ref`.
    base: &'static str,
    /// The containers met so far. One that is met again becomes a definition.
    shared: HashMap<(NodeId, Change, bool), Shared>,
    /// Describes a query or a form, which has no null and leaves out an unticked checkbox or an empty list.
    pub(super) is_form: bool,
    pub(super) has_files: bool,
    /// Describes a flattened part, which must allow the entries of the others.
    is_part: bool,
}

impl<'p> Writer<'p> {
    pub(super) fn new(plan: &'p Plan, title: Option<&'p str>, base: &'static str) -> Self {
        Self {
            plan,
            title,
            base,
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
            .collect();
        named.sort_by(|left, right| left.0.cmp(&right.0));
        named.into_iter().collect()
    }

    /// The fields that are read from the body: those that say so, and perhaps those that name no
    /// namespace.
    pub(super) fn body(&mut self, has_unplaced: bool) -> Map<'static> {
        let plan = self.plan;
        let root = DescribedField::new(plan, plan.root(), Change::Unchanged);
        let (mut keywords, mut schema) = (Keywords::default(), Map::default());
        let is_here = |node: &Node| {
            node.from
                .as_deref()
                .map_or(has_unplaced, |from| from == "post")
        };
        let notes = self.children(&root, is_here, &mut keywords);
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
        write_notes(&notes, &mut schema);
        keywords.write(Exempt::default(), &mut schema);
        schema
    }

    pub(super) fn schema(&mut self, id: NodeId, change: Change) -> Value<'static> {
        let (node, key) = (self.plan.node(id), (id, change, self.is_form));
        if !node.is_container
            && node.union.is_none()
            && node
                .steps
                .iter()
                .all(|step| step.bindings.nested.is_empty())
        {
            return self.write(node, change);
        }
        if let Entry::Vacant(first) = self.shared.entry(key) {
            first.insert(Shared::default());
            let schema = self.write(node, change);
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
        variant: &str,
        edit: impl FnOnce(&mut Value<'static>),
    ) -> String {
        let (node, key) = (self.plan.node(id), (id, change, self.is_form));
        let known = self.shared.get(&key).and_then(|shared| shared.name.clone());
        let name = known.unwrap_or_else(|| {
            let name = self.free_name(node, variant);
            self.shared.entry(key).or_default().name = Some(name.clone());
            let mut schema = self.write(node, change);
            edit(&mut schema);
            self.shared.entry(key).or_default().schema = Some(schema);
            name
        });
        format!("{}{name}", self.base)
    }

    pub(super) fn is_required(&self, node: &Node, change: Change) -> bool {
        !(self.is_form && node.unsent.is_some())
            && DescribedField::new(self.plan, node, change).is_required(self.plan)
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
        while self
            .shared
            .values()
            .any(|shared| shared.name.as_ref() == Some(&name))
        {
            name.push('_');
        }
        name
    }

    fn write(&mut self, node: &'p Node, change: Change) -> Value<'static> {
        let (reading, info) = (DescribedField::new(self.plan, node, change), &node.info);
        let (mut keywords, mut schema) = (Keywords::default(), Map::default());
        self.has_files |= info.is(Kind::File);
        // The children go first: `additionalProperties` must stand beside its `properties`.
        let mut notes = self.children(&reading, |child| child.from.is_none(), &mut keywords);
        let lost: Vec<_> = reading
            .steps
            .iter()
            .map(|described| self.add_step(described, &mut keywords))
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
        if is_filled {
            refuse_empty(info, &mut keywords);
        }

        let is_named = |(described, lost): &(&DescribedStep<'_>, Option<Vec<&str>>)| {
            described.step.filter.is_some()
                && lost
                    .as_ref()
                    .is_none_or(|lost| lost.iter().any(|keyword| keywords.applies(keyword)))
        };
        let named: Vec<_> = reading
            .steps
            .iter()
            .zip(lost)
            .filter(is_named)
            .map(|(described, _)| format!("`{}`", spelled(described.step)))
            .collect();
        if !named.is_empty() {
            notes.insert(0, format!("The server also applies {}.", named.join(", ")));
        }
        if let Some(label) = &node.wording.field.label {
            schema.insert("title", label.clone());
        }
        write_notes(&notes, &mut schema);
        let exempt = Exempt {
            blank: !is_filled && !info.blankable,
            null: !is_filled && !self.is_form && (info.nullable || info.default.is_some()),
        };
        keywords.write(exempt, &mut schema);
        if let Some(default) = info.default.as_ref().filter(|_| !info.secret) {
            schema.insert("default", converted(default, info));
        }
        schema.into()
    }

    /// Adds what holds for the value as it was sent, and gives the keywords that may not. `None`
    /// if the step has no full equivalent in any case.
    fn add_step(
        &mut self,
        described: &DescribedStep<'_>,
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
            if change == Change::Unchanged
                || ignores_text(name)
                || (change == Change::Trimmed && *name == "minLength")
            {
                keywords.add(name, value.clone());
            } else {
                lost.push(*name);
            }
        }
        let is_silent = description.keywords.is_empty()
            && description.alternatives.is_empty()
            && !description.present
            && !description.filled;
        (!description.partial && !is_silent).then_some(lost)
    }

    /// Adds a flattened part. An optional one may be left out, so it demands nothing.
    fn part(
        &mut self,
        id: NodeId,
        is_alone: bool,
        change: Change,
        rest: &mut Option<Value<'static>>,
        keywords: &mut Keywords,
    ) {
        let node = self.plan.node(id);
        if node.from.is_some() {
            return;
        }
        if let Some(entries) = node.wildcard {
            *rest = is_alone.then(|| self.schema(entries, change));
            return;
        }
        let was_part = std::mem::replace(&mut self.is_part, true);
        let mut schema = self.write(node, change);
        self.is_part = was_part;
        if node.info.nullable {
            schema = object([("anyOf", vec![schema, object([])].into())]);
        }
        keywords.add("allOf", vec![schema].into());
    }

    /// Adds the children that are `here`, and gives notes on the others.
    fn children(
        &mut self,
        parent: &DescribedField<'p>,
        is_here: impl Fn(&Node) -> bool,
        keywords: &mut Keywords,
    ) -> Vec<String> {
        let (plan, node, change) = (self.plan, parent.node, parent.change_of_children());
        if let Some(union) = &node.union {
            // Each variant has the field's own children too.
            self.union(parent, union, keywords);
            return Vec::new();
        }
        let rejects = node.is_container
            && !self.is_part
            && node.unknown == Unknown::Reject
            && node.wildcard.is_none()
            && node.parts.is_empty()
            && change < Change::Unknown;
        let (mut properties, mut required, mut notes) = (Map::default(), Vec::new(), Vec::new());
        for Child { name, node: id, .. } in &node.named {
            let child = plan.node(*id);
            if is_here(child) {
                properties.insert(name.clone(), self.schema(*id, change));
                for alias in &child.aliases {
                    properties.insert(alias.clone(), self.schema(*id, change));
                }
                match self.is_required(child, change) {
                    true if child.aliases.is_empty() => required.push(name.clone()),
                    true => {
                        let names = [name].into_iter().chain(&child.aliases);
                        let each = names
                            .map(|name| object([("required", vec![name.clone().into()].into())]));
                        keywords.add(
                            "allOf",
                            vec![object([("anyOf", Value::List(each.collect()))])].into(),
                        );
                    }
                    false => {}
                }
                continue;
            }
            notes.push(format!(
                "`{name}` is read from `{}`.",
                child.from.as_deref().unwrap_or("get")
            ));
            if rejects || node.wildcard.is_some() {
                properties.insert(name.clone(), true);
            }
        }
        for (companion, child) in
            companions(plan, node).filter(|(_, child)| rejects || is_here(plan.node(child.node)))
        {
            properties.insert(
                companion,
                object([("description", format!("Goes with `{}`.", child.name).into())]),
            );
        }

        let mut rest = node.wildcard.map(|id| self.schema(id, change));
        for part in &node.parts {
            self.part(
                part.node,
                node.parts.len() == 1,
                change,
                &mut rest,
                keywords,
            );
        }
        let last_index = node
            .named
            .iter()
            .filter_map(|child| path::index(&child.name))
            .max();
        if let Some(last) = last_index {
            let entry = |index: usize| {
                properties
                    .get(&index.to_string())
                    .map(Value::into_owned)
                    .or_else(|| rest.clone())
            };
            let prefix: Vec<_> = (0..=last.min(MAX_PREFIX))
                .map(|index| entry(index).unwrap_or(true.into()))
                .collect();
            keywords.add("prefixItems", prefix.into());
        }
        if let Some(last) = required.iter().filter_map(|name| path::index(name)).max() {
            keywords.add("minItems", last.saturating_add(1).into());
        }
        if !properties.is_empty() {
            keywords.add("properties", properties.into());
        }
        if !required.is_empty() {
            keywords.add("required", Value::List(required.into_iter().collect()));
        }
        if let Some(rest) = rest.clone().filter(|_| last_index <= Some(MAX_PREFIX)) {
            keywords.add("items", rest);
        }
        if let Some(rest) = rest.or(rejects.then_some(false.into())) {
            keywords.add("additionalProperties", rest);
        }
        notes
    }
}

/// The undeclared fields that go with a declared one, as a confirmation does.
pub(super) fn companions<'p>(
    plan: &'p Plan,
    parent: &'p Node,
) -> impl Iterator<Item = (String, &'p Child)> {
    let all = parent.named.iter().flat_map(|child| {
        let suffixes = plan
            .node(child.node)
            .steps
            .iter()
            .flat_map(|step| &step.bindings.companions);
        suffixes.map(move |suffix| (format!("{}{suffix}", child.name), child))
    });
    all.filter(|(name, _)| parent.named.iter().all(|child| child.name != *name))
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

fn write_notes(notes: &[String], schema: &mut Map<'static>) {
    if !notes.is_empty() {
        schema.insert("description", notes.join(" "));
    }
}

/// A default from a rule string is text until the field's type rule has seen it.
fn converted(default: &Value<'static>, info: &FieldInfo) -> Value<'static> {
    let text = default.as_str().filter(|_| !info.is(Kind::Text));
    let number = text
        .filter(|_| info.is(Kind::Number))
        .and_then(Number::parse_bare);
    let flag = default
        .to_bool()
        .filter(|_| text.is_some() && info.is(Kind::Bool));
    number
        .map(|number| number.into_owned().into())
        .or(flag.map(Value::from))
        .unwrap_or_else(|| default.clone())
}
