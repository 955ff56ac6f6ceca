//! The headers of one part of a form (RFC 7578).

use reqsieve_core::Report;

use super::name::Name;
use crate::body::{charset, is_json_type};
use crate::params::{self, Ambiguous, Params};
use crate::{Encoding, fault};

#[derive(Debug)]
pub(super) struct Part {
    pub(super) name: Name,
    pub(super) file_name: Option<Name>,
    pub(super) content_type: Option<Vec<u8>>,
}

impl Part {
    pub(super) fn parse(block: &[u8]) -> Result<Self, Report> {
        let malformed =
            || fault::malformed_in("post", "the headers of a part of the form are malformed");
        let block = unfold(block);
        let mut slots = [httparse::EMPTY_HEADER; 32];
        let Ok(httparse::Status::Complete((_, headers))) =
            httparse::parse_headers(&block, &mut slots)
        else {
            return Err(malformed());
        };
        let header = |name: &str| {
            let mut lines = headers
                .iter()
                .filter(|header| header.name.eq_ignore_ascii_case(name));
            match (lines.next(), lines.next()) {
                (line, None) => Ok(line.map(|line| line.value)),
                _ => Err(malformed()),
            }
        };

        let plain = |coding: &[u8]| {
            ["7bit", "8bit", "binary"]
                .iter()
                .any(|plain| coding.eq_ignore_ascii_case(plain.as_bytes()))
        };
        if !header("content-transfer-encoding")?.is_none_or(plain) {
            return Err(fault::malformed_in(
                "post",
                "a part of the form has a Content-Transfer-Encoding, which is not read",
            ));
        }
        let (_, params) = params::split(header("content-disposition")?.unwrap_or_default());
        let name = params.get("name").map_err(|_| malformed())?;
        let part = Self {
            name: Name::plain(
                &name
                    .ok_or_else(|| fault::malformed_in("post", "a part of the form has no name"))?,
            ),
            file_name: file_name(params).map_err(|_| malformed())?,
            content_type: header("content-type")?.map(<[u8]>::to_vec),
        };
        if part.file_name.is_none() && part.media_type().as_deref() == Some("multipart/mixed") {
            return Err(fault::malformed_in(
                "post",
                "files nested in multipart/mixed are not read; send each as a part",
            ));
        }
        Ok(part)
    }

    /// The bytes that are kept of the headers.
    pub(super) fn size(&self) -> usize {
        let file_name = self.file_name.as_ref().map_or(0, |name| name.bytes.len());
        self.name.bytes.len() + file_name + self.content_type.as_ref().map_or(0, Vec::len)
    }

    /// The declared type in lower case, without parameters.
    pub(super) fn media_type(&self) -> Option<String> {
        let (essence, _) = params::split(self.content_type.as_deref()?);
        Some(
            str::from_utf8(essence)
                .ok()
                .filter(|essence| !essence.is_empty())?
                .to_ascii_lowercase(),
        )
    }

    /// Whether it has a file name, if only an empty one, or a type that is not text.
    pub(super) fn looks_like_a_file(&self) -> bool {
        let is_text = |name: String| name.starts_with("text/") || is_json_type(name.as_bytes());
        self.file_name.is_some() || !self.media_type().is_none_or(is_text)
    }

    /// Whether it is labelled as JSON, or has the name that a browser gives a script's `Blob`.
    pub(super) fn may_be_json(&self) -> bool {
        let (essence, _) = params::split(self.content_type.as_deref().unwrap_or_default());
        is_json_type(essence)
            || self
                .file_name
                .as_ref()
                .is_some_and(|name| name.bytes == b"blob")
    }

    pub(super) fn charset(&self) -> Result<Option<Encoding>, Report> {
        charset(params::split(self.content_type.as_deref().unwrap_or_default()).1)
    }
}

/// A part's headers are MIME's, in which a line that starts with white space continues the last.
fn unfold(block: &[u8]) -> Vec<u8> {
    let mut unfolded = Vec::with_capacity(block.len());
    for line in block.split_inclusive(|&byte| byte == b'\n') {
        if matches!(line, [b' ' | b'\t', ..]) {
            unfolded.pop();
            unfolded.pop_if(|byte| *byte == b'\r');
        }
        unfolded.extend_from_slice(line);
    }
    unfolded
}

/// RFC 7578 forbids `filename*`, but .NET sends it, beside a `filename` that is of no use.
fn file_name(params: Params<'_>) -> Result<Option<Name>, Ambiguous> {
    match params.get("filename*")? {
        Some(value) => Name::extended(&value).map(Some).ok_or(Ambiguous),
        None => Ok(params.get("filename")?.map(|name| Name::plain(&name))),
    }
}
