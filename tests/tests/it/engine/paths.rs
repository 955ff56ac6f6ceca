use reqsieve::{Context, Form, Json, Limits};

use super::{fields, rules, run};

#[test]
fn output_holds_declared_fields_only() {
    let rules = fields(r#""a.b" = "trim""#);
    assert_eq!(
        run(&rules, r#"{"a":{"b":" x","c":1},"d":2}"#),
        r#"{"a":{"b":"x"}}"#
    );
    assert_eq!(run(&rules, r#"{"a":"unchecked"}"#), "{}");
}

#[test]
fn a_default_makes_its_absent_parents() {
    assert_eq!(
        run(&fields(r#""a.b.c" = "default:5|integer""#), "{}"),
        r#"{"a":{"b":{"c":5}}}"#
    );
}

#[test]
fn a_default_replaces_what_a_sanitizer_emptied() {
    assert_eq!(
        run(
            &fields(r#"a = "strip_tags|upper|default:none""#),
            r#"{"a":"<b></b>"}"#
        ),
        r#"{"a":"NONE"}"#
    );
    assert_eq!(
        run(&fields(r#"a = "strip_tags|default:<i>""#), r#"{"a":"<b>"}"#),
        r#"{"a":null}"#
    );
}

#[test]
fn every_matching_path_applies_and_lists_keep_their_order() {
    let rules = fields("\"to.1\" = \"upper\"\n\"to.*\" = \"trim\"");
    assert_eq!(
        run(&rules, r#"{"to":[" a"," b"," c"]}"#),
        r#"{"to":["a","B","c"]}"#
    );
}

#[test]
fn children_see_what_their_parent_made() {
    let rules = fields("a = \"split\"\n\"a.*\" = \"trim|integer\"");
    assert_eq!(
        rules.check(&Form::query(b"a=1,+2")).unwrap().to_string(),
        r#"{"a":[1,2]}"#
    );
}

#[test]
fn every_field_spares_a_child_that_refuses_it() {
    let rules = rules(
        "every_field = 'trim'\n[fields]\nu = 'object'\n'u.name' = 'string'\n'u.key' = { inherit = false }",
    );
    assert_eq!(
        run(&rules, r#"{"u":{"name":" a ","key":" b "}}"#),
        r#"{"u":{"name":"a","key":" b "}}"#
    );
}

#[test]
fn kept_input_is_untouched_but_must_be_readable() {
    let rules = rules("unknown = 'keep'\n[fields]\na = 'trim'");
    assert_eq!(
        run(&rules, r#"{"a":" x","b":" ","c":[null]}"#),
        r#"{"a":"x","b":" ","c":[null]}"#
    );
    assert_eq!(
        run(&rules, r#"{"b":[{"k":1,"k":2}]}"#),
        "b.0.k:repeated_key"
    );
}

#[test]
fn a_confirmation_is_not_an_unknown_field() {
    let rules = rules("unknown = 'reject'\n[fields]\nkey = 'confirmed'");
    assert_eq!(
        run(&rules, r#"{"key":"a","key_confirmation":"a","other":1}"#),
        "other:unknown_field"
    );
}

#[test]
fn the_input_as_a_whole_must_fit() {
    assert_eq!(run(&fields("a = 'string'"), "[1]"), ":wrong_document");
    assert_eq!(run(&fields("a = 'string'"), "7"), ":wrong_document");
    assert_eq!(
        run(&fields("'*.a' = 'integer'"), r#"[{"a":"1","b":2}]"#),
        r#"[{"a":1}]"#
    );
}

#[test]
fn types_may_contain_themselves() {
    let rules = rules(
        r#"
        [types]
        link = { fields = { name = "required|string", next = "type:link" } }
        tree = "any:(integer),(list|each:(type:tree))"
        [fields]
        link = "type:link"
        tree = "type:tree"
        "#,
    );
    assert_eq!(
        run(
            &rules,
            r#"{"link":{"name":"a","next":{"name":"b"}},"tree":["1",[2]]}"#
        ),
        r#"{"link":{"name":"a","next":{"name":"b"}},"tree":[1,[2]]}"#
    );
    assert_eq!(
        run(
            &rules,
            r#"{"link":{"name":"a","next":{"next":3}},"tree":[["x"]]}"#
        ),
        "link.next.name:required link.next.next:type tree:any"
    );

    let deep = format!(r#"{{"tree":{}1{}}}"#, "[".repeat(170), "]".repeat(170));
    let input = Json::new(deep.as_bytes()).limits(Limits::new().nesting(180));
    assert_eq!(rules.check(&input).unwrap().to_string(), deep);
}

#[test]
fn each_field_comes_from_its_own_source() {
    let request = reqsieve::http::Request::post("/?id=1&page=2&f[a]=3")
        .header("x-key", "k")
        .header("content-type", "application/json");
    let request = request.body(r#"{"id":9,"f":{"a":4,"b":5}}"#).unwrap();
    let rules = fields(
        "id = 'integer'\npage = 'integer'\nx-key = { from = 'server' }\n'f.a' = { from = 'get' }\n'f.b' = ''",
    );
    let values = rules
        .check(&Context::from_request(&request).unwrap())
        .unwrap()
        .to_string();
    assert_eq!(
        values,
        r#"{"id":9,"page":2,"x-key":"k","f":{"a":"3","b":5}}"#
    );
}

#[test]
fn filled_refuses_blank_text_where_every_field_is_blankable() {
    let rules = super::rules("every_field = 'blankable'\n[fields]\na = 'required'\nb = 'filled'");
    assert_eq!(run(&rules, r#"{"a":"","b":" "}"#), "b:filled");
    assert_eq!(run(&rules, r#"{"a":""}"#), r#"{"a":""}"#);
}
