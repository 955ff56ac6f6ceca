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
