//! The context, through its public interface.

mod bodies;
mod cgi;
mod multipart;
mod namespaces;
mod raw;
mod uri;

use reqsieve_core::{Input, Report};
use reqsieve_filters_std as _;
use reqsieve_sources::{Context, Settings};

fn raw(request: impl AsRef<[u8]>) -> Result<Context<'static>, Report> {
    Context::builder(&Settings::new()).raw(request.as_ref())
}

/// A namespace as JSON.
fn shown(cx: &Context<'_>, namespace: &str) -> String {
    cx.contents(namespace).unwrap().unchecked().to_string()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Report>, status: u16, says: &str) {
    let report = result.unwrap_err();
    assert_eq!(report.status(), status, "{report}");
    assert!(report.to_string().contains(says), "{report}");
}
