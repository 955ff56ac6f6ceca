//! Messages as Laravel writes them: in its translation files, and in rules of its dialect.

/// The placeholders that tell where the field is, and nothing of its value or its rule.
const OF_THE_FIELD: [&str; 4] = ["attribute", "index", "position", "ordinal-position"];

/// As in `:second-index`, which counts in the second list of a path.
pub(crate) const ORDINALS: [&str; 10] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];

/// The rules whose `:value` is the size of the field that they compare with.
pub(crate) const ORDER_RULES: [&str; 4] = ["gt", "gte", "lt", "lte"];

/// Whether the rule's `:value` tells of the other field, as in `gt` and `required_if`.
pub(crate) fn tells_of_other(rule: &str) -> bool {
    ORDER_RULES.contains(&rule) || rule.ends_with("_if")
}

/// The placeholders for a rule's arguments, with the names that those may have here.
pub(crate) const ARGUMENTS: [(&str, &[&str]); 22] = [
    ("count", &["count"]),
    ("date", &["date"]),
    ("decimal", &["min"]),
    ("digits", &["digits"]),
    ("encoding", &["encoding"]),
    ("format", &["formats"]),
    ("height", &["height"]),
    ("max", &["max"]),
    ("max_height", &["max_height"]),
    ("max_ratio", &["max_ratio"]),
    ("max_width", &["max_width"]),
    ("min", &["min"]),
    ("min_height", &["min_height"]),
    ("min_ratio", &["min_ratio"]),
    ("min_width", &["min_width"]),
    ("other", &["other", "others"]),
    ("ratio", &["ratio"]),
    ("size", &["size", "length"]),
    ("unexpected", &["unexpected"]),
    ("value", &["values", "step", "other"]),
    (
        "values",
        &[
            "values",
            "others",
            "keys",
            "prefixes",
            "suffixes",
            "extensions",
            "types",
        ],
    ),
    ("width", &["width"]),
];

/// The longest placeholder's name that the text starts with, in any letter case. As in Laravel, a
/// word may go on after it, which languages with suffixes need: `:attributenak`.
fn placeholder_at(text: &str) -> Option<&str> {
    let start = |name: &str| {
        text.get(..name.len())
            .filter(|start| start.eq_ignore_ascii_case(name))
    };
    let counted = ORDINALS
        .iter()
        .filter(|ordinal| start(ordinal).is_some())
        .flat_map(|ordinal| {
            OF_THE_FIELD[1..]
                .iter()
                .map(move |name| format!("{ordinal}-{name}"))
        });
    let plain = ARGUMENTS.iter().map(|(name, _)| *name);
    let plain = plain.chain(OF_THE_FIELD).chain(["input"]);
    let found = plain
        .filter_map(start)
        .chain(counted.filter_map(|name| start(&name)));
    found.max_by_key(|name| name.len())
}

/// Puts braces around each of Laravel's placeholders: `:min` becomes `{:min}`. What it stands for
/// depends on the rule that fails, so `placeholders.rs` fills it.
pub(crate) fn to_template(message: &str) -> String {
    let mut pieces = message.split(':');
    let mut template = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match placeholder_at(piece).map(|name| piece.split_at(name.len())) {
            Some((name, rest)) if name.eq_ignore_ascii_case("input") => {
                template.extend(["{value}", rest]);
            }
            Some((name, rest)) => template.extend(["{:", name, "}", rest]),
            None => template.extend([":", piece]),
        }
    }
    template
}

/// Whether a converted placeholder may be shown for a secret field.
pub(crate) fn is_of_the_field(placeholder: &str) -> bool {
    let name = placeholder.to_ascii_lowercase();
    name.starts_with(':') && OF_THE_FIELD.iter().any(|end| name.ends_with(end))
}

/// The text under a dotted key, or else under the first key that matches it with `*` for some names.
pub(crate) fn look_up<'t>(texts: &'t [(String, String)], key: &str) -> Option<&'t str> {
    let matches = |pattern: &str| {
        let mut names = key.split('.');
        let is_next = |wanted| {
            names
                .next()
                .is_some_and(|name| wanted == "*" || wanted == name)
        };
        pattern.split('.').all(is_next) && names.next().is_none()
    };
    let exact = texts.iter().find(|(own, _)| own == key);
    let found = exact.or_else(|| texts.iter().find(|(own, _)| matches(own)));
    found.map(|(_, text)| text.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_placeholder_is_taken() {
        assert_eq!(
            to_template(":Attributenak: :values/:value, :min_width, :second-index, 9:30 :é :input"),
            "{:Attribute}nak: {:values}/{:value}, {:min_width}, {:second-index}, 9:30 :é {value}"
        );
    }
}
