//! Paging for reqsieve: page numbers, cursors, page URIs and `Link` headers.
//!
//! [`Paging`] holds the parameter names and sizes. From a request it makes a [`Page`], or a
//! [`CursorPage`] for a list that changes while it is read.
//!
//! ```
//! use reqsieve::paging::Paging;
//!
//! let page = Paging::new().page_of_url("https://example.com/books?q=sea&page=2&pagesize=10")?;
//! assert_eq!((page.offset(), page.size()), (20, 10));
//!
//! let page = page.with_total(45);
//! assert_eq!(page.next_uri(), "https://example.com/books?q=sea&page=3&pagesize=10");
//! # Ok::<(), reqsieve::Report>(())
//! ```

mod address;
mod cursor;
mod cursor_page;
mod fault;
mod headers;
mod page;
mod paging;
mod prefer;
mod url;

pub use cursor_page::CursorPage;
pub use page::Page;
pub use paging::Paging;
