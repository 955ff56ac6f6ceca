//! A report on its way to the client.

use std::error::Error;
use std::fmt;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use reqsieve_core::{Cause, Input, Namespace, Report, Value};
use reqsieve_sources::Context;

use crate::Config;
use crate::exchange::Exchange;
use crate::refusal_log::Refusal;
use crate::responder::Responder;

tokio::task_local! {
    /// Set while an application's function makes a response, which may be that of a rejection.
    static IS_RESPONDING: ();
}

/// A refused request: what the extractors fail with, and what `?` makes of a [`Report`] in a
/// handler that returns `Result<_, Rejection>`.
///
/// As a response it has the configured status and format, and the client's language. A server
/// error tells the client nothing. Its cause goes to the `log` crate, as any other refusal does at
/// debug level. Every such response carries the whole `Report` in its extensions.
///
/// To answer in your own way, as by drawing a form again, take `Result<Sieved<T>, Rejection>`.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Signup {
///     age: u8,
/// }
///
/// async fn sign_up(signup: Result<Sieved<Signup>, Rejection>) -> String {
///     match signup {
///         Ok(signup) => format!("You are {}", signup.age),
///         Err(rejection) => format!("Check {}", rejection.sent("age")),
///     }
/// }
///
/// let app = Router::new().route("/", post(sign_up));
/// assert_eq!(send(&app, "POST /", "age=ten"), r#"200 Check "ten""#);
/// ```
pub struct Rejection {
    report: Report,
    /// `None` until the report has been prepared for a request.
    config: Option<Config>,
    context: Option<LazyContext>,
    ignored: Option<Box<Ignored>>,
}

/// Few handlers look at a refused request, so its context is made only then.
type LazyContext = LazyLock<Option<Box<Context<'static>>>, MakeContext>;
type MakeContext = Box<dyn FnOnce() -> Option<Box<Context<'static>>> + Send>;

/// A failure that would be lost in silence, unless something reads the rejection's report.
struct Ignored {
    report: Report,
    is_read: AtomicBool,
}

impl Rejection {
    /// `languages` is the request's `Accept-Language`.
    pub(crate) fn new(report: Report, config: Config, languages: Option<&str>) -> Self {
        Self::worded(
            report.__or_worded(&config.choices().messages, languages),
            config,
        )
    }

    /// For a report that has the application's messages and the client's language already.
    pub(crate) fn worded(report: Report, config: Config) -> Self {
        let report = match config.choices().chosen_status() {
            Some(status) => report.__or_invalid_status(status),
            None => report,
        };
        Self {
            config: Some(config),
            ..Self::unprepared(report)
        }
    }

    fn unprepared(report: Report) -> Self {
        Self {
            report,
            config: None,
            context: None,
            ignored: None,
        }
    }

    pub(crate) fn of_context(report: Report, config: Config, context: Context<'static>) -> Self {
        Self::new(report, config, context.languages()).with_context(|| Some(context))
    }

    pub(crate) fn with_context(
        self,
        make: impl FnOnce() -> Option<Context<'static>> + Send + 'static,
    ) -> Self {
        let make: MakeContext = Box::new(|| make().map(Box::new));
        Self {
            context: Some(LazyLock::new(make)),
            ..self
        }
    }

    /// Makes it a warning in the log if it is dropped before anything has read its report.
    #[cfg(feature = "actix-web")]
    pub(crate) fn log_if_ignored(mut self) -> Self {
        let (report, is_read) = (self.report.clone(), false.into());
        self.ignored = Some(Box::new(Ignored { report, is_read }));
        self
    }

    /// What was wrong.
    pub fn report(&self) -> &Report {
        if let Some(ignored) = &self.ignored {
            ignored.is_read.store(true, Ordering::Relaxed);
        }
        &self.report
    }

    /// Gives up the request, and keeps what was wrong.
    pub fn into_report(self) -> Report {
        self.report();
        self.report
    }

    /// The request that an extractor refused. There is none if it could not be received, as when
    /// its body is past a limit, or if the rejection was made of a report.
    pub fn context(&self) -> Option<&Context<'static>> {
        self.context.as_ref()?.as_deref()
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

    /// The same failure without its request.
    #[cfg(feature = "actix-web")]
    pub(crate) fn copy(&self) -> Self {
        Self {
            config: self.config.clone(),
            ..Self::unprepared(self.report().clone())
        }
    }

    /// The report as it is to be sent, and the configuration that says how.
    pub(crate) fn for_sending(self) -> (Report, Config) {
        // One that was made in another task meets its request only here.
        let Self { report, config, .. } = match self.config {
            None => self.report.into(),
            Some(_) => self,
        };
        let config = config.unwrap_or_default();
        // A rejection that the application's own function falls back on is in the log already.
        if !is_responding() {
            match report.cause() {
                Cause::Server => log::error!("{report}"),
                _ => log::debug!("{}", Refusal(&report)),
            }
        }
        (report, config)
    }
}

fn is_responding() -> bool {
    IS_RESPONDING.try_with(|()| ()).is_ok()
}

/// The application's own response, unless it has none or is falling back on ours.
pub(crate) fn own_response<Q, R>(
    responder: Option<&Responder<Q, R>>,
    report: &Report,
) -> Option<R> {
    let Responder::Ready(respond) = responder.filter(|_| !is_responding())? else {
        return None;
    };
    Some(IS_RESPONDING.sync_scope((), || respond(report.clone())))
}

impl Drop for Ignored {
    fn drop(&mut self) {
        if !*self.is_read.get_mut() {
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
            Some(exchange) => exchange.reject(report),
            None => Self::unprepared(report),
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
