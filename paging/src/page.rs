//! Paging by page number.

use http::{HeaderMap, Response};
use reqsieve_core::Report;

use crate::address::{Address, Slot};
use crate::{fault, headers};

/// The largest offset that SQL databases take.
const MAX_OFFSET: u64 = i64::MAX.unsigned_abs();

/// One numbered page of a list, from [`Paging::page`](crate::Paging::page).
///
/// Fetch [`size`](Self::size) items from [`offset`](Self::offset), tell the page the
/// [total](Self::with_total) or [how many came](Self::with_count), and send its
/// [`headers`](Self::headers).
///
/// ```
/// use reqsieve::paging::Paging;
///
/// let page = Paging::new().page_of_url("https://example.com/books?page=1&pagesize=10")?;
/// assert_eq!((page.offset(), page.size()), (10, 10));
///
/// let page = page.with_total(15);
/// assert!(page.has_prev() && !page.has_next());
/// assert!(page.headers().contains_key("link"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page {
    address: Address,
    first: u32,
    /// How many pages come before this one.
    index: u64,
    /// At least 1.
    size: u32,
    is_paged: bool,
    count: Option<usize>,
    total: Option<u64>,
    etag: Option<String>,
}

impl Page {
    pub(crate) fn new(
        address: Address,
        first: u32,
        index: i128,
        size: u32,
        is_paged: bool,
    ) -> Result<Self, Report> {
        let page = Self {
            address,
            first,
            index: 0,
            size,
            is_paged,
            count: None,
            total: None,
            etag: None,
        };
        match u64::try_from(index) {
            Ok(index) if index <= page.max_index() => Ok(Self { index, ..page }),
            _ => Err(fault::too_far(
                page.address.name(Slot::Position),
                page.number_at(page.max_index()),
            )),
        }
    }

    /// Tells how many items this page got. There is a next page if it is full.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self {
            count: Some(count),
            ..self
        }
    }

    /// Tells how many items the whole list has, which makes the next and the last page exact.
    #[must_use]
    pub fn with_total(self, total: u64) -> Self {
        Self {
            total: Some(total),
            ..self
        }
    }

    /// Tells the whole list's entity tag, by which a client sees that it changed between pages.
    /// Control characters and those outside ASCII are percent-encoded.
    #[must_use]
    pub fn with_etag(self, etag: impl Into<String>) -> Self {
        Self {
            etag: Some(etag.into()),
            ..self
        }
    }

    /// The page's number.
    pub fn number(&self) -> u64 {
        self.number_at(self.index)
    }

    /// How many items a page holds: SQL's `LIMIT`.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// How many items come before this page: SQL's `OFFSET`. It always fits an `i64`.
    pub fn offset(&self) -> u64 {
        self.index * u64::from(self.size)
    }

    /// Whether the request asked for paging, in its query or with `Prefer`.
    pub fn is_paged(&self) -> bool {
        self.is_paged
    }

    /// Whether this is not the first page.
    pub fn has_prev(&self) -> bool {
        self.index > 0
    }

    /// Whether another page follows. Told neither the total nor the count, one does.
    pub fn has_next(&self) -> bool {
        match self.last_index() {
            Some(last) => self.index < last,
            None => {
                self.index < self.max_index()
                    && self
                        .count
                        .is_none_or(|count| count as u64 >= u64::from(self.size))
            }
        }
    }

    /// The last page's number, if the total is known. An empty list has one page.
    pub fn last_number(&self) -> Option<u64> {
        self.last_index().map(|index| self.number_at(index))
    }

    /// The URI of the whole list: the request's, without the page parameters.
    pub fn resource_uri(&self) -> String {
        self.address.resource()
    }

    /// The request's URI without any query.
    pub fn uri_without_query(&self) -> &str {
        self.address.without_query()
    }

    /// The URI of any page of this size. Every other parameter stays as it was sent.
    pub fn uri_of(&self, number: u64) -> String {
        self.address.with(
            Some(&number.max(self.first.into()).to_string()),
            Some(self.size),
        )
    }

    /// The first page's URI.
    pub fn first_uri(&self) -> String {
        self.uri_of(self.first.into())
    }

    /// The previous page's URI; on the first page, its own; past the end, the last page's.
    pub fn prev_uri(&self) -> String {
        let before = self.number() - u64::from(self.has_prev());
        self.uri_of(self.last_number().map_or(before, |last| last.min(before)))
    }

    /// The next page's URI; on the last page, its own.
    pub fn next_uri(&self) -> String {
        self.uri_of(self.number() + u64::from(self.has_next()))
    }

    /// The last page's URI, if the total is known.
    pub fn last_uri(&self) -> Option<String> {
        self.last_number().map(|number| self.uri_of(number))
    }

    /// Those of `first`, `prev`, `next` and `last` that exist, each with its URI.
    pub fn links(&self) -> impl Iterator<Item = (&'static str, String)> + use<> {
        [
            ("first", Some(self.first_uri())),
            ("prev", self.has_prev().then(|| self.prev_uri())),
            ("next", self.has_next().then(|| self.next_uri())),
            ("last", self.last_uri()),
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

    /// A 303 to the first page, if the request's query names no page and no size.
    pub fn redirect<B: Default>(&self) -> Option<Response<B>> {
        (!self.address.is_of_a_page()).then(|| headers::see_other(self.first_uri()))
    }

    fn number_at(&self, index: u64) -> u64 {
        index + u64::from(self.first)
    }

    fn max_index(&self) -> u64 {
        MAX_OFFSET / u64::from(self.size)
    }

    fn last_index(&self) -> Option<u64> {
        self.total
            .map(|total| (total.saturating_sub(1) / u64::from(self.size)).min(self.max_index()))
    }
}
