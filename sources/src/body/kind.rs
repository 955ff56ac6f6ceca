//! What a request's headers say about its body.

use http::HeaderMap;
use http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use reqsieve_core::Report;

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
}

pub(crate) const FORM: &[u8] = b"application/x-www-form-urlencoded";

/// RFC 2046 allows 70 characters; some clients go a little further.
const MAX_BOUNDARY: usize = 256;

impl Kind {
    /// The kind of a body that is not empty.
    pub(super) fn of(headers: &HeaderMap, settings: &Settings) -> Result<Self, Report> {
        for coding in headers.get_all(CONTENT_ENCODING) {
            if let Some(refusal) = fault::unsupported_coding(coding.as_bytes()) {
                return Err(refusal);
            }
        }
        let mut lines = headers.get_all(CONTENT_TYPE).into_iter();
        let line = lines.next().map_or(&[][..], |line| line.as_bytes());
        if lines.any(|other| other != line) {
            return Err(fault::malformed_in(
                "post",
                "there is more than one Content-Type",
            ));
        }
        let (essence, params) = params::split(line);
        let is = |name: &[u8]| essence.eq_ignore_ascii_case(name);
        if is(FORM) {
            Ok(Self::Form(charset(params)?))
        } else if is_json_type(essence) {
            Ok(Self::Json(charset(params)?))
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
            Ok(Self::Json(charset(params)?))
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
    let label = params
        .get("charset")
        .map_err(|_| fault::malformed_in("post", "a Content-Type is malformed"))?;
    label
        .filter(|label| !label.is_empty())
        .map(|label| known_charset(&label))
        .transpose()
}

pub(crate) fn known_charset(label: &[u8]) -> Result<Encoding, Report> {
    Encoding::named(label)
        .ok_or_else(|| fault::unsupported(format!("charset={}", String::from_utf8_lossy(label))))
}

pub(crate) fn content_length(headers: &HeaderMap) -> Result<Option<u64>, Report> {
    let mut lines = headers.get_all(CONTENT_LENGTH).into_iter();
    let Some(line) = lines.next() else {
        return Ok(None);
    };
    let is_number = |text: &&str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    match line.to_str().ok().filter(is_number) {
        // A number too large to hold is past every limit.
        Some(digits) if lines.all(|other| other == line) => {
            Ok(Some(digits.parse().unwrap_or(u64::MAX)))
        }
        _ => Err(fault::malformed_in(
            "post",
            "the Content-Length is not one number",
        )),
    }
}
