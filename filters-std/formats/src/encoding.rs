//! `encoding`.

use std::io::{self, BufRead};

use encoding_rs::{DecoderResult, EncoderResult};
use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Encoding {
    encoding: String,
    #[serde(skip)]
    charset: Charset,
}

/// `encoding_rs` follows browsers, which read the names of the first two as Windows-1252.
#[derive(Clone, Copy, Default)]
enum Charset {
    #[default]
    Ascii,
    Latin1,
    Other(&'static encoding_rs::Encoding),
}

impl Charset {
    fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let label = match name.as_str() {
            "ascii" | "us-ascii" | "7bit" => return Some(Self::Ascii),
            "iso-8859-1" | "iso8859-1" | "iso_8859-1" | "latin1" => return Some(Self::Latin1),
            // PHP's names for what browsers call otherwise.
            "big-5" | "cp950" => "big5",
            "cp932" | "sjis-win" => "shift_jis",
            "cp936" | "euc-cn" => "gbk",
            "cp949" | "uhc" => "euc-kr",
            label => label,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Other)
    }

    fn can_write(self, mut text: &str) -> bool {
        let mut encoder = match self {
            Self::Ascii => return text.is_ascii(),
            Self::Latin1 => return encoding_rs::mem::is_str_latin1(text),
            Self::Other(encoding) => encoding.new_encoder(),
        };
        let mut discarded = [0; 1024];
        loop {
            match encoder.encode_from_utf8_without_replacement(text, &mut discarded, true) {
                (EncoderResult::OutputFull, read, _) => text = &text[read..],
                (result, ..) => return result == EncoderResult::InputEmpty,
            }
        }
    }

    fn can_read(self, mut file: impl BufRead) -> io::Result<bool> {
        let mut decoder = match self {
            Self::Ascii => None,
            Self::Latin1 => return Ok(true),
            Self::Other(encoding) => Some(encoding.new_decoder_without_bom_handling()),
        };
        let mut discarded = [0; 4096];
        loop {
            let bytes = file.fill_buf()?;
            let at_end = bytes.is_empty();
            let (is_valid, read) = match &mut decoder {
                None => (bytes.is_ascii(), bytes.len()),
                Some(decoder) => {
                    let (result, read, _) =
                        decoder.decode_to_utf8_without_replacement(bytes, &mut discarded, at_end);
                    (!matches!(result, DecoderResult::Malformed(..)), read)
                }
            };
            if at_end || !is_valid {
                return Ok(is_valid);
            }
            file.consume(read);
        }
    }
}

impl Validator for Encoding {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(match value.as_file() {
            Some(upload) => {
                let readable = upload.open().and_then(|file| self.charset.can_read(file));
                readable.map_err(Fault::internal)?
            }
            None => self.charset.can_write(value.text()?),
        })
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let unknown =
            || RuleError::new(format_args!("`{}` is not a known encoding", self.encoding));
        self.charset = Charset::named(&self.encoding).ok_or_else(unknown)?;
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string").partial();
    }
}

define_filters! {
    /// Text that the encoding can hold, or an upload that is well-formed in it.
    ///
    /// # Rule arguments
    /// - `encoding`: A name that browsers know, such as `utf-8` or `shift_jis`.
    pub fn encoding(name: impl Into<String>)
        => Encoding { encoding: name.into(), charset: Charset::default() };
    Filter::validator::<Encoding>("encoding")
        .takes(Kinds::TEXT.or(Kinds::FILE))
        .message("{field} must be valid {encoding} text")
        .examples(&[
            accepts("encoding:ISO-8859-1", "café"),
            rejects("encoding:ISO-8859-1", "5 €"),
            accepts("encoding:SJIS", "日本"),
            rejects("encoding:Windows-1252", "日本"),
            accepts("encoding:UTF-8", "a.csv").file(b"caf\xC3\xA9"),
            rejects("encoding:UTF-8", "a.csv").file(b"caf\xE9"),
        ]);
}
