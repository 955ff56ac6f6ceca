//! One raw HTTP/1.1 request, as captured or as typed by hand.

mod chunked;
mod head;

use std::io::{BufRead, Read};

use http::header::TRANSFER_ENCODING;
use reqsieve_core::Report;

use self::chunked::Chunked;
pub(crate) use self::head::read as read_head;
use crate::body::{Body, Receiver, content_length};
use crate::head::Head;
use crate::{Settings, fault};

/// Reads the rest of the input as the body that `head` announces.
pub(crate) fn read_body(
    mut reader: impl BufRead,
    head: &Head<'_>,
    settings: &Settings,
) -> Result<Body<'static>, Report> {
    let mut receiver = Receiver::new(&*head.headers, settings, None)?;
    match (is_chunked(head)?, content_length(&*head.headers)?) {
        (true, Some(_)) => {
            return Err(fault::malformed_in(
                "post",
                "there is both a Content-Length and a Transfer-Encoding",
            ));
        }
        (true, None) => receiver.read(Chunked::new(&mut reader))?,
        (false, Some(length)) => receiver.read(reader.by_ref().take(length))?,
        (false, None) => {
            receiver.typed_by_hand();
            receiver.read(&mut reader)?;
        }
    }
    if receiver.wants_more() {
        expect_end(reader)?;
    }
    receiver.finish()
}

fn is_chunked(head: &Head<'_>) -> Result<bool, Report> {
    let mut lines = head.headers.get_all(TRANSFER_ENCODING).into_iter();
    match (lines.next(), lines.next()) {
        (None, _) => Ok(false),
        (Some(coding), None) if coding.as_bytes().eq_ignore_ascii_case(b"chunked") => Ok(true),
        _ => Err(fault::malformed_in(
            "post",
            "the only Transfer-Encoding that is read is chunked",
        )),
    }
}

/// A body that was edited after its `Content-Length` was written must not be cut in silence.
fn expect_end(reader: impl BufRead) -> Result<(), Report> {
    for byte in reader.bytes() {
        if !byte
            .map_err(|error| fault::interrupted(&error))?
            .is_ascii_whitespace()
        {
            return Err(fault::malformed_in(
                "post",
                "the body is longer than its Content-Length or its chunks say",
            ));
        }
    }
    Ok(())
}
