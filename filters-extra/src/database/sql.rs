//! What the SQL of all databases has in common.

use std::borrow::Cow;

use reqsieve_core::plugin::{Condition, Lookup, Value};

/// The mark that a database puts around names. It writes the SQL that holds them.
#[derive(Clone, Copy)]
pub(super) struct Quote(pub(super) char);

impl Quote {
    /// The look-up's table under the alias `t`.
    pub(super) fn table(self, lookup: &Lookup) -> String {
        format!("{} AS t", self.path(lookup.table()))
    }

    /// A table's name, which may start with a schema and a dot.
    pub(super) fn path(self, table: &str) -> String {
        let parts: Vec<_> = table.split('.').map(|part| self.name(part)).collect();
        parts.join(".")
    }

    pub(super) fn column(self, name: &str) -> String {
        format!("t.{}", self.name(name))
    }

    fn name(self, name: &str) -> String {
        let Self(mark) = self;
        format!(
            "{mark}{}{mark}",
            name.replace(mark, &format!("{mark}{mark}"))
        )
    }

    /// The ` AND …` for a condition. `equals` is true where the column holds the condition's value.
    pub(super) fn and(self, condition: &Condition, equals: &str) -> String {
        let not = if condition.is_negated() { "NOT " } else { "" };
        if condition.value().is_null() {
            format!(" AND {} IS {not}NULL", self.column(condition.column()))
        } else if condition.is_negated() {
            format!(" AND ({equals}) IS NOT TRUE")
        } else {
            format!(" AND {equals}")
        }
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

/// A typed time's text up to its seconds, and its decimals without the zeros at their end.
pub(super) fn split_decimals(time: &str) -> (&str, &str) {
    let (seconds, decimals) = time.split_once('.').unwrap_or((time, ""));
    (seconds, decimals.trim_end_matches('0'))
}

/// A typed time as sqlx sends it to a server: in UTC, and cut off after the microseconds.
#[cfg(any(feature = "mysql", feature = "postgres"))]
pub(super) fn server_time(typed: &reqsieve_core::plugin::TypedValue) -> Option<String> {
    use reqsieve_core::plugin::TypedValue::{DateTime, Instant, Time};

    let (Time(time) | DateTime(time) | Instant { utc: time, .. }) = typed else {
        return None;
    };
    let (seconds, decimals) = split_decimals(time);
    Some(format!("{seconds}.{decimals:0<6.6}"))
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
