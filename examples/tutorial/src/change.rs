//! `PATCH /tasks/{id}`

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use reqsieve::prelude::*;

use crate::{Task, Tasks};

#[derive(Sieve)]
pub(crate) struct Change {
    #[sieve(from = "path")]
    id: usize,
    done: Option<bool>,
    /// Null takes the task from its assignee.
    #[sieve(trim, lower, email)]
    assignee: Patch<String>,
}

pub(crate) async fn handle(
    State(tasks): State<Tasks>,
    Sieved(change): Sieved<Change>,
) -> Result<Json<Task>, StatusCode> {
    let mut tasks = tasks.lock().await;
    let task = tasks.iter_mut().find(|task| task.id == change.id);
    let task = task.ok_or(StatusCode::NOT_FOUND)?;
    task.done = change.done.unwrap_or(task.done);
    change.assignee.apply_to(&mut task.assignee);
    Ok(Json(task.clone()))
}
