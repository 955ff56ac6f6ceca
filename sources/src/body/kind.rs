//! What a request's headers say about its body.

use std::borrow::Cow;

use reqsieve_core::Report;

use crate::headers::{Header, Headers};
use crate::params::{self, Params};
use crate::{Encoding, Settings, fault};

#[derive(Debug)]
pub(super) enum Kind {
    Form(Option<Encoding>),
    Json(Option<Encoding>),
    Multipart {
        boundary: Vec<u8>,
        encoding: Option<Encoding>,
    },
    /// Refused too, but such a request seldom has a body, so the report is made only then.
    Untyped,
}

pub(crate) const FORM: &[u8] = b"application/x-www-form-urlencoded";

/// RFC 2046 allows 70 characters; some clients go a little further.
const MAX_BOUNDARY: usize = 256;

impl Kind {
    /// The kind of a body that is not empty.
    pub(super) fn of(headers: &dyn Headers, settings: &Settings) -> Result<Self, Report> {
        for coding in headers.lines(Header::ContentEncoding).iter() {
            if let Some(refusal) = fault::unsupported_coding(coding) {
                return Err(refusal);
            }
        }
        let lines = headers.lines(Header::ContentType);
        if lines.differ() {
            return Err(fault::malformed_in(
                "post",
                "there is more than one Content-Type",
            ));
        }
        let (essence, params) = match lines.first.unwrap_or_default() {
            // A pattern would be compared byte by byte.
            line if line == FORM => return Ok(Self::Form(None)),
            line if line == b"application/json" => return Ok(Self::Json(None)),
            line => params::split(line),
        };
        let is = |name: &[u8]| essence.eq_ignore_ascii_case(name);
        if is(FORM) {
            Ok(Self::Form(charset(params)?))
        } else if is_json_type(essence) {
            Ok(Self::Json(json_charset(params)?))
        } else if is(b"multipart/form-data") {
            let boundary = params.get("boundary").ok().flatten();
            let boundary = boundary
                .filter(|boundary| (1..=MAX_BOUNDARY).contains(&boundary.len()))
                .ok_or_else(|| {
                    fault::malformed_in(
                        "post",
                        "the Content-Type gives no usable multipart boundary",
                    )
                })?;
            Ok(Self::Multipart {
                boundary: boundary.into(),
                encoding: charset(params)?,
            })
        } else if settings.reads_as_json(essence) {
            Ok(Self::Json(json_charset(params)?))
        } else if essence.is_empty() {
            Ok(Self::Untyped)
        } else {
            Err(fault::unsupported_type(essence))
        }
    }
}

#[inline]
pub(crate) fn is_json_type(essence: &[u8]) -> bool {
    let suffix = essence.last_chunk::<5>();
    essence.eq_ignore_ascii_case(b"application/json")
        || essence.eq_ignore_ascii_case(b"text/json")
        || suffix.is_some_and(|suffix| suffix.eq_ignore_ascii_case(b"+json"))
}

pub(crate) fn charset(params: Params<'_>) -> Result<Option<Encoding>, Report> {
    charset_label(params)?
        .map(|label| known_charset(&label))
        .transpose()
}

/// JSON is UTF-8 whatever its label says (RFC 8259), so a label that names no encoding, such as
/// `binary`, is passed over. Bytes that are not UTF-8 are still refused.
fn json_charset(params: Params<'_>) -> Result<Option<Encoding>, Report> {
    Ok(charset_label(params)?.and_then(|label| Encoding::named(&label)))
}

fn charset_label(params: Params<'_>) -> Result<Option<Cow<'_, [u8]>>, Report> {
    let label = params
        .get("charset")
        .map_err(|_| fault::malformed_in("post", "a Content-Type is malformed"))?;
    Ok(label.filter(|label| !label.is_empty()))
}

pub(crate) fn known_charset(label: &[u8]) -> Result<Encoding, Report> {
    Encoding::named(label)
        .ok_or_else(|| fault::unsupported(format!("charset={}", String::from_utf8_lossy(label))))
}

pub(crate) fn content_length(headers: &dyn Headers) -> Result<Option<u64>, Report> {
    let lines = headers.lines(Header::ContentLength);
    // A number too large to hold is past every limit.
    let add = |length: u64, byte: &u8| {
        let digit = char::from(*byte).to_digit(10)?;
        Some(length.saturating_mul(10).saturating_add(digit.into()))
    };
    match lines.first {
        None => Ok(None),
        Some(digits @ [_, ..])
            if !lines.differ()
                && let Some(length) = digits.iter().try_fold(0, add) =>
        {
            Ok(Some(length))
        }
        _ => Err(fault::malformed_in(
            "post",
            "the Content-Length is not one number",
        )),
    }
}
