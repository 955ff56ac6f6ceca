//! `round`.

use reqsieve_core::plugin::*;

use super::numeric::{number_in, replace_number};

#[derive(Deserialize, Serialize)]
struct Round {
    #[serde(default)]
    places: u8,
}

/// Rounds the digits as written, since the `f64` nearest to 1.005 lies below it. `None` if there
/// is nothing to round.
fn rounded(number: &Number<'_>, places: u8) -> Option<String> {
    let all = number.digits()?;
    if all.written_places() <= i128::from(places) {
        return None;
    }

    // The result times ten to the power of `places`, with a zero in front for the carry.
    let mut digits = vec![b'0'];
    if let Ok(kept) = usize::try_from(all.count() as i128 + all.power() + i128::from(places)) {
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
    let places = usize::from(places);
    let mut text = format!("{sign}{digits:0>width$}", width = places + 1);
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    Some(text)
}

impl Sanitizer for Round {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let rounded = rounded(&number_in(value)?, self.places);
        rounded.map_or(Ok(()), |spelling| replace_number(value, spelling))
    }
}

define_filters! {
    /// Rounds a number exactly, and half away from zero. Numeric text stays text; anything else is
    /// refused.
    ///
    /// # Rule arguments
    /// - `places`: The number of decimal places. By default 0.
    pub fn round(places: u8) => Round { places };
    Filter::sanitizer::<Round>("round")
        .takes(Kinds::NUMERIC).changes(Kinds::NUMERIC)
        .message("{field} must be a number")
        .examples(&[cleans("round:2", "1.005", "1.01").json(), cleans("round", "-2.5", "-3"), rejects("round", "many")]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn odd_spellings() {
        for (spelling, places, expected) in [
            ("99.996", 2, Some("100.00")),
            ("-0.004", 2, Some("0.00")),
            (".5", 0, Some("1")),
            ("5e-3", 2, Some("0.01")),
            ("5e-4", 2, Some("0.00")),
            ("+1.2345E2", 1, Some("123.5")),
            ("1e-99999999999999999999", 1, Some("0.0")),
            ("1.5e99999999999999999999", 0, None),
            ("1.50", 2, None),
            ("1.500", 2, Some("1.50")),
            ("0.000", 1, Some("0.0")),
        ] {
            assert_eq!(
                rounded(&Number::parse(spelling).unwrap(), places).as_deref(),
                expected,
                "{spelling}"
            );
        }
    }

    proptest! {
        #[test]
        fn agrees_with_integer_arithmetic(thousandths in -99_999..99_999_i64) {
            let tenths = (thousandths + 50 * thousandths.signum()) / 100;
            let spelling = format!("{thousandths}e-3");
            let ours = rounded(&Number::parse(&spelling).unwrap(), 1).unwrap();
            let expected = format!("{tenths}e-1");
            prop_assert_eq!(Number::parse(&ours), Number::parse(&expected));
        }
    }
}
