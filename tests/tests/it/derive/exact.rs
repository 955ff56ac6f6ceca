use proptest::prelude::*;
use reqsieve::{Json, Report, Sieve};
use serde_json::{Value, json};

use super::model::{Everything, damaged, sample};
use super::{One, faults};

fn exact<T: for<'a> Sieve<'a>>(text: &str) -> Result<T, Report> {
    T::sieve(&Json::new(text.as_bytes()).exact())
}

/// serde also takes a struct or a tagged enum as a list of its fields, an adjacent tag as
/// `{"name": null}`, and within a flattened or untagged type a variant by its number.
fn is_known_exception(document: &Value) -> bool {
    let report = exact::<Everything>(&document.to_string()).unwrap_err();
    report.violations().iter().any(|fault| {
        let sent = document.pointer(&fault.pointer().unwrap_or("#".into())[1..]);
        let is_tag = fault.field().is_some_and(|field| field.ends_with(".t"));
        match fault.case() {
            _ if is_tag && sent.is_some_and(Value::is_object) => true,
            Some("object") => sent.is_some_and(Value::is_array),
            Some("choice") => sent.is_some_and(Value::is_u64) && fault.field() == Some("flat.t"),
            _ => false,
        }
    })
}

#[test]
fn the_sample_is_read_as_serde_json_reads_it() {
    let text = sample().to_string();
    assert_eq!(
        exact::<Everything>(&text).unwrap(),
        serde_json::from_str(&text).unwrap()
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(4000))]

    #[test]
    fn exact_json_agrees_with_serde_json(document in damaged(sample())) {
        let text = document.to_string();
        match (exact::<Everything>(&text), serde_json::from_str::<Everything>(&text)) {
            (Ok(ours), Ok(theirs)) => prop_assert_eq!(ours, theirs.without_failed_group()),
            (Err(report), Err(_)) => prop_assert_eq!(report.status(), 400, "{}", report),
            (Err(report), Ok(_)) => prop_assert!(is_known_exception(&document), "only we refuse: {}", report),
            (Ok(_), Err(error)) => prop_assert!(false, "only serde_json refuses: {}", error),
        }
    }
}

#[test]
fn a_value_of_another_type_gets_the_type_rules_message() {
    for sent in [json!("7"), json!(7.0), json!(""), json!(true)] {
        assert_eq!(
            faults(exact::<One<u8>>(&json!({ "v": sent }).to_string())).len(),
            1
        );
    }
    assert_eq!(faults(exact::<One<u8>>(r#"{"v":"7"}"#)), ["v:integer"]);
    assert_eq!(faults(exact::<One<u8>>(r#"{"v":-0}"#)), ["v:type"]);
    assert_eq!(faults(exact::<One<bool>>(r#"{"v":1}"#)), ["v:boolean"]);
    assert_eq!(faults(exact::<One<url::Url>>(r#"{"v":"a"}"#)), ["v:url"]);
}

#[test]
fn filters_run_on_blank_text_and_may_still_convert() {
    #[derive(Debug, Sieve)]
    struct Profile {
        #[sieve(trim, email)]
        mail: Option<String>,
        #[sieve(required)]
        name: String,
        #[sieve(integer)]
        age: u8,
    }
    assert_eq!(
        faults(exact::<Profile>(r#"{"mail":" ","name":"","age":1}"#)),
        ["mail:email", "name:required"]
    );
    let Profile { mail, name, age } = exact(r#"{"name":"a","age":"7"}"#).unwrap();
    assert_eq!((mail, &*name, age), (None, "a", 7));
}

#[test]
fn the_whole_body_may_be_any_value() {
    assert_eq!(exact::<u8>("7").unwrap(), 7);
    assert_eq!(exact::<Option<String>>("null").unwrap(), None);
    assert_eq!(
        exact::<(u8, String)>(r#"[1,""]"#).unwrap(),
        (1, String::new())
    );
    assert_eq!(
        exact::<reqsieve::Value<'static>>(r#"{"a":[""]}"#)
            .unwrap()
            .to_string(),
        r#"{"a":[""]}"#
    );
    assert!(exact::<u8>(r#""7""#).is_err() && exact::<One<Option<u8>>>("null").is_err());
}
