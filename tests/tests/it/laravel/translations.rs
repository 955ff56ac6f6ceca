//! Laravel's translation files as message files. The texts here are model-written.

use reqsieve::{Format, Json, Messages, Registry};
use serde_json::{Value, json};

use super::{compile, messages};

fn registry(language: &str, file: &Value) -> Registry {
    let messages = Messages::new().with_json(language, &file.to_string());
    Registry::new().with_messages(messages.unwrap())
}

#[test]
fn nested_and_flat_files_give_the_same_messages() {
    let nested = json!({
        "required": ":Attribute ontbreekt {!}", "required_if": "Nodig bij :other :value", "email": null,
        "min": { "numeric": "Ten minste :min", "string": "Ten minste :min tekens" },
        "password": { "numbers": "Geen cijfer" },
        "custom": { "rows.*.sku": { "required": "Regel :position mist iets" } },
        "attributes": { "name": "naam", "pay": "betaling" }, "values": { "pay": { "cc": "per kaart" } },
    });
    let flat = json!({
        "required": ":Attribute ontbreekt {!}", "validation.required_if": "Nodig bij :other :value",
        "min.numeric": "Ten minste :min", "min.string": "Ten minste :min tekens", "email": "",
        "password": "Onjuist", "password.numbers": "Geen cijfer", "next": "Volgende",
        "custom.rows.*.sku.required": "Regel :position mist iets", "custom": [],
        "attributes.name": "naam", "attributes.pay": "betaling", "values.pay.cc": "per kaart",
    });
    let file = json!({ "fields": {
        "age": "integer|min:18", "card": "required_if:pay,cc", "mail": "email", "name": "required",
        "nick": "min_length:3", "pin": "has:digit", "rows.*.sku": "required", "zip_code": "required",
    }});
    let input =
        json!({ "age": 7, "pay": "cc", "mail": "x", "nick": "x", "pin": "x", "rows": [{}] });
    for translation in [nested, flat] {
        let rules = compile(&file, &registry("nl", &translation));
        assert_eq!(
            messages(&rules, &input, "nl-BE"),
            [
                "Ten minste 18",
                "Nodig bij betaling per kaart",
                "mail must be a valid email address",
                "Naam ontbreekt {!}",
                "Ten minste 3 tekens",
                "Geen cijfer",
                "Regel 1 mist iets",
                "Zip code ontbreekt {!}",
            ]
        );
        assert_eq!(messages(&rules, &input, "en")[3], "name is required");
    }
}

#[test]
fn the_summary_comes_from_laravels_general_file() {
    let file = json!({ "(and :count more error)": "(en nog :count fout)", "(and :count more errors)": "(en nog :count fouten)" });
    let rules = compile(
        &json!({ "fields": { "*": "string" } }),
        &registry("nl", &file),
    );
    for (input, end) in [
        ("[1,2]", "(en nog 1 fout)"),
        ("[1,2,3]", "(en nog 2 fouten)"),
    ] {
        let report = rules.check(&Json::new(input.as_bytes())).unwrap_err();
        assert!(report.localized("nl").render(Format::Laravel).contains(end));
    }
}

#[test]
fn a_later_file_wins_and_counts_as_translated() {
    let all = Messages::new().with_json(
        "nl",
        r#"{"required": ":attribute 1", "ip": ":attribute 1"}"#,
    );
    let all = all
        .unwrap()
        .with_json("nl", r#"{"required": ":attribute 2"}"#);
    let registry = Registry::new().with_messages(all.unwrap());
    let rules = compile(
        &json!({ "fields": { "a": "required", "b": "ip" } }),
        &registry,
    );
    assert_eq!(messages(&rules, &json!({ "b": "x" }), "nl"), ["a 2", "b 1"]);
    let missing = registry.check_language("nl").unwrap_err().to_string();
    assert!(missing.contains("`email`") && !missing.contains("`ip`"));
}

#[test]
fn other_files_are_refused() {
    for (text, cause) in [
        (
            r#"{"mesages": {"required": "{field} mist"}}"#,
            "unknown key `mesages`",
        ),
        (
            r#"{"required": ":attribute", "min": {"string": 3}}"#,
            "`min.string` must be text",
        ),
        ("[]", "must be a table"),
    ] {
        let error = Messages::new().with_json("nl", text).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
    let error = Messages::new()
        .with_file("nl", "validation.php")
        .unwrap_err();
    assert!(error.cause().contains("json_encode"));
}

#[test]
fn plural_forms_follow_cldr() {
    let forms = |language: &str, forms: &str, counts: &[&str]| {
        let own = Messages::new().with_message(language, "max", format!("{{max|{forms}}}"));
        let registry = Registry::new().with_messages(own);
        let form = |count| {
            let file = json!({ "fields": { "v": format!("max:{count}") } });
            messages(&compile(&file, &registry), &json!({ "v": 1e30 }), language).concat()
        };
        counts.iter().map(form).collect::<Vec<_>>().join(" ")
    };
    let arabic = ["0", "1", "2", "103", "11", "100", "1.5", "1000000"];
    assert_eq!(
        forms("ar", "zero|one|two|few|many|other", &arabic),
        "zero one two few many other other other"
    );
    assert_eq!(
        forms("ro-MD", "one|few|other", &["1", "0", "19", "20", "102"]),
        "one few few other few"
    );
    assert_eq!(
        forms("ar", "item|items", &["0", "1", "2"]),
        "items item items"
    );
    assert_eq!(forms("hi", "one|other", &["0", "1", "2"]), "one one other");
    assert_eq!(
        forms("ru", "one|few|many", &["21", "1.5", "5"]),
        "one few many"
    );
    assert_eq!(forms("tlh", "one|other", &["1", "2"]), "one other");
}
