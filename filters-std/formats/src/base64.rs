//! `base64`.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::ByteSet;
use reqsieve_filters_basic::__shared::text_check;

static ALPHABET: ByteSet = ByteSet::alphanumeric().and(b"+/");

text_check!(Base64, is_base64, |description| {
    description.keyword("contentEncoding", "base64");
});

/// Only the last four bytes can hold padding or spare bits, so only they need decoding.
fn is_base64(text: &str) -> bool {
    let (body, last) = text.as_bytes().split_at(text.len().saturating_sub(4));
    text.len().is_multiple_of(4)
        && ALPHABET.has_all(body)
        && STANDARD.decode_slice(last, &mut [0; 3]).is_ok()
}

define_filters! {
    /// Standard Base64 with its padding, exactly as an encoder writes it.
    pub fn base64();
    Filter::validator::<Base64>("base64")
        .takes(Kinds::TEXT)
        .message("{field} must be valid Base64")
        .examples(&[accepts("base64", "aGVsbG8="), rejects("base64", "aGVsbG8"), rejects("base64", "YR==")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_decoding_it_all(text in "([AQb/=-]{4}){0,2}[AQb]{0,3}={0,2}") {
            prop_assert_eq!(is_base64(&text), STANDARD.decode(&text).is_ok());
        }
    }
}
