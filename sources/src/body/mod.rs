//! The `post` namespace: a body of any kind that is read.

mod kind;
mod received;
mod receiver;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use http::HeaderMap;
use percent_encoding::percent_decode;
use reqsieve_core::__private::Consumer;
use reqsieve_core::{Cause, Contents, Map, Report, Source};

use self::kind::Kind;
pub(crate) use self::kind::{FORM, charset, content_length, is_json_type, known_charset};
pub(crate) use self::received::Received;
pub use self::receiver::Receiver;
use crate::fault::{self, Limit};
use crate::form::SentForm;
use crate::json::without_mark;
use crate::multipart::Multipart;
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Form, Json, Limits, Settings, decode_text};

pub(crate) enum Body<'r> {
    Empty,
    Form(Form<'r>),
    Json(Json<'r>),
    /// A multipart body in the caller's memory, decoded when it is first read.
    Borrowed(Box<BorrowedMultipart<'r>>),
    /// A multipart body that was decoded as it arrived.
    Decoded(Arc<SentForm>),
    /// A body that cannot be read. That matters only to a handler that asks for it.
    Refused(Report),
}

pub(crate) struct BorrowedMultipart<'r> {
    bytes: &'r [u8],
    boundary: Vec<u8>,
    encoding: Option<Encoding>,
    values: OnceLock<Result<SentForm, Report>>,
}

impl<'r> Body<'r> {
    #[inline]
    pub(crate) fn borrowed(headers: &HeaderMap, bytes: &'r [u8], settings: &Settings) -> Self {
        if bytes.is_empty() {
            return Self::Empty;
        }
        match Kind::of(headers, settings) {
            Ok(Kind::Form(encoding)) => Self::form(SentBytes::Borrowed(bytes), encoding, settings),
            Ok(Kind::Json(encoding)) => Self::json(SentBytes::Borrowed(bytes), encoding, settings),
            Ok(Kind::Multipart { boundary, encoding }) => {
                Self::Borrowed(Box::new(BorrowedMultipart {
                    bytes,
                    boundary,
                    encoding,
                    values: OnceLock::new(),
                }))
            }
            Ok(Kind::Untyped) => Self::Refused(fault::unsupported_type(b"")),
            Err(report) => Self::Refused(report),
        }
    }

    #[inline]
    fn form(bytes: SentBytes<'r>, label: Option<Encoding>, settings: &Settings) -> Self {
        if settings.reads_as_json(FORM) && is_json(&bytes, settings.limit()) {
            return Self::json(bytes, label, settings);
        }
        Self::only_form(bytes, label, settings.limit())
    }

    #[inline]
    pub(crate) fn only_form(
        bytes: SentBytes<'r>,
        label: Option<Encoding>,
        limits: &Limits,
    ) -> Self {
        if is_json(&bytes, limits) {
            return Self::Refused(fault::json_as_form());
        }
        let encoding = label.map(|label| match label.0 == UTF_8 {
            true => label,
            false => label.unless_utf8(&[&Cow::from(percent_decode(&bytes))]),
        });
        Self::Form(Form::of(bytes).encoding(encoding).limits(*limits))
    }

    /// The JSON of a request. Clients that have nothing to send often send `null`.
    #[inline]
    fn json(bytes: SentBytes<'r>, label: Option<Encoding>, settings: &Settings) -> Self {
        if without_mark(&bytes).trim_ascii() == b"null" {
            return Self::Empty;
        }
        // JSON begins with an ASCII character, so its first bytes show whether it is UTF-16.
        let encoding = label
            .filter(|label| looks_wide(&bytes) || ![UTF_16LE, UTF_16BE].contains(&label.0))
            .map(|label| label.unless_utf8(&[&bytes]));
        Self::json_in(bytes, encoding, settings.limit())
    }

    /// UTF-8 goes to the decoder as it is, so that bad bytes spoil only the field that holds them.
    #[inline]
    pub(crate) fn json_in(
        bytes: SentBytes<'r>,
        encoding: Option<Encoding>,
        limits: &Limits,
    ) -> Self {
        let bytes = if looks_wide(&bytes) || encoding.is_some_and(|encoding| encoding.0 != UTF_8) {
            match transcode(&bytes, encoding, limits) {
                Ok(text) => SentBytes::Owned(text.into_bytes()),
                Err(report) => return Self::Refused(report),
            }
        } else {
            bytes
        };
        Self::Json(Json::of(bytes).limits(*limits))
    }

    /// Whether this is a body of a type, a charset or a compression that is not read.
    pub(crate) fn is_unsupported(&self) -> bool {
        matches!(self, Self::Refused(report) if report.cause() == Cause::UnsupportedType)
    }

    #[inline]
    pub(crate) fn read(
        &self,
        settings: &Settings,
        consumer: Option<&Consumer<'_>>,
    ) -> Result<Contents<'_>, Report> {
        match self {
            Self::Empty => Ok(Contents::new("post", Map::default().into()).untyped()),
            Self::Form(form) => form.read_as(consumer),
            Self::Json(json) => json.read(),
            Self::Borrowed(multipart) => {
                match multipart.values.get_or_init(|| multipart.decode(settings)) {
                    Ok(form) => form.read("post", settings.limit(), consumer),
                    Err(report) => Err(report.clone()),
                }
            }
            Self::Decoded(form) => form.read("post", settings.limit(), consumer),
            Self::Refused(report) => Err(report.clone()),
        }
    }
}

#[cold]
fn transcode(bytes: &[u8], encoding: Option<Encoding>, limits: &Limits) -> Result<String, Report> {
    Limit::Body.check(bytes.len(), limits.body)?;
    let text = decode_text(bytes, encoding).map(Cow::into_owned);
    text.map_err(|error| fault::malformed_in("post", error.to_string()))
}

/// Whether the bytes begin as UTF-16 or UTF-32 does.
fn looks_wide(bytes: &[u8]) -> bool {
    matches!(bytes, [0 | 0xFE | 0xFF, ..] | [_, 0, ..])
}

/// Whether a body that is labelled as a form is JSON, as from `curl -d` without a `Content-Type`.
/// As a form it would be one field with a strange name, and every rule would find nothing.
#[inline]
fn is_json(bytes: &[u8], limits: &Limits) -> bool {
    match without_mark(bytes).trim_ascii_start() {
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [b'"' | b'}', ..]),
        [b'[', ..] => Json::new(bytes).limits(*limits).read().is_ok(),
        _ => false,
    }
}

impl BorrowedMultipart<'_> {
    fn decode(&self, settings: &Settings) -> Result<SentForm, Report> {
        Limit::Multipart.check(self.bytes.len(), settings.limit().multipart)?;
        let mut multipart = Multipart::new(&self.boundary, self.encoding, settings, None);
        multipart.push(self.bytes)?;
        multipart.finish()
    }
}
