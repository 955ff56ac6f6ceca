use reqsieve::{Context, Format, Report};
use serde_json::{Value, json};

use super::{fields, report};

fn sample() -> Report {
    let rules = fields(
        "items = { rules = 'min:2', message = 'few' }\n'items.*.a/b \"c' = { rules = 'min:1', message = 'low' }",
    );
    report(&rules, r#"{"items":[{"a/b \"c":0}]}"#)
}

fn rendered(report: &Report, format: Format) -> Value {
    serde_json::from_str(&report.render(format)).unwrap()
}

#[test]
fn problem_details_hold_the_serialized_violations() {
    let report = sample().with_invalid_status(422);
    let expected = json!({ "type": "about:blank", "title": "Unprocessable Content", "status": 422, "errors": report.violations() });
    assert_eq!(rendered(&report, Format::Problem), expected);
    let second = json!({ "source": "post", "field": "items.0.a/b \"c", "pointer": "#/items/0/a~1b%20%22c", "code": "min", "params": { "min": 1 }, "detail": "low" });
    assert_eq!(expected["errors"][1], second);
}

#[test]
fn the_other_formats() {
    let report = sample();
    assert_eq!(
        rendered(&report, Format::Flat),
        json!({ "items": ["few"], "items.0.a/b \"c": ["low"] })
    );
    assert_eq!(
        rendered(&report, Format::Nested),
        json!({ "items": { "": ["few"], "0": { "a/b \"c": ["low"] } } })
    );
    assert_eq!(report.render(Format::Text), "few\nlow\n");
    let error = json!({ "status": "400", "title": "Bad Request", "code": "min", "detail": "few", "source": { "pointer": "/items" }, "meta": { "min": 2 } });
    assert_eq!(rendered(&report, Format::JsonApi)["errors"][0], error);
}

#[test]
fn laravels_format_has_a_summary_in_the_reports_language() {
    let errors = json!({ "items": ["few"], "items.0.a/b \"c": ["low"] });
    assert_eq!(
        rendered(&sample(), Format::Laravel),
        json!({ "message": "few (and 1 more error)", "errors": errors })
    );
    let summary = |count: usize, language| {
        let input = json!(vec![0; count]).to_string();
        let report = report(&fields("'*' = 'string'"), &input).localized(language);
        rendered(&report, Format::Laravel)["message"].clone()
    };
    assert_eq!(summary(1, "en"), "0 must be text");
    assert_eq!(summary(250, "en"), "0 must be text (and 249 more errors)");
    assert_eq!(summary(3, "de"), "0 muss Text sein (und 2 weitere Fehler)");
}

#[test]
fn a_report_keeps_a_hundred_violations_and_counts_the_rest() {
    let report = report(&fields("'*' = 'string'"), &json!(vec![0; 250]).to_string());
    assert_eq!((report.violations().len(), report.count()), (100, 250));
    assert_eq!(rendered(&report, Format::Problem)["omitted"], 150);
}

#[test]
fn the_servers_own_values_stay_out_of_reports() {
    let request = reqsieve::http::Request::get("/?n=9").body("").unwrap();
    let cx = Context::from_request(&request)
        .unwrap()
        .with_local("token", "hunter2")
        .unwrap()
        .with_local("cap", &4711)
        .unwrap();
    let report =
        fields("token = { rules = 'integer', from = 'local', message = '{field} is {value}' }")
            .check(&cx)
            .unwrap_err();
    assert_eq!(report.status(), 500);
    assert!(report.to_string().contains("token") && !format!("{report:?}").contains("hunter2"));
    for format in [
        Format::Problem,
        Format::JsonApi,
        Format::Flat,
        Format::Nested,
        Format::Text,
        Format::Laravel,
    ] {
        assert!(!report.render(format).contains("token"));
    }
    let report = fields("n = 'integer|min:{local:cap}'")
        .check(&cx)
        .unwrap_err();
    assert!(report.status() == 400 && !report.render(Format::Problem).contains("4711"));
}

#[test]
fn a_name_from_the_client_cannot_add_a_line() {
    let rules = super::rules("unknown = 'reject'");
    assert_eq!(
        report(&rules, r#"{"a\nb{rule}":1}"#).render(Format::Text),
        "a\\nb{rule} is not a known field\n"
    );
}

#[test]
fn very_long_names_do_not_make_a_huge_report() {
    let input = serde_json::json!({ "n".repeat(400_000): vec![1; 1000] });
    let report = report(&fields("'*.*' = 'string'"), &input.to_string());
    assert_eq!(report.violations().len(), 2);
    assert!(
        report
            .render(Format::Problem)
            .ends_with(r#""omitted":998}"#)
    );
}

#[test]
fn the_title_agrees_with_a_chosen_status() {
    for (status, title) in [
        (400, "Bad Request"),
        (404, "Not Found"),
        (499, "Client Error"),
    ] {
        let body = sample().with_invalid_status(status).render(Format::Problem);
        assert!(body.contains(&format!(r#""title":"{title}""#)), "{body}");
    }
}

#[test]
fn json_api_names_a_source_only_where_the_specification_has_one() {
    let rules = fields(
        "missing = 'required|secret'
         blank = 'required'
         unsent = 'default:1|integer|min:2'
         theme = { rules = 'in:dark', from = 'cookie' }
         id = { rules = 'integer', from = 'path' }
         q = { rules = 'required', from = 'get' }",
    );
    let request = http::Request::post("/")
        .header("content-type", "application/json")
        .header("cookie", "theme=loud")
        .body(r#"{"blank": ""}"#)
        .unwrap();
    let cx = Context::builder(&reqsieve::Settings::new().cookies(true))
        .request(&request)
        .unwrap()
        .with_path([("id", "x")]);
    let body = rendered(&rules.check(&cx).unwrap_err(), Format::JsonApi);
    let errors = body["errors"].as_array().unwrap().iter();
    let places = errors.map(|error| json!([error["source"], error["meta"]["field"]]));
    assert_eq!(
        json!(places.collect::<Vec<_>>()),
        json!([
            [null, "missing"],
            [{"pointer": "/blank"}, null],
            [null, "unsent"],
            [null, "theme"],
            [null, "id"],
            [{"parameter": "q"}, null],
        ])
    );
}
