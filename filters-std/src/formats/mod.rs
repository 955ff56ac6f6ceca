//! Checks that a text is in a well-known format.

mod base64;
pub use self::base64::*;
mod email;
pub use self::email::*;
mod hex_color;
pub use self::hex_color::*;
mod identifiers;
pub use self::identifiers::*;
mod ip;
pub use self::ip::*;
mod json;
pub use self::json::*;
mod mime_type;
pub use self::mime_type::*;
mod network;
pub use self::network::*;
mod syntax;
mod url;
pub use self::url::*;
