//! `GET /tasks`

use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use reqsieve::prelude::*;

use crate::{Task, Tasks};

#[derive(Sieve)]
pub(crate) struct Search {
    /// Text to find in the title.
    #[sieve(trim, lower, min(2))]
    q: Option<String>,
}

pub(crate) async fn handle(
    State(tasks): State<Tasks>,
    Paged(page): Paged,
    SievedQuery(search): SievedQuery<Search>,
) -> (HeaderMap, Json<Vec<Task>>) {
    let text = search.q.unwrap_or_default();
    let mut found = tasks.lock().await.clone();
    found.retain(|task| task.title.to_lowercase().contains(&text));

    let page = page.with_total(found.len() as u64);
    let (offset, size) = (page.offset() as usize, page.size() as usize);
    let shown = found.into_iter().skip(offset).take(size).collect();
    (page.headers(), Json(shown))
}
