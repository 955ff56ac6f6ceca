//! A row for each of serde's attributes, and for each form of an enum.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::time::Duration;

use reqsieve::Sieve;
use reqsieve_benches::dice::Dice;
use serde::{Deserialize, Deserializer};

use crate::row::{Row, small, word};

/// Derives what both sides need.
macro_rules! models {
    ($($item:item)*) => {$(
        #[derive(Debug, PartialEq, Deserialize, Sieve)]
        $item
    )*};
}

models! {
    struct Person { name: String, age: u8 }

    #[serde(rename_all = "camelCase")]
    struct Renamed { first_name: String, #[serde(rename = "years")] age: u8 }

    struct Aliased { #[serde(alias = "name")] title: String, age: u8 }

    struct Defaulted { name: String, age: u8, #[serde(default)] score: u32, #[serde(default = "one")] rank: u32 }

    struct Skipping { name: String, #[serde(skip)] age: u8 }

    #[serde(deny_unknown_fields)]
    struct Strict { name: String, age: u8 }

    #[serde(transparent)]
    struct Transparent { name: String }

    #[serde(from = "u8")]
    struct Converted(u32);

    #[serde(try_from = "u8")]
    struct Tried(u8);

    struct With { name: String, #[serde(deserialize_with = "doubled")] age: u32 }

    struct ThroughSerde { #[sieve(serde)] wait: Duration }

    struct Parsed { #[sieve(from_str)] #[serde(deserialize_with = "parsed")] age: u32 }

    struct Age { age: u8 }

    struct FlatStruct { name: String, #[serde(flatten)] rest: Age }

    struct FlatOption { name: String, #[serde(flatten)] rest: Option<Age> }

    struct FlatMap { name: String, #[serde(flatten)] rest: BTreeMap<String, u8> }

    struct FlatEnum { id: u8, #[serde(flatten)] rest: Internal }

    struct Tree { age: u8, next: Option<Box<Tree>> }

    enum External { Mail { to: String }, Call { number: u32 }, Visit { floor: u8 } }

    #[serde(tag = "via")]
    enum Internal { Mail { to: String }, Call { number: u32 }, Visit { floor: u8 } }

    #[serde(tag = "via", content = "with")]
    enum Adjacent { Mail { to: String }, Call { number: u32 }, Visit { floor: u8 } }

    #[serde(untagged)]
    enum Untagged { Mail { to: String }, Call { number: u32 }, Visit { floor: u8 } }

    enum WithOther { Known, #[serde(other)] Other }
}

fn one() -> u32 {
    1
}

fn doubled<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    u32::deserialize(deserializer).map(|number| number * 2)
}

fn parsed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    u32::from_str(<&str>::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl From<u8> for Converted {
    fn from(number: u8) -> Self {
        Self(number.into())
    }
}

impl TryFrom<u8> for Tried {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        (number > 0).then_some(Self(number)).ok_or("zero")
    }
}

fn person(dice: &mut Dice) -> String {
    format!(r#"{{"name":{},"age":{}}}"#, word(dice), small(dice))
}

/// A variant's name, and its one field.
fn variant(dice: &mut Dice) -> (&'static str, String) {
    match dice.below(3) {
        0 => ("Mail", format!(r#""to":{}"#, word(dice))),
        1 => ("Call", format!(r#""number":{}"#, dice.below(9_000_000))),
        _ => ("Visit", format!(r#""floor":{}"#, small(dice))),
    }
}

pub(crate) fn rows() -> Vec<Row> {
    vec![
        Row::of::<Person>("struct", person),
        Row::of::<Renamed>("rename", |dice| {
            format!(r#"{{"firstName":{},"years":{}}}"#, word(dice), small(dice))
        }),
        Row::of::<Aliased>("alias", person),
        Row::of::<Defaulted>("default", person),
        Row::of::<Skipping>("skip", person),
        Row::of::<Strict>("deny_unknown_fields", person),
        Row::of::<Transparent>("transparent", word),
        Row::of::<Converted>("from", small),
        Row::of::<Tried>("try_from", small),
        Row::of::<With>("deserialize_with", person),
        Row::of::<ThroughSerde>("sieve(serde)", |dice| {
            format!(r#"{{"wait":{{"secs":{},"nanos":0}}}}"#, small(dice))
        }),
        Row::of::<Parsed>("sieve(from_str)", |dice| {
            format!(r#"{{"age":"{}"}}"#, small(dice))
        }),
        Row::of::<FlatStruct>("flatten struct", person),
        Row::of::<FlatOption>("flatten Option", person),
        Row::of::<FlatMap>("flatten map", person),
        Row::of::<FlatEnum>("flatten enum", |dice| {
            let (name, field) = variant(dice);
            format!(r#"{{"id":{},"via":"{name}",{field}}}"#, small(dice))
        }),
        Row::of::<Tree>("recursive struct", |dice| {
            format!(r#"{{"age":1,"next":{{"age":{}}}}}"#, small(dice))
        }),
        Row::of::<External>("enum, external", |dice| {
            let (name, field) = variant(dice);
            format!(r#"{{"{name}":{{{field}}}}}"#)
        }),
        Row::of::<Internal>("enum, internal", |dice| {
            let (name, field) = variant(dice);
            format!(r#"{{"via":"{name}",{field}}}"#)
        }),
        Row::of::<Adjacent>("enum, adjacent", |dice| {
            let (name, field) = variant(dice);
            format!(r#"{{"via":"{name}","with":{{{field}}}}}"#)
        }),
        Row::of::<Untagged>("enum, untagged", |dice| format!("{{{}}}", variant(dice).1)),
        Row::of::<WithOther>("enum, other", |dice| {
            format!("\"{}\"", dice.pick(&["Known", "Newer"]))
        }),
    ]
}
