//! Every built-in filter as a typed constructor.
//!
//! A constructor takes the arguments that its filter needs. If the filter has options, it gives a
//! builder with a method for each, which can be used wherever an `impl Into<Rule>` can.
//!
//! ```
//! use reqsieve::filters::{alpha_num, any, email, max_length, trim};
//! use reqsieve::{Pipeline, Rule};
//!
//! let name = alpha_num().ascii() | max_length(20);
//! let login = Pipeline::new(trim() | any([Rule::from(email()), name]))?;
//! assert_eq!(login.check(" ann7 ")?.as_str(), Some("ann7"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Later releases add filters. Import a plugin's constructors by name, and they win over a new
//! built-in of the same name in `filters::*`.

pub use reqsieve_filters_basic::*;
#[allow(
    unused_imports,
    unreachable_pub,
    reason = "it is empty without its cargo features"
)]
pub use reqsieve_filters_extra::*;
#[cfg(feature = "formats")]
pub use reqsieve_filters_formats::*;
#[cfg(feature = "patterns")]
pub use reqsieve_filters_patterns::*;
#[cfg(feature = "php")]
pub use reqsieve_filters_php::*;

/// Makes the errors about a feature's filters name that feature while it is off.
///
/// The compiler names the feature of an item that is imported by its name, but not of one that a
/// `*` would import. The registry is told the names that rules use.
macro_rules! needs_feature {
    ($feature:literal, $package:ident::{$($constructor:ident),*}, $names:expr) => {
        #[cfg(feature = $feature)]
        pub use $package::{$($constructor),*};

        #[cfg(not(feature = $feature))]
        reqsieve_core::__private::inventory::submit! {
            reqsieve_core::__private::UnpickedFilters { feature: $feature, names: &$names }
        }
    };
}

include!("filters_by_feature.rs");
