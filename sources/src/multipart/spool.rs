//! Where the content of a request's uploads goes while it arrives.
//!
//! The large ones share one temporary file. It has no name, so the system removes it when it is
//! closed, even if the process is killed. Decoding only gathers the bytes for it: a [`DiskWrite`]
//! takes them there, so that a web framework can run that on a thread which may block.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::pin::Pin;

use bytes::Bytes;
use reqsieve_core::__private::SpoolFile;
use reqsieve_core::{Registry, Report, Upload};

use crate::sent_bytes::SentBytes;
use crate::{Settings, fault};

/// How much memory the files of one request may take together. The rest go to disk.
const MEMORY_BUDGET: usize = 1024 * 1024;
/// How many bytes are gathered before they are written.
const WRITE_SIZE: usize = 256 * 1024;

/// A [`DiskWrite`] that is under way.
pub type Writing = Pin<Box<dyn Future<Output = Result<File, Report>> + Send>>;

/// How an extractor has uploads stored.
#[derive(Clone, Copy, Debug)]
pub struct Storage {
    /// False if the handler has no use for files, so that none goes to disk.
    pub is_needed: fn(&Registry) -> bool,
    /// Runs a write where it may block.
    pub write: fn(DiskWrite) -> Writing,
}

/// Bytes on their way to the end of the temporary file.
#[derive(Debug)]
pub struct DiskWrite {
    file: Option<File>,
    folder: PathBuf,
    bytes: Vec<u8>,
}

impl DiskWrite {
    /// Writes with blocking calls, and gives the file back.
    ///
    /// # Errors
    /// The file cannot be made or written to.
    pub fn run(self) -> Result<File, Report> {
        let file = self
            .file
            .map_or_else(|| tempfile::tempfile_in(&self.folder), Ok);
        file.and_then(|mut file| file.write_all(&self.bytes).map(|()| file))
            .map_err(|error| {
                let folder = self.folder.display();
                fault::server(format!("an upload cannot be written to {folder}: {error}"))
            })
    }
}

/// The content of one upload.
#[derive(Debug)]
pub(super) enum Spooled {
    Memory(SentBytes<'static>),
    File { start: u64, size: u64 },
    Discarded { size: u64 },
}

#[derive(Debug)]
pub(super) struct Spool {
    keeps_files: bool,
    memory_left: usize,
    /// Where no file is kept, parts that may be JSON have this room of their own.
    json_left: usize,
    /// `None` before the first write, and during each.
    pub(super) file: Option<File>,
    unwritten: Vec<u8>,
    /// Of the file, once all is written.
    length: u64,
}

impl Spool {
    pub(super) fn new(keeps_files: bool, settings: &Settings) -> Self {
        Self {
            keeps_files,
            memory_left: MEMORY_BUDGET,
            json_left: settings.limit().body,
            file: None,
            unwritten: Vec::new(),
            length: 0,
        }
    }

    /// Adds bytes to the latest upload. They may be a part of `piece`.
    pub(super) fn append(
        &mut self,
        upload: &mut Spooled,
        bytes: &[u8],
        piece: Option<&Bytes>,
        may_be_json: bool,
    ) {
        let room = match may_be_json && !self.keeps_files {
            true => &mut self.json_left,
            false => &mut self.memory_left,
        };
        match upload {
            Spooled::Memory(held) if bytes.len() <= *room => {
                *room -= bytes.len();
                // A share keeps the whole piece alive, so it must be most of it.
                let is_most_of = |piece: &&Bytes| {
                    bytes.len() > piece.len() / 2 && piece.as_ptr_range().contains(&bytes.as_ptr())
                };
                match piece.filter(is_most_of) {
                    Some(piece) if held.is_empty() => {
                        *held = SentBytes::Shared(piece.slice_ref(bytes))
                    }
                    _ => held.append(bytes),
                }
            }
            Spooled::Memory(held) => {
                let (held, start) = (std::mem::take(held), self.length);
                *room += held.len();
                *upload = match self.keeps_files {
                    true => {
                        self.unwritten.reserve(held.len() + bytes.len());
                        Spooled::File { start, size: 0 }
                    }
                    false => Spooled::Discarded { size: 0 },
                };
                self.append(upload, &held, None, may_be_json);
                self.append(upload, bytes, None, may_be_json);
            }
            Spooled::File { size, .. } => {
                self.unwritten.extend_from_slice(bytes);
                self.length += bytes.len() as u64;
                *size += bytes.len() as u64;
            }
            Spooled::Discarded { size } => *size += bytes.len() as u64,
        }
    }

    /// The write that is due. Whoever runs it puts the file back.
    pub(super) fn take_write(&mut self, is_last: bool, settings: &Settings) -> Option<DiskWrite> {
        let least = if is_last { 1 } else { WRITE_SIZE };
        (self.unwritten.len() >= least).then(|| DiskWrite {
            file: self.file.take(),
            folder: settings.spool_folder(),
            bytes: std::mem::take(&mut self.unwritten),
        })
    }
}

impl Spooled {
    pub(super) fn into_upload(
        self,
        name: &str,
        declared_type: Option<&str>,
        file: Option<&SpoolFile>,
    ) -> Upload {
        match self {
            Self::Memory(bytes) => Upload::shared(name, declared_type, bytes.into()),
            Self::File { start, size } => Upload::spooled(
                name,
                declared_type,
                size,
                file.map(|file| (file.clone(), start)),
            ),
            Self::Discarded { size } => Upload::spooled(name, declared_type, size, None),
        }
    }
}
