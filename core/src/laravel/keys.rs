//! The keys under which Laravel looks for a violation's message.

use super::{ORDER_RULES, look_up};
use crate::Kind;
use crate::messages::Topic;

pub(crate) struct Keys {
    /// Such as `min.string` and `min`, the most exact first.
    rules: Vec<String>,
    /// The field's path as it was sent, and as it was declared.
    paths: Vec<String>,
}

/// Laravel's rule for a code and case of reqsieve. Most have the same name.
fn rule_of<'c>(code: &'c str, case: &str) -> &'c str {
    match (code, case) {
        ("type", "text") => "string",
        ("type", "integer") => "integer",
        ("type", "number") | ("float", _) => "numeric",
        ("type", "boolean") | ("flag", _) => "boolean",
        ("type", "list" | "object") | ("object", _) => "array",
        ("type", "file") => "file",
        ("type", "choice") => "enum",
        ("range", _) => "between",
        ("length", _) => "size",
        ("min_length", _) => "min",
        ("max_length", _) => "max",
        ("any", _) => "any_of",
        ("has", "letter") => "password.letters",
        ("has", "upper" | "lower") => "password.mixed",
        ("has", "digit") => "password.numbers",
        ("has", "punct") => "password.symbols",
        _ => code,
    }
}

/// The kind of size that was measured. Laravel has a message for each.
fn size_of(code: &str, case: &str) -> Option<&'static str> {
    let is_length = matches!(code, "length" | "min_length" | "max_length");
    let is_size = matches!(
        code,
        "min" | "max" | "between" | "size" | "range" | "gt" | "gte" | "lt" | "lte"
    );
    match case {
        _ if !is_length && !is_size => None,
        "" if is_size => Some("numeric"),
        "" | "text" | "type" => Some("string"),
        "list" | "items" => Some("array"),
        "file" | "kilobytes" => Some("file"),
        _ => None,
    }
}

fn shows_size_of_other(topic: &Topic<'_>) -> bool {
    let mut values = topic.other_fields.iter().flat_map(|other| &other.value);
    ORDER_RULES.contains(&topic.code) && values.any(|value| value.size.is_some())
}

impl Keys {
    pub(crate) fn of(topic: &Topic<'_>) -> Self {
        let size = size_of(topic.code, topic.case).map(|measured| {
            // The other kinds' messages count with the bound, as in "more than :max characters".
            let shows_a_name = topic.step.names_a_field() && !shows_size_of_other(topic);
            match topic.step.declared_kind {
                _ if shows_a_name => "numeric",
                Some(Kind::Number) => "numeric",
                Some(Kind::List) => "array",
                _ => measured,
            }
        });
        let paths = topic.field.into_iter().chain([&*topic.step.field.path]);
        Self {
            paths: paths
                .filter(|path| !path.is_empty())
                .map(String::from)
                .collect(),
            ..Self::of_rule(topic.code, topic.case, size)
        }
    }

    /// The keys for any field.
    pub(crate) fn of_message(code: &str, case: &str) -> Self {
        Self::of_rule(code, case, size_of(code, case))
    }

    fn of_rule(code: &str, case: &str, size: Option<&str>) -> Self {
        let rule = rule_of(code, case);
        let rules = [
            size.map(|size| format!("{rule}.{size}")),
            (!case.is_empty()).then(|| format!("{code}.{case}")),
            Some(rule.to_owned()),
            (rule != code).then(|| code.to_owned()),
        ];
        Self {
            rules: rules.into_iter().flatten().collect(),
            paths: Vec::new(),
        }
    }

    /// The message under `field.rule`.
    pub(super) fn for_field<'t>(&self, texts: &'t [(String, String)]) -> Option<&'t str> {
        self.rules.iter().find_map(|rule| {
            let mut keys = self.paths.iter().map(|path| format!("{path}.{rule}"));
            keys.find_map(|key| look_up(texts, &key))
        })
    }

    /// The message under `rule`.
    pub(super) fn for_rule<'t>(&self, texts: &'t [(String, String)]) -> Option<&'t str> {
        self.rules.iter().find_map(|rule| {
            let (_, text) = texts.iter().find(|(key, _)| key == rule)?;
            Some(text.as_str())
        })
    }

    /// Among the messages that come with the rules: the one under `field.rule`, `rule` or `field`.
    pub(crate) fn inline<'t>(&self, texts: &'t [(String, String)]) -> Option<&'t str> {
        self.for_field(texts)
            .or_else(|| self.for_rule(texts))
            .or_else(|| self.paths.iter().find_map(|path| look_up(texts, path)))
    }
}
