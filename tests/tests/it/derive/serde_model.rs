//! serde's data model with filters, from forms and queries, and in the exports.

use std::collections::{BTreeMap, HashMap};
use std::str::FromStr;

use reqsieve::{Context, Json, Patch, Registry, Sieve};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::model::{Everything, sample};
use super::{details, faults, form, from_form, from_json, json};

#[derive(Debug, PartialEq, Sieve)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Target {
    Mail {
        #[sieve(trim, email)]
        to: String,
    },
    Nobody,
}

#[derive(Debug, PartialEq, Sieve)]
#[serde(rename_all = "lowercase")]
enum Repeat {
    Never,
    Days(#[sieve(min(1))] u8),
}

#[test]
fn tagged_enums_come_from_forms_too() {
    assert_eq!(
        form::<Target>("type=mail&to=+a@b.co").unwrap(),
        Target::Mail {
            to: "a@b.co".into()
        }
    );
    assert_eq!(
        details(form::<Target>("to=a")),
        ["type must be one of mail, nobody"]
    );
    assert_eq!(from_form::<Option<Target>>("").unwrap(), None);
    assert_eq!(
        from_form::<Vec<Repeat>>("v[0]=never&v[1][days]=2").unwrap(),
        [Repeat::Never, Repeat::Days(2)]
    );
    assert_eq!(faults(from_form::<Repeat>("v[days]=0")), ["v.days:min"]);
    assert_eq!(
        faults(from_form::<Repeat>("v[days]=1&v[weeks]=1")),
        ["v.weeks:unknown_field"]
    );
    assert_eq!(
        details(from_form::<Repeat>("v=often")),
        ["v must be one of never, days"]
    );
}

#[test]
fn an_untagged_enum_reports_its_closest_variant() {
    #[derive(Debug, PartialEq, Sieve)]
    #[serde(untagged)]
    enum Pay {
        Cents(u8),
        Code(#[sieve(min(3))] String),
        Bank { iban: String },
        Card { number: u64, cvc: u16 },
    }
    assert_eq!(
        from_json::<Pay>(r#""123""#).unwrap(),
        Pay::Code("123".into())
    );
    assert_eq!(from_form::<Pay>("v=123").unwrap(), Pay::Cents(123));
    assert_eq!(faults(from_json::<Pay>(r#""ab""#)), ["v:min"]);
    assert_eq!(faults(from_json::<Pay>("300")), ["v:range"]);
    assert_eq!(
        faults(from_json::<Pay>(r#"{"number":"x"}"#)),
        ["v.number:integer", "v.cvc:required"]
    );
}

#[test]
fn recursive_untagged_enums_are_not_too_costly() {
    #[derive(Debug, Sieve)]
    #[serde(untagged)]
    #[expect(dead_code, reason = "only its verdicts count")]
    enum Link<T> {
        X { next: Option<Box<T>>, x: u8 },
        Y { next: Option<Box<T>>, y: u8 },
    }
    #[derive(Debug, Sieve)]
    #[expect(dead_code, reason = "only its verdicts count")]
    struct Plain {
        next: Option<Link<Self>>,
    }
    #[derive(Debug, Sieve)]
    #[expect(dead_code, reason = "only its verdicts count")]
    struct Flat {
        #[serde(flatten)]
        link: Link<Self>,
    }
    let chain = |last: &str| format!("{}{last}{}", r#"{"y":1,"next":"#.repeat(31), "}".repeat(31));
    assert!(
        json::<Plain>(&chain(r#"{"y":1}"#)).is_ok() && json::<Flat>(&chain(r#"{"y":1}"#)).is_ok()
    );
    for faults in [
        faults(json::<Plain>(&chain(r#"{"y":"a"}"#))),
        faults(json::<Flat>(&chain(r#"{"y":"a"}"#))),
    ] {
        assert_eq!(faults, [format!("{}y:integer", "next.".repeat(31))]);
    }
}

#[test]
fn an_alias_is_reported_as_it_was_sent() {
    #[derive(Debug, Sieve)]
    struct Search {
        #[serde(alias = "count")]
        #[sieve(max(9))]
        limit: u8,
        #[sieve(lte("limit"))]
        least: Option<u8>,
    }
    let Search { limit, least } = form("count=3&least=2").unwrap();
    assert_eq!((limit, least), (3, Some(2)));
    assert_eq!(faults(form::<Search>("count=10")), ["count:max"]);
    assert_eq!(
        faults(form::<Search>("count=1&limit=1")),
        ["count:repeated_key"]
    );
    let rules = Search::rules(Registry::global()).unwrap().to_rule_set();
    assert_eq!(
        rules
            .check(&Json::new(br#"{"count":3}"#))
            .unwrap()
            .to_string(),
        r#"{"limit":3}"#
    );
}

fn no_words<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u32>, D::Error> {
    match String::deserialize(input)? {
        text if text.is_empty() => Ok(None),
        text => text
            .parse()
            .map(Some)
            .map_err(|_| D::Error::custom(format!("`{text}` is no number"))),
    }
}

#[test]
fn serde_reads_after_the_filters_and_never_quotes_the_value() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Foreign {
        ids: Vec<u8>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Rights(u8);
    #[derive(Debug, PartialEq, Sieve)]
    struct Grant {
        #[serde(deserialize_with = "no_words")]
        #[sieve(trim)]
        days: Option<u32>,
        #[serde(default, deserialize_with = "no_words")]
        #[sieve(max(5))]
        tries: Option<u32>,
        #[sieve(serde, max(7))]
        rights: Option<Rights>,
        #[sieve(serde)]
        foreign: Option<Foreign>,
    }
    let grant: Grant = form("days=&tries=&rights=7&foreign[ids]=1").unwrap();
    let (rights, foreign) = (Some(Rights(7)), Some(Foreign { ids: vec![1] }));
    assert_eq!(
        grant,
        Grant {
            days: None,
            tries: None,
            rights,
            foreign
        }
    );
    let report =
        form::<Grant>("days=hunter2&tries=10&rights=10&foreign[ids][]=hunter2").unwrap_err();
    assert!(!format!("{report:?}{}", report.render(reqsieve::Format::Problem)).contains("hunter2"));
    assert_eq!(
        report.clone().localized("de").violations()[0].detail(),
        "days ist ungültig"
    );
    assert_eq!(
        faults(Err::<(), _>(report)),
        [
            "days:invalid",
            "tries:max",
            "rights:max",
            "foreign.ids.0:type"
        ]
    );
}

#[test]
fn flattened_parts_share_out_the_input() {
    #[derive(Debug, PartialEq, Sieve)]
    struct Near {
        #[sieve(max(90))]
        lat: u8,
        lon: u8,
    }
    #[derive(Debug, PartialEq, Sieve)]
    struct Search {
        limit: u8,
        #[serde(flatten)]
        near: Option<Near>,
        #[serde(flatten)]
        #[sieve(max(1), each(upper))]
        rest: BTreeMap<String, String>,
    }
    let rest = [("a".to_owned(), "B".to_owned())].into();
    assert_eq!(
        form::<Search>("limit=1&lat=&a=b").unwrap(),
        Search {
            limit: 1,
            near: None,
            rest
        }
    );
    assert_eq!(
        faults(form::<Search>("limit=1&lat=1&a=b&c=d")),
        ["lon:required", ":max"]
    );
    let exact = |text: &'static str| Search::sieve(&Json::new(text.as_bytes()).exact());
    assert_eq!(exact(r#"{"limit":1,"lat":1}"#).unwrap().near, None);
    assert_eq!(
        faults(exact(r#"{"limit":1,"lat":91,"lon":1}"#)),
        ["lat:max"]
    );
}

#[test]
fn a_flattened_enum_sees_the_route_and_is_no_unknown_field() {
    #[derive(Debug, Sieve)]
    #[serde(deny_unknown_fields)]
    struct Alarm {
        #[serde(flatten)]
        target: Target,
    }
    let request = http::Request::get("/?type=mail&to=client@b.co")
        .body("")
        .unwrap();
    let context = Context::from_request(&request)
        .unwrap()
        .with_path([("to", "route@b.co")]);
    assert_eq!(
        Alarm::sieve(&context).unwrap().target,
        Target::Mail {
            to: "route@b.co".into()
        }
    );
    assert_eq!(
        faults(form::<Alarm>("type=nobody&x=1")),
        ["x:unknown_field"]
    );
}

#[test]
fn a_maps_keys_go_through_their_filters() {
    #[derive(Debug, PartialEq, Eq, Hash, Sieve)]
    #[sieve(upper, size(2))]
    struct Country(String);
    impl FromStr for Country {
        type Err = ();

        fn from_str(code: &str) -> Result<Self, ()> {
            Ok(Self(code.to_owned()))
        }
    }
    #[derive(Debug, Sieve)]
    struct Rows {
        #[sieve(keys(max(20)))]
        v: BTreeMap<u8, u8>,
    }
    type Prices = HashMap<Country, u8>;
    assert_eq!(
        json::<Prices>(r#"{"de":1}"#).unwrap(),
        [(Country("DE".into()), 1)].into()
    );
    assert_eq!(
        faults(from_json::<Prices>(r#"{"":1,"de":1,"DE":2,"fra":300}"#)),
        ["v.:size", "v.DE:repeated_key", "v.fra:size", "v.fra:range"]
    );
    assert_eq!(form::<Rows>("v[20]=1").unwrap().v, [(20, 1)].into());
    assert_eq!(faults(form::<Rows>("v[21]=1")), ["v.21:max"]);
}

#[test]
fn a_patch_goes_through_serde_both_ways() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    struct Update {
        #[serde(default, skip_serializing_if = "Patch::is_absent")]
        a: Patch<u8>,
        b: Patch<u8>,
    }
    for text in [r#"{"b":null}"#, r#"{"a":null,"b":1}"#] {
        assert_eq!(
            serde_json::to_string(&serde_json::from_str::<Update>(text).unwrap()).unwrap(),
            text
        );
    }
    assert!(serde_json::from_str::<Update>("{}").is_err());
}

#[test]
fn every_conversion_to_an_integer_agrees() {
    for (sent, number) in [
        (r#""1e3""#, None),
        (r#""7.0""#, None),
        (r#""+07""#, Some(7)),
        ("1e3", Some(1000)),
        ("7.5", None),
    ] {
        let text = format!(r#"{{"v":{sent}}}"#);
        let input = Json::new(text.as_bytes());
        let checked = |rule: &str| {
            reqsieve::Namespace::new(&input, "")
                .get::<u64>("v", rule)
                .ok()
        };
        let results = [
            from_json::<u32>(sent).ok().map(u64::from),
            from_json::<u64>(sent).ok(),
            checked(""),
            checked("integer"),
        ];
        assert_eq!(results, [number; 4], "{sent}");
    }
}

#[test]
fn the_schema_of_every_attribute_takes_a_good_document_and_refuses_bad_ones() {
    let schema = Everything::rules(Registry::global())
        .unwrap()
        .to_rule_set()
        .export()
        .json_schema();
    assert_eq!(
        schema
            .get("properties.adjacent.items.discriminator.propertyName")
            .as_str(),
        Some("t")
    );
    let schema = jsonschema::validator_for(&serde_json::to_value(&schema).unwrap()).unwrap();
    // The schema describes the lenient reading, in which blank text is a missing value.
    let good = sample()
        .to_string()
        .replace(r#""""#, r#""a""#)
        .replace(r#"" ""#, r#""a""#)
        .replace("mailto:a@", "https://");
    let good: serde_json::Value =
        serde_json::from_str(&good.replace("67e5504410b1426f9247", "67e55044-10b1-426f-9247-"))
            .unwrap();
    assert_eq!(
        schema
            .iter_errors(&good)
            .map(|error| format!("{}: {error}", error.instance_path()))
            .collect::<Vec<_>>(),
        [""; 0]
    );
    for pointer in [
        "/fullName",
        "/pair/0",
        "/external/2/two/0",
        "/internal/2/a",
        "/adjacent/3/c/a",
        "/untagged/0",
        "/doubled",
        "/flat/t",
    ] {
        let mut bad = good.clone();
        *bad.pointer_mut(pointer).unwrap() = true.into();
        assert!(!schema.is_valid(&bad), "{pointer}");
    }
}
