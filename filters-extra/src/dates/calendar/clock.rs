//! Times of day for which no format is given.

use jiff::civil::{Date, DateTime, Time};

use super::{Cursor, Moment, Zone};

/// A time of day that is not yet checked.
pub(super) struct Clock {
    pub(super) hour: i8,
    pub(super) minute: i8,
    pub(super) second: i8,
    pub(super) nanosecond: i32,
}

impl Clock {
    pub(super) fn time(&self) -> Option<Time> {
        Time::new(self.hour, self.minute, self.second, self.nanosecond).ok()
    }

    /// A leap second, which only the last minute of a day in UTC can have, counts as the end of
    /// the second before it.
    pub(super) fn on(self, day: Date, zone: Option<Zone>) -> Option<Moment> {
        const MINUTES_A_DAY: i32 = 24 * 60;
        let is_leap = self.second == 60;
        let clock = if is_leap {
            Self {
                second: 59,
                nanosecond: 999_999_999,
                ..self
            }
        } else {
            self
        };
        let moment = Moment::new(DateTime::from_parts(day, clock.time()?), zone)?;
        if is_leap {
            let east = moment.offset(&jiff::tz::TimeZone::UTC).seconds() / 60;
            let minute = i32::from(clock.hour) * 60 + i32::from(clock.minute) - east;
            return (minute.rem_euclid(MINUTES_A_DAY) == MINUTES_A_DAY - 1).then_some(moment);
        }
        Some(moment)
    }
}

/// Reads `9:30`, `09:30:15.25`, `9:30 pm` or `9pm`.
pub(super) fn read_clock(cursor: &mut Cursor<'_>) -> Option<Clock> {
    let next_part = |cursor: &mut Cursor<'_>| {
        cursor.attempt(|ahead| ahead.byte(b':').and_then(|()| ahead.two_digits()))
    };
    let mut hour = cursor.one_or_two_digits()?;
    let minute = next_part(cursor);
    let second = next_part(cursor);
    let nanosecond = second.and_then(|_| read_fraction(cursor));
    match cursor.word(&["am", "pm"]) {
        Some(half) if (1..=12).contains(&hour) => hour = hour % 12 + if half == 0 { 0 } else { 12 },
        None if minute.is_some() => {}
        _ => return None,
    }
    Some(Clock {
        hour,
        minute: minute.unwrap_or(0),
        second: second.unwrap_or(0),
        nanosecond: nanosecond.unwrap_or(0),
    })
}

/// Reads `09`, `0930` or `093015.25`.
pub(super) fn read_compact_clock(cursor: &mut Cursor<'_>) -> Option<Clock> {
    let hour = cursor.two_digits()?;
    let minute = cursor.two_digits().unwrap_or(0);
    let second = cursor.two_digits();
    let nanosecond = second.and_then(|_| read_fraction(cursor)).unwrap_or(0);
    Some(Clock {
        hour,
        minute,
        second: second.unwrap_or(0),
        nanosecond,
    })
}

fn read_fraction(cursor: &mut Cursor<'_>) -> Option<i32> {
    cursor.attempt(|ahead| ahead.one_of(b".,").and_then(|_| ahead.fraction()))
}
