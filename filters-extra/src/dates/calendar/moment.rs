use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::Zone;

/// A point in time, as its distance from the start of 1970 in UTC. Unlike a [`jiff::Timestamp`],
/// it reaches 9999-12-31, which many databases use for "never".
pub(crate) type Instant = SignedDuration;

const EPOCH: DateTime = date(1970, 1, 1).at(0, 0, 0, 0);

/// A date and time as it was written, with its zone if it had one.
#[derive(Clone, Debug)]
pub(crate) struct Moment {
    pub(crate) local: DateTime,
    pub(crate) zone: Option<Zone>,
}

impl Moment {
    /// Returns `None` for a time that is skipped when the clocks go forward.
    #[inline]
    pub(crate) fn new(local: DateTime, zone: Option<Zone>) -> Option<Self> {
        if let Some(Zone::Named(zone)) = &zone
            && let AmbiguousOffset::Gap { .. } = zone.to_ambiguous_timestamp(local).offset()
        {
            return None;
        }
        Some(Self { local, zone })
    }

    /// The offset from UTC; that of `home` if the text named no zone. When the clocks go back and an
    /// hour repeats, its first run is meant.
    pub(crate) fn offset(&self, home: &TimeZone) -> Offset {
        let zone = match &self.zone {
            Some(Zone::Offset(offset) | Zone::Abbreviation(_, offset)) => return *offset,
            Some(Zone::Named(zone)) => zone,
            None => home,
        };
        match zone.to_ambiguous_timestamp(self.local).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        }
    }

    pub(crate) fn instant(&self, home: &TimeZone) -> Instant {
        self.local.duration_since(EPOCH)
            - SignedDuration::from_secs(self.offset(home).seconds().into())
    }
}
