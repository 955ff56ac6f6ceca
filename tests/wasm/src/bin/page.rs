//! A struct that a web page would share with its server, on the basic filters alone.

use reqsieve::{Format, Map, Sieve, Value};

#[derive(Debug, Sieve)]
struct Signup {
    #[sieve(trim, lower, alpha_dash, between(3, 20))]
    name: String,
    #[sieve(between(13, 120))]
    age: u8,
}

fn form<'a>(name: &'a str, age: &'a str) -> Value<'a> {
    Map::from_iter([("name", name), ("age", age)]).into()
}

fn main() {
    let signup = Signup::sieve(&form(" Zoë ", "34")).unwrap();
    assert_eq!((signup.name.as_str(), signup.age), ("zoë", 34));

    let report = Signup::sieve(&form("", "9")).unwrap_err();
    assert_eq!(
        report.render(Format::Flat),
        r#"{"name":["name is required"],"age":["age must be between 13 and 120"]}"#
    );
    assert!(report.localized("de").to_string().contains("erforderlich"));
}
