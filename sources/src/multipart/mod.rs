//! `multipart/form-data` bodies (RFC 7578).

mod framing;
mod name;
mod part;
mod spool;

use std::io;

use encoding_rs::UTF_8;
use reqsieve_core::__private::Document;
use reqsieve_core::Report;

use self::framing::{Event, Framing};
use self::part::Part;
use self::spool::{MEMORY_BUDGET, Spool, Spooled};
use crate::body::known_charset;
use crate::fault::{self, Limit};
use crate::form::{CHARSET_FIELD, FieldValue, FormBuilder};
use crate::{Encoding, Settings};

/// How much of a large piece is copied into the parser at a time.
const STEP: usize = 64 * 1024;
/// A part's headers may be as long as the form's text, and this long in any case.
const ROOM_FOR_HEADERS: usize = 16 * 1024;

/// Reads a form from the pieces that it is given, and checks each limit as it goes.
#[derive(Debug)]
pub(crate) struct Multipart {
    framing: Framing,
    fields: Fields,
    encoding: Option<Encoding>,
}

#[derive(Debug)]
struct Fields {
    settings: Settings,
    done: Vec<(Part, Content<Spooled>)>,
    current: Option<(Part, Content<Spool>)>,
    parts: usize,
    files: usize,
    text_bytes: usize,
    memory_left: usize,
}

#[derive(Debug)]
enum Content<F> {
    Text(Vec<u8>),
    File(F),
}

impl Multipart {
    pub(crate) fn new(boundary: &[u8], encoding: Option<Encoding>, settings: &Settings) -> Self {
        let fields = Fields {
            settings: settings.clone(),
            done: Vec::new(),
            current: None,
            parts: 0,
            files: 0,
            text_bytes: 0,
            memory_left: MEMORY_BUDGET,
        };
        Self {
            framing: Framing::new(
                boundary,
                settings.limit().multipart_text.max(ROOM_FOR_HEADERS),
            ),
            fields,
            encoding,
        }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Report> {
        for piece in bytes.chunks(STEP) {
            self.framing.push(piece);
            while let Some(event) = self.framing.next() {
                match event {
                    Event::Headers(block) => self.fields.begin(Part::parse(block)?)?,
                    Event::Content(bytes) => self.fields.append(bytes)?,
                    Event::EndOfPart => self.fields.end()?,
                    Event::HeadersTooLong => {
                        let max = self.fields.settings.limit().multipart_text;
                        return Err(fault::past(Limit::MultipartText, max));
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Document, Report> {
        // The closing boundary needs no line end of its own.
        self.push(b"\n")?;
        if !self.framing.is_closed() {
            return Err(fault::malformed_in(
                "post",
                "the multipart body ends before its closing boundary",
            ));
        }
        let encoding = match (self.fields.charset(), self.encoding) {
            (Ok(Some(own)), _) => own,
            (_, Some(label)) => self.fields.labelled(label),
            (unnamed, None) => unnamed?.unwrap_or(Encoding(UTF_8)),
        };
        let mut form = FormBuilder::default();
        for (part, content) in self.fields.done {
            add_field(&mut form, &part, content, encoding)?;
        }
        form.finish("post", self.fields.settings.limit())
    }
}

impl Fields {
    fn begin(&mut self, part: Part) -> Result<(), Report> {
        self.parts += 1;
        Limit::Fields.check(self.parts, self.settings.limit().fields)?;
        self.count_text(part.size())?;
        self.current = match &part.file_name {
            None => Some((part, Content::Text(Vec::new()))),
            // A file input that was left empty.
            Some(name) if name.bytes.is_empty() => None,
            Some(_) => {
                self.files += 1;
                Limit::Files.check(self.files, self.settings.limit().files)?;
                Some((part, Content::File(Spool::Memory(Vec::new()))))
            }
        };
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Report> {
        match &mut self.current {
            None => Ok(()),
            Some((_, Content::File(spool))) => {
                let written = spool.write(bytes, &mut self.memory_left, &self.settings);
                written.map_err(|error| self.not_spooled(&error))
            }
            Some((_, Content::Text(text))) => {
                text.extend_from_slice(bytes);
                self.count_text(bytes.len())
            }
        }
    }

    fn end(&mut self) -> Result<(), Report> {
        let Some((part, content)) = self.current.take() else {
            return Ok(());
        };
        let content = match content {
            Content::Text(text) => Content::Text(text),
            Content::File(spool) => {
                Content::File(spool.close().map_err(|error| self.not_spooled(&error))?)
            }
        };
        self.done.push((part, content));
        Ok(())
    }

    fn count_text(&mut self, bytes: usize) -> Result<(), Report> {
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        Limit::MultipartText.check(self.text_bytes, self.settings.limit().multipart_text)
    }

    fn not_spooled(&self, error: &io::Error) -> Report {
        fault::server(format!(
            "an upload cannot be written to {}: {error}",
            self.settings.spool_folder().display()
        ))
    }

    /// The encoding of a form whose `Content-Type` has this charset, which RFC 7578 does not define.
    fn labelled(&self, label: Encoding) -> Encoding {
        let mut pieces = Vec::new();
        for (part, content) in &self.done {
            let names = [&part.name].into_iter().chain(&part.file_name);
            pieces.extend(
                names
                    .filter(|name| name.encoding.is_none())
                    .map(|name| &name.bytes[..]),
            );
            if let (Content::Text(text), Ok(None)) = (content, part.charset()) {
                pieces.push(text);
            }
        }
        Encoding(label.0.output_encoding()).unless_utf8(&pieces)
    }

    /// The encoding that a `_charset_` field names.
    fn charset(&self) -> Result<Option<Encoding>, Report> {
        let label = self.done.iter().find_map(|(part, content)| match content {
            Content::Text(label) if part.name.bytes == CHARSET_FIELD && !label.is_empty() => {
                Some(label)
            }
            _ => None,
        });
        // The field itself was read as ASCII, so the form is not in UTF-16.
        let encoding = label.map(|label| known_charset(label)).transpose()?;
        Ok(encoding.map(|encoding| Encoding(encoding.0.output_encoding())))
    }
}

fn add_field(
    form: &mut FormBuilder,
    part: &Part,
    content: Content<Spooled>,
    encoding: Encoding,
) -> Result<(), Report> {
    let (bytes, text);
    let value = match content {
        Content::Text(content) => {
            bytes = content;
            let own = part.charset()?.map(|label| label.unless_utf8(&[&bytes]));
            text = own.unwrap_or(encoding).decode(&bytes);
            FieldValue::text(text.as_deref())
        }
        Content::File(spooled) => {
            let name = part.file_name.as_ref();
            match name.and_then(|name| name.decode(encoding)) {
                Some(name) => {
                    FieldValue::File(spooled.into_upload(&name, part.media_type().as_deref()))
                }
                None => FieldValue::BadEncoding,
            }
        }
    };
    match part.name.decode(encoding) {
        Some(name) => form.push(&name, value),
        None => form.push(
            &String::from_utf8_lossy(&part.name.bytes),
            FieldValue::BadEncoding,
        ),
    }
    Ok(())
}
