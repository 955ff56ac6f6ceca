//! Keeps a schema for clients to what code generators can use.
//!
//! Valid JSON Schema is not enough for them. Each function here says what goes wrong without it.

use super::keywords::Keywords;
use super::{into_map, is_text, object};
use crate::compile::Node;
use crate::plugin::FieldInfo;
use crate::{Kind, Number, Value};

/// A step's keyword as clients get it. `None` if the step can only be named.
pub(super) fn keyword(
    name: &str,
    value: &Value<'static>,
    info: &FieldInfo,
) -> Option<Value<'static>> {
    match name {
        "pattern" => anchored_pattern(value.as_str()?).map(Value::from),
        // orval takes it for a URL, and refuses every host name.
        "format" if value.as_str() == Some("hostname") => None,
        // A boolean with an `enum` becomes a set of texts in Python, and does not compile in Java.
        "enum" if is_yes_or_no(value, info) => None,
        "enum" => Some(choices(value, info)),
        "items" | "additionalProperties" if !value.get("enum").is_absent() => {
            let mut schema = into_map(value.clone());
            schema.insert("enum", choices(&value.get("enum"), &FieldInfo::default()));
            Some(schema.into())
        }
        _ => Some(value.clone()),
    }
}

/// Whether a field with these choices is a boolean: it is declared so, or has no type and lists a
/// boolean first, as `accepted` does.
pub(super) fn is_yes_or_no(listed: &Value<'_>, info: &FieldInfo) -> bool {
    let is_other = info.is(Kind::Text) || info.is(Kind::Number);
    let first = listed.entries().next();
    !is_other && (info.is(Kind::Bool) || first.is_some_and(|first| first.as_bool().is_some()))
}

/// The choices of the field's type, each in one spelling. `"1"` beside `1` would be two constants
/// of one name.
fn choices(listed: &Value<'_>, info: &FieldInfo) -> Value<'static> {
    let mut kept: Vec<_> = listed.entries().map(Value::into_owned).collect();
    kept.retain(|choice| choice.kind().is_none_or(|kind| info.allows(kind)));
    let texts = kept.iter().filter(|choice| is_text(choice));
    let texts: Vec<_> = texts.filter_map(Value::as_str).map(str::to_owned).collect();
    kept.retain(|choice| is_text(choice) || !texts.contains(&choice.to_string()));
    if kept.is_empty() {
        return listed.view().into_owned();
    }
    kept.into()
}

/// A pattern for the same texts that matches from their start. JSON Schema searches, but the Python
/// client matches from the start.
///
/// `None` if it needs the flag `u`, which zod's schemas do not set. Python has no `\p{L}` either.
fn anchored_pattern(pattern: &str) -> Option<String> {
    let (mut depth, mut is_in_class) = (0_usize, false);
    let mut has_branches = false;
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                let rest = characters.as_str();
                if ["p{", "P{", "u{"]
                    .iter()
                    .any(|start| rest.starts_with(start))
                {
                    return None;
                }
                characters.next();
            }
            // Without the flag, such a character counts as two.
            '\u{10000}'.. => return None,
            '[' => is_in_class = true,
            ']' => is_in_class = false,
            _ if is_in_class => {}
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '|' => has_branches |= depth == 0,
            _ => {}
        }
    }
    Some(if has_branches {
        format!(r"^[\s\S]*(?:{pattern})")
    } else if pattern.starts_with('^') {
        pattern.to_owned()
    } else {
        format!(r"^[\s\S]*{pattern}")
    })
}

/// Adds what generators need to know of a field whose type has been chosen.
pub(super) fn complete(node: &Node, keywords: &mut Keywords) {
    add_number_format(keywords);
    // For a list without `items`, orval writes a zod schema that throws.
    if keywords.is_only("array") && keywords.get("items").is_none() {
        keywords.add("items", object([]));
    }
    // No Python client is made if a property has the type `null`. As one of `anyOf` it is usual.
    if keywords.is_only("null") && !node.declarations.is_empty() {
        keywords.forget_type();
        keywords.add("const", Value::Null);
    }
}

/// Without a `format`, generators take 32 bits, whatever the bounds are.
fn add_number_format(keywords: &mut Keywords) {
    if keywords.is_only("number") {
        keywords.add("format", "double".into());
    }
    if !keywords.is_only("integer") {
        return;
    }
    // A bound past 64 bits would be a literal that does not compile. The format says more anyway.
    let widest = Number::from(i64::MIN)..=Number::from(i64::MAX);
    keywords.retain(|name, value| {
        let is_bound = LOWER.contains(&name) || UPPER.contains(&name);
        !is_bound || value.as_number().is_none_or(|bound| widest.contains(bound))
    });
    let narrow = Number::from(i32::MIN)..=Number::from(i32::MAX);
    let is_narrow = |value: &Value<'_>| value.as_number().is_some_and(|own| narrow.contains(own));
    let is_bounded = |names: [&str; 2]| {
        names
            .iter()
            .filter_map(|name| keywords.get(name))
            .any(is_narrow)
    };
    let has_narrow_choices = keywords
        .get("enum")
        .is_some_and(|all| all.entries().all(|one| is_narrow(&one)));
    if has_narrow_choices || (is_bounded(LOWER) && is_bounded(UPPER)) {
        // The Rust type's own bound may stand beside a tighter one, such as `exclusiveMaximum`.
        keywords.retain(|name, value| {
            !(LOWER.contains(&name) || UPPER.contains(&name)) || is_narrow(value)
        });
        keywords.add("format", "int32".into());
    } else {
        keywords.add("format", "int64".into());
    }
}

const LOWER: [&str; 2] = ["minimum", "exclusiveMinimum"];
const UPPER: [&str; 2] = ["maximum", "exclusiveMaximum"];
