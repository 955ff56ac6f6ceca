//! A client that knows nothing but an OpenAPI document, as a generated one does.

use axum::Router;
use axum::body::{Body, to_bytes};
use http::Request;
use serde_json::{Map, Value as Json, json};
use tower_service::Service;

pub(super) const FORM: &str = "application/x-www-form-urlencoded";
pub(super) const JSON: &str = "application/json";

/// The status and the body of the answer.
pub(super) async fn send(app: &Router, request: Request<String>) -> (u16, String) {
    let response = app.clone().call(request.map(Body::from)).await.unwrap();
    let status = response.status().as_u16();
    let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, String::from_utf8(body.into()).unwrap())
}

/// How much of what the document allows is sent.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Effort {
    Required,
    Everything,
    /// Everything, with null wherever that is allowed.
    Nulls,
}

struct Client<'d> {
    document: &'d Json,
    effort: Effort,
}

/// Sends each operation's requests in each media type, and gives how many. All must succeed.
pub(super) async fn send_all_described(app: &Router, document: &Json) -> usize {
    let mut count = 0;
    for (path, item) in document["paths"].as_object().unwrap() {
        for (method, operation) in item.as_object().unwrap() {
            for effort in [Effort::Required, Effort::Everything, Effort::Nulls] {
                for request in (Client { document, effort }).requests(method, path, operation) {
                    let shown = format!("{request:?}");
                    let (status, body) = send(app, request).await;
                    assert_eq!(status, 200, "{effort:?}: {shown}\n{body}\n{operation}");
                    count += 1;
                }
            }
        }
    }
    count
}

fn entries(value: &Json) -> impl Iterator<Item = &Json> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Json) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// A value in the style `deepObject`, or else in the default style `form`.
fn pairs(name: &str, value: &Json, is_deep: bool) -> Vec<(String, String)> {
    let children: Vec<(String, &Json)> = match value {
        Json::Array(all) => all
            .iter()
            .enumerate()
            .map(|(at, entry)| (at.to_string(), entry))
            .collect(),
        Json::Object(all) => all
            .iter()
            .map(|(key, entry)| (key.clone(), entry))
            .collect(),
        _ => return vec![(name.to_owned(), text(value))],
    };
    let spell = |(key, entry): (String, &Json)| match value {
        _ if is_deep => pairs(&format!("{name}[{key}]"), entry, true),
        Json::Array(_) => vec![(name.to_owned(), text(entry))],
        _ => vec![(key, text(entry))],
    };
    children.into_iter().flat_map(spell).collect()
}

fn urlencoded(pairs: &[(String, String)]) -> String {
    let mut form = url::form_urlencoded::Serializer::new(String::new());
    form.extend_pairs(pairs).finish()
}

/// A value in the style `simple`.
fn joined(value: &Json) -> String {
    let texts = pairs("", value, false).into_iter().map(|(_, text)| text);
    texts.collect::<Vec<_>>().join(",")
}

impl Client<'_> {
    fn requests(&self, method: &str, path: &str, operation: &Json) -> Vec<Request<String>> {
        let (mut path, mut query, mut headers) = (path.to_owned(), Vec::new(), Vec::new());
        for parameter in entries(&operation["parameters"]) {
            let (name, value) = (
                text(&parameter["name"]),
                self.sample(&parameter["schema"], 0),
            );
            match parameter["in"].as_str().unwrap() {
                _ if self.effort == Effort::Required && parameter["required"] != true => {}
                "path" => path = path.replace(&format!("{{{name}}}"), &joined(&value)),
                "query" => query.extend(pairs(&name, &value, parameter["style"] == "deepObject")),
                // The specification says to ignore these.
                "header" if ["accept", "authorization", "content-type"].contains(&&*name) => {}
                "header" => headers.push((name, joined(&value))),
                _ => headers.push(("cookie".to_owned(), format!("{name}={}", joined(&value)))),
            }
        }
        for (scheme, _) in operation["security"][0].as_object().into_iter().flatten() {
            let scheme = &self.document["components"]["securitySchemes"][scheme];
            headers.push((text(&scheme["name"]), "Bearer t".to_owned()));
        }
        assert!(!path.contains('{'), "{path} lacks a parameter");

        let content = operation["requestBody"]["content"].as_object();
        let bodies = content
            .into_iter()
            .flatten()
            .map(|(name, content)| Some(self.body(name, content)));
        let unsent = (operation["requestBody"]["required"] != true).then_some(None);
        let request = |body: Option<(String, String)>| {
            let (content_type, body) = body.unzip();
            let content_type = content_type.map(|text| ("content-type".to_owned(), text));
            let start = Request::builder().method(&*method.to_uppercase());
            let start = start.uri(format!("{path}?{}", urlencoded(&query)));
            let all = headers.iter().cloned().chain(content_type);
            let head = all.fold(start, |head, (name, value)| head.header(name, value));
            head.body(body.unwrap_or_default()).unwrap()
        };
        bodies.chain(unsent).map(request).collect()
    }

    /// The content type and the body.
    fn body(&self, media_type: &str, content: &Json) -> (String, String) {
        let value = self.sample(&content["schema"], 0);
        if media_type == JSON {
            return (JSON.to_owned(), value.to_string());
        }
        let spell = |(name, value): (&String, &Json)| {
            pairs(
                name,
                value,
                content["encoding"][name]["style"] == "deepObject",
            )
        };
        let fields: Vec<_> = value.as_object().unwrap().iter().flat_map(spell).collect();
        if media_type == FORM {
            return (FORM.to_owned(), urlencoded(&fields));
        }
        let part = |(name, text): &(String, String)| {
            let file = if text == "binary" {
                "; filename=a.txt"
            } else {
                ""
            };
            format!(
                "--b\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{text}\r\n"
            )
        };
        let parts: String = fields.iter().map(part).collect();
        (format!("{media_type}; boundary=b"), parts + "--b--\r\n")
    }

    /// A value that the schema allows. Optional fields end a few levels down.
    fn sample(&self, schema: &Json, depth: usize) -> Json {
        let wants_all = self.effort != Effort::Required && depth < 4;
        let choices: Vec<_> = entries(&schema["anyOf"])
            .chain(entries(&schema["oneOf"]))
            .collect();
        let types: Vec<_> = entries(&schema["type"]).chain([&schema["type"]]).collect();
        let number = |name: &str| schema[name].as_u64();
        if self.effort == Effort::Nulls && types.contains(&&json!("null")) {
            return Json::Null;
        }
        if let Some(reference) = schema["$ref"].as_str() {
            return self.sample(self.document.pointer(&reference[1..]).unwrap(), depth);
        }
        if let Some(choice) = if self.effort == Effort::Nulls {
            choices.last()
        } else {
            choices.first()
        } {
            return self.sample(choice, depth);
        }
        if let Some(value) = schema.get("const").or(schema["enum"].get(0)) {
            return value.clone();
        }
        match types[0]
            .as_str()
            .unwrap_or_else(|| panic!("{schema} has no type"))
        {
            "null" => Json::Null,
            "boolean" => true.into(),
            "integer" | "number" => number(if wants_all { "maximum" } else { "minimum" })
                .unwrap_or(1)
                .into(),
            "string" if schema["format"] == "email" => "a@example.com".into(),
            "string" if schema["format"] == "binary" => "binary".into(),
            "string" => "a"
                .repeat(number("maxLength").or(number("minLength")).unwrap_or(1) as usize)
                .into(),
            "array" => {
                let count = if wants_all {
                    number("maxItems").unwrap_or(2)
                } else {
                    0
                };
                // A form cannot send an empty list.
                let count = count.max(number("minItems").unwrap_or(u64::from(depth == 0)));
                let entry = |at| {
                    schema["prefixItems"]
                        .get(at as usize)
                        .unwrap_or(&schema["items"])
                };
                (0..count)
                    .map(|at| self.sample(entry(at), depth + 1))
                    .collect()
            }
            _ => {
                let is_wanted =
                    |name: &str| wants_all || entries(&schema["required"]).any(|own| own == name);
                let named = schema["properties"].as_object().into_iter().flatten();
                let named = named.map(|(name, schema)| (name.as_str(), schema));
                let other = Some(("key", &schema["additionalProperties"]))
                    .filter(|(_, schema)| schema.is_object());
                let all = named.filter(|(name, _)| is_wanted(name)).chain(other);
                let all =
                    all.map(|(name, schema)| (name.to_owned(), self.sample(schema, depth + 1)));
                all.collect::<Map<_, _>>().into()
            }
        }
    }
}
