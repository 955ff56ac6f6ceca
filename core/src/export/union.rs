//! JSON Schema for a union.

use super::described::DescribedField;
use super::keywords::Keywords;
use super::schema::Writer;
use super::{View, is_text, object};
use crate::compile::Union;
use crate::plugin::{Change, FieldInfo, NodeId};
use crate::rule::{Selector, Variant};
use crate::{Kind, Map, Number, Value};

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
        let tag_node = field.node.child(tag).map(|own| self.plan.node(own.node));
        let tag_change = tag_node.map_or(Change::Unknown, |node| {
            self.describe(node, change).change_of_children()
        });
        let tags = Tags::new(
            self.view,
            union,
            &tag_node.unwrap_or(&self.plan.undeclared).info,
        );
        let (mut schemas, mut mapping, mut is_exclusive) = (Vec::new(), Map::default(), true);
        for (variant, id) in variants {
            let tag_schema = tags.schema(variant, tag_change);
            is_exclusive &= tag_schema.is_some();
            let reference = self.variant(id, variant, change, tag, tag_schema);
            for name in &variant.names {
                mapping.insert(name.clone(), reference.clone());
            }
            schemas.push(object([("$ref", reference.into())]));
        }
        keywords.add(if is_exclusive { "oneOf" } else { "anyOf" }, schemas.into());
        // Generators compare a discriminator with text.
        if is_exclusive && (self.view == View::Accepted || tags.may_be_text) {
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

/// How the tags of one union are written. Outside a Rust enum, the variant `"1"` is also chosen by
/// the number 1, and `"true"` by the boolean.
pub(super) struct Tags<'u> {
    union: &'u Union,
    may_be_text: bool,
    /// The other types that a tag may have.
    kinds: Vec<Kind>,
}

/// The number or boolean that a variant's name spells.
fn spelt_by(name: &str) -> Option<Value<'static>> {
    let number = Number::parse(name).map(|number| Value::from(number.into_owned()));
    let value = number.or(name.parse::<bool>().ok().map(Value::from))?;
    let spelling = value.to_string();
    (spelling == name).then_some(value)
}

/// The `type` of a schema that allows these tags.
pub(super) fn json_types(tags: &[Value<'_>]) -> Value<'static> {
    let mut types = Vec::new();
    for tag in tags {
        let name = match tag {
            Value::Bool(_) => "boolean",
            Value::Number(_) if tag.is_integer() => "integer",
            Value::Number(_) => "number",
            _ => "string",
        };
        if !types.contains(&name) {
            types.push(name);
        }
    }
    match types[..] {
        [] => "string".into(),
        [only] => only.into(),
        _ => Value::List(types.into_iter().collect()),
    }
}

impl<'u> Tags<'u> {
    /// `info` is that of the tag's own field.
    pub(super) fn new(view: View, union: &'u Union, info: &FieldInfo) -> Self {
        let mut kinds = vec![Kind::Number, Kind::Bool];
        kinds.retain(|kind| !union.declared.is_enum && info.allows(*kind) && !info.is(Kind::Text));
        let all_spell = |kind: &Kind| {
            let mut names = union.declared.variants.iter().flat_map(|own| &own.names);
            names.all(|name| spelt_by(name).and_then(|value| value.kind()) == Some(*kind))
        };
        // A client is given one type for all tags.
        if view == View::Client {
            kinds.retain(all_spell);
        }
        let is_text_allowed = view == View::Accepted && info.allows(Kind::Text);
        Self {
            union,
            may_be_text: is_text_allowed || !kinds.iter().any(all_spell),
            kinds,
        }
    }

    /// The tags that stand for a variant's name.
    pub(super) fn spellings(&self, name: &str) -> Vec<Value<'static>> {
        let text = self.may_be_text.then(|| name.to_owned().into());
        let is_allowed =
            |value: &Value<'_>| value.kind().is_some_and(|own| self.kinds.contains(&own));
        text.into_iter()
            .chain(spelt_by(name).filter(is_allowed))
            .collect()
    }

    /// The tags that choose this variant and no other. `None` if sanitizers leave that open.
    fn schema(&self, variant: &Variant, change: Change) -> Option<Value<'static>> {
        if !variant.is_fallback {
            return self
                .schema_of(variant.names.iter().collect(), change)
                .map(Value::from);
        }
        let variants = self.union.declared.variants.iter();
        let others = variants.filter(|other| !other.is_fallback);
        let mut others = self.schema_of(others.flat_map(|other| &other.names).collect(), change)?;
        others.to_mut().retain(|(keyword, _)| keyword != "type");
        Some(object([("type", "string".into()), ("not", others.into())]))
    }

    fn schema_of(&self, names: Vec<&String>, change: Change) -> Option<Map<'static>> {
        let is_word = |name: &&String| {
            name.bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
        };
        let mut tags: Vec<_> = names.iter().flat_map(|name| self.spellings(name)).collect();
        let types = ("type", json_types(&tags));
        let keyword = match (change, &tags[..]) {
            (Change::Unchanged, [only]) => ("const", only.clone()),
            (Change::Unchanged, _) => ("enum", tags.into()),
            // Trimming removes nothing that is printable ASCII.
            (Change::Trimmed, _) if names.iter().all(is_word) => {
                let words: Vec<_> = names.into_iter().cloned().collect();
                let pattern = (
                    "pattern",
                    format!("^[^!-~]*(?:{})[^!-~]*$", words.join("|")).into(),
                );
                tags.retain(|tag| !is_text(tag));
                if tags.is_empty() {
                    pattern
                } else {
                    let text = object([("type", "string".into()), pattern]);
                    ("anyOf", vec![text, object([("enum", tags.into())])].into())
                }
            }
            _ => return None,
        };
        Some(Map::from_iter([types, keyword]))
    }
}
