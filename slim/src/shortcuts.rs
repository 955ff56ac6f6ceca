//! Ready-made rules for reading one variable, for code that comes from botk/context.
//!
//! In these, blank text counts as present: it is checked like any other, and no default replaces it.
//! They are ordinary [`Rule`]s, so they join others with `|`, and a [`Pipeline`](crate::Pipeline)
//! compiles them once.
//!
//! ```
//! use reqsieve::{Context, Rule, http, shortcuts};
//!
//! let request = http::Request::get("/?title=%3Cb%3EHi%3C/b%3E&page=").body("")?;
//! let cx = Context::from_request(&request)?;
//!
//! let title: String = cx.query().get("title", shortcuts::string())?;
//! let order: String = cx.query().get("order", Rule::from("default:asc") | shortcuts::one_of(["asc", "desc"]))?;
//! assert_eq!((title.as_str(), order.as_str()), ("Hi", "asc"));
//! assert!(cx.query().get::<Option<u32>>("page", shortcuts::positive_int()).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::Rule;
use crate::filters::{
    self, blankable, filename, min_length, php_int, php_regexp, php_sanitize_string,
    php_sanitize_url,
};

/// One of these words, exactly.
pub fn one_of(words: impl IntoIterator<Item: Into<String>>) -> Rule {
    blankable() | filters::one_of(words.into_iter().map(Into::<String>::into))
}

/// Text that matches a pattern with its delimiters, such as `/^[a-z]+$/`, as under `php_regexp`.
pub fn pattern(pattern: impl Into<String>) -> Rule {
    blankable() | php_regexp(pattern)
}

/// A file name with an extension and without folders.
pub fn file_name() -> Rule {
    blankable() | filename()
}

/// An integer from 1, as `php_int` reads it.
pub fn positive_int() -> Rule {
    blankable() | php_int().min_range(1)
}

/// An integer from 0, as `php_int` reads it.
pub fn non_negative_int() -> Rule {
    blankable() | php_int().min_range(0)
}

/// Text as `php_sanitize_string` leaves it: without tags, and with quotes encoded.
pub fn string() -> Rule {
    blankable() | php_sanitize_string()
}

/// Text as `php_sanitize_url` leaves it, which must not be empty. It may be relative, and its
/// scheme is not checked: use `url` for a link that others will follow.
pub fn uri() -> Rule {
    blankable() | php_sanitize_url() | min_length(1)
}
