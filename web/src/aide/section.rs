//! What one argument of a handler adds to its operation.

use aide::openapi::{
    Operation, Parameter, ReferenceOr, RequestBody, Response, SecurityRequirement, StatusCode,
};
use reqsieve_core::export::{OpenApi, Placement};
use reqsieve_core::{Input, Map, RuleSet};
use reqsieve_sources::Context;
use serde_json::{Value as Json, json};

use super::components::Components;
use super::{Argument, Reads};
use crate::Config;

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone, Copy)]
pub(super) struct Route<'r> {
    /// In lower case.
    pub(super) method: &'r str,
    pub(super) path: &'r str,
}

#[derive(Default)]
pub(super) struct Section {
    parameters: Vec<Parameter>,
    body: Option<RequestBody>,
    responses: Vec<(u16, Response)>,
    security: Vec<SecurityRequirement>,
    description: Option<String>,
}

impl Section {
    /// Without a route it is a draft.
    pub(super) fn new(
        argument: Argument,
        config: &Config,
        route: Option<Route<'_>>,
        components: &mut Components<'_>,
    ) -> Self {
        let (mut section, choices) = (Self::default(), config.choices());
        let mut reads_body = false;
        match argument {
            Argument::Struct {
                rules,
                reads,
                is_optional,
            } => {
                let reads = reads.on(route);
                reads_body = !matches!(reads, Reads::Head | Reads::Query | Reads::Path);
                match rules(Context::builder(&choices.settings).env().registry()) {
                    Ok(rules) => section = Self::of_rules(&rules, reads, route, components),
                    Err(error) => components.fail(error),
                }
                if is_optional {
                    section.make_optional(reads);
                }
            }
            Argument::Page => {
                section.parameters = components
                    .convert(json!(choices.paging.page_parameters()))
                    .unwrap_or_default()
            }
            Argument::CursorPage => {
                section.parameters = components
                    .convert(json!(choices.paging.cursor_parameters()))
                    .unwrap_or_default()
            }
            Argument::Context => reads_body = true,
            Argument::Rejection => {}
        }
        let is_extractor = !matches!(argument, Argument::Rejection);
        let failures = match choices.chosen_status() {
            None | Some(400) => vec![(400, "A value is not valid, or the request cannot be read.")],
            Some(status) => vec![
                (400, "The request cannot be read."),
                (status, "A value is not valid."),
            ],
        };
        section.responses = failures
            .into_iter()
            .chain(is_extractor.then_some((
                413,
                "The request is past a limit of size, count or nesting.",
            )))
            .chain(reads_body.then_some((415, "The body's type or encoding is not supported.")))
            .chain([(500, "The server failed.")])
            .filter_map(|(status, text)| Some((status, error_response(text, config, components)?)))
            .collect();
        section
    }

    /// A text parameter for each placeholder of the path, since OpenAPI demands one.
    pub(super) fn of_placeholders(route: Route<'_>, components: &mut Components<'_>) -> Self {
        let parameters = match RuleSet::builder().build() {
            Ok(none) => json!(
                none.export()
                    .route(route.path)
                    .openapi(Placement::Query)
                    .parameters()
            ),
            Err(error) => {
                components.fail(error);
                json!([])
            }
        };
        Self {
            parameters: components.convert(parameters).unwrap_or_default(),
            ..Self::default()
        }
    }

    fn of_rules(
        rules: &RuleSet,
        reads: Reads,
        route: Option<Route<'_>>,
        components: &mut Components<'_>,
    ) -> Self {
        let mut export = rules.export().for_clients();
        if let (Some(route), Reads::All | Reads::Head | Reads::Path) = (route, reads) {
            export = export.route(route.path);
        }
        let has_no_body =
            route.is_some_and(|route| matches!(route.method, "get" | "head" | "delete"));
        let api = export.openapi(match reads {
            Reads::Head | Reads::Query => Placement::Query,
            Reads::All if has_no_body => Placement::Query,
            // For `Path`, this leaves out the fields that the route lacks, since no body is described.
            _ => Placement::Body,
        });
        let operation = json!({"parameters": api.parameters(), "requestBody": body(&api, reads)});
        let operation = components.adopt(operation, api.schemas());
        let mut section = Self {
            parameters: components
                .convert(operation["parameters"].clone())
                .unwrap_or_default(),
            body: components
                .convert(operation["requestBody"].clone())
                .flatten(),
            ..Self::default()
        };
        if let Some(route) = route {
            // Another argument may have rules for those placeholders.
            let bare = Self::of_placeholders(route, components).parameters;
            section
                .parameters
                .retain(|parameter| !bare.contains(parameter));

            let rest = json!(api.operation());
            section.description = rest["description"].as_str().map(str::to_owned);
            section.security = components
                .convert(rest["security"].clone())
                .flatten()
                .unwrap_or_default();
            components.add_security_schemes(&api.security_schemes());
        }
        section
    }

    fn make_optional(&mut self, reads: Reads) {
        if let Some(body) = &mut self.body {
            body.required = false;
        }
        for parameter in self.parameters.iter_mut().filter(|_| reads == Reads::Query) {
            if let Parameter::Query { parameter_data, .. } = parameter {
                parameter_data.required = false;
            }
        }
    }

    /// Whatever the operation has already stays as it is.
    pub(super) fn add_to(self, operation: &mut Operation) {
        for parameter in self.parameters {
            let mut known = operation.parameters.iter().filter_map(ReferenceOr::as_item);
            if !known.any(|known| is_same(known, &parameter)) {
                operation.parameters.push(ReferenceOr::Item(parameter));
            }
        }
        operation.request_body = operation
            .request_body
            .take()
            .or(self.body.map(ReferenceOr::Item));
        operation.description = operation.description.take().or(self.description);
        if operation.security.is_empty() {
            operation.security = self.security;
        }
        for (status, response) in self.responses {
            let all = &mut operation.responses.get_or_insert_default().responses;
            all.entry(StatusCode::Code(status))
                .or_insert(ReferenceOr::Item(response));
        }
    }

    /// Whatever the application has changed stays.
    pub(super) fn remove_from(self, operation: &mut Operation) {
        let is_ours = |known: &Parameter| self.parameters.contains(known);
        operation
            .parameters
            .retain(|known| !known.as_item().is_some_and(is_ours));
        if operation.request_body == self.body.map(ReferenceOr::Item) {
            operation.request_body = None;
        }
        if let Some(all) = &mut operation.responses {
            all.responses.retain(|status, known| {
                let mut ours = self.responses.iter();
                !ours.any(|(code, response)| {
                    *status == StatusCode::Code(*code) && known.as_item() == Some(response)
                })
            });
        }
    }
}

impl Reads {
    /// `SievedForm` reads the query of a `GET`.
    fn on(self, route: Option<Route<'_>>) -> Self {
        match (self, route.map(|route| route.method)) {
            (Self::Form, Some("get" | "head")) => Self::Query,
            _ => self,
        }
    }
}

fn is_same(one: &Parameter, other: &Parameter) -> bool {
    std::mem::discriminant(one) == std::mem::discriminant(other)
        && one.parameter_data_ref().name == other.parameter_data_ref().name
}

/// The Request Body Object with the media types that the extractor reads, or null.
fn body(api: &OpenApi, reads: Reads) -> Json {
    let mut body = json!(api.request_body());
    let only = match reads {
        _ if body.is_null() => return body,
        Reads::Head | Reads::Query | Reads::Path => return Json::Null,
        Reads::All => None,
        Reads::Json => Some(JSON),
        Reads::Form => Some(FORM),
    };
    if let Some(media_type) = only {
        // With an upload there is only multipart, which neither extractor reads.
        let mut all = body["content"]
            .as_object()
            .into_iter()
            .flat_map(|all| all.values());
        let content = body["content"].get(media_type).or(all.next());
        body = json!({"required": true, "content": {media_type: content}});
    }
    for (media_type, content) in body["content"].as_object_mut().into_iter().flatten() {
        // aide writes a missing `contentType` as null, which is not valid. The style overrides it.
        let content_type = if media_type == FORM { FORM } else { JSON };
        let encodings = content.get_mut("encoding").and_then(Json::as_object_mut);
        for (_, encoding) in encodings.into_iter().flatten() {
            encoding["contentType"] = content_type.into();
        }
    }
    body
}

pub(super) fn error_response(
    description: &str,
    config: &Config,
    components: &mut Components<'_>,
) -> Option<Response> {
    let format = config.choices().format;
    let schema = format.schema();
    let name = schema.get("title").as_str()?.to_owned();
    let reference = json!({"$ref": format!("{}{name}", super::components::BASE)});
    let response = json!({"description": description, "content": {format.content_type(): {"schema": reference}}});
    let response = components.adopt(response, &Map::from_iter([(name, schema)]));
    components.convert(response)
}
