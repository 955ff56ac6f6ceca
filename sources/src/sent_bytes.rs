//! The bytes of a query or a body, which are copied only to join several pieces.

use std::borrow::Cow;
use std::ops::Deref;

use bytes::Bytes;

#[derive(Debug)]
pub(crate) enum SentBytes<'r> {
    Borrowed(&'r [u8]),
    Owned(Vec<u8>),
    /// A part of the framework's own buffer.
    Shared(Bytes),
}

impl SentBytes<'_> {
    pub(crate) fn append(&mut self, more: &[u8]) {
        match self {
            Self::Owned(bytes) => bytes.extend_from_slice(more),
            _ => *self = Self::Owned([&self[..], more].concat()),
        }
    }
}

impl Default for SentBytes<'_> {
    fn default() -> Self {
        Self::Borrowed(&[])
    }
}

impl Deref for SentBytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Owned(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl<'r> From<Cow<'r, [u8]>> for SentBytes<'r> {
    #[inline]
    fn from(bytes: Cow<'r, [u8]>) -> Self {
        match bytes {
            Cow::Borrowed(bytes) => Self::Borrowed(bytes),
            Cow::Owned(bytes) => Self::Owned(bytes),
        }
    }
}

impl From<SentBytes<'_>> for Bytes {
    fn from(bytes: SentBytes<'_>) -> Self {
        match bytes {
            SentBytes::Borrowed(bytes) => Self::copy_from_slice(bytes),
            SentBytes::Owned(bytes) => bytes.into(),
            SentBytes::Shared(bytes) => bytes,
        }
    }
}
