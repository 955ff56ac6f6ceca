//! The request line and headers of a raw request, captured or typed by hand.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use http::{HeaderMap, HeaderName, HeaderValue, Method, Version};
use reqsieve_core::Report;

use crate::head::{Head, Target};
use crate::{Limits, fault};

/// The most that the head may take besides its query string.
const MAX_HEAD: usize = 256 * 1024;

/// Reads up to the blank line, or to the end if there is none.
pub(crate) fn read(reader: &mut impl BufRead, limits: &Limits) -> Result<Head<'static>, Report> {
    let mut lines = Lines {
        reader,
        number: 0,
        left: MAX_HEAD.saturating_add(limits.query),
    };
    let mut head = loop {
        match lines.next(limits)? {
            None => return Err(fault::malformed("the request is empty")),
            Some(line) if line.is_empty() => {}
            Some(line) => break request_line(&line).map_err(|flaw| at_line(lines.number, flaw))?,
        }
    };

    // A header is held back until the next line shows that it is not folded.
    let mut headers = HeaderMap::new();
    let mut pending: Option<(usize, Vec<u8>)> = None;
    loop {
        let line = lines.next(limits)?.unwrap_or_default();
        if let (Some(b' ' | b'\t'), Some((_, header))) = (line.first(), &mut pending) {
            header.push(b' ');
            header.extend_from_slice(line.trim_ascii_start());
            continue;
        }
        if let Some((number, header)) = pending.take() {
            append(&header, &mut headers).map_err(|flaw| at_line(number, flaw))?;
        }
        if line.is_empty() {
            head.headers = Cow::Owned(headers);
            return Ok(head);
        }
        pending = Some((lines.number, line));
    }
}

struct Lines<'a, R> {
    reader: &'a mut R,
    number: usize,
    left: usize,
}

impl<R: BufRead> Lines<'_, R> {
    /// The next line, without the white space at its end.
    fn next(&mut self, limits: &Limits) -> Result<Option<Vec<u8>>, Report> {
        let mut line = Vec::new();
        let mut reader = self.reader.by_ref().take(self.left as u64);
        let length = reader
            .read_until(b'\n', &mut line)
            .map_err(|error| fault::interrupted(&error))?;
        self.left -= length;
        self.number += 1;
        if self.left == 0 {
            return Err(if self.number == 1 && line.contains(&b'?') {
                fault::past(fault::Limit::Query, limits.query)
            } else {
                fault::past(fault::Limit::Headers, MAX_HEAD)
            });
        }
        line.truncate(line.trim_ascii_end().len());
        if self.number == 1 && line.starts_with("\u{feff}".as_bytes()) {
            line.drain(..3);
        }
        Ok((length > 0).then_some(line))
    }
}

fn at_line(number: usize, flaw: &str) -> Report {
    fault::malformed(format!("line {number}: {flaw}"))
}

fn request_line(line: &[u8]) -> Result<Head<'static>, &'static str> {
    const SHAPE: &str = "a request begins with a line like `GET /path?a=b%20c HTTP/1.1`";
    if line.contains(&0) {
        return Err("the request holds a zero byte, as UTF-16 does; save it as UTF-8");
    }
    let mut words = line
        .split(|b| matches!(b, b' ' | b'\t'))
        .filter(|word| !word.is_empty());
    let (Some(method), Some(target), version, None) =
        (words.next(), words.next(), words.next(), words.next())
    else {
        return Err(match line.contains(&b'\r') {
            true => "a line ends in a carriage return alone; save the request with LF or CRLF",
            false => SHAPE,
        });
    };
    let version = match version.map(<[u8]>::to_ascii_uppercase).as_deref() {
        None | Some(b"HTTP/1.1") => Version::HTTP_11,
        Some(b"HTTP/1.0") => Version::HTTP_10,
        Some(b"HTTP/2" | b"HTTP/2.0") => Version::HTTP_2,
        Some(b"HTTP/3" | b"HTTP/3.0") => Version::HTTP_3,
        Some(_) => return Err(SHAPE),
    };
    if target.contains(&b'#') {
        return Err("a request has no fragment; write a `#` in a value as %23");
    }
    Ok(Head {
        method: Method::from_bytes(method).map_err(|_| SHAPE)?,
        version,
        target: Target::parse(target).ok_or(SHAPE)?.into_owned(),
        headers: Cow::default(),
    })
}

fn append(line: &[u8], headers: &mut HeaderMap) -> Result<(), &'static str> {
    const SHAPE: &str = "expected a header like `Name: value`, or a blank line before the body";
    let colon = memchr::memchr(b':', line).ok_or(SHAPE)?;
    // `HeaderName` takes a double quote, which would let a line of JSON pass for a header.
    let name = HeaderName::from_bytes(&line[..colon])
        .ok()
        .filter(|name| !name.as_str().contains('"'));
    let value = HeaderValue::from_bytes(line[colon + 1..].trim_ascii())
        .map_err(|_| "the header holds a control character")?;
    headers
        .try_append(name.ok_or(SHAPE)?, value)
        .map(drop)
        .map_err(|_| "there are too many headers")
}
