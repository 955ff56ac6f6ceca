//! The traits through which the engine reads an input, and the types of their optional methods.

pub use crate::compile::Consumer;
pub use crate::input::Arena;
use crate::{Contents, Registry, Report, Value};

/// One set of named values: a query string, a JSON body, a session.
///
/// A source is an [`Input`] by itself, and can be added to a request's context under a name.
///
/// ```
/// use reqsieve::{Contents, Context, Map, Report, Source, http::Request, rule};
///
/// struct Session {
///     user: u32,
/// }
///
/// impl Source for Session {
///     fn read(&self) -> Result<Contents<'_>, Report> {
///         Ok(Contents::new("session", Map::from_iter([("user", self.user)]).into()))
///     }
/// }
///
/// let request = Request::get("/").body("")?;
/// let cx = Context::from_request(&request)?.with_source("session", Session { user: 7 });
/// assert_eq!(cx.ns("session")?.get::<u32>("user", rule!("required|integer"))?, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Source: Send + Sync {
    /// The values, usually a map. This is called on every use, so decode once and keep the
    /// result: [`Value::view`] borrows a kept value at no cost.
    ///
    /// # Errors
    /// The source as a whole cannot be read.
    fn read(&self) -> Result<Contents<'_>, Report>;

    /// The values as this consumer expects them, where there is more than one reading. In a form,
    /// `user.name=Ann` is a path only for rules that declare `user.name`. A source that wraps
    /// another passes this call on, and the two below.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    #[inline]
    fn read_for(&self, _: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        self.read()
    }

    /// Where text that a sanitizer made can live as long as the source. Without one, such text
    /// cannot fill a `&str` field. In a request's context, the context's own is used.
    fn arena(&self) -> Option<&Arena> {
        None
    }

    /// How many violations a report keeps. In a request's context, the context's limit holds.
    fn violation_limit(&self) -> usize {
        Report::DEFAULT_LIMIT
    }
}

/// Everything that a rule set may read: one [`Source`], or a request with its namespaces.
///
/// ```
/// use reqsieve::{Context, Form, Input, Json, Report, Sieve, http::Request};
///
/// #[derive(Sieve)]
/// struct Search {
///     year: u16,
/// }
///
/// fn year(input: &impl Input) -> Result<u16, Report> {
///     Ok(Search::sieve(input)?.year)
/// }
///
/// assert_eq!(year(&Form::query(b"year=1851"))?, 1851);
/// assert_eq!(year(&Json::new(br#"{"year":1851}"#))?, 1851);
/// assert_eq!(year(&Context::from_request(&Request::get("/?year=1851").body("")?)?)?, 1851);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Input: Sync {
    /// The contents of a namespace.
    ///
    /// # Errors
    /// There is no such namespace, or it cannot be read.
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report>;

    /// See [`Source::read_for`].
    ///
    /// # Errors
    /// As for [`contents`](Self::contents).
    #[inline]
    fn contents_for(&self, namespace: &str, _: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        self.contents(namespace)
    }

    /// Where a field that names no namespace is looked for, in order. A field that is in none of
    /// them is reported as missing from the first.
    fn default_namespaces(&self) -> &[&str];

    /// The languages that the client wants its messages in, as in `Accept-Language`.
    fn languages(&self) -> Option<&str> {
        None
    }

    /// The filters for rules that are compiled on first use: `rule!` and `#[derive(Sieve)]`.
    #[inline]
    fn registry(&self) -> &Registry {
        Registry::global()
    }

    /// How many violations a report keeps. It counts the rest.
    fn max_violations(&self) -> usize {
        Report::DEFAULT_LIMIT
    }

    /// Where text that a sanitizer made can live as long as the input, for `&str` fields.
    fn text_arena(&self) -> Option<&Arena> {
        None
    }
}

impl<S: Source> Input for S {
    /// Every namespace but the source's own is empty.
    #[inline]
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report> {
        self.read().map(|own| own.if_named(namespace))
    }

    #[inline]
    fn contents_for(
        &self,
        namespace: &str,
        consumer: &Consumer<'_>,
    ) -> Result<Contents<'_>, Report> {
        if namespace.is_empty() {
            return self.read_for(consumer);
        }
        self.read_for(consumer).map(|own| own.if_named(namespace))
    }

    #[inline]
    fn default_namespaces(&self) -> &[&str] {
        &[""]
    }

    fn max_violations(&self) -> usize {
        self.violation_limit()
    }

    fn text_arena(&self) -> Option<&Arena> {
        self.arena()
    }
}

impl Source for Box<dyn Source + '_> {
    fn read(&self) -> Result<Contents<'_>, Report> {
        self.as_ref().read()
    }

    fn read_for(&self, consumer: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        self.as_ref().read_for(consumer)
    }

    fn arena(&self) -> Option<&Arena> {
        self.as_ref().arena()
    }

    fn violation_limit(&self) -> usize {
        self.as_ref().violation_limit()
    }
}

impl Source for Value<'_> {
    fn read(&self) -> Result<Contents<'_>, Report> {
        Ok(Contents::new("value", self.view()))
    }
}
