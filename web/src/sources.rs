//! The namespaces that an application adds to each request.

use std::sync::Arc;

use http::request::Parts;
use reqsieve_core::Source;

use crate::Config;

/// A source, with the name of its namespace.
pub(crate) type NamedSource = (String, Box<dyn Source>);

type MakeSource<R> = Arc<dyn Fn(&R) -> Box<dyn Source> + Send + Sync>;

/// The functions that make sources from a request of type `R`, by the name of the namespace.
pub(crate) struct SourceMakers<R>(Vec<(String, MakeSource<R>)>);

impl<R> SourceMakers<R> {
    fn add<S: Source + 'static>(
        &mut self,
        name: String,
        make: impl Fn(&R) -> S + Send + Sync + 'static,
    ) {
        self.0
            .push((name, Arc::new(move |request| Box::new(make(request)))));
    }

    fn remove(&mut self, name: &str) {
        self.0.retain(|(own, _)| own != name);
    }

    pub(crate) fn make(&self, request: &R) -> Vec<NamedSource> {
        let makers = self.0.iter();
        makers
            .map(|(name, make)| (name.clone(), make(request)))
            .collect()
    }
}

impl<R> Clone for SourceMakers<R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R> Default for SourceMakers<R> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// All the sources of a [`Config`].
#[derive(Clone, Default)]
pub(crate) struct Sources {
    pub(crate) of_parts: SourceMakers<Parts>,
    #[cfg(feature = "actix-web")]
    pub(crate) of_actix: SourceMakers<actix_web::HttpRequest>,
    /// One takes the place of the query, the body or the route's parameters. Then even rules that
    /// name no namespace need a whole context.
    pub(crate) replaces_a_default: bool,
}

impl Sources {
    /// Makes room for a source of this name.
    fn vacate(&mut self, name: &str) {
        self.of_parts.remove(name);
        #[cfg(feature = "actix-web")]
        self.of_actix.remove(name);
        self.replaces_a_default |= ["get", "post", "path"].contains(&name);
    }
}

impl Config {
    /// Adds a namespace to every request, in place of any other of that name. Rules read it with
    /// `from = "NAME"` or as `{NAME:path}`.
    ///
    /// `make` is called for each request whose rules name any namespace or must be awaited, and may
    /// be called for one that is refused. So leave slow work to [`Source::read`]. In axum it gets
    /// the request's extensions too; for those of actix-web, use `actix_source`.
    ///
    /// ```
    /// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
    /// use axum::{Router, routing::get};
    /// use reqsieve::{Form, prelude::*, web::Config};
    ///
    /// #[derive(Sieve)]
    /// struct Visit {
    ///     #[sieve(from = "client", min(3))]
    ///     version: u8,
    /// }
    ///
    /// let config = Config::new().source("client", |request| {
    ///     let header = request.headers.get("x-client");
    ///     Form::body(header.map(|value| value.as_bytes().to_vec()).unwrap_or_default())
    /// });
    /// let app = Router::new()
    ///     .route("/", get(async |Sieved(visit): Sieved<Visit>| visit.version.to_string()))
    ///     .layer(config);
    /// assert_eq!(send(&app, "GET /\nx-client: os=linux&version=4", ""), "200 4");
    /// ```
    pub fn source<S: Source + 'static>(
        self,
        name: impl Into<String>,
        make: impl Fn(&Parts) -> S + Send + Sync + 'static,
    ) -> Self {
        let name = name.into();
        self.change(|choices| {
            choices.sources.vacate(&name);
            choices.sources.of_parts.add(name, make);
        })
    }

    /// Like [`source`](Self::source), for a function that needs actix-web's own request, with its
    /// extensions and application data.
    ///
    /// ```
    /// use actix_web::{App, HttpMessage};
    /// use reqsieve::{Map, Value, web::Config};
    ///
    /// struct UserId(u32);
    ///
    /// let config = Config::new().actix_source("session", |request| {
    ///     let user = request.extensions().get::<UserId>().map(|id| ("user", id.0));
    ///     Value::from(Map::from_iter(user))
    /// });
    /// let app = App::new().wrap(config);
    /// ```
    #[cfg(feature = "actix-web")]
    pub fn actix_source<S: Source + 'static>(
        self,
        name: impl Into<String>,
        make: impl Fn(&actix_web::HttpRequest) -> S + Send + Sync + 'static,
    ) -> Self {
        let name = name.into();
        self.change(|choices| {
            choices.sources.vacate(&name);
            choices.sources.of_actix.add(name, make);
        })
    }
}
