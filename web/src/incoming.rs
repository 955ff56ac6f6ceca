//! A request in terms that belong to neither framework, and its way to a context.

use std::fmt::Display;
use std::net::SocketAddr;

use futures_util::Stream;
use http::header::ACCEPT_LANGUAGE;
use http::request::Parts;
use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report};
use reqsieve_sources::{Context, ContextBuilder};

use crate::exchange::{Exchange, languages};
use crate::{Config, Locals, Rejection};

/// All that is known of a request but its body.
pub(crate) struct Incoming {
    pub(crate) config: Config,
    /// With the URI that the client sent, not what is left of it in a nested router.
    pub(crate) parts: Parts,
    pub(crate) peer: Option<SocketAddr>,
    /// The connection is known to use TLS.
    pub(crate) is_secure: bool,
    /// The route's parameters, outermost first.
    pub(crate) route: Result<Vec<(String, String)>, Report>,
    pub(crate) locals: Locals,
}

/// A request that has become a context.
pub(crate) struct Received {
    pub(crate) context: Context<'static>,
    pub(crate) exchange: Exchange,
}

impl Incoming {
    pub(crate) async fn receive<B, E>(
        self,
        body: impl Stream<Item = Result<B, E>>,
    ) -> Result<Received, Rejection>
    where
        B: AsRef<[u8]>,
        E: Display,
    {
        let (exchange, builder) = (self.exchange(), self.builder());
        let context = async {
            let route = self.route?;
            let context = builder.stream(self.parts, body).await?;
            self.locals.add_to(context.with_path(route))
        };
        Received::new(context.await, exchange)
    }

    /// Leaves the body to another extractor.
    pub(crate) fn receive_head(self) -> Result<Received, Rejection> {
        let (exchange, builder) = (self.exchange(), self.builder());
        let context = self.route.and_then(|route| {
            let context = builder.__without_body(self.parts)?;
            self.locals.add_to(context.with_path(route))
        });
        Received::new(context, exchange)
    }

    fn exchange(&self) -> Exchange {
        Exchange {
            config: self.config.clone(),
            languages: languages(self.parts.headers.get_all(ACCEPT_LANGUAGE), |line| {
                Some(line.clone())
            }),
        }
    }

    fn builder(&self) -> ContextBuilder {
        let mut builder = Context::builder(&self.config.choices().settings);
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

impl Received {
    fn new(
        context: Result<Context<'static>, Report>,
        exchange: Exchange,
    ) -> Result<Self, Rejection> {
        match context {
            Ok(context) => Ok(Self { context, exchange }),
            Err(report) => Err(Rejection::new(report, &exchange)),
        }
    }

    pub(crate) fn reject(self, report: Report) -> Rejection {
        Rejection::new(report, &self.exchange).with_context(self.context)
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
