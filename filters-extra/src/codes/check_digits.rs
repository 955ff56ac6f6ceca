//! Numbers whose last digit checks the others.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct CreditCard;

impl Validator for CreditCard {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let number = value.text()?;
        let luhn = |place, digit| {
            if place % 2 == 0 {
                digit
            } else {
                digit * 2 % 10 + digit / 5
            }
        };
        let (length, sum) = weighted_sum(number, luhn).ok_or_else(Fault::new)?;
        ensure((12..=19).contains(&length) && sum % 10 == 0 && !number.starts_with('0'))
    }
}

#[derive(Deserialize, Serialize)]
struct Ean;

impl Validator for Ean {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let number = value.text()?;
        ensure(
            !number.contains(SEPARATORS)
                && matches!(article_number_length(number), Some(8 | 13 | 14)),
        )
    }
}

#[derive(Deserialize, Serialize)]
struct Isbn;

impl Validator for Isbn {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let number = value.text()?;
        let is_book = number.starts_with("978") || number.starts_with("979");
        ensure((is_book && article_number_length(number) == Some(13)) || is_isbn_10(number))
    }
}

const SEPARATORS: [char; 2] = [' ', '-'];
const MAX_LENGTH: usize = 40;

/// Returns the number of digits, and the sum of `weight(place, digit)` with place 0 at the right.
/// Returns `None` unless the text is groups of digits with single separators between them.
fn weighted_sum(number: &str, weight: impl Fn(u32, u32) -> u32) -> Option<(u32, u32)> {
    if number.len() > MAX_LENGTH || number.split(SEPARATORS).any(str::is_empty) {
        return None;
    }
    let mut digits = number.chars().rev().filter(|c| !SEPARATORS.contains(c));
    digits.try_fold((0, 0), |(place, sum), digit| {
        Some((place + 1, sum + weight(place, digit.to_digit(10)?)))
    })
}

/// How many digits an article number has, if its check digit is right.
fn article_number_length(number: &str) -> Option<u32> {
    let (length, sum) = weighted_sum(
        number,
        |place, digit| if place % 2 == 0 { digit } else { digit * 3 },
    )?;
    (sum % 10 == 0).then_some(length)
}

fn is_isbn_10(number: &str) -> bool {
    let check = match number.chars().next_back() {
        Some('X' | 'x') => Some(10),
        last => last.and_then(|last| last.to_digit(10)),
    };
    check.is_some_and(|check| {
        let rest = &number[..number.len() - 1];
        let count_and_sum = weighted_sum(
            rest.strip_suffix(SEPARATORS).unwrap_or(rest),
            |place, digit| (place + 2) * digit,
        );
        count_and_sum.is_some_and(|(length, sum)| length == 9 && (sum + check) % 11 == 0)
    })
}

define_filters! {
    /// A payment card number of 12 to 19 digits with the right check digit. Spaces or dashes may
    /// group the digits.
    pub fn credit_card();
    Filter::validator::<CreditCard>("credit_card")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid card number")
        .examples(&[
            accepts("credit_card", "4111 1111 1111 1111"),
            rejects("credit_card", "4111111111111112"),
        ]);

    /// An article number of 8, 13 or 14 digits with the right check digit.
    pub fn ean();
    Filter::validator::<Ean>("ean")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid EAN")
        .examples(&[
            accepts("ean", "4012345678901"),
            rejects("ean", "4012345678902"),
        ]);

    /// A book number of 10 or 13 digits with the right check digit. Spaces or dashes may group the
    /// digits.
    pub fn isbn();
    Filter::validator::<Isbn>("isbn")
        .takes(Kinds::TEXT)
        .message("{field} must be a valid ISBN")
        .examples(&[
            accepts("isbn", "978-4-87311-368-5"),
            accepts("isbn", "3-401-01319-X"),
            rejects("isbn", "9784873113686"),
            rejects("isbn", "4012345678901"),
        ]);
}
