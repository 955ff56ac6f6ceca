//! `hex_color`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::HEX;
use reqsieve_filters_basic::__shared::text_check;

text_check!(HexColor, is_hex_color, |description| {
    description
        .pattern("^#(?:[0-9A-Fa-f]{3,4}){1,2}$")
        .partial();
});

fn is_hex_color(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|digits| {
        matches!(digits.len(), 3 | 4 | 6 | 8) && HEX.has_all(digits.as_bytes())
    })
}

define_filters! {
    /// A CSS colour: `#` and 3, 4, 6 or 8 hexadecimal digits.
    pub fn hex_color();
    Filter::validator::<HexColor>("hex_color")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a hexadecimal color, such as #1a2b3c")
        .examples(&[accepts("hex_color", "#1a2B3c"), rejects("hex_color", "fff"), rejects("hex_color", "#fffff")]);
}
