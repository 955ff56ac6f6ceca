//! Reads one upload from the temporary file that holds all large uploads of its request.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

const BUFFER_SIZE: usize = 8 * 1024;

/// A file without a name. Its readers take turns, since they share its position.
#[derive(Clone, Debug)]
pub struct SpoolFile(Arc<Mutex<File>>);

impl SpoolFile {
    /// Takes a file that has been written to its end.
    pub fn new(file: File) -> Self {
        Self(Arc::new(Mutex::new(file)))
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        // Each reader seeks first, so one that panicked has left nothing broken.
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(buffer)
    }
}

/// A part of the file, which reads as the same bytes in memory would.
///
/// It keeps its buffer when it seeks. A plain `BufReader` reads 8 KiB again after every seek, so
/// skipping through a JPEG of 4-byte segments would read the file 2,000 times over.
pub(super) struct Section<'f> {
    file: &'f SpoolFile,
    start: u64,
    size: u64,
    /// This and `buffered_at` count from `start`.
    position: u64,
    buffered_at: u64,
    buffer: Vec<u8>,
}

impl<'f> Section<'f> {
    pub(super) fn new(file: &'f SpoolFile, start: u64, size: u64) -> Self {
        Self {
            file,
            start,
            size,
            position: 0,
            buffered_at: 0,
            buffer: Vec::new(),
        }
    }

    /// How many bytes are left, up to `most`.
    fn left(&self, most: usize) -> usize {
        usize::try_from(self.size.saturating_sub(self.position)).map_or(most, |left| left.min(most))
    }

    fn buffered(&self) -> &[u8] {
        let offset = self.position.checked_sub(self.buffered_at);
        let rest = offset.and_then(|offset| self.buffer.get(usize::try_from(offset).ok()?..));
        rest.unwrap_or_default()
    }
}

impl Read for Section<'_> {
    /// Stops short only at the end.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.left(out.len());
        if count == 0 {
            return Ok(0);
        }
        match self.fill_buf()?.get(..count) {
            Some(bytes) => out[..count].copy_from_slice(bytes),
            None => self
                .file
                .read_at(self.start + self.position, &mut out[..count])?,
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl BufRead for Section<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.buffered().is_empty() && self.position < self.size {
            let mut buffer = std::mem::take(&mut self.buffer);
            buffer.resize(self.left(BUFFER_SIZE), 0);
            self.file.read_at(self.start + self.position, &mut buffer)?;
            (self.buffer, self.buffered_at) = (buffer, self.position);
        }
        Ok(self.buffered())
    }

    fn consume(&mut self, amount: usize) {
        self.position += amount.min(self.buffered().len()) as u64;
    }
}

impl Seek for Section<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let target = match to {
            SeekFrom::Start(target) => Some(target),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.size.checked_add_signed(distance),
        };
        self.position = target.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use super::*;

    fn file_of(content: &[u8]) -> SpoolFile {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(content).unwrap();
        SpoolFile::new(file)
    }

    #[test]
    fn a_section_reads_as_memory_does() {
        let content: Vec<u8> = (0..41_000_u32).map(|n| (n % 251) as u8).collect();
        let file = file_of(&content);
        let (mut section, mut memory) = (
            Section::new(&file, 500, 40_000),
            Cursor::new(&content[500..40_500]),
        );
        for to in [
            SeekFrom::Current(0),
            SeekFrom::Current(5),
            SeekFrom::Start(8190),
            SeekFrom::Current(-9),
            SeekFrom::Current(-20_000),
            SeekFrom::Current(20_000),
            SeekFrom::Start(3),
            SeekFrom::End(-2),
            SeekFrom::Start(50_000),
            SeekFrom::Start(u64::MAX),
        ] {
            assert_eq!(section.seek(to).ok(), memory.seek(to).ok(), "{to:?}");
            let (mut found, mut expected) = ([0; 7], [0; 7]);
            let counts = (section.read(&mut found), memory.read(&mut expected));
            assert_eq!((counts.0.unwrap(), found), (counts.1.unwrap(), expected));
        }
    }

    #[test]
    fn a_short_seek_does_not_read_the_file_again() {
        let file = file_of(b"before");
        let mut section = Section::new(&file, 0, 6);
        section.fill_buf().unwrap();
        file.0.lock().unwrap().set_len(0).unwrap();
        section.seek(SeekFrom::Start(2)).unwrap();
        assert_eq!(section.fill_buf().unwrap(), b"fore");
    }
}
