//! `.code("…")` on a step.

use reqsieve::filters::{any, email, ip, min};
use reqsieve::plugin::Fault;
use reqsieve::{Form, Format, Messages, Pipeline, Rule, RuleSetBuilder, Sieve};

use super::{details, faults, form};

fn with_own_code() -> Rule {
    Rule::validator("named", |_, _| Err(Fault::new().code("own")))
}

#[test]
fn a_steps_code_replaces_the_filters_and_the_faults() {
    #[derive(Debug, Sieve)]
    #[expect(dead_code, reason = "only its verdicts count")]
    struct Signup {
        #[sieve(email.code("bad_address"), min(5))]
        email: String,
        #[sieve(alpha_num().ascii().code("odd"), min(5).code("short").message("{rule}"))]
        name: String,
        #[sieve(self::with_own_code().code("chosen"))]
        team: String,
        #[sieve(min(5).code("weak"), messages(weak = "too weak", min = "too short"))]
        password: String,
    }
    let sent = "email=x&name=%C3%A9&team=a&password=a";
    assert_eq!(
        faults(form::<Signup>(sent)),
        [
            "email:bad_address",
            "email:min",
            "name:odd",
            "name:short",
            "team:chosen",
            "password:weak"
        ]
    );
    let messages = details(form::<Signup>(sent));
    assert_eq!(
        [&messages[0], &messages[3], &messages[5]],
        ["email must be a valid email address", "short", "too weak"]
    );
    let problem = form::<Signup>(sent).unwrap_err().render(Format::Problem);
    assert!(problem.contains(r#""code":"bad_address""#) && problem.contains(r#""code":"chosen""#));
}

#[test]
fn a_server_error_keeps_its_code() {
    let broken = Rule::validator("named", |_, _| Err(Fault::internal("down"))).code("chosen");
    let report = Pipeline::new(broken).unwrap().check("a").unwrap_err();
    assert_eq!(report.violations()[0].code(), "internal");
}

#[test]
fn a_code_holds_within_a_nested_rule_and_in_a_file() {
    let either = any([email().code("no_address"), ip()]).code("no_host");
    let each = Pipeline::new(reqsieve::filters::each(min(2).code("short") | either)).unwrap();
    assert_eq!(
        faults(each.check(vec!["x".into()])),
        ["value.0:short", "value.0:no_host"]
    );

    let file = r#"
        deny_warnings = true
        messages = { weak = "{field} is weak" }
        [fields]
        password = [{ min = 8, code = "weak" }, { rule = "alpha", code = "odd" }]
    "#;
    let written_out = serde_json::to_string(&RuleSetBuilder::from_toml(file).unwrap()).unwrap();
    let rules = RuleSetBuilder::from_json(&written_out)
        .unwrap()
        .build()
        .unwrap();
    let input = Form::query(b"password=7");
    assert_eq!(
        faults(rules.check(&input)),
        ["password:weak", "password:odd"]
    );
    assert_eq!(details(rules.check(&input))[0], "password is weak");
}

#[test]
fn a_message_file_may_be_keyed_by_the_code() {
    let messages = Messages::new().with_message("de", "weak", "zu schwach");
    let rule = Pipeline::new(min(8).code("weak") | email().code("odd")).unwrap();
    let report = rule.check("a").unwrap_err().worded(&messages, Some("de"));
    assert_eq!(report.violations()[0].detail(), "zu schwach");
    assert!(report.violations()[1].detail().contains("E-Mail"));
}
