//! The same routes in both frameworks: at the root with no configuration, under `/shops/{shop}`,
//! and under `/custom` and `/laravel` with one.
//!
//! A middleware gives each request the local value `user`, and shows the report that a response
//! carries in the header `x-logged`.

use std::net::{SocketAddr, TcpListener};
use std::sync::LazyLock;
use std::thread;

use reqsieve::web::{Config, Locals};
use reqsieve::{Format, Report};

use super::client::Server;
use super::{handlers, one_place, optional, own_response, path};

pub(super) static AXUM: LazyLock<Server> = LazyLock::new(|| start(serve_axum));
pub(super) static ACTIX: LazyLock<Server> = LazyLock::new(|| start(serve_actix));

macro_rules! routes {
    ($router:expr, $any:expr) => {
        $router
            .route("/person", $any(handlers::person))
            .route("/redraw", $any(handlers::redraw))
            .route("/items/{id}", $any(handlers::item))
            .route("/items/{id}/raw", $any(handlers::raw_item))
            .route("/close", $any(handlers::close))
            .route("/attach", $any(handlers::attach))
            .route("/account", $any(handlers::account))
            .route("/context", $any(handlers::context))
            .route("/word", $any(handlers::word))
            .route("/own-report", $any(handlers::own_report))
            .route("/own-status", $any(handlers::own_status))
            .route("/from-another-task", $any(handlers::from_another_task))
            .route("/page", $any(handlers::page))
            .route("/cursor", $any(handlers::cursor))
            .route("/json", $any(one_place::json))
            .route("/json/{id}", $any(one_place::json))
            .route("/form", $any(one_place::form))
            .route("/query", $any(one_place::query))
            .route("/any-json", $any(one_place::any_json))
            .route("/order/{id}", $any(one_place::order))
            .route("/path/{owner}/{id}", $any(path::place))
            .route("/path", $any(path::place))
            .route("/path-map/{a}/{b}", $any(path::map))
            .route("/path-and-query/{id}", $any(path::with_query))
            .route("/if-sent/path", $any(path::if_sent))
            .route("/if-sent/path/{owner}/{id}", $any(path::if_sent))
            .route("/strict", $any(own_response::strict))
            .route("/if-sent/all", $any(optional::if_sent))
            .route("/if-sent/json", $any(optional::if_sent_json))
            .route("/if-sent/form", $any(optional::if_sent_form))
            .route("/if-sent/query", $any(optional::if_sent_query))
            .route("/option/all", $any(optional::option))
            .route("/option/json", $any(optional::option_json))
            .route("/option/form", $any(optional::option_form))
            .route("/option/query", $any(optional::option_query))
    };
}

/// The framework's own extractors, to compare ours with.
macro_rules! own_routes {
    ($router:expr, $any:expr, $($module:ident)::+) => {{
        use one_place::{Note, show};
        use $($module)::+::{Form, Json, Query};
        let json = async |Json(note): Json<Note>| show(note);
        $router
            .route("/own/json", $any(json))
            .route("/own/json/{id}", $any(json))
            .route("/own/form", $any(async |Form(note): Form<Note>| show(note)))
            .route("/own/query", $any(async |Query(note): Query<Note>| show(note)))
            .route("/own/any-json", $any(async |Json(any): Json<serde_json::Value>| show(any)))
    }};
}

pub(super) fn start(serve: fn(TcpListener)) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let server = Server(listener.local_addr().unwrap());
    thread::spawn(move || serve(listener));
    server
}

fn laravel() -> Config {
    Config::new().format(Format::Laravel)
}

fn locals() -> Locals {
    Locals::new().with("user", &1).unwrap()
}

fn logged(report: Option<&Report>) -> String {
    report
        .map(|report| report.to_string().escape_default().to_string())
        .unwrap_or_default()
}

#[tokio::main(flavor = "current_thread")]
async fn serve_axum(listener: TcpListener) {
    use axum::extract::DefaultBodyLimit;
    use axum::middleware::map_response;
    use axum::response::Response;
    use axum::routing::any;
    use axum::{Extension, Router};

    let limited = |limit| routes!(Router::new(), any).layer(limit);
    let app = routes!(own_routes!(Router::new(), any, axum::extract), any)
        .nest("/small", limited(DefaultBodyLimit::max(30)))
        .nest("/unlimited", limited(DefaultBodyLimit::disable()))
        .nest("/shops/{shop}", routes!(Router::new(), any))
        .nest(
            "/custom",
            routes!(Router::new(), any).layer(handlers::config().await),
        )
        .nest("/laravel", routes!(Router::new(), any).layer(laravel()))
        .nest(
            "/with-id",
            routes!(Router::new(), any).layer(own_response::config()),
        )
        .layer(Extension(locals()))
        .layer(map_response(async |response: Response| {
            (
                [("x-logged", logged(response.extensions().get()))],
                response,
            )
        }));
    let listener = tokio::net::TcpListener::from_std(listener).unwrap();
    axum::serve(
        listener,
        app.into_make_service_with_connect_info::<SocketAddr>(),
    )
    .await
    .unwrap();
}

fn serve_actix(listener: TcpListener) {
    use actix_web::dev::Service;
    use actix_web::web::{scope, to};
    use actix_web::{App, HttpMessage, HttpServer, rt};
    use reqsieve::web::{RequestContext, Sieved};

    rt::System::new().block_on(async {
        let config = handlers::config().await;
        let app = move || {
            routes!(own_routes!(App::new(), to, actix_web::web), to)
                .route(
                    "/twice",
                    to(
                        async |_: RequestContext, person: Sieved<handlers::Person>| {
                            handlers::person(person).await
                        },
                    ),
                )
                .service(routes!(scope("/shops/{shop}"), to))
                .service(routes!(scope("/custom"), to).wrap(config.clone()))
                .service(routes!(scope("/laravel"), to).wrap(laravel()))
                .service(routes!(scope("/as-data"), to).app_data(config.clone()))
                .service(routes!(scope("/with-id"), to).wrap(own_response::config()))
                .service(routes!(scope("/with-id-as-data"), to).app_data(own_response::config()))
                .wrap_fn(|request, service| {
                    request.extensions_mut().insert(locals());
                    let response = service.call(request);
                    async {
                        let mut response = response.await?;
                        let logged = logged(response.response().extensions().get());
                        response
                            .headers_mut()
                            .insert("x-logged".parse().unwrap(), logged.parse().unwrap());
                        Ok(response)
                    }
                })
        };
        let server = HttpServer::new(app).workers(1).disable_signals();
        server.listen(listener).unwrap().run().await.unwrap();
    });
}
