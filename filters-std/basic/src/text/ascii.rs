//! `ascii`.

use reqsieve_core::plugin::*;

use super::{NOT_TEXT, text_check};

text_check!(Ascii as cast, str::is_ascii);

define_filters! {
    /// Text without a character beyond ASCII.
    pub fn ascii();
    Filter::validator::<Ascii>("ascii")
        .takes(Kinds::TEXT)
        .message("{field} may only contain ASCII characters")
        .cases(&[NOT_TEXT])
        .examples(&[accepts("ascii", "Rent #4"), rejects("ascii", "café")]);
}
