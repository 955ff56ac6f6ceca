//! A small shop on axum, SQLite and reqsieve: `cargo run -p bookshop [-- --port N]`.

mod books;
mod catalogue;
mod database;
mod pages;
mod quote;
mod responses;
mod settings;
mod signup;

use std::error::Error;
use std::net::{Ipv4Addr, SocketAddr};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use aide::axum::ApiRouter;
use aide::axum::routing::get_with;
use aide::openapi::OpenApi;
use aide::swagger::Swagger;
use axum::middleware::map_response;
use axum::response::{Redirect, Response};
use axum::routing::get;
use axum::{Json, Router};
use reqsieve::filters::SqliteDatabase;
use reqsieve::web::Config;
use reqsieve::{Cause, Registry, Report};
use sqlx::SqlitePool;
use tokio::net::TcpListener;
use tower_http::decompression::RequestDecompressionLayer;
use tower_http::timeout::RequestBodyTimeoutLayer;

use crate::pages::Pages;
use crate::settings::ShopSettings;

/// How long a client may be silent in the middle of a body. It holds its upload meanwhile.
const BODY_TIMEOUT: Duration = Duration::from_secs(30);

/// What the handlers share.
struct Shop {
    pool: SqlitePool,
    pages: Pages,
}

type State = axum::extract::State<Arc<Shop>>;

#[tokio::main]
async fn main() -> ExitCode {
    match serve().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("bookshop: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let address = SocketAddr::from((Ipv4Addr::LOCALHOST, port()?));
    Registry::global().check_all()?;
    let settings = ShopSettings::read()?;
    let (pool, _keeper) = database::open(&settings.database.url).await?;

    let config = Config::new()
        .database(SqliteDatabase::new(pool.clone()))
        .paging(settings.paging());
    let shop = Shop {
        pool,
        pages: Pages::new(&settings.shop.name)?,
    };
    let app = api(&config, &settings.shop.name)
        .route("/", get(Redirect::to("/signup")))
        .route("/signup", signup::route())
        .route("/quote", quote::route(&config))
        .layer(config)
        // An encoding that it does not know goes on to the extractor, whose 415 is as documented.
        .layer(RequestDecompressionLayer::new().pass_through_unaccepted(true))
        .layer(RequestBodyTimeoutLayer::new(BODY_TIMEOUT))
        .layer(map_response(log_server_error))
        .with_state(Arc::new(shop));

    let listener = TcpListener::bind(address)
        .await
        .map_err(|error| format!("{address}: {error}"))?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(
        listener,
        app.into_make_service_with_connect_info::<SocketAddr>(),
    )
    .await?)
}

/// The routes under `/books`, their OpenAPI document, and a page that shows it. All but the
/// summaries comes from the handlers' signatures.
fn api(config: &Config, title: &str) -> Router<Arc<Shop>> {
    let books = get_with(books::search, |op| op.summary("Search, by page number"))
        .post_with(books::add, |op| op.summary("Add a book"));
    let by_title = get_with(books::by_title, |op| op.summary("Search, by cursor"));
    let book = get_with(books::show, |op| op.summary("Show a book"));

    let mut document = OpenApi::default();
    ApiRouter::new()
        .api_route("/books", books)
        .api_route("/books/by-title", by_title)
        .api_route("/books/{id}", book)
        .route("/docs", Swagger::new("/openapi.json").axum_route())
        .finish_api_with(&mut document, |api| {
            config
                .openapi(api)
                .title(title)
                .version(env!("CARGO_PKG_VERSION"))
        })
        .route("/openapi.json", get(Json(document)))
}

/// The port that the command line names, or 3000. With 0 the system picks a free one.
fn port() -> Result<u16, String> {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|text| text.to_string_lossy().into())
        .collect();
    let text = match &arguments[..] {
        [] => return Ok(3000),
        [flag, text] if flag == "--port" => text,
        [both] if let Some(text) = both.strip_prefix("--port=") => text,
        _ => return Err("usage: bookshop [--port N]".into()),
    };
    text.parse()
        .map_err(|_| format!("--port takes a number from 0 to 65535, not `{text}`"))
}

/// The client learns nothing of a server error, but the response carries its report.
async fn log_server_error(response: Response) -> Response {
    if let Some(report) = response.extensions().get::<Report>()
        && report.cause() == Cause::Server
    {
        eprintln!("bookshop: {report}");
    }
    response
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rules_give_no_warning() {
        assert_eq!(reqsieve::Registry::global().warnings(), Ok(Vec::new()));
    }
}
