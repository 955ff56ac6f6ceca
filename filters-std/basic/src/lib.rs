//! The basic filters of reqsieve: presence, types, sizes, comparisons, lists and plain text.

mod arguments;
mod combine;
mod compare;
mod laravel;
mod lists;
mod presence;
mod sanitizers;
mod size;
mod text;
mod types;

pub use combine::*;
pub use compare::*;
pub use lists::*;
pub use presence::*;
pub use sanitizers::*;
pub use size::*;
pub use text::*;
pub use types::*;

/// What the other crates of `reqsieve-filters-std` need. It may change in any release.
#[doc(hidden)]
pub mod __shared {
    pub use crate::__text_check as text_check;
    pub use crate::laravel::*;
    pub use crate::text::char_set::*;
    pub use crate::text::ecma::{write_literal, write_member};
    pub use crate::text::plain::NOT_TEXT;
}

reqsieve_core::all_built_in!("reqsieve-filters-std");
reqsieve_core::built_in_translations!("de", "es", "fr", "it", "zh");
