//! Filters that need Unicode's tables.

mod normalize;
pub use self::normalize::*;
mod single_script;
pub use self::single_script::*;
mod slugify;
pub use self::slugify::*;
