//! The choices that make a schema describe what a client should send.
//!
//! A client should send clean values, which the sanitizers leave as they are. The checks after a
//! sanitizer then hold for what is sent, so `trim|max:80` has a `maxLength`.

use super::described::{DescribedField, DescribedStep};
use super::generators;
use super::keywords::Keywords;
use crate::compile::{Node, Step};
use crate::plugin::{Change, Kinds};
use crate::rule::Presence;
use crate::{Field, Kind, path};

/// Whether a client can send what this step gives. It cannot for `string|split`, where an earlier
/// step has fixed the type, or for a plugin that says nothing about what it takes and gives.
pub(super) fn can_send_result(step: &Step, change: Change, has_type: bool) -> bool {
    let (Change::Replaced, Some(filter)) = (change, &step.filter) else {
        return true;
    };
    let takes = filter.get_takes().unwrap_or(Kinds::ANY);
    !step.bindings.nested.is_empty()
        || match filter.get_gives() {
            Some(gives) => !has_type && takes.overlaps(gives),
            None => filter.get_changes().is_some(),
        }
}

/// Such a step refuses nothing, so a client need not hear of it.
pub(super) fn only_cleans_text(step: &DescribedStep<'_>) -> bool {
    matches!(
        step.description.change,
        Some(Change::Trimmed | Change::Recased | Change::Rewritten)
    )
}

/// Gives a field one type where its rules allow several: `items.*.sku` is a list, `max:80` is text.
pub(super) fn choose_type(field: &DescribedField<'_>, is_form: bool, keywords: &mut Keywords) {
    let node = field.node;
    let has = |names: &[&str]| names.iter().any(|name| keywords.get(name).is_some());
    let is_open = !keywords.has_type();
    if node.union.is_some() || (is_open && has(&["anyOf"])) {
        return;
    }
    let has_entries = has(&["items", "prefixItems"]);
    let has_names = node
        .named
        .iter()
        .any(|child| path::index(&child.name).is_none())
        || has(&["propertyNames"])
        || (!has_entries && (node.is_container || has(&["required"])));
    let lists_texts = keywords
        .get("enum")
        .map(|choices| choices.entries().all(|choice| super::is_text(&choice)));
    let is_text = || {
        let is_other =
            [Kind::Number, Kind::Bool, Kind::List, Kind::Map].map(|kind| node.info.is(kind));
        let by_steps = has(&["minLength", "maxLength"]) || field.steps.iter().any(only_cleans_text);
        // A nested rule has no declaration, and takes its type from the field around it.
        let by_place = is_form && !node.declarations.is_empty();
        !is_other.contains(&true) && lists_texts.unwrap_or(by_steps || by_place)
    };
    let is_either = keywords.allows("array") && keywords.allows("object");
    let mut of_steps = field
        .steps
        .iter()
        .flat_map(|step| &step.description.keywords);
    let is_yes_or_no = of_steps
        .any(|(name, value)| *name == "enum" && generators::is_yes_or_no(value, &node.info));
    let chosen = if is_open && is_yes_or_no {
        "boolean"
    } else if is_either && has_names {
        "object"
    } else if is_either && (has_entries || !is_open) {
        "array"
    } else if is_open && is_text() {
        "string"
    } else {
        return;
    };
    keywords.add("type", chosen.into());
}

/// A field with a Rust default is `nullable`, and so is one that serde reads, but exact JSON and
/// serde refuse null unless the type holds it.
pub(super) fn may_send_null(node: &Node, field: Option<&Field>) -> bool {
    let only_seems_so = field.is_some_and(|Field { implied, .. }| {
        implied.docs.has_rust_default
            || (implied.shape.takes_any() && implied.presence != Presence::Optional)
    });
    node.info.nullable && !only_seems_so
}

/// A field's doc comment, or else that of its type.
pub(super) fn comment(field: &Field) -> Option<String> {
    let docs = field.implied.docs;
    unindented(docs.comment.or_else(|| docs.named_type?.comment)?)
}

/// Removes the indentation that all lines share, such as the space after `///`.
pub(super) fn unindented(comment: &str) -> Option<String> {
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let filled = comment.lines().filter(|line| !line.trim().is_empty());
    let shared = filled.map(indent).min()?;
    let lines = comment.lines().map(|line| line.get(shared..).unwrap_or(""));
    Some(lines.collect::<Vec<_>>().join("\n").trim().to_owned())
}
