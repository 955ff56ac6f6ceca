//! The `post` namespace: a body of any kind that is read.

mod kind;
mod receiver;

use std::borrow::Cow;
use std::sync::OnceLock;

use encoding_rs::UTF_8;
use http::HeaderMap;
use reqsieve_core::__private::Document;
use reqsieve_core::{Contents, Map, Report, Source};

use self::kind::Kind;
pub(crate) use self::kind::{charset, content_length, known_charset};
pub(crate) use self::receiver::Receiver;
use crate::fault::{self, Limit};
use crate::multipart::Multipart;
use crate::{Encoding, Form, Json, Settings, decode_text};

pub(crate) enum Body<'r> {
    Empty,
    Form(Form<'r>),
    Json(Json<'r>),
    /// A multipart body in the caller's memory, decoded when it is first read.
    Borrowed(Box<BorrowedMultipart<'r>>),
    /// A multipart body that was decoded as it arrived.
    Decoded(Document),
    /// A body that cannot be read. That matters only to a handler that asks for it.
    Refused(Report),
}

pub(crate) struct BorrowedMultipart<'r> {
    bytes: &'r [u8],
    boundary: Vec<u8>,
    encoding: Option<Encoding>,
    values: OnceLock<Result<Document, Report>>,
}

impl<'r> Body<'r> {
    #[inline]
    pub(crate) fn borrowed(headers: &HeaderMap, bytes: &'r [u8], settings: &Settings) -> Self {
        if bytes.is_empty() {
            return Self::Empty;
        }
        match Kind::of(headers) {
            Ok(Kind::Form(encoding)) => Self::form(bytes.into(), encoding, settings),
            Ok(Kind::Json(encoding)) => Self::json(bytes.into(), encoding, settings),
            Ok(Kind::Multipart { boundary, encoding }) => {
                Self::Borrowed(Box::new(BorrowedMultipart {
                    bytes,
                    boundary,
                    encoding,
                    values: OnceLock::new(),
                }))
            }
            Err(report) => Self::Refused(report),
        }
    }

    fn form(bytes: Cow<'r, [u8]>, encoding: Option<Encoding>, settings: &Settings) -> Self {
        Self::Form(
            Form::body(bytes)
                .encoding(encoding)
                .limits(*settings.limit()),
        )
    }

    /// UTF-8 goes to the decoder as it is, so that bad bytes spoil only the field that holds them.
    pub(crate) fn json(
        bytes: Cow<'r, [u8]>,
        encoding: Option<Encoding>,
        settings: &Settings,
    ) -> Self {
        let looks_wide = matches!(*bytes, [0 | 0xFE | 0xFF, ..] | [_, 0, ..]);
        let bytes = if looks_wide || encoding.is_some_and(|encoding| encoding.0 != UTF_8) {
            let text = Limit::Body
                .check(bytes.len(), settings.limit().body)
                .and_then(|()| {
                    decode_text(&bytes, encoding)
                        .map_err(|error| fault::malformed_in("post", error.to_string()))
                });
            match text {
                Ok(text) => text.into_owned().into_bytes().into(),
                Err(report) => return Self::Refused(report),
            }
        } else {
            bytes
        };
        Self::Json(Json::new(bytes).limits(*settings.limit()))
    }

    #[inline]
    pub(crate) fn read(&self, settings: &Settings) -> Result<Contents<'_>, Report> {
        let form = |values| Contents::new("post", values).untyped();
        match self {
            Self::Empty => Ok(form(Map::default().into())),
            Self::Form(form) => form.read(),
            Self::Json(json) => json.read(),
            Self::Borrowed(multipart) => {
                match multipart.values.get_or_init(|| multipart.decode(settings)) {
                    Ok(values) => Ok(form(values.root())),
                    Err(report) => Err(report.clone()),
                }
            }
            Self::Decoded(values) => Ok(form(values.root())),
            Self::Refused(report) => Err(report.clone()),
        }
    }
}

impl BorrowedMultipart<'_> {
    fn decode(&self, settings: &Settings) -> Result<Document, Report> {
        Limit::Multipart.check(self.bytes.len(), settings.limit().multipart)?;
        let mut multipart = Multipart::new(&self.boundary, self.encoding, settings);
        multipart.push(self.bytes)?;
        multipart.finish()
    }
}
