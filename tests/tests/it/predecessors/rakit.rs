use reqsieve::plugin::*;
use reqsieve::{Context, Field, Format, Messages, Pipeline, Registry, RuleSet, Stop};
use serde_json::json;

use super::support::*;

#[test]
fn messages_by_language_rule_field_and_sub_check() {
    let registry = Registry::new().with_messages(Messages::new().with_message(
        "id",
        "required",
        "{field} harus diisi",
    ));
    let set = fields(&[
        ("name", "required"),
        ("mail", "email"),
        ("ip", "php_ip:ipv4"),
        ("host", "php_ip:ipv4"),
    ])
    .field(
        "age",
        Field::new("min:18")
            .label("Age")
            .message_for("min", "{field}: 18+"),
    )
    .message_for("email", "No address")
    .message_for("php_ip.ipv4", "Old addresses only")
    .message_for("php_ip", "No IP address")
    .build_with(&registry)
    .unwrap();
    let input = data!({"mail": "x", "ip": "::1", "host": "x", "age": 7});
    let expected = [
        "name harus diisi",
        "No address",
        "Old addresses only",
        "No IP address",
        "Age: 18+",
    ];
    assert_eq!(
        messages(set.check(&input).map_err(|report| report.localized("id"))),
        expected
    );
}

#[test]
fn an_outside_translator_gets_the_key_and_its_variables() {
    let report = Pipeline::new("php_int:min_range=5")
        .unwrap()
        .check("1")
        .unwrap_err();
    let violation = &report.violations()[0];
    assert_eq!(
        (violation.code(), violation.case()),
        ("php_int", Some("min_range"))
    );
    assert_eq!(Value::from(violation.params()).get("min_range"), data!(5));
}

#[test]
fn all_messages_or_the_first_of_each_field() {
    let set = RuleSet::builder()
        .field(
            "user.mail",
            Rule::from("min:5").message("short") | Rule::from("email").message("bad"),
        )
        .build()
        .unwrap();
    let input = data!({"user": {"mail": "x"}});
    let all = set.check(&input).unwrap_err();
    assert_eq!(all.count(), 2);
    assert_eq!(all.of_field("user.mail").next().unwrap().detail(), "short");
    assert_eq!(all.of_field("other").count(), 0);

    let first = set.stop(Stop::EachField).check(&input).unwrap_err();
    assert_eq!(
        rendered(&first, Format::Flat),
        json!({"user.mail": ["short"]})
    );
    assert_eq!(
        rendered(&first, Format::Nested),
        json!({"user": {"mail": ["short"]}})
    );
}

#[test]
fn validated_valid_and_invalid_data() {
    let set = rules(&[("shown", "default:1|integer"), ("price", "trim|numeric")]);
    let input = data!({"price": " free", "other": 1});
    let (validated, outcome) = (set.sanitize(&input).unwrap(), set.outcome(&input));
    assert_eq!(validated, data!({"shown": 1, "price": "free"}));
    assert_eq!(*outcome.values(), data!({"shown": 1}));
    let invalid: Vec<_> = outcome.invalid().collect();
    assert_eq!(invalid, [("price", &data!(" free"))]);
}

#[test]
fn invalid_data_is_found_within_lists_and_split_text() {
    let set = rules(&[
        ("a", "list"),
        ("a.*", "trim|integer"),
        ("b", "split|list"),
        ("b.*", "integer"),
    ]);
    let input = reqsieve::Form::query(b"a[0]=1&a[5]=+x&b=1,y");
    let outcome = set.outcome(&input);
    let invalid: Vec<_> = outcome.invalid().collect();
    assert_eq!(invalid, [("a.5", &data!(" x")), ("b.1", &data!("1,y"))]);
}

#[test]
fn typed_members_compare_strictly() {
    let set = from_toml("[fields]\nstrict = [{ in = [true, 1] }]\nloose = 'in:1'");
    assert!(set.check(&data!({"strict": 1, "loose": 1})).is_ok());
    assert_eq!(
        faults(set.check(&data!({"strict": "1", "loose": "1"}))),
        ["strict:in"]
    );
}

#[test]
fn a_closure_gives_its_own_message() {
    let even = Rule::validator("even", |value, scope| {
        is_even(value, scope).map_err(|fault| fault.message("{field} is odd"))
    });
    assert_eq!(
        messages(Pipeline::new(even).unwrap().check(3)),
        ["value is odd"]
    );
}

#[derive(Deserialize, Serialize)]
struct Sent;

impl Validator for Sent {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(!value.is_absent())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.presence();
    }
}

#[test]
fn custom_rules_see_absent_fields_change_values_and_override() {
    let registry = Registry::new()
        .with_filter(Filter::validator::<Sent>("sent"))
        .with_sanitizer("trim", |value, _| {
            value.map_text(|text| text.trim_matches('*').into());
            Ok(())
        });
    let set = fields(&[("a", "sent|trim")]).build_with(&registry).unwrap();
    assert_eq!(faults(set.check(&data!({}))), ["a:sent"]);
    assert_eq!(set.check(&data!({"a": "*x*"})).unwrap(), data!({"a": "x"}));
}

#[tokio::test]
async fn look_ups_take_extra_conditions() {
    let set = rules(&[
        ("boss", "exists:users,name,active,1"),
        ("login", "unique:users,name,NULL,id,active,1"),
    ]);
    let database = users().await;
    assert!(
        set.check_with(&data!({"boss": "ann", "login": "bob"}), &database)
            .await
            .is_ok()
    );
    let bad = data!({"boss": "bob", "login": "ann"});
    assert_eq!(
        faults(set.check_with(&bad, &database).await),
        ["boss:exists", "login:unique"]
    );
}

#[test]
fn several_uploads_share_a_name() {
    let request = uploads(&[("pics", "a.png", PNG), ("pics", "b.png", b"text")]);
    let cx = Context::from_request(&request).unwrap();
    assert_eq!(
        faults(rules(&[("pics", "list"), ("pics.*", "mimes:png")]).check(&cx)),
        ["pics.1:mimes"]
    );
}
