use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::{Json, Router};
use garde::Validate;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::{router::OpenApiRouter, routes};

#[derive(Deserialize, IntoParams, Validate)]
#[into_params(parameter_in = Query)]
struct Search {
    /// Text to find in the title.
    #[garde(length(chars, max = 100))]
    #[param(max_length = 100)]
    q: Option<String>,
    #[garde(range(min = 1, max = 50))]
    #[param(minimum = 1, maximum = 50)]
    limit: Option<u32>,
}

#[derive(Deserialize, ToSchema, Validate)]
struct NewBook {
    #[garde(length(chars, min = 1, max = 200))]
    #[schema(min_length = 1, max_length = 200)]
    title: String,
    #[garde(range(min = 1450, max = 2100))]
    #[schema(minimum = 1450, maximum = 2100)]
    year: u16,
    #[garde(email)]
    #[schema(format = Email)]
    contact: Option<String>,
}

type Reply = Result<String, (StatusCode, String)>;

fn refuse(report: garde::Report) -> (StatusCode, String) {
    (StatusCode::BAD_REQUEST, report.to_string())
}

#[utoipa::path(get, path = "/books", params(Search), responses((status = 200, body = String), (status = 400, body = String)))]
async fn search(Query(search): Query<Search>) -> Reply {
    search.validate().map_err(refuse)?;
    Ok(format!("{:?} {:?}", search.q, search.limit))
}

#[utoipa::path(post, path = "/books", request_body = NewBook, responses((status = 200, body = String), (status = 400, body = String)))]
async fn add(Json(book): Json<NewBook>) -> Reply {
    book.validate().map_err(refuse)?;
    Ok(format!("{} {} {:?}", book.title, book.year, book.contact))
}

#[utoipa::path(put, path = "/books/{id}", params(("id" = u32, Path)), request_body = NewBook, responses((status = 200, body = String), (status = 400, body = String)))]
async fn replace(Path(id): Path<u32>, Json(book): Json<NewBook>) -> Reply {
    book.validate().map_err(refuse)?;
    Ok(format!("{id} {}", book.title))
}

pub(super) fn app() -> Router {
    let (app, document) = OpenApiRouter::new()
        .routes(routes!(search, add))
        .routes(routes!(replace))
        .split_for_parts();
    app.route("/openapi.json", axum::routing::get(Json(document)))
}
