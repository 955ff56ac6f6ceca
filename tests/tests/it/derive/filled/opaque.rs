//! Fields and types that are read through serde, `FromStr` or a conversion.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use reqsieve::{Sieve, Validate};
use serde::{Deserialize, Serialize};

use super::{assert_server_error, found, sanitized};

/// Nothing turns it back into text.
#[derive(Debug, Deserialize)]
struct Sealed;

impl FromStr for Sealed {
    type Err = Infallible;

    fn from_str(_: &str) -> Result<Self, Infallible> {
        Ok(Self)
    }
}

#[derive(Debug, PartialEq)]
struct Word(String);

impl FromStr for Word {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.into()))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[test]
fn a_field_without_filters_needs_no_trait_until_a_rule_must_see_it() {
    #[derive(Debug, Sieve, Validate)]
    struct Quiet<T> {
        #[sieve(from_str)]
        parsed: Vec<T>,
        #[sieve(serde)]
        read: Sealed,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Outer {
        #[sieve(required)]
        first: Option<Quiet<Sealed>>,
        #[sieve(min(1))]
        rest: Vec<Quiet<Sealed>>,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Compared {
        #[sieve(from_str)]
        word: Word,
        #[sieve(same("word"))]
        again: String,
        #[sieve(from_str)]
        sealed: Option<Sealed>,
        #[sieve(different(["sealed"]))]
        other: String,
    }
    let quiet = || Quiet {
        parsed: vec![Sealed],
        read: Sealed,
    };
    sanitized(Outer {
        first: Some(quiet()),
        rest: vec![quiet()],
    });
    assert_eq!(
        found(
            Outer {
                first: None,
                rest: vec![]
            }
            .validate()
        ),
        ["first:required", "rest:min"]
    );

    let compared = |sealed| Compared {
        word: Word("a".into()),
        again: "b".into(),
        sealed,
        other: "c".into(),
    };
    assert_eq!(found(compared(None).validate()), ["again:same"]);
    assert_server_error(compared(Some(Sealed)).validate(), "Sealed");
}

mod seconds {
    use std::time::Duration;

    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Duration, D::Error> {
        u64::deserialize(from).map(Duration::from_secs)
    }

    pub(super) fn serialize<S: Serializer>(lasts: &Duration, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u64(lasts.as_secs())
    }
}

#[test]
fn filters_see_what_display_or_serde_writes() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    struct Names(Vec<String>);
    #[derive(Debug, PartialEq, Sieve, Validate)]
    struct Job {
        #[sieve(from_str, lower, max(3))]
        word: Option<Word>,
        #[sieve(from_str, max(1), each(trim, alpha))]
        words: Vec<Word>,
        #[sieve(serde, each(trim, alpha))]
        names: Names,
        #[serde(with = "seconds")]
        #[sieve(clamp_min(5), max(60))]
        lasts: Duration,
    }
    let job = |word: &str, entry: &str, seconds| Job {
        word: Some(Word(word.into())),
        words: vec![Word(entry.into())],
        names: Names(vec![entry.into()]),
        lasts: Duration::from_secs(seconds),
    };
    let faults = ["word:max", "words.0:alpha", "names.0:alpha", "lasts:max"];
    assert_eq!(found(job("long", " a", 61).validate()), faults);
    assert_eq!(found(job("long", " 7", 61).sanitize()), faults);
    assert_eq!(found(job("long", "7", 61).sanitize()), faults);
    assert_eq!(sanitized(job("Ab", " a", 1)), job("ab", "a", 5));
}

#[test]
fn a_type_that_is_parsed_or_converted_has_the_rules_of_what_it_is_made_from() {
    #[derive(Debug, PartialEq, Sieve, Validate)]
    #[sieve(from_str, upper, size(2))]
    struct Country(Word);
    impl FromStr for Country {
        type Err = Infallible;

        fn from_str(text: &str) -> Result<Self, Infallible> {
            text.parse().map(Self)
        }
    }
    impl fmt::Display for Country {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.fmt(f)
        }
    }
    assert_eq!(sanitized(Country(Word("de".into()))).to_string(), "DE");
    assert_eq!(found(Country(Word("deu".into())).validate()), [":size"]);

    #[derive(Sieve, Validate)]
    struct Raw {
        #[sieve(clamp_max(20), min(1))]
        floor: u8,
    }
    #[derive(Clone, Debug, PartialEq, Sieve, Validate)]
    #[serde(try_from = "Raw")]
    #[sieve(show_error)]
    struct Room(u8);
    impl TryFrom<Raw> for Room {
        type Error = &'static str;

        fn try_from(raw: Raw) -> Result<Self, Self::Error> {
            if raw.floor == 13 {
                Err("unlucky")
            } else {
                Ok(Self(raw.floor))
            }
        }
    }
    impl From<Room> for Raw {
        fn from(room: Room) -> Self {
            Self { floor: room.0 }
        }
    }
    assert_eq!(found(vec![Room(0)].validate()), ["0.floor:min"]);
    assert_eq!(Room(13).validate().unwrap_err().to_string(), "unlucky");
    assert_eq!(sanitized(Room(30)), Room(20));
}

#[test]
fn a_rule_on_a_type_that_cannot_be_converted_back_is_an_error() {
    #[derive(Debug, Sieve, Validate)]
    #[serde(from = "String")]
    struct Length(#[expect(dead_code, reason = "no rule can see it")] usize);
    impl From<String> for Length {
        fn from(text: String) -> Self {
            Self(text.len())
        }
    }
    #[derive(Debug, Sieve, Validate)]
    struct Named {
        #[sieve(max(3))]
        name: Length,
    }
    Length(9).validate().unwrap();
    assert_server_error(
        Named { name: Length(1) }.validate(),
        "`name` cannot be checked",
    );
}
