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
reqsieve_core::translations!("de", include_str!("../messages/de.toml"));
reqsieve_core::translations!("es", include_str!("../messages/es.toml"));
reqsieve_core::translations!("fr", include_str!("../messages/fr.toml"));
reqsieve_core::translations!("it", include_str!("../messages/it.toml"));
reqsieve_core::translations!("zh", include_str!("../messages/zh.toml"));
