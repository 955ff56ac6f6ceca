//! The read-only view of everything that a handler may read.

mod builder;
mod lone;
mod namespaces;
pub(crate) mod one_place;
pub(crate) mod sent;

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;
use std::sync::OnceLock;

use elsa::sync::FrozenMap;
use http::{HeaderMap, Method, Request};
use reqsieve_core::__private::Arena;
use reqsieve_core::{Map, Report, Source, Value};
use serde::Serialize;

pub use self::builder::ContextBuilder;
use crate::body::Body;
use crate::cgi::Variables;
use crate::form::SentForm;
use crate::head::Head;
use crate::uri::UriStart;
use crate::{Form, Settings, fault, ini};

/// One request, with everything else that its handler may read, as read-only namespaces.
///
/// Rule sets run on a context, and each namespace reads single variables through a rule. A source
/// is decoded when it is first read, and only then.
///
/// ```
/// use reqsieve::{Context, rule};
///
/// let request = http::Request::get("/books?order=+DESC").header("host", "Example.com:80").body("")?;
/// let cx = Context::from_request(&request)?;
/// let order: String = cx.query().get("order", rule!("default:asc|trim|lower|in:asc,desc"))?;
/// assert_eq!(order, "desc");
/// assert_eq!(cx.uri()?, "http://example.com/books?order=+DESC");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Context<'r> {
    settings: Settings,
    head: Head<'r>,
    peer: Option<IpAddr>,
    peer_port: Option<u16>,
    query: Form<'r>,
    body: Body<'r>,
    defaults: &'static [&'static str],
    arena: Arena,
    rest: OnceLock<Box<Rest>>,
}

/// What most requests never need, kept apart so that a context is small and costs no allocation.
#[derive(Default)]
struct Rest {
    cgi: Option<Variables>,
    path: Values,
    local: Values,
    ini_readings: ini::Readings,
    /// The names of optional `.ini` files that are not there, for reports to borrow.
    missing: FrozenMap<String, String>,
    added: Vec<(String, Box<dyn Source>)>,
    server: OnceLock<Value<'static>>,
    env: OnceLock<Value<'static>>,
    cookies: OnceLock<Result<SentForm, Report>>,
    /// The application's choice, or the lines of `Accept-Language` as one if there are several.
    languages: OnceLock<String>,
    uri: OnceLock<Result<String, Report>>,
    relative_uri: OnceLock<Result<String, Report>>,
}

/// Values that the application adds by name.
#[derive(Default)]
struct Values(Value<'static>);

impl Values {
    fn insert(&mut self, name: String, value: Value<'static>) {
        let mut map = match std::mem::take(&mut self.0) {
            Value::Map(map) => map,
            _ => Map::default(),
        };
        map.insert(name, value);
        self.0 = map.into();
    }

    fn view(&self) -> Value<'_> {
        if self.0.is_absent() {
            Map::default().into()
        } else {
            self.0.view()
        }
    }
}

impl<'r> Context<'r> {
    /// Borrows a request whose body is in memory, with the default [`Settings`].
    ///
    /// # Errors
    /// The `Host` is malformed.
    #[inline]
    pub fn from_request<B: AsRef<[u8]>>(request: &'r Request<B>) -> Result<Self, Report> {
        Self::builder(&Settings::new()).request(request)
    }

    /// Starts a context with other settings, a known peer, or another kind of input.
    #[inline]
    pub fn builder(settings: &Settings) -> ContextBuilder {
        ContextBuilder {
            settings: settings.clone(),
            peer: None,
            peer_port: None,
            scheme: None,
        }
    }

    /// Adds the router's parameters, already percent-decoded, to the `path` namespace. A field
    /// that names no namespace is taken from them first: neither the body nor the query can
    /// override one.
    #[must_use]
    pub fn with_path(
        mut self,
        parameters: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        for (name, value) in parameters {
            self.rest_mut()
                .path
                .insert(name.into(), Value::from(value.into()));
            self.defaults = with_route(self.defaults);
        }
        self
    }

    /// Adds a value to the `local` namespace.
    ///
    /// # Errors
    /// The value fails to serialize. That is a server error.
    pub fn with_local<T: Serialize + ?Sized>(
        mut self,
        name: impl Into<String>,
        value: &T,
    ) -> Result<Self, Report> {
        let name = name.into();
        let value = Value::from_serialize(value)
            .map_err(|error| fault::server(format!("local value `{name}`: {error}")))?;
        self.rest_mut().local.insert(name, value);
        Ok(self)
    }

    /// Adds a namespace, such as a session. It takes the place of any other of that name.
    #[must_use]
    pub fn with_source(mut self, name: impl Into<String>, source: impl Source + 'static) -> Self {
        self.rest_mut().added.push((name.into(), Box::new(source)));
        self
    }

    /// Sets the language of this request's reports, such as the one in a user's profile, in place
    /// of the client's `Accept-Language`.
    #[must_use]
    pub fn with_language(mut self, language: impl Into<String>) -> Self {
        self.rest_mut().languages = language.into().into();
        self
    }

    /// The request's method.
    pub fn method(&self) -> &Method {
        &self.head.method
    }

    /// The request's headers as they were sent: nothing has checked them.
    pub fn headers(&self) -> &HeaderMap {
        &self.head.headers
    }

    /// The canonical request URI: a lower-case scheme and host, no default port, and the path and
    /// query as they were sent, but for characters that no URI may hold.
    ///
    /// # Errors
    /// The request names no host, or a trusted proxy's header is malformed.
    pub fn uri(&self) -> Result<&str, Report> {
        let uri = self
            .rest()
            .uri
            .get_or_init(|| self.with_origin(|origin| origin.uri(&self.head.target))?);
        uri.as_deref().map_err(Report::clone)
    }

    /// The path and query of [`uri`](Self::uri). A path that begins with `//` gets `/.` in front,
    /// so that as a link it stays on this host.
    ///
    /// # Errors
    /// A trusted proxy's header is malformed.
    pub fn relative_uri(&self) -> Result<&str, Report> {
        let uri = self
            .rest()
            .relative_uri
            .get_or_init(|| self.with_origin(|origin| origin.relative_uri(&self.head.target)));
        uri.as_deref().map_err(Report::clone)
    }

    /// The client's address: the last one in the chain of proxies that is not a trusted proxy.
    ///
    /// It is `None` if the peer is not known, or if a trusted proxy gives no address for its client.
    pub fn client_ip(&self) -> Option<IpAddr> {
        self.settings
            .trust()
            .outside(self.peer, &self.head.headers)
            .ok()?
            .client
    }

    fn with_origin<T>(&self, make: impl FnOnce(UriStart<'_>) -> T) -> Result<T, Report> {
        UriStart::with_public(&self.head, self.peer, &self.settings, make)
    }

    fn rest(&self) -> &Rest {
        self.rest.get_or_init(Box::default)
    }

    fn rest_mut(&mut self) -> &mut Rest {
        self.rest();
        self.rest.get_mut().expect("it was just made")
    }
}

impl ContextBuilder {
    #[inline]
    fn assemble<'r>(self, head: Head<'r>, body: Body<'r>) -> Context<'r> {
        let query: Cow<'r, [u8]> = match &head.target.query {
            None => Cow::Borrowed(&[]),
            Some(Cow::Borrowed(query)) => query.as_bytes().into(),
            Some(Cow::Owned(query)) => query.clone().into_bytes().into(),
        };
        Context {
            defaults: default_namespaces(&head.method, &query, &body),
            query: Form::query(query).limits(*self.settings.limit()),
            settings: self.settings,
            peer: self.peer,
            peer_port: self.peer_port,
            head,
            body,
            arena: Arena::default(),
            rest: OnceLock::new(),
        }
    }
}

/// Where a field that names no namespace is looked for. A missing one is blamed on the first,
/// which should be where it belongs.
#[inline]
fn default_namespaces(method: &Method, query: &[u8], body: &Body<'_>) -> &'static [&'static str] {
    let has_body = !matches!(body, Body::Empty);
    match *method {
        Method::POST | Method::PUT | Method::PATCH => &["post", "get"],
        _ if !has_body => &["get"],
        // Caches tell these requests apart by their URI alone, so a body must not override it.
        Method::GET | Method::HEAD if body.is_unsupported() => &["get"],
        Method::GET | Method::HEAD if !query.is_empty() => &["get", "post"],
        _ => &["post", "get"],
    }
}

/// The same default namespaces with the route's parameters.
fn with_route(defaults: &'static [&'static str]) -> &'static [&'static str] {
    match defaults {
        ["get"] => &["get", "path"],
        ["post", "get"] => &["post", "get", "path"],
        ["get", "post"] => &["get", "post", "path"],
        other => other,
    }
}

impl fmt::Debug for Context<'_> {
    /// Leaves out the query, the headers and all values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("method", &self.head.method)
            .field("path", &self.head.target.path)
            .finish_non_exhaustive()
    }
}
