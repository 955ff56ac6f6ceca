//! A body that arrives in pieces.

use std::io::{ErrorKind, Read};

use http::HeaderMap;
use reqsieve_core::Report;

use super::{Body, Kind, content_length};
use crate::fault::{self, Limit};
use crate::multipart::{Multipart, Storage};
use crate::{Encoding, Settings};

/// Takes a body piece by piece, and refuses it as soon as it is past a limit.
pub(crate) struct Receiver<'s> {
    settings: &'s Settings,
    sink: Sink,
    announced: Option<u64>,
    received: usize,
    typed_by_hand: bool,
    has_content: bool,
}

enum Sink {
    Form(Vec<u8>, Option<Encoding>),
    Json(Vec<u8>, Option<Encoding>),
    Multipart(Box<Multipart>),
    /// The report counts only if there turns out to be a body.
    Refusing(Report),
}

impl<'s> Receiver<'s> {
    /// Fails, before anything is read, if the announced length is past the limit.
    pub(crate) fn new(
        headers: &HeaderMap,
        settings: &'s Settings,
        storage: Option<Storage>,
    ) -> Result<Self, Report> {
        let sink = match Kind::of(headers, settings) {
            Ok(Kind::Form(encoding)) => Sink::Form(Vec::new(), encoding),
            Ok(Kind::Json(encoding)) => Sink::Json(Vec::new(), encoding),
            Ok(Kind::Multipart { boundary, encoding }) => Sink::Multipart(Box::new(
                Multipart::new(&boundary, encoding, settings, storage),
            )),
            Err(report) => Sink::Refusing(report),
        };
        let announced = content_length(headers)?;
        let receiver = Self {
            settings,
            sink,
            announced,
            received: 0,
            typed_by_hand: false,
            has_content: false,
        };
        receiver.check_size(usize::try_from(announced.unwrap_or(0)).unwrap_or(usize::MAX))?;
        Ok(receiver)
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
            Sink::Form(..) | Sink::Json(..) => Limit::Body.check(size, self.settings.limit().body),
            Sink::Refusing(_) => Ok(()),
        }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Report> {
        self.received = self.received.saturating_add(bytes.len());
        self.check_size(self.received)?;
        self.has_content = self.has_content
            || bytes
                .iter()
                .any(|b| !(self.typed_by_hand && b.is_ascii_whitespace()));
        match &mut self.sink {
            Sink::Form(held, _) | Sink::Json(held, _) => held.extend_from_slice(bytes),
            Sink::Multipart(multipart) => multipart.push(bytes)?,
            Sink::Refusing(_) => {}
        }
        Ok(())
    }

    /// The body, if it is one that may have uploads to write.
    pub(crate) fn multipart(&mut self) -> Option<&mut Multipart> {
        match &mut self.sink {
            Sink::Multipart(multipart) => Some(multipart),
            _ => None,
        }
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
        Ok(match self.sink {
            _ if !self.has_content => Body::Empty,
            Sink::Form(mut bytes, encoding) => {
                while self.typed_by_hand && bytes.pop_if(|b| matches!(b, b'\r' | b'\n')).is_some() {
                }
                Body::form(bytes.into(), encoding, self.settings)
            }
            Sink::Json(bytes, encoding) => Body::json(bytes.into(), encoding, self.settings),
            Sink::Multipart(multipart) => Body::Decoded(multipart.finish()?),
            Sink::Refusing(report) => Body::Refused(report),
        })
    }
}
