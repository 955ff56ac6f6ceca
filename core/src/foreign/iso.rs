//! The shapes of ISO 8601 that HTML's inputs send and the date filters read.

use crate::plugin::Fault;

/// The advice for a rule that compares the lengths of dates.
#[cfg(any(feature = "chrono", feature = "time"))]
pub(super) const HOW_TO_COMPARE: &str =
    "compare dates and times with `after`, `after_or_equal`, `before` or `before_or_equal`";

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(
    not(any(feature = "chrono", feature = "time")),
    allow(dead_code, reason = "filters check jiff's other types")
)]
pub(super) enum IsoForm {
    /// `2024-03-01`
    Date,
    /// `09:30`, with optional seconds and their decimals
    Time,
    /// `2024-03-01T09:30`, likewise
    Local,
    /// `2024-03-01T09:30:00Z` or `2024-03-01T09:30:00+01:00`
    WithOffset,
}

impl IsoForm {
    /// Whether text has this shape. Its date or time need not exist.
    pub(super) fn fits(self, text: &str) -> bool {
        let text = text.as_bytes();
        let rest = match self {
            Self::Date => after(text, "0000-00-00"),
            Self::Time => after(text, "00:00").map(after_seconds),
            Self::Local | Self::WithOffset => after(text, "0000-00-00T00:00").map(after_seconds),
        };
        match (self, rest) {
            (Self::WithOffset, Some([b'+' | b'-', offset @ ..])) => {
                after(offset, "00:00") == Some(b"")
            }
            (Self::WithOffset, _) => rest == Some(b"Z"),
            _ => rest == Some(b""),
        }
    }

    /// The fault of a value that does not have it. Exact input cannot leave out the seconds.
    pub(super) fn fault(self, needs_seconds: bool) -> Fault {
        let shown = match self {
            Self::Date => "YYYY-MM-DD",
            Self::Time if needs_seconds => "hh:mm:ss",
            Self::Time => "hh:mm[:ss]",
            Self::Local if needs_seconds => "YYYY-MM-DDThh:mm:ss",
            Self::Local => "YYYY-MM-DDThh:mm[:ss]",
            Self::WithOffset => "YYYY-MM-DDThh:mm:ss±hh:mm",
        };
        Fault::case("other").code("type").with("expected", shown)
    }
}

/// What follows `start`, in which `0` stands for any digit.
fn after<'t>(text: &'t [u8], start: &str) -> Option<&'t [u8]> {
    let (head, rest) = text.split_at_checked(start.len())?;
    let fits = |(byte, wanted): (&u8, u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        _ => *byte == wanted,
    };
    head.iter().zip(start.bytes()).all(fits).then_some(rest)
}

/// What follows the seconds and their decimals, if there are any. A leap second does not count.
fn after_seconds(text: &[u8]) -> &[u8] {
    match text {
        [b':', b'0'..=b'5', b'0'..=b'9', b'.', rest @ ..] => {
            &rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..]
        }
        [b':', b'0'..=b'5', b'0'..=b'9', rest @ ..] => rest,
        _ => text,
    }
}
