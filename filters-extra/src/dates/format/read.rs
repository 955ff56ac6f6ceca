//! Reads text that is spelt exactly as its format would write it.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};
use jiff::tz::{Offset, TimeZone};

use super::{Format, Item, Width};
use crate::dates::calendar::{
    Cursor, MONTHS, Moment, WEEKDAYS, Zone, abbreviate, day_suffix, read_offset,
};

impl Format {
    /// Returns `None` if the text is spelt otherwise, names a day that does not exist, or
    /// contradicts itself. What the format leaves out is taken from the start of 1970.
    #[inline]
    pub(crate) fn read(&self, text: &str) -> Option<Moment> {
        let mut cursor = Cursor::new(text);
        let mut parts = Parts::default();
        let mut extras = None;
        for &item in &self.items {
            match item {
                Item::Literal(b' ') => cursor.space(),
                Item::Literal(byte) => cursor.byte(byte),
                Item::Year => record(&mut parts.year, cursor.fixed::<4, _>()?),
                Item::Month(width) => record(&mut parts.month, number(&mut cursor, width)?),
                Item::Day(width) => record(&mut parts.day, number(&mut cursor, width)?),
                Item::Hour(width) => record(&mut parts.hour, number(&mut cursor, width)?),
                Item::Minute => record(&mut parts.minute, cursor.two_digits()?),
                Item::Second => record(&mut parts.second, cursor.two_digits()?),
                _ => extras
                    .get_or_insert_with(Extras::default)
                    .read(item, &mut cursor, &mut parts),
            }?;
        }
        if !cursor.is_done() {
            return None;
        }
        match extras {
            None => Moment::new(parts.date_time(0)?, None),
            Some(extras) => extras.resolve(parts),
        }
    }
}

/// Records a part of the date. Fails if the text has already said otherwise.
#[inline]
fn record<T: Copy + PartialEq>(part: &mut Option<T>, value: T) -> Option<()> {
    (*part.get_or_insert(value) == value).then_some(())
}

#[inline]
fn number(cursor: &mut Cursor<'_>, width: Width) -> Option<i8> {
    match width {
        Width::Full => cursor.two_digits(),
        Width::Short => cursor
            .byte(b'0')
            .map(|()| 0)
            .or_else(|| cursor.one_or_two_digits()),
    }
}

/// Reads an integer of any length that has no leading zero.
fn integer<T: TryFrom<i64>>(cursor: &mut Cursor<'_>) -> Option<T> {
    let sign = if cursor.byte(b'-').is_some() { -1 } else { 1 };
    let digits = cursor.digits();
    let is_plain = !digits.starts_with('0') || (digits == "0" && sign == 1);
    T::try_from(sign * digits.parse::<i64>().ok().filter(|_| is_plain)?).ok()
}

/// Reads one of the names and gives its number, from 1.
fn name(cursor: &mut Cursor<'_>, names: &[&str], width: Width) -> Option<i8> {
    let mut is_next = |name| {
        cursor
            .text(if width == Width::Full {
                name
            } else {
                abbreviate(name)
            })
            .is_some()
    };
    (1..)
        .zip(names)
        .find_map(|(number, name)| is_next(name).then_some(number))
}

/// Reads an offset, but not `-00:00`, which no format writes.
fn offset(cursor: &mut Cursor<'_>, colon: bool) -> Option<Offset> {
    let is_negative = { *cursor }.byte(b'-').is_some();
    let minutes = |cursor: &mut Cursor<'_>| {
        cursor
            .text(if colon { ":" } else { "" })
            .and_then(|()| cursor.two_digits())
    };
    read_offset(cursor, minutes).filter(|offset| offset.is_negative() == is_negative)
}

/// The parts of a date that most formats consist of.
#[derive(Clone, Copy, Default)]
struct Parts {
    year: Option<i16>,
    month: Option<i8>,
    day: Option<i8>,
    hour: Option<i8>,
    minute: Option<i8>,
    second: Option<i8>,
}

impl Parts {
    #[inline]
    fn date_time(self, nanosecond: i32) -> Option<DateTime> {
        // A day and month without a year may be 29 February.
        let year = self
            .year
            .unwrap_or(if self.month.is_some() && self.day.is_some() {
                1972
            } else {
                1970
            });
        let date = Date::new(year, self.month.unwrap_or(1), self.day.unwrap_or(1)).ok()?;
        let time = Time::new(
            self.hour.unwrap_or(0),
            self.minute.unwrap_or(0),
            self.second.unwrap_or(0),
            nanosecond,
        )
        .ok()?;
        Some(DateTime::from_parts(date, time))
    }

    fn record_date(&mut self, date: Date) -> Option<()> {
        record(&mut self.year, date.year())?;
        record(&mut self.month, date.month())?;
        record(&mut self.day, date.day())
    }
}

/// What the other letters say. It fills in the [`Parts`], or has to agree with them.
#[derive(Default)]
struct Extras {
    year_of_century: Option<i16>,
    day_of_year: Option<i16>,
    day_suffix: Option<&'static str>,
    weekday: Option<Weekday>,
    week: Option<i8>,
    week_year: Option<i16>,
    hour_of_half: Option<i8>,
    is_pm: Option<bool>,
    millisecond: Option<i32>,
    microsecond: Option<i32>,
    unix_time: Option<i64>,
    offset: Option<Offset>,
    named_zone: Option<TimeZone>,
    abbreviation: Option<&'static str>,
}

impl Extras {
    fn read(&mut self, item: Item, cursor: &mut Cursor<'_>, parts: &mut Parts) -> Option<()> {
        match item {
            Item::MonthName(width) => record(&mut parts.month, name(cursor, &MONTHS, width)?),
            Item::SignedYear { plus } => {
                let is_negative = cursor.byte(b'-').is_some();
                cursor.text(if plus && !is_negative { "+" } else { "" })?;
                let year = cursor
                    .fixed::<4, i16>()
                    .filter(|&year| year > 0 || !is_negative)?;
                record(&mut parts.year, if is_negative { -year } else { year })
            }
            Item::YearOfCentury => record(&mut self.year_of_century, cursor.fixed::<2, _>()?),
            Item::DayOfYear => record(&mut self.day_of_year, integer(cursor)?),
            Item::DaySuffix => {
                let suffix = ["st", "nd", "rd", "th"]
                    .into_iter()
                    .find(|suffix| cursor.text(suffix).is_some())?;
                record(&mut self.day_suffix, suffix)
            }
            Item::WeekdayName(width) => record(
                &mut self.weekday,
                Weekday::from_monday_one_offset(name(cursor, &WEEKDAYS, width)?).ok()?,
            ),
            Item::WeekdayFromMonday => record(
                &mut self.weekday,
                Weekday::from_monday_one_offset(cursor.fixed::<1, _>()?).ok()?,
            ),
            Item::WeekdayFromSunday => record(
                &mut self.weekday,
                Weekday::from_sunday_zero_offset(cursor.fixed::<1, _>()?).ok()?,
            ),
            Item::Week => record(&mut self.week, cursor.two_digits()?),
            Item::WeekYear => record(&mut self.week_year, cursor.fixed::<4, _>()?),
            Item::HourOfHalf(width) => record(
                &mut self.hour_of_half,
                number(cursor, width).filter(|hour| (1..=12).contains(hour))?,
            ),
            Item::Half(words) => record(&mut self.is_pm, name(cursor, words, Width::Full)? == 2),
            Item::Millisecond => record(&mut self.millisecond, cursor.fixed::<3, _>()?),
            Item::Microsecond => record(&mut self.microsecond, cursor.fixed::<6, _>()?),
            Item::UnixTime => record(&mut self.unix_time, integer(cursor)?),
            Item::Offset { colon } => record(&mut self.offset, offset(cursor, colon)?),
            Item::OffsetOrZ => match cursor.byte(b'Z') {
                Some(()) => record(&mut self.offset, Offset::UTC),
                None => record(
                    &mut self.offset,
                    offset(cursor, true).filter(|offset| !offset.is_zero())?,
                ),
            },
            Item::ZoneName => {
                let east = cursor.attempt(|ahead| offset(ahead, true));
                self.record_zone(east.map(Zone::Offset).or_else(|| Zone::read_name(cursor))?)
            }
            Item::ZoneAbbreviation => {
                let east =
                    cursor.attempt(|ahead| ahead.text("GMT").and_then(|()| offset(ahead, false)));
                self.record_zone(
                    east.map(Zone::Offset)
                        .or_else(|| Zone::abbreviated(cursor.letters()))?,
                )
            }
            _ => None,
        }
    }

    fn record_zone(&mut self, zone: Zone) -> Option<()> {
        match zone {
            Zone::Offset(offset) => record(&mut self.offset, offset),
            Zone::Abbreviation(name, offset) => {
                record(&mut self.abbreviation, name)?;
                record(&mut self.offset, offset)
            }
            Zone::Named(zone) => {
                (*self.named_zone.get_or_insert_with(|| zone.clone()) == zone).then_some(())
            }
        }
    }

    fn resolve(self, mut parts: Parts) -> Option<Moment> {
        let zone = match (&self.named_zone, self.abbreviation, self.offset) {
            (Some(named), _, None) => Some(Zone::Named(named.clone())),
            (_, Some(name), Some(offset)) => Some(Zone::Abbreviation(name, offset)),
            (.., offset) => offset.map(Zone::Offset),
        };
        let zone = match self.unix_time {
            Some(seconds) => Some(record_unix_time(&mut parts, seconds, zone)?),
            None => zone,
        };
        self.resolve_date(&mut parts)?;
        let nanosecond = self.resolve_time(&mut parts)?;
        let local = parts.date_time(nanosecond)?;
        if self
            .day_suffix
            .is_some_and(|suffix| suffix != day_suffix(local.day()))
        {
            return None;
        }
        if let (Some(named), Some(offset)) = (self.named_zone, self.offset) {
            (named.to_offset(offset.to_timestamp(local).ok()?) == offset).then_some(())?;
            // When the clocks go back, an hour repeats. Only the offset can name its second run.
            let by_name = Moment::new(local, Some(Zone::Named(named)))?;
            if by_name.offset(&TimeZone::UTC) == offset {
                return Some(by_name);
            }
        }
        Moment::new(local, zone)
    }

    fn resolve_date(&self, parts: &mut Parts) -> Option<()> {
        if let Some(short) = self.year_of_century {
            let year = *parts
                .year
                .get_or_insert(short + if short < 70 { 2000 } else { 1900 });
            (year.rem_euclid(100) == short).then_some(())?;
        }
        if let Some(days) = self.day_of_year {
            let new_year = Date::new(parts.year.unwrap_or(1970), 1, 1).ok()?;
            parts.record_date(
                new_year
                    .with()
                    .day_of_year(days.checked_add(1)?)
                    .build()
                    .ok()?,
            )?;
        }
        if let (Some(year), Some(week)) = (self.week_year, self.week) {
            let stated = parts.day.and_then(|_| Some(parts.date_time(0)?.weekday()));
            let weekday = self.weekday.or(stated).unwrap_or(Weekday::Monday);
            parts.record_date(ISOWeekDate::new(year, week, weekday).ok()?.date())?;
        }
        if let Some(weekday) = self.weekday {
            let date = parts.date_time(0)?.date();
            if parts.day.is_none() {
                parts.record_date(date.nth_weekday_of_month(1, weekday).ok()?)?;
            } else if parts.year.is_some() && parts.month.is_some() && date.weekday() != weekday {
                return None;
            }
        }
        Some(())
    }

    /// Works out the hour, and returns the nanoseconds.
    fn resolve_time(&self, parts: &mut Parts) -> Option<i32> {
        let hour = *parts
            .hour
            .get_or_insert(match (self.hour_of_half, self.is_pm) {
                (hour, Some(is_pm)) => hour.unwrap_or(0) % 12 + if is_pm { 12 } else { 0 },
                (hour, None) => hour.unwrap_or(0),
            });
        let microsecond = self
            .microsecond
            .or(self.millisecond.map(|millisecond| millisecond * 1000))
            .unwrap_or(0);
        let agrees = self.hour_of_half.is_none_or(|half| half % 12 == hour % 12)
            && self.is_pm.is_none_or(|is_pm| is_pm == (hour >= 12))
            && self
                .millisecond
                .is_none_or(|millisecond| millisecond == microsecond / 1000);
        agrees.then_some(microsecond * 1000)
    }
}

/// Records all parts of the time that is `seconds` after the start of 1970, and gives their zone.
fn record_unix_time(parts: &mut Parts, seconds: i64, zone: Option<Zone>) -> Option<Zone> {
    let zone = zone.unwrap_or(Zone::Offset(Offset::UTC));
    let local = zone
        .time_zone()
        .to_datetime(Timestamp::from_second(seconds).ok()?);
    parts.record_date(local.date())?;
    record(&mut parts.hour, local.hour())?;
    record(&mut parts.minute, local.minute())?;
    record(&mut parts.second, local.second())?;
    Some(zone)
}
