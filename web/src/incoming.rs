//! A request in terms that belong to neither framework, and its way to a context.

use std::net::SocketAddr;

use futures_util::Stream;
use http::header::ACCEPT_LANGUAGE;
use http::request::Parts;
use reqsieve_core::plugin::Fault;
use reqsieve_core::{Cause, Report};
use reqsieve_sources::__private::{OnePlace, Place, Storage};
use reqsieve_sources::{Context, ContextBuilder};

use crate::exchange::{Exchange, languages};
use crate::uploads::{UsesFiles, write_aside};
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
    /// The limit that the framework's own `Json` and `Form` would have, if it can be known.
    pub(crate) body_limit: Option<usize>,
    pub(crate) uses_files: UsesFiles,
}

/// Where an extractor looks for the fields that name no namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    /// The route's parameters, the body and the query.
    All,
    /// The route's parameters and the query.
    Head,
    Only(Place),
}

/// A request that has become a context.
pub(crate) struct Received {
    pub(crate) context: Context<'static>,
    /// There is a body, or a query if that alone is read.
    pub(crate) is_sent: bool,
    pub(crate) exchange: Exchange,
}

impl Incoming {
    /// An extractor that reads no body gives [`no_body`].
    pub(crate) async fn receive<B: AsRef<[u8]>>(
        self,
        reads: Reads,
        body: impl Stream<Item = Result<B, Report>>,
    ) -> Result<Received, Rejection> {
        let (exchange, builder) = (self.exchange(), self.builder());
        let Self {
            parts,
            route,
            locals,
            body_limit,
            uses_files,
            ..
        } = self;
        let read = async {
            let (context, is_sent) = match reads {
                Reads::All => {
                    let route = route?;
                    let storage = Storage {
                        is_needed: uses_files,
                        write: write_aside,
                    };
                    let context = builder
                        .__stream(parts, body, Some(storage))
                        .await?
                        .with_path(route);
                    let has_body = context.__has_body();
                    (context, has_body)
                }
                Reads::Head => {
                    let route = route?;
                    (builder.__without_body(parts)?.with_path(route), true)
                }
                Reads::Only(place) => {
                    let request = OnePlace {
                        place,
                        parts,
                        route,
                        body_limit,
                    };
                    builder.__one_place(request, body).await?
                }
            };
            Ok((locals.add_to(context)?, is_sent))
        };
        match read.await {
            Ok((context, is_sent)) => Ok(Received {
                context,
                is_sent,
                exchange,
            }),
            Err(report) => Err(Rejection::new(report, &exchange)),
        }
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
    pub(crate) fn reject(self, report: Report) -> Rejection {
        Rejection::new(report, &self.exchange).with_context(self.context)
    }
}

pub(crate) fn no_body() -> impl Stream<Item = Result<[u8; 0], Report>> {
    futures_util::stream::empty()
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
