//! Defaults and examples, as a schema shows them.

use super::described::DescribedField;
use crate::compile::{Node, Plan};
use crate::plugin::Change;
use crate::{Kind, Number, Value};

/// The field's default, unless it is or holds a secret.
pub(super) fn default(plan: &Plan, node: &Node) -> Option<Value<'static>> {
    shown(plan, node, node.info.default.as_ref()?)
}

/// The field's example, likewise.
pub(super) fn example(plan: &Plan, node: &Node) -> Option<Value<'static>> {
    shown(plan, node, &node.example.as_ref()?.0)
}

fn shown(plan: &Plan, node: &Node, value: &Value<'_>) -> Option<Value<'static>> {
    let may_hold_secret = node.holds_secret && value.entry_count().is_some_and(|count| count > 0);
    (!node.info.secret && !may_hold_secret).then(|| converted(plan, node, value))
}

/// A value from a rule string is text until a type rule has seen it, and so are a list's entries.
fn converted(plan: &Plan, node: &Node, value: &Value<'_>) -> Value<'static> {
    let entry = |key: &str, value: Value<'_>| match node_of_entry(plan, node, key) {
        Some(child) => converted(plan, child, &value),
        None => value.into_owned(),
    };
    let info = &node.info;
    let typed = match value {
        Value::List(list) => {
            let entries = list.iter().enumerate();
            Some(Value::List(
                entries
                    .map(|(index, value)| entry(&index.to_string(), value))
                    .collect(),
            ))
        }
        Value::Map(map) => {
            let entries = map
                .iter()
                .map(|(key, value)| (key.to_owned(), entry(key, value)));
            Some(Value::Map(entries.collect()))
        }
        Value::Text(text) if !info.is(Kind::Text) => {
            let number = Number::parse_bare(text).map(|number| number.into_owned().into());
            match number {
                Some(number) if info.is(Kind::Number) => Some(number),
                _ if info.is(Kind::Bool) => value.to_bool().map(Value::from),
                _ => None,
            }
        }
        _ => None,
    };
    typed.unwrap_or_else(|| value.view().into_owned())
}

/// The rules that give an entry its type: its own, a wildcard's, or those within `each`.
fn node_of_entry<'p>(plan: &'p Plan, parent: &'p Node, key: &str) -> Option<&'p Node> {
    let declared = parent
        .child(key)
        .map(|child| child.node)
        .or(parent.wildcard);
    let steps = DescribedField::new(plan, parent, Change::Unchanged).steps;
    let each = steps.iter().filter_map(|step| step.description.entries);
    let mut nodes = declared.into_iter().chain(each).map(|id| plan.node(id));
    nodes.find(|node| node.info.kinds != 0 || node.is_container)
}
