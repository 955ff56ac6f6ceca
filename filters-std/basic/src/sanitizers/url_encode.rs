//! `url_encode`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use reqsieve_core::plugin::*;

use crate::text::text_rewrite;

text_rewrite!(UrlEncode, |text| utf8_percent_encode(text, RESERVED).into());

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

define_filters! {
    /// Percent-encodes all but ASCII letters, digits, `-`, `.`, `_` and `~`.
    pub fn url_encode();
    Filter::sanitizer::<UrlEncode>("url_encode")
        .changes(Kinds::TEXT)
        .examples(&[cleans("url_encode", "a b&é", "a%20b%26%C3%A9")]);
}
