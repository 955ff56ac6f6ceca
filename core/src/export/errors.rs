//! JSON Schema for the body of an error response.

use super::object;
use crate::{Format, Map, Value};

impl Format {
    /// A JSON Schema for the bodies that [`Report::render`](crate::Report::render) writes in this
    /// format. Its `title` suits it as the name of an OpenAPI component.
    ///
    /// ```
    /// # use reqsieve::Format;
    /// let schema = Format::Problem.schema();
    /// assert_eq!(schema.get("title").as_str(), Some("Problem"));
    /// assert_eq!(schema.get("properties.errors.type").as_str(), Some("array"));
    /// ```
    pub fn schema(self) -> Value<'static> {
        let messages = || list_of(object([("type", "string".into())]));
        let (title, description, keywords) = match self {
            Self::Problem => ("Problem", "Problem details (RFC 9457).", problem()),
            Self::JsonApi => ("JsonApiErrors", "JSON:API error objects.", json_api()),
            Self::Flat => (
                "FlatErrors",
                "Each field's messages, by its dotted path. The key `\"\"` is the whole input.",
                map_of(messages()),
            ),
            Self::Nested => (
                "NestedErrors",
                "Lists of messages, nested like the input.",
                map_of(object([(
                    "anyOf",
                    vec![messages(), map_of(true.into())].into(),
                )])),
            ),
            Self::Laravel => (
                "LaravelErrors",
                "The first message, and each field's messages by its dotted path.",
                record(
                    &["message", "errors"],
                    [("message", detail()), ("errors", map_of(messages()))],
                ),
            ),
            Self::Text => (
                "TextErrors",
                "One message a line.",
                object([("type", "string".into())]),
            ),
        };
        let mut schema = Map::from_iter([("title", title), ("description", description)]);
        for (name, value) in super::into_map(keywords) {
            schema.insert(name, value);
        }
        schema.into()
    }
}

fn problem() -> Value<'static> {
    let violation = record(
        &["source", "code", "params", "detail"],
        [
            (
                "source",
                typed(
                    "string",
                    "Where the value was read: `get`, `post`, `path` and so on.",
                ),
            ),
            ("field", typed("string", "The field's dotted path.")),
            ("pointer", typed("string", "The same as a JSON Pointer.")),
            ("code", code()),
            ("params", params()),
            ("detail", detail()),
        ],
    );
    record(
        &["type", "title", "status", "errors"],
        [
            ("type", typed("string", "Always `about:blank`.")),
            ("title", title()),
            ("status", typed("integer", "The HTTP status.")),
            ("errors", list_of(violation)),
            ("omitted", omitted()),
        ],
    )
}

fn json_api() -> Value<'static> {
    let source = record(
        &[],
        [
            (
                "pointer",
                typed("string", "A JSON Pointer to a value in the body."),
            ),
            ("parameter", typed("string", "A parameter of the query.")),
            ("header", typed("string", "A header's name.")),
        ],
    );
    let error = record(
        &["status", "title", "code", "detail", "meta"],
        [
            ("status", typed("string", "The HTTP status.")),
            ("title", title()),
            ("code", code()),
            ("detail", detail()),
            ("source", source),
            ("meta", params()),
        ],
    );
    let meta = record(&[], [("omitted", omitted())]);
    record(&["errors"], [("errors", list_of(error)), ("meta", meta)])
}

fn title() -> Value<'static> {
    typed("string", "The name of the HTTP status.")
}

fn code() -> Value<'static> {
    typed(
        "string",
        "The rule that failed, such as `required` or `max`.",
    )
}

fn detail() -> Value<'static> {
    typed("string", "The message, in the client's language.")
}

fn omitted() -> Value<'static> {
    typed(
        "integer",
        "How many more errors were found than are listed.",
    )
}

fn params() -> Value<'static> {
    object([
        ("description", "The rule's arguments.".into()),
        ("type", "object".into()),
        ("additionalProperties", true.into()),
    ])
}

fn typed(json_type: &'static str, description: &'static str) -> Value<'static> {
    object([
        ("description", description.into()),
        ("type", json_type.into()),
    ])
}

fn list_of(entry: Value<'static>) -> Value<'static> {
    object([("type", "array".into()), ("items", entry)])
}

fn map_of(entry: Value<'static>) -> Value<'static> {
    object([("type", "object".into()), ("additionalProperties", entry)])
}

fn record<const N: usize>(
    required: &[&'static str],
    properties: [(&'static str, Value<'static>); N],
) -> Value<'static> {
    let mut schema = Map::from_iter([
        ("type", "object".into()),
        ("properties", object(properties)),
    ]);
    if !required.is_empty() {
        schema.insert("required", Value::List(required.iter().copied().collect()));
    }
    schema.into()
}
