//! Bank accounts and banks.

use iban::{Iban as RegisteredIban, IbanLike, ParseIbanError};
use reqsieve_core::plugin::*;

use super::iso::is_country;

/// Countries that issue IBANs without an entry in the IBAN registry, or with a very new one, and
/// their lengths.
#[rustfmt::skip]
const OTHER_COUNTRIES: &[(&str, usize)] = &[
    ("AO", 25), ("BF", 28), ("BJ", 28), ("CF", 27), ("CG", 27), ("CI", 28), ("CM", 27), ("CV", 25),
    ("DZ", 26), ("GA", 27), ("GQ", 27), ("GW", 25), ("HN", 28), ("IR", 26), ("KM", 27), ("MA", 28),
    ("MG", 27), ("ML", 28), ("MZ", 25), ("NE", 28), ("SN", 28), ("TD", 27), ("TG", 28),
];

#[derive(Deserialize, Serialize)]
struct Iban;

impl Validator for Iban {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(match value.text()?.parse::<RegisteredIban>() {
            Ok(_) => true,
            Err(ParseIbanError::UnknownCountry(iban)) => {
                OTHER_COUNTRIES.contains(&(iban.country_code(), iban.electronic_str().len()))
            }
            Err(_) => false,
        })
    }
}

#[derive(Deserialize, Serialize)]
struct Bic;

impl Validator for Bic {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let code = value.text()?;
        let (bank, country, rest) = (code.get(..4), code.get(4..6), code.get(6..));
        ensure(
            matches!(code.len(), 8 | 11)
                && bank.is_some_and(|bank| bank.bytes().all(|byte| byte.is_ascii_uppercase()))
                // Kosovo has banks, but no ISO code.
                && country.is_some_and(|country| is_country(country) || country == "XK")
                && rest.is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())),
        )
    }
}

define_filters! {
    /// An international bank account number with its country's layout and the right check digits,
    /// unspaced or in groups of four.
    pub fn iban();
    Filter::validator::<Iban>("iban")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid IBAN")
        .examples(&[
            accepts("iban", "DE91 1000 0000 0123 4567 89"),
            accepts("iban", "IR200170000000339545727003"),
            rejects("iban", "DE92100000000123456789"),
        ]);

    /// A bank's SWIFT code of 8 or 11 characters, in capitals.
    pub fn bic();
    Filter::validator::<Bic>("bic")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a valid BIC")
        .examples(&[
            accepts("bic", "DEUTDEFF500"),
            rejects("bic", "DEUTZZFF"),
        ]);
}
