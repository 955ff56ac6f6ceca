//! `round`.

use reqsieve_core::plugin::*;

use super::numeric::{number_in, replace_number, with_places, write_wanted_places};
use crate::types::WritesPlaces;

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
    with_places(&all, places.into())
}

impl Sanitizer for Round {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        if let Some(spelling) = rounded(&number_in(value)?, self.places) {
            replace_number(value, spelling)?;
        }
        write_wanted_places(value, scope.info(), self.places.into())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.note(WritesPlaces);
    }
}

define_filters! {
    /// Rounds a number exactly, and half away from zero. Numeric text stays text; anything else is
    /// refused. Beside `decimal`, it writes the zeros at the end that `decimal` asks for.
    ///
    /// # Rule arguments
    /// - `places`: The number of decimal places. By default 0.
    pub fn round(places: u8) => Round { places };
    Filter::sanitizer::<Round>("round")
        .takes(Kinds::NUMERIC).changes(Kinds::NUMERIC)
        .message("{field} must be a number")
        .examples(&[cleans("round:2", "1.005", "1.01").json(), cleans("round", "-2.5", "-3"), cleans("round:2|decimal:2", "2.104", "2.10").json(), rejects("round", "many")]);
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
