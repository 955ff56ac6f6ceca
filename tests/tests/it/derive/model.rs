//! Types that between them use all of serde's attributes, and JSON for them, good and damaged.

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use reqsieve::{Patch, Sieve, Validate};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(rename_all = "camelCase")]
pub(super) struct Everything {
    #[serde(alias = "title")]
    full_name: String,
    #[serde(rename(deserialize = "n"))]
    count: u8,
    wide: Option<u64>,
    ratio: f64,
    flag: bool,
    twice: Option<Option<i8>>,
    #[serde(default)]
    patch: Patch<char>,
    #[serde(default = "seven")]
    level: i32,
    #[serde(skip)]
    skipped: u8,
    pair: (NonZero<i8>, Arc<str>),
    fixed: [bool; 2],
    names: BTreeSet<PathBuf>,
    by_id: BTreeMap<u8, Option<IpAddr>>,
    link: Option<url::Url>,
    id: Option<uuid::Uuid>,
    colour: Colour,
    external: Vec<External>,
    internal: Vec<Internal>,
    adjacent: Vec<Adjacent>,
    untagged: Vec<Untagged>,
    mixed: Vec<Mixed>,
    strict: Box<Strict>,
    point: Point,
    marker: Marker,
    even: Even,
    wrapped: Wrapped,
    #[serde(deserialize_with = "doubled")]
    doubled: u32,
    #[serde(default, with = "length")]
    length: usize,
    #[sieve(serde)]
    lasts: Option<Duration>,
    flat: Flat,
}

impl Everything {
    /// serde gives a flattened map those fields of a failed group that came after the fault.
    pub(super) fn without_failed_group(mut self) -> Self {
        self.flat
            .rest
            .retain(|name, _| !["lat", "lon"].contains(&name.as_str()));
        self
    }
}

fn seven() -> i32 {
    7
}

fn doubled<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    u8::deserialize(input).map(|half| u32::from(half) * 2)
}

mod length {
    use serde::{Deserialize, Deserializer};

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<usize, D::Error> {
        Option::<String>::deserialize(input).map(|text| text.map_or(99, |text| text.len()))
    }
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(rename_all = "kebab-case")]
enum Colour {
    #[serde(alias = "a")]
    DarkRed,
    Blue,
    #[serde(skip)]
    #[expect(dead_code, reason = "no input may choose it")]
    Hidden,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(rename_all = "lowercase", rename_all_fields = "UPPERCASE")]
enum External {
    Unit,
    #[serde(alias = "x")]
    One(Option<u8>),
    Two(u8, String),
    Named {
        a: u8,
    },
    #[serde(deserialize_with = "doubled")]
    With(u32),
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(tag = "t", rename_all = "lowercase")]
enum Internal {
    Unit,
    #[serde(rename_all = "UPPERCASE")]
    Named {
        a: Option<String>,
    },
    Inner(Strict),
    Map(BTreeMap<String, u8>),
    #[serde(other)]
    Other,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(
    tag = "t",
    content = "c",
    rename_all = "lowercase",
    deny_unknown_fields
)]
enum Adjacent {
    Unit,
    One(Option<u8>),
    Two(u8, bool),
    Named { a: u8 },
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(untagged)]
enum Untagged {
    Nothing,
    Small(u8),
    Real(f64),
    Colour(Colour),
    Text(String),
    List(Vec<Untagged>),
    Strict(Strict),
    Named { a: Box<Untagged>, b: bool },
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(rename_all = "lowercase")]
enum Mixed {
    Unit,
    One(u8),
    #[serde(untagged)]
    Text(String),
}

#[derive(Debug, Default, PartialEq, Deserialize, Sieve, Validate)]
#[serde(deny_unknown_fields)]
struct Strict {
    a: u8,
    loose: Option<Loose>,
}

#[derive(Debug, Default, PartialEq, Deserialize, Sieve, Validate)]
#[serde(default)]
struct Loose {
    a: u8,
    b: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Point(i8, #[serde(skip)] u8, i8, #[serde(default)] i8);

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Marker;

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(try_from = "u8")]
struct Even {
    half: u8,
}

impl TryFrom<u8> for Even {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        match number % 2 {
            0 => Ok(Self { half: number / 2 }),
            _ => Err(format!("{number} is odd")),
        }
    }
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(transparent)]
struct Wrapped {
    inner: Named,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(from = "String")]
struct Named(usize);

impl From<String> for Named {
    fn from(name: String) -> Self {
        Self(name.len())
    }
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Flat {
    own: u8,
    #[serde(flatten)]
    loose: Loose,
    #[serde(flatten)]
    near: Option<Near>,
    #[serde(flatten)]
    choice: Choice,
    #[serde(flatten)]
    #[sieve(serde)]
    rest: BTreeMap<String, Value>,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
struct Near {
    lat: i8,
    lon: i8,
}

#[derive(Debug, PartialEq, Deserialize, Sieve, Validate)]
#[serde(tag = "t", rename_all = "lowercase")]
enum Choice {
    Unit,
    Named { x: bool },
}

pub(super) fn sample() -> Value {
    json!({
        "fullName": "", "n": 1, "wide": u64::MAX, "ratio": 1, "flag": true, "twice": null, "patch": " ",
        "level": -1, "pair": [-1, " "], "fixed": [true, false], "names": ["a", "", "a"],
        "byId": { "1": "::1", "2": null }, "link": "mailto:a@example.com",
        "id": "67e5504410b1426f9247bb680e5fe0c8", "colour": "dark-red",
        "external": ["unit", { "x": null }, { "two": [1, ""] }, { "named": { "A": 1 } }, { "with": 2 }],
        "internal": [
            { "t": "unit" }, { "t": "named", "A": "" }, { "t": "inner", "a": 1 }, { "t": "map", "a": 1 },
            { "t": "unheard of" },
        ],
        "adjacent": [
            { "t": "unit" }, { "t": "one" }, { "t": "two", "c": [1, true] }, { "t": "named", "c": { "a": 1 } },
        ],
        "untagged": [null, 1, 300, "blue", "7", [[], 2], { "a": 1 }, { "a": { "a": 2 }, "b": true }],
        "mixed": ["unit", { "one": 1 }, "other"],
        "strict": { "a": 1, "loose": { "b": [""], "unknown": 1 } },
        "point": [1, 2], "marker": null, "even": 2, "wrapped": "abc", "doubled": 4, "length": null,
        "lasts": { "secs": 1, "nanos": 0 },
        "flat": { "own": 1, "a": 2, "lat": 1, "lon": 2, "t": "named", "x": true, "more": [1.5, ""] },
    })
}

fn pointers(value: &Value, own: String, all: &mut Vec<String>) {
    match value {
        Value::Array(list) => list
            .iter()
            .enumerate()
            .for_each(|(at, entry)| pointers(entry, format!("{own}/{at}"), all)),
        Value::Object(map) => map
            .iter()
            .for_each(|(key, entry)| pointers(entry, format!("{own}/{key}"), all)),
        _ => {}
    }
    all.push(own);
}

/// The document with up to three values replaced, removed, added or renamed.
pub(super) fn damaged(document: Value) -> impl Strategy<Value = Value> {
    let values = json!([
        null, true, 0, 1, 2, -1, 300, 1.0, 1.5, 1e30, "", " ", "1", "true", "a", "unit", "one", "named", "blue", {},
        { "a": 1 }, { "blue": null }, { "unit": null }, [null, null, null],
    ]);
    let keys = select(
        &[
            "a", "b", "c", "t", "x", "A", "7", "title", "lat", "one", "unit", "skipped",
        ][..],
    );
    let change = (
        any::<Index>(),
        0..5,
        select(values.as_array().unwrap().clone()),
        keys,
    );
    prop::collection::vec(change, 0..4).prop_map(move |changes| {
        let mut document = document.clone();
        for (place, how, new, key) in changes {
            let mut all = Vec::new();
            pointers(&document, String::new(), &mut all);
            let pointer = place.get(&all);
            let (outer, last) = pointer.rsplit_once('/').unwrap_or(("", ""));
            match (how, document.pointer_mut(outer).unwrap()) {
                (0, Value::Object(map)) => drop(map.remove(last)),
                (1, Value::Object(map)) => drop(map.insert(key.to_owned(), new)),
                (2, Value::Object(map)) => {
                    let moved = map.remove(last);
                    map.extend(moved.map(|moved| (key.to_owned(), moved)));
                }
                (0, Value::Array(list)) => drop(list.pop()),
                (1, Value::Array(list)) => list.push(new),
                _ => *document.pointer_mut(pointer).unwrap() = new,
            }
        }
        document
    })
}
