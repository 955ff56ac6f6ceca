//! The ambiguous spellings of a day that PHP's `strtotime` reads by fixed habits, and so Laravel does.

use jiff::civil::Date;

use super::free_form::read_moment_with;
use super::names::read_month;
use super::{Cursor, Moment, read_date};

/// Reads all that [`read_date`] does, and `03/25/2024`, `25-03-2024`, `March 2024`, `2024-Mar-25`
/// and years of two digits.
pub(crate) fn read_date_as_php(text: &str) -> Option<Moment> {
    let readers = [month_first, day_first, year_first, with_month_name];
    let read = |day| Cursor::whole(text.trim(), |cursor| read_moment_with(cursor, day));
    read_date(text).or_else(|| readers.into_iter().find_map(read))
}

/// A short year is one from 1970 to 2069.
fn year(cursor: &mut Cursor<'_>) -> Option<i16> {
    let digits = Some(cursor.digits()).filter(|digits| digits.len() <= 4)?;
    Some(match digits.parse().ok()? {
        year @ 0..70 if digits.len() < 4 => year + 2000,
        year @ 70..100 if digits.len() < 4 => year + 1900,
        year => year,
    })
}

fn number_before(cursor: &mut Cursor<'_>, marks: &[u8]) -> Option<i8> {
    let number = cursor.one_or_two_digits()?;
    cursor.one_of(marks).map(|_| number)
}

/// With slashes the month is first: `3/25/2024`, `3/25/24`.
fn month_first(cursor: &mut Cursor<'_>) -> Option<Date> {
    let (month, day) = (number_before(cursor, b"/")?, number_before(cursor, b"/")?);
    Date::new(year(cursor)?, month, day).ok()
}

/// With dashes or dots the day is first: `25-03-2024`, `25.03.24`.
fn day_first(cursor: &mut Cursor<'_>) -> Option<Date> {
    let mut dotted = *cursor;
    let (day, month) = (number_before(cursor, b"-.")?, number_before(cursor, b"-.")?);
    if let Some(year) = cursor.fixed::<4, _>() {
        return Date::new(year, month, day).ok();
    }
    number_before(&mut dotted, b".").and_then(|_| number_before(&mut dotted, b"."))?;
    // PHP reads `14.03.24` as a time of day.
    dotted
        .two_digits()
        .filter(|second| day > 24 || *second > 60)?;
    Date::new(year(cursor)?, month, day).ok()
}

/// `24-03-25`, `2024-3` and `2024-Mar-25`.
fn year_first(cursor: &mut Cursor<'_>) -> Option<Date> {
    let is_long = cursor.clone().digits().len() == 4;
    let year = year(cursor)?;
    cursor.byte(b'-')?;
    let month = cursor.one_or_two_digits().or_else(|| read_month(cursor))?;
    let day = match cursor.byte(b'-') {
        Some(()) => cursor.one_or_two_digits()?,
        None => is_long.then_some(1)?,
    };
    Date::new(year, month, day).ok()
}

/// `25 March 24`, `25Mar2024`, `Mar-25-2024` and `March 2024`.
fn with_month_name(cursor: &mut Cursor<'_>) -> Option<Date> {
    let skip_marks = |cursor: &mut Cursor<'_>| _ = cursor.run(|byte| b" ,.-".contains(&byte));
    let day = |cursor: &mut Cursor<'_>| {
        let digits = Some(cursor.digits()).filter(|digits| digits.len() <= 2)?;
        cursor.word(&["st", "nd", "rd", "th"]);
        skip_marks(cursor);
        digits.parse::<i8>().ok()
    };
    let before = cursor.attempt(day);
    let month = read_month(cursor)?;
    skip_marks(cursor);
    let day = before.or_else(|| cursor.attempt(day)).unwrap_or(1);
    Date::new(year(cursor)?, month, day).ok()
}
