//! Reports as responses.

use super::client::{FORM, JSON, Server};
use super::servers::ACTIX;

on_both!(
    a_failure_is_a_problem_in_the_clients_language,
    the_configuration_sets_status_format_filters_and_messages,
    laravels_format_brings_its_status,
    an_unreadable_request_keeps_its_own_status,
    a_body_past_the_limit_is_refused,
    a_handlers_report_is_answered_like_an_extractors,
    a_server_error_shows_nothing_and_can_be_logged
);

fn a_failure_is_a_problem_in_the_clients_language(server: Server) {
    let english = server.get("/person?email=x").refused(400);
    let german = server
        .get("/person?email=x")
        .header("accept-language", "da")
        .also("accept-language", "*, de-AT;q=0.9, en;q=0.5")
        .refused(400);
    for (response, language) in [(&english, "en"), (&german, "de")] {
        assert_eq!(
            response.header("content-type"),
            Some("application/problem+json")
        );
        assert_eq!(response.header("content-language"), Some(language));
        assert_eq!(response.header("vary"), Some("Accept-Language"));
        assert_eq!(response.errors(), ["get email email"]);
    }
    assert_ne!(english.each("detail"), german.each("detail"));
}

fn the_configuration_sets_status_format_filters_and_messages(server: Server) {
    let response = server.get("/custom/person").refused(422);
    assert_eq!(
        response.header("content-type"),
        Some("application/vnd.api+json")
    );
    assert_eq!(response.each("detail"), ["please give email"]);
    assert_eq!(server.get("/custom/word?word=level").text(), "level");
    assert_eq!(
        server
            .get("/custom/word?word=lever")
            .refused(422)
            .each("code"),
        ["mirrored"]
    );
    server.get("/word?word=level").refused(500);
}

fn laravels_format_brings_its_status(server: Server) {
    let response = server.get("/laravel/person?age=7").refused(422);
    assert_eq!(response.header("content-type"), Some("application/json"));
    assert_eq!(
        response.body,
        concat!(
            r#"{"message":"email is required (and 1 more error)","errors":"#,
            r#"{"email":["email is required"],"age":["age must be between 13 and 120"]}}"#
        )
    );
    server.post("/laravel/person", JSON, "{").refused(400);
}

fn an_unreadable_request_keeps_its_own_status(server: Server) {
    assert_eq!(
        server
            .post("/custom/person", JSON, "{")
            .refused(400)
            .each("code"),
        ["json_syntax"]
    );
    assert_eq!(
        server
            .post("/custom/person", "text/xml", "<a/>")
            .refused(415)
            .each("code"),
        ["unsupported_type"]
    );
    server
        .post("/person", JSON, "{}")
        .header("content-encoding", "compress")
        .refused(415);
    server
        .get("/custom/context")
        .header("host", "a b")
        .refused(400);
}

fn a_body_past_the_limit_is_refused(server: Server) {
    let body = format!("email=a@example.com&note={}", "x".repeat(100));
    assert_eq!(
        server.post("/person", FORM, body.clone()).send().status,
        200
    );
    let announced = server.post("/custom/person", FORM, body.clone());
    let chunked = server.post("/custom/person", FORM, body).chunked(10);
    // This one is answered without waiting for the body.
    let unsent = server
        .post("/custom/person", FORM, "")
        .header("content-length", "1000000");
    for request in [announced, chunked, unsent] {
        let response = request.header("accept-language", "nl").refused(413);
        assert_eq!(response.each("code"), ["too_large"]);
        assert_eq!(response.header("content-language"), Some("nl"));
    }
}

fn a_handlers_report_is_answered_like_an_extractors(server: Server) {
    assert_eq!(
        server.get("/context?count=x").refused(400).errors(),
        ["get count integer"]
    );
    assert_eq!(
        server.get("/own-report").refused(400).errors(),
        ["post coupon required"]
    );
    let response = server
        .get("/context?count=x")
        .header("accept-language", "fr")
        .refused(400);
    assert_eq!(response.header("content-language"), Some("fr"));

    assert_eq!(
        server
            .get("/custom/context?count=x")
            .refused(422)
            .each("code"),
        ["integer"]
    );
    for target in ["/custom/own-report", "/custom/from-another-task"] {
        let response = server
            .get(target)
            .header("accept-language", "nl")
            .refused(422);
        assert_eq!(
            response.header("content-type"),
            Some("application/vnd.api+json")
        );
        assert_eq!(response.each("detail"), ["geef coupon op"]);
    }
    server.get("/custom/own-status").refused(409);
}

fn a_server_error_shows_nothing_and_can_be_logged(server: Server) {
    for (target, cause) in [
        ("/custom/account", "secret_table"),
        ("/account", "need a database"),
    ] {
        let response = server
            .post(target, FORM, "email=new@example.com&voucher=A1")
            .refused(500);
        assert_eq!(response.each("code"), ["internal"]);
        assert!(!response.body.contains(cause), "{response:?}");
        assert!(
            response.header("x-logged").unwrap().contains(cause),
            "{response:?}"
        );
    }
}

#[test]
fn actix_finds_a_configuration_in_its_application_data() {
    assert_eq!(
        ACTIX.get("/as-data/person").refused(422).each("detail"),
        ["please give email"]
    );
}

#[test]
#[should_panic = "400 to 499"]
fn failed_checks_cannot_be_a_success() {
    let _ = reqsieve::web::Config::new().invalid_status(200);
}
