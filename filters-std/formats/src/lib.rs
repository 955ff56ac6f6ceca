//! The filters of reqsieve that check a well-known format: e-mail addresses, URLs, IP addresses.

mod base64;
pub use self::base64::*;
mod email;
pub use self::email::*;
mod encoding;
pub use self::encoding::*;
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

reqsieve_core::all_built_in!("reqsieve-filters-std");
reqsieve_core::built_in_translations!("de", "es", "fr", "it", "zh");
