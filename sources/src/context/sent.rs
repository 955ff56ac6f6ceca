//! What a web framework's extractor has received. Most rules read only the fields that the client
//! sent, so they run on [`SentFields`], and no [`Context`] is made.

use std::borrow::Cow;
use std::sync::OnceLock;

use http::request::Parts;
use http::{HeaderMap, Method, Uri};
use reqsieve_core::__private::{Arena, Consumer};
use reqsieve_core::{Contents, Input, Map, Registry, Report, Source, Value};

use super::one_place::Place;
use super::{Context, ContextBuilder, default_namespaces, with_route};
use crate::body::{Body, Receiver};
use crate::head::{Head, Target};
use crate::headers::{Header, Headers};
use crate::multipart::Storage;
use crate::uri::Origin;
use crate::{Form, Limits, Settings, fault};

/// Where an extractor looks for the fields that name no namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// The route's parameters, the body and the query.
    All,
    /// The route's parameters and the query.
    Head,
    /// One place, as the framework's own extractor for it does.
    Only(Place),
}

/// A route's parameters, outermost first, unless one cannot be decoded.
pub type Route = Result<Vec<(String, String)>, Report>;

/// A request's body, and how the request is read.
pub struct Sent {
    reads: Reads,
    limits: Limits,
    body: Body<'static>,
    has_body: bool,
}

impl Sent {
    /// A request whose body is not read, or not yet. `body_limit` is the framework's, if it is known.
    #[inline]
    pub fn new(reads: Reads, settings: &Settings, body_limit: Option<usize>) -> Self {
        let limits = match reads {
            Reads::Only(_) => super::one_place::limits(*settings.limit(), body_limit),
            _ => *settings.limit(),
        };
        Self {
            reads,
            limits,
            body: Body::Empty,
            has_body: false,
        }
    }

    /// Starts to receive the body.
    ///
    /// # Errors
    /// The headers alone refuse it.
    #[inline]
    pub fn receiver<'s>(
        &self,
        headers: &dyn Headers,
        settings: &'s Settings,
        storage: Storage,
    ) -> Result<Receiver<'s>, Report> {
        match self.reads {
            Reads::Only(place) => {
                Receiver::for_one_place(place, headers, settings, self.limits.body)
            }
            _ => Receiver::new(headers, settings, Some(storage)),
        }
    }

    /// Takes the body that has been received.
    ///
    /// # Errors
    /// It is cut short.
    pub fn finish(&mut self, receiver: Receiver<'_>) -> Result<(), Report> {
        let has_content = receiver.has_content();
        self.body = receiver.finish_within(&self.limits)?;
        self.has_body = has_content && !matches!(self.body, Body::Empty);
        Ok(())
    }

    /// Whether there is a body, or a query if that alone is read.
    pub fn is_there(&self, query: &str) -> bool {
        match self.reads {
            Reads::Only(Place::Query) => !query.is_empty(),
            Reads::Head => true,
            _ => self.has_body,
        }
    }

    /// Whether a JSON body of `null` is all that is read.
    pub fn is_null(&self, settings: &Settings) -> bool {
        let is_null = |body: Contents<'_>| body.unchecked().is_null();
        matches!(self.reads, Reads::Only(_)) && self.body.read(settings, None).is_ok_and(is_null)
    }

    #[inline]
    fn defaults(&self, method: &Method, query: &[u8], has_route: bool) -> &'static [&'static str] {
        let own = match self.reads {
            Reads::Only(Place::Query) => return &["get"],
            Reads::Only(_) => return &["post"],
            Reads::Head => &["get"],
            Reads::All => default_namespaces(method, query, &self.body),
        };
        if has_route { with_route(own) } else { own }
    }

    /// The input for rules that name no namespace. They find in it what they would in a context.
    #[inline]
    pub fn fields<'r>(
        &'r self,
        settings: &'r Settings,
        headers: &'r dyn Headers,
        method: &Method,
        query: &'r str,
        route: &'r [(String, String)],
    ) -> SentFields<'r> {
        let mut path = Map::default();
        for (name, value) in route {
            path.insert(name.as_str(), value.as_str());
        }
        SentFields {
            settings,
            headers,
            query: Form::query(query.as_bytes()).limits(self.limits),
            body: &self.body,
            path: path.into(),
            defaults: self.defaults(method, query.as_bytes(), !route.is_empty()),
            languages: OnceLock::new(),
            arena: Arena::default(),
        }
    }
}

/// The default namespaces of a request, and no others.
pub struct SentFields<'r> {
    settings: &'r Settings,
    headers: &'r dyn Headers,
    query: Form<'r>,
    body: &'r Body<'static>,
    path: Value<'r>,
    defaults: &'static [&'static str],
    languages: OnceLock<Option<Cow<'r, str>>>,
    arena: Arena,
}

impl SentFields<'_> {
    #[inline]
    fn find(
        &self,
        namespace: &str,
        consumer: Option<&Consumer<'_>>,
    ) -> Result<Contents<'_>, Report> {
        match namespace {
            "get" => self.query.read_as(consumer),
            "post" => self.body.read(self.settings, consumer),
            "path" => Ok(Contents::new("path", self.path.view())
                .untyped()
                .overriding()),
            _ => Err(fault::server(
                "rules read a namespace that they did not name",
            )),
        }
    }
}

impl Input for SentFields<'_> {
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report> {
        self.find(namespace, None)
    }

    fn contents_for(
        &self,
        namespace: &str,
        consumer: &Consumer<'_>,
    ) -> Result<Contents<'_>, Report> {
        self.find(namespace, Some(consumer))
    }

    fn default_namespaces(&self) -> &[&str] {
        self.defaults
    }

    fn languages(&self) -> Option<&str> {
        let joined = || self.headers.lines(Header::AcceptLanguage).joined();
        self.languages.get_or_init(joined).as_deref()
    }

    fn registry(&self) -> &Registry {
        self.settings.filters()
    }

    fn max_violations(&self) -> usize {
        self.settings.limit().violations
    }

    fn text_arena(&self) -> Option<&Arena> {
        Some(&self.arena)
    }
}

impl ContextBuilder {
    /// Refuses a host that is not allowed.
    #[doc(hidden)]
    pub fn __admit(&self, headers: &HeaderMap, uri: &Uri) -> Result<(), Report> {
        let (target, headers) = (Target::of(uri), Cow::Borrowed(headers));
        self.admit(Head {
            target,
            headers,
            ..Head::default()
        })
        .map(drop)
    }

    /// The context of a request whose host has been checked.
    #[doc(hidden)]
    pub fn __context(self, parts: Parts, sent: Sent, route: Route) -> Context<'static> {
        let mut head = Head::owned(parts);
        head.target.scheme = self.scheme.or(head.target.scheme);
        let query = head.target.query.as_deref().unwrap_or_default();
        let has_route = route.as_ref().is_ok_and(|route| !route.is_empty());
        let defaults = sent.defaults(&head.method, query.as_bytes(), has_route);
        let mut context = self.assemble(head, sent.body);
        context.query = context.query.limits(sent.limits);
        let context = match route {
            Ok(parameters) => context.with_path(parameters),
            Err(report) => context.with_source("path", Unreadable(report)),
        };
        Context {
            defaults,
            ..context
        }
    }
}

/// A namespace that fails whoever reads it.
struct Unreadable(Report);

impl Source for Unreadable {
    fn read(&self) -> Result<Contents<'_>, Report> {
        Err(self.0.clone())
    }
}

/// Refuses a malformed host.
///
/// # Errors
/// The `Host` or the URI's authority is no host, or there are several.
pub fn check_host(headers: &dyn Headers, authority: Option<&str>) -> Result<(), Report> {
    Origin::direct_host(headers, authority).map(drop)
}

/// Whether only some hosts are allowed.
#[inline]
pub fn restricts_hosts(settings: &Settings) -> bool {
    !settings.allowed_hosts().is_empty()
}

/// The filters that these settings choose.
#[inline]
pub fn registry(settings: &Settings) -> &Registry {
    settings.filters()
}

impl std::fmt::Debug for Sent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Sent").field(&self.reads).finish()
    }
}

impl std::fmt::Debug for SentFields<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("SentFields").field(&self.defaults).finish()
    }
}
