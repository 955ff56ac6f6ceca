//! What `clamp` and `round` share: they take numbers and numeric text, and keep the type.

use reqsieve_core::plugin::*;

use crate::types::{WantsPlaces, places};

/// A number with more places than this, on either side of the point, is not written out in full.
const MOST_ZEROS: usize = 400;

pub(super) fn number_in<'v>(value: &'v Value<'_>) -> Result<Number<'v>, Fault> {
    crate::types::number_in(value).ok_or_else(Fault::new)
}

/// Replaces a number, or numeric text, by the one that `spelling` writes. Text stays text.
pub(super) fn replace_number(value: &mut Value<'_>, spelling: String) -> Verdict {
    let number = Number::parse(&spelling).ok_or_else(Fault::new)?;
    let nearest = Number::from(number.to_f64());
    // A number that was not sent as text must not start to pass text rules.
    *value = match (&*value, value.as_str(), number.as_i64()) {
        (Value::Text(_), ..) => spelling.into(),
        (_, None, Some(integer)) => integer.into(),
        (_, None, None) if nearest == number => Number::from(number.to_f64()).into(),
        _ => number.into_owned().into(),
    };
    Ok(())
}

/// If the field has `decimal`, adds or drops zeros at the end of the number to suit it. It writes at
/// most `most` places, and never changes the number's value.
pub(super) fn write_wanted_places(value: &mut Value<'_>, info: &FieldInfo, most: usize) -> Verdict {
    let Some(WantsPlaces(wanted)) = info.note() else {
        return Ok(());
    };
    let (number, is_text) = (number_in(value)?, value.as_str().is_some());
    if places(&number, is_text).is_some_and(|places| wanted.contains(&places)) {
        return Ok(());
    }
    let spelling = number.digits().and_then(|digits| {
        let needed = usize::try_from(-digits.power()).unwrap_or(0);
        let places = needed.max(*wanted.start());
        let fits = wanted.contains(&places) && places <= most.min(MOST_ZEROS);
        if fits && digits.power() <= MOST_ZEROS as i128 {
            with_places(&digits, places)
        } else {
            None
        }
    });
    let Some(spelling) = spelling else {
        return Ok(());
    };
    let number = if is_text {
        Number::parse(&spelling)
    } else {
        Number::parse_bare(&spelling)
    };
    *value = match value {
        Value::Text(_) => spelling.into(),
        _ => number.ok_or_else(Fault::new)?.into_owned().into(),
    };
    Ok(())
}

/// Writes a number with so many decimal places, rounded half away from zero.
pub(super) fn with_places(all: &SignificantDigits<'_>, places: usize) -> Option<String> {
    // The result times ten to the power of `places`, with a zero in front for the carry.
    let mut digits = vec![b'0'];
    if let Ok(kept) = usize::try_from(all.count() as i128 + all.power() + places as i128) {
        let padded = all.iter().chain(std::iter::repeat(0));
        digits.extend(padded.take(kept + 1).map(|digit| b'0' + digit));
        if digits.pop() >= Some(b'5') {
            let last = digits.iter().rposition(|&digit| digit != b'9')?;
            digits[last] += 1;
            digits[last + 1..].fill(b'0');
        }
    }

    let digits = str::from_utf8(&digits).ok()?.trim_start_matches('0');
    let sign = if all.is_negative() && !digits.is_empty() {
        "-"
    } else {
        ""
    };
    let mut text = format!("{sign}{digits:0>width$}", width = places + 1);
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    Some(text)
}
