//! Paging by cursor.

use std::fmt;
use std::sync::Arc;

use http::{HeaderMap, Response};
use reqsieve_core::Report;
use serde::Serialize;

use crate::address::Address;
use crate::{cursor, headers};

/// One page of a list that may change while it is read, from
/// [`Paging::cursor_page`](crate::Paging::cursor_page).
///
/// `C` says where a page starts, usually by the sort key of the item before it.
///
/// ```
/// use reqsieve::paging::Paging;
///
/// let paging = Paging::new().cursor_key(b"a secret that only the server has");
/// let first = paging.cursor_page_of_url::<u64>("https://example.com/books?pagesize=2")?;
/// assert_eq!(first.cursor(), None);
///
/// let next = first.with_next(&17)?.next_uri().unwrap();
/// assert_eq!(paging.cursor_page_of_url::<u64>(&next)?.cursor(), Some(&17));
/// # Ok::<(), reqsieve::Report>(())
/// ```
#[derive(Clone)]
pub struct CursorPage<C> {
    address: Address,
    key: Option<Arc<[u8]>>,
    cursor: Option<C>,
    size: u32,
    is_paged: bool,
    prev: Option<String>,
    next: Option<String>,
    etag: Option<String>,
}

impl<C: Serialize> CursorPage<C> {
    /// Tells where the next page starts. Until then there is none.
    ///
    /// # Errors
    /// As [`Paging::seal`](crate::Paging::seal).
    pub fn with_next(self, start: &C) -> Result<Self, Report> {
        Ok(Self {
            next: Some(cursor::seal(start, self.key.as_deref())?),
            ..self
        })
    }

    /// Tells the cursor of the previous page. Until then there is none.
    ///
    /// # Errors
    /// As [`Paging::seal`](crate::Paging::seal).
    pub fn with_prev(self, start: &C) -> Result<Self, Report> {
        Ok(Self {
            prev: Some(cursor::seal(start, self.key.as_deref())?),
            ..self
        })
    }
}

impl<C> CursorPage<C> {
    pub(crate) fn new(
        address: Address,
        key: Option<Arc<[u8]>>,
        cursor: Option<C>,
        size: u32,
        is_paged: bool,
    ) -> Self {
        Self {
            address,
            key,
            cursor,
            size,
            is_paged,
            prev: None,
            next: None,
            etag: None,
        }
    }

    /// Tells the whole list's entity tag, as [`Page::with_etag`](crate::Page::with_etag) does.
    #[must_use]
    pub fn with_etag(self, etag: impl Into<String>) -> Self {
        Self {
            etag: Some(etag.into()),
            ..self
        }
    }

    /// The value in the request's cursor; `None` on the first page. Without a key, a client can
    /// make up any value.
    pub fn cursor(&self) -> Option<&C> {
        self.cursor.as_ref()
    }

    /// How many items a page holds.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// Whether the request asked for paging, in its query or with `Prefer`.
    pub fn is_paged(&self) -> bool {
        self.is_paged
    }

    /// The URI of the whole list: the request's, without the cursor and the size.
    pub fn resource_uri(&self) -> String {
        self.address.resource()
    }

    /// The first page's URI.
    pub fn first_uri(&self) -> String {
        self.address.with(None, Some(self.size))
    }

    /// The previous page's URI, after [`with_prev`](Self::with_prev).
    pub fn prev_uri(&self) -> Option<String> {
        Some(
            self.address
                .with(Some(self.prev.as_ref()?), Some(self.size)),
        )
    }

    /// The next page's URI, after [`with_next`](Self::with_next).
    pub fn next_uri(&self) -> Option<String> {
        Some(
            self.address
                .with(Some(self.next.as_ref()?), Some(self.size)),
        )
    }

    /// Those of `first`, `prev` and `next` that exist, each with its URI.
    pub fn links(&self) -> impl Iterator<Item = (&'static str, String)> + use<C> {
        [
            ("first", Some(self.first_uri())),
            ("prev", self.prev_uri()),
            ("next", self.next_uri()),
        ]
        .into_iter()
        .filter_map(|(relation, uri)| Some((relation, uri?)))
    }

    /// The value of the `Link` header: the page's type, the list as `canonical`, and the
    /// [`links`](Self::links). To stay under 3 KB it leaves links out, but never `next`.
    pub fn link_header(&self) -> String {
        headers::link(&self.resource_uri(), self.etag.as_deref(), self.links())
    }

    /// The response's `Link` and `Vary: Prefer` headers.
    pub fn headers(&self) -> HeaderMap {
        headers::of_page(self.link_header())
    }

    /// A 303 to the first page, if the request's query names no cursor and no size.
    pub fn redirect<B: Default>(&self) -> Option<Response<B>> {
        (!self.address.is_of_a_page()).then(|| headers::see_other(self.first_uri()))
    }
}

impl<C: fmt::Debug> fmt::Debug for CursorPage<C> {
    /// Leaves out the key.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CursorPage")
            .field("cursor", &self.cursor)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
