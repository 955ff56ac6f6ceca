//! A to-do list over HTTP.

mod add;
mod change;
mod list;

use std::sync::Arc;

use aide::axum::ApiRouter;
use aide::axum::routing::{get_with, patch_with, post_with};
use aide::openapi::OpenApi;
use aide::swagger::Swagger;
use axum::{Json, Router};
use reqsieve::paging::Paging;
use reqsieve::web::Config;
use schemars::JsonSchema;
use serde::Serialize;
use tokio::sync::Mutex;

#[derive(Clone, JsonSchema, Serialize)]
struct Task {
    id: usize,
    title: String,
    priority: u8,
    assignee: Option<String>,
    done: bool,
}

type Tasks = Arc<Mutex<Vec<Task>>>;

/// The service, with no tasks yet.
pub fn app() -> Router {
    let tasks = Tasks::default();
    let paging = Paging::new().first_page(1).default_size(20);
    let config = Config::new().paging(paging).state(tasks.clone());

    let add = post_with(add::handle, |op| op.response::<201, Json<Task>>());
    let list = get_with(list::handle, |op| op.response::<200, Json<Vec<Task>>>());
    let change = patch_with(change::handle, |op| op.response::<404, ()>());
    let mut document = OpenApi::default();
    ApiRouter::new()
        .api_route("/tasks", add.merge(list))
        .api_route("/tasks/{id}", change)
        .route("/docs", Swagger::new("/openapi.json").axum_route())
        .finish_api_with(&mut document, |api| config.openapi(api).title("Tasks"))
        .route("/openapi.json", axum::routing::get(Json(document)))
        .layer(config)
        .with_state(tasks)
}
