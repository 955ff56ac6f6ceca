//! What a failure needs to know of the request that it answers.
//!
//! `?` turns a report into a rejection with no request at hand, so the middleware keeps this in a
//! task-local for as long as the handler runs.

use http::HeaderValue;
use reqsieve_core::Report;
use tokio::task::futures::TaskLocalFuture;

use crate::{Config, Rejection};

tokio::task_local! {
    static CURRENT: Exchange;
}

/// The configuration and the languages of one request. No path outside this crate leads to it.
#[derive(Clone, Debug)]
pub struct Exchange {
    pub(crate) config: Config,
    /// The value of `Accept-Language`.
    pub(crate) languages: Option<HeaderValue>,
}

/// The lines of `Accept-Language` as one value. `own` converts a line without a copy, if it can.
pub(crate) fn languages<'h, L: AsRef<[u8]> + 'h>(
    lines: impl IntoIterator<Item = &'h L>,
    own: impl FnOnce(&L) -> Option<HeaderValue>,
) -> Option<HeaderValue> {
    let mut lines = lines.into_iter();
    let first = lines.next()?;
    let Some(second) = lines.next() else {
        return own(first);
    };
    let all = [first, second].into_iter().chain(lines).map(L::as_ref);
    let readable: Vec<_> = all.filter(|line| line.is_ascii()).collect();
    HeaderValue::from_bytes(&readable.join(&b',')).ok()
}

impl Exchange {
    /// The exchange that this task is serving, if a [`Config`] stands around it.
    pub(crate) fn current() -> Option<Self> {
        CURRENT.try_with(Self::clone).ok()
    }

    /// Makes this the current exchange whenever `future` is polled.
    pub(crate) fn scope<F: Future>(self, future: F) -> TaskLocalFuture<Self, F> {
        CURRENT.scope(self, future)
    }

    /// Makes a report the rejection of this request.
    pub(crate) fn reject(self, report: Report) -> Rejection {
        let languages = self
            .languages
            .as_ref()
            .and_then(|value| value.to_str().ok());
        Rejection::new(report, self.config, languages)
    }
}
