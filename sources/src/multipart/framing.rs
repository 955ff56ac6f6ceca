//! Cuts a multipart body into parts (RFC 2046), from pieces of any size.
//!
//! The caller pushes bytes in, so one parser serves slices, blocking readers and streams that are
//! not `Send`, and it never holds more than one part's headers.

use memchr::memmem::Finder;

/// The most white space that may follow a boundary on its line.
const MAX_PADDING: usize = 128;
/// About how many bytes of a new piece are joined to what is held.
const JOINED: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Event<'b> {
    /// A part begins: its header lines, with the blank line that ends them.
    Headers(&'b [u8]),
    Content(&'b [u8]),
    EndOfPart,
    HeadersTooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Preamble,
    /// So many bytes are known to hold no blank line.
    Headers {
        scanned: usize,
    },
    /// A fresh part still has the line feed of its blank line in front: an empty part may share it
    /// with the next boundary.
    Content {
        fresh: bool,
    },
    Closed,
}

/// What a line that begins with the boundary turns out to be.
enum Line {
    Delimiter { length: usize, last: bool },
    Content,
    Incomplete,
}

#[derive(Debug)]
pub(super) struct Framing {
    cutter: Cutter,
    /// The end of the last piece, which may be the start of a boundary or of a part's headers.
    held: Vec<u8>,
}

impl Framing {
    pub(super) fn new(boundary: &[u8], max_headers: usize) -> Self {
        let cutter = Cutter {
            delimiter: Finder::new(&[b"\n--", boundary].concat()).into_owned(),
            used: 0,
            state: State::Preamble,
            needs_cr: false,
            max_headers,
        };
        Self {
            cutter,
            held: vec![b'\n'],
        }
    }

    /// Whether the closing boundary has been seen, with its line end.
    pub(super) fn is_closed(&self) -> bool {
        self.cutter.state == State::Closed
    }

    /// Hands on the events that these bytes complete. Only as many are copied as it takes to get
    /// past what is held; the rest are read where they are.
    pub(super) fn push<E>(
        &mut self,
        mut bytes: &[u8],
        mut handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        while !self.held.is_empty() && !bytes.is_empty() {
            let joined = bytes.len().min(self.held.len() + JOINED);
            self.held.extend_from_slice(&bytes[..joined]);
            let left = self.cutter.cut(&self.held, &mut handle)?;
            let again = if left <= joined { left } else { 0 };
            self.held.drain(..self.held.len() - (left - again));
            bytes = &bytes[joined - again..];
        }
        if self.held.is_empty() {
            let left = self.cutter.cut(bytes, &mut handle)?;
            self.held.extend_from_slice(&bytes[bytes.len() - left..]);
        }
        Ok(())
    }
}

#[derive(Debug)]
struct Cutter {
    delimiter: Finder<'static>,
    /// How much of the bytes in hand has been read.
    used: usize,
    state: State,
    /// The part's headers ended in CR LF, so a boundary after a bare line feed is its content.
    needs_cr: bool,
    /// The most that one part's headers may take.
    max_headers: usize,
}

impl Cutter {
    /// Gives the number of bytes at the end that must be shown again, with more.
    fn cut<E>(
        &mut self,
        bytes: &[u8],
        handle: &mut impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<usize, E> {
        self.used = 0;
        while let Some(event) = self.next(bytes) {
            handle(event)?;
        }
        Ok(if self.state == State::Closed {
            0
        } else {
            bytes.len() - self.used
        })
    }

    fn next<'b>(&mut self, bytes: &'b [u8]) -> Option<Event<'b>> {
        if self.state == State::Preamble {
            let (content, delimiter) = self.scan(bytes);
            self.used += content;
            self.pass(delimiter?);
        }
        match self.state {
            State::Headers { scanned } => self.headers(bytes, scanned),
            State::Content { fresh } => self.content(bytes, fresh),
            State::Preamble | State::Closed => None,
        }
    }

    fn pass(&mut self, (length, last): (usize, bool)) {
        self.used += length;
        self.state = if last {
            State::Closed
        } else {
            State::Headers { scanned: 0 }
        };
    }

    fn headers<'b>(&mut self, bytes: &'b [u8], scanned: usize) -> Option<Event<'b>> {
        let rest = &bytes[self.used..];
        let blank_line = memchr::memchr_iter(b'\n', &rest[scanned..])
            .map(|at| scanned + at)
            .find(|&at| matches!(rest[..at], [] | [b'\r'] | [.., b'\n'] | [.., b'\n', b'\r']));
        if blank_line.unwrap_or(rest.len()) > self.max_headers {
            return Some(Event::HeadersTooLong);
        }
        self.state = State::Headers {
            scanned: rest.len(),
        };
        let end = blank_line?;
        self.used += end;
        self.needs_cr = rest[..end].ends_with(b"\r");
        self.state = State::Content { fresh: true };
        Some(Event::Headers(&rest[..=end]))
    }

    fn content<'b>(&mut self, bytes: &'b [u8], fresh: bool) -> Option<Event<'b>> {
        let (length, delimiter) = self.scan(bytes);
        if length == 0 {
            self.pass(delimiter?);
            return Some(Event::EndOfPart);
        }
        let start = self.used + usize::from(fresh);
        self.used += length;
        self.state = State::Content { fresh: false };
        Some(Event::Content(&bytes[start..self.used]))
    }

    /// How many bytes are surely content, and the delimiter that follows them, if one does.
    fn scan(&self, bytes: &[u8]) -> (usize, Option<(usize, bool)>) {
        let rest = &bytes[self.used..];
        let needle = self.delimiter.needle().len();
        for at in self.delimiter.find_iter(rest) {
            let has_cr = rest[..at].ends_with(b"\r");
            let follows_headers = at == 0 && self.state == State::Content { fresh: true };
            if self.needs_cr && !has_cr && !follows_headers {
                continue;
            }
            let content = at - usize::from(has_cr);
            match classify(&rest[at + needle..]) {
                Line::Delimiter { length, last } => {
                    return (content, Some((at - content + needle + length, last)));
                }
                Line::Incomplete => return (content, None),
                Line::Content => {}
            }
        }
        (rest.len().saturating_sub(needle), None)
    }
}

fn classify(after_boundary: &[u8]) -> Line {
    let (last, rest) = match after_boundary {
        [b'-'] => return Line::Incomplete,
        [b'-', b'-', rest @ ..] => (true, rest),
        rest => (false, rest),
    };
    let padding = rest
        .iter()
        .take(MAX_PADDING)
        .take_while(|b| matches!(b, b' ' | b'\t'))
        .count();
    match &rest[padding..] {
        [] | [b'\r'] => Line::Incomplete,
        [b'\n', after @ ..] | [b'\r', b'\n', after @ ..] => Line::Delimiter {
            length: after_boundary.len() - after.len(),
            last,
        },
        _ => Line::Content,
    }
}

#[cfg(test)]
mod tests {
    use futures_util::{FutureExt, stream};
    use proptest::prelude::*;

    use super::*;

    /// The content of each part, if the body is complete.
    fn parts(body: &[u8], piece: usize) -> Option<Vec<Vec<u8>>> {
        let mut framing = Framing::new(b"XX", 100);
        let mut parts = Vec::new();
        for bytes in body.chunks(piece).chain([&b"\n"[..]]) {
            let note = |event: Event<'_>| {
                match event {
                    Event::Headers(_) => parts.push(Vec::new()),
                    Event::Content(bytes) => parts.last_mut().ok_or(())?.extend_from_slice(bytes),
                    Event::EndOfPart => {}
                    Event::HeadersTooLong => return Err(()),
                }
                Ok(())
            };
            framing.push(bytes, note).ok()?;
        }
        framing.is_closed().then_some(parts)
    }

    fn parts_by_multer(body: Vec<u8>) -> Vec<Vec<u8>> {
        let body = stream::iter([Ok::<_, std::io::Error>(body)]);
        let mut multipart = multer::Multipart::new(body, "XX");
        let mut parts = Vec::new();
        while let Some(field) = multipart.next_field().now_or_never().unwrap().unwrap() {
            parts.push(field.bytes().now_or_never().unwrap().unwrap().to_vec());
        }
        parts
    }

    #[test]
    fn takes_every_form_of_boundary_line() {
        let body =
            b"preamble\r\n--XX \t\r\nA: b\r\n\r\n1\r\n--XXY\r\n--XX--Z\r\n--XX\r\nA: b\r\n\r\n\
                     --XX\nA: b\n\n3\n\n--XX--\r\nepilogue\r\n--XX\r\n";
        let expected = [&b"1\r\n--XXY\r\n--XX--Z"[..], b"", b"3\n"];
        for piece in 1..body.len() {
            assert_eq!(
                parts(body, piece).unwrap(),
                expected,
                "in pieces of {piece}"
            );
        }
    }

    #[test]
    fn a_cut_body_never_closes() {
        let body = b"--XX\r\nA: b\r\n\r\n1\r\n--XX--";
        assert!(parts(body, 5).is_some());
        for length in 0..body.len() {
            assert_eq!(parts(&body[..length], 5), None, "{length} bytes");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(200))]

        #[test]
        fn agrees_with_multer(
            contents in prop::collection::vec("(\r\n|\r|\n|--|-|\r\n--Xa|a\n--XX\n|a\n--XX--\r\n|a|é){0,12}", 0..4),
            piece in 1..200_usize,
        ) {
            let part = |content| format!("--XX\r\nA: b\r\n\r\n{content}\r\n");
            let body = contents.iter().map(part).collect::<String>() + "--XX--\r\n";
            prop_assert_eq!(parts(body.as_bytes(), piece), Some(parts_by_multer(body.into())));
        }
    }
}
