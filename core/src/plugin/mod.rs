//! Everything that a filter needs: `use reqsieve::plugin::*`, or in a crate of filters
//! `use reqsieve_core::plugin::*`.
//!
//! A filter is a struct of its arguments that implements [`Validator`] or [`Sanitizer`], and one
//! entry in [`define_filters!`].
//!
//! ```
//! use reqsieve::plugin::*;
//!
//! #[derive(Deserialize, Serialize)]
//! struct Prefixed {
//!     prefixes: Vec<String>,
//! }
//!
//! impl Validator for Prefixed {
//!     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
//!         let text = value.text()?;
//!         ensure(self.prefixes.iter().any(|prefix| text.starts_with(prefix)))
//!     }
//! }
//!
//! define_filters! {
//!     /// Text that begins with one of the prefixes.
//!     pub fn prefixed(prefixes: Vec<String>) => Prefixed { prefixes };
//!     Filter::validator::<Prefixed>("prefixed")
//!         .takes(Kinds::TEXT)
//!         .message("{field} must start with {prefixes}")
//!         .examples(&[accepts("prefixed:a,b", "banana"), rejects("prefixed:a,b", "cherry")]);
//! }
//!
//! let rule = reqsieve::Pipeline::new("prefixed:ISBN")?;
//! assert!(rule.check("ISBN 978").is_ok());
//! # Ok::<(), RuleError>(())
//! ```
//!
//! # Arguments
//!
//! The struct's fields are the rule's syntax. They are filled in order, or as `name=value`. A
//! `bool` is a flag that is set by its bare name, and a `Vec` takes all remaining arguments. An
//! `Option` or a field with `#[serde(default)]` may be left out; one with `#[serde(skip)]` is no
//! argument. Do not use serde's `flatten`, `untagged` or `alias`: they hide the wanted type from
//! the rule parser. Beside the usual types there are [`Number`], [`Literal`], [`Operand`],
//! [`FieldPath`], [`Pattern`] and [`Nested`].
//!
//! # Messages
//!
//! A message may hold `{field}`, `{value}`, `{rule}`, `{index}` and `{position}` (the innermost
//! list entry, from 0 and from 1), any argument by name, and plurals as `{min|item|items}`. So
//! give no argument one of those five names. A [`FieldPath`] shows as that field's label.

mod arguments;
mod binder;
mod builder;
mod closure;
mod declaration;
pub(crate) mod define;
mod description;
pub(crate) mod example;
pub(crate) mod filter;
pub(crate) mod given;
pub(crate) mod help;
mod kinds;
mod lint;
pub(crate) mod reference;
pub(crate) mod registration;
mod scope;
mod traits;

pub use arguments::{Literal, Nested, Nesting, Operand, Pattern};
pub use binder::{Binder, Measure};
pub use closure::CheckInput;
pub use declaration::{Declaration, FieldInfo};
pub use description::Description;
pub use example::{Example, accepts, cleans, rejects};
pub use filter::{Filter, FilterKind};
pub use kinds::Kinds;
pub use lint::Lint;
pub use reference::FieldPath;
pub use scope::Scope;
pub use serde::{Deserialize, Serialize};
pub use traits::{Modifier, Sanitizer, Validator};

pub(crate) use arguments::{NodeId, marker};
pub(crate) use closure::{Closure, Registered};
pub(crate) use declaration::Role;
pub(crate) use description::Change;
pub(crate) use lint::Allowed;
pub(crate) use traits::Action;

pub use crate::fault::{Fault, Verdict, ensure};
pub use crate::lookup::{Condition, Database, DatabaseError, Found, Lookup, TypedValue};
pub use crate::value::SignificantDigits;
pub use crate::{
    Dialect, Kind, List, Map, Number, Rule, RuleError, Upload, Value, define_builder,
    define_filters, register, rule_builder, translations,
};
