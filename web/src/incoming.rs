//! A request's way to an extractor, in terms that belong to neither framework.
//!
//! Nothing is copied or looked up until it is needed. In particular a [`Context`] is made only for
//! rules that name a namespace or must be awaited, and for a handler that asks for one.

use std::borrow::Cow;
use std::net::SocketAddr;

use bytes::Bytes;
use futures_util::Stream;
use http::Method;
use http::request::Parts;
use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report, Sieve};
use reqsieve_sources::__private::{
    Header, Headers, Reads, RequestPart, Route, Sent, SentFields, Storage, check_host, registry,
    restricts_hosts,
};
use reqsieve_sources::{Context, ContextBuilder, Settings};

use crate::sources::NamedSource;
use crate::uploads::{UsesFiles, write_aside};
use crate::{Config, Locals, Rejection};

/// A framework's request without its body.
pub(crate) trait Head {
    fn reads(&self) -> Reads;
    fn config(&self) -> Config;
    fn headers(&self) -> impl Headers;
    fn method(&self) -> Cow<'_, Method>;
    /// Of the URI that the client sent, not what is left of it in a nested router.
    fn authority_and_query(&self) -> (Option<&str>, &str);
    fn route(&mut self) -> Route;
    /// The limit that the framework's own `Json` and `Form` would have, if it can be known.
    fn body_limit(&mut self) -> Option<usize>;
    fn check_allowed_host(&mut self, settings: &Settings) -> Result<(), Report>;
    /// Keeps all that a context would be made of.
    fn keep(self, config: Config) -> impl FnOnce() -> Result<WholeHead, Report> + Send + 'static;
}

/// All that is known of a request but its body.
pub(crate) struct WholeHead {
    pub(crate) parts: Parts,
    pub(crate) connection: Connection,
    pub(crate) route: Route,
    pub(crate) locals: Locals,
    /// Those that were made from the framework's own request.
    pub(crate) sources: Vec<NamedSource>,
}

pub(crate) struct Connection {
    pub(crate) peer: Option<SocketAddr>,
    /// It is known to use TLS.
    pub(crate) is_secure: bool,
}

impl Connection {
    pub(crate) fn builder(&self, settings: &Settings) -> ContextBuilder {
        let mut builder = Context::builder(settings);
        if let Some(peer) = self.peer {
            builder = builder.peer(peer.ip()).peer_port(peer.port());
        }
        if self.is_secure {
            builder.https(true)
        } else {
            builder
        }
    }
}

impl WholeHead {
    fn into_context(self, config: &Config, sent: Sent) -> Result<Context<'static>, Report> {
        let builder = self.connection.builder(&config.choices().settings);
        let sources = config.choices().sources.of_parts.make(&self.parts);
        let mut context = builder.__context(self.parts, sent, self.route);
        for (name, source) in sources.into_iter().chain(self.sources) {
            context = context.with_source(name, source);
        }
        self.locals.add_to(context)
    }
}

/// Runs a type's rules on an [`Incoming`]. An `async fn` would have to be given the request, which is
/// large, although it is seldom needed after the rules have run.
macro_rules! sieve {
    ($incoming:ident) => {
        'sieved: {
            if let Some(checked) = $incoming.check_sent() {
                break 'sieved match checked {
                    Ok(value) => Ok(value),
                    Err(report) => Err($incoming.reject(report)),
                };
            }
            $incoming.check_whole().await
        }
    };
}
pub(crate) use sieve;

/// A request that is being read.
pub(crate) struct Incoming<H> {
    pub(crate) head: H,
    pub(crate) config: Config,
    route: Vec<(String, String)>,
    sent: Sent,
}

impl<H: Head> Incoming<H> {
    #[inline]
    pub(crate) fn new(mut head: H) -> Self {
        let (config, body_limit) = (head.config(), head.body_limit());
        let sent = Sent::new(head.reads(), body_limit);
        Self {
            head,
            config,
            route: Vec::new(),
            sent,
        }
    }

    /// Reads the route's parameters and checks the host. The frameworks' own extractors of one
    /// place do not look at the host, so ours do only to enforce a list of allowed hosts.
    pub(crate) fn admit(&mut self) -> Result<(), Rejection> {
        let (settings, head) = (&self.config.choices().settings, &mut self.head);
        let mut admit = || {
            let reads_one_place = matches!(head.reads(), Reads::Only(_));
            if !reads_one_place || head.reads() == Reads::Only(RequestPart::Path) {
                self.route = head.route()?;
            }
            if restricts_hosts(settings) {
                head.check_allowed_host(settings)
            } else if reads_one_place {
                Ok(())
            } else {
                check_host(&head.headers(), head.authority_and_query().0)
            }
        };
        admit().map_err(|report| self.refuse(report))
    }

    /// Whether a body that is known to be empty need not be received.
    #[inline]
    pub(crate) fn skips_empty_body(&self) -> bool {
        self.sent.skips_empty_body(&self.head.headers())
    }

    pub(crate) async fn receive(
        &mut self,
        body: impl Stream<Item = Result<Bytes, Report>>,
        uses_files: UsesFiles,
    ) -> Result<(), Rejection> {
        let storage = Storage {
            is_needed: uses_files,
            write: write_aside,
        };
        let settings = &self.config.choices().settings;
        let receiver = self.sent.receiver(&self.head.headers(), settings, storage);
        let mut receiver = receiver.map_err(|report| self.refuse(report))?;
        let received = receiver
            .receive(body, |receiver, piece| receiver.push_shared(piece?))
            .await;
        let finished = received.and_then(|()| self.sent.finish(receiver));
        finished.map_err(|report| self.refuse(report))
    }

    /// The rejection of a request that could not be received.
    #[cold]
    pub(crate) fn refuse(&self, report: Report) -> Rejection {
        let headers = self.head.headers();
        let languages = headers.lines(Header::AcceptLanguage).joined();
        Rejection::new(report, self.config.clone(), languages.as_deref())
    }

    /// Whether there is a body, or else the query or the route's parameters if those alone are read.
    pub(crate) fn is_sent(&self) -> bool {
        let settings = &self.config.choices().settings;
        let query = self.head.authority_and_query().1;
        self.sent.is_there(settings, query, !self.route.is_empty())
    }

    #[inline(never)]
    pub(crate) fn into_context(self) -> Result<(Context<'static>, Config), Rejection> {
        let headers = self.head.headers();
        let languages = headers
            .lines(Header::AcceptLanguage)
            .joined()
            .map(Cow::into_owned);
        drop(headers);
        match self.head.keep(self.config.clone())()
            .and_then(|head| head.into_context(&self.config, self.sent))
        {
            Ok(context) => Ok((context, self.config)),
            Err(report) => Err(Rejection::new(report, self.config, languages.as_deref())),
        }
    }

    /// Runs the rules, unless they need a context.
    #[inline]
    pub(crate) fn check_sent<T: for<'a> Sieve<'a>>(&self) -> Option<Result<T, Report>> {
        let settings = &self.config.choices().settings;
        let rules = T::rules(registry(settings)).ok()?;
        if rules.__needs_context() || self.config.choices().sources.replaces_a_default {
            return None;
        }
        let (headers, query) = (self.head.headers(), self.head.authority_and_query().1);
        let (method, route) = (&self.head.method(), &self.route);
        let check = |fields: &SentFields<'_>| Some(rules.check(fields));
        (self.sent).with_fields(settings, &headers, method, query, route, check)
    }

    /// Runs rules that need a context.
    #[inline(never)]
    pub(crate) fn check_whole<T: for<'a> Sieve<'a>>(
        self,
    ) -> impl Future<Output = Result<T, Rejection>> + use<T, H> {
        let whole = self.into_context();
        Box::pin(async {
            let (context, config) = whole?;
            let checked = match T::rules(registry(&config.choices().settings)) {
                Ok(rules) => rules.check_with(&context, &config.choices().services).await,
                Err(error) => Err(error.into()),
            };
            checked.map_err(|report| Rejection::of_context(report, config, context))
        })
    }

    /// `None` if nothing was sent. A JSON body of `null` is nothing too, unless the type takes it.
    pub(crate) async fn sieve_if_sent<T: for<'a> Sieve<'a>>(self) -> Result<Option<T>, Rejection> {
        if !self.is_sent() {
            return Ok(None);
        }
        let is_null = self.sent.is_null(&self.config.choices().settings);
        match sieve!(self) {
            Err(rejection) if is_null && rejection.report().cause() != Cause::Server => Ok(None),
            sieved => sieved.map(Some),
        }
    }

    /// The rejection for a report of the rules, which is in the client's language already.
    #[inline(never)]
    pub(crate) fn reject(self, report: Report) -> Rejection {
        let (head, sent, config) = (
            self.head.keep(self.config.clone()),
            self.sent,
            self.config.clone(),
        );
        Rejection::worded(report, self.config).with_context(move || {
            head()
                .and_then(|head| head.into_context(&config, sent))
                .ok()
        })
    }
}

/// A route parameter whose percent-encoded bytes are not UTF-8.
pub(crate) fn undecodable(parameter: &str) -> Report {
    Report::new(
        Cause::Invalid,
        "path",
        &[parameter],
        Fault::new().code("invalid_encoding"),
    )
}
