//! What the handlers under `/books` answer. aide learns nothing from a tuple such as
//! `(StatusCode, Json<Book>)`, so each response is a type that describes itself.

use aide::OperationOutput;
use aide::generate::GenContext;
use aide::openapi::{self, Operation};
use axum::Json;
use axum::http::header::{CONTENT_TYPE, ETAG, LOCATION, VARY};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use reqsieve::Format;
use schemars::JsonSchema;
use serde_json::{Value, json};

use crate::books::Book;

type Responses = Vec<(Option<u16>, openapi::Response)>;

/// The answers of W3C LDP Paging.
pub(crate) enum Listing {
    /// For a client that has not asked for pages.
    Whole { etag: String, books: Vec<Book> },
    /// To the first page, for a client that has asked for pages with `Prefer` alone.
    Redirect(Response),
    /// The headers link the other pages.
    Page {
        headers: HeaderMap,
        books: Vec<Book>,
    },
}

impl IntoResponse for Listing {
    fn into_response(self) -> Response {
        match self {
            Self::Whole { etag, books } => {
                ([(ETAG, etag.as_str()), (VARY, "Prefer")], Json(books)).into_response()
            }
            Self::Redirect(response) => response,
            Self::Page { headers, books } => (headers, Json(books)).into_response(),
        }
    }
}

impl OperationOutput for Listing {
    type Inner = Vec<Book>;

    fn inferred_responses(context: &mut GenContext, _: &mut Operation) -> Responses {
        let books = json!({
            "description": "One page of books. Without a paging parameter, all that are found.",
            "headers": {
                "Link": header("On a page: the other pages (RFC 8288).", false),
                "ETag": header("On the whole list: its entity tag.", false),
            },
            "content": content::<Vec<Book>>(context),
        });
        let redirect = json!({
            "description": "The request has asked for pages with a `Prefer` header alone.",
            "headers": {"Location": header("The first page.", true)},
        });
        [with_status(200, books), with_status(303, redirect)].concat()
    }
}

pub(crate) struct Created(pub(crate) Book);

impl IntoResponse for Created {
    fn into_response(self) -> Response {
        let location = [(LOCATION, format!("/books/{}", self.0.id))];
        (StatusCode::CREATED, location, Json(self.0)).into_response()
    }
}

impl OperationOutput for Created {
    type Inner = Book;

    fn inferred_responses(context: &mut GenContext, _: &mut Operation) -> Responses {
        let response = json!({
            "description": "The book as it was stored.",
            "headers": {"Location": header("The book's path.", true)},
            "content": content::<Book>(context),
        });
        with_status(201, response)
    }
}

pub(crate) struct NotFound;

impl IntoResponse for NotFound {
    fn into_response(self) -> Response {
        let problem = json!({"type": "about:blank", "title": "Not Found", "status": 404});
        let content_type = [(CONTENT_TYPE, Format::Problem.content_type())];
        (StatusCode::NOT_FOUND, content_type, Json(problem)).into_response()
    }
}

impl OperationOutput for NotFound {
    type Inner = Self;

    fn inferred_responses(_: &mut GenContext, _: &mut Operation) -> Responses {
        let response = json!({
            "description": "There is no such book.",
            "content": {Format::Problem.content_type(): {}},
        });
        with_status(404, response)
    }
}

fn header(description: &str, is_required: bool) -> Value {
    json!({"description": description, "required": is_required, "schema": {"type": "string"}})
}

fn content<T: JsonSchema>(context: &mut GenContext) -> Value {
    json!({"application/json": {"schema": context.schema.subschema_for::<T>()}})
}

fn with_status(status: u16, response: Value) -> Responses {
    let response = serde_json::from_value(response).expect("it is a Response Object");
    vec![(Some(status), response)]
}
