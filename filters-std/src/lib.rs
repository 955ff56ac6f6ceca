//! The everyday and PHP-compatible filters of reqsieve, gathered from their four crates.

pub use reqsieve_filters_basic::*;
pub use reqsieve_filters_formats::*;
pub use reqsieve_filters_patterns::*;
pub use reqsieve_filters_php::*;

#[cfg(test)]
mod tests;
