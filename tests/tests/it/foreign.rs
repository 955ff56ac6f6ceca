//! The types of chrono, time, rust_decimal, serde_json and indexmap as fields.

use std::fmt::Debug;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use indexmap::{IndexMap, IndexSet};
use proptest::prelude::*;
use reqsieve::{Form, Json, Registry, Report, Sieve};
use rust_decimal::Decimal;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Number, Value, json};
use time::{Date, OffsetDateTime, PrimitiveDateTime, Time, UtcDateTime};

#[derive(Debug, Deserialize, Sieve)]
struct One<T> {
    v: T,
}

trait Owned: for<'a> Sieve<'a> + Debug {}

impl<T: for<'a> Sieve<'a> + Debug> Owned for T {}

fn form<T: Owned>(query: &str) -> Result<T, Report> {
    T::sieve(&Form::query(query.as_bytes()))
}

fn exact<T: Owned>(json: &str) -> Result<T, Report> {
    T::sieve(&Json::new(json.as_bytes()).exact())
}

/// The field's `Debug` text, or the code of its fault.
fn shown<T: Debug>(result: Result<One<T>, Report>) -> String {
    result.map_or_else(
        |report| report.violations()[0].code().to_owned(),
        |one| format!("{:?}", one.v),
    )
}

fn from_form<T: Owned>(text: &str) -> String {
    shown::<T>(form(&format!("v={}", text.replace('+', "%2B"))))
}

fn from_json<T: Owned>(value: &str) -> String {
    shown::<T>(One::sieve(&Json::new(
        format!(r#"{{"v":{value}}}"#).into_bytes(),
    )))
}

fn from_exact<T: Owned>(value: &str) -> String {
    shown::<T>(exact(&format!(r#"{{"v":{value}}}"#)))
}

fn faults(result: Result<impl Debug, Report>) -> Vec<String> {
    let show =
        |fault: &reqsieve::Violation| format!("{}:{}", fault.field().unwrap_or(""), fault.code());
    result.err().map_or(Vec::new(), |report| {
        report.violations().iter().map(show).collect()
    })
}

#[track_caller]
fn agrees_with_serde_json<T: Owned + DeserializeOwned>(value: &str) {
    let json = format!(r#"{{"v":{value}}}"#);
    let own = serde_json::from_str::<One<T>>(&json).ok();
    assert_eq!(
        format!("{:?}", exact::<One<T>>(&json).ok()),
        format!("{own:?}"),
        "{json}"
    );
    let own = serde_json::from_str::<One<Option<T>>>(&json).ok();
    assert_eq!(
        format!("{:?}", exact::<One<Option<T>>>(&json).ok()),
        format!("{own:?}"),
        "{json}"
    );
}

#[test]
fn every_kind_of_json_is_read_as_serde_json_reads_it() {
    for value in [
        "null",
        "true",
        "0",
        "-0",
        "7",
        "1.50",
        "1e3",
        "1e999",
        "18446744073709551615",
        r#""""#,
        r#"" ""#,
        r#""7""#,
        r#""1_0.50""#,
        "[]",
        "[2024,61]",
        "[2024,367]",
        "[9,30,0,5]",
        "[2024,61,9,30,0,0]",
        "[-44,74,9,30,0,0,1,0,30]",
        "[2024,61,9,30,0,0,-1,-30,0]",
        "{}",
        r#"{"b":" ","a":[null,""]}"#,
        r#""\ud800""#,
    ] {
        macro_rules! for_each {
            ($($target:ty),*) => {$(agrees_with_serde_json::<$target>(value);)*};
        }
        for_each!(
            NaiveDate,
            NaiveTime,
            NaiveDateTime,
            DateTime<Utc>,
            DateTime<FixedOffset>
        );
        for_each!(Date, Time, PrimitiveDateTime, OffsetDateTime, UtcDateTime);
        for_each!(Decimal, Value, Number, Map<String, Value>);
    }
}

proptest! {
    #[test]
    fn chronos_spellings_are_read_as_serde_json_reads_them(
        date in "( ?[-+]1?)?(20)?2[34]-0?[1-3]-[0-2]?[19] ?",
        time in r"[0-2]?[39]:[036]0(:[056]0(\.[0-9]{0,11})?)?",
        mark in "[TTt ]",
        offset in "Z|z| UTC|[-+][02][13]:?[03]0|",
    ) {
        agrees_with_serde_json::<NaiveDate>(&format!("{date:?}"));
        agrees_with_serde_json::<NaiveTime>(&format!("{time:?}"));
        let both = format!("\"{date}{mark}{time}{offset}\"");
        agrees_with_serde_json::<NaiveDateTime>(&both);
        agrees_with_serde_json::<DateTime<Utc>>(&both);
        agrees_with_serde_json::<DateTime<FixedOffset>>(&both);
    }
}

#[test]
fn what_html_inputs_send_is_read() {
    assert_eq!(from_form::<NaiveDate>("2024-02-29"), "2024-02-29");
    assert_eq!(from_form::<NaiveTime>("09:30"), "09:30:00");
    assert_eq!(
        from_form::<NaiveDateTime>("2024-03-01T09:30"),
        "2024-03-01T09:30:00"
    );
    assert_eq!(
        from_form::<DateTime<Utc>>("2024-03-01T09:30:00+01:00"),
        "2024-03-01T08:30:00Z"
    );
    assert_eq!(from_form::<Date>("2024-02-29"), "2024-02-29");
    assert_eq!(from_form::<Time>("09:30:01.25"), "9:30:01.25");
    assert_eq!(
        from_form::<PrimitiveDateTime>("2024-03-01T09:30"),
        "2024-03-01 9:30:00.0"
    );
    assert_eq!(
        from_exact::<OffsetDateTime>(r#""2024-03-01T09:30:00+01:00""#),
        "2024-03-01 9:30:00.0 +01:00:00"
    );
    assert_eq!(from_form::<Option<Date>>(""), "None");
}

#[test]
fn no_day_or_offset_is_guessed_or_dropped() {
    for code in [
        from_form::<NaiveDate>("2023-02-29"),
        from_form::<Date>("2023-02-29"),
        from_form::<Date>("2024-03-01T09:30"),
        from_form::<Time>("24:00"),
        from_form::<NaiveDateTime>("2024-03-01T09:30:00Z"),
        from_form::<PrimitiveDateTime>("2024-03-01T09:30:00Z"),
        from_form::<DateTime<Utc>>("2024-03-01T09:30"),
        from_form::<OffsetDateTime>("2024-03-01T09:30:00"),
        from_form::<UtcDateTime>("9999-12-31T23:30:00-01:00"),
    ] {
        assert_eq!(code, "type");
    }
    let report = form::<One<NaiveDate>>("v=soon").unwrap_err();
    assert_eq!(report.violations()[0].detail(), "v must be YYYY-MM-DD");
}

#[derive(Debug, Sieve)]
struct Stay {
    #[sieve(after("2020-01-01"))]
    from: NaiveDate,
    #[sieve(after("from"))]
    to: Date,
    #[sieve(before("2024-03-01T09:00:00Z"))]
    booked: Option<OffsetDateTime>,
    #[sieve(default = "15:00", after("12:00"))]
    arrival: Time,
    #[sieve(reformat_date("d/m/Y", "Y-m-d"))]
    born: Option<NaiveDate>,
}

#[test]
fn date_filters_read_each_crates_own_spellings() {
    let good = r#"{"from":"2024 - 2 - 29","to":[2024,61],"booked":[2024,61,9,30,0,0,1,0,0],"born":"31/01/1990"}"#;
    let stay: Stay = exact(good).unwrap();
    assert_eq!(
        format!(
            "{} {} {:?} {} {:?}",
            stay.from, stay.to, stay.booked, stay.arrival, stay.born
        ),
        "2024-02-29 2024-03-01 Some(2024-03-01 9:30:00.0 +01:00:00) 15:00:00.0 Some(1990-01-31)"
    );
    let bad = r#"{"from":"2019-1-1","to":[2018,1],"booked":[2024,61,9,30,0,0,0,0,0],"arrival":[9,0,0,0]}"#;
    assert_eq!(
        faults(exact::<Stay>(bad)),
        ["from:after", "to:after", "booked:before", "arrival:after"]
    );
}

#[test]
fn a_decimal_keeps_every_digit_or_is_refused() {
    assert_eq!(from_form::<Decimal>("19.90"), "19.90");
    assert_eq!(from_json::<Decimal>("19.90"), "19.90");
    assert_eq!(from_form::<Decimal>("-1.5e3"), "-1500");
    assert_eq!(from_form::<Decimal>("1,5"), "type");
    assert_eq!(
        from_form::<Decimal>(&format!("1.{}", "0".repeat(40))),
        format!("1.{}", "0".repeat(28))
    );
    for read in [
        from_form::<Decimal>,
        from_json::<Decimal>,
        from_exact::<Decimal>,
    ] {
        assert_eq!(read("0.1234567890123456789012"), "0.1234567890123456789012");
        assert_eq!(read("79228162514264337593543950336"), "range");
        assert_eq!(read("1e-29"), "too_precise");
        assert_eq!(read("9.0000000000000000000000000001"), "too_precise");
    }
}

#[derive(Debug, Sieve)]
struct Price {
    #[sieve(between(1, 500))]
    v: Decimal,
    #[sieve(min(0), decimal(2))]
    fee: Option<Decimal>,
}

#[test]
fn a_bound_on_a_decimal_is_on_its_value() {
    for (text, is_within) in [
        ("99999", false),
        ("0.5", false),
        ("5_01", false),
        ("500.0000000000000000001", false),
        ("500.00", true),
    ] {
        let expected: &[&str] = if is_within { &[] } else { &["v:between"] };
        assert_eq!(
            faults(form::<Price>(&format!("v={text}"))),
            expected,
            "{text}"
        );
        assert_eq!(
            faults(exact::<Price>(&format!(r#"{{"v":"{text}"}}"#))),
            expected,
            "{text}"
        );
    }
    let price: Price = exact(r#"{"v":2,"fee":1.50}"#).unwrap();
    assert_eq!((price.v, price.fee), (2.into(), Some(Decimal::new(15, 1))));
}

#[test]
fn free_form_json_is_kept_as_it_was_sent() {
    for sent in [
        json!(""),
        json!(" "),
        json!(null),
        json!({"a": [1.5, null, " "], "": {}}),
    ] {
        assert_eq!(from_json::<Value>(&sent.to_string()), format!("{sent:?}"));
    }
    assert_eq!(from_json::<Option<Value>>(r#""""#), r#"Some(String(""))"#);
    assert_eq!(
        form::<One<Value>>("v[a][]=007&v[b]=").unwrap().v,
        json!({"a": ["007"], "b": ""})
    );
    assert_eq!(
        form::<One<Map<String, Value>>>("v[b]=+").unwrap().v["b"],
        " "
    );
    assert_eq!(from_form::<Number>("+007"), "Number(7)");
    assert_eq!(faults(form::<One<Value>>("")), ["v:present"]);
    assert_eq!(
        faults(form::<One<Value>>("v[a]=%FF")),
        ["v.a:invalid_encoding"]
    );
}

#[test]
fn index_maps_and_sets_keep_their_order() {
    assert_eq!(
        from_exact::<IndexMap<String, u8>>(r#"{"b":1,"a":2}"#),
        r#"{"b": 1, "a": 2}"#
    );
    assert_eq!(shown::<IndexSet<u8>>(form("v=3&v=1&v=3")), "{3, 1}");
    assert_eq!(
        faults(form::<One<IndexMap<String, u8>>>("v[a]=x&v[b]=300")),
        ["v.a:integer", "v.b:range"]
    );
}

#[test]
fn schemas_have_formats() {
    fn schema<T: Owned>() -> Value {
        let rules = One::<T>::rules(Registry::global()).unwrap().to_rule_set();
        json!(rules.export().json_schema())["properties"]["v"].take()
    }
    for (schema, format) in [
        (schema::<NaiveDate>(), "date"),
        (schema::<Time>(), "time-local"),
        (schema::<NaiveDateTime>(), "date-time-local"),
        (schema::<DateTime<Utc>>(), "date-time"),
        (schema::<Option<OffsetDateTime>>(), "date-time"),
        (schema::<Decimal>(), "decimal"),
    ] {
        assert_eq!(schema["format"], format, "{schema}");
    }
    let rules = Price::rules(Registry::global()).unwrap().to_rule_set();
    let price = jsonschema::validator_for(&json!(rules.export().json_schema())).unwrap();
    let valid = [json!(19.9), json!(501), json!("a")].map(|v| price.is_valid(&json!({"v": v})));
    assert_eq!(valid, [true, false, false]);
    assert_eq!(schema::<Value>(), json!({}));
}

#[derive(Debug, Deserialize, Sieve)]
#[serde(untagged)]
enum Cell {
    Day(NaiveDate),
    Amount(Decimal),
    Other(Value),
}

#[derive(Debug, Deserialize, Sieve)]
struct Row<Rest> {
    cell: Cell,
    #[serde(flatten)]
    rest: Rest,
}

#[test]
fn they_work_in_enums_when_flattened_and_as_the_whole_body() {
    for cell in [r#""2024-3-1""#, r#""1.50""#, "1.5", r#""""#, "null", "[1]"] {
        let row = format!(r#"{{"z":"","cell":{cell},"a":[null]}}"#);
        agrees_with_serde_json::<Row<Value>>(&row);
        agrees_with_serde_json::<Row<Map<String, Value>>>(&row);
    }
    let row: Row<IndexMap<String, u8>> = exact(r#"{"z":1,"cell":"2024-03-01","a":2}"#).unwrap();
    assert!(matches!(row.cell, Cell::Day(day) if day.to_string() == "2024-03-01"));
    assert_eq!(format!("{:?}", row.rest), r#"{"z": 1, "a": 2}"#);
    assert!(matches!(exact("1.5"), Ok(Cell::Amount(amount)) if amount == Decimal::new(15, 1)));
    assert!(matches!(exact("true"), Ok(Cell::Other(Value::Bool(true)))));
    assert_eq!(exact::<Decimal>(r#""1.50""#).unwrap().to_string(), "1.50");
    assert_eq!(
        exact::<Date>("[2024,61]").unwrap().to_string(),
        "2024-03-01"
    );
}

#[test]
fn a_repeated_key_in_free_form_json_is_one_fault() {
    assert_eq!(
        faults(exact::<Value>(r#"{"a":1,"a":2}"#)),
        ["a:repeated_key"]
    );
    assert_eq!(
        faults(exact::<One<Value>>(r#"{"v":[{"a":1,"a":2}]}"#)),
        ["v.0.a:repeated_key"]
    );
}

#[test]
fn a_whole_body_of_null_is_for_the_types_that_take_it() {
    assert!(exact::<Option<One<Decimal>>>("null").unwrap().is_none());
    assert!(
        exact::<Option<Map<String, Value>>>("null")
            .unwrap()
            .is_none()
    );
    assert_eq!(
        faults(exact::<One<Option<Decimal>>>("null")),
        [":wrong_document"]
    );
}

#[test]
fn a_raw_value_has_the_bytes_that_were_sent() {
    type Raw = Box<serde_json::value::RawValue>;

    #[derive(reqsieve::Sieve, serde::Deserialize)]
    struct Event {
        #[serde(alias = "p")]
        payload: Raw,
        list: Vec<Raw>,
        map: std::collections::BTreeMap<String, Raw>,
    }

    for raw in [
        r#"{"b":1.10, "a":12345678901234567890123}"#,
        r#"[ "]\\", {"\"}": [ ]} ]"#,
        r#""\u00e9\/ ""#,
        "{\n}",
        "[ ]",
        r#""""#,
        "-0",
        "1E+999",
        "true",
        "null",
    ] {
        for key in ["payload", "p", r"p\u0061yload"] {
            let body = format!(
                r#"{{ "{key}" : {raw} ,"list":[{raw}, {raw} ],"map":{{"":{raw},"\n":{raw}}}}}"#
            );
            let lenient = reqsieve::Json::new(body.as_bytes());
            for input in [lenient, reqsieve::Json::new(body.as_bytes()).exact()] {
                let event = Event::sieve(&input).unwrap();
                let all = [&event.payload].into_iter().chain(&event.list);
                let all: Vec<_> = all.chain(event.map.values()).map(|raw| raw.get()).collect();
                assert_eq!(all, [raw; 5], "{body}");
            }
        }
    }
    let whole = Raw::sieve(&reqsieve::Json::new(br#" {"a" : [1.0 ]} "#)).unwrap();
    assert_eq!(whole.get(), r#"{"a" : [1.0 ]}"#);
    let value = reqsieve::Value::from_serialize(&whole).unwrap();
    assert_eq!(value.to_string(), r#"{"a":[1.0]}"#);
}

#[test]
fn a_raw_value_that_was_changed_or_is_no_json_is_written_anew() {
    #[derive(Debug, reqsieve::Sieve)]
    struct Note {
        #[sieve(trim)]
        v: Box<serde_json::value::RawValue>,
    }

    let from_json = |body: &str| Note::sieve(&reqsieve::Json::new(body.as_bytes()));
    assert_eq!(from_json(r#"{"v":" \u0061 "}"#).unwrap().v.get(), r#""a""#);
    assert_eq!(
        from_json(r#"{"v":[ " a", 1.10 ]}"#).unwrap().v.get(),
        r#"["a",1.10]"#
    );
    assert!(from_json("{}").is_err() && from_json(r#"{"v":{"a":1,"a":2}}"#).is_err());
    let note = Note::sieve(&reqsieve::Form::query(b"v[a]=1")).unwrap();
    assert_eq!(note.v.get(), r#"{"a":"1"}"#);
}
