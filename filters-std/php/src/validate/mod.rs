//! The `FILTER_VALIDATE_*` filters.

mod boolean;
pub use self::boolean::*;
mod domain;
pub use self::domain::*;
mod email;
pub use self::email::*;
mod float;
pub use self::float::*;
mod int;
pub use self::int::*;
mod ip;
pub use self::ip::*;
mod mac;
pub use self::mac::*;
mod regexp;
pub use self::regexp::*;
mod url;
pub use self::url::*;

use reqsieve_core::plugin::{Fault, Lint, Verdict};

const RANGE_CASES: &[(&str, &str)] = &[
    ("min_range", "{field} must be at least {min_range}"),
    ("max_range", "{field} must be at most {max_range}"),
];

fn within<T: PartialOrd + Copy>(number: T, min: Option<T>, max: Option<T>) -> Verdict {
    if min.is_some_and(|min| number < min) {
        Err(Fault::case("min_range"))
    } else if max.is_some_and(|max| number > max) {
        Err(Fault::case("max_range"))
    } else {
        Ok(())
    }
}

/// PHP takes a range that is crossed, and then refuses every number.
fn lint_range<T: PartialOrd>(min: Option<T>, max: Option<T>, lint: &mut Lint<'_>) {
    if min.zip(max).is_some_and(|(min, max)| min > max) {
        lint.warn("no value can pass: `min_range` is above `max_range`; swap them");
    }
}
