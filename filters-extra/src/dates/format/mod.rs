//! Date formats in PHP's letters, such as `Y-m-d H:i`.

mod read;
#[cfg(test)]
mod tests;
mod write;

use serde::{Deserialize, Serialize};

/// One element of a format. The letters in the comments are PHP's.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Item {
    /// One byte of text that stands for itself.
    Literal(u8),
    /// `d`, `j`
    Day(Width),
    /// `S`
    DaySuffix,
    /// `z`
    DayOfYear,
    /// `D`, `l`
    WeekdayName(Width),
    /// `N`
    WeekdayFromMonday,
    /// `w`
    WeekdayFromSunday,
    /// `W`
    Week,
    /// `o`
    WeekYear,
    /// `m`, `n`
    Month(Width),
    /// `M`, `F`
    MonthName(Width),
    /// `Y`
    Year,
    /// `y`
    YearOfCentury,
    /// `X`, `x`
    SignedYear { plus: bool },
    /// `H`, `G`
    Hour(Width),
    /// `h`, `g`
    HourOfHalf(Width),
    /// `a`, `A`
    Half(&'static [&'static str; 2]),
    /// `i`
    Minute,
    /// `s`
    Second,
    /// `v`
    Millisecond,
    /// `u`
    Microsecond,
    /// `U`
    UnixTime,
    /// `O`, `P`
    Offset { colon: bool },
    /// `p`
    OffsetOrZ,
    /// `e`
    ZoneName,
    /// `T`
    ZoneAbbreviation,
    /// A letter that can be written, but tells nothing about which date it is.
    Derived(Derived),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Derived {
    /// `t`
    DaysInMonth,
    /// `L`
    IsLeapYear,
    /// `I`
    IsSummerTime,
    /// `Z`
    OffsetSeconds,
    /// `B`
    SwatchBeats,
}

/// Whether a number has its leading zero, or a name all its letters.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Width {
    Full,
    Short,
}

/// A format, compiled once.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Format {
    text: String,
    items: Vec<Item>,
}

impl From<String> for Format {
    fn from(text: String) -> Self {
        let mut items = Vec::new();
        compile(&text, &mut items);
        Self { text, items }
    }
}

impl From<Format> for String {
    fn from(format: Format) -> Self {
        format.text
    }
}

impl Format {
    /// False if the format has a name or a separator that no number has.
    pub(crate) fn may_be_numeric(&self) -> bool {
        let points = self
            .items
            .iter()
            .filter(|item| **item == Item::Literal(b'.'));
        let is_in_no_number = |item: &Item| match item {
            Item::Literal(byte) => !byte.is_ascii_digit() && *byte != b'.',
            Item::DaySuffix | Item::WeekdayName(_) | Item::MonthName(_) | Item::Half(_) => true,
            _ => false,
        };
        points.count() < 2 && !self.items.iter().any(is_in_no_number)
    }

    /// Whether the format says nothing about the day.
    pub(crate) fn is_time_of_day(&self) -> bool {
        use Item::*;
        self.items.iter().all(|item| {
            matches!(
                item,
                Literal(_)
                    | Hour(_)
                    | HourOfHalf(_)
                    | Half(_)
                    | Minute
                    | Second
                    | Millisecond
                    | Microsecond
                    | Offset { .. }
                    | OffsetOrZ
                    | ZoneName
                    | ZoneAbbreviation
            )
        })
    }

    /// Says why no text could ever be read in this format, if that is so.
    pub(crate) fn check_readable(&self) -> Result<(), String> {
        let has = |item| self.items.contains(&item);
        let fault = if self.items.is_empty() {
            "is empty"
        } else if self
            .items
            .iter()
            .any(|item| matches!(item, Item::Derived(_)))
        {
            "has one of the letters B, I, L, t and Z, which can only be written; a backslash before a letter makes it plain text"
        } else if has(Item::Week) != has(Item::WeekYear) {
            "needs both a week (W) and the week's year (o), or neither"
        } else if self.text.starts_with('!')
            || (self.text.ends_with('|') && !self.text.ends_with("\\|"))
        {
            "needs no ! or |, since what a format leaves out is always reset"
        } else {
            return Ok(());
        };
        Err(format!("the date format `{}` {fault}", self.text))
    }
}

fn compile(format: &str, items: &mut Vec<Item>) {
    let mut bytes = format.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => items.push(Item::Literal(bytes.next().unwrap_or(byte))),
            b'c' => compile(r"Y-m-d\TH:i:sP", items),
            b'r' => compile("D, d M Y H:i:s O", items),
            _ => items.push(item_for(byte)),
        }
    }
}

fn item_for(letter: u8) -> Item {
    use Width::{Full, Short};
    match letter {
        b'd' => Item::Day(Full),
        b'j' => Item::Day(Short),
        b'S' => Item::DaySuffix,
        b'z' => Item::DayOfYear,
        b'l' => Item::WeekdayName(Full),
        b'D' => Item::WeekdayName(Short),
        b'N' => Item::WeekdayFromMonday,
        b'w' => Item::WeekdayFromSunday,
        b'W' => Item::Week,
        b'o' => Item::WeekYear,
        b'm' => Item::Month(Full),
        b'n' => Item::Month(Short),
        b'F' => Item::MonthName(Full),
        b'M' => Item::MonthName(Short),
        b'Y' => Item::Year,
        b'y' => Item::YearOfCentury,
        b'X' => Item::SignedYear { plus: true },
        b'x' => Item::SignedYear { plus: false },
        b'H' => Item::Hour(Full),
        b'G' => Item::Hour(Short),
        b'h' => Item::HourOfHalf(Full),
        b'g' => Item::HourOfHalf(Short),
        b'a' => Item::Half(&["am", "pm"]),
        b'A' => Item::Half(&["AM", "PM"]),
        b'i' => Item::Minute,
        b's' => Item::Second,
        b'v' => Item::Millisecond,
        b'u' => Item::Microsecond,
        b'U' => Item::UnixTime,
        b'O' => Item::Offset { colon: false },
        b'P' => Item::Offset { colon: true },
        b'p' => Item::OffsetOrZ,
        b'e' => Item::ZoneName,
        b'T' => Item::ZoneAbbreviation,
        b't' => Item::Derived(Derived::DaysInMonth),
        b'L' => Item::Derived(Derived::IsLeapYear),
        b'I' => Item::Derived(Derived::IsSummerTime),
        b'Z' => Item::Derived(Derived::OffsetSeconds),
        b'B' => Item::Derived(Derived::SwatchBeats),
        _ => Item::Literal(letter),
    }
}
