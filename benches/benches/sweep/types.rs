//! A row for each field type. Types that are read by the same code share a row.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use reqsieve::{Patch, Sieve};
use reqsieve_benches::dice::Dice;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::row::{LETTERS, Make, Row, ipv4, ipv6, small, url, word};

#[derive(Debug, PartialEq, Deserialize, Sieve)]
struct Pair(String, u32);

#[derive(Debug, PartialEq, Deserialize, Sieve)]
struct Id(u64);

#[derive(Debug, PartialEq, Deserialize, Sieve)]
enum Colour {
    Red,
    Green,
    Blue,
}

#[derive(Debug, PartialEq, Deserialize, Sieve)]
struct Change {
    #[serde(default)]
    name: Patch<String>,
}

#[derive(Debug, Deserialize, Sieve)]
struct Raw(Box<RawValue>);

impl PartialEq for Raw {
    fn eq(&self, other: &Self) -> bool {
        self.0.get() == other.0.get()
    }
}

pub(crate) fn rows() -> Vec<Row> {
    [singles(), containers(), foreign()]
        .into_iter()
        .flatten()
        .collect()
}

fn singles() -> Vec<Row> {
    vec![
        Row::of::<String>("String", word),
        Row::of::<String>("String with escapes", |dice| {
            format!(r#""{}\n\"caf\u00e9\"""#, dice.text(LETTERS, 3, 16))
        }),
        Row::of::<PathBuf>("PathBuf", word),
        Row::of::<char>("char", |dice| format!("\"{}\"", dice.text(LETTERS, 1, 1))),
        Row::of::<u8>("u8", small),
        Row::of::<i32>("i32", |dice| format!("-{}", dice.between(1, 2_000_000))),
        Row::of::<i64>("i64", large),
        Row::of::<u64>("u64", large),
        Row::of::<u128>("u128", large),
        Row::of::<NonZeroU32>("NonZeroU32", small),
        Row::of::<f32>("f32", fraction),
        Row::of::<f64>("f64", fraction),
        Row::of::<bool>("bool", |dice| dice.pick(&["true", "false"]).to_owned()),
        Row::of::<Option<u32>>("Option<u32>", |dice| or_null(dice, small)),
        Row::of::<Change>("Patch<String>", |dice| {
            format!(r#"{{"name":{}}}"#, or_null(dice, word))
        }),
        Row::of::<()>("()", |_| "null".to_owned()),
        Row::of::<PhantomData<u8>>("PhantomData", |_| "null".to_owned()),
        Row::of::<Box<u32>>("Box<u32>", small),
        Row::of::<Arc<str>>("Arc<str>", word),
        Row::of::<Id>("newtype", large),
        Row::of::<Colour>("unit enum", |dice| {
            format!("\"{}\"", dice.pick(&["Red", "Green", "Blue"]))
        }),
        Row::of::<IpAddr>("IpAddr", ipv4),
        Row::of::<Ipv4Addr>("Ipv4Addr", ipv4),
        Row::of::<Ipv6Addr>("Ipv6Addr", ipv6),
        Row::of::<SocketAddr>("SocketAddr", |dice| {
            format!("\"192.0.2.{}:8080\"", small(dice))
        }),
    ]
}

fn containers() -> Vec<Row> {
    let pair: Make = |dice| format!("[{},{}]", word(dice), small(dice));
    vec![
        Row::of::<Vec<u32>>("Vec<u32>", numbers),
        Row::of::<VecDeque<u32>>("VecDeque<u32>", numbers),
        Row::of::<[u32; 4]>("[u32; 4]", numbers),
        Row::of::<HashSet<u32>>("HashSet<u32>", numbers),
        Row::of::<BTreeSet<u32>>("BTreeSet<u32>", numbers),
        Row::of::<IndexSet<u32>>("IndexSet<u32>", numbers),
        Row::of::<(String, u32)>("tuple", pair),
        Row::of::<Pair>("tuple struct", pair),
        Row::of::<HashMap<String, String>>("HashMap<String, String>", words_by_word),
        Row::of::<BTreeMap<String, String>>("BTreeMap<String, String>", words_by_word),
        Row::of::<IndexMap<String, String>>("IndexMap<String, String>", words_by_word),
        Row::of::<BTreeMap<u32, u32>>("BTreeMap<u32, u32>", |dice| {
            format!(r#"{{"1":{},"20":{}}}"#, small(dice), small(dice))
        }),
    ]
}

fn foreign() -> Vec<Row> {
    let date: Make = |dice| format!("\"{}\"", day(dice));
    let time: Make = |dice| format!("\"{}\"", clock(dice));
    let local: Make = |dice| format!("\"{}T{}\"", day(dice), clock(dice));
    let instant: Make = |dice| format!("\"{}T{}Z\"", day(dice), clock(dice));
    vec![
        Row::of::<::url::Url>("Url", url),
        Row::of::<uuid::Uuid>("Uuid", |dice| {
            let groups = [8, 4, 4, 4, 12].map(|n| dice.text("0123456789abcdef", n, n));
            format!("\"{}\"", groups.join("-"))
        }),
        Row::of::<jiff::civil::Date>("jiff Date", date),
        Row::of::<jiff::civil::Time>("jiff Time", time),
        Row::of::<jiff::civil::DateTime>("jiff DateTime", local),
        Row::of::<jiff::Timestamp>("jiff Timestamp", instant),
        Row::of::<chrono::NaiveDate>("chrono NaiveDate", date),
        Row::of::<chrono::NaiveTime>("chrono NaiveTime", time),
        Row::of::<chrono::NaiveDateTime>("chrono NaiveDateTime", local),
        Row::of::<chrono::DateTime<chrono::Utc>>("chrono DateTime", instant),
        Row::of::<Day>("time Date", date),
        Row::of::<Moment>("time OffsetDateTime", instant),
        Row::of::<rust_decimal::Decimal>("Decimal", |dice| format!("\"{}\"", fraction(dice))),
        Row::of::<serde_json::Value>("serde_json Value", free_form),
        Row::of::<serde_json::Map<String, serde_json::Value>>("serde_json Map", free_form),
        Row::of::<serde_json::Number>("serde_json Number", fraction),
        Row::of::<Raw>("Box<RawValue>", free_form),
    ]
}

/// The types of `time` take ISO 8601 from serde only through a function.
#[derive(Debug, PartialEq, Sieve)]
struct Day(time::Date);

impl<'de> Deserialize<'de> for Day {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = <&str>::deserialize(deserializer)?;
        let format = time::format_description::well_known::Iso8601::DATE;
        let date = time::Date::parse(text, &format);
        date.map(Self).map_err(serde::de::Error::custom)
    }
}

#[derive(Debug, PartialEq, Sieve)]
struct Moment(time::OffsetDateTime);

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        time::serde::rfc3339::deserialize(deserializer).map(Self)
    }
}

fn or_null(dice: &mut Dice, make: Make) -> String {
    if dice.below(3) == 0 {
        "null".to_owned()
    } else {
        make(dice)
    }
}

/// As large as a time in milliseconds.
fn large(dice: &mut Dice) -> String {
    format!("17{:05}{:06}", dice.below(100_000), dice.below(1_000_000))
}

fn fraction(dice: &mut Dice) -> String {
    format!("0.{:07}", dice.below(10_000_000))
}

fn numbers(dice: &mut Dice) -> String {
    let numbers = [0, 200, 400, 600].map(|least| dice.between(least, least + 199).to_string());
    format!("[{}]", numbers.join(","))
}

fn words_by_word(dice: &mut Dice) -> String {
    let members = ["colour", "size", "origin"].map(|key| format!("\"{key}\":{}", word(dice)));
    format!("{{{}}}", members.join(","))
}

fn free_form(dice: &mut Dice) -> String {
    let (name, count, list) = (word(dice), small(dice), numbers(dice));
    format!(r#"{{"name":{name},"count":{count},"on":true,"list":{list}}}"#)
}

fn day(dice: &mut Dice) -> String {
    let (month, day) = (dice.between(1, 12), dice.between(1, 28));
    format!("20{:02}-{month:02}-{day:02}", dice.below(40))
}

fn clock(dice: &mut Dice) -> String {
    let [hour, minute, second] = [24, 60, 60].map(|bound| dice.below(bound));
    format!("{hour:02}:{minute:02}:{second:02}")
}
