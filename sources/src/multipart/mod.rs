//! `multipart/form-data` bodies (RFC 7578).

mod fields;
mod framing;
mod name;
mod part;
mod spool;

use std::fs::File;

use bytes::Bytes;
use reqsieve_core::__private::SpoolFile;
use reqsieve_core::Report;

use self::framing::{Event, Framing};
use self::part::Part;
pub use self::spool::{DiskWrite, Storage, Writing};
use self::spool::{Spool, Spooled};
use crate::fault::{self, Limit};
use crate::form::SentForm;
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Settings};

/// How much of a large piece is read between two blocking writes.
const STEP: usize = 64 * 1024;
/// A part's headers may be as long as the form's text, and this long in any case.
const ROOM_FOR_HEADERS: usize = 16 * 1024;

/// Reads a form from the pieces that it is given, and checks each limit as it goes.
#[derive(Debug)]
pub(crate) struct Multipart {
    framing: Framing,
    received: Received,
    encoding: Option<Encoding>,
    /// Without it, each write blocks.
    storage: Option<Storage>,
    has_ended: bool,
}

#[derive(Debug)]
struct Received {
    settings: Settings,
    done: Vec<(Part, Content)>,
    current: Option<(Part, Content)>,
    parts: usize,
    files: usize,
    text_bytes: usize,
    spool: Spool,
}

#[derive(Debug)]
enum Content {
    Text(Vec<u8>),
    File(Spooled),
}

impl Multipart {
    pub(crate) fn new(
        boundary: &[u8],
        encoding: Option<Encoding>,
        settings: &Settings,
        storage: Option<Storage>,
    ) -> Self {
        let keeps_files = storage.is_none_or(|storage| (storage.is_needed)(settings.filters()));
        let received = Received {
            settings: settings.clone(),
            done: Vec::new(),
            current: None,
            parts: 0,
            files: 0,
            text_bytes: 0,
            spool: Spool::new(keeps_files, settings),
        };
        Self {
            framing: Framing::new(
                boundary,
                settings.limit().multipart_text.max(ROOM_FOR_HEADERS),
            ),
            received,
            encoding,
            storage,
            has_ended: false,
        }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Report> {
        for piece in bytes.chunks(STEP) {
            self.cut(piece, None)?;
            if self.storage.is_none() {
                self.write_blocking()?;
            }
        }
        Ok(())
    }

    /// An upload that lies within this piece may keep a share of it, in place of a copy.
    pub(crate) fn push_shared(&mut self, piece: &Bytes) -> Result<(), Report> {
        self.cut(piece, Some(piece))
    }

    fn cut(&mut self, bytes: &[u8], shared: Option<&Bytes>) -> Result<(), Report> {
        let received = &mut self.received;
        self.framing.push(bytes, |event| match event {
            Event::Headers(block) => received.begin(Part::parse(block)?),
            Event::Content(bytes) => received.append(bytes, shared),
            Event::EndOfPart => {
                received.done.extend(received.current.take());
                Ok(())
            }
            Event::HeadersTooLong => Err(fault::past(
                Limit::MultipartText,
                received.settings.limit().multipart_text,
            )),
        })
    }

    /// Says that nothing more will come.
    pub(crate) fn end(&mut self) -> Result<(), Report> {
        match std::mem::replace(&mut self.has_ended, true) {
            true => Ok(()),
            // The closing boundary needs no line end of its own.
            false => self.push(b"\n"),
        }
    }

    fn take_write(&mut self) -> Option<DiskWrite> {
        self.received
            .spool
            .take_write(self.has_ended, &self.received.settings)
    }

    fn write_blocking(&mut self) -> Result<(), Report> {
        if let Some(write) = self.take_write() {
            self.end_write(write.run()?);
        }
        Ok(())
    }

    /// Starts the write that is due, if the [`Storage`] is to run one.
    pub(crate) fn start_write(&mut self) -> Option<Writing> {
        let run = self.storage?.write;
        self.take_write().map(run)
    }

    pub(crate) fn end_write(&mut self, file: File) {
        self.received.spool.file = Some(file);
    }

    pub(crate) fn finish(mut self) -> Result<SentForm, Report> {
        self.end()?;
        if !self.framing.is_closed() {
            return Err(fault::malformed_in(
                "post",
                "the multipart body ends before its closing boundary",
            ));
        }
        fields::form(
            self.received.done,
            self.received.spool.file.map(SpoolFile::new),
            self.encoding,
            self.received.settings.limit(),
        )
    }
}

impl Received {
    fn begin(&mut self, part: Part) -> Result<(), Report> {
        self.parts += 1;
        Limit::Fields.check(self.parts, self.settings.limit().fields)?;
        self.count_text(part.size())?;
        let content = match &part.file_name {
            Some(name) if !name.bytes.is_empty() => {
                self.count_file()?;
                Content::File(Spooled::Memory(SentBytes::default()))
            }
            _ => Content::Text(Vec::new()),
        };
        self.current = Some((part, content));
        Ok(())
    }

    fn append(&mut self, bytes: &[u8], shared: Option<&Bytes>) -> Result<(), Report> {
        let room = self
            .settings
            .limit()
            .multipart_text
            .saturating_sub(self.text_bytes);
        match &mut self.current {
            None => Ok(()),
            Some((part, Content::File(upload))) => {
                self.spool.append(upload, bytes, shared, part.may_be_json());
                Ok(())
            }
            Some((part, Content::Text(text))) if bytes.len() > room && part.looks_like_a_file() => {
                let text = std::mem::take(text);
                self.continue_as_file(&text)?;
                self.append(bytes, shared)
            }
            Some((_, Content::Text(text))) => {
                text.extend_from_slice(bytes);
                self.count_text(bytes.len())
            }
        }
    }

    /// A part without a file name has outgrown the room for text.
    fn continue_as_file(&mut self, so_far: &[u8]) -> Result<(), Report> {
        self.count_file()?;
        self.text_bytes -= so_far.len();
        if let Some((_, content)) = &mut self.current {
            *content = Content::File(Spooled::Memory(SentBytes::default()));
        }
        self.append(so_far, None)
    }

    fn count_file(&mut self) -> Result<(), Report> {
        self.files += 1;
        Limit::Files.check(self.files, self.settings.limit().files)
    }

    fn count_text(&mut self, bytes: usize) -> Result<(), Report> {
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        Limit::MultipartText.check(self.text_bytes, self.settings.limit().multipart_text)
    }
}
