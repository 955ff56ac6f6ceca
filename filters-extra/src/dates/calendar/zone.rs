use std::sync::LazyLock;

use jiff::tz::{Offset, TimeZone, TimeZoneDatabase};

use super::Cursor;

/// The time zone data that is compiled into the program, so that every machine judges alike.
pub(crate) fn time_zones() -> &'static TimeZoneDatabase {
    static BUNDLED: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);
    &BUNDLED
}

/// Finds an IANA time zone by its name, in any case.
pub(crate) fn find_time_zone(name: &str) -> Option<TimeZone> {
    time_zones()
        .get(name)
        .ok()
        .filter(|zone| !zone.is_unknown())
}

/// Abbreviations in use today, with their minutes east of Greenwich. One that several regions use
/// (`CST`, `IST`) means what it means in PHP.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, i32)] = &[
    ("Z", 0), ("UTC", 0), ("GMT", 0), ("UT", 0), ("UCT", 0),
    ("ACDT", 630), ("ACST", 570), ("ADT", -180), ("AEDT", 660), ("AEST", 600), ("AKDT", -480),
    ("AKST", -540), ("AST", -240), ("AWDT", 540), ("AWST", 480), ("BST", 60), ("CAT", 120),
    ("CDT", -300), ("CEST", 120), ("CET", 60), ("CST", -360), ("EAT", 180), ("EDT", -240),
    ("EEST", 180), ("EET", 120), ("EST", -300), ("HDT", -570), ("HKT", 480), ("HST", -600),
    ("IDT", 180), ("IST", 120), ("JST", 540), ("KST", 540), ("MDT", -360), ("MEST", 120),
    ("MET", 60), ("MSK", 180), ("MST", -420), ("NDT", -150), ("NST", -210), ("NZDT", 780),
    ("NZST", 720), ("PDT", -420), ("PKT", 300), ("PST", -480), ("SAST", 120), ("SST", -660),
    ("WAT", 60), ("WEST", 60), ("WET", 0), ("WIB", 420), ("WIT", 540), ("WITA", 480),
];

/// A time zone as it was written: `+02:00`, `CET` or `Europe/Paris`.
#[derive(Clone, Debug)]
pub(crate) enum Zone {
    Offset(Offset),
    Abbreviation(&'static str, Offset),
    Named(TimeZone),
}

impl Zone {
    /// The zone with this upper-case abbreviation.
    pub(crate) fn abbreviated(word: &str) -> Option<Self> {
        let &(name, minutes) = ABBREVIATIONS.iter().find(|(name, _)| *name == word)?;
        Some(Self::Abbreviation(
            name,
            Offset::from_seconds(minutes * 60).ok()?,
        ))
    }

    /// Reads an abbreviation or an IANA name.
    pub(crate) fn read_name(cursor: &mut Cursor<'_>) -> Option<Self> {
        cursor.attempt(|ahead| {
            let name = ahead.run(|byte| byte.is_ascii_alphanumeric() || b"/_+-".contains(&byte));
            if name.is_empty() {
                return None;
            }
            Self::abbreviated(name).or_else(|| find_time_zone(name).map(Self::Named))
        })
    }

    pub(crate) fn time_zone(&self) -> TimeZone {
        match self {
            Self::Offset(offset) | Self::Abbreviation(_, offset) => TimeZone::fixed(*offset),
            Self::Named(zone) => zone.clone(),
        }
    }
}

/// Reads a sign and two digits of hours, then whatever `read_minutes` does.
pub(crate) fn read_offset<'a>(
    cursor: &mut Cursor<'a>,
    read_minutes: impl FnOnce(&mut Cursor<'a>) -> Option<i8>,
) -> Option<Offset> {
    cursor.attempt(|ahead| {
        let sign = if ahead.one_of(b"+-")? == b'-' { -1 } else { 1 };
        let hours = ahead.two_digits().filter(|&hours| hours < 24)?;
        let minutes = read_minutes(ahead).filter(|&minutes| minutes < 60)?;
        Offset::from_seconds(sign * (i32::from(hours) * 3600 + i32::from(minutes) * 60)).ok()
    })
}
