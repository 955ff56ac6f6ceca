//! The filters of reqsieve that match regular expressions.

mod compiled_regex;
pub use self::compiled_regex::*;
mod pattern;
mod regex;
pub use self::regex::*;

/// What `reqsieve-filters-php` needs. It may change in any release.
#[doc(hidden)]
pub mod __matching {
    pub use crate::pattern::{Matcher, PatternError, unbound};
}

reqsieve_core::all_built_in!("reqsieve-filters-std");
reqsieve_core::built_in_translations!("de", "es", "fr", "it", "zh");
