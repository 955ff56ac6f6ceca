//! Form controls that can send what the rules accept.

use reqsieve::{Form, Registry, RuleSet, Sieve};

fn rules(fields: &[(&str, &str)]) -> RuleSet {
    let all = fields.iter().fold(RuleSet::builder(), |all, (path, rule)| {
        all.field(*path, *rule)
    });
    all.build().unwrap()
}

#[test]
fn a_minimum_is_one_of_the_steps() {
    for (rule, min) in [
        ("integer|gte:0.5", "1"),
        ("integer|between:-0.5,9", "0"),
        ("integer|min:-2.5", "-2"),
        ("integer|min:-9007199254740993", "-9007199254740993"),
        ("numeric|min:0.5", "0.5"),
    ] {
        let field = rules(&[("v", rule)]).export().html_field("v").unwrap();
        assert_eq!(field.attribute("min"), Some(min), "{rule}");
    }
}

#[test]
fn a_list_of_uploads_is_one_input() {
    for (list, required) in [("list", None), ("required|list", Some(""))] {
        let rules = rules(&[("photos", list), ("photos.*", "required|image")]);
        let export = rules.export();
        for field in [&export.html()[1], &export.html_field("photos.*").unwrap()] {
            let found = ["name", "multiple", "required"].map(|name| field.attribute(name));
            assert_eq!(found, [Some("photos[]"), Some(""), required]);
        }
        let third = export.html_field("photos.2").unwrap();
        assert_eq!(
            (third.attribute("name"), third.attribute("multiple")),
            (Some("photos[2]"), None)
        );
    }
}

#[test]
fn a_checkbox_can_say_yes_and_no() {
    for (rule, is_checked) in [
        ("default:true|boolean", true),
        ("required|boolean", false),
        ("default:false|boolean", false),
    ] {
        let rules = rules(&[("v", rule)]);
        let controls = rules.export().html();
        assert_eq!(
            controls.last().unwrap().attribute("checked").is_some(),
            is_checked
        );
        for is_ticked in [true, false] {
            let sent = controls
                .iter()
                .filter(|control| is_ticked || control.attribute("type") == Some("hidden"));
            let sent: Vec<_> = sent
                .map(|control| format!("v={}", control.attribute("value").unwrap_or("on")))
                .collect();
            let body = sent.join("&");
            let form = Form::body(body.as_bytes());
            assert_eq!(
                rules.check(&form).unwrap().get("v").as_bool(),
                Some(is_ticked),
                "{rule}: {body}"
            );
        }
    }
}

#[test]
fn each_on_uploads_is_one_input_too() {
    let rules = rules(&[("photos", "list|each:(image)")]);
    let field = rules.export().html_field("photos").unwrap();
    let found = ["name", "type", "multiple"].map(|name| field.attribute(name));
    assert_eq!(found, [Some("photos[]"), Some("file"), Some("")]);
}

#[test]
fn a_derived_checkbox_has_a_hidden_input_only_if_its_default_may_be_true() {
    fn yes() -> bool {
        true
    }

    #[derive(Sieve)]
    struct Choices {
        plain: bool,
        #[serde(default)]
        off: bool,
        #[serde(default = "yes")]
        on: bool,
    }

    let rules = Choices::rules(Registry::global()).unwrap().to_rule_set();
    let has_one = |name| {
        rules
            .export()
            .html_field(name)
            .unwrap()
            .hidden_input()
            .is_some()
    };
    assert_eq!(["plain", "off", "on"].map(has_one), [false, false, true]);
}
