//! The names of fields and files, in the spellings that clients use.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode;
use reqsieve_core::__private::scan::hex_digit;

use crate::Encoding;

/// A name stays bytes until the whole form is read, because `_charset_` may come last.
#[derive(Debug)]
pub(super) struct Name {
    pub(super) bytes: Vec<u8>,
    /// Set when the spelling names an encoding of its own.
    pub(super) encoding: Option<Encoding>,
}

impl Name {
    /// The value of `name` or `filename`.
    pub(super) fn plain(value: &[u8]) -> Self {
        encoded_words(value).unwrap_or_else(|| Self {
            bytes: unescape(value),
            encoding: None,
        })
    }

    /// The value of `filename*` (RFC 8187), such as `utf-8''%C3%A9.pdf`.
    pub(super) fn extended(value: &[u8]) -> Option<Self> {
        let mut pieces = value.splitn(3, |&b| b == b'\'');
        let encoding = Some(Encoding::named(pieces.next()?)?);
        Some(Self {
            bytes: percent_decode(pieces.nth(1)?).collect(),
            encoding,
        })
    }

    pub(super) fn decode(&self, form_encoding: Encoding) -> Option<Cow<'_, str>> {
        self.encoding.unwrap_or(form_encoding).decode(&self.bytes)
    }
}

/// A name that is all encoded words (RFC 2047) of one charset, such as `=?utf-8?B?w6kucGRm?=`.
/// .NET and mail libraries send these for any name that is not ASCII.
fn encoded_words(value: &[u8]) -> Option<Name> {
    let (mut bytes, mut encoding, mut rest) = (Vec::new(), None, value);
    loop {
        let mut pieces = rest.strip_prefix(b"=?")?.splitn(4, |&b| b == b'?');
        // A language may follow the charset, after a star.
        let charset = Encoding::named(pieces.next()?.split(|&b| b == b'*').next()?)?;
        if *encoding.get_or_insert(charset) != charset {
            return None;
        }
        match (pieces.next()?, pieces.next()?) {
            (b"B" | b"b", mut text) => {
                while let [unpadded @ .., b'='] = text {
                    text = unpadded;
                }
                STANDARD_NO_PAD.decode_vec(text, &mut bytes).ok()?;
            }
            (b"Q" | b"q", text) => decode_q(text, &mut bytes)?,
            _ => return None,
        }
        rest = pieces.next()?.strip_prefix(b"=")?.trim_ascii_start();
        if rest.is_empty() {
            return Some(Name { bytes, encoding });
        }
    }
}

fn decode_q(mut text: &[u8], bytes: &mut Vec<u8>) -> Option<()> {
    loop {
        let byte;
        (byte, text) = match text {
            [] => return Some(()),
            [b'=', high, low, rest @ ..] => (hex_digit(*high)? << 4 | hex_digit(*low)?, rest),
            [b'=', ..] => return None,
            [b'_', rest @ ..] => (b' ', rest),
            [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
    }
}

/// Browsers percent-encode a quote and line ends in a name, and nothing else, not even `%`.
fn unescape(mut name: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(name.len());
    loop {
        let byte;
        (byte, name) = match name {
            [] => return plain,
            [b'%', b'2', b'2', rest @ ..] => (b'"', rest),
            [b'%', b'0', b'A', rest @ ..] => (b'\n', rest),
            [b'%', b'0', b'D', rest @ ..] => (b'\r', rest),
            [byte, rest @ ..] => (*byte, rest),
        };
        plain.push(byte);
    }
}
