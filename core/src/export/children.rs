//! JSON Schema for the children of a list or map.

use super::described::DescribedField;
use super::keywords::Keywords;
use super::schema::Writer;
use super::{View, into_map, object};
use crate::compile::{Child, Node, Plan};
use crate::plugin::{Change, NodeId};
use crate::{Map, Unknown, Value, path};

/// A list's entries are described one by one up to this index.
const MAX_PREFIX: usize = 64;

impl<'p> Writer<'p> {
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
        let mut schema = self.write(node, None, change);
        self.is_part = was_part;
        if node.info.nullable {
            schema = object([("anyOf", vec![schema, object([])].into())]);
        }
        keywords.add("allOf", vec![schema].into());
    }

    /// The schema of a field that goes with this one. A client should send the same value in both.
    pub(super) fn companion(&mut self, child: &Child, change: Change) -> Map<'static> {
        match self.view {
            View::Accepted => Map::default(),
            View::Client => into_map(self.schema(child.node, change)),
        }
    }

    /// Adds the children that are `here`, and gives notes on the others.
    pub(super) fn children(
        &mut self,
        parent: &DescribedField<'p>,
        is_here: &dyn Fn(&Child) -> bool,
        keywords: &mut Keywords,
    ) -> Vec<String> {
        let (plan, node, change) = (self.plan, parent.node, parent.change_of_children());
        if let Some(union) = &node.union {
            // Each variant has the field's own children too.
            self.union(parent, union, keywords);
            return Vec::new();
        }
        let for_clients = self.view == View::Client;
        let rejects = node.is_container
            && !self.is_part
            && node.unknown == Unknown::Reject
            && node.wildcard.is_none()
            && node.parts.is_empty()
            && change < Change::Unknown;
        let (mut properties, mut required, mut notes) = (Map::default(), Vec::new(), Vec::new());
        for named in &node.named {
            let (name, id, child) = (&named.name, &named.node, plan.node(named.node));
            // A client needs only one name.
            let aliases = if for_clients { &[][..] } else { &child.aliases };
            if is_here(named) {
                properties.insert(name.clone(), self.schema(*id, change));
                for alias in aliases {
                    properties.insert(alias.clone(), self.schema(*id, change));
                }
                match self.is_required(child, change) {
                    true if aliases.is_empty() => required.push(name.clone()),
                    true => {
                        let names = [name].into_iter().chain(aliases);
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
            if for_clients {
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
        let is_wanted = |child: &Child| (rejects && !for_clients) || is_here(child);
        for (companion, child) in companions(plan, node).filter(|(_, child)| is_wanted(child)) {
            let mut schema = self.companion(child, change);
            schema.insert("description", format!("Goes with `{}`.", child.name));
            if for_clients && required.contains(&child.name) {
                required.push(companion.clone());
            }
            properties.insert(companion, schema);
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
        let suffixes = plan.node(child.node).companions.iter();
        suffixes.map(move |suffix| (format!("{}{suffix}", child.name), child))
    });
    all.filter(|(name, _)| parent.named.iter().all(|child| child.name != *name))
}
