//! What code generators need of a schema, and the values that a schema shows.

use reqsieve::export::Placement;
use reqsieve::{Registry, RuleSet, RuleSetBuilder, Sieve};
use serde_json::{Value as Json, json};

fn one(rule: &str) -> RuleSet {
    RuleSet::builder().field("v", rule).build().unwrap()
}

fn for_clients(rule: &str) -> Json {
    json!(one(rule).export().for_clients().json_schema())["properties"]["v"].take()
}

#[test]
fn a_number_says_how_wide_it_is() {
    #[derive(Sieve)]
    struct Numbers {
        small: i32,
        id: Option<u32>,
        huge: u64,
        #[sieve(lt(100))]
        bounded: u32,
        ratio: f64,
    }

    let rules = Numbers::rules(Registry::global()).unwrap().to_rule_set();
    assert_eq!(
        json!(rules.export().for_clients().json_schema())["properties"],
        json!({
            "small": {"type": "integer", "format": "int32", "minimum": i32::MIN, "maximum": i32::MAX},
            "id": {"type": ["integer", "null"], "format": "int64", "minimum": 0, "maximum": u32::MAX},
            "huge": {"type": "integer", "format": "int64", "minimum": 0},
            "bounded": {"type": "integer", "format": "int32", "minimum": 0, "exclusiveMaximum": 100},
            "ratio": {"type": "number", "format": "double"},
        })
    );
    assert!(!rules.export().json_schema().to_string().contains("format"));
}

#[test]
fn choices_have_one_type() {
    let named = "The server also applies `accepted`.";
    for rule in ["required|boolean|accepted", "accepted"] {
        assert_eq!(
            for_clients(rule),
            json!({"type": "boolean", "description": named})
        );
    }
    assert_eq!(
        for_clients("string|accepted")["enum"],
        json!(["yes", "on", "1", "true"])
    );
    assert_eq!(
        for_clients("in:1,2"),
        json!({"type": "string", "enum": ["1", "2"]})
    );
    assert_eq!(for_clients("integer|in:1,2")["enum"], json!([1, 2]));
    assert_eq!(
        for_clients("list|in:1,a")["items"]["enum"],
        json!(["1", "a"])
    );
}

#[test]
fn a_pattern_matches_from_the_start_without_a_flag() {
    assert_eq!(
        for_clients("alpha_num"),
        json!({"type": "string", "description": "The server also applies `alpha_num`."})
    );
    assert_eq!(for_clients("regex:/^[😀-😎]$/u")["pattern"], Json::Null);
    for (rule, pattern) in [
        ("alpha:ascii", "^[A-Za-z]+$"),
        ("ends_with:.txt", r"^[\s\S]*(?:\.txt)$"),
        ("starts_with:a,b", r"^(?:a|b)"),
        (r"regex:/a\$/", r"^[\s\S]*a\$"),
        ("regex:/^a|b$/", r"^[\s\S]*(?:^a|b$)"),
        (r"regex:/^\\p{2}$/", r"^\\(?:p){2}$"),
    ] {
        assert_eq!(for_clients(rule)["pattern"], pattern, "{rule}");
    }
}

#[test]
fn keywords_that_break_a_generator_are_avoided() {
    assert_eq!(for_clients("list"), json!({"type": "array", "items": {}}));
    assert_eq!(for_clients("null"), json!({"const": null}));
    let named = "The server also applies `hostname`.";
    assert_eq!(
        for_clients("hostname"),
        json!({"type": "string", "description": named})
    );
}

#[test]
fn a_default_list_has_its_entries_type() {
    let with_wildcard = RuleSet::builder()
        .field("v", "default_list:1,2")
        .field("v.*", "integer");
    for (rules, default) in [
        (one("default_list:1,2|each:(integer)"), json!([1, 2])),
        (with_wildcard.build().unwrap(), json!([1, 2])),
        (one("default_list:1,0|each:(boolean)"), json!([true, false])),
        (one("default_list:1,2|each:(string)"), json!(["1", "2"])),
    ] {
        for export in [rules.export(), rules.export().for_clients()] {
            assert_eq!(
                json!(export.json_schema())["properties"]["v"]["default"],
                default
            );
        }
    }
}

#[test]
fn a_tag_may_be_a_number_or_a_boolean() {
    for (names, tag_rule, accepted, for_clients) in [
        (["1", "2"], "", json!([1, "1"]), json!(1)),
        (["1", "2"], "trim", json!([1, "1", " 1"]), json!(1)),
        (["1", "2"], "integer", json!([1]), json!(1)),
        (["1", "2"], "string", json!(["1"]), json!("1")),
        (["1", "b"], "", json!([1, "1"]), json!("1")),
        (["true", "false"], "", json!([true, "true"]), json!(true)),
        (["true", "false"], "boolean", json!([true]), json!(true)),
    ] {
        let [first, second] = names;
        let file = format!(
            "tag = 'kind'
             fields.kind = '{tag_rule}'
             variants.{first}.fields.a = 'string'
             variants.{second}.fields.b = 'required'"
        );
        let rules = RuleSetBuilder::from_toml(&file).unwrap().build().unwrap();
        let fits = |schema: reqsieve::Value<'_>, tag: &Json| {
            jsonschema::is_valid(&json!(schema), &json!({"kind": tag}))
        };
        let (all, client) = (rules.export(), rules.export().for_clients());
        for tag in accepted.as_array().unwrap() {
            let sent = json!({"kind": tag}).to_string();
            assert!(rules.check(&reqsieve::Json::new(sent.as_bytes())).is_ok());
            assert!(fits(all.json_schema(), tag), "{tag} for {file}");
            assert_eq!(
                fits(client.json_schema(), tag),
                *tag == for_clients,
                "{tag} for {file}"
            );
        }
        assert!(!fits(all.json_schema(), &json!(3)));
        let in_query = json!(client.openapi(Placement::Query).parameters());
        assert_eq!(in_query[0]["schema"]["enum"][0], for_clients, "{file}");
    }
}

#[test]
fn a_control_offers_its_choices() {
    let control = |rule| one(rule).export().html_field("v").unwrap();
    assert_eq!(control("trim|in:1,2,3|in:3,2").choices(), ["2", "3"]);
    for rule in [
        "string",
        "accepted",
        "not_in:a",
        "secret|in:a",
        "in:a,{other}",
    ] {
        assert_eq!(control(rule).select(), None, "{rule}");
    }
    assert_eq!(
        control("integer|in:7").select().unwrap(),
        r#"<select name="v" data-server-rules="in:7"><option value=""></option><option value="7">7</option></select>"#
    );
    let several = control("default_list:a|list|in:a,<b>").select().unwrap();
    assert!(several.starts_with(r#"<select name="v[]""#), "{several}");
    let options =
        r#"<option value="a" selected="">a</option><option value="&lt;b&gt;">&lt;b&gt;</option>"#;
    assert!(
        several.ends_with(&format!(r#" multiple="">{options}</select>"#)),
        "{several}"
    );
}
