//! HTML that users write.

mod clean_html;
pub use self::clean_html::*;
mod complexity;
mod masking;
mod plain_text;
