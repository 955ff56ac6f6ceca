use reqsieve::{Format, Messages, Registry, RuleSetBuilder};
use serde_json::json;

use super::support::*;

#[test]
fn a_schema_is_data_with_recursive_types_and_tuples() {
    let schema = json!({
        "types": {"node": {"fields": {"name": "required", "children.*": "type:node"}}},
        "fields": {"pair": "list|size:2", "pair.0": "email", "pair.1": "integer", "tree": "type:node"},
    });
    let set = RuleSetBuilder::from_json(&schema.to_string())
        .unwrap()
        .build()
        .unwrap();
    let input = data!({"tree": {"name": "a", "children": [{}]}, "pair": ["a@example.com", "x"]});
    assert_eq!(
        faults(set.check(&input)),
        ["pair.1:integer", "tree.children.0.name:required"]
    );
}

#[test]
fn a_field_leaves_out_one_policy_and_keeps_the_others() {
    let set = from_toml(
        r#"
        every_field = "present|nullable"
        [fields]
        a = { rules = "string", inherit_except = ["nullable"] }
        b = { rules = "string", inherit_except = ["present"] }
        c = { rules = "present|string", inherit_except = ["present"] }
        "#,
    );
    let nulls = data!({"a": null, "b": null, "c": null});
    assert_eq!(faults(set.check(&nulls)), ["a:string"]);
    assert_eq!(faults(set.check(&data!({}))), ["a:present", "c:present"]);

    let misspelt = reqsieve::Field::new("string").inherit_except(["presnt"]);
    let error = reqsieve::RuleSet::builder().field("a", misspelt).build();
    assert!(error.unwrap_err().to_string().contains("`present`"));
}

#[test]
fn policies_for_the_whole_set_are_overridden_by_field() {
    let set = from_toml(
        r#"
        every_field = "present|nullable|blankable"
        unknown = "reject"
        [fields]
        a = "string"
        b = "string"
        c = { rules = "string", inherit = false }
        meta = { rules = "object", unknown = "keep" }
        "#,
    );
    let good = data!({"a": null, "b": " ", "meta": {"any": 1}});
    assert_eq!(set.check(&good).unwrap(), good);
    let bad = data!({"b": "", "c": null, "meta": {}, "other": 1});
    assert_eq!(
        faults(set.check(&bad)),
        ["a:present", "c:string", "other:unknown_field"]
    );
}

#[test]
fn a_step_has_a_message_in_every_output() {
    let set =
        from_toml("[fields]\n'user.age' = [{ rule = 'integer', message = 'Digits, please' }]");
    let report = set.check(&data!({"user": {"age": "x"}})).unwrap_err();
    assert_eq!(
        rendered(&report, Format::Nested),
        json!({"user": {"age": ["Digits, please"]}})
    );
    let error = &rendered(&report, Format::JsonApi)["errors"][0];
    assert_eq!(
        (&error["detail"], &error["source"]["pointer"]),
        (&json!("Digits, please"), &json!("/user/age"))
    );
}

#[test]
fn the_renderer_is_replaceable() {
    let keys = Messages::new()
        .with_renderer(|violation, language| Some(format!("{language}.{}", violation.code())));
    let set = fields(&[("a", "required")])
        .build_with(&Registry::new().with_messages(keys))
        .unwrap();
    assert_eq!(messages(set.check(&data!({}))), ["en.required"]);
}

#[test]
fn sanitizing_alone_checks_nothing() {
    let set = fields(&[
        ("name", "min:9"),
        ("age", "integer|max:5"),
        ("mail", "required"),
    ])
    .every_field("trim");
    let input = data!({"name": " Ann ", "age": "23", "hobby": "chess"});
    assert_eq!(
        set.build().unwrap().sanitize(&input).unwrap(),
        data!({"name": "Ann", "age": 23})
    );
}
