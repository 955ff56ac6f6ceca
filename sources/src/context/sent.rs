//! What a web framework's extractor has received. Most rules read only the fields that the client
//! sent, so they run on [`SentFields`], and no [`Context`] is made.

use std::borrow::Cow;
use std::sync::OnceLock;

use http::request::Parts;
use http::{HeaderMap, Method, Uri};
use reqsieve_core::__private::{Arena, Consumer};
use reqsieve_core::{Contents, Input, Registry, Report, Source, Value};

use super::one_place::RequestPart;
use super::{Context, ContextBuilder, default_namespaces, with_route};
use crate::body::{Body, Received, Receiver};
use crate::head::{Head, Target};
use crate::headers::{Header, Headers};
use crate::multipart::Storage;
use crate::uri::UriStart;
use crate::{Form, Limits, Settings, fault};

/// Where an extractor looks for the fields that name no namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// The route's parameters, the body and the query.
    All,
    /// The route's parameters and the query.
    Head,
    /// One place, as the framework's own extractor for it does.
    Only(RequestPart),
}

impl Reads {
    #[inline]
    fn defaults(
        self,
        method: &Method,
        query: &[u8],
        body: &Body<'_>,
        has_route: bool,
    ) -> &'static [&'static str] {
        let own = match self {
            Self::Only(RequestPart::Query) => return &["get"],
            Self::Only(RequestPart::Path) => return &["path"],
            Self::Only(RequestPart::Json | RequestPart::Form) => return &["post"],
            Self::Head => &["get"],
            Self::All => default_namespaces(method, query, body),
        };
        if has_route { with_route(own) } else { own }
    }
}

/// A route's parameters, outermost first, unless one cannot be decoded.
pub type Route = Result<Vec<(String, String)>, Report>;

/// A request's body, and how the request is read.
pub struct Sent {
    reads: Reads,
    /// The framework's, if it is known.
    body_limit: Option<usize>,
    body: Received,
    has_content: bool,
}

impl Sent {
    /// A request whose body is not read, or not yet.
    #[inline]
    pub fn new(reads: Reads, body_limit: Option<usize>) -> Self {
        Self {
            reads,
            body_limit,
            body: Received::default(),
            has_content: false,
        }
    }

    #[inline]
    fn limits(&self, settings: &Settings) -> Limits {
        match self.reads {
            Reads::Only(_) => super::one_place::limits(*settings.limit(), self.body_limit),
            _ => *settings.limit(),
        }
    }

    #[inline]
    fn body(&self, settings: &Settings) -> Body<'_> {
        self.body.body(settings, &self.limits(settings))
    }

    /// Whether to receive a body that is known to be empty would change nothing: it need not be
    /// there, and no length is announced that it falls short of.
    #[inline]
    pub fn skips_empty_body(&self, headers: &impl Headers) -> bool {
        let length = headers.lines(Header::ContentLength);
        let announces_nothing =
            matches!(length.first, None | Some(b"0")) && length.later.is_empty();
        self.reads == Reads::All && announces_nothing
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
                Receiver::for_one_place(place, headers, settings, self.limits(settings).body)
            }
            _ => Receiver::new(headers, settings, Some(storage)),
        }
    }

    /// Takes the body that has been received.
    ///
    /// # Errors
    /// It is cut short.
    #[inline]
    pub fn finish(&mut self, receiver: Receiver<'_>) -> Result<(), Report> {
        self.has_content = receiver.has_content();
        self.body = receiver.into_received()?;
        Ok(())
    }

    /// Whether there is a body, or else the query or the route's parameters if those alone are read.
    pub fn is_there(&self, settings: &Settings, query: &str, has_route: bool) -> bool {
        match self.reads {
            Reads::Only(RequestPart::Query) => !query.is_empty(),
            Reads::Only(RequestPart::Path) => has_route,
            Reads::Head => true,
            _ => self.has_content && !matches!(self.body(settings), Body::Empty),
        }
    }

    /// Whether a JSON body of `null` is all that is read.
    pub fn is_null(&self, settings: &Settings) -> bool {
        let is_null = |body: Contents<'_>| body.unchecked().is_null();
        matches!(self.reads, Reads::Only(_))
            && self.body(settings).read(settings, None).is_ok_and(is_null)
    }

    /// Runs `check` on the input for rules that name no namespace. They find in it what they would
    /// in a context.
    #[inline]
    pub fn with_fields<R>(
        &self,
        settings: &Settings,
        headers: &dyn Headers,
        method: &Method,
        query: &str,
        route: &[(String, String)],
        check: impl FnOnce(&SentFields<'_>) -> R,
    ) -> R {
        let (query, limits) = (query.as_bytes(), self.limits(settings));
        let body = &self.body.body(settings, &limits);
        let defaults = match self.reads.defaults(method, query, body, !route.is_empty()) {
            // An empty namespace after the first changes nothing.
            [first, _] if query.is_empty() && route.is_empty() => std::slice::from_ref(first),
            all => all,
        };
        let parameters = route
            .iter()
            .map(|(name, value)| (name.as_str(), Value::from(&**value)));
        let reads_route = !route.is_empty() || self.reads == Reads::Only(RequestPart::Path);
        let reads_query = defaults.contains(&"get");
        let query = reads_query.then(|| Form::query(query).limits(limits));
        check(&SentFields {
            settings,
            headers,
            query: query.as_ref(),
            body,
            path: reads_route.then(|| Value::Map(parameters.collect())),
            defaults,
            arena: Arena::default(),
            languages: OnceLock::new(),
        })
    }
}

/// The default namespaces of a request, and no others.
pub struct SentFields<'r> {
    settings: &'r Settings,
    headers: &'r dyn Headers,
    query: Option<&'r Form<'r>>,
    body: &'r Body<'r>,
    path: Option<Value<'r>>,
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
            "get" if let Some(query) = self.query => query.read_as(consumer),
            "post" => self.body.read(self.settings, consumer),
            "path" if let Some(path) = &self.path => {
                Ok(Contents::new("path", path.view()).untyped().overriding())
            }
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
        let limits = sent.limits(&self.settings);
        let body = sent.body.into_body(&self.settings, &limits);
        let defaults = (sent.reads).defaults(&head.method, query.as_bytes(), &body, has_route);
        let mut context = self.assemble(head, body);
        context.query = context.query.limits(limits);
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
    UriStart::direct_host(headers, authority).map(drop)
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
