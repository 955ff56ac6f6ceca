//! A form whose names and values arrive one by one, as text of their own.

use std::ops::Range;

use reqsieve_core::__private::{Document, FormTooLarge, Row, RowKind};
use reqsieve_core::{Report, Upload};

use crate::Limits;
use crate::fault::{self, Limit};

pub(crate) enum FieldValue<'v> {
    Text(&'v str),
    File(Upload),
    BadEncoding,
    /// A value whose rows the document has already.
    Row(Row),
}

impl<'v> FieldValue<'v> {
    /// `None` stands for bytes that did not decode.
    pub(crate) fn text(decoded: Option<&'v str>) -> Self {
        decoded.map_or(Self::BadEncoding, Self::Text)
    }
}

/// Copies fields into a document: the parts of a multipart body, cookies, or transcoded text.
#[derive(Default)]
pub(crate) struct FormBuilder {
    pub(super) text: String,
    pub(super) document: Document,
}

impl FormBuilder {
    pub(crate) fn push(&mut self, name: &str, value: FieldValue<'_>) {
        let name = self.append(name);
        let row = match value {
            FieldValue::Text(text) => Row::new(RowKind::Text, self.append(text)),
            FieldValue::File(upload) => self.document.add_upload(upload),
            FieldValue::Row(row) => row,
            FieldValue::BadEncoding => {
                self.document.mark_flawed();
                Row::new(RowKind::BadEncoding, 0..0)
            }
        };
        self.document.push_field(self.text.as_bytes(), name, row);
    }

    fn append(&mut self, text: &str) -> Range<usize> {
        let start = self.text.len();
        self.text.push_str(text);
        start..self.text.len()
    }

    pub(crate) fn finish(mut self, source: &str, limits: &Limits) -> Result<Document, Report> {
        match self.document.finish_form(self.text, limits.nesting) {
            Ok(()) => Ok(self.document),
            Err(cause) => Err(too_large(cause, source, limits)),
        }
    }
}

#[cold]
pub(super) fn too_large(cause: FormTooLarge, source: &str, limits: &Limits) -> Report {
    match cause {
        FormTooLarge::Nesting => fault::past_in(source, Limit::Nesting, limits.nesting),
        FormTooLarge::Text => fault::past_in(source, Limit::Body, u32::MAX as usize),
    }
}
