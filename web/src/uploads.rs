//! How the extractors have uploads stored.

use std::future::ready;

use reqsieve_core::{Registry, Report, Sieve};
use reqsieve_sources::__private::{DiskWrite, Writing};
use tokio::runtime::Handle;

/// Whether a handler may have a use for the content of uploaded files.
pub(crate) type UsesFiles = fn(&Registry) -> bool;

pub(crate) fn uses_files<T: for<'a> Sieve<'a>>(registry: &Registry) -> bool {
    T::rules(registry).is_ok_and(|rules| rules.__may_use_files())
}

/// Writes on one of tokio's threads for blocking calls, if there is a runtime to ask.
pub(crate) fn write_aside(write: DiskWrite) -> Writing {
    let Ok(runtime) = Handle::try_current() else {
        return Box::pin(ready(write.run()));
    };
    let task = runtime.spawn_blocking(|| write.run());
    Box::pin(async { task.await.map_err(Report::internal)? })
}
