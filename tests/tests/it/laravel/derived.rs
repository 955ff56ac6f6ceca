//! The dialect on derived types.

use reqsieve::{Dialect, Json, Registry, Sieve};

#[derive(Debug, PartialEq, Sieve)]
#[sieve(dialect = "laravel", messages("first_name.required" = "Who is :attribute?", "min.numeric" = "Under :min"))]
struct Signup {
    first_name: String,
    password: String,
    #[sieve(rule = "accepted")]
    terms: bool,
    #[sieve(rule = "notIn:root|email")]
    email: Option<String>,
    lines: Vec<Line>,
    #[sieve(min(18))]
    age: Option<u8>,
}

#[derive(Debug, PartialEq, Sieve)]
struct Line {
    unit_price: u32,
}

#[derive(Debug, Sieve)]
struct Outer<T> {
    _inner: Option<T>,
}

const GOOD: &str = r#"{"first_name":" Ann ","password":" x ","terms":"yes","email":"","lines":[{"unit_price":" 7 "}]}"#;

#[test]
fn the_dialect_reaches_all_that_the_type_holds() {
    let expected = Signup {
        first_name: "Ann".into(),
        password: " x ".into(),
        terms: true,
        email: None,
        lines: vec![Line { unit_price: 7 }],
        age: None,
    };
    let list = format!("[{GOOD}]");
    assert_eq!(
        Signup::sieve(&Json::new(GOOD.as_bytes())).unwrap(),
        expected
    );
    // As in Laravel, only a password at the top keeps its spaces.
    let password = "x".into();
    assert_eq!(
        Vec::<Signup>::sieve(&Json::new(list.as_bytes())).unwrap(),
        [Signup {
            password,
            ..expected
        }]
    );
}

#[test]
fn a_structs_messages_take_laravels_keys() {
    let input = br#"{"first_name":"","password":"x","terms":1,"email":"a@b","lines":[{}],"age":7}"#;
    let report = Signup::sieve(&Json::new(&input[..])).unwrap_err();
    assert_eq!(
        report.to_string(),
        "Who is first name?\nlines.0.unit_price is required\nUnder 18"
    );
}

#[test]
fn an_inner_types_dialect_is_never_ignored() {
    let error = Outer::<Signup>::rules(Registry::global()).unwrap_err();
    assert!(error.cause().contains("outermost type"), "{error}");
    assert!(Outer::<Signup>::rules(&Registry::new().with_dialect(Dialect::Laravel)).is_ok());
}
