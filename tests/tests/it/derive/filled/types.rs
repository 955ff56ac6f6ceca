//! Each kind of Rust type, filled.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt::Debug;
use std::net::IpAddr;
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use reqsieve::plugin::ensure;
use reqsieve::{Sieve, Upload, Validate};
use serde_json::json;
use serde_json::value::RawValue;

use super::{assert_server_error, found, sanitized, texts};

#[test]
fn every_list_and_map_cleans_its_entries_in_place() {
    #[derive(Debug, Sieve, Validate)]
    struct Words<T> {
        #[sieve(max(2), each(trim, alpha))]
        v: T,
    }
    #[track_caller]
    fn holds<T: Validate + Sieve<'static> + Debug>(make: impl Fn(&str) -> T, path: &str) {
        let cleaned = sanitized(Words { v: make(" a") }).v;
        assert_eq!(format!("{cleaned:?}"), format!("{:?}", make("a")));
        assert_eq!(
            found(Words { v: make(" a") }.validate()),
            [format!("v.{path}:alpha")]
        );
        assert_eq!(
            found(Words { v: make(" 7") }.sanitize()),
            [format!("v.{path}:alpha")]
        );
    }
    holds::<Vec<_>>(|text| texts(&[text]), "0");
    holds::<VecDeque<_>>(|text| texts(&[text]), "0");
    holds::<LinkedList<_>>(|text| texts(&[text]), "0");
    holds::<BinaryHeap<_>>(|text| texts(&[text]), "0");
    holds::<BTreeSet<_>>(|text| texts(&[text]), "0");
    holds::<HashSet<_>>(|text| texts(&[text]), "0");
    holds::<IndexSet<_>>(|text| texts(&[text]), "0");
    holds::<Box<[_]>>(|text| texts(&[text]), "0");
    holds::<Rc<[_]>>(|text| texts(&[text]), "0");
    holds::<Arc<[_]>>(|text| texts(&[text]), "0");
    holds(|text| [Box::<str>::from(text)], "0");
    holds(|text| vec![PathBuf::from(text)], "0");
    holds(|text| HashMap::from([(1_u8, text.to_owned())]), "1");
    holds(|text| BTreeMap::from([('k', Some(text.to_owned()))]), "k");
    holds(
        |text| IndexMap::from([("k".to_owned(), text.to_owned())]),
        "k",
    );
    holds(
        |text| json!({ "k": text }).as_object().unwrap().clone(),
        "k",
    );
    holds(
        |text| reqsieve::Value::from_serialize(&[text]).unwrap(),
        "0",
    );
}

#[test]
fn free_form_json_goes_through_its_filters() {
    #[derive(Debug, Sieve, Validate)]
    struct Event {
        #[sieve(rule = "each:(string|trim|max:1)")]
        parsed: serde_json::Value,
        #[sieve(rule = "each:(string|trim|max:1)")]
        raw: Box<RawValue>,
    }
    let event = |text: &str| Event {
        parsed: serde_json::from_str(text).unwrap(),
        raw: RawValue::from_string(text.into()).unwrap(),
    };
    assert_eq!(
        found(event(r#"[" a", "bc"]"#).validate()),
        ["parsed.0:max", "parsed.1:max", "raw.0:max", "raw.1:max"]
    );
    let cleaned = sanitized(event(r#"[" a", "b"]"#));
    assert_eq!(
        (cleaned.parsed, cleaned.raw.get()),
        (json!(["a", "b"]), r#"["a","b"]"#)
    );
    assert_eq!(sanitized(event(r#"[ "a" ]"#)).raw.get(), r#"[ "a" ]"#);
}

#[test]
fn single_values_are_shown_as_a_client_sends_them() {
    #[derive(Debug, Sieve, Validate)]
    struct Late<T> {
        #[sieve(after("2024-03-01"))]
        v: T,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Small<T> {
        #[sieve(max(0.1))]
        v: T,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Starts<T> {
        #[sieve(starts_with(["1", "https"]))]
        v: T,
    }
    #[track_caller]
    fn holds<T: Validate>(mut good: T, mut bad: T, fault: &str) {
        assert_eq!(
            [found(good.validate()), found(good.sanitize())],
            [[""; 0]; 2]
        );
        assert_eq!([found(bad.validate()), found(bad.sanitize())], [[fault]; 2]);
    }
    #[track_caller]
    fn is_late<T: Validate + for<'a> Sieve<'a>>(rest: &str) {
        let on = |day| {
            let text = reqsieve::Value::from(format!("{day}{rest}"));
            Late {
                v: T::sieve(&text)
                    .map_err(|report| report.to_string())
                    .unwrap(),
            }
        };
        holds(on("2024-03-02"), on("2024-02-28"), "v:after");
    }
    is_late::<chrono::NaiveDate>("");
    is_late::<chrono::NaiveDateTime>("T09:30:00");
    is_late::<chrono::DateTime<chrono::Utc>>("T09:30:00Z");
    is_late::<time::Date>("");
    is_late::<time::OffsetDateTime>("T09:30:00+01:00");
    is_late::<jiff::civil::Date>("");
    is_late::<jiff::Timestamp>("T09:30:00Z");

    let decimal = |text| Small {
        v: rust_decimal::Decimal::from_str_exact(text).unwrap(),
    };
    holds(
        decimal("0.10"),
        decimal("0.1000000000000000000001"),
        "v:max",
    );
    holds(Small { v: 0.1_f32 }, Small { v: 0.11 }, "v:max");
    holds(Small { v: 0.1_f64 }, Small { v: f64::NAN }, "v:range");
    holds(Small { v: 0_u128 }, Small { v: u128::MAX }, "v:max");
    let whole = |number| Small {
        v: NonZero::<i8>::new(number).unwrap(),
    };
    holds(whole(-1), whole(1), "v:max");
    let file = |size| Small {
        v: Upload::new("a.txt", None, vec![0; size]),
    };
    holds(file(10), file(1000), "v:max");
    holds(vec![1.0_f32], vec![f32::INFINITY], "0:range");

    let address = |text: &str| Starts {
        v: text.parse::<IpAddr>().unwrap(),
    };
    holds(address("10.0.0.1"), address("::1"), "v:starts_with");
    let link = |text: &str| Starts {
        v: text.parse::<url::Url>().unwrap(),
    };
    holds(
        link("https://a.example"),
        link("http://a.example"),
        "v:starts_with",
    );
    let id = |number| Starts {
        v: uuid::Uuid::from_u128(number),
    };
    holds(id(1 << 124), id(0), "v:starts_with");
}

#[test]
fn a_newtype_alone_has_its_rules() {
    #[derive(Debug, Sieve, Validate)]
    #[sieve(between(5, 8))]
    struct Level(u8);
    #[derive(Debug, Sieve, Validate)]
    #[sieve(between(2, 3))]
    struct Digits(String);
    Level(5).validate().unwrap();
    assert_eq!(
        Level(9).validate().unwrap_err().to_string(),
        "value must be between 5 and 8"
    );
    Digits("100".into()).validate().unwrap();
    assert_eq!(found(Digits("2".into()).validate()), [":between"]);
}

#[test]
fn borrowed_text_can_be_cleaned_in_a_cow_only() {
    #[derive(Debug, Sieve, Validate)]
    struct Names<'n> {
        #[sieve(upper)]
        first: Cow<'n, str>,
        #[sieve(upper, max(3))]
        last: &'n str,
    }
    let text = String::from("Ann LEE");
    let mut names = sanitized(Names {
        first: text[..3].into(),
        last: &text[4..],
    });
    assert_eq!(names.first, "ANN");
    names.last = &text[..3];
    assert_server_error(names.sanitize(), "use `Cow<str>`");
}

#[test]
fn a_variant_can_read_its_tag_and_a_struct_the_tag_that_it_flattens() {
    #[derive(Debug, Sieve, Validate)]
    #[serde(tag = "via", rename_all = "lowercase")]
    enum Target {
        Mail {
            #[sieve(different(["via"]))]
            to: String,
            #[serde(flatten)]
            headers: BTreeMap<String, String>,
        },
        Pager,
    }
    #[derive(Debug, Sieve, Validate)]
    struct Alarm {
        #[sieve(required_if("via", ["pager"]))]
        number: Option<u32>,
        #[serde(flatten)]
        target: Target,
    }
    let alarm = |target| Alarm {
        number: None,
        target,
    };
    assert_eq!(
        found(alarm(Target::Pager).validate()),
        ["number:required_if"]
    );
    assert_eq!(
        found(
            alarm(Target::Mail {
                to: "mail".into(),
                headers: BTreeMap::new()
            })
            .sanitize()
        ),
        ["to:different"]
    );
}

/// What prost generates for a message with a nested one, an enumeration, bytes, a map and a `oneof`.
#[derive(Clone, Debug, Default, PartialEq, Sieve, Validate)]
struct CreateUser {
    #[sieve(trim, lower, email)]
    email: ::std::string::String,
    nickname: ::std::string::String,
    #[sieve(one_of([1, 2]))]
    role: i32,
    #[sieve(required)]
    address: ::core::option::Option<Address>,
    #[sieve(max(4))]
    avatar: ::std::vec::Vec<u8>,
    #[sieve(keys(lower, max(5)), each(max(3)))]
    labels: ::std::collections::HashMap<::std::string::String, ::std::string::String>,
    #[sieve(required)]
    contact: ::core::option::Option<create_user::Contact>,
    invited_by: ::core::option::Option<::std::boxed::Box<CreateUser>>,
}

#[derive(Clone, Debug, Default, PartialEq, Sieve, Validate)]
struct Address {
    #[sieve(min(1))]
    city: ::std::string::String,
}

mod create_user {
    #[derive(Clone, Debug, PartialEq, reqsieve::Sieve, reqsieve::Validate)]
    #[serde(rename_all = "snake_case")]
    pub(super) enum Contact {
        Phone(#[sieve(trim, digits(4))] ::std::string::String),
        Post(super::Address),
    }
}

#[test]
fn a_message_of_the_shape_that_prost_generates() {
    let mut user = CreateUser::default();
    assert_eq!(
        found(user.validate()),
        [
            "email:email",
            "role:in",
            "address:required",
            "contact:required"
        ]
    );

    user = sanitized(CreateUser {
        email: " Ann@Example.com".into(),
        role: 2,
        address: Some(Address {
            city: "Leeds".into(),
        }),
        labels: [("Team".into(), "sea".into())].into(),
        contact: Some(create_user::Contact::Phone(" 1234".into())),
        ..user
    });
    assert_eq!(
        (&*user.email, &*user.labels["team"]),
        ("ann@example.com", "sea")
    );
    assert_eq!(
        user.contact,
        Some(create_user::Contact::Phone("1234".into()))
    );

    user.invited_by = Some(Box::new(CreateUser {
        avatar: vec![0; 5],
        labels: [("division".into(), "long".into())].into(),
        contact: Some(create_user::Contact::Post(Address::default())),
        ..user.clone()
    }));
    assert_eq!(
        found(user.validate()),
        [
            "invited_by.avatar:max",
            "invited_by.labels.division:max",
            "invited_by.labels.division:max",
            "invited_by.contact.post.city:min"
        ]
    );
}

#[test]
fn an_enum_and_a_tuple_struct_have_filters_and_checks_of_their_own() {
    #[derive(Debug, PartialEq, Sieve, Validate)]
    #[serde(rename_all = "lowercase")]
    #[sieve(not_in(["root"]), check = |role| ensure(*role != Role::Guest))]
    enum Role {
        Root,
        Guest,
        User,
    }
    #[derive(Debug, PartialEq, Sieve, Validate)]
    #[serde(untagged)]
    #[sieve(trim, check = |key| ensure(*key != Key::Name("x".into())))]
    enum Key {
        Number(u8),
        #[sieve(upper)]
        Name(String),
    }
    #[derive(Debug, PartialEq, Sieve, Validate)]
    #[sieve(check = |span| ensure(span.0 <= span.1))]
    struct Span(#[sieve(clamp_min(3))] u8, u8);

    let roles = vec![Role::Root, Role::Guest, Role::User];
    assert_eq!(found(roles.validate()), ["0:not_in", "1:invalid"]);
    assert_eq!(found(Key::Name("x".into()).validate()), [":invalid"]);
    let keys = sanitized(vec![
        Key::Name(" x".into()),
        Key::Name("y".into()),
        Key::Number(1),
    ]);
    assert_eq!(
        keys,
        [Key::Name("X".into()), Key::Name("Y".into()), Key::Number(1)]
    );
    Span(1, 2).validate().unwrap();
    assert_eq!(found(Span(1, 2).sanitize()), [":invalid"]);
}
