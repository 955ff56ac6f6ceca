//! `mime_type`.

use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::ByteSet;
use reqsieve_filters_basic::__shared::text_check;

/// IANA's top-level types, and two that systems report without their being registered.
const TYPES: [&str; 13] = [
    "application",
    "audio",
    "example",
    "font",
    "haptics",
    "image",
    "message",
    "model",
    "multipart",
    "text",
    "video",
    "chemical",
    "inode",
];

/// RFC 6838's names and RFC 9110's tokens.
static NAME: ByteSet = ByteSet::alphanumeric().and(b"!#$&-^_.+");
static TOKEN: ByteSet = ByteSet::alphanumeric().and(b"!#$%&'*+-.^_`|~");
static SPACE: ByteSet = ByteSet::of(b" \t");

text_check!(MimeType, |text: &str| read(text.as_bytes()).is_some());

fn read(bytes: &[u8]) -> Option<()> {
    let (kind, rest) = NAME.split(bytes);
    let (subtype, mut rest) = NAME.split(rest.strip_prefix(b"/")?);
    while !rest.is_empty() {
        rest = after_parameter(rest)?;
    }
    let is_known = matches!(kind, [b'x' | b'X', b'-', _, ..])
        || TYPES
            .iter()
            .any(|known| kind.eq_ignore_ascii_case(known.as_bytes()));
    (is_known && subtype.first()?.is_ascii_alphanumeric() && subtype.len() <= 127).then_some(())
}

/// What follows `; name=value` or `; name="value"`.
fn after_parameter(bytes: &[u8]) -> Option<&[u8]> {
    let bytes = SPACE.split(bytes).1.strip_prefix(b";")?;
    let ([_, ..], [b'=', value @ ..]) = TOKEN.split(SPACE.split(bytes).1) else {
        return None;
    };
    let mut quoted = match TOKEN.split(value) {
        ([_, ..], rest) => return Some(rest),
        ([], rest) => rest.strip_prefix(b"\"")?,
    };
    loop {
        quoted = match quoted {
            [b'"', rest @ ..] => return Some(rest),
            [b'\\', b'\t' | b' '..=b'~', rest @ ..] | [b'\t' | b' '..=b'~', rest @ ..] => rest,
            _ => return None,
        };
    }
}

define_filters! {
    /// Text that names a media type, with or without parameters. For the type of an upload, see
    /// `mimetypes`.
    pub fn mime_type();
    Filter::validator::<MimeType>("mime_type")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a media type, such as text/plain")
        .examples(&[
            accepts("mime_type", "application/xhtml+xml"),
            accepts("mime_type", "text/html; charset=\"utf-8\""),
            rejects("mime_type", "pdf"),
            rejects("mime_type", "a/b"),
            rejects("mime_type", "image/*"),
        ]);
}
