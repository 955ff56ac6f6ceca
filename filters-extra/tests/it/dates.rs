use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, UNIX_EPOCH};

use reqsieve_core::plugin::FieldPath;
use reqsieve_core::{Field, Pipeline, Registry, RuleSet};
use reqsieve_filters_extra::*;

use crate::support::*;

fn failed_fields(rules: &RuleSet, input: &str) -> Vec<String> {
    let report = rules.check(&json(input)).err();
    report
        .iter()
        .flat_map(|report| report.violations())
        .map(|violation| violation.field().unwrap().to_owned())
        .collect()
}

#[test]
fn constructors_build_their_rules() {
    assert_verdicts(
        date() | after("2024-01-01") | before("9999-12-31"),
        &["2024-01-02"],
        &["2024-01-01", "9999-12-31"],
    );
    assert_verdicts(
        after_or_equal("2024-01-01") | before_or_equal("2024-01-01") | date_equals("1 Jan 2024"),
        &["2024-01-01"],
        &["2024-01-02"],
    );
    assert_verdicts(date_format("F j, Y"), &["March 1, 2024"], &["2024-03-01"]);
    assert_verdicts(date_formats(["Y", "m/y"]), &["2024", "02/27"], &["13/27"]);
    assert_verdicts(rfc3339(), &["2024-03-01T10:30:00Z"], &["2024-03-01"]);
    assert_verdicts(
        duration(),
        &["PT1H2M"],
        &["PT1H2S", "P", "PT", "P1W1D", "PD"],
    );
    assert_eq!(
        cleaned(reformat_date("U", "D, jS M"), "86400"),
        "Fri, 2nd Jan"
    );
}

#[test]
fn relative_bounds_follow_the_clock() {
    // 2024-02-01T02:00:00Z, when it is still January in New York.
    let seconds = Arc::new(AtomicU64::new(1_706_752_800));
    let clock = Arc::clone(&seconds);
    let registry = Registry::new()
        .with_clock(move || UNIX_EPOCH + Duration::from_secs(clock.load(Ordering::Relaxed)));
    let in_utc = Pipeline::with_registry("after_or_equal:today", &registry).unwrap();
    let in_new_york = Pipeline::with_registry(
        after_or_equal(DateBound::in_zone("today", "America/New_York")),
        &registry,
    )
    .unwrap();
    let later_today = Pipeline::with_registry("date_format:H:i|after:now", &registry).unwrap();
    assert!(in_utc.check("2024-01-31").is_err());
    assert!(in_new_york.check("2024-01-31").is_ok());
    assert!(later_today.check("02:01").is_ok());
    assert!(later_today.check("01:59").is_err());
    seconds.fetch_add(86_400, Ordering::Relaxed);
    assert!(in_new_york.check("2024-01-31").is_err());
}

#[test]
fn each_field_is_read_in_its_own_format() {
    let rules = RuleSet::builder()
        .field("end", "after:start|date_format:d/m/Y")
        .field(
            "start",
            Field::new("date_format:m/d/Y").label("the first day"),
        )
        .build()
        .unwrap();
    assert!(failed_fields(&rules, r#"{"start": "01/02/2024", "end": "03/01/2024"}"#).is_empty());
    assert!(failed_fields(&rules, r#"{"start": " ", "end": "03/01/2024"}"#).is_empty());
    let report = rules
        .check(&json(r#"{"start": "01/03/2024", "end": "03/01/2024"}"#))
        .unwrap_err();
    assert_eq!(
        report.violations()[0].detail(),
        "end must be a date after the first day"
    );
}

#[test]
fn a_comparison_reads_the_format_that_the_value_has_by_then() {
    for rule in [
        "after:2024-02-01|reformat_date:d/m/Y,m/d/Y",
        "reformat_date:d/m/Y,m/d/Y|after:2024-02-01",
    ] {
        assert_verdicts(rule, &["01/03/2024"], &["03/01/2024"]);
    }
}

#[test]
fn only_a_bare_field_name_may_be_absent() {
    let rules = RuleSet::builder()
        .field("bare", "after:start")
        .field("braced", after(FieldPath::new("start")))
        .build()
        .unwrap();
    assert_eq!(
        failed_fields(&rules, r#"{"bare": "2024-01-01", "braced": "2024-01-01"}"#),
        ["braced"]
    );
    assert_eq!(
        failed_fields(&rules, r#"{"start": "soon", "bare": "2024-01-01"}"#),
        ["bare"]
    );
}

#[test]
fn a_json_number_is_a_date_only_by_a_format() {
    assert_verdicts(
        "date_format:U|after:2020-01-01",
        &[1_700_000_000],
        &[1_500_000_000],
    );
    assert_verdicts("date", &[], &[20_240_301]);
    assert_verdicts("after:2020-01-01", &[], &[20_240_301]);
}

#[test]
fn an_ambiguous_date_says_so() {
    assert!(message("date", "03/04/2024").contains("ambiguous"));
    assert!(message("date", "03.04.24").contains("ambiguous"));
    for text in ["2024-02-30", "30.02.2024"] {
        assert_eq!(message("date", text), "value must be a valid date");
    }
}

#[test]
fn with_dots_the_day_is_first() {
    assert_verdicts(
        "date|date_equals:2024-04-03",
        &["03.04.2024"],
        &["04.03.2024"],
    );
    assert_verdicts("date_equals:3.4.2024", &["2024-04-03"], &["2024-03-04"]);
}

#[test]
fn time_zones_as_browsers_report_them() {
    // Every place that ICU 78, which Chrome uses, names otherwise than IANA does.
    let old_names = [
        ("ER", "Africa/Asmera"),
        (
            "AR",
            "America/Buenos_Aires America/Catamarca America/Cordoba America/Jujuy America/Mendoza",
        ),
        ("CA", "America/Coral_Harbour"),
        ("GL", "America/Godthab"),
        ("US", "America/Indianapolis America/Louisville"),
        ("IN", "Asia/Calcutta"),
        ("NP", "Asia/Katmandu"),
        ("MM", "Asia/Rangoon"),
        ("VN", "Asia/Saigon"),
        ("FO", "Atlantic/Faeroe"),
        ("UA", "Europe/Kiev"),
        ("KI", "Pacific/Enderbury"),
        ("FM", "Pacific/Ponape Pacific/Truk"),
    ];
    for (country, names) in old_names {
        let names: Vec<_> = names.split(' ').collect();
        assert_verdicts(timezone(), &names, &[]);
        assert_verdicts(timezone().country(country), &names, &["Europe/Oslo"]);
    }
    assert_verdicts(
        timezone(),
        &[
            "UTC",
            "GMT",
            "Etc/UTC",
            "Etc/GMT+1",
            "Etc/GMT-14",
            "CST6CDT",
        ],
        &["Etc/Unknown", "Factory"],
    );
}

#[test]
fn time_zones_by_group() {
    assert_verdicts(
        timezone(),
        &["Europe/Oslo", "Europe/Kyiv"],
        &["utc", "EST", "US/Eastern"],
    );
    assert_verdicts(
        timezone().group("all_with_bc"),
        &["GMT", "Europe/Kiev", "US/Eastern"],
        &["Etc/Unknown", "localtime"],
    );
    assert_verdicts(
        timezone().group("EUROPE"),
        &["Europe/Paris", "Europe/Kiev"],
        &["UTC", "Asia/Calcutta"],
    );
    assert_verdicts("timezone:UTC", &["UTC"], &["Europe/London"]);
    assert_verdicts(
        timezone().country("us"),
        &["Pacific/Honolulu"],
        &["America/Toronto", "US/Eastern"],
    );
}

#[test]
fn rules_that_cannot_work_are_refused() {
    assert_bad_rule("after:2024-02-30", "neither a date");
    assert_bad_rule("after:next wek", "neither a date");
    assert_bad_rule("after:03/04/2024", "ambiguous");
    assert_bad_rule("after:today,zone=Mars", "no time zone");
    assert_bad_rule("date_format:Y-m-t", "can only be written");
    assert_bad_rule("date_format:!Y-m-d", "needs no !");
    assert_bad_rule("timezone:Mars", "no time zone");
    assert_bad_rule("timezone:per_country", "no time zone");
}
