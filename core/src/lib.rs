//! The engine of reqsieve: values, the plugin interface, rules and reports.
//!
//! Applications depend on the `reqsieve` crate, which re-exports this one with filters and
//! request sources. A filter crate depends on this one alone and starts from [`plugin`].

// The modules stand in layers, and each uses only its own and those above it in this list.
// `tests/layers.rs` checks that.

// Layer: values
mod fault;
mod input;
mod lookup;
mod memo_list;
mod package;
mod path;
mod path_table;
mod platform;
mod rule_error;
mod selection;
mod services;
mod sorting;
mod text_file;
mod value;

// Layer: reports
mod laravel;
mod messages;
mod report;

// Layer: rules
pub mod plugin;
mod rule;

// Layer: compiling
mod compile;
mod registry;
pub mod source;

// Layer: running
mod run;

// Layer: entry points
pub mod export;
mod foreign;
mod lint;
mod namespace;
mod outcome;
mod pipeline;
mod rule_set;
mod static_rule;
pub mod typed;
mod verify_example;

pub use input::Contents;
pub use messages::Messages;
pub use namespace::{AsPipeline, Namespace};
pub use outcome::Outcome;
pub use pipeline::Pipeline;
pub use registry::Registry;
pub use report::{Cause, Format, Report, Violation};
pub use rule::{Dialect, Field, Rule, RuleSetBuilder, Unknown};
pub use rule_error::RuleError;
pub use rule_set::RuleSet;
pub use run::Stop;
pub use services::Services;
pub use source::{Input, Source};
pub use static_rule::StaticRule;
pub use typed::Sieve;
pub use typed::validate::{Valid, Validate, Validation};
pub use value::document::{JsonError, JsonText};
pub use value::{Flaw, Kind, List, Map, Number, Upload, Value};

/// What the macros and the other reqsieve crates need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::compile::{Consumer, ConsumerId, Expected};
    #[cfg(feature = "utoipa")]
    pub use crate::export::utoipa;
    pub use crate::input::Arena;
    pub use crate::lint::{NamespaceName, RuleFile};
    pub use crate::messages::Translations;
    pub use crate::package::{BuiltInPackage, UnpickedFilters};
    pub use crate::platform::HAS_OPERATING_SYSTEM;
    pub use crate::plugin::define::first_paragraph;
    pub use crate::plugin::help::{ArgumentHelp, Definition, FilterHelp, Function};
    pub use crate::plugin::registration::Registration;
    pub use crate::selection::Selection;
    pub use crate::static_rule::Site;
    pub use crate::typed::derived;
    pub use crate::typed::validate::derived as filled;
    pub use crate::value::document::{Document, FormTooLarge, JsonProblem, Row, RowKind, scan};
    pub use crate::value::json::write_string as write_json_string;
    pub use crate::value::spool::SpoolFile;
    pub use inventory;
}

built_in_translations!("en", "de", "es", "fr", "it", "zh");
