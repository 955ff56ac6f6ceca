//! What the handlers under `/books` answer. aide learns nothing from a tuple such as
//! `(StatusCode, Json<Book>)`, so each response is a type that describes itself.

use aide::OperationOutput;
use aide::generate::GenContext;
use aide::openapi::{self, Operation};
use axum::Json;
use axum::http::header::{CONTENT_TYPE, LOCATION};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use reqsieve::Format;
use schemars::JsonSchema;
use serde_json::{Value, json};

use crate::books::Book;

type Responses = Vec<(Option<u16>, openapi::Response)>;

/// One page of books, with the headers that link the others.
pub(crate) struct Listing(pub(crate) HeaderMap, pub(crate) Vec<Book>);

impl IntoResponse for Listing {
    fn into_response(self) -> Response {
        (self.0, Json(self.1)).into_response()
    }
}

impl OperationOutput for Listing {
    type Inner = Vec<Book>;

    fn inferred_responses(context: &mut GenContext, _: &mut Operation) -> Responses {
        let response = json!({
            "description": "One page of books.",
            "headers": {"Link": header("The other pages (RFC 8288).")},
            "content": content::<Vec<Book>>(context),
        });
        with_status(200, response)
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
            "headers": {"Location": header("The book's path.")},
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

fn header(description: &str) -> Value {
    json!({"description": description, "required": true, "schema": {"type": "string"}})
}

fn content<T: JsonSchema>(context: &mut GenContext) -> Value {
    json!({"application/json": {"schema": context.schema.subschema_for::<T>()}})
}

fn with_status(status: u16, response: Value) -> Responses {
    let response = serde_json::from_value(response).expect("it is a Response Object");
    vec![(Some(status), response)]
}
