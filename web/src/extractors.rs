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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sieved<T>(pub T);

/// Like [`Sieved`], but it leaves the body alone: for middleware, for a WebSocket handshake, and
/// beside another extractor of the body.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedHead<T>(pub T);

/// A clean struct, read from a JSON body alone. It takes the place of the framework's `Json`.
///
/// Values are read exactly as `serde_json` reads them: `""` is text, and `"7"` is not a number.
/// Only a field that names its namespace with `from` is read from anywhere else. A body of another
/// type is a 415.
///
/// ```
/// # use reqsieve_web::SievedJson;
/// async fn total(SievedJson(prices): SievedJson<Vec<u32>>) -> String {
///     prices.into_iter().map(u64::from).sum::<u64>().to_string()
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedJson<T>(pub T);

/// A clean struct, read from a urlencoded body alone. It takes the place of the framework's `Form`.
///
/// In axum it reads the query of a `GET`, as `Form` does there. For uploads, take [`Sieved`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedForm<T>(pub T);

/// A clean struct, read from the query alone. It takes the place of the framework's `Query`, and
/// leaves the body alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SievedQuery<T>(pub T);

/// A [`Sieved`], [`SievedJson`] or [`SievedForm`] that is `None` if there is no body, or a
/// [`SievedQuery`] that is `None` if there is no query. Bad input is still a [`Rejection`].
///
/// In axum, `Option` does the same. In actix-web, `Option` turns every failure into `None`.
///
/// ```
/// # use reqsieve_web::{IfSent, SievedJson};
/// async fn count(IfSent(ids): IfSent<SievedJson<Vec<u32>>>) -> String {
///     ids.map_or(0, |ids| ids.len()).to_string()
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IfSent<E>(pub Option<E>);

/// The request as a [`Context`], with its route's parameters: for rule sets, single variables,
/// borrowed fields, the request's URI and the client's address.
///
/// It reads the body, as [`Sieved`] does.
#[derive(Debug)]
pub struct RequestContext(pub Context<'static>);

/// The page that the request asks for by number.
#[derive(Clone, Debug)]
pub struct Paged(pub Page);

/// The page that the request asks for by a cursor, which holds a `C`.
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

into_inner!(SievedJson, SievedForm, SievedQuery);
