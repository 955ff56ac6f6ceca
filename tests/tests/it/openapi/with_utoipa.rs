//! `#[sieve(utoipa)]`.

use axum::Router;
use axum::routing::get;
use reqsieve::prelude::*;
use serde_json::json;
use utoipa::openapi::{RefOr, Schema};
use utoipa::{OpenApi, PartialSchema};

use super::client::send_all_described;

#[derive(Sieve)]
#[sieve(utoipa)]
#[serde(rename_all = "lowercase")]
enum Genre {
    Novel,
    Poem,
}

#[derive(Sieve)]
#[serde(tag = "kind")]
enum Price {
    Free,
    Paid { cents: u32 },
}

/// A book to add.
#[derive(Sieve)]
#[sieve(utoipa)]
struct NewBook {
    #[sieve(from = "path")]
    shelf: u8,
    #[sieve(trim, max(80), not_in(["Untitled"]))]
    title: String,
    genre: Option<Genre>,
    price: Price,
}

#[derive(Sieve)]
#[sieve(utoipa)]
struct Search {
    #[sieve(from = "path")]
    shelf: u8,
    /// Only this genre.
    genre: Option<Genre>,
    price: Price,
}

#[derive(Sieve)]
#[sieve(utoipa)]
struct Borrowing<'a, T> {
    text: &'a str,
    inner: T,
}

#[utoipa::path(get, path = "/{shelf}", params(Search, Paged), responses((status = 400, body = Report)))]
async fn search(_: Paged, _: Sieved<Search>) {}

#[utoipa::path(post, path = "/{shelf}", params(("shelf" = u8, Path)), request_body = NewBook)]
async fn add(_: Sieved<NewBook>) {}

#[derive(OpenApi)]
#[openapi(paths(search, add))]
struct Api;

#[tokio::test]
async fn the_extractors_take_what_the_document_describes() {
    let app = Router::new().route("/{shelf}", get(search).post(add));
    assert_eq!(send_all_described(&app, &json!(Api::openapi())).await, 6);
}

#[test]
fn the_document_has_the_rules() {
    let document = json!(Api::openapi());
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["NewBook"]["description"], "A book to add.");
    assert_eq!(
        schemas["NewBook"]["properties"]["title"],
        json!({"type": "string", "maxLength": 80, "minLength": 1, "not": {"enum": ["Untitled"]}})
    );
    assert_eq!(schemas["Price"]["discriminator"]["propertyName"], "kind");
    assert_eq!(schemas["Problem"], json!(Format::Problem.schema()));

    let parameters = &document["paths"]["/{shelf}"]["get"]["parameters"];
    assert_eq!(parameters[0]["in"], "path");
    assert_eq!(parameters[1]["description"], "Only this genre.");
    assert_eq!(parameters[1]["schema"]["enum"], json!(["novel", "poem"]));
    assert_eq!(parameters[3]["name"], "page");
}

#[test]
fn a_schema_has_utoipas_own_types_where_they_can_hold_it() {
    let RefOr::T(Schema::Object(object)) = Borrowing::<u8>::schema() else {
        panic!("a struct is an object");
    };
    assert_eq!(object.required, ["text", "inner"]);
    assert_eq!(
        <Borrowing<'_, Genre> as utoipa::ToSchema>::name(),
        "Borrowing_Genre"
    );
}

#[test]
fn utoipas_own_macros_take_such_types_in_lists_and_fields() {
    #[derive(utoipa::ToSchema)]
    struct Shelf {
        genres: Vec<Genre>,
        newest: Option<NewBook>,
    }

    type Named = Borrowing<'static, u8>;

    #[utoipa::path(post, path = "/", request_body = Vec<NewBook>, responses((status = 200, body = Shelf), (status = 201, body = Named)))]
    async fn stock() {}

    #[derive(OpenApi)]
    #[openapi(paths(stock))]
    struct Api;

    let document = json!(Api::openapi());
    let text = document.to_string();
    let references = text.split("\"#/components/schemas/").skip(1);
    let names: Vec<_> = references
        .filter_map(|rest| rest.split('"').next())
        .collect();
    assert!(
        ["Shelf", "Genre", "NewBook", "Price_Paid", "Borrowing_u8"]
            .iter()
            .all(|name| names.contains(name)),
        "{text}"
    );
    assert!(
        names
            .iter()
            .all(|name| document["components"]["schemas"][name].is_object()),
        "{text}"
    );
}

#[test]
fn sieved_path_describes_the_routes_parameters() {
    #[derive(Sieve)]
    struct Shelf {
        #[sieve(max(8))]
        genre: String,
    }

    #[utoipa::path(get, path = "/{genre}", params(SievedPath<Shelf>))]
    async fn shelf(_: SievedPath<Shelf>) {}

    #[derive(utoipa::OpenApi)]
    #[openapi(paths(shelf))]
    struct Shelves;

    let document = serde_json::json!(<Shelves as utoipa::OpenApi>::openapi());
    let genre = &document["paths"]["/{genre}"]["get"]["parameters"][0];
    assert_eq!(
        (genre["name"].as_str(), genre["in"].as_str()),
        (Some("genre"), Some("path"))
    );
    assert_eq!(genre["schema"]["maxLength"], 8);
}
