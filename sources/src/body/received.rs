//! A whole body that has not been decoded yet. A [`Body`] has room for its decoded form, and is too
//! large to move around in a future.

use std::sync::Arc;

use reqsieve_core::Report;

use super::Body;
use crate::context::one_place::Labels;
use crate::form::SentForm;
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Limits, Settings};

#[derive(Default)]
pub(crate) struct Received {
    pub(super) format: Format,
    pub(super) bytes: SentBytes<'static>,
}

/// How the bytes are to be read.
#[derive(Default)]
pub(super) enum Format {
    #[default]
    Empty,
    Form(Option<Encoding>),
    Json(Option<Encoding>),
    OnePlace(Labels),
    /// It was decoded as it arrived.
    Multipart(Arc<SentForm>),
    Refused(Report),
}

impl Received {
    /// `limits` are those of an extractor of one place, or else the settings'.
    #[inline]
    pub(crate) fn body(&self, settings: &Settings, limits: &Limits) -> Body<'_> {
        let bytes = SentBytes::Borrowed(&self.bytes);
        self.format.body(bytes, settings, limits)
    }

    pub(crate) fn into_body(self, settings: &Settings, limits: &Limits) -> Body<'static> {
        self.format.body(self.bytes, settings, limits)
    }
}

impl Format {
    #[inline]
    fn body<'r>(&self, bytes: SentBytes<'r>, settings: &Settings, limits: &Limits) -> Body<'r> {
        match self {
            Self::Empty => Body::Empty,
            Self::Form(encoding) => Body::form(bytes, *encoding, settings),
            Self::Json(encoding) => Body::json(bytes, *encoding, settings),
            Self::OnePlace(labels) => labels.body(bytes, limits),
            Self::Multipart(form) => Body::Decoded(Arc::clone(form)),
            Self::Refused(report) => Body::Refused(report.clone()),
        }
    }
}
