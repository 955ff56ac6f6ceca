//! The `Forwarded` header (RFC 7239).
//!
//! It is read from the right, where the nearest proxy wrote, so that nothing which a client puts
//! in front, not even an open quote, changes how the proxies' own elements are read.

use std::borrow::Cow;

/// What one proxy says of the request that it received.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Element<'h> {
    pub(super) client: Option<Cow<'h, [u8]>>,
    pub(super) proto: Option<Cow<'h, [u8]>>,
    pub(super) host: Option<Cow<'h, [u8]>>,
}

/// The elements of one header line, last first; `None` for one that is malformed.
pub(super) fn elements(line: &[u8]) -> impl Iterator<Item = Option<Element<'_>>> {
    split_from_right(line, b',').map(element)
}

fn element(text: &[u8]) -> Option<Element<'_>> {
    let mut element = Element::default();
    for pair in split_from_right(text, b';') {
        let (name, value) = pair.split_at(memchr::memchr(b'=', pair)?);
        let slot = match name.trim_ascii_end() {
            name if name.eq_ignore_ascii_case(b"for") => &mut element.client,
            name if name.eq_ignore_ascii_case(b"proto") => &mut element.proto,
            name if name.eq_ignore_ascii_case(b"host") => &mut element.host,
            _ => continue,
        };
        let value = match value[1..].trim_ascii_start() {
            [b'"', inside @ .., b'"'] => unescape(inside)?,
            bare => bare.into(),
        };
        if value.contains(&b'"') || slot.replace(value).is_some() {
            return None;
        }
    }
    Some(element)
}

/// In quotes, a backslash may stand before any character.
fn unescape(quoted: &[u8]) -> Option<Cow<'_, [u8]>> {
    if !quoted.contains(&b'\\') {
        return Some(quoted.into());
    }
    let (mut plain, mut bytes) = (Vec::new(), quoted.iter());
    while let Some(byte) = bytes.next() {
        plain.push(*if *byte == b'\\' { bytes.next()? } else { byte });
    }
    Some(plain.into())
}

/// The pieces between separators outside quotes, last first, without the empty ones.
fn split_from_right(text: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(text);
    let pieces = std::iter::from_fn(move || {
        let text = rest?;
        let mut quoted = false;
        let at = (0..text.len()).rev().find(|&at| {
            // Inside quotes, only the opening quote has no backslash before it.
            if text[at] == b'"' && !(quoted && text[..at].ends_with(b"\\")) {
                quoted = !quoted;
            }
            text[at] == separator && !quoted
        });
        rest = at.map(|at| &text[..at]);
        Some(text[at.map_or(0, |at| at + 1)..].trim_ascii())
    });
    pieces.filter(|piece| !piece.is_empty())
}
