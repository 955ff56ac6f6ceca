//! Checks on the characters of a text.

mod affix;
pub use self::affix::*;
mod alpha;
pub use self::alpha::*;
mod ascii;
pub use self::ascii::*;
mod case;
pub use self::case::*;
mod char_class;
pub use self::char_class::*;
pub(crate) mod char_set;
mod chars;
pub use self::chars::*;
pub(crate) mod ecma;
pub(crate) mod joiners;
mod names;
pub use self::names::*;
pub(crate) mod plain;

pub(crate) use self::case::{is_lowercase, is_uppercase};
pub(crate) use self::plain::{NOT_TEXT, text_rewrite};
pub(crate) use crate::__text_check as text_check;
