//! Compares a client's value with a column.
//!
//! Left to itself, MySQL reads as much of a text as it can, so `1x` equals 1 and `x` equals 0. And
//! it fails the whole query on a character that the column's character set lacks. So a value that
//! the column cannot hold is sorted out, and equals nothing.

use reqsieve_core::plugin::{TypedValue, Value};

use crate::database::sql;

#[derive(Clone)]
pub(super) enum Comparison {
    /// Integers too.
    Decimal,
    Float,
    Double,
    /// `decimals` is how many the column keeps of a second.
    DateTime {
        decimals: u8,
    },
    Time {
        decimals: u8,
    },
    Text {
        collation: String,
    },
    /// `BINARY(16)`, in which sqlx stores a UUID, also takes one.
    Bytes {
        takes_uuid: bool,
    },
    /// One of MariaDB's own types, whose cast gives null for a value that is not of it.
    Cast(&'static str),
    /// Any other type is compared by its text.
    Other,
}

impl Comparison {
    /// Takes a type such as `int(11) unsigned`, and the collation of a type that has one.
    pub(super) fn new(column_type: &str, collation: &str) -> Self {
        let mut words = column_type.split(['(', ')', ' ']);
        let name = words.next().unwrap_or_default();
        let decimals = words.next().and_then(|size| size.parse().ok()).unwrap_or(0);
        match name {
            "tinyint" | "smallint" | "mediumint" | "int" | "bigint" | "decimal" | "bit"
            | "year" => Self::Decimal,
            "float" => Self::Float,
            "double" => Self::Double,
            "date" | "datetime" | "timestamp" => Self::DateTime { decimals },
            "time" => Self::Time { decimals },
            "uuid" => Self::Cast("UUID"),
            "inet4" => Self::Cast("INET4"),
            "inet6" => Self::Cast("INET6"),
            name if name.ends_with("binary") || name.ends_with("blob") => Self::Bytes {
                takes_uuid: column_type == "binary(16)",
            },
            _ if collation.is_empty() => Self::Other,
            _ => Self::Text {
                collation: collation.to_owned(),
            },
        }
    }

    /// The value as [`equals`](Self::equals) needs it; `None` if the column cannot hold it.
    pub(super) fn text(&self, value: &Value<'_>, typed: Option<&TypedValue>) -> Option<String> {
        let text = match (self, typed.and_then(sql::server_time)) {
            (Self::DateTime { .. } | Self::Time { .. }, Some(time)) => time.into(),
            _ => sql::spelling(value)?,
        };
        let number = text.trim_matches(' ');
        match self {
            Self::Decimal => is_decimal(number).then(|| number.to_owned()),
            Self::Float => number
                .parse::<f32>()
                .is_ok_and(f32::is_finite)
                .then(|| number.to_owned()),
            Self::Double => number
                .parse::<f64>()
                .is_ok_and(f64::is_finite)
                .then(|| number.to_owned()),
            Self::DateTime { .. } => is_date_time(&text).then(|| text.into_owned()),
            Self::Time { .. } => is_time(&text).then(|| text.into_owned()),
            Self::Bytes { takes_uuid } => {
                let digits = text.replace('-', "");
                let is_uuid =
                    digits.len() == 32 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
                Some(match *takes_uuid && is_uuid {
                    true => digits,
                    false => text.bytes().map(|byte| format!("{byte:02x}")).collect(),
                })
            }
            Self::Text { .. } | Self::Cast(_) | Self::Other => Some(text.into_owned()),
        }
    }

    /// SQL that is true where `column` holds the value that the expression `text` spells. A typed
    /// time loses the decimals that it would lose when it is stored.
    pub(super) fn equals(&self, column: &str, text: &str, is_typed: bool) -> String {
        let cast = |name: &str| format!("{column} = CAST({text} AS {name})");
        let is_text = |other: &str| {
            format!("CAST(CONVERT({other} USING utf8mb4) AS BINARY) = CAST({text} AS BINARY)")
        };
        match self {
            Self::Decimal => cast("DECIMAL(65, 30)"),
            Self::Float => cast("FLOAT"),
            Self::Double => cast("DOUBLE"),
            Self::DateTime { decimals } if is_typed => cast(&format!("DATETIME({decimals})")),
            Self::Time { decimals } if is_typed => cast(&format!("TIME({decimals})")),
            Self::DateTime { .. } => cast("DATETIME(6)"),
            Self::Time { .. } => cast("TIME(6)"),
            Self::Cast(name) => cast(name),
            Self::Bytes { .. } => format!("{column} = UNHEX({text})"),
            Self::Text { collation } => {
                let character_set = collation.split('_').next().unwrap_or(collation);
                let converted = format!("CONVERT({text} USING {character_set})");
                // A character that the set lacks becomes `?`, which the way back shows.
                format!(
                    "{column} = {converted} COLLATE {collation} AND {}",
                    is_text(&converted)
                )
            }
            Self::Other => is_text(column),
        }
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether it is a number that `DECIMAL(65, 30)` holds without rounding.
fn is_decimal(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let Ok(exponent) = exponent.parse::<i8>().map(isize::from) else {
        return false;
    };
    let fits = |digits: &str, shift, most| digits.len().saturating_add_signed(shift) <= most;
    (1..=65).contains(&(whole.len() + fraction.len()))
        && is_digits(whole)
        && is_digits(fraction)
        && fits(whole.trim_start_matches('0'), exponent, 35)
        && fits(fraction.trim_end_matches('0'), -exponent, 30)
}

/// Whether the text is the pattern, in which `9` stands for any digit.
fn looks_like(text: &str, pattern: &str) -> bool {
    let fits = |(byte, wanted): (u8, u8)| {
        if wanted == b'9' {
            byte.is_ascii_digit()
        } else {
            byte == wanted
        }
    };
    text.len() == pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)
}

fn is_date_time(text: &str) -> bool {
    let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, "0:00"));
    looks_like(date, "9999-99-99") && is_time(time)
}

fn is_time(text: &str) -> bool {
    let (clock, patterns) = match text.split_once('.') {
        None => (text, &["9:99", "99:99", "9:99:99", "99:99:99"][..]),
        Some((clock, fraction)) if fraction.len() <= 6 && is_digits(fraction) => {
            (clock, &["9:99:99", "99:99:99"][..])
        }
        Some(_) => return false,
    };
    patterns.iter().any(|pattern| looks_like(clock, pattern))
}
