//! Short text without an allocation.

use std::fmt::{self, Display, Write};

use smallvec::SmallVec;

/// What a `Display` has written.
pub(super) struct ShortText(SmallVec<[u8; 64]>);

impl ShortText {
    pub(super) fn of(value: &impl Display) -> Self {
        let mut text = Self(SmallVec::new());
        // Only the value can fail, and then the text is what it has written so far.
        let _ = write!(text, "{value}");
        text
    }

    pub(super) fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }
}

impl Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
