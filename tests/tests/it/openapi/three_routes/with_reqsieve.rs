use aide::axum::ApiRouter;
use aide::axum::routing::{get, put};
use aide::openapi::OpenApi;
use axum::{Json, Router};
use reqsieve::prelude::*;
use reqsieve::web::Config;

#[derive(Sieve)]
struct Search {
    /// Text to find in the title.
    #[sieve(max(100))]
    q: Option<String>,
    #[sieve(between(1, 50))]
    limit: Option<u32>,
}

#[derive(Sieve)]
struct NewBook {
    #[sieve(between(1, 200))]
    title: String,
    #[sieve(between(1450, 2100))]
    year: u16,
    #[sieve(email)]
    contact: Option<String>,
}

async fn search(SievedQuery(search): SievedQuery<Search>) -> String {
    format!("{:?} {:?}", search.q, search.limit)
}

async fn add(SievedJson(book): SievedJson<NewBook>) -> String {
    format!("{} {} {:?}", book.title, book.year, book.contact)
}

#[derive(Sieve)]
struct Id {
    id: u32,
}

async fn replace(SievedHead(Id { id }): SievedHead<Id>, book: SievedJson<NewBook>) -> String {
    format!("{id} {}", book.title)
}

pub(super) fn app() -> Router {
    let mut document = OpenApi::default();
    ApiRouter::new()
        .api_route("/books", get(search).post(add))
        .api_route("/books/{id}", put(replace))
        .finish_api_with(&mut document, |api| Config::new().openapi(api))
        .route("/openapi.json", axum::routing::get(Json(document)))
}
