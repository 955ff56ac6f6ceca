//! Sound look-alikes of the mistakes that the compiler finds, which are in `tests/ui/warnings.rs`.

#![forbid(deprecated, unused_results, non_local_definitions)]

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;
use std::net::IpAddr;

use reqsieve::filters::LengthUnit;
use reqsieve::plugin::FieldPath;
use reqsieve::{Registry, Rule, Sieve, Upload, Value};
use serde::Deserialize;

use super::{form, json};

type Tags = Vec<String>;

fn to_list() -> Rule {
    "split:;|list".into()
}

#[derive(Debug, PartialEq, Sieve)]
struct Email(#[sieve(trim, email)] String);

#[derive(Debug, PartialEq, Sieve)]
enum Size {
    Small,
}

/// Its rules are judged by the text that it is parsed from.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Code(u32);

impl std::str::FromStr for Code {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.trim_start_matches(char::is_alphabetic)
            .parse()
            .map(Self)
    }
}

#[derive(Debug, PartialEq, Sieve)]
#[sieve(strict)]
struct Kinds {
    #[sieve(split(","), min(1), each(trim, email))]
    split: Tags,
    #[sieve(contains_text(","), split(","), list)]
    named_type: Vec<String>,
    #[sieve(contains_text(";"), self::to_list)]
    plugin: Vec<String>,
    #[sieve(contains_text(";"), rule = "split:;|list")]
    string: Vec<String>,
    #[sieve(from_json, required_array_keys(["a"]))]
    decoded: BTreeMap<String, u8>,
    #[sieve(trim, starts_with(["4"]), digits(2))]
    spelt: u32,
    #[sieve(integer, multiple_of(2))]
    counted: String,
    #[sieve(integer)]
    flag: bool,
    #[sieve(ends_with([".com"]))]
    newtype: Option<Email>,
    #[sieve(alpha)]
    size: Size,
    #[sieve(from_str, alpha_num, not(email))]
    code: Code,
    #[sieve(from_str, each(ipv4))]
    addresses: Vec<IpAddr>,
    #[sieve(keys(alpha), each(min(1)))]
    flags: HashMap<bool, u8>,
    #[sieve(serde, email)]
    by_serde: Option<String>,
    #[sieve(email)]
    any: Value<'static>,
    #[sieve(max("2MB"), min("1KB"))]
    file: Option<Upload>,
}

#[test]
fn filters_that_suit_their_types() {
    let read: Kinds = json(
        r#"{"split": "a@b.c", "named_type": "a,b", "plugin": "a;b", "string": "a;b",
        "decoded": "{\"a\": 1}", "spelt": " 42", "counted": "4", "flag": "1",
        "newtype": "a@b.com", "size": "Small", "code": "x7", "addresses": ["10.0.0.1"],
        "flags": {"true": 1}, "any": "a@b.c"}"#,
    )
    .unwrap();
    assert_eq!((read.spelt, read.flag, read.code), (42, true, Code(7)));
    assert_eq!(read.plugin, ["a", "b"]);
}

#[derive(Debug, Sieve)]
#[sieve(strict)]
#[serde(rename_all = "camelCase")]
#[allow(dead_code)]
struct Arguments {
    new_password: Option<String>,
    #[sieve(same("newPassword"), different(["old", "rows.0"]))]
    again: Option<String>,
    #[sieve(rename = "old", confirmed)]
    before: Option<String>,
    #[sieve(each(gt("low"), lte(FieldPath::new("low"))))]
    rows: Vec<u8>,
    #[sieve(min("3"), max(" 1e3 "), gt("2"), between(-5, 300))]
    low: Option<u16>,
    #[sieve(in_array("rows.*"), max(FieldPath::in_namespace("get", "top")))]
    chosen: Option<u8>,
    #[sieve(min(5), truncate(3), max(3))]
    cut: Option<String>,
    #[sieve(min_length(6).unit(LengthUnit::Bytes), max_length(3))]
    wide: Option<String>,
    #[sieve(gt(50), max(3), min(3))]
    digits: Option<String>,
    #[sieve(any([min(9), max(3)]), when("low", min(9), max(3)))]
    either: Option<u8>,
    #[sieve(from = "get")]
    page: Option<u8>,
}

#[derive(Debug, Sieve)]
#[sieve(strict)]
struct Flattened {
    #[sieve(same("low"))]
    high: Option<u16>,
    #[serde(flatten)]
    rest: Arguments,
}

#[test]
fn names_and_bounds_that_work() {
    let rules = Flattened::rules(Registry::global()).unwrap().to_rule_set();
    assert_eq!(rules.warnings(), []);
    let request = http::Request::get("/?high=4&low=4&cut=abcde&wide=%E6%97%A5%E6%9C%AC&digits=100");
    let request = request.body("").unwrap();
    let read = Flattened::sieve(&reqsieve::Context::from_request(&request).unwrap()).unwrap();
    assert_eq!(
        (read.high, read.rest.cut.as_deref()),
        (Some(4), Some("abc"))
    );
}

#[derive(Debug, Deserialize, Sieve)]
#[sieve(strict)]
struct Generic<'a, T, const N: usize> {
    #[sieve(email)]
    own: T,
    #[sieve(each(email), max(3))]
    list: Vec<T>,
    #[sieve(alpha)]
    text: Cow<'a, str>,
    #[sieve(skip)]
    #[serde(skip)]
    both: u8,
    #[sieve(skip)]
    marker: PhantomData<T>,
}

/// Nothing else reads it.
#[derive(Debug, Sieve)]
#[sieve(strict, dialect = "laravel")]
struct InLaravel {
    #[sieve(max(1))]
    flag: bool,
    #[sieve(skip)]
    id: u8,
}

#[test]
fn generics_skips_and_the_dialect() {
    let input = reqsieve::Form::query(b"own=a@b.c&list=a@b.c&text=a".as_slice());
    let read = Generic::<String, 1>::sieve(&input).unwrap();
    assert_eq!(
        (&*read.own, read.list.len(), &*read.text, read.both),
        ("a@b.c", 1, "a", 0)
    );
    let read: InLaravel = form("flag=1&id=4").unwrap();
    assert_eq!((read.flag, read.id), (true, 0));
}
