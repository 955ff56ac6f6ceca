//! The `php_*` filters of reqsieve: PHP's `filter_var`, with the results of PHP 8.2.
//! `tests/php/compare.py` holds them to those.

mod sanitize;
pub use self::sanitize::*;
mod scalar;
#[cfg(test)]
mod tests;
mod validate;
pub use self::validate::*;

reqsieve_core::all_built_in!("reqsieve-filters-std");
reqsieve_core::built_in_translations!("de", "es", "fr", "it", "zh");
