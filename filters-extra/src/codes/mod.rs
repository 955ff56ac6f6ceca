//! Codes and numbers that a standard defines.

mod bank;
pub use self::bank::*;
mod check_digits;
pub use self::check_digits::*;
mod iso;
pub use self::iso::*;
mod jwt;
pub use self::jwt::*;
mod semver;
pub use self::semver::*;
