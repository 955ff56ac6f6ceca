//! Two corners of the engine's shortcuts. `tests/laws` compares them all with the plain way.

use reqsieve::Json;

#[test]
fn keys_that_look_alike_are_told_apart() {
    let rules = super::fields("item_x_name = 'equals:1'\nitem_y_name = 'equals:2'");
    assert_eq!(
        super::run(
            &rules,
            r#"{"item_y_name":2,"item_z_name":3,"item_x_name":1}"#
        ),
        r#"{"item_x_name":1,"item_y_name":2}"#
    );
}

#[test]
fn an_outcome_that_stops_early_keeps_nothing_unchecked() {
    let rules = super::fields("a = 'email'\n'b.c' = 'email'").stop(reqsieve::Stop::First);
    let input = Json::new(br#"{"a":"x","b":{"c":"y"}}"#);
    assert_eq!(rules.outcome(&input).values().to_string(), "{}");
}
