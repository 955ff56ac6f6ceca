//! `POST /tasks`

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use reqsieve::plugin::{Verdict, ensure};
use reqsieve::prelude::*;

use crate::{Task, Tasks};

#[derive(Sieve)]
pub(crate) struct NewTask {
    /// What is to be done.
    #[sieve(trim, max(80), async_check = is_new)]
    title: String,
    /// 1 is the most urgent.
    #[sieve(default = 3, between(1, 5))]
    priority: u8,
    #[sieve(trim, lower, email)]
    assignee: Option<String>,
}

pub(crate) async fn handle(
    State(tasks): State<Tasks>,
    Sieved(new): Sieved<NewTask>,
) -> (StatusCode, Json<Task>) {
    let mut tasks = tasks.lock().await;
    let task = Task {
        id: tasks.len() + 1,
        title: new.title,
        priority: new.priority,
        assignee: new.assignee,
        done: false,
    };
    tasks.push(task.clone());
    (StatusCode::CREATED, Json(task))
}

async fn is_new(title: &str, tasks: &Tasks) -> Verdict {
    let is_listed = tasks.lock().await.iter().any(|task| task.title == title);
    ensure(!is_listed).map_err(|fault| fault.code("listed").message("{field} is on the list"))
}
