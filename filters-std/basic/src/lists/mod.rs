//! The entries and keys of lists and maps.

mod contains;
pub use self::contains::*;
mod distinct;
pub use self::distinct::*;
mod keys;
pub use self::keys::*;

pub(crate) use keys::{describe_only_keys, has_only_keys};

/// The message for a value that has no entries to speak of.
pub(crate) const NOT_LIST: (&str, &str) = ("type", "{field} must be a list");
