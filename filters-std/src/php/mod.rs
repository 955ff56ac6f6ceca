//! PHP's `filter_var`, with the results of PHP 8.2. `tests/php/compare.py` holds it to them.

mod sanitize;
pub use self::sanitize::*;
mod scalar;
#[cfg(test)]
mod tests;
mod validate;
pub use self::validate::*;
