//! reqsieve with only the parts that you pick. By default those are the engine, the basic filters
//! and the derive.
//!
//! Depend on it under the name `reqsieve`, and the same source compiles as with the full crate:
//!
//! ```toml
//! [dependencies]
//! reqsieve = { package = "reqsieve-slim", version = "0.1", features = ["formats"] }
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `formats` | The filters for e-mail addresses, URLs, IP addresses, UUIDs and other formats |
//! | `patterns` | `regex`, `not_regex` and `pattern` |
//! | `php` | `patterns`, the `php_*` filters and `shortcuts` |
//! | `sources` | `Context`, `Form`, `Json`, `Settings` and `http` |
//! | `paging` | `sources`, and pages, cursors and `Link` headers |
//!
//! The `reqsieve` crate is this one with those five features on. Its other features are here too,
//! and its front page introduces the API.

#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod filters;
#[cfg(feature = "php")]
pub mod shortcuts;

#[cfg(feature = "sources")]
pub use http;
pub use reqsieve_core::typed::{Blame, Patch};
pub use reqsieve_core::{
    AsPipeline, Cause, Contents, Dialect, Field, Flaw, Format, Input, JsonError, JsonText, Kind,
    List, Map, Messages, Namespace, Number, Outcome, Pipeline, Registry, Report, Rule, RuleError,
    RuleSet, RuleSetBuilder, Services, Sieve, Source, StaticRule, Stop, Unknown, Upload, Valid,
    Validate, Validation, Value, Violation, export, plugin, rule, source, typed,
};
#[cfg(feature = "derive")]
pub use reqsieve_derive::{Sieve, Validate};
#[cfg(feature = "paging")]
#[doc(inline)]
pub use reqsieve_paging as paging;
#[cfg(feature = "sources")]
pub use reqsieve_sources::{
    BaseUrl, Context, ContextBuilder, Encoding, Form, IniDialect, Json, Limits, Network,
    ProxyHeader, SettingError, Settings,
};
#[cfg(any(feature = "axum", feature = "actix-web"))]
#[doc(inline)]
pub use reqsieve_web as web;
pub use serde;

/// What most handlers need: `use reqsieve::prelude::*`.
///
/// It holds no filter, and no name that axum or actix-web also has, such as `Form` and `Json`.
pub mod prelude {
    #[cfg(feature = "sources")]
    #[doc(no_inline)]
    pub use crate::Context;
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    #[doc(no_inline)]
    pub use crate::web::{
        CursorPaged, IfSent, Paged, Rejection, RequestContext, Sieved, SievedForm, SievedHead,
        SievedJson, SievedPath, SievedQuery,
    };
    #[doc(no_inline)]
    pub use crate::{Format, Patch, Report, Rule, RuleSet, Sieve, Upload, rule};
}

/// What `#[derive(Sieve)]` expands to. It may change in any release.
#[doc(hidden)]
pub mod __derive {
    pub use reqsieve_core::__private::derived::*;
    #[cfg(feature = "utoipa")]
    pub use reqsieve_core::__private::utoipa;
    pub use reqsieve_core::__private::{filled, inventory};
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
    #[cfg(feature = "sources")]
    pub use reqsieve_sources::__private::decode_text;
}
