//! A row for each of garde's rules that has a filter. Each value is a struct with that one rule.

use std::sync::LazyLock;

use garde::Validate;
use regex::Regex;
use reqsieve::Sieve;
use reqsieve::filters::LengthUnit;
use reqsieve::plugin::{Verdict, ensure};
use reqsieve_benches::dice::Dice;
use serde::Deserialize;

use crate::row::{LETTERS, Make, Row, ipv4, ipv6, small, url, word};

static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[a-z]{3,16}$").expect("a pattern"));

/// The row for a struct whose one field has this type and these rules.
macro_rules! row {
    ($name:literal, $type:ty, sieve($($ours:tt)*), garde($($peer:tt)*), $make:expr, $wrong:literal) => {{
        #[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
        struct Entry {
            #[sieve($($ours)*)]
            #[garde($($peer)*)]
            value: $type,
        }
        const MAKE: Make = $make;
        let make = |dice: &mut Dice| format!(r#"{{"value":{}}}"#, MAKE(dice));
        Row::checked::<Entry>($name, make, concat!(r#"{"value":"#, $wrong, "}"))
    }};
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Twice {
    #[garde(skip)]
    first: String,
    #[sieve(same("first"))]
    #[garde(matches(first))]
    again: String,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Conditional {
    #[garde(skip)]
    is_admin: bool,
    #[sieve(when("is_admin", accepted, min_length(3)))]
    #[garde(if(cond = self.is_admin, length(chars, min = 3)))]
    name: String,
}

fn is_even(number: &u8) -> Verdict {
    ensure(number.is_multiple_of(2))
}

fn is_even_for_garde(number: &u8, (): &()) -> garde::Result {
    is_even(number).map_err(|_| garde::Error::new("odd"))
}

fn email(dice: &mut Dice) -> String {
    format!("\"{}@example.com\"", dice.text(LETTERS, 3, 12))
}

fn framed(dice: &mut Dice) -> String {
    format!("\"id-{}-{}.txt\"", dice.text(LETTERS, 3, 8), small(dice))
}

fn words(dice: &mut Dice) -> String {
    format!("[{},{},{}]", word(dice), word(dice), word(dice))
}

/// Numbers that payment providers publish for tests.
fn card(dice: &mut Dice) -> String {
    let numbers = ["4111111111111111", "5555555555554444", "378282246310005"];
    format!("\"{}\"", dice.pick(&numbers))
}

/// Numbers that are set aside for fiction.
fn phone(dice: &mut Dice) -> String {
    format!("\"+1 202 555 01{:02}\"", dice.below(100))
}

#[rustfmt::skip]
pub(crate) fn rows() -> Vec<Row> {
    vec![
        row!("between, text", String, sieve(between(3, 20)), garde(length(chars, min = 3, max = 20)), word, r#""a""#),
        row!("min_length", String, sieve(min_length(3)), garde(length(chars, min = 3)), word, r#""a""#),
        row!("max_length", String, sieve(max_length(16)), garde(length(chars, max = 16)), word, r#""abcdefghijklmnopq""#),
        row!("length", String, sieve(length(4)), garde(length(chars, equal = 4)), |dice| format!("\"{}\"", dice.text(LETTERS, 4, 4)), r#""a""#),
        row!("max_length, bytes", String, sieve(max_length(16).unit(LengthUnit::Bytes)), garde(length(bytes, max = 16)), word, r#""ééééééééé""#),
        row!("max_length, graphemes", String, sieve(max_length(16).unit(LengthUnit::Graphemes)), garde(length(graphemes, max = 16)), word, r#""abcdefghijklmnopq""#),
        row!("between, number", u8, sieve(between(1, 120)), garde(range(min = 1, max = 120)), small, "0"),
        row!("gt and lt", u8, sieve(gt(0), lt(121)), garde(range(min = 1, max = 120)), small, "0"),
        row!("size", u8, sieve(size(3)), garde(range(equal = 3)), |_| "3".to_owned(), "0"),
        row!("email", String, sieve(email), garde(email), email, r#""a""#),
        row!("url", String, sieve(url), garde(url), url, r#""a""#),
        row!("ip", String, sieve(ip), garde(ip), ipv4, r#""a""#),
        row!("ipv4", String, sieve(ipv4), garde(ipv4), ipv4, r#""a""#),
        row!("ipv6", String, sieve(ipv6), garde(ipv6), ipv6, r#""a""#),
        row!("required", Option<String>, sieve(required), garde(required), word, "null"),
        row!("credit_card", String, sieve(credit_card), garde(credit_card), card, r#""4111111111111112""#),
        row!("phone", String, sieve(phone), garde(phone_number), phone, r#""12""#),
        row!("ascii", String, sieve(ascii), garde(ascii), word, r#""é""#),
        row!("alpha_num", String, sieve(alpha_num), garde(alphanumeric), word, r#""-""#),
        row!("contains_text", String, sieve(contains_text("-")), garde(contains("-")), framed, r#""a""#),
        row!("starts_with", String, sieve(starts_with(["id-"])), garde(prefix("id-")), framed, r#""a""#),
        row!("ends_with", String, sieve(ends_with([".txt"])), garde(suffix(".txt")), framed, r#""a""#),
        row!("pattern", String, sieve(pattern(&WORD)), garde(pattern(WORD)), word, r#""a""#),
        row!("regex", String, sieve(regex("/^[a-z]{3,16}$/u")), garde(pattern("^[a-z]{3,16}$")), word, r#""a""#),
        row!("check", u8, sieve(check = is_even), garde(custom(is_even_for_garde)), |dice| (2 * dice.below(100)).to_string(), "1"),
        row!("each", Vec<String>, sieve(each(between(3, 20))), garde(inner(length(chars, min = 3, max = 20))), words, r#"["a"]"#),
        Row::checked::<Twice>("same", |dice| format!(r#"{{"first":{0},"again":{0}}}"#, word(dice)), r#"{"first":"a","again":"b"}"#),
        Row::checked::<Conditional>("when", |dice| format!(r#"{{"is_admin":{},"name":{}}}"#, dice.pick(&["true", "false"]), word(dice)), r#"{"is_admin":true,"name":"a"}"#),
    ]
}
