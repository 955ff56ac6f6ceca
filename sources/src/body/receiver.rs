//! A body that arrives in pieces.

use std::future::poll_fn;
use std::io::{ErrorKind, Read};
use std::pin::pin;

use bytes::Bytes;
use futures_core::Stream;
use reqsieve_core::Report;

use super::received::Format;
use super::{Body, Kind, Received, content_length};
use crate::context::one_place::{Labels, RequestPart};
use crate::fault::{self, Limit};
use crate::form::trim_last_lines;
use crate::headers::Headers;
use crate::multipart::{Multipart, Storage};
use crate::sent_bytes::SentBytes;
use crate::{Encoding, Settings};

/// Takes a body piece by piece, and refuses it as soon as it is past a limit.
pub struct Receiver<'s> {
    settings: &'s Settings,
    sink: Sink,
    /// The pieces of a form or of JSON.
    held: SentBytes<'static>,
    max_held: usize,
    announced: Option<u64>,
    received: usize,
    typed_by_hand: bool,
    has_content: bool,
    /// The wrong type is refused even if the body is empty.
    needs_body: bool,
}

enum Sink {
    Form(Option<Encoding>),
    Json(Option<Encoding>),
    OnePlace(Labels),
    Multipart(Box<Multipart>),
    /// The report counts only if there turns out to be a body. An untyped one has none yet.
    Refusing(Option<Report>),
}

impl<'s> Receiver<'s> {
    /// Fails, before anything is read, if the announced length is past the limit.
    pub(crate) fn new(
        headers: &dyn Headers,
        settings: &'s Settings,
        storage: Option<Storage>,
    ) -> Result<Self, Report> {
        let sink = match Kind::of(headers, settings) {
            Ok(Kind::Form(encoding)) => Sink::Form(encoding),
            Ok(Kind::Json(encoding)) => Sink::Json(encoding),
            Ok(Kind::Multipart { boundary, encoding }) => Sink::Multipart(Box::new(
                Multipart::new(&boundary, encoding, settings, storage),
            )),
            Ok(Kind::Untyped) => Sink::Refusing(None),
            Err(report) => Sink::Refusing(Some(report)),
        };
        Self::with_sink(
            sink,
            settings,
            settings.limit().body,
            content_length(headers)?,
        )
    }

    /// A `Content-Length` that is malformed, or that a middleware has outdated, is no fault here.
    pub(crate) fn for_one_place(
        place: RequestPart,
        headers: &dyn Headers,
        settings: &'s Settings,
        max_length: usize,
    ) -> Result<Self, Report> {
        let sink = Labels::of(place, headers, settings)
            .map_or_else(|report| Sink::Refusing(Some(report)), Sink::OnePlace);
        let receiver = Self::with_sink(
            sink,
            settings,
            max_length,
            content_length(headers).unwrap_or(None),
        )?;
        Ok(Self {
            announced: None,
            needs_body: true,
            ..receiver
        })
    }

    #[inline]
    fn with_sink(
        sink: Sink,
        settings: &'s Settings,
        max_held: usize,
        announced: Option<u64>,
    ) -> Result<Self, Report> {
        let receiver = Self {
            settings,
            sink,
            held: SentBytes::default(),
            max_held,
            announced,
            received: 0,
            typed_by_hand: false,
            has_content: false,
            needs_body: false,
        };
        receiver.check_size(usize::try_from(announced.unwrap_or(0)).unwrap_or(usize::MAX))?;
        Ok(receiver)
    }

    pub(crate) fn has_content(&self) -> bool {
        self.has_content
    }

    /// Says that nothing marks the body's end, so the line ends that an editor left there are not
    /// part of it.
    pub(crate) fn typed_by_hand(&mut self) {
        self.typed_by_hand = true;
    }

    /// False once it is known that the body will not be read.
    pub(crate) fn wants_more(&self) -> bool {
        !(self.has_content && matches!(self.sink, Sink::Refusing(_)))
    }

    fn check_size(&self, size: usize) -> Result<(), Report> {
        match self.sink {
            Sink::Multipart(_) => Limit::Multipart.check(size, self.settings.limit().multipart),
            Sink::Refusing(_) => Ok(()),
            _ => Limit::Body.check(size, self.max_held),
        }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Report> {
        self.count(bytes)?;
        match &mut self.sink {
            Sink::Multipart(multipart) => multipart.push(bytes)?,
            Sink::Refusing(_) => {}
            _ => self.held.append(bytes),
        }
        Ok(())
    }

    /// Takes a piece that need not be copied.
    ///
    /// # Errors
    /// The body is past a limit, or is malformed multipart.
    pub fn push_shared(&mut self, bytes: Bytes) -> Result<(), Report> {
        self.count(&bytes)?;
        match &mut self.sink {
            Sink::Multipart(multipart) => multipart.push_shared(&bytes)?,
            Sink::Refusing(_) => {}
            _ if self.held.is_empty() => self.held = SentBytes::Shared(bytes),
            _ => self.held.append(&bytes),
        }
        Ok(())
    }

    #[inline]
    fn count(&mut self, bytes: &[u8]) -> Result<(), Report> {
        self.received = self.received.saturating_add(bytes.len());
        self.has_content = self.has_content
            || bytes
                .iter()
                .any(|b| !(self.typed_by_hand && b.is_ascii_whitespace()));
        self.check_size(self.received)
    }

    /// Gives each piece of a stream to `push`, and writes the uploads that are due.
    ///
    /// # Errors
    /// The stream fails, or the body is refused.
    pub async fn receive<B>(
        &mut self,
        body: impl Stream<Item = B>,
        push: fn(&mut Self, B) -> Result<(), Report>,
    ) -> Result<(), Report> {
        let (mut body, mut has_ended) = (pin!(body), false);
        while !has_ended && self.wants_more() {
            match poll_fn(|task| body.as_mut().poll_next(task)).await {
                Some(piece) => push(self, piece)?,
                None => has_ended = true,
            }
            if let Sink::Multipart(multipart) = &mut self.sink {
                if has_ended {
                    multipart.end()?;
                }
                if let Some(writing) = multipart.start_write() {
                    multipart.end_write(writing.await?);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn read(&mut self, mut reader: impl Read) -> Result<(), Report> {
        let mut buffer = vec![0; 64 * 1024];
        while self.wants_more() {
            match reader.read(&mut buffer) {
                Ok(0) => break,
                Ok(length) => self.push(&buffer[..length])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(fault::interrupted(&error)),
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Body<'static>, Report> {
        let settings = self.settings;
        Ok(self.into_received()?.into_body(settings, settings.limit()))
    }

    #[inline]
    pub(crate) fn into_received(mut self) -> Result<Received, Report> {
        let received = self.received;
        if let Some(announced) = self
            .announced
            .filter(|&announced| self.wants_more() && announced > received as u64)
        {
            let cause = format!(
                "the body ends after {received} of the {announced} bytes of its Content-Length"
            );
            return Err(fault::malformed_in("post", cause));
        }
        let format = match self.sink {
            Sink::OnePlace(labels) => Format::OnePlace(labels),
            Sink::Refusing(Some(report)) if self.needs_body => Format::Refused(report),
            _ if !self.has_content => Format::Empty,
            Sink::Form(encoding) => {
                if self.typed_by_hand
                    && let SentBytes::Owned(bytes) = &mut self.held
                {
                    trim_last_lines(bytes);
                }
                Format::Form(encoding)
            }
            Sink::Json(encoding) => Format::Json(encoding),
            Sink::Multipart(multipart) => Format::Multipart(multipart.finish()?.into()),
            Sink::Refusing(report) => {
                Format::Refused(report.unwrap_or_else(|| fault::unsupported_type(b"")))
            }
        };
        let bytes = self.held;
        Ok(Received { format, bytes })
    }
}

impl std::fmt::Debug for Receiver<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Receiver")
            .field("received", &self.received)
            .finish_non_exhaustive()
    }
}
