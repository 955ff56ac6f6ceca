//! A report on its way to the client.

use std::error::Error;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use reqsieve_core::{Cause, Format, Namespace, Report, Value};
use reqsieve_sources::Context;

use crate::Config;
use crate::config::Responder;
use crate::exchange::Exchange;

tokio::task_local! {
    /// Set while an application's function makes a response, which may be that of a rejection.
    static IS_RESPONDING: ();
}

/// A refused request: what the extractors fail with, and what `?` makes of a [`Report`] in a
/// handler that returns `Result<_, Rejection>`.
///
/// As a response it has the configured status and format, and the client's language. A server
/// error tells the client nothing. Its cause goes to the `log` crate, and every such response
/// carries the whole `Report` in its extensions.
///
/// To answer in your own way, as by drawing a form again, take `Result<Sieved<T>, Rejection>`.
pub struct Rejection {
    report: Report,
    /// `None` until the report has been prepared for a request.
    config: Option<Config>,
    context: Option<Box<Context<'static>>>,
    /// Dropping it would lose the failure in silence. Reading the report clears this.
    is_ignored: AtomicBool,
}

/// A response, in terms that both frameworks can take.
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: [(&'static str, String); 3],
    pub(crate) body: String,
}

impl Rejection {
    pub(crate) fn new(report: Report, exchange: &Exchange) -> Self {
        Self {
            report: exchange.prepare(report),
            config: Some(exchange.config.clone()),
            context: None,
            is_ignored: false.into(),
        }
    }

    pub(crate) fn with_context(mut self, context: Context<'static>) -> Self {
        self.context = Some(Box::new(context));
        self
    }

    /// Makes it a warning in the log if it is dropped before anything has read its report.
    #[cfg(feature = "actix-web")]
    pub(crate) fn log_if_ignored(mut self) -> Self {
        self.is_ignored = true.into();
        self
    }

    /// What was wrong.
    pub fn report(&self) -> &Report {
        self.is_ignored.store(false, Ordering::Relaxed);
        &self.report
    }

    /// Gives up the request, and keeps what was wrong.
    pub fn into_report(self) -> Report {
        self.report().clone()
    }

    /// The request that an extractor refused. There is none if it could not be received, as when
    /// its body is past a limit, or if the rejection was made of a report.
    pub fn context(&self) -> Option<&Context<'static>> {
        self.context.as_deref()
    }

    /// What the client sent for a dotted path, in the body or else in the query, to fill a form
    /// with again. Nothing has checked it: escape it for wherever it goes.
    pub fn sent(&self, field: &str) -> Value<'static> {
        let in_namespace = |name| {
            let value = Namespace::new(self.context()?, name).__sent(field).ok()?;
            (!value.is_absent()).then(|| value.into_owned())
        };
        ["post", "get"]
            .into_iter()
            .find_map(in_namespace)
            .unwrap_or_default()
    }

    /// The report as it is to be sent, and the configuration that says how.
    pub(crate) fn for_sending(&self) -> (Report, Config) {
        let report = self.report().clone();
        // One that was made in another task meets its request only here.
        let (report, config) = match self.config.is_none().then(Exchange::current).flatten() {
            Some(exchange) => (exchange.prepare(report), exchange.config),
            None => (report, self.config.clone().unwrap_or_default()),
        };
        if report.cause() == Cause::Server && !is_responding() {
            log::error!("{report}");
        }
        (report, config)
    }
}

fn is_responding() -> bool {
    IS_RESPONDING.try_with(|()| ()).is_ok()
}

/// The application's own response, unless it has none or is falling back on ours.
pub(crate) fn own_response<R>(respond: Option<&Responder<R>>, report: &Report) -> Option<R> {
    let respond = respond.filter(|_| !is_responding())?;
    Some(IS_RESPONDING.sync_scope((), || respond(report.clone())))
}

impl Reply {
    pub(crate) fn new(report: &Report, format: Format) -> Self {
        Self {
            status: report.status(),
            headers: [
                ("content-type", format.content_type().to_owned()),
                ("content-language", report.language().to_owned()),
                ("vary", "Accept-Language".to_owned()),
            ],
            body: report.render(format),
        }
    }
}

impl Drop for Rejection {
    fn drop(&mut self) {
        if *self.is_ignored.get_mut() {
            log::warn!(
                "refused input was ignored; `IfSent` in place of `Option` would answer it: {}",
                self.report.to_string().escape_debug()
            );
        }
    }
}

impl From<Report> for Rejection {
    fn from(report: Report) -> Self {
        match Exchange::current() {
            Some(exchange) => Self::new(report, &exchange),
            None => Self {
                report,
                config: None,
                context: None,
                is_ignored: false.into(),
            },
        }
    }
}

impl fmt::Display for Rejection {
    /// The whole report, for the log.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().fmt(f)
    }
}

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rejection").field(self.report()).finish()
    }
}

impl Error for Rejection {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.report.source()
    }
}
