//! Joins the JSON Schema keywords of a field's steps into one schema.

use super::object;
use crate::{Map, Value};

/// Text that the rules take for blank.
const BLANK: &str = r"^[\s\x85]*$";

/// The one JSON type to which a keyword applies, if there is only one.
pub(super) fn concerns(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "minLength" | "maxLength" | "pattern" => "string",
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => "number",
        "minItems" | "maxItems" | "items" | "prefixItems" | "contains" | "uniqueItems" => "array",
        "minProperties"
        | "maxProperties"
        | "properties"
        | "additionalProperties"
        | "propertyNames"
        | "required" => "object",
        _ => return None,
    })
}

fn is_annotation(keyword: &str) -> bool {
    matches!(
        keyword,
        "format"
            | "contentEncoding"
            | "contentMediaType"
            | "examples"
            | "default"
            | "deprecated"
            | "readOnly"
            | "writeOnly"
    ) || keyword.starts_with("x-")
}

/// Whether a keyword is blind to what a text, or a text within the value, says.
pub(super) fn ignores_text(keyword: &str) -> bool {
    is_annotation(keyword)
        || concerns(keyword) == Some("number")
        || matches!(
            keyword,
            "type"
                | "minItems"
                | "maxItems"
                | "minProperties"
                | "maxProperties"
                | "propertyNames"
                | "required"
        )
}

/// Values that a field takes although its checks would refuse them.
#[derive(Clone, Copy, Default)]
pub(super) struct Exempt {
    pub(super) blank: bool,
    pub(super) null: bool,
}

#[derive(Default)]
pub(super) struct Keywords {
    /// Empty for any type.
    types: Vec<String>,
    pairs: Vec<(&'static str, Value<'static>)>,
    lists_null: bool,
}

impl Keywords {
    pub(super) fn add(&mut self, name: &'static str, value: Value<'static>) {
        if name == "type" {
            return self.narrow(&value);
        }
        let known = self.pairs.iter_mut().find(|(known, _)| *known == name);
        match (known, &value) {
            (Some((_, Value::Number(old))), Value::Number(new)) if name.starts_with("min") => {
                *old = old.clone().max(new.clone())
            }
            (Some((_, Value::Number(old))), Value::Number(new)) if name.starts_with("max") => {
                *old = old.clone().min(new.clone())
            }
            (Some((_, old)), _) if *old == value || is_annotation(name) => {}
            _ => self.pairs.push((name, value)),
        }
    }

    /// Types that exclude each other, as in `integer|length:4`, are met by text that converts.
    fn narrow(&mut self, types: &Value<'_>) {
        let listed = types.entries().chain([types.view()]);
        let new: Vec<String> = listed
            .filter_map(|name| name.as_str().map(str::to_owned))
            .collect();
        let covers = |types: &[String], name: &str| {
            types
                .iter()
                .any(|own| own == name || (own == "number" && name == "integer"))
        };
        let mut shared: Vec<_> = self
            .types
            .iter()
            .filter(|name| covers(&new, name))
            .cloned()
            .collect();
        shared.extend(
            new.iter()
                .filter(|name| covers(&self.types, name) && !self.types.contains(name))
                .cloned(),
        );
        if shared.is_empty() {
            self.types.extend(new);
        } else {
            self.types = shared;
        }
    }

    pub(super) fn has_type(&self) -> bool {
        !self.types.is_empty()
    }

    /// Whether the field has this one type.
    pub(super) fn is_only(&self, name: &str) -> bool {
        self.types == [name]
    }

    pub(super) fn forget_type(&mut self) {
        self.types.clear();
    }

    pub(super) fn retain(&mut self, is_wanted: impl Fn(&str, &Value<'_>) -> bool) {
        self.pairs.retain(|(name, value)| is_wanted(name, value));
    }

    pub(super) fn get(&self, keyword: &str) -> Option<&Value<'static>> {
        let found = self.pairs.iter().find(|(name, _)| *name == keyword);
        found.map(|(_, value)| value)
    }

    /// Lists null among the choices, which spares a nullable field its `anyOf`.
    pub(super) fn list_null(&mut self) {
        for (_, choices) in self.pairs.iter_mut().filter(|(name, _)| *name == "enum") {
            let others = choices.entries().filter(|choice| !choice.is_null());
            let all = others.map(Value::into_owned).chain([Value::Null]).collect();
            *choices = Value::List(all);
        }
        self.lists_null = true;
    }

    /// Whether a value of the field can be of the type that a keyword concerns.
    pub(super) fn applies(&self, keyword: &str) -> bool {
        concerns(keyword).is_none_or(|name| self.allows(name))
    }

    pub(super) fn allows(&self, name: &str) -> bool {
        !self.has_type()
            || self
                .types
                .iter()
                .any(|own| own == name || (own == "integer" && name == "number"))
    }

    pub(super) fn write(mut self, exempt: Exempt, schema: &mut Map<'static>) {
        let blank = exempt.blank && self.allows("string");
        let refuses = |keyword: &str, name| {
            !is_annotation(keyword) && concerns(keyword).is_none_or(|own| own == name)
        };
        let pairs: Vec<_> = std::mem::take(&mut self.pairs)
            .into_iter()
            .filter(|(name, _)| self.applies(name))
            .collect();
        let (guarded, plain): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|(name, _)| {
            (blank && refuses(name, "string"))
                || (exempt.null && refuses(name, "null") && !(self.lists_null && *name == "enum"))
        });

        if exempt.null && !self.allows("null") {
            self.types.push("null".to_owned());
        }
        match self.types.as_slice() {
            [] => {}
            [only] => drop(schema.insert("type", only.clone())),
            several => drop(schema.insert("type", Value::List(several.iter().cloned().collect()))),
        }
        write_all(plain, schema);
        if !guarded.is_empty() {
            let needs_null = exempt.null && guarded.iter().any(|(name, _)| refuses(name, "null"));
            let mut checked = Map::default();
            write_all(guarded, &mut checked);
            let mut alternatives = vec![checked.into()];
            alternatives.extend(
                blank.then(|| object([("type", "string".into()), ("pattern", BLANK.into())])),
            );
            alternatives.extend(needs_null.then(|| object([("type", "null".into())])));
            schema.insert("anyOf", alternatives);
        }
    }
}

/// A keyword's first use stands in the schema itself, and any other under `allOf`.
fn write_all(pairs: Vec<(&'static str, Value<'static>)>, schema: &mut Map<'static>) {
    let mut repeated = Vec::new();
    for (name, value) in pairs {
        if let ("allOf", Value::List(schemas)) = (name, &value) {
            repeated.extend(schemas.clone());
        } else if schema.get(name).is_some() {
            repeated.push(object([(name, value)]));
        } else {
            schema.insert(name, value);
        }
    }
    if !repeated.is_empty() {
        schema.insert("allOf", repeated);
    }
}
