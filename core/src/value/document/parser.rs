//! Indexes a JSON document (RFC 8259) in one pass, without building a tree.
//!
//! The document's text is a copy of the input, followed by the strings that had escapes.

use std::borrow::Cow;
use std::ops::Range;

use super::scan::{CHUNK, hex_digit, string_marks};
use super::{Document, JsonError, JsonProblem, Row, RowKind};

/// What becomes of a string that is no Unicode text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BadStrings {
    /// It is an unreadable value, which spoils only its own field.
    Mark,
    /// Half a surrogate pair is an error. For input that is known to be UTF-8.
    Refuse,
}

impl Document {
    /// Reads JSON of at most [`MAX_INPUT`](Self::MAX_INPUT) bytes. A repeated key, or a string that
    /// is no Unicode text, becomes an unreadable value.
    ///
    /// # Errors
    /// It is not JSON, or has more than `max_depth` levels.
    #[inline]
    pub fn from_json(input: &[u8], max_depth: usize) -> Result<Self, JsonError> {
        parse(input, max_depth, BadStrings::Mark)
    }
}

pub(super) fn parse(
    input: &[u8],
    max_depth: usize,
    bad_strings: BadStrings,
) -> Result<Document, JsonError> {
    let (sound, has_bad_bytes) = match simdutf8::basic::from_utf8(input) {
        Ok(text) => (Cow::Borrowed(text), false),
        Err(_) => (masked(input).into(), true),
    };
    let (text_room, rows) = room(input.len());
    let mut text = String::with_capacity(text_room);
    text.push_str(&sound);
    let mut parser = Parser {
        input,
        sound: &sound,
        text,
        has_bad_bytes,
        bad_strings,
        document: Document::default(),
        open: Vec::with_capacity(32),
        failure: (JsonProblem::End, input.len()),
    };
    parser.document.reserve(rows);
    let end = parser.value(input, 0, max_depth, Row::default());
    let root = end.and_then(|end| match next(input, end) {
        (_, at) if at == input.len() => parser.open.pop(),
        (_, at) => parser.fail(JsonProblem::Trailing, at),
    });
    match (root, parser.failure) {
        (Some(root), _) => {
            parser.document.holds_sent_json = !has_bad_bytes;
            parser.document.finish(parser.text, root);
            Ok(parser.document)
        }
        (None, (problem, at)) if at < input.len() => Err(JsonError::new(problem, &sound, at)),
        (None, _) => Err(JsonError::new(JsonProblem::End, &sound, input.len())),
    }
}

/// The bytes of text and the rows to reserve for an input of this length.
///
/// A small input gets room for all its strings to have escapes. A large one gets a generous table,
/// whose unused pages cost nothing. glibc keeps up to twice the largest block that it has freed, and
/// the next request pays in page faults for whatever is returned to the system.
fn room(length: usize) -> (usize, usize) {
    match length {
        ..65_536 => (2 * length, length / 12 + 4),
        _ => (length + length / 8, length / 5),
    }
}

/// The input with a `?` for each byte that is not UTF-8, so that offsets stay the same.
#[cold]
fn masked(input: &[u8]) -> String {
    input
        .utf8_chunks()
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(|_| '?'))
        })
        .collect()
}

/// Zero past the end, which is nowhere valid.
#[inline(always)]
fn byte(input: &[u8], at: usize) -> u8 {
    input.get(at).copied().unwrap_or(0)
}

/// The next byte that is no white space, and its offset.
#[inline(always)]
fn next(input: &[u8], at: usize) -> (u8, usize) {
    match input.get(at) {
        Some(&byte) if byte > b' ' => (byte, at),
        _ => after_space(input, at),
    }
}

/// Most JSON has no white space, so this is kept out of the busy loops.
#[cold]
fn after_space(input: &[u8], mut at: usize) -> (u8, usize) {
    while matches!(byte(input, at), b' ' | b'\n' | b'\r' | b'\t') {
        at += 1;
    }
    (byte(input, at), at)
}

/// The offset of the next quote, backslash or control character, or of the input's end.
#[inline(always)]
fn plain_run(input: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = input.get(at..at + CHUNK).and_then(<[u8]>::first_chunk) {
        match string_marks(chunk) {
            0 => at += CHUNK,
            marks => return at + marks.trailing_zeros() as usize,
        }
    }
    last_run(input, at)
}

#[cold]
fn last_run(input: &[u8], mut at: usize) -> usize {
    while !matches!(byte(input, at), b'"' | b'\\' | ..b' ') {
        at += 1;
    }
    at
}

/// Its methods take the offset to read at, and give the offset after what they read. The busy ones
/// also take the input, so that it stays in registers.
struct Parser<'i> {
    input: &'i [u8],
    /// The input as text.
    sound: &'i str,
    text: String,
    has_bad_bytes: bool,
    bad_strings: BadStrings,
    document: Document,
    /// The entries of the lists and maps that are not closed yet.
    open: Vec<Row>,
    /// What was wrong and where, once a method has given `None`.
    failure: (JsonProblem, usize),
}

/// Where a string stands in the text, and whether it is Unicode.
struct Text {
    range: Range<usize>,
    is_sound: bool,
}

impl Parser<'_> {
    #[cold]
    fn fail<T>(&mut self, problem: JsonProblem, at: usize) -> Option<T> {
        self.failure = (problem, at);
        None
    }

    /// The levels that are left within the list or map that opens here.
    #[inline(always)]
    fn deeper(&mut self, levels: usize, at: usize) -> Option<usize> {
        if levels > 0 {
            Some(levels - 1)
        } else {
            self.fail(JsonProblem::TooDeep, at)
        }
    }

    fn byte(&self, at: usize) -> u8 {
        byte(self.input, at)
    }

    /// Adds a value to the open entries. `named` has its key.
    #[inline(always)]
    fn value(&mut self, input: &[u8], at: usize, levels: usize, named: Row) -> Option<usize> {
        let (first, at) = next(input, at);
        let (kind, range, end) = if first == b'"' {
            let (text, end) = self.string(input, at + 1)?;
            (
                if text.is_sound {
                    RowKind::Text
                } else {
                    RowKind::BadEncoding
                },
                text.range,
                end,
            )
        } else if first.is_ascii_digit() || first == b'-' {
            let end = self.number(input, at)?;
            (RowKind::Number, at..end, end)
        } else if first == b'{' {
            let levels = self.deeper(levels, at)?;
            let (start, end) = self.map(input, at + 1, levels)?;
            (RowKind::Map, start..self.document.next_position(), end)
        } else if first == b'[' {
            let levels = self.deeper(levels, at)?;
            let (start, end) = self.list(input, at + 1, levels)?;
            (RowKind::List, start..self.document.next_position(), end)
        } else {
            let (kind, end) = self.literal(at)?;
            (kind, 0..0, end)
        };
        self.open.push(named.with_value(kind, range));
        Some(end)
    }

    fn literal(&mut self, at: usize) -> Option<(RowKind, usize)> {
        match self.input.get(at..) {
            Some([b't', b'r', b'u', b'e', ..]) => Some((RowKind::True, at + 4)),
            Some([b'f', b'a', b'l', b's', b'e', ..]) => Some((RowKind::False, at + 5)),
            Some([b'n', b'u', b'l', b'l', ..]) => Some((RowKind::Null, at + 4)),
            _ => self.fail(JsonProblem::Value, at),
        }
    }

    /// Gives the place of the list's entries in the document too.
    fn list(&mut self, input: &[u8], mut at: usize, levels: usize) -> Option<(usize, usize)> {
        let mark = self.open.len();
        if let (b']', end) = next(input, at) {
            return Some((self.close(mark), end + 1));
        }
        loop {
            match next(input, self.value(input, at, levels, Row::entry_at(at))?) {
                (b',', end) => at = end + 1,
                (b']', end) => return Some((self.close(mark), end + 1)),
                (_, end) => return self.fail(JsonProblem::Separator, end),
            }
        }
    }

    /// As [`list`](Self::list).
    fn map(&mut self, input: &[u8], mut at: usize, levels: usize) -> Option<(usize, usize)> {
        let mark = self.open.len();
        if let (b'}', end) = next(input, at) {
            return Some((self.close(mark), end + 1));
        }
        loop {
            let (key, end) = match next(input, at) {
                (b'"', at) => self.key(input, at + 1)?,
                (_, at) => return self.fail(JsonProblem::Key, at),
            };
            let named = Row::default().with_key(self.text.as_bytes(), key.range);
            let end = match next(input, end) {
                (b':', at) => self.value(input, at + 1, levels, named)?,
                (_, at) => return self.fail(JsonProblem::Colon, at),
            };
            if !key.is_sound {
                *self.open.last_mut()? = named.with_value(RowKind::BadEncoding, 0..0);
            }
            match next(input, end) {
                (b',', end) => at = end + 1,
                (b'}', end) => {
                    let start = self.close(mark);
                    self.document.close_map(start, self.text.as_bytes());
                    return Some((start, end + 1));
                }
                (_, end) => return self.fail(JsonProblem::Separator, end),
            }
        }
    }

    /// Moves a container's entries into the document, and gives their place there.
    fn close(&mut self, mark: usize) -> usize {
        let start = self.document.next_position();
        self.document
            .extend(self.open.get(mark..).unwrap_or_default());
        self.open.truncate(mark);
        start
    }

    #[inline(always)]
    fn number(&mut self, input: &[u8], at: usize) -> Option<usize> {
        let whole = at + usize::from(byte(input, at) == b'-');
        let mut end = self.digits(input, whole)?;
        if end > whole + 1 && byte(input, whole) == b'0' {
            return self.fail(JsonProblem::Number, whole);
        }
        if byte(input, end) == b'.' {
            end = self.digits(input, end + 1)?;
        }
        if byte(input, end) | 0x20 == b'e' {
            end = self.digits(
                input,
                end + 1 + usize::from(matches!(byte(input, end + 1), b'+' | b'-')),
            )?;
        }
        Some(end)
    }

    /// One digit or more.
    #[inline(always)]
    fn digits(&mut self, input: &[u8], start: usize) -> Option<usize> {
        let mut at = start;
        while byte(input, at).is_ascii_digit() {
            at += 1;
        }
        if at > start {
            Some(at)
        } else {
            self.fail(JsonProblem::Number, at)
        }
    }

    /// Starts after the opening quote.
    #[inline(always)]
    fn string(&mut self, input: &[u8], start: usize) -> Option<(Text, usize)> {
        let end = plain_run(input, start);
        if byte(input, end) == b'"' && !self.has_bad_bytes {
            return Some((
                Text {
                    range: start..end,
                    is_sound: true,
                },
                end + 1,
            ));
        }
        let copy = self.text.len();
        let (is_sound, end) = self.escaped_string(start)?;
        Some((
            Text {
                range: copy..self.text.len(),
                is_sound,
            },
            end,
        ))
    }

    /// As [`string`](Self::string), and keeps the place in the input of a key that had to be copied.
    #[inline(always)]
    fn key(&mut self, input: &[u8], start: usize) -> Option<(Text, usize)> {
        let (key, end) = self.string(input, start)?;
        if key.range.start != start {
            self.document.note_escaped_key(key.range.start, start);
        }
        Some((key, end))
    }

    /// Appends the string to the text, and says whether it is Unicode.
    #[cold]
    fn escaped_string(&mut self, mut at: usize) -> Option<(bool, usize)> {
        let (opening, mut is_sound) = (at, true);
        loop {
            let end = plain_run(self.input, at);
            // A run begins and ends beside an ASCII byte, or at the input's end.
            self.text.push_str(self.sound.get(at..end)?);
            match self.byte(end) {
                b'"' => at = end + 1,
                b'\\' => {
                    let character;
                    (character, at) = self.escape(end)?;
                    if character.is_none() && self.bad_strings == BadStrings::Refuse {
                        return self.fail(JsonProblem::HalfPair, end);
                    }
                    is_sound &= character.is_some();
                    self.text
                        .push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
                    continue;
                }
                _ => return self.fail(JsonProblem::Control, end),
            }
            is_sound &=
                !self.has_bad_bytes || std::str::from_utf8(&self.input[opening..end]).is_ok();
            if !is_sound {
                self.document.mark_flawed();
            }
            return Some((is_sound, at));
        }
    }

    /// The character of the escape at a backslash; none for half a surrogate pair.
    fn escape(&mut self, at: usize) -> Option<(Option<char>, usize)> {
        let character = match self.byte(at + 1) {
            plain @ (b'"' | b'\\' | b'/') => plain.into(),
            b'b' => '\u{8}',
            b'f' => '\u{C}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            _ => {
                let unit = self
                    .code_unit(at)
                    .or_else(|| self.fail(JsonProblem::Escape, at))?;
                let character =
                    char::decode_utf16([unit].into_iter().chain(self.code_unit(at + 6)))
                        .next()?
                        .ok();
                return Some((character, at + 6 * character.map_or(1, char::len_utf16)));
            }
        };
        Some((Some(character), at + 2))
    }

    fn code_unit(&self, at: usize) -> Option<u16> {
        let digits = self.input.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits.iter().try_fold(0, |unit, digit| {
            Some(unit << 4 | u16::from(hex_digit(*digit)?))
        })
    }
}
