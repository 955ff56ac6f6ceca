//! `lowercase` and `uppercase`.

use reqsieve_core::plugin::*;

use super::{NOT_TEXT, text_check};

/// Whether lower-casing would change nothing.
#[inline]
pub(crate) fn is_lowercase(text: &str) -> bool {
    match text.is_ascii() {
        true => !text
            .bytes()
            .fold(false, |any, byte| any | byte.is_ascii_uppercase()),
        false => text.chars().all(|c| c.to_lowercase().eq([c])),
    }
}

/// Whether upper-casing would change nothing.
#[inline]
pub(crate) fn is_uppercase(text: &str) -> bool {
    match text.is_ascii() {
        true => !text
            .bytes()
            .fold(false, |any, byte| any | byte.is_ascii_lowercase()),
        false => text.chars().all(|c| c.to_uppercase().eq([c])),
    }
}

text_check!(Lowercase, is_lowercase);
text_check!(Uppercase, is_uppercase);

define_filters! {
    /// Text that lower-casing would not change.
    pub fn lowercase();
    Filter::validator::<Lowercase>("lowercase")
        .takes(Kinds::TEXT)
        .message("{field} must be lower case")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("lowercase", "école 1"), rejects("lowercase", "École")]);

    /// Text that upper-casing would not change.
    pub fn uppercase();
    Filter::validator::<Uppercase>("uppercase")
        .takes(Kinds::TEXT)
        .message("{field} must be upper case")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("uppercase", "ÉCOLE 1"), rejects("uppercase", "École")]);
}
