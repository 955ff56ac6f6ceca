//! reqsieve hands a web handler clean, typed values. It reads the query, the body and the headers,
//! runs each field through sanitizers and validators, and gives you a struct or a [`Report`] of
//! every fault.
//!
//! This is the API reference. The tutorial, the recipes and the reference of every filter are the
//! Markdown pages in the package's `docs` folder, and `README.md` lists them.
//!
//! # Read a request into a struct
//!
//! A field's type says whether it must be sent and what it converts to. [`filters`] add the rest.
//!
//! ```
//! use reqsieve::{Context, Format, Sieve, http::Request};
//!
//! #[derive(Debug, Sieve)]
//! struct Signup {
//!     #[sieve(trim, lower, email)]
//!     email: String,
//!     #[sieve(between(13, 120))]
//!     age: Option<u8>,
//! }
//!
//! let request = Request::get("/?email=+Ann@Example.com&age=34").body("")?;
//! let signup = Signup::sieve(&Context::from_request(&request)?)?;
//! assert_eq!((signup.email.as_str(), signup.age), ("ann@example.com", Some(34)));
//!
//! let request = Request::get("/?age=9").body("")?;
//! let report = Signup::sieve(&Context::from_request(&request)?).unwrap_err();
//! assert_eq!(
//!     report.render(Format::Flat),
//!     r#"{"email":["email is required"],"age":["age must be between 13 and 120"]}"#
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
#![cfg_attr(
    any(feature = "axum", feature = "actix-web"),
    doc = "In axum and actix-web, the extractor [`web::Sieved`] does this before the handler runs."
)]
#![cfg_attr(
    not(any(feature = "axum", feature = "actix-web")),
    doc = "The features `axum` and `actix-web` add extractors that do this before a handler runs."
)]
//!
//! # Keep the rules in a file
//!
//! [`RuleSet::from_file`] loads TOML or JSON. Input that no rule declares is dropped.
//!
//! ```
//! use reqsieve::{Json, RuleSetBuilder};
//!
//! let file = r#"
//!     [fields]
//!     "items.*.qty" = "required|integer|min:1"
//! "#;
//! let rules = RuleSetBuilder::from_toml(file)?.build()?;
//! let body = Json::new(br#"{"items": [{"qty": "2"}], "admin": true}"#);
//! assert_eq!(rules.check(&body)?.to_string(), r#"{"items":[{"qty":2}]}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Check one value
//!
//! ```
//! let tag = reqsieve::Pipeline::new("trim|lower|slug")?;
//! assert_eq!(tag.check(" Sea-Tales ")?.as_str(), Some("sea-tales"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look next
//!
//! | To | See |
//! |---|---|
//! | Find a filter | [`filters`] |
//! | Read one variable, a cookie or an `.ini` file | [`Context`], [`Namespace`] |
//! | Take a file, or a partial update | [`Upload`], [`Patch`] |
//! | Write a check of your own | [`Rule::validator`] for one value, [`Rule::check`] with other fields, [`Rule::async_check`] to await, [`plugin`] for a named filter |
//! | Answer a refused request | [`Report`], [`Violation`], [`Format`] |
//! | Change or translate messages | [`Messages`] |
//! | Set limits, or run behind a proxy | [`Settings`], [`Limits`] |
//! | Page a list | [`paging`] |
//! | Make JSON Schema, OpenAPI or HTML attributes | [`export`] |
//! | Find a bad rule at start-up | [`Registry::check_all`] |

#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod shortcuts;

pub use http;
pub use reqsieve_core::typed::{Blame, Patch};
pub use reqsieve_core::{
    AsPipeline, Cause, Contents, Dialect, Field, Flaw, Format, Input, JsonError, JsonText, Kind,
    List, Map, Messages, Namespace, Number, Outcome, Pipeline, Registry, Report, Rule, RuleError,
    RuleSet, RuleSetBuilder, Services, Sieve, Source, StaticRule, Stop, Unknown, Upload, Value,
    Violation, export, plugin, rule, typed,
};
#[cfg(feature = "derive")]
pub use reqsieve_derive::Sieve;
#[doc(inline)]
pub use reqsieve_paging as paging;
pub use reqsieve_sources::{
    BaseUrl, Context, ContextBuilder, Encoding, Form, Json, Limits, Network, ProxyHeader,
    SettingError, Settings,
};
#[cfg(any(feature = "axum", feature = "actix-web"))]
#[doc(inline)]
pub use reqsieve_web as web;
pub use serde;

/// Every built-in filter as a typed constructor.
///
/// A constructor takes the arguments that its filter needs. If the filter has options, it gives a
/// builder with a method for each, which can be used wherever an `impl Into<Rule>` can.
///
/// ```
/// use reqsieve::filters::{alpha_num, any, email, max_length, trim};
/// use reqsieve::{Pipeline, Rule};
///
/// let name = alpha_num().ascii() | max_length(20);
/// let login = Pipeline::new(trim() | any([Rule::from(email()), name]))?;
/// assert_eq!(login.check(" ann7 ")?.as_str(), Some("ann7"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Later releases add filters. Import a plugin's constructors by name, and they win over a new
/// built-in of the same name in `filters::*`.
pub mod filters {
    #[allow(
        unused_imports,
        unreachable_pub,
        reason = "it is empty without its cargo features"
    )]
    pub use reqsieve_filters_extra::*;
    pub use reqsieve_filters_std::*;
}

/// What most handlers need: `use reqsieve::prelude::*`.
///
/// It holds no filter, and no name that axum or actix-web also has, such as `Form` and `Json`.
pub mod prelude {
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    #[doc(no_inline)]
    pub use crate::web::{
        CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm, SievedHead,
        SievedJson, SievedPath, SievedQuery,
    };
    #[doc(no_inline)]
    pub use crate::{Context, Format, Patch, Report, Rule, RuleSet, Sieve, Upload, rule};
}

/// What `#[derive(Sieve)]` expands to. It may change in any release.
#[doc(hidden)]
pub mod __derive {
    pub use reqsieve_core::__private::derived::*;
    pub use reqsieve_core::__private::inventory;
    #[cfg(feature = "utoipa")]
    pub use reqsieve_core::__private::utoipa;
    pub use reqsieve_core::__site as site;
    pub use reqsieve_core::typed::kinds;
}

/// Wraps what `#[sieve(utoipa)]` expands to.
#[cfg(feature = "utoipa")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_utoipa {
    ($($impls:tt)*) => { $($impls)* };
}

#[cfg(not(feature = "utoipa"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_utoipa {
    ($($impls:tt)*) => {
        ::core::compile_error!("`#[sieve(utoipa)]` needs reqsieve's cargo feature `utoipa`");
    };
}

/// What the `reqsieve` program needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use reqsieve_core::__private::{FilterHelp, RuleFile};
    pub use reqsieve_sources::__private::decode_text;
}
