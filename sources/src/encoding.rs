//! Character encodings, and text files as people save them.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8};

use crate::SettingError;

/// A character encoding, parsed from one of the names that browsers know: `"latin1"`,
/// `"windows-1252"`, `"shift_jis"`, `"utf-16le"` and so on.
///
/// ```
/// use reqsieve::{Context, Encoding, RuleSet, Settings};
///
/// let latin1: Encoding = "latin1".parse()?;
/// let cx = Context::builder(&Settings::new().encoding(latin1)).ini(&b"city = K\xF6ln"[..])?;
/// let rules = RuleSet::builder().field("city", "string").build()?;
/// assert_eq!(rules.check(&cx)?.get("city").as_str(), Some("Köln"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    pub(crate) fn named(label: &[u8]) -> Option<Self> {
        let find = encoding_rs::Encoding::for_label_no_replacement;
        let respelt = || {
            let label = String::from_utf8_lossy(label).to_ascii_lowercase();
            match label.replace('_', "-").as_str() {
                "latin-1" => find(b"latin1"),
                "utf-8-sig" | "utf8mb3" | "utf8mb4" | "cp65001" => Some(UTF_8),
                "utf16" | "utf16le" | "utf-16-le" => find(b"utf-16le"),
                "utf16be" | "utf-16-be" => find(b"utf-16be"),
                "cp932" => find(b"shift_jis"),
                "cp936" => find(b"gbk"),
                "cp949" => find(b"euc-kr"),
                "cp950" => find(b"big5"),
                "macroman" | "mac-roman" => find(b"macintosh"),
                other => find(other.as_bytes()),
            }
        };
        find(label).or_else(respelt).map(Self)
    }

    /// The encoding to read with, when a client has labelled these pieces of text with this one.
    ///
    /// HTTP libraries put `ISO-8859-1` or `us-ascii` on whatever they are given, and real text in a
    /// one-byte encoding is next to never valid UTF-8 as well. Text in GBK or Shift JIS can be, so
    /// such a label is overruled only if the text does not fit it.
    pub(crate) fn unless_utf8(self, pieces: &[&[u8]]) -> Self {
        let fits = |encoding: Self| pieces.iter().all(|piece| encoding.decode(piece).is_some());
        if self.0 != UTF_8 && fits(Self(UTF_8)) && (self.0.is_single_byte() || !fits(self)) {
            Self(UTF_8)
        } else {
            self
        }
    }

    /// The text, unless the bytes are not valid in this encoding. A byte-order mark is kept.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.0
            .decode_without_bom_handling_and_without_replacement(bytes)
    }
}

impl FromStr for Encoding {
    type Err = SettingError;

    fn from_str(name: &str) -> Result<Self, SettingError> {
        Self::named(name.as_bytes())
            .ok_or_else(|| SettingError::new(name, "an encoding such as utf-8 or windows-1252"))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// Why a file's bytes are not text, and on which line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct DecodeError {
    pub(crate) line: usize,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("the text is not valid {0}; save the file as UTF-8, or name its encoding")]
    Invalid(Encoding),
    #[error(
        "the text holds a zero byte, as UTF-16 without a byte-order mark does; \
         save the file as UTF-8, or name its encoding"
    )]
    ZeroByte,
    #[error("the UTF-32 encoding is not read; save the file as UTF-8")]
    Utf32,
}

/// Turns the bytes of a text file into text, without a byte-order mark.
///
/// A byte-order mark (UTF-8 or UTF-16) decides the encoding. Without one it is `encoding`, else
/// UTF-8. Nothing is guessed or replaced, and UTF-8 is not copied.
///
/// # Errors
///
/// If the bytes are not text in that encoding.
pub fn decode_text(bytes: &[u8], encoding: Option<Encoding>) -> Result<Cow<'_, str>, DecodeError> {
    let error = |before: &str, cause| DecodeError {
        line: line_after(before),
        cause,
    };
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(error("", Cause::Utf32));
    }
    let (encoding, bytes) = match encoding_rs::Encoding::for_bom(bytes) {
        Some((marked, length)) => (marked, &bytes[length..]),
        None => (encoding.map_or(UTF_8, |named| named.0), bytes),
    };
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        return Err(error(
            &valid_start(encoding, bytes),
            Cause::Invalid(Encoding(encoding)),
        ));
    };
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(error(&text[..at], Cause::ZeroByte)),
        None => Ok(text),
    }
}

/// The text up to the first bytes that do not decode.
fn valid_start(encoding: &'static encoding_rs::Encoding, mut bytes: &[u8]) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(4096);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            _ => return text,
        }
    }
}

/// The number of the line on which `text` ends. LF, CRLF and a lone CR each end a line.
pub(crate) fn line_after(text: &str) -> usize {
    1 + text.matches(['\r', '\n']).count() - text.matches("\r\n").count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn a_mark_decides_and_is_dropped() {
        let latin1 = "latin1".parse().ok();
        let text = "\u{feff}é😀";
        for bytes in [
            text.into(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ] {
            assert_eq!(decode_text(&bytes, None).unwrap(), "é😀");
            assert_eq!(decode_text(&bytes, latin1).unwrap(), "é😀");
        }
    }

    #[test]
    fn other_encodings_must_be_named() {
        let bytes = b"a\r\nb\rcaf\xE9";
        let error = decode_text(bytes, None).unwrap_err().to_string();
        assert!(
            error.starts_with("line 3: the text is not valid UTF-8"),
            "{error}"
        );
        assert_eq!(
            decode_text(bytes, "Latin-1".parse().ok()).unwrap(),
            "a\r\nb\rcafé"
        );

        let unmarked = utf16("a=1", u16::to_le_bytes);
        assert_eq!(
            decode_text(&unmarked, None).unwrap_err().cause,
            Cause::ZeroByte
        );
        assert_eq!(
            decode_text(&unmarked, "utf-16le".parse().ok()).unwrap(),
            "a=1"
        );
        assert_eq!(
            decode_text(b"\xFF\xFE\0\0a\0\0\0", None).unwrap_err().cause,
            Cause::Utf32
        );
        assert!("klingon".parse::<Encoding>().is_err());
    }
}
