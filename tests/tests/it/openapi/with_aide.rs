//! The feature `aide`.

use std::collections::BTreeMap;

use aide::axum::ApiRouter;
use aide::axum::routing::{get, post, post_with};
use aide::openapi::OpenApi;
use axum::Router;
use http::Request;
use reqsieve::Settings;
use reqsieve::paging::Paging;
use reqsieve::prelude::*;
use reqsieve::web::Config;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::client::{FORM, JSON, send, send_all_described};

fn finish(routes: ApiRouter, config: Config) -> (Router, Json) {
    let mut document = OpenApi::default();
    let app = routes.finish_api_with(&mut document, |api| config.openapi(api));
    (app.layer(config), json!(document))
}

fn keys(map: &Json) -> Vec<&str> {
    let mut keys: Vec<_> = map
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .collect();
    keys.sort_unstable();
    keys
}

fn places(operation: &Json) -> Vec<String> {
    let all = operation["parameters"].as_array().unwrap().iter();
    all.map(|one| format!("{} {}", one["in"], one["name"]).replace('"', ""))
        .collect()
}

async fn take<E>(_: E) {}

#[derive(Sieve)]
#[serde(rename_all = "lowercase")]
enum Size {
    Small,
    Large,
}

#[derive(Sieve)]
struct Line {
    #[sieve(trim, upper, max(8))]
    sku: String,
    size: Option<Size>,
}

#[derive(Sieve)]
#[serde(tag = "kind")]
enum Pay {
    Card { number: u64 },
    Cash,
}

#[derive(Sieve)]
struct Category {
    name: String,
    parent: Option<Box<Category>>,
}

#[derive(Sieve)]
struct Order {
    #[sieve(trim, lower, email)]
    email: Option<String>,
    #[sieve(min(1), max(3))]
    lines: Vec<Line>,
    gift: Line,
    counts: BTreeMap<String, u8>,
    #[sieve(dedupe)]
    tags: Vec<String>,
    grid: Vec<Vec<u8>>,
    #[sieve(clamp(1, 9))]
    stars: u8,
    point: (u8, String),
    pay: Pay,
    category: Option<Category>,
    #[sieve(accepted)]
    terms: bool,
    #[serde(default)]
    copies: u8,
    #[sieve(confirmed)]
    password: String,
}

#[derive(Sieve)]
#[sieve(from = "server")]
struct Headers {
    x_user: String,
    #[sieve(rename = "X-Trace")]
    trace: Vec<u8>,
    #[sieve(rename = "HTTP_X_IDS", split(","))]
    ids: Vec<u8>,
    authorization: String,
    #[sieve(from = "cookie")]
    visits: u8,
}

#[derive(Sieve)]
struct Statement {
    #[sieve(from = "post")]
    title: String,
    period: Period,
}

#[derive(Sieve)]
struct Period {
    #[sieve(from = "get")]
    year: u16,
    #[sieve(from = "post")]
    month: u8,
}

#[derive(Sieve)]
struct Album {
    #[sieve(min(1))]
    photos: Vec<Upload>,
    labels: BTreeMap<String, String>,
}

#[derive(Sieve)]
struct Rename {
    id: u8,
    name: String,
}

#[tokio::test]
async fn the_extractors_take_what_the_document_describes() {
    let routes = ApiRouter::new()
        .api_route(
            "/any",
            get(take::<Sieved<Order>>)
                .post(take::<Sieved<Order>>)
                .delete(take::<Sieved<Order>>),
        )
        .api_route(
            "/json",
            post(take::<SievedJson<Order>>)
                .put(take::<SievedJson<Vec<Line>>>)
                .patch(take::<SievedJson<u8>>),
        )
        .api_route(
            "/form",
            get(take::<SievedForm<Order>>).post(take::<SievedForm<Order>>),
        )
        .api_route(
            "/query",
            post(take::<SievedQuery<Order>>).get(take::<IfSent<SievedQuery<BySize>>>),
        )
        .api_route(
            "/union",
            post(take::<Sieved<Pay>>).put(take::<IfSent<SievedJson<Pay>>>),
        )
        .api_route(
            "/map",
            get(take::<Sieved<BTreeMap<String, u8>>>).post(take::<Sieved<BTreeMap<String, u8>>>),
        )
        .api_route("/headers", get(take::<SievedHead<Headers>>))
        .api_route("/nested", post(take::<Sieved<Statement>>))
        .api_route("/upload", post(take::<Sieved<Album>>))
        .api_route(
            "/{shop}/books/{id}",
            post(take::<Sieved<Rename>>).get(take::<SievedHead<Rename>>),
        )
        .api_route("/pages", get(take::<Paged>).post(take::<RequestContext>));
    let (app, document) = finish(
        routes,
        Config::new().settings(Settings::new().cookies(true)),
    );
    assert!(send_all_described(&app, &document).await >= 3 * 20);
    assert!(!document.to_string().contains("x-reqsieve"));
}

#[derive(Sieve)]
struct BySize {
    size: Size,
}

#[test]
fn the_route_decides_where_fields_go() {
    let handlers = get(take::<Sieved<Rename>>)
        .post(take::<Sieved<Rename>>)
        .put(take::<SievedJson<Rename>>);
    let (_, document) = finish(
        ApiRouter::new().api_route("/{shop}/{id}", handlers),
        Config::new(),
    );
    let item = &document["paths"]["/{shop}/{id}"];
    assert_eq!(places(&item["get"]), ["path id", "query name", "path shop"]);
    assert_eq!(item["get"]["parameters"][0]["schema"]["maximum"], 255);
    assert!(item["get"]["requestBody"].is_null());

    let content = &item["post"]["requestBody"]["content"];
    assert_eq!(keys(content), [JSON, FORM]);
    assert_eq!(keys(&content[JSON]["schema"]["properties"]), ["name"]);

    // `SievedJson` reads `id` from the body, whatever the route has.
    let schema = json!({"$ref": "#/components/schemas/Rename"});
    assert_eq!(
        item["put"]["requestBody"],
        json!({"required": true, "content": {JSON: {"schema": schema}}})
    );
    assert_eq!(
        keys(&item["put"]["responses"]),
        ["200", "400", "413", "415", "500"]
    );
}

#[test]
fn a_document_is_usable_without_the_configuration() {
    #[derive(Sieve)]
    struct Update {
        #[sieve(from = "path")]
        id: u8,
        line: Line,
    }

    async fn update(_: Paged, _: Sieved<Update>) -> Result<(), Rejection> {
        Ok(())
    }

    aide::generate::on_error(|error| panic!("{error}"));
    let mut document = OpenApi::default();
    let _: Router = ApiRouter::new()
        .api_route("/{id}", post(update))
        .finish_api(&mut document);
    let document = json!(document);
    let operation = &document["paths"]["/{id}"]["post"];
    assert_eq!(
        places(operation),
        ["query page", "query pagesize", "path id"]
    );
    assert_eq!(
        keys(&operation["responses"]),
        ["200", "400", "413", "415", "500"]
    );
    assert_eq!(
        keys(&document["components"]["schemas"]["Update"]["properties"]),
        ["line"]
    );
}

#[tokio::test]
async fn errors_and_paging_are_described_as_configured() {
    for format in [
        Format::Problem,
        Format::JsonApi,
        Format::Flat,
        Format::Nested,
        Format::Laravel,
        Format::Text,
    ] {
        let routes = ApiRouter::new().api_route(
            "/",
            get(take::<CursorPaged<u8>>).post(take::<Sieved<Order>>),
        );
        let paging = Paging::new().size_name("per_page");
        let (app, document) = finish(
            routes,
            Config::new()
                .format(format)
                .invalid_status(422)
                .paging(paging),
        );
        let item = &document["paths"]["/"];
        assert_eq!(places(&item["get"]), ["query cursor", "query per_page"]);

        let deep = "[".repeat(99);
        for (content_type, body, expected) in [
            (JSON, r#"{"gift": {}}"#, 422),
            (JSON, "{", 400),
            (JSON, &deep, 413),
            ("text/csv", "a", 415),
        ] {
            let request = Request::post("/").header("content-type", content_type);
            let (status, body) = send(&app, request.body(body.to_owned()).unwrap()).await;
            assert_eq!(status, expected);
            let content = &item["post"]["responses"][status.to_string()]["content"];
            let reference = content[format.content_type()]["schema"]["$ref"]
                .as_str()
                .unwrap();
            let schema = document.pointer(&reference[1..]).unwrap();
            let body = serde_json::from_str(&body).unwrap_or(Json::from(body));
            assert!(
                jsonschema::is_valid(schema, &body),
                "{schema} refuses {body}"
            );
            assert!(!jsonschema::is_valid(schema, &json!({"errors": 1})));
        }
        assert_eq!(
            keys(&document["components"]["schemas"]).contains(&"Problem"),
            format == Format::Problem
        );
    }
}

#[test]
fn types_of_one_name_stay_apart_and_an_applications_words_stay() {
    mod stored {
        #[derive(super::JsonSchema, super::Serialize)]
        pub(super) struct Rename {
            pub(super) at: u32,
        }
    }

    async fn rename(_: SievedJson<Rename>) -> axum::Json<stored::Rename> {
        axum::Json(stored::Rename { at: 1 })
    }

    let handler = post_with(rename, |op| {
        op.response_with::<400, Rejection, _>(|response| response.description("No."))
    });
    let (_, document) = finish(ApiRouter::new().api_route("/", handler), Config::new());
    let operation = &document["paths"]["/"]["post"];
    let fields = |part: &Json| {
        let reference = part["content"][JSON]["schema"]["$ref"].as_str().unwrap();
        keys(&document.pointer(&reference[1..]).unwrap()["properties"])
    };
    assert_eq!(fields(&operation["requestBody"]), ["id", "name"]);
    assert_eq!(fields(&operation["responses"]["200"]), ["at"]);
    assert_eq!(operation["responses"]["400"]["description"], "No.");
}

#[test]
fn sieved_path_describes_the_routes_parameters_alone() {
    #[derive(Sieve)]
    struct Shelf {
        #[sieve(max(8))]
        genre: String,
        not_in_the_route: Option<u8>,
    }

    let routes = ApiRouter::new().api_route("/{shop}/{genre}", post(take::<SievedPath<Shelf>>));
    let (_, document) = finish(routes, Config::new());
    let operation = &document["paths"]["/{shop}/{genre}"]["post"];
    assert_eq!(places(operation), ["path genre", "path shop"]);
    assert_eq!(operation["parameters"][0]["schema"]["maxLength"], 8);
    assert!(operation["requestBody"].is_null() && operation["responses"]["415"].is_null());
}
