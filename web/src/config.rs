//! The one value that sets up the extractors and their responses.

use std::fmt;
use std::sync::{Arc, LazyLock};

use reqsieve_core::plugin::Database;
use reqsieve_core::{Format, Input, Messages, Report, Services};
use reqsieve_paging::Paging;
use reqsieve_sources::{Context, Settings};

use crate::responder::Responder;
use crate::sources::Sources;

/// How requests are read and how failures are answered. Clones are cheap.
///
/// It is a middleware: give it to axum's `Router::layer` or to actix-web's `App::wrap`. One that is
/// set on a nested router or a scope takes the place of the outer one there.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::{Limits, Settings, prelude::*, web::Config};
///
/// let config = Config::new()
///     .settings(Settings::new().limits(Limits::new().body(64 * 1024)))
///     .invalid_status(422)
///     .format(Format::Flat);
/// let app = Router::new().route("/", post(async |_: SievedJson<Vec<u8>>| ())).layer(config);
/// assert_eq!(send(&app, "POST /", "[true]"), r#"422 {"0":["0 must be an integer"]}"#);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Config(Option<Arc<ConfigValues>>);

#[derive(Clone, Default)]
pub(crate) struct ConfigValues {
    pub(crate) settings: Settings,
    /// Those of the settings' registry.
    pub(crate) messages: Messages,
    pub(crate) services: Services,
    pub(crate) sources: Sources,
    pub(crate) paging: Paging,
    pub(crate) invalid_status: Option<u16>,
    pub(crate) format: Format,
    #[cfg(feature = "axum")]
    pub(crate) axum_error: Option<Responder<http::request::Parts, axum::response::Response>>,
    #[cfg(feature = "actix-web")]
    pub(crate) actix_error: Option<Responder<actix_web::HttpRequest, actix_web::HttpResponse>>,
}

impl ConfigValues {
    /// The status of failed checks, if it is not the usual 400.
    pub(crate) fn chosen_status(&self) -> Option<u16> {
        self.invalid_status
            .or((self.format == Format::Laravel).then_some(422))
    }
}

impl Config {
    /// What holds where none is given: the default [`Settings`] and [`Paging`], no database, and
    /// failed checks as a 400 in `application/problem+json`.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Sets the limits, the trusted proxies, the `.ini` folder, and the registry with its filters
    /// and messages.
    pub fn settings(self, settings: Settings) -> Self {
        let messages = Context::builder(&settings)
            .env()
            .registry()
            .messages()
            .clone();
        self.change(|choices| (choices.settings, choices.messages) = (settings, messages))
    }

    /// Sets what answers rules such as `unique` and `exists`. Without it they are a server error.
    pub fn database(self, database: impl Database + 'static) -> Self {
        self.change_services(|services| services.database(database))
    }

    /// Adds a value for the async checks that take its type, such as a pool or the application's
    /// whole state. A check whose state is missing is a server error.
    pub fn state<S: Send + Sync + 'static>(self, state: S) -> Self {
        self.change_services(|services| services.state(state))
    }

    /// Sets the parameter names, the sizes and the cursor key of the page extractors.
    pub fn paging(self, paging: Paging) -> Self {
        self.change(|choices| choices.paging = paging)
    }

    /// Sets the status of failed checks, such as 422. An unreadable request stays a 400.
    ///
    /// # Panics
    /// The status is not one of 400 to 499.
    #[track_caller]
    pub fn invalid_status(self, status: u16) -> Self {
        assert!(
            (400..500).contains(&status),
            "the status of failed checks must be one of 400 to 499, not {status}"
        );
        self.change(|choices| choices.invalid_status = Some(status))
    }

    /// Sets the shape of an error response's body. With [`Format::Laravel`] failed checks are a
    /// 422, unless [`invalid_status`](Self::invalid_status) says otherwise.
    pub fn format(self, format: Format) -> Self {
        self.change(|choices| choices.format = format)
    }

    /// Lets a function make every error response in axum, usually by way of the application's own
    /// error type. The report has the client's language and the configured status.
    ///
    /// A report whose cause is `Cause::Server` is for the log: show the client none of its
    /// violations. To fall back on the usual response, return `Rejection::from(report)`.
    #[cfg(feature = "axum")]
    pub fn axum_error<R: axum::response::IntoResponse>(
        self,
        respond: impl Fn(Report) -> R + Send + Sync + 'static,
    ) -> Self {
        let respond = Arc::new(move |report| respond(report).into_response());
        self.change(|choices| choices.axum_error = Some(Responder::Ready(respond)))
    }

    /// Like [`axum_error`](Self::axum_error), for a response that needs something of the request,
    /// such as its id. `take` gets each request as it reaches this layer, and `respond` gets what it
    /// took. So a layer that sets the id must stand around this one.
    ///
    /// ```
    /// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
    /// use axum::{Router, http::StatusCode, routing::post};
    /// use reqsieve::{prelude::*, web::Config};
    ///
    /// let config = Config::new().axum_error_with(
    ///     |request| request.headers.get("x-request-id").cloned(),
    ///     |report, id| {
    ///         let id = id.as_ref().and_then(|id| id.to_str().ok()).unwrap_or("unknown");
    ///         let status = StatusCode::from_u16(report.status()).unwrap_or(StatusCode::BAD_REQUEST);
    ///         (status, format!("request {id} was refused"))
    ///     },
    /// );
    /// let app = Router::new().route("/", post(async |_: SievedJson<Vec<u8>>| ())).layer(config);
    /// assert_eq!(send(&app, "POST /\nx-request-id: 7f3", "[true]"), "400 request 7f3 was refused");
    /// ```
    #[cfg(feature = "axum")]
    pub fn axum_error_with<T: Send + Sync + 'static, R: axum::response::IntoResponse>(
        self,
        take: impl Fn(&http::request::Parts) -> T + Send + Sync + 'static,
        respond: impl Fn(Report, &T) -> R + Send + Sync + 'static,
    ) -> Self {
        let respond = move |report, taken: &T| respond(report, taken).into_response();
        self.change(|choices| choices.axum_error = Some(Responder::taking(take, respond)))
    }

    /// The configuration for one request.
    #[cfg(feature = "axum")]
    #[inline]
    pub(crate) fn for_axum(self, request: &http::request::Parts) -> Self {
        let responder = self.0.as_ref().and_then(|own| own.axum_error.as_ref());
        match responder.and_then(|responder| responder.for_request(request)) {
            Some(ready) => self.change(|choices| choices.axum_error = Some(ready)),
            None => self,
        }
    }

    /// Lets a function make every error response in actix-web, by way of a `ResponseError`. The
    /// report has the client's language and the configured status.
    ///
    /// A report whose cause is `Cause::Server` is for the log: show the client none of its
    /// violations. To fall back on the usual response, return `Rejection::from(report)`.
    #[cfg(feature = "actix-web")]
    pub fn actix_error<E: Into<actix_web::Error>>(
        self,
        respond: impl Fn(Report) -> E + Send + Sync + 'static,
    ) -> Self {
        let respond = Arc::new(move |report| respond(report).into().error_response());
        self.change(|choices| choices.actix_error = Some(Responder::Ready(respond)))
    }

    /// Like [`actix_error`](Self::actix_error), for a response that needs something of the request,
    /// such as its id. `take` gets each request as it reaches this middleware, and `respond` gets what
    /// it took. So a middleware that sets the id must stand around this one.
    ///
    /// ```
    /// use actix_web::{App, error::InternalError, http::StatusCode};
    /// use reqsieve::web::Config;
    ///
    /// let config = Config::new().actix_error_with(
    ///     |request| request.headers().get("x-request-id").cloned(),
    ///     |report, id| {
    ///         let id = id.as_ref().and_then(|id| id.to_str().ok()).unwrap_or("unknown");
    ///         let status = StatusCode::from_u16(report.status()).unwrap_or(StatusCode::BAD_REQUEST);
    ///         InternalError::new(format!("request {id} was refused"), status)
    ///     },
    /// );
    /// let app = App::new().wrap(config);
    /// ```
    #[cfg(feature = "actix-web")]
    pub fn actix_error_with<T: Send + Sync + 'static, E: Into<actix_web::Error>>(
        self,
        take: impl Fn(&actix_web::HttpRequest) -> T + Send + Sync + 'static,
        respond: impl Fn(Report, &T) -> E + Send + Sync + 'static,
    ) -> Self {
        let respond = move |report, taken: &T| respond(report, taken).into().error_response();
        self.change(|choices| choices.actix_error = Some(Responder::taking(take, respond)))
    }

    /// The configuration for one request.
    #[cfg(feature = "actix-web")]
    #[inline]
    pub(crate) fn for_actix(self, request: &actix_web::HttpRequest) -> Self {
        let responder = self.0.as_ref().and_then(|own| own.actix_error.as_ref());
        match responder.and_then(|responder| responder.for_request(request)) {
            Some(ready) => self.change(|choices| choices.actix_error = Some(ready)),
            None => self,
        }
    }

    pub(crate) fn change_services(self, change: impl FnOnce(Services) -> Services) -> Self {
        self.change(|choices| choices.services = change(std::mem::take(&mut choices.services)))
    }

    pub(crate) fn change(self, change: impl FnOnce(&mut ConfigValues)) -> Self {
        let mut choices = self.0.unwrap_or_default();
        change(Arc::make_mut(&mut choices));
        Self(Some(choices))
    }

    pub(crate) fn choices(&self) -> &ConfigValues {
        static DEFAULTS: LazyLock<ConfigValues> = LazyLock::new(ConfigValues::default);
        self.0.as_deref().unwrap_or_else(|| &DEFAULTS)
    }

    pub(crate) fn around<S>(&self, inner: S) -> Configured<S> {
        Configured {
            config: self.clone(),
            inner,
        }
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choices = self.choices();
        f.debug_struct("Config")
            .field("settings", &choices.settings)
            .field("services", &choices.services)
            .field("paging", &choices.paging)
            .field("invalid_status", &choices.chosen_status().unwrap_or(400))
            .field("format", &choices.format)
            .finish()
    }
}

/// A service that runs with a [`Config`]. The frameworks make it.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::{prelude::*, web::{Config, Configured}};
/// use tower_layer::Layer;
///
/// let inner = Router::new().route("/", post(async |_: SievedJson<Vec<u8>>| ()));
/// let service: Configured<Router> = Config::new().invalid_status(422).layer(inner);
/// let app = Router::new().fallback_service(service);
/// assert!(send(&app, "POST /", "[true]").starts_with("422"));
/// ```
#[derive(Clone, Debug)]
pub struct Configured<S> {
    pub(crate) config: Config,
    pub(crate) inner: S,
}
