//! The laws of the engine, as property tests. They hold for any combination of features.
//!
//! - [`model`] is a rule file as data, which a law can change: add a check, inline a group.
//! - [`generate`] makes rule files, and inputs that nearly fit them.
//! - [`family`] has derived types that combine the derive's features, and inputs for them.
//! - [`recursive`] has recursive rules and types, and deep documents for them.
//! - [`laws`] states each law, with its preconditions.
//! - [`runner`] tries a law on many cases, and prints the smallest rule file and input that break it.
//!
//! `PROPTEST_RNG_SEED=2` tries other cases, and `PROPTEST_CASES=20000` tries more.

mod census;
mod dice;
mod family;
mod generate;
mod laws;
mod model;
mod recursive;
mod runner;
mod sent;
#[path = "../it/derive/model.rs"]
#[expect(dead_code, reason = "the comparison with serde uses the rest")]
mod serde_model;
mod shrink;
mod verdict;
