use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr};
use std::num::NonZero;

use jiff::civil::{Date, DateTime, Time, date, time};
use reqsieve::{Context, Form, Patch, Sieve, Upload, Value};

use super::{One, details, faults, form, from_form, from_json, json};

#[test]
fn every_integer_width_has_its_own_range() {
    macro_rules! check {
        ($($integer:ty)*) => {$(
            for bound in [<$integer>::MIN, <$integer>::MAX] {
                assert_eq!(from_form::<$integer>(&format!("v={bound}")).unwrap(), bound);
                assert_eq!(from_json::<$integer>(&bound.to_string()).unwrap(), bound);
            }
            assert_eq!(from_form::<$integer>("v=007").unwrap(), 7);
            assert_eq!(from_json::<$integer>("7.0").unwrap(), 7);
            assert_eq!(faults(from_form::<$integer>(&format!("v={}0", <$integer>::MAX))).len(), 1);
            for bad in ["v=x", "v=1.5", "v=1e3", "v=1&v=2"] {
                assert_eq!(faults(from_form::<$integer>(bad)), ["v:integer"], "{bad}");
            }
            assert_eq!(faults(from_json::<$integer>("1e999999999")), ["v:integer"]);
        )*};
    }
    check!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    assert_eq!(
        details(from_form::<u8>("v=256")),
        ["v must be between 0 and 255"]
    );
    assert_eq!(faults(from_form::<u64>("v=-1")), ["v:range"]);
    assert_eq!(
        details(from_form::<u64>("v=x")),
        details(from_form::<u8>("v=x"))
    );
    assert_eq!(
        details(from_form::<NonZero<u8>>("v=0")),
        ["v must be between 1 and 255"]
    );
    assert_eq!(
        from_form::<NonZero<u64>>("v=18446744073709551615").unwrap(),
        NonZero::<u64>::MAX
    );
}

#[test]
fn a_float_is_never_infinite() {
    assert_eq!(from_form::<f64>("v=2.5").unwrap(), 2.5);
    assert_eq!(from_json::<f32>("3.4028235e38").unwrap(), f32::MAX);
    assert_eq!(faults(from_json::<f32>("1e39")), ["v:range"]);
    for bad in ["v=1e999", "v=inf", "v=NaN"] {
        assert_eq!(faults(from_form::<f64>(bad)), ["v:float"]);
    }
}

#[test]
fn an_absent_bool_is_false_in_a_form_and_missing_in_json() {
    assert!(!from_form::<bool>("").unwrap());
    assert!(from_form::<bool>("v=on").unwrap());
    assert!(from_form::<bool>("v=0&v=1").unwrap());
    assert_eq!(from_form::<Option<bool>>("").unwrap(), None);
    assert_eq!(faults(from_form::<bool>("v=maybe")), ["v:boolean"]);
    assert!(!from_json::<bool>("false").unwrap());
    assert_eq!(faults(json::<One<bool>>("{}")), ["v:required"]);
}

#[test]
fn text_must_be_sent_unless_it_is_optional() {
    for vacant in ["", "v=", "v=+"] {
        assert_eq!(faults(from_form::<String>(vacant)), ["v:required"]);
        assert_eq!(from_form::<Option<String>>(vacant).unwrap(), None);
    }
    assert_eq!(from_json::<Option<String>>("null").unwrap(), None);
    assert_eq!(faults(from_json::<Option<String>>("7")), ["v:string"]);
    assert_eq!(from_form::<char>("v=%C3%A9").unwrap(), 'é');
    assert_eq!(from_form::<char>("v=7").unwrap(), '7');
    assert_eq!(faults(from_form::<char>("v=ab")), ["v:size"]);
}

#[test]
fn a_patch_tells_absent_from_null() {
    assert_eq!(json::<One<Patch<u8>>>("{}").unwrap().v, Patch::Absent);
    assert_eq!(from_json::<Patch<u8>>("null").unwrap(), Patch::Null);
    assert_eq!(from_form::<Patch<u8>>("v=").unwrap(), Patch::Null);
    assert_eq!(from_json::<Patch<u8>>("3").unwrap(), Patch::Value(3));
    for (patch, after) in [
        (Patch::Absent, Some(1)),
        (Patch::Null, None),
        (Patch::Value(2), Some(2)),
    ] {
        let mut stored = Some(1);
        patch.apply_to(&mut stored);
        assert_eq!(stored, after);
    }
}

#[derive(Debug, Sieve)]
struct Borrowed<'a> {
    #[sieve(trim, lower)]
    name: &'a str,
    #[sieve(trim)]
    city: Cow<'a, str>,
    age: Option<u64>,
    on: bool,
}

#[test]
fn borrowed_text_is_not_copied() {
    let input = Form::query(&b"name=ANN&city=Oslo"[..]);
    let read = Borrowed::sieve(&input).unwrap();
    assert_eq!((read.name, read.age, read.on), ("ann", None, false));
    assert!(matches!(read.city, Cow::Borrowed("Oslo")));

    let input = Form::query(&b"name=ann&city=Oslo&age=3"[..]);
    Borrowed::sieve(&input).unwrap();
    let again = allocation_counter::measure(|| drop(Borrowed::sieve(&input).unwrap()));
    assert_eq!(again.count_total, 0);
}

#[test]
fn addresses_and_identifiers_are_parsed() {
    assert!(from_form::<IpAddr>("v=::1").unwrap().is_loopback());
    assert_eq!(faults(from_form::<Ipv4Addr>("v=::1")), ["v:ipv4"]);
    assert_eq!(
        from_form::<url::Url>("v=https://example.com/a")
            .unwrap()
            .path(),
        "/a"
    );
    assert_eq!(
        faults(from_form::<url::Url>("v=javascript:alert(1)")),
        ["v:url"]
    );
    let id = "67e55044-10b1-426f-9247-bb680e5fe0c8";
    assert_eq!(
        from_form::<uuid::Uuid>(&format!("v={id}"))
            .unwrap()
            .to_string(),
        id
    );
    assert_eq!(faults(from_form::<uuid::Uuid>("v=1")), ["v:uuid"]);
}

#[test]
fn a_date_loses_nothing_of_what_was_sent() {
    assert_eq!(
        from_form::<Date>("v=2024-02-29").unwrap(),
        date(2024, 2, 29)
    );
    assert_eq!(from_form::<Time>("v=09:30").unwrap(), time(9, 30, 0, 0));
    assert_eq!(
        from_form::<Time>("v=09:30:01.25").unwrap(),
        time(9, 30, 1, 250_000_000)
    );
    assert_eq!(
        from_form::<DateTime>("v=2024-03-01T09:30").unwrap(),
        date(2024, 3, 1).at(9, 30, 0, 0)
    );
    assert_eq!(
        from_json::<jiff::Timestamp>(r#""1970-01-01T01:00:05+01:00""#)
            .unwrap()
            .as_second(),
        5
    );
    assert_eq!(faults(from_form::<Date>("v=2023-02-29")), ["v:date_format"]);
    assert_eq!(
        faults(from_form::<Date>("v=2024-03-01T09:30")),
        ["v:date_format"]
    );
    assert_eq!(
        faults(from_json::<DateTime>(r#""2024-03-01T09:30+02:00""#)),
        ["v:type"]
    );
    for bad in ["v=23:59:60", "v=24:00", "v=09:30Z", "v=2024-03-01T09:30"] {
        assert_eq!(details(from_form::<Time>(bad)), ["v must be hh:mm[:ss]"]);
    }
}

#[test]
fn a_fields_own_format_replaces_its_types() {
    #[derive(Debug, Sieve)]
    struct Visit {
        #[sieve(rule = "reformat_date:d/m/Y,Y-m-d|after:2020-01-01")]
        day: Date,
        #[sieve(rule = "url:https")]
        site: url::Url,
    }
    let visit: Visit = form("day=03/04/2024&site=https://example.com").unwrap();
    assert_eq!(
        (visit.day, visit.site.scheme()),
        (date(2024, 4, 3), "https")
    );
    assert_eq!(
        faults(form::<Visit>("day=03/04/2019&site=x")),
        ["day:after", "site:url"]
    );
}

#[test]
fn a_value_takes_anything_that_was_sent() {
    assert_eq!(
        from_json::<Value<'static>>(r#"{"a":[1.50]}"#)
            .unwrap()
            .to_string(),
        r#"{"a":[1.50]}"#
    );
    assert_eq!(from_json::<Value<'static>>("null").unwrap(), Value::Null);
    assert_eq!(faults(json::<One<Value<'static>>>("{}")), ["v:present"]);
    assert_eq!(
        faults(from_json::<Value<'static>>(r#"{"a":1,"a":2}"#)),
        ["v.a:repeated_key"]
    );
}

#[test]
fn uploads_come_from_a_multipart_body() {
    let body = "--b\r\nContent-Disposition: form-data; name=\"v\"; filename=\"a.txt\"\r\n\r\nhello\r\n--b--\r\n";
    let request = http::Request::post("/")
        .header("content-type", "multipart/form-data; boundary=b")
        .body(body)
        .unwrap();
    let context = Context::from_request(&request).unwrap();
    assert_eq!(One::<Upload>::sieve(&context).unwrap().v.name(), "a.txt");
    assert_eq!(One::<Vec<Upload>>::sieve(&context).unwrap().v.len(), 1);
    assert_eq!(faults(One::<String>::sieve(&context)), ["v:string"]);
    assert_eq!(faults(from_form::<Upload>("v=a.txt")), ["v:file"]);
}

#[test]
fn php_numbers_can_be_read_as_text() {
    #[derive(Debug, Sieve)]
    struct Ported {
        #[sieve(rule = "php_int:allow_hex")]
        id: String,
        #[sieve(rule = "php_float:allow_thousand")]
        price: String,
    }
    let ported: Ported = form("id=0x1F&price=1,200.50").unwrap();
    assert_eq!((&*ported.id, &*ported.price), ("31", "1200.5"));
}

#[test]
fn a_bound_holds_for_the_rounded_f32() {
    #[derive(Debug, Sieve)]
    struct Share {
        #[sieve(gt(0), lt(1), max(0.99))]
        v: f32,
    }
    assert_eq!(super::form::<Share>("v=0.990000001").unwrap().v, 0.99);
    assert_eq!(faults(super::form::<Share>("v=1e-60")), ["v:gt"]);
    let exact = Share::sieve(&reqsieve::Json::new(br#"{"v":0.99999999999}"#).exact());
    assert_eq!(faults(exact), ["v:lt", "v:max"]);
}
