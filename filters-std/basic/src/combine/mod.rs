//! Rules that take other rules as arguments.

mod alternatives;
pub use self::alternatives::*;
mod entries;
pub use self::entries::*;
mod probes;
pub use self::probes::*;
mod when;
pub use self::when::*;
mod with_fields;
pub use self::with_fields::*;
