//! The choices that hold for every paged request.

mod openapi;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use reqsieve_core::{Input, Report};
use reqsieve_sources::Context;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::address::{Address, Slot};
use crate::{CursorPage, Page, cursor, fault, prefer, url};

/// Parameter names, sizes and the cursor key.
///
/// ```
/// use reqsieve::paging::Paging;
///
/// let paging = Paging::new().size_name("per_page").first_page(1).default_size(20).max_size(100);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Paging {
    page_name: Cow<'static, str>,
    size_name: Cow<'static, str>,
    cursor_name: Cow<'static, str>,
    first_page: u32,
    default_size: u32,
    max_size: u32,
    key: Option<Arc<[u8]>>,
    old_keys: Vec<Arc<[u8]>>,
}

impl Paging {
    /// The names `page`, `pagesize` and `cursor`; first page 0; size 100, and 1,000 at most;
    /// cursors that are not signed.
    pub const fn new() -> Self {
        Self {
            page_name: Cow::Borrowed("page"),
            size_name: Cow::Borrowed("pagesize"),
            cursor_name: Cow::Borrowed("cursor"),
            first_page: 0,
            default_size: 100,
            max_size: 1000,
            key: None,
            old_keys: Vec::new(),
        }
    }

    /// Names the query parameter of the page number, such as `p` or `page[number]`.
    pub fn page_name(self, name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            page_name: name.into(),
            ..self
        }
    }

    /// Names the query parameter of the page size.
    pub fn size_name(self, name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            size_name: name.into(),
            ..self
        }
    }

    /// Names the query parameter of the cursor.
    pub fn cursor_name(self, name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            cursor_name: name.into(),
            ..self
        }
    }

    /// Sets the number of the first page.
    pub fn first_page(self, number: u32) -> Self {
        Self {
            first_page: number,
            ..self
        }
    }

    /// Sets the size for a request that asks for none. The largest size caps it.
    pub fn default_size(self, size: u32) -> Self {
        Self {
            default_size: size,
            ..self
        }
    }

    /// Sets the largest size. A request for more gets this many.
    pub fn max_size(self, size: u32) -> Self {
        Self {
            max_size: size,
            ..self
        }
    }

    /// Signs cursors with a secret, best 32 random bytes, and refuses those without its signature.
    /// A client can still read what a cursor holds.
    pub fn cursor_key(self, key: impl AsRef<[u8]>) -> Self {
        Self {
            key: Some(key.as_ref().into()),
            ..self
        }
    }

    /// Adds a key whose cursors are opened too, though none is signed with it. To change keys, make
    /// the present [`cursor_key`](Self::cursor_key) an old one until its cursors are out of use.
    pub fn old_cursor_key(mut self, key: impl AsRef<[u8]>) -> Self {
        self.old_keys.push(key.as_ref().into());
        self
    }

    /// The page that a request asks for. Its URIs are relative if the request names no host.
    ///
    /// # Errors
    /// A 400 if the page or the size is no integer, or the offset is past 2<sup>63</sup> − 1. A
    /// server error if a size of this `Paging` is 0, or its names are empty or the same.
    pub fn page(&self, cx: &Context<'_>) -> Result<Page, Report> {
        let read = || {
            let address = self.address(cx, &self.page_name)?;
            let (number, size) = both(address.integer(Slot::Position), self.size(cx, &address))?;
            let is_paged = number.is_some() || size.is_asked;
            let index = number.map_or(0, |number| {
                number.saturating_sub(self.first_page.into()).max(0)
            });
            Page::new(address, self.first_page, index, size.items, is_paged)
        };
        read().map_err(|report| worded(report, cx))
    }

    /// The page that a URL asks for: an `http` or `https` one, or a path with its query.
    ///
    /// # Errors
    /// As [`page`](Self::page), and a 400 if the text is no such URL.
    pub fn page_of_url(&self, url: &str) -> Result<Page, Report> {
        self.page(&Context::from_request(&url::request(url)?)?)
    }

    /// The cursor and the size that a request asks for.
    ///
    /// # Errors
    /// A 400 if the size is no integer, or [`open`](Self::open) refuses the cursor. A server error
    /// as for [`page`](Self::page).
    pub fn cursor_page<C: DeserializeOwned>(
        &self,
        cx: &Context<'_>,
    ) -> Result<CursorPage<C>, Report> {
        let read = || {
            let address = self.address(cx, &self.cursor_name)?;
            let cursor = address
                .text(Slot::Position)
                .and_then(|text| text.map(|text| self.open(&text)).transpose());
            let (cursor, size) = both(cursor, self.size(cx, &address))?;
            let is_paged = cursor.is_some() || size.is_asked;
            Ok(CursorPage::new(
                address,
                self.key.clone(),
                cursor,
                size.items,
                is_paged,
            ))
        };
        read().map_err(|report| worded(report, cx))
    }

    /// The cursor and the size that a URL asks for.
    ///
    /// # Errors
    /// As [`cursor_page`](Self::cursor_page), and a 400 if the text is no URL.
    pub fn cursor_page_of_url<C: DeserializeOwned>(
        &self,
        url: &str,
    ) -> Result<CursorPage<C>, Report> {
        self.cursor_page(&Context::from_request(&url::request(url)?)?)
    }

    /// Makes a cursor of a value, for a response body. It holds only letters, digits, `-` and `_`,
    /// and every later release opens it.
    ///
    /// # Errors
    /// A server error if the value fails to serialize, or the key is empty.
    pub fn seal<C: Serialize + ?Sized>(&self, value: &C) -> Result<String, Report> {
        cursor::seal(value, self.key.as_deref())
    }

    /// The value in a cursor.
    ///
    /// # Errors
    /// A 400 if the cursor is damaged, was not made with one of the keys, or holds no `C`. A server
    /// error if a key is empty, or there are only old ones.
    pub fn open<C: DeserializeOwned>(&self, cursor: &str) -> Result<C, Report> {
        // Anyone could then make a cursor, which whoever set a key does not expect.
        if self.key.is_none() && !self.old_keys.is_empty() {
            return Err(Report::internal(
                "there is an old cursor key, but no `cursor_key`",
            ));
        }
        let old_keys = self.old_keys.iter().map(|key| Some(&**key));
        let mut keys = [self.key.as_deref()].into_iter().chain(old_keys);
        keys.find_map(|key| cursor::open(cursor, key).transpose())
            .unwrap_or_else(|| Err(fault::cursor(&self.cursor_name)))
    }

    fn address(&self, cx: &Context<'_>, position_name: &str) -> Result<Address, Report> {
        if position_name == self.size_name || position_name.is_empty() || self.size_name.is_empty()
        {
            return Err(Report::internal(
                "the paging parameters need two different names",
            ));
        }
        if self.default_size == 0 || self.max_size == 0 {
            return Err(Report::internal(
                "the default and the largest page size must be 1 or more",
            ));
        }
        // This holds the query to its limits before anything is copied from it.
        cx.query().unchecked()?;
        let uri = cx.uri().or_else(|_| cx.relative_uri())?;
        Ok(Address::new(uri, position_name, &self.size_name))
    }

    fn size(&self, cx: &Context<'_>, address: &Address) -> Result<Size, Report> {
        let asked = address
            .integer(Slot::Size)?
            .or_else(|| prefer::max_member_count(cx.headers()));
        let wanted = asked
            .filter(|size| *size >= 1)
            .map_or(self.default_size, |size| {
                u32::try_from(size).unwrap_or(u32::MAX)
            });
        Ok(Size {
            items: wanted.min(self.max_size),
            is_asked: asked.is_some(),
        })
    }
}

struct Size {
    items: u32,
    is_asked: bool,
}

/// Both values, or every error.
fn both<A, B>(one: Result<A, Report>, other: Result<B, Report>) -> Result<(A, B), Report> {
    match (one, other) {
        (Err(mut one), Err(other)) => {
            one.merge(other);
            Err(one)
        }
        (one, other) => Ok((one?, other?)),
    }
}

fn worded(report: Report, cx: &Context<'_>) -> Report {
    report.worded(cx.registry().messages(), cx.languages())
}

impl Default for Paging {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Paging {
    /// Leaves out the key.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paging")
            .field("page_name", &self.page_name)
            .field("size_name", &self.size_name)
            .field("cursor_name", &self.cursor_name)
            .field("first_page", &self.first_page)
            .field("default_size", &self.default_size)
            .field("max_size", &self.max_size)
            .field("signs", &self.key.is_some())
            .finish_non_exhaustive()
    }
}
