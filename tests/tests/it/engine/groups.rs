//! Rules for several fields at once: a shared condition, alternatives, and optional maps.

use reqsieve::{RuleSet, RuleSetBuilder};

use super::{bad_rules, rules, run};

const GROUPS: &str = r#"
    fields = { kind = "trim|string", note = "string" }

    [[groups]]
    when_all = { kind = "in:firm", country = "in:DE" }
    fields = { id = "required|digits:3", note = "required", staff = { rules = "list", fields = { "*" = "integer" } } }

    [[groups]]
    when_any = { kind = "in:person", age = "lt:18" }
    fields = { id = { rules = "nullable|alpha", label = "Name" }, size = "default:1|integer" }
"#;

#[test]
fn a_groups_fields_count_only_under_its_condition() {
    let written = rules(GROUPS).to_builder().to_toml().unwrap();
    for rules in [rules(GROUPS), rules(&written)] {
        assert_eq!(rules.warnings(), []);
        for (input, expected) in [
            (
                r#"{"kind":" firm","country":"DE","staff":["x"]}"#,
                "note:required id:required staff.0:integer",
            ),
            (
                r#"{"kind":"firm","country":"DE","id":123,"note":"a","staff":["1"],"size":"x"}"#,
                r#"{"kind":"firm","note":"a","id":123,"staff":[1]}"#,
            ),
            (
                r#"{"kind":"firm","id":"unchecked","note":"a","staff":["x"]}"#,
                r#"{"kind":"firm","note":"a"}"#,
            ),
            (r#"{"age":7,"id":null}"#, r#"{"id":null,"size":1}"#),
            (r#"{"kind":"person","age":7,"id":"1"}"#, "id:alpha"),
        ] {
            assert_eq!(run(&rules, input), expected, "{input}");
        }
    }
}

#[test]
fn groups_are_built_and_merged_in_rust() {
    let firm = RuleSet::builder().when_all([("kind", "in:firm")], [("vat", "required")]);
    let rules = RuleSet::builder()
        .field("vat", "string")
        .merge(firm)
        .build()
        .unwrap();
    assert_eq!(run(&rules, r#"{"kind":"firm"}"#), "vat:required");
    assert_eq!(run(&rules, r#"{"vat":"a"}"#), r#"{"vat":"a"}"#);
}

#[test]
fn a_malformed_group_is_refused() {
    assert!(bad_rules("[[groups]]\nfields = { a = 'required' }").contains("either `when_all`"));
    assert!(bad_rules("[[groups]]\nwhen = {}").contains("unknown key `when`"));
    assert!(
        bad_rules("[[groups]]\nwhen_all = { a = 'inn' }\nfields = { b = '' }").contains("`inn`")
    );
    assert!(RuleSetBuilder::from_toml("[groups]\nfields = {}").is_err());
}

#[test]
fn a_rule_file_has_alternatives_across_fields() {
    let rules = rules(
        r#"[variants]
        mail = { fields = { email = "required|email" } }
        post = { fields = { street = "required|string", zip = "required|digits:5" } }"#,
    );
    assert_eq!(
        run(&rules, r#"{"email":"a@b.co","zip":"x"}"#),
        r#"{"email":"a@b.co"}"#
    );
    assert_eq!(
        run(&rules, r#"{"street":"A","zip":12345}"#),
        r#"{"street":"A","zip":12345}"#
    );
    assert_eq!(run(&rules, r#"{"street":"A"}"#), "zip:required");
}

#[test]
fn an_optional_maps_children_count_only_when_it_is_there() {
    let rules = rules(
        r#"every_field = "present"
        fields = { meta = "optional|nullable|object", "meta.a" = "string", "meta.b.c" = "string" }"#,
    );
    assert_eq!(run(&rules, "{}"), "{}");
    assert_eq!(run(&rules, r#"{"meta":null}"#), r#"{"meta":null}"#);
    assert_eq!(
        run(&rules, r#"{"meta":{}}"#),
        "meta.a:present meta.b.c:present"
    );
    assert_eq!(run(&rules, r#"{"meta":7}"#), "meta:object");
    assert!(rules.export().json_schema().get("required").is_absent());
}

#[test]
fn any_number_of_groups_may_hold_for_one_field() {
    let mut builder = RuleSet::builder().field("n", "integer");
    for bit in 0..30 {
        let (switch, rule) = (format!("on{bit}"), format!("not_in:{bit}"));
        builder = builder.when_all([(switch, "accepted")], [("n", rule)]);
    }
    let rules = builder.build().unwrap();
    // More cases than a plan keeps.
    for switches in 0..128 {
        let on = (0..7).filter(|bit| switches & (1 << bit) != 0);
        let on: String = on.map(|bit| format!(r#""on{bit}":true,"#)).collect();
        let expected = if switches & 8 == 0 {
            r#"{"n":3}"#
        } else {
            "n:not_in"
        };
        assert_eq!(run(&rules, &format!(r#"{{{on}"n":"3"}}"#)), expected);
    }
}

#[test]
fn a_condition_with_a_wildcard_is_tested_for_each_entry() {
    let rules = rules(
        r#"[[groups]]
        when_all = { "rows.*.kind" = "in:firm" }
        fields = { "rows.*.vat" = "required|integer" }"#,
    );
    assert_eq!(
        run(
            &rules,
            r#"{"rows":[{"kind":"firm","vat":"1"},{"vat":"x"}]}"#
        ),
        r#"{"rows":[{"vat":1}]}"#
    );
    assert_eq!(
        run(&rules, r#"{"rows":[{},{"kind":"firm"}]}"#),
        "rows.1.vat:required"
    );
}

#[test]
fn an_idle_groups_own_fields_are_left_out_whatever_unknown_says() {
    for unknown in ["reject", "keep"] {
        let rules = rules(&format!(
            r#"unknown = "{unknown}"
            fields = {{ meta = "object", "at.city" = "string" }}
            [[groups]]
            when_all = {{ kind = "in:firm" }}
            fields = {{ vat = "integer", "meta.a" = "integer", "at.zip" = "integer" }}"#
        ));
        assert_eq!(
            run(&rules, r#"{"vat":"x","meta":{"a":"x"},"at":{"zip":"x"}}"#),
            r#"{"meta":{"a":"x"},"at":{}}"#
        );
    }
}

#[test]
fn groups_may_test_one_anothers_fields() {
    let rules = rules(
        r#"[[groups]]
        when_all = { a = "string" }
        fields = { a = "max:2", b = "required" }
        [[groups]]
        when_all = { b = "string" }
        fields = { a = "required" }"#,
    );
    assert_eq!(run(&rules, r#"{"a":"long"}"#), "a:max b:required");
    assert_eq!(run(&rules, r#"{"b":"x"}"#), "a:required");
}

#[test]
fn exports_name_a_groups_rules_and_allow_what_it_allows() {
    let rules = rules(
        r#"fields = { note = "string|max:9" }
        [[groups]]
        when_all = { kind = "in:firm" }
        fields = { note = "nullable|min:2", pin = "secret|equals:sesame" }"#,
    );
    let schema = rules.export().json_schema();
    let note = schema.get("properties.note");
    assert_eq!(
        note.get("description").as_str(),
        Some("The server also applies `when:kind,(in:firm),(min:2)`.")
    );
    let validator = jsonschema::validator_for(&serde_json::to_value(&schema).unwrap()).unwrap();
    assert!(validator.is_valid(&serde_json::json!({ "kind": "firm", "note": null })));
    assert!(!validator.is_valid(&serde_json::json!({ "note": "far too long" })));
    assert!(!schema.to_string().contains("sesame"));
}

#[test]
fn strict_refuses_no_mistake_that_needs_the_rules_from_outside_a_group() {
    let file = |rule: &str| {
        format!(
            "strict = true\nfields = {{ kind = 'string', n = 'integer' }}\n[[groups]]\nwhen_all = {{ kind = 'in:a' }}\nfields = {{ n = '{rule}' }}"
        )
    };
    assert!(
        rules(&file("email")).warnings()[0]
            .cause()
            .contains("no value can pass")
    );
    assert!(bad_rules(&file("same:knid")).contains("did you mean `kind`"));
}

#[test]
fn an_idle_groups_message_is_not_used_for_entries() {
    let rules = rules(
        r#"fields = { v = "each:(integer)" }
        [[groups]]
        when_all = { kind = "in:firm" }
        fields = { v = { message = "No" } }"#,
    );
    let message = |json| super::report(&rules, json).to_string();
    assert_eq!(message(r#"{"v":["x"]}"#), "v.0 must be an integer");
    assert_eq!(message(r#"{"kind":"firm","v":["x"]}"#), "No");
}

#[test]
fn a_type_that_a_group_declares_inherits_unknown_from_above() {
    let rules = rules(
        "types.kid = { fields = { n = 'integer' } }
         fields.tree = { unknown = 'reject' }
         [[groups]]
         when_all = { deep = 'required' }
         fields = { 'tree.kids.*' = 'type:kid' }",
    );
    assert_eq!(
        run(&rules, r#"{"deep":1,"tree":{"kids":[{"x":1}]}}"#),
        "tree.kids.0.x:unknown_field"
    );
}

#[test]
fn a_wildcards_sometimes_leaves_every_field_on_for_a_named_field() {
    let rules =
        rules("every_field = 'present'\nfields = { 'a.*' = 'sometimes', 'a.x' = 'string' }");
    assert_eq!(run(&rules, r#"{"a":{"y":1}}"#), "a.x:present");
}
