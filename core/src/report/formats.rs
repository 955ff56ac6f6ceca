//! Reports as response bodies.

use std::fmt::Write;

use super::{Cause, Report, Violation};
use crate::fault::Fault;
use crate::value::json::{write_joined, write_string};

/// A shape of response body.
///
/// ```
/// use reqsieve::{Form, Format, RuleSet};
///
/// let rules = RuleSet::builder().field("user.name", "required").build()?;
/// let report = rules.check(&Form::query(b"")).unwrap_err();
/// assert_eq!(report.render(Format::Flat), r#"{"user.name":["user.name is required"]}"#);
/// assert_eq!(report.render(Format::Nested), r#"{"user":{"name":["user.name is required"]}}"#);
/// assert_eq!(Format::Problem.content_type(), "application/problem+json");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// RFC 9457 problem details, with the violations under `errors`.
    #[default]
    Problem,
    /// JSON:API error objects.
    JsonApi,
    /// A map from each field's dotted path to its messages. The key `""` is the whole input.
    Flat,
    /// Messages nested like the input. A field with failing children has its own under `""`.
    Nested,
    /// One message a line.
    Text,
    /// What Laravel answers, and so what its front ends read from a JSON request: a `message`, and under
    /// `errors` what [`Flat`](Self::Flat) holds. They expect the status 422, which the extractors
    /// choose with this format. Elsewhere use [`Report::with_invalid_status`].
    Laravel,
}

impl Format {
    /// The value for `Content-Type`.
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Problem => "application/problem+json",
            Self::JsonApi => "application/vnd.api+json",
            Self::Flat | Self::Nested | Self::Laravel => "application/json",
            Self::Text => "text/plain; charset=utf-8",
        }
    }
}

impl Report {
    /// The response body. For a server error it says only that there was one.
    pub fn render(&self, format: Format) -> String {
        if self.cause() == Cause::Server {
            let mut veiled = Self::blank(&self.0.messages, Some(self.language()), 1);
            veiled.merge(Self::new(
                Cause::Server,
                "",
                &[],
                Fault::new().code("internal"),
            ));
            return veiled.write(format);
        }
        self.write(format)
    }

    // Writing to a `String` cannot fail, so the results of `write!` are dropped here.
    fn write(&self, format: Format) -> String {
        let mut out = String::with_capacity(80 + 180 * self.violations().len());
        match format {
            Format::Problem => {
                out.push_str(r#"{"type":"about:blank","title":""#);
                out.push_str(self.title());
                match self.status() {
                    400 => out.push_str(r#"","status":400,"errors":"#),
                    status => _ = write!(out, r#"","status":{status},"errors":"#),
                }
                write_joined(&mut out, ['[', ']'], self.violations(), |out, violation| {
                    violation.write_json(out)
                });
                if self.0.omitted > 0 {
                    let _ = write!(out, r#","omitted":{}"#, self.0.omitted);
                }
                out.push('}');
            }
            Format::JsonApi => {
                out.push_str(r#"{"errors":"#);
                write_joined(&mut out, ['[', ']'], self.violations(), |out, violation| {
                    self.write_error_object(out, violation)
                });
                if self.0.omitted > 0 {
                    let _ = write!(out, r#","meta":{{"omitted":{}}}"#, self.0.omitted);
                }
                out.push('}');
            }
            Format::Flat => self.by_field().write_children(&mut out),
            Format::Laravel => self.write_laravel(&mut out, self.by_field()),
            Format::Nested => self
                .group(|violation| violation.keys().collect())
                .write_children(&mut out),
            Format::Text => out = format!("{self}\n"),
        }
        out
    }

    /// The body in [`Format::Laravel`] of a report of failed checks, with each message under the
    /// names that `names` gives for its violation.
    #[doc(hidden)]
    pub fn __render_under(&self, names: impl Fn(&Violation) -> Vec<String>) -> String {
        let mut errors = Group::default();
        for violation in self.violations() {
            for name in names(violation) {
                errors.child(name).messages.push(violation.detail());
            }
        }
        let mut out = String::new();
        self.write_laravel(&mut out, errors);
        out
    }

    fn write_laravel(&self, out: &mut String, errors: Group<'_>) {
        out.push_str(r#"{"message":"#);
        write_string(out, &self.summary());
        out.push_str(r#","errors":"#);
        errors.write_children(out);
        out.push('}');
    }

    /// RFC 9457 asks for the status's own phrase where the type is `about:blank`. A status that
    /// does not suit a failed check gets the name of its class.
    fn title(&self) -> &'static str {
        match self.status() {
            400 => "Bad Request",
            401 => "Unauthorized",
            403 => "Forbidden",
            404 => "Not Found",
            406 => "Not Acceptable",
            409 => "Conflict",
            410 => "Gone",
            412 => "Precondition Failed",
            413 => "Content Too Large",
            415 => "Unsupported Media Type",
            422 => "Unprocessable Content",
            500 => "Internal Server Error",
            _ => "Client Error",
        }
    }

    fn write_error_object(&self, out: &mut String, violation: &Violation) {
        let _ = write!(
            out,
            r#"{{"status":"{}","title":"{}","code":"#,
            self.status(),
            self.title()
        );
        write_string(out, violation.code());
        out.push_str(r#","detail":"#);
        write_string(out, violation.detail());
        let mut meta = violation.params();
        if let Some(field) = violation.field() {
            match json_api_source(violation, field) {
                Some((member, place)) => {
                    let _ = write!(out, r#","source":{{"{member}":"#);
                    write_string(out, &place);
                    out.push('}');
                }
                None => _ = meta.insert("field", field),
            }
        }
        let _ = write!(out, r#","meta":{}}}"#, crate::Value::Map(meta));
    }

    /// The first message, and how many more there are.
    fn summary(&self) -> String {
        let first = self.violations().first().map_or("", Violation::detail);
        if self.count() < 2 {
            return first.to_owned();
        }
        let more = Fault::new()
            .code("more_errors")
            .with("count", self.count() - 1);
        let more = Self::new(Cause::Invalid, "", &[], more);
        let more = more.worded(&self.0.messages, Some(self.language()));
        format!("{first} {more}")
    }

    fn by_field(&self) -> Group<'_> {
        self.group(|violation| vec![violation.field().unwrap_or("").to_owned()])
    }

    fn group(&self, path: impl Fn(&Violation) -> Vec<String>) -> Group<'_> {
        let mut all = Group::default();
        for violation in self.violations() {
            path(violation)
                .into_iter()
                .fold(&mut all, Group::child)
                .messages
                .push(violation.detail());
        }
        all
    }
}

/// The member of JSON:API's `source` that names a field, and its value. There is none for a path
/// parameter or a cookie, and a pointer must lead to a value that the request has.
fn json_api_source(violation: &Violation, field: &str) -> Option<(&'static str, String)> {
    match violation.source() {
        "get" => {
            let name = violation
                .keys()
                .reduce(|name, key| format!("{name}[{key}]"));
            Some(("parameter", name.unwrap_or_default()))
        }
        "server" => match field.strip_prefix("HTTP_") {
            Some(name) => Some(("header", name.replace('_', "-"))),
            None => Some(("header", field.to_owned())),
        },
        "path" | "cookie" => None,
        _ if violation.is_of_unsent_field => None,
        _ => Some(("pointer", violation.json_pointer().to_owned())),
    }
}

#[derive(Default)]
struct Group<'r> {
    messages: Vec<&'r str>,
    children: Vec<(String, Group<'r>)>,
}

impl Group<'_> {
    fn child(&mut self, key: String) -> &mut Self {
        let at = self
            .children
            .iter()
            .position(|(known, _)| *known == key)
            .unwrap_or(self.children.len());
        if at == self.children.len() {
            self.children.push((key, Self::default()));
        }
        &mut self.children[at].1
    }

    fn write_children(mut self, out: &mut String) {
        if !self.messages.is_empty() {
            let own = std::mem::take(&mut self.messages);
            self.child(String::new()).messages.extend(own);
        }
        write_joined(out, ['{', '}'], self.children, |out, (key, group)| {
            write_string(out, &key);
            out.push(':');
            if group.children.is_empty() {
                write_joined(out, ['[', ']'], group.messages, write_string)
            } else {
                group.write_children(out)
            }
        });
    }
}
