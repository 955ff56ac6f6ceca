//! HTML that users write.

mod clean_html;
pub use self::clean_html::*;
mod complexity;
mod html_to_text;
pub use self::html_to_text::*;
mod masking;
mod plain_text;

/// What it costs to set up the parsers, however short the text is. Any input pays for 4,000 starts,
/// and an entry of 64 bytes for its own.
const STARTING_COST: usize = 8192;
