//! What the SQL of all databases has in common.

use std::borrow::Cow;

use reqsieve_core::plugin::{Condition, Lookup, Value};

/// The look-up's table, which may be in a schema, under the alias `t`.
pub(super) fn table(lookup: &Lookup) -> String {
    let parts: Vec<_> = lookup.table().split('.').map(quote).collect();
    format!("{} AS t", parts.join("."))
}

pub(super) fn column(name: &str) -> String {
    format!("t.{}", quote(name))
}

fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The ` AND …` for a condition. `equals` is true where the column holds the condition's value.
pub(super) fn and(condition: &Condition, equals: &str) -> String {
    let not = if condition.is_negated() { "NOT " } else { "" };
    if condition.value().is_null() {
        format!(" AND {} IS {not}NULL", column(condition.column()))
    } else if condition.is_negated() {
        format!(" AND ({equals}) IS NOT TRUE")
    } else {
        format!(" AND {equals}")
    }
}

/// A value as text, or `None` for null, a container or a file.
pub(super) fn spelling<'v>(value: &'v Value<'_>) -> Option<Cow<'v, str>> {
    match value {
        Value::Text(text) => Some(Cow::Borrowed(text)),
        Value::Number(number) => Some(number.spelling()),
        Value::Bool(flag) => Some(Cow::Borrowed(if *flag { "1" } else { "0" })),
        _ => None,
    }
}

/// Turns the positions of the values that were found into an answer for every value.
pub(super) fn answers(lookup: &Lookup, positions: Vec<i64>) -> Vec<bool> {
    let mut found = vec![false; lookup.values().len()];
    for position in positions {
        if let Some(answer) = usize::try_from(position)
            .ok()
            .and_then(|position| found.get_mut(position))
        {
            *answer = true;
        }
    }
    found
}
