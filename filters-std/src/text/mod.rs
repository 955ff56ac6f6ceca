//! Checks on the characters of a text.

mod affix;
pub use self::affix::*;
mod alpha;
pub use self::alpha::*;
mod case;
pub use self::case::*;
mod char_class;
pub use self::char_class::*;
pub(crate) mod char_set;
mod chars;
pub use self::chars::*;
mod compiled_regex;
pub use self::compiled_regex::*;
mod encoding;
pub use self::encoding::*;
mod names;
pub use self::names::*;
pub(crate) mod pattern;
mod plain;
mod regex;
pub use self::regex::*;
#[cfg(test)]
mod tests;

pub(crate) use self::case::{is_lowercase, is_uppercase};
pub(crate) use self::plain::{text_check, text_rewrite};

/// The message for a value of another type, where the filter's own would puzzle: the JSON number
/// `12` does consist of digits.
const NOT_TEXT: (&str, &str) = ("type", "{field} must be text");
