//! The extractors in aide's OpenAPI documents.
//!
//! aide asks an extractor to describe itself before the route's path and method are known. So each
//! writes a draft that assumes the default [`Config`], and leaves a mark on the operation.
//! [`Config::openapi`] follows the marks, and replaces the drafts.

mod components;
mod section;

use std::sync::{Mutex, PoisonError};

use aide::generate::{GenContext, in_context};
use aide::openapi::{Operation, ReferenceOr, Response};
use aide::transform::TransformOpenApi;
use aide::{OperationInput, OperationOutput};
use reqsieve_core::{Registry, RuleError, RuleSet, Sieve};
use serde_json::json;

use self::components::Components;
use self::section::{Route, Section};
use crate::{
    Config, CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm, SievedHead,
    SievedJson, SievedPath, SievedQuery,
};

/// The extension in which an operation lists its positions in [`MARKED`].
const MARK: &str = "x-reqsieve";

/// Every kind of argument that has been described. Each is here once, however many routes have it.
static MARKED: Mutex<Vec<fn() -> Argument>> = Mutex::new(Vec::new());

type RulesOf = fn(&Registry) -> Result<RuleSet, RuleError>;

/// A part of a handler's signature.
#[derive(Clone, Copy)]
enum Argument {
    Struct {
        rules: RulesOf,
        reads: Reads,
        is_optional: bool,
    },
    Page,
    CursorPage,
    Context,
    /// The handler returns one.
    Rejection,
}

/// Where a struct's fields are, unless they name a namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reads {
    All,
    Head,
    Json,
    Form,
    Query,
    Path,
}

impl Argument {
    fn of<T: for<'a> Sieve<'a>>(reads: Reads, is_optional: bool) -> Self {
        Self::Struct {
            rules: |registry| Ok(T::rules(registry)?.to_rule_set()),
            reads,
            is_optional,
        }
    }
}

fn draft(argument: fn() -> Argument, context: &mut GenContext, operation: &mut Operation) {
    let section = Section::new(
        argument(),
        &Config::new(),
        None,
        &mut Components::new(context),
    );
    section.add_to(operation);

    let mut marked = MARKED.lock().unwrap_or_else(PoisonError::into_inner);
    let known = marked
        .iter()
        .position(|known| std::ptr::fn_addr_eq(*known, argument));
    let position = known.unwrap_or_else(|| {
        marked.push(argument);
        marked.len() - 1
    });
    let marks = operation
        .extensions
        .entry(MARK.to_owned())
        .or_insert(json!([]));
    if let Some(marks) = marks.as_array_mut() {
        marks.push(position.into());
    }
}

/// Removes an operation's marks, and gives what they stand for.
fn take_marks(operation: &mut Operation) -> Vec<Argument> {
    let marks = operation.extensions.shift_remove(MARK).unwrap_or_default();
    let positions: Vec<usize> = serde_json::from_value(marks).unwrap_or_default();
    let marked = MARKED.lock().unwrap_or_else(PoisonError::into_inner);
    positions
        .iter()
        .filter_map(|position| Some(marked.get(*position)?()))
        .collect()
}

impl Config {
    /// Completes aide's document with what an extractor cannot know by itself: the method and path
    /// of its route, and this configuration's paging, filters, error format and status.
    ///
    /// Without it, [`Sieved`] describes every field that names no namespace as part of the body,
    /// even for a `GET`.
    ///
    /// ```
    /// use aide::axum::{ApiRouter, routing::get};
    /// use aide::openapi::OpenApi;
    /// use reqsieve::web::{Config, Paged};
    ///
    /// let config = Config::new().invalid_status(422);
    /// let mut document = OpenApi::default();
    /// let app: axum::Router = ApiRouter::new()
    ///     .api_route("/books", get(async |Paged(page): Paged| page.size().to_string()))
    ///     .finish_api_with(&mut document, |api| config.openapi(api).title("Books"))
    ///     .layer(config);
    ///
    /// let books = &serde_json::json!(document)["paths"]["/books"]["get"];
    /// assert_eq!(books["parameters"][0]["name"], "page");
    /// assert!(books["responses"]["422"].is_object());
    /// ```
    pub fn openapi<'t>(&self, mut api: TransformOpenApi<'t>) -> TransformOpenApi<'t> {
        let document = api.inner_mut();
        in_context(|context| {
            let mut components = Components::new(context);
            for (path, item) in document.paths.iter_mut().flat_map(|all| &mut all.paths) {
                let ReferenceOr::Item(item) = item else {
                    continue;
                };
                for (method, operation) in aide::util::iter_operations_mut(item) {
                    self.complete(operation, Route { method, path }, &mut components);
                }
            }
            components.move_to(document);
        });
        api
    }

    fn complete(
        &self,
        operation: &mut Operation,
        route: Route<'_>,
        components: &mut Components<'_>,
    ) {
        let arguments = take_marks(operation);
        for argument in &arguments {
            Section::new(*argument, &Self::new(), None, components).remove_from(operation);
        }
        for argument in &arguments {
            Section::new(*argument, self, Some(route), components).add_to(operation);
        }
        Section::of_placeholders(route, components).add_to(operation);
        if let Some(responses) = &mut operation.responses {
            responses.responses.sort_keys();
        }
    }
}

macro_rules! inputs {
    ($([$($generics:tt)*] $extractor:ty => $argument:expr;)*) => {$(
        impl<$($generics)*> OperationInput for $extractor {
            fn operation_input(context: &mut GenContext, operation: &mut Operation) {
                draft(|| $argument, context, operation);
            }
        }
    )*};
}

inputs! {
    [T: for<'a> Sieve<'a>] Sieved<T> => Argument::of::<T>(Reads::All, false);
    [T: for<'a> Sieve<'a>] SievedHead<T> => Argument::of::<T>(Reads::Head, false);
    [T: for<'a> Sieve<'a>] SievedJson<T> => Argument::of::<T>(Reads::Json, false);
    [T: for<'a> Sieve<'a>] SievedForm<T> => Argument::of::<T>(Reads::Form, false);
    [T: for<'a> Sieve<'a>] SievedQuery<T> => Argument::of::<T>(Reads::Query, false);
    [T: for<'a> Sieve<'a>] IfSent<Sieved<T>> => Argument::of::<T>(Reads::All, true);
    [T: for<'a> Sieve<'a>] IfSent<SievedJson<T>> => Argument::of::<T>(Reads::Json, true);
    [T: for<'a> Sieve<'a>] IfSent<SievedForm<T>> => Argument::of::<T>(Reads::Form, true);
    [T: for<'a> Sieve<'a>] IfSent<SievedQuery<T>> => Argument::of::<T>(Reads::Query, true);
    [T: for<'a> Sieve<'a>] SievedPath<T> => Argument::of::<T>(Reads::Path, false);
    [T: for<'a> Sieve<'a>] IfSent<SievedPath<T>> => Argument::of::<T>(Reads::Path, true);
    [] Paged => Argument::Page;
    [C] CursorPaged<C> => Argument::CursorPage;
    [] RequestContext => Argument::Context;
}

impl OperationOutput for Rejection {
    type Inner = Self;

    fn operation_response(context: &mut GenContext, _: &mut Operation) -> Option<Response> {
        let components = &mut Components::new(context);
        section::error_response("The request is refused.", &Config::new(), components)
    }

    /// The responses go straight into the operation. aide reports one that it is given as a
    /// conflict if an extractor has added the same status.
    fn inferred_responses(
        context: &mut GenContext,
        operation: &mut Operation,
    ) -> Vec<(Option<u16>, Response)> {
        draft(|| Argument::Rejection, context, operation);
        Vec::new()
    }
}
