//! Small reads from a file that may be cut short or damaged.

use std::io::{self, ErrorKind, Read};

/// Reads until the buffer is full or the file ends.
pub(super) fn fill<'b>(file: &mut impl Read, buffer: &'b mut [u8]) -> io::Result<&'b [u8]> {
    let (room, mut rest) = (buffer.len(), &mut *buffer);
    io::copy(&mut file.take(room as u64), &mut rest)?;
    let length = room - rest.len();
    Ok(&buffer[..length])
}

/// The next `N` bytes.
pub(super) fn next<const N: usize>(file: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Gives `None` for an error that the content causes, such as a length that points past the end.
/// Any other error is the server's.
pub(super) fn unless_damaged<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    use ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    match result {
        Err(error) if matches!(error.kind(), UnexpectedEof | InvalidData | InvalidInput) => {
            Ok(None)
        }
        other => other.map(Some),
    }
}

pub(super) fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted)
}
