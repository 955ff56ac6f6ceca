use proptest::prelude::*;
use reqsieve::{Field, Messages, Rule, RuleSet, RuleSetBuilder, filters};

use super::{bad_rules, rules, run};

/// Every key of the format's first version. Later releases must read it alike.
const VERSION_1: &str = r#"
version = 1
unknown = "reject"
every_field = "trim"
messages = { required = "give {field}" }

[types]
sku = 'string|regex:/^[A-Z]{3}-\d{5}$/'
node = { fields = { name = "required|string", "children.*" = "type:node" } }

[fields]
"items.*.sku" = ["required", "type:sku", { max = 20 }]
code = [{ rule = 'regex:/^[A-Z]/', message = "{field} starts with a capital" }, { in = ["A1", 7] }]
meta = { rules = "object", unknown = "keep", message = "no" }
tree = "type:node"
password = { rules = "required|min:3", inherit = false, inherit_except = ["trim"] }
page = { rules = "integer", from = "post", label = "Page", messages = { integer = "{field} is a number" } }
"#;

#[test]
fn a_version_1_file_opens_and_survives_being_written() {
    let builder = RuleSetBuilder::from_toml(VERSION_1).unwrap();
    let copies = [
        RuleSetBuilder::from_toml(&builder.to_toml().unwrap()),
        RuleSetBuilder::from_json(&builder.to_json().unwrap()),
        Ok(builder),
    ];
    for rules in copies.map(|copy| copy.unwrap().build().unwrap()) {
        let good = r#"{"items":[{"sku":" ABC-12345"}],"code":"A1","meta":{"k":1},"password":" a ","page":"2"}"#;
        assert_eq!(
            run(&rules, good),
            r#"{"items":[{"sku":"ABC-12345"}],"code":"A1","meta":{"k":1},"password":" a ","page":2}"#
        );
        let report = super::report(
            &rules,
            r#"{"code":"a","meta":1,"tree":{},"page":"x","z":1}"#,
        )
        .to_string();
        let lines: Vec<_> = report.lines().filter(|line| !line.contains("A1")).collect();
        assert_eq!(
            lines,
            [
                "code starts with a capital",
                "no",
                "give tree.name",
                "give password",
                "Page is a number",
                "z is not a known field"
            ]
        );
    }
}

#[test]
fn mistakes_in_a_file_are_named() {
    assert!(bad_rules("version = 2").contains("version 2 is not known"));
    assert!(bad_rules("[feilds]").contains("did you mean `fields`?"));
    assert!(bad_rules("unknown = 'ignore'").contains("drop, keep, reject"));
    assert!(bad_rules("[fields]\nuser.name = 'trim'").contains("needs quotes"));
    assert!(bad_rules("[fields]\na = 'trim\n").contains("line 2"));
    assert!(
        RuleSetBuilder::from_json(r#"{"fields":{"a":"trim","a":"lower"}}"#)
            .unwrap_err()
            .cause()
            .contains("twice")
    );
}

#[test]
fn a_number_in_a_json_file_keeps_its_digits() {
    let rules = |steps: &str| {
        let file = format!(r#"{{"fields":{{"v":["numeric",{steps}]}}}}"#);
        RuleSetBuilder::from_json(&file).unwrap().build().unwrap()
    };
    let long = r#"{"v":0.30000000000000001}"#;
    for step in [
        r#"{"max":0.30000000000000001}"#,
        r#"{"in":[0.30000000000000001]}"#,
        r#"{"clamp":{"max":0.30000000000000001}}"#,
    ] {
        assert_eq!(run(&rules(step), long), long, "{step}");
    }
    let at_least = rules(r#"{"min":0.30000000000000001}"#);
    assert_eq!(run(&at_least, r#"{"v":0.3}"#), "v:min");
    // As in TOML, zeros at the end say nothing.
    assert_eq!(run(&rules(r#"{"default":1.50}"#), "{}"), r#"{"v":1.5}"#);
}

#[test]
fn what_comes_with_pasted_text_is_named() {
    for (toml, says) in [
        ("```toml\n[fields]\n```", "Markdown fence"),
        ("[fields]\na\u{A0}= 'trim'", "U+00A0"),
        ("[fields]\na =\u{A0}'trim'", "U+00A0"),
        ("[fields]\na = “trim”", "straight quotes"),
        ("version = '1'", "version \"1\" is not an integer"),
        ("version = 1.0", "is not an integer"),
    ] {
        assert!(bad_rules(toml).contains(says), "{}", bad_rules(toml));
    }
    for (json, says) in [
        (" \r\n", "the file is empty"),
        ("{\"fields\": {", "invalid JSON: EOF"),
        ("```json\n{}\n```", "Markdown fence"),
        ("{\r\n\"é\":\u{A0}{}}", "U+00A0"),
        ("{“fields”: {}}", "straight quotes"),
        (
            "{\"version\": 1,\n}",
            "line 2 column 1; remove the trailing comma",
        ),
        (
            "{\"a\": 1,\n\"a\": 1}",
            "`a` stands twice, first at line 1 column 2",
        ),
        (
            "{\n  // Sign-up\n}",
            "line 2 column 3; JSON has no comments",
        ),
    ] {
        let of_messages = Messages::new().with_json("nl", json).unwrap_err();
        for error in [RuleSetBuilder::from_json(json).unwrap_err(), of_messages] {
            assert!(error.cause().contains(says), "{error}");
        }
    }
    assert!(!bad_rules("fields.a = 'ｔｒｉｍ'").contains("did you mean"));
}

#[test]
fn files_are_read_as_people_save_them() {
    let (folder, text) = (
        tempfile::tempdir().unwrap(),
        "\u{FEFF}[fields]\r\na = \"in:é\"\r\n",
    );
    let load = |bytes: &[u8]| {
        std::fs::write(folder.path().join("RULES.TOML"), bytes).unwrap();
        RuleSet::from_file(folder.path().join("RULES.TOML"))
    };
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &wide] {
        assert_eq!(run(&load(bytes).unwrap(), r#"{"a":"é"}"#), r#"{"a":"é"}"#);
    }
    assert!(
        load(b"[fields]\na = \"in:\xE9\"")
            .unwrap_err()
            .to_string()
            .contains("RULES.TOML: line 2 is not UTF-8")
    );
}

#[test]
fn a_closure_is_not_written_out_in_silence() {
    let builder = RuleSet::builder().field("a", Rule::validator("mine", |_, _| Ok(())));
    assert!(
        builder
            .to_toml()
            .unwrap_err()
            .cause()
            .contains("closure `mine`")
    );
}

#[test]
fn merging_adds_steps_and_fields() {
    let merged = rules("[fields]\na = 'trim'")
        .to_builder()
        .merge(rules("[fields]\na = 'upper'\nb = 'default:1'").to_builder());
    assert_eq!(
        run(&merged.build().unwrap(), r#"{"a":" x"}"#),
        r#"{"a":"X","b":"1"}"#
    );
}

fn steps() -> impl Strategy<Value = Rule> {
    prop_oneof![
        prop::sample::select(
            &[
                "required",
                "trim|lower",
                "integer",
                "nullable",
                "any:(email),(max:2)",
                "default:7",
                "not:(in:a,b)"
            ][..]
        )
        .prop_map(Rule::from),
        (0..4, 4..9).prop_map(|(min, max)| filters::between(min, max)),
        "[a-c,|\" ]{1,3}".prop_map(|word| filters::one_of([word])),
        Just(filters::different(["b"])),
        Just(Rule::from("min:2").message("short {field}")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn rules_mean_the_same_after_being_written_and_read(steps in prop::collection::vec(steps(), 0..5), label in "\\PC{1,6}", value in "[a-cA1-9, ]{0,4}") {
        let builder = RuleSet::builder().field("a", Field::new(Rule::from_iter(steps)).label(label));
        let input = reqsieve::Value::from_serialize(&serde_json::json!({ "a": value, "b": "a" })).unwrap();
        let result = |builder: RuleSetBuilder| builder.build().unwrap().check(&input).map(|values| values.to_string()).map_err(|report| report.to_string());
        let expected = result(builder.clone());
        prop_assert_eq!(&result(RuleSetBuilder::from_toml(&builder.to_toml().unwrap()).unwrap()), &expected);
        prop_assert_eq!(&result(RuleSetBuilder::from_json(&builder.to_json().unwrap()).unwrap()), &expected);
    }

    #[test]
    fn an_accepted_value_satisfies_its_rule(value in "[ +-]?[0-9]{1,3}[ x.]?") {
        if let Ok(clean) = reqsieve::Pipeline::new("trim|integer|between:5,300").unwrap().check(&*value) {
            let number: i64 = clean.deserialize_into().unwrap();
            prop_assert!((5..=300).contains(&number) && value.trim().parse() == Ok(number));
        } else {
            prop_assert!(!value.trim().parse().is_ok_and(|number: i64| (5..=300).contains(&number)));
        }
    }
}
