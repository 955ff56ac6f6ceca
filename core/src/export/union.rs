//! JSON Schema for a union.

use super::described::DescribedField;
use super::keywords::Keywords;
use super::object;
use super::schema::Writer;
use crate::compile::Union;
use crate::plugin::{Change, NodeId};
use crate::rule::{Selector, Variant};
use crate::{Map, Value};

impl<'p> Writer<'p> {
    /// Adds the choice among a field's variants.
    pub(super) fn union(
        &mut self,
        field: &DescribedField<'p>,
        union: &'p Union,
        keywords: &mut Keywords,
    ) {
        let change = field.change_of_children();
        let variants = union
            .declared
            .variants
            .iter()
            .zip(union.nodes.iter().copied());
        let Selector::Tag(tag) = &union.declared.selector else {
            let is_named = union.declared.selector == Selector::Key;
            let schemas = variants.map(|(variant, id)| match is_named && variant.is_unit {
                true if variant.is_fallback || change > Change::Unchanged => {
                    object([("type", "string".into())])
                }
                true => object([("type", "string".into()), ("enum", names(variant))]),
                false => self.schema_of(id, Some(&variant.field), change),
            });
            let schemas: Vec<_> = schemas.collect();
            let has_fallback = union
                .declared
                .variants
                .iter()
                .any(|variant| variant.is_fallback);
            let is_exclusive = is_named && !has_fallback && change == Change::Unchanged;
            return keywords.add(if is_exclusive { "oneOf" } else { "anyOf" }, schemas.into());
        };
        let tag_change = field.node.child(tag).map_or(Change::Unknown, |child| {
            self.describe(self.plan.node(child.node), change)
                .change_of_children()
        });
        let (mut schemas, mut mapping, mut is_exclusive) = (Vec::new(), Map::default(), true);
        for (variant, id) in variants {
            let tag_schema = tag_schema(union, variant, tag_change);
            is_exclusive &= tag_schema.is_some();
            let reference = self.variant(id, variant, change, tag, tag_schema);
            for name in &variant.names {
                mapping.insert(name.clone(), reference.clone());
            }
            schemas.push(object([("$ref", reference.into())]));
        }
        keywords.add(if is_exclusive { "oneOf" } else { "anyOf" }, schemas.into());
        if is_exclusive {
            let discriminator = [
                ("propertyName", tag.clone().into()),
                ("mapping", mapping.into()),
            ];
            keywords.add("discriminator", object(discriminator));
        }
    }

    /// Defines a tagged variant, and gives the reference to it. A discriminator can only point at
    /// a schema that has a name.
    fn variant(
        &mut self,
        id: NodeId,
        variant: &Variant,
        change: Change,
        tag: &str,
        tag_schema: Option<Value<'static>>,
    ) -> String {
        self.define(id, change, variant, |schema| {
            let properties = schema
                .get("properties")
                .as_map()
                .cloned()
                .map(Map::into_owned);
            if let (Some(mut properties), Some(tag_schema), Value::Map(schema)) =
                (properties, tag_schema, schema)
            {
                properties.insert(tag.to_owned(), tag_schema);
                schema.insert("properties", properties);
            }
        })
    }
}

fn names(variant: &Variant) -> Value<'static> {
    Value::List(variant.names.iter().cloned().collect())
}

/// The tags that choose this variant and no other. `None` if sanitizers leave that open.
fn tag_schema(union: &Union, variant: &Variant, change: Change) -> Option<Value<'static>> {
    let is_word = |name: &String| {
        name.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let choosing = |variants: Vec<&Variant>| {
        let names: Vec<String> = variants
            .iter()
            .flat_map(|variant| variant.names.clone())
            .collect();
        match (change, &names[..]) {
            (Change::Unchanged, [only]) => Some(("const", only.clone().into())),
            (Change::Unchanged, _) => Some(("enum", Value::List(names.into_iter().collect()))),
            // Trimming removes nothing that is printable ASCII.
            (Change::Trimmed, _) if names.iter().all(is_word) => Some((
                "pattern",
                format!("^[^!-~]*(?:{})[^!-~]*$", names.join("|")).into(),
            )),
            _ => None,
        }
    };
    let keyword = if variant.is_fallback {
        let others = union
            .declared
            .variants
            .iter()
            .filter(|other| !other.is_fallback);
        ("not", object([choosing(others.collect())?]))
    } else {
        choosing(vec![variant])?
    };
    Some(object([("type", "string".into()), keyword]))
}
