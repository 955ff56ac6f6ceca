// The `reqsieve-tests` crate runs the README's examples, since it has a web framework for them.
#![cfg_attr(not(doctest), doc = include_str!("../README.md"))]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod shortcuts;

pub use http;
pub use reqsieve_core::typed::{Blame, Patch};
pub use reqsieve_core::{
    AsPipeline, Cause, Contents, Dialect, Field, Flaw, Format, Input, Kind, List, Map, Messages,
    Namespace, Number, Outcome, Pipeline, Registry, Report, Rule, RuleError, RuleSet,
    RuleSetBuilder, Services, Sieve, Source, StaticRule, Stop, Unknown, Upload, Value, Violation,
    export, plugin, rule, typed,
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
/// builder with a method for each, which stands wherever an `impl Into<Rule>` does.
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
        SievedJson, SievedQuery,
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
    pub use reqsieve_sources::__private::decode_text;
}
