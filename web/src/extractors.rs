//! What a handler can take as an argument, and how each is made of a request.

use std::ops::{Deref, DerefMut};

use reqsieve_paging::{CursorPage, Page};
use reqsieve_sources::Context;
use serde::de::DeserializeOwned;

use crate::Rejection;
use crate::incoming::{Head, Incoming};

/// A clean struct, read from the route's parameters, the body and the query.
///
/// A field is taken from the first of those three that has its name, unless it names a namespace.
/// The body may be a form, multipart or JSON. Database rules and async checks run last, with the
/// configured [database](crate::Config::database) and [state](crate::Config::state).
///
/// It reads the body, so a handler can have only one, and in axum it is the last argument.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Review {
///     book: u32,
///     #[sieve(trim, max(500))]
///     text: String,
/// }
///
/// async fn review(Sieved(review): Sieved<Review>) -> String {
///     format!("{}: {}", review.book, review.text)
/// }
///
/// let app = Router::new().route("/books/{book}", post(review));
/// assert_eq!(send(&app, "POST /books/7", "text=+Good"), "200 7: Good");
/// assert!(send(&app, "POST /books/7", "text=").starts_with("400"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sieved<T>(pub T);

/// Like [`Sieved`], but it leaves the body alone: for middleware, for a WebSocket handshake, and
/// beside another extractor of the body.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::put};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Target {
///     #[sieve(slug)]
///     name: String,
/// }
///
/// async fn save(SievedHead(target): SievedHead<Target>, body: String) -> String {
///     format!("{}: {} bytes", target.name, body.len())
/// }
///
/// let app = Router::new().route("/notes/{name}", put(save));
/// assert_eq!(send(&app, "PUT /notes/to-do", "Buy milk"), "200 to-do: 8 bytes");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedHead<T>(pub T);

/// A clean struct, read from a JSON body alone. It takes the place of the framework's `Json`.
///
/// Values are read exactly as `serde_json` reads them: `""` is text, and `"7"` is not a number.
/// Only a field that names its namespace with `from` is read from anywhere else. A body of another
/// type is a 415.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::prelude::*;
///
/// async fn total(SievedJson(prices): SievedJson<Vec<u32>>) -> String {
///     prices.into_iter().map(u64::from).sum::<u64>().to_string()
/// }
///
/// let app = Router::new().route("/total", post(total));
/// assert_eq!(send(&app, "POST /total", "[3, 4]"), "200 7");
/// assert!(send(&app, "POST /total", r#"[3, "4"]"#).starts_with("400"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedJson<T>(pub T);

/// A clean struct, read from a urlencoded body alone. It takes the place of the framework's `Form`.
///
/// In axum it reads the query of a `GET`, as `Form` does there. For uploads, take [`Sieved`].
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Login {
///     #[sieve(trim, lower, email)]
///     email: String,
/// }
///
/// async fn log_in(SievedForm(login): SievedForm<Login>) -> String {
///     login.email
/// }
///
/// let app = Router::new().route("/login", post(log_in));
/// assert_eq!(send(&app, "POST /login", "email=Ann@Example.com"), "200 ann@example.com");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedForm<T>(pub T);

/// A clean struct, read from the query alone. It takes the place of the framework's `Query`, and
/// leaves the body alone.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::get};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Search {
///     #[sieve(squish, max(80))]
///     q: String,
/// }
///
/// async fn search(SievedQuery(search): SievedQuery<Search>) -> String {
///     search.q
/// }
///
/// let app = Router::new().route("/books", get(search));
/// assert_eq!(send(&app, "GET /books?q=+white++whale", ""), "200 white whale");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedQuery<T>(pub T);

/// A clean struct or map, read from the route's parameters alone. It takes the place of the
/// framework's `Path`, and leaves the body alone.
///
/// Parameters are found by their names, so a tuple or a single value needs a struct around it.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::get};
/// use reqsieve::prelude::*;
///
/// #[derive(Sieve)]
/// struct Shelf {
///     #[sieve(lower, slug)]
///     genre: String,
/// }
///
/// async fn shelf(SievedPath(shelf): SievedPath<Shelf>) -> String {
///     shelf.genre
/// }
///
/// let app = Router::new().route("/shelves/{genre}", get(shelf));
/// assert_eq!(send(&app, "GET /shelves/Sea-Tales", ""), "200 sea-tales");
/// assert!(send(&app, "GET /shelves/a%20b", "").starts_with("400"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedPath<T>(pub T);

/// A [`Sieved`], [`SievedJson`] or [`SievedForm`] that is `None` if there is no body, a
/// [`SievedQuery`] that is `None` if there is no query, or a [`SievedPath`] that is `None` if the
/// route has no parameters. Bad input is still a [`Rejection`].
///
/// In axum, `Option` does the same. In actix-web, `Option` turns every failure into `None`.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::prelude::*;
///
/// async fn count(IfSent(ids): IfSent<SievedJson<Vec<u32>>>) -> String {
///     ids.map_or(0, |ids| ids.len()).to_string()
/// }
///
/// let app = Router::new().route("/count", post(count));
/// assert_eq!(send(&app, "POST /count", "[3, 4]"), "200 2");
/// assert_eq!(send(&app, "POST /count", ""), "200 0");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IfSent<E>(pub Option<E>);

/// The request as a [`Context`], with its route's parameters: for rule sets, single variables,
/// borrowed fields, the request's URI and the client's address.
///
/// It reads the body, as [`Sieved`] does.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::get};
/// use reqsieve::prelude::*;
///
/// async fn greet(RequestContext(cx): RequestContext) -> Result<String, Rejection> {
///     let name: String = cx.query().get("name", rule!("default:you|trim|max:40"))?;
///     Ok(format!("Hello, {name}"))
/// }
///
/// let app = Router::new().route("/", get(greet));
/// assert_eq!(send(&app, "GET /?name=+Ann", ""), "200 Hello, Ann");
/// ```
#[derive(Debug)]
pub struct RequestContext(pub Context<'static>);

/// The page that the request asks for by number.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::get};
/// use reqsieve::prelude::*;
///
/// async fn books(Paged(page): Paged) -> (axum::http::HeaderMap, String) {
///     let items = format!("{} from {}", page.size(), page.offset());
///     (page.with_total(45).headers(), items)
/// }
///
/// let app = Router::new().route("/books", get(books));
/// assert_eq!(send(&app, "GET /books?page=2&pagesize=10", ""), "200 10 from 20");
/// ```
#[derive(Clone, Debug)]
pub struct Paged(pub Page);

/// The page that the request asks for by a cursor, which holds a `C`.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::get};
/// use reqsieve::{paging::Paging, prelude::*, web::Config};
///
/// async fn books(CursorPaged(page): CursorPaged<u64>) -> String {
///     format!("after id {}", page.cursor().unwrap_or(&0))
/// }
///
/// let paging = Paging::new().cursor_key("a long and random secret of your own");
/// let request = format!("GET /books?cursor={}", paging.seal(&42)?);
/// let app = Router::new().route("/books", get(books)).layer(Config::new().paging(paging));
/// assert_eq!(send(&app, &request, ""), "200 after id 42");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CursorPaged<C>(pub CursorPage<C>);

impl<H: Head> Incoming<H> {
    pub(crate) fn request_context(self) -> Result<RequestContext, Rejection> {
        Ok(RequestContext(self.into_context()?.0))
    }

    pub(crate) fn page(self) -> Result<Paged, Rejection> {
        let (context, config) = self.into_context()?;
        let page = config.choices().paging.page(&context);
        page.map(Paged)
            .map_err(|report| Rejection::of_context(report, config, context))
    }

    pub(crate) fn cursor_page<C: DeserializeOwned>(self) -> Result<CursorPaged<C>, Rejection> {
        let (context, config) = self.into_context()?;
        let page = config.choices().paging.cursor_page(&context);
        page.map(CursorPaged)
            .map_err(|report| Rejection::of_context(report, config, context))
    }
}

macro_rules! wrappers {
    ($($wrapper:ident $(<$parameter:ident>)? => $inner:ty,)*) => {$(
        impl $(<$parameter>)? Deref for $wrapper $(<$parameter>)? {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl $(<$parameter>)? DerefMut for $wrapper $(<$parameter>)? {
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }
    )*};
}

wrappers! {
    Sieved<T> => T,
    SievedHead<T> => T,
    SievedJson<T> => T,
    SievedForm<T> => T,
    SievedQuery<T> => T,
    SievedPath<T> => T,
    IfSent<E> => Option<E>,
    RequestContext => Context<'static>,
    Paged => Page,
    CursorPaged<C> => CursorPage<C>,
}

/// Handlers call this method on actix-web's own extractors.
macro_rules! into_inner {
    ($($wrapper:ident),*) => {$(
        impl<T> $wrapper<T> {
            /// The clean struct.
            pub fn into_inner(self) -> T {
                self.0
            }
        }
    )*};
}

into_inner!(SievedJson, SievedForm, SievedQuery, SievedPath);
