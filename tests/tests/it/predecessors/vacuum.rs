use std::fs;

use reqsieve::plugin::ensure;
use reqsieve::{Context, Field, Pipeline, Rule, RuleSet, Settings, Value};

use super::support::*;

#[test]
fn passed_fields_and_errors_by_field_and_rule() {
    let set = fields(&[("name", "required|trim")])
        .field("mail", Rule::from_iter(["required", "min:5", "email"]))
        .field("age", Field::new("integer|min:18").message("Adults only"))
        .build()
        .unwrap();
    let input = data!({"name": " Ann ", "mail": "x", "age": "old"});
    let outcome = set.outcome(&input);
    assert_eq!(*outcome.values(), data!({"name": "Ann"}));
    assert_eq!(
        outcome
            .report()
            .unwrap()
            .of_field("age")
            .next()
            .unwrap()
            .detail(),
        "Adults only"
    );
    assert_eq!(
        faults(outcome.into_result()),
        ["mail:min", "mail:email", "age:integer"]
    );
}

#[test]
fn a_custom_filter_has_its_sanitizer_before_or_after_it() {
    let is_cat = || Rule::validator("cat", |value, _| ensure(value.text()? == "cat"));
    let before = Pipeline::new(Rule::from("lower") | is_cat()).unwrap();
    let after = Pipeline::new(is_cat() | "upper").unwrap();
    assert_eq!(before.check("CAT").unwrap(), data!("cat"));
    assert_eq!(after.check("cat").unwrap(), data!("CAT"));
    assert!(after.check("CAT").is_err());
}

#[test]
fn uploads_are_typed_by_content() {
    let request = uploads(&[("real", "a.png", PNG), ("fake", "b.png", b"<?php echo 1;")]);
    let cx = Context::from_request(&request).unwrap();
    assert_eq!(
        faults(rules(&[("real", "mimes:png"), ("fake", "mimes:png")]).check(&cx)),
        ["fake:mimes"]
    );
}

#[tokio::test]
async fn uploads_are_deleted_unless_stored_and_never_overwrite() {
    let (spool, kept) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let count = |folder: &tempfile::TempDir| fs::read_dir(folder).unwrap().count();
    let (parts, body) = uploads(&[("scan", "a.png", &vec![7; 3 << 20])]).into_parts();
    let body = futures_util::stream::iter([Ok::<_, std::io::Error>(body)]);
    let cx = Context::builder(&Settings::new().spool_dir(spool.path()))
        .stream(parts, body)
        .await
        .unwrap();
    {
        let set = RuleSet::builder()
            .field("scan", "required|file")
            .build()
            .unwrap();
        let Value::File(scan) = set.check(&cx).unwrap().get("scan") else {
            panic!("no upload")
        };
        assert_ne!(
            scan.store(kept.path()).unwrap(),
            scan.store(kept.path()).unwrap()
        );
        assert!(scan.store_as(kept.path(), "a.png").is_err());
    }
    drop(cx);
    assert_eq!((count(&spool), count(&kept)), (0, 2));
}
