//! Form controls that can send what the rules accept.

use reqsieve::{Form, RuleSet};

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
