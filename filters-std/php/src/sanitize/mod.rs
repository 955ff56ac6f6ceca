//! The `FILTER_SANITIZE_*` filters and `FILTER_UNSAFE_RAW`.

mod encode;
pub use self::encode::*;
mod entities;
mod flags;
pub use self::flags::*;
mod html;
mod keep;
pub use self::keep::*;
mod rewrite;
mod slashes;
pub use self::slashes::*;
mod tags;

/// A sanitizer fails only on a list, a map or a file.
const MESSAGE: &str = "{field} must be a single value";
