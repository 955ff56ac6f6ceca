//! Dates for which no format is given. Only spellings with one meaning are read.

use jiff::civil::{Date, ISOWeekDate, Weekday};
use jiff::tz::Offset;

use super::clock::{Clock, read_clock, read_compact_clock};
use super::names::{read_month, read_weekday};
use super::{Cursor, Moment, Zone, day_suffix, read_offset};

/// Reads ISO 8601, RFC 2822, `14.03.2024`, `1 March 2024` or `March 1, 2024`, each with or without
/// a time.
pub(crate) fn read_date(text: &str) -> Option<Moment> {
    Cursor::whole(text.trim(), read_moment)
}

/// Reads a time without a date, such as `09:30` or `7pm`, as that time of the first day of 1970.
pub(crate) fn read_time_of_day(text: &str) -> Option<Moment> {
    Cursor::whole(text.trim(), |cursor| {
        let clock = read_clock(cursor)?;
        clock.on(Date::constant(1970, 1, 1), read_zone(cursor))
    })
}

/// Reads the `date-time` of RFC 3339, section 5.6.
pub(crate) fn read_rfc3339(text: &str) -> Option<Moment> {
    Cursor::whole(text, |cursor| {
        let after = |cursor: &mut Cursor<'_>, marks: &[u8]| {
            cursor.one_of(marks).and_then(|_| cursor.two_digits())
        };
        let day = Date::new(
            cursor.fixed::<4, _>()?,
            after(cursor, b"-")?,
            after(cursor, b"-")?,
        )
        .ok()?;
        let clock = Clock {
            hour: after(cursor, b"Tt")?,
            minute: after(cursor, b":")?,
            second: after(cursor, b":")?,
            nanosecond: if cursor.byte(b'.').is_some() {
                cursor.fraction()?
            } else {
                0
            },
        };
        let offset = match cursor.one_of(b"Zz") {
            Some(_) => Offset::UTC,
            None => read_offset(cursor, |cursor| after(cursor, b":"))?,
        };
        clock.on(day, Some(Zone::Offset(offset)))
    })
}

/// Whether the text starts like `03/04/2024`, in which either number could be the month, or like
/// `03.04.24`, in which either end could be the year.
pub(crate) fn has_year_last(text: &str) -> bool {
    let mut cursor = Cursor::new(text.trim());
    let mut mark_after_number = || {
        cursor.one_or_two_digits()?;
        cursor.one_of(b"/.-")
    };
    let (Some(first), Some(second)) = (mark_after_number(), mark_after_number()) else {
        return false;
    };
    match cursor.digits().len() {
        2 => true,
        4 => [first, second] != *b"..",
        _ => false,
    }
}

pub(super) fn read_moment(cursor: &mut Cursor<'_>) -> Option<Moment> {
    read_moment_with(cursor, |cursor| {
        cursor
            .attempt(read_year_first)
            .or_else(|| cursor.attempt(read_dotted))
            .or_else(|| cursor.attempt(read_with_month_name))
    })
}

/// Reads a day, with any weekday before it and any time after it.
pub(super) fn read_moment_with(
    cursor: &mut Cursor<'_>,
    read_day: fn(&mut Cursor<'_>) -> Option<Date>,
) -> Option<Moment> {
    let weekday = read_weekday(cursor);
    if weekday.is_some() {
        cursor.byte(b',');
        cursor.skip_spaces();
    }
    let day = read_day(cursor)?;
    if day.year() == 0 || weekday.is_some_and(|weekday| weekday != day.weekday()) {
        return None;
    }
    let clock = cursor.attempt(|ahead| {
        if ahead.one_of(b"Tt").is_some() {
            return ahead
                .attempt(read_clock)
                .or_else(|| read_compact_clock(ahead));
        }
        ahead.byte(b',');
        ahead.word(&["at"]);
        ahead.space()?;
        ahead.skip_spaces();
        read_clock(ahead)
    });
    match clock {
        Some(clock) => clock.on(day, read_zone(cursor)),
        None => Moment::new(day.into(), None),
    }
}

/// Reads `2024-03-01`, `20240301`, `2024/3/1`, `2024-03`, `2024-061` or `2024-W09-5`.
fn read_year_first(cursor: &mut Cursor<'_>) -> Option<Date> {
    let year = cursor.fixed::<4, i16>()?;
    let mark = cursor.one_of(b"-/");
    if mark != Some(b'/') && cursor.byte(b'W').is_some() {
        let week = cursor.two_digits()?;
        let weekday = cursor.attempt(|ahead| {
            mark.map_or(Some(()), |mark| ahead.byte(mark))?;
            ahead.fixed::<1, _>()
        });
        let weekday = Weekday::from_monday_one_offset(weekday.unwrap_or(1)).ok()?;
        return ISOWeekDate::new(year, week, weekday)
            .ok()
            .map(ISOWeekDate::date);
    }
    let digits = cursor.digits();
    let number: i16 = digits.parse().ok()?;
    let (month, day) = match (mark, digits.len()) {
        (None | Some(b'-'), 3) => {
            return Date::new(year, 1, 1)
                .ok()?
                .with()
                .day_of_year(number)
                .build()
                .ok();
        }
        (None, 4) => (number / 100, number % 100),
        (Some(mark), 1 | 2) if cursor.byte(mark).is_some() => {
            (number, cursor.one_or_two_digits()?.into())
        }
        (Some(b'-'), 2) if cursor.is_done() => (number, 1),
        _ => return None,
    };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// Reads `14.03.2024`, `1.3.2024` or `1. 3. 2024`. Wherever dots are written, the day is first.
fn read_dotted(cursor: &mut Cursor<'_>) -> Option<Date> {
    let mut number_and_dot = || {
        let number = cursor.one_or_two_digits()?;
        cursor.byte(b'.')?;
        cursor.space();
        Some(number)
    };
    let (day, month) = (number_and_dot()?, number_and_dot()?);
    Date::new(cursor.fixed::<4, _>()?, month, day).ok()
}

/// Reads `1 March 2024`, `01-Mar-2024` or `March 1st, 2024`.
fn read_with_month_name(cursor: &mut Cursor<'_>) -> Option<Date> {
    let read_day = |cursor: &mut Cursor<'_>| {
        cursor.skip_spaces();
        let day = cursor.one_or_two_digits()?;
        cursor.word(&[day_suffix(day)]);
        Some(day)
    };
    let (month, day) = match read_month(cursor) {
        Some(month) => (month, read_day(cursor)?),
        None => {
            let day = read_day(cursor)?;
            cursor.one_of(b"-.");
            (read_month(cursor)?, day)
        }
    };
    cursor.one_of(b",-").map(drop).or_else(|| cursor.space())?;
    cursor.skip_spaces();
    Date::new(cursor.fixed::<4, _>()?, month, day).ok()
}

/// Reads `Z`, `+02`, `GMT+0200`, `CET` or `Europe/Paris`, and a remark such as `(CET)` after it.
fn read_zone(cursor: &mut Cursor<'_>) -> Option<Zone> {
    cursor.attempt(|ahead| {
        ahead.skip_spaces();
        let offset = ahead.attempt(|ahead| {
            ahead.word(&["GMT", "UTC"]);
            read_offset(ahead, |ahead| match ahead.byte(b':') {
                Some(()) => ahead.two_digits(),
                None => ahead.two_digits().or(Some(0)),
            })
        });
        let offset = offset.or_else(|| ahead.word(&["Z"]).map(|_| Offset::UTC));
        let zone = offset
            .map(Zone::Offset)
            .or_else(|| Zone::read_name(ahead))?;
        ahead.attempt(|ahead| {
            ahead.text(" (")?;
            ahead.run(|byte| byte.is_ascii_alphanumeric() || b" +-".contains(&byte));
            ahead.byte(b')')
        });
        Some(zone)
    })
}

#[cfg(test)]
mod tests {
    use jiff::tz::TimeZone;
    use proptest::prelude::*;

    use super::*;

    fn in_utc(moment: Option<Moment>) -> Option<String> {
        Some(
            jiff::Timestamp::from_duration(moment?.instant(&TimeZone::UTC))
                .unwrap()
                .to_string(),
        )
    }

    #[test]
    fn reads_every_spelling_of_a_day() {
        for text in [
            "2024-03-01",
            "20240301",
            "2024/03/01",
            "2024-3-1",
            "2024-03",
            "2024-061",
            "2024061",
            "2024-W09-5",
            "2024W095",
            "01.03.2024",
            "1.3.2024",
            "1. 3. 2024",
            "1 March 2024",
            "01 mar 2024",
            "1st March, 2024",
            "01-Mar-2024",
            "1. March 2024",
            "March 1, 2024",
            "Mar. 1st 2024",
            "Friday, March 1, 2024",
            "Fri 1 Mar 2024",
            " 2024-03-01 ",
        ] {
            assert_eq!(
                in_utc(read_date(text)).as_deref(),
                Some("2024-03-01T00:00:00Z"),
                "{text}"
            );
        }
    }

    #[test]
    fn reads_every_spelling_of_a_time() {
        for text in [
            "2024-03-01T13:30",
            "2024-03-01 13:30:00",
            "01.03.2024, 13:30:00",
            "2024-03-01t13:30:00.000z",
            "20240301T133000Z",
            "2024-03-01T15:30+02",
            "2024-03-01T08:30:00,0-0500",
            "2024-03-01 14:30 Europe/Paris",
            "Fri, 01 Mar 2024 13:30:00 GMT",
            "Fri, 1 Mar 2024 14:30:00 +0100 (CET)",
            "1 Mar 2024 08:30 EST",
            "March 1, 2024 at 1:30 PM",
            "March 1, 2024, 1:30pm",
            "Fri Mar 01 2024 14:30:00 GMT+0100 (Central European Standard Time)",
        ] {
            assert_eq!(
                in_utc(read_date(text)).as_deref(),
                Some("2024-03-01T13:30:00Z"),
                "{text}"
            );
        }
    }

    #[test]
    fn refuses_what_does_not_exist_or_is_not_clear() {
        for text in [
            "",
            "2024",
            "202403",
            "2023-02-29",
            "30 February 2024",
            "0000-01-01",
            "2023-366",
            "2024-W53-1",
            "2024-03/01",
            "03/04/2024",
            "03.14.1990",
            "30.02.2024",
            "14.03.90",
            "14.03.19900",
            "14.03/1990",
            "1 March 24",
            "March 2024",
            "2nd March",
            "1th March 2024",
            "Mon, 01 Mar 2024",
            "2024-03-01T24:00",
            "2024-03-01 13pm",
            "2024-03-01T",
            "2024-03-01 10",
            "2024-03-01T10:30:60",
            "2024-03-01 10:30 Mars/Base",
            "2024-03-31 02:30 Europe/Paris",
            "tomorrow",
            "10:30",
        ] {
            assert!(read_date(text).is_none(), "{text}");
        }
    }

    #[test]
    fn only_the_last_minute_in_utc_has_a_leap_second() {
        for text in [
            "1998-12-31T23:59:60Z",
            "1998-12-31T15:59:60.123-08:00",
            "1999-01-01T00:59:60+01:00",
        ] {
            assert!(read_rfc3339(text).is_some(), "{text}");
        }
        for text in [
            "1998-12-31T23:59:61Z",
            "1998-12-31T23:58:60Z",
            "1998-12-31T22:59:60Z",
            "1998-12-31T23:59:60+01:00",
            "2016-12-31T24:59:60+01:00",
        ] {
            assert!(read_rfc3339(text).is_none(), "{text}");
        }
    }

    proptest! {
        #[test]
        fn agrees_with_jiff(text in r"[12][0-9]{3}-[01][0-9]-[0-3][0-9]T[0-2][0-9]:[0-6][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-][01][0-9]:[0-6][0-9])") {
            let expected = text.parse::<jiff::Timestamp>().ok().map(|time| time.to_string());
            prop_assert_eq!(&in_utc(read_rfc3339(&text)), &expected);
            prop_assert_eq!(&in_utc(read_date(&text)), &expected);
        }
    }
}
