//! `reqsieve export`.

use serde_json::json;

use super::{Ran, run};

fn export(options: &str) -> Ran {
    run(
        &format!("export --rule age=required|integer|min:13 {options}"),
        "",
    )
}

#[test]
fn one_rule_in_each_form() {
    let age = json!({"type": "integer", "minimum": 13});
    assert_eq!(export("--as json-schema").json()["properties"]["age"], age);

    let post = &export("--as openapi").json()["paths"]["/"]["post"];
    assert_eq!(
        post["requestBody"]["content"]["application/json"]["schema"]["properties"]["age"],
        age
    );
    let get = &export("--as openapi --method GET --path /people").json()["paths"]["/people"]["get"];
    assert_eq!(
        get["parameters"],
        json!([{"name": "age", "in": "query", "required": true, "schema": age}])
    );

    let html = export("--as html --lang de").stdout;
    assert!(
        html.starts_with(
            "<input name=\"age\" required=\"\" data-msg-required=\"age ist erforderlich\""
        ),
        "{html}"
    );
}

#[test]
fn a_bad_rule_or_form_is_status_2() {
    assert_eq!(export("--as yaml").status, 2);
    assert_eq!(export("--rule name=requird --as html").status, 2);
}

#[test]
fn a_document_for_clients_has_the_paths_parameters() {
    let options =
        "--rule name=trim|max:80 --as openapi --for-clients --method get --path /{shop}/{age}";
    let parameters = &export(options).json()["paths"]["/{shop}/{age}"]["get"]["parameters"];
    assert_eq!(
        *parameters,
        json!([
            {"name": "age", "in": "path", "required": true, "schema": {"type": "integer", "format": "int64", "minimum": 13}},
            {"name": "name", "in": "query", "schema": {"type": "string", "maxLength": 80}},
            {"name": "shop", "in": "path", "required": true, "schema": {"type": "string"}},
        ])
    );
}

#[test]
fn an_operation_has_the_responses_that_generators_demand() {
    let responses = &export("--as openapi").json()["paths"]["/"]["post"]["responses"];
    let refusal = &responses["400"]["content"]["application/problem+json"];
    assert!(responses["200"].is_object() && refusal["schema"]["title"] == "Problem");
}

#[test]
fn a_field_with_choices_is_a_select() {
    let html = export("--rule size=in:S,M --as html").stdout;
    let select = html
        .lines()
        .find(|line| line.starts_with("<select name=\"size\""));
    assert!(
        select
            .unwrap()
            .ends_with(r#"<option value="M">M</option></select>"#)
    );
}
