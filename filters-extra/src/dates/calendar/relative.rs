//! Dates that are relative to another one: `tomorrow`, `-90 days`, `first day of next month`.

use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Span, Timestamp};

use super::clock::read_clock;
use super::free_form::read_moment;
use super::names::read_weekday;
use super::{Cursor, Instant, Moment};

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Seconds(i64),
    Days(i64),
    Months(i64),
}

const WEEK: Unit = Unit::Days(7);

const UNITS: &[(&[&str], Unit)] = &[
    (&["second", "seconds", "sec", "secs"], Unit::Seconds(1)),
    (&["minute", "minutes", "min", "mins"], Unit::Seconds(60)),
    (&["hour", "hours"], Unit::Seconds(3600)),
    (&["day", "days"], Unit::Days(1)),
    (&["week", "weeks"], WEEK),
    (&["fortnight", "fortnights"], Unit::Days(14)),
    (&["month", "months"], Unit::Months(1)),
    (&["year", "years"], Unit::Months(12)),
];

/// The steps from a starting point to another date, in the syntax of PHP's `strtotime`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relative {
    /// The starting point, unless it is the present.
    start: Option<Moment>,
    months: i64,
    days: i64,
    seconds: i64,
    /// `next week` and its like count from the week's Monday.
    from_monday: bool,
    /// A day of the week, and whether it is the last (-1), this (0) or the next (1) one.
    weekday: Option<(Weekday, i64)>,
    /// Picks the first or last day of the month.
    month_end: Option<fn(Date) -> Date>,
    time: Option<Time>,
}

impl Relative {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut cursor = Cursor::new(text.trim_ascii());
        let mut relative = Self {
            start: cursor.attempt(read_moment),
            ..Self::default()
        };
        while !cursor.is_done() {
            cursor.skip_spaces();
            relative.read_phrase(&mut cursor)?;
        }
        (!text.trim_ascii().is_empty()).then_some(relative)
    }

    /// Whether the meaning is the same at all times.
    pub(crate) fn is_fixed(&self) -> bool {
        self.start.is_some()
    }

    fn read_phrase(&mut self, cursor: &mut Cursor<'_>) -> Option<()> {
        if cursor.word(&["now"]).is_some() {
        } else if let Some(position) = cursor.word(&["yesterday", "today", "tomorrow"]) {
            self.add(i64::try_from(position).ok()? - 1, Unit::Days(1))?;
            self.time.get_or_insert(Time::MIN);
        } else if let Some(position) = cursor.word(&["midnight", "noon"]) {
            self.time = Time::new(if position == 0 { 0 } else { 12 }, 0, 0, 0).ok();
        } else if cursor.word(&["ago"]).is_some() {
            for amount in [&mut self.months, &mut self.days, &mut self.seconds] {
                *amount = amount.checked_neg()?;
            }
            // Alone, the word is a field's name.
            return (self.months != 0 || self.days != 0 || self.seconds != 0).then_some(());
        } else if let Some(month_end) = cursor.attempt(read_month_end) {
            self.month_end = Some(month_end);
        } else if let Some(clock) = cursor.attempt(read_clock) {
            self.time = Some(clock.time()?);
        } else if let Some(count) = cursor.attempt(read_count) {
            self.add(count, read_unit(cursor)?)?;
        } else {
            let step = read_step(cursor);
            if let Some(weekday) = read_weekday(cursor) {
                self.weekday = Some((weekday, step.unwrap_or(0)));
                self.time.get_or_insert(Time::MIN);
            } else {
                let unit = read_unit(cursor)?;
                self.from_monday |= unit == WEEK;
                self.add(step?, unit)?;
            }
        }
        Some(())
    }

    fn add(&mut self, count: i64, unit: Unit) -> Option<()> {
        let (total, size) = match unit {
            Unit::Seconds(size) => (&mut self.seconds, size),
            Unit::Days(size) => (&mut self.days, size),
            Unit::Months(size) => (&mut self.months, size),
        };
        *total = total.checked_add(count.checked_mul(size)?)?;
        Some(())
    }

    /// The instant that is meant at `now`, by the clocks of `home`. Returns `None` beyond the year
    /// 9999. A month after 31 January is the end of February.
    pub(crate) fn resolve(&self, now: Timestamp, home: &TimeZone) -> Option<Instant> {
        let seconds = SignedDuration::from_secs(self.seconds);
        let start = self.start.clone().unwrap_or_else(|| Moment {
            local: home.to_datetime(now),
            zone: None,
        });
        let local = DateTime::from_parts(
            self.day_from(start.local.date())?,
            self.time.unwrap_or(start.local.time()),
        );
        // The present is known exactly, even in the hour that the clocks show twice.
        if self.start.is_none() && local == start.local {
            return now.as_duration().checked_add(seconds);
        }
        Moment {
            local,
            zone: start.zone,
        }
        .instant(home)
        .checked_add(seconds)
    }

    fn day_from(&self, start: Date) -> Option<Date> {
        let today = start.weekday();
        let to_weekday = match self.weekday {
            _ if self.from_monday => {
                let wanted = self.weekday.map_or(Weekday::Monday, |(weekday, _)| weekday);
                wanted.to_monday_zero_offset() - today.to_monday_zero_offset()
            }
            Some((weekday, -1)) => weekday.since(today) - 7,
            Some((weekday, 1)) => 7 - today.since(weekday),
            Some((weekday, _)) => weekday.since(today),
            None => 0,
        };
        let days = Span::new()
            .try_days(self.days.checked_add(to_weekday.into())?)
            .ok()?;
        let months = Span::new().try_months(self.months).ok()?;
        let day = start.checked_add(months).ok()?.checked_add(days).ok()?;
        Some(self.month_end.map_or(day, |pick| pick(day)))
    }
}

fn read_month_end(cursor: &mut Cursor<'_>) -> Option<fn(Date) -> Date> {
    let is_first = cursor.word(&["first", "last"])? == 0;
    cursor.word(&["day"])?;
    cursor.word(&["of"])?;
    Some(if is_first {
        Date::first_of_month
    } else {
        Date::last_of_month
    })
}

fn read_count(cursor: &mut Cursor<'_>) -> Option<i64> {
    let sign = if cursor.one_of(b"+-") == Some(b'-') {
        -1
    } else {
        1
    };
    cursor.skip_spaces();
    Some(sign * cursor.digits().parse::<i64>().ok()?)
}

fn read_step(cursor: &mut Cursor<'_>) -> Option<i64> {
    [("last", -1), ("previous", -1), ("this", 0), ("next", 1)]
        .into_iter()
        .find_map(|(word, step)| cursor.word(&[word]).map(|_| step))
}

fn read_unit(cursor: &mut Cursor<'_>) -> Option<Unit> {
    UNITS
        .iter()
        .find_map(|(words, unit)| cursor.word(words).map(|_| *unit))
}

#[cfg(test)]
mod tests {
    use super::super::find_time_zone;
    use super::*;

    fn resolve(text: &str, now: &str, home: &TimeZone) -> Option<String> {
        let instant = Relative::parse(text)?.resolve(now.parse().unwrap(), home)?;
        Some(Timestamp::from_duration(instant).unwrap().to_string())
    }

    #[test]
    fn counts_from_a_wednesday() {
        for (text, expected) in [
            ("now", "2024-01-31T10:20:30Z"),
            ("Today", "2024-01-31T00:00:00Z"),
            ("yesterday", "2024-01-30T00:00:00Z"),
            ("tomorrow noon", "2024-02-01T12:00:00Z"),
            ("tomorrow 14:00", "2024-02-01T14:00:00Z"),
            ("today +1 day", "2024-02-01T00:00:00Z"),
            ("9am", "2024-01-31T09:00:00Z"),
            ("-90 days", "2023-11-02T10:20:30Z"),
            ("+1 week 2 days", "2024-02-09T10:20:30Z"),
            ("+2 hours tomorrow", "2024-02-01T02:00:00Z"),
            ("18 years ago", "2006-01-31T10:20:30Z"),
            ("-1 fortnight", "2024-01-17T10:20:30Z"),
            ("this week", "2024-01-29T10:20:30Z"),
            ("next week", "2024-02-05T10:20:30Z"),
            ("friday next week", "2024-02-09T00:00:00Z"),
            ("last year", "2023-01-31T10:20:30Z"),
            ("next month", "2024-02-29T10:20:30Z"),
            ("wednesday", "2024-01-31T00:00:00Z"),
            ("next wednesday", "2024-02-07T00:00:00Z"),
            ("last wednesday", "2024-01-24T00:00:00Z"),
            ("next monday", "2024-02-05T00:00:00Z"),
            ("last monday", "2024-01-29T00:00:00Z"),
            ("first day of next month", "2024-02-01T10:20:30Z"),
            ("last day of last month", "2023-12-31T10:20:30Z"),
            ("2020-01-01 +1 day", "2020-01-02T00:00:00Z"),
        ] {
            assert_eq!(
                resolve(text, "2024-01-31T10:20:30Z", &TimeZone::UTC).as_deref(),
                Some(expected),
                "{text}"
            );
        }
    }

    #[test]
    fn follows_the_clocks_of_the_home_zone() {
        let new_york = find_time_zone("America/New_York").unwrap();
        assert_eq!(
            resolve("today", "2024-02-01T02:00:00Z", &new_york).unwrap(),
            "2024-01-31T05:00:00Z"
        );
        // The second time that the clocks showed 01:30 that night.
        assert_eq!(
            resolve("now", "2024-11-03T06:30:00Z", &new_york).unwrap(),
            "2024-11-03T06:30:00Z"
        );
    }

    #[test]
    fn leaves_names_and_nonsense_alone() {
        for text in [
            "",
            "day",
            "ago",
            "next",
            "next_week",
            "today_at",
            "start",
            "5",
            "+1 eon",
            "2024-02-30",
            "+99999999999 years",
        ] {
            assert_eq!(
                resolve(text, "2024-01-31T10:20:30Z", &TimeZone::UTC),
                None,
                "{text}"
            );
        }
    }
}
