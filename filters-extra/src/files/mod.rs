//! Uploads, and paths on the server.

mod dimensions;
pub use self::dimensions::*;
mod file_type;
mod media;
mod paths;
pub use self::paths::*;
mod picture_size;
mod read;
mod sniff;
mod store;
pub use self::store::*;
mod subtypes;
mod types;
pub use self::types::*;

use reqsieve_core::plugin::{Fault, Upload, Value};

/// Files for the examples.
mod samples {
    pub(super) const PNG_3_BY_2: &[u8] = include_bytes!("3x2.png");
    pub(super) const SVG: &[u8] = br#"<svg xmlns="http://www.w3.org/2000/svg"/>"#;
}

fn upload<'v>(value: &'v Value<'_>) -> Result<&'v Upload, Fault> {
    value.as_file().ok_or_else(|| Fault::case("type"))
}
