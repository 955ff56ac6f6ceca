//! The inputs. All data is made up.

use std::fmt::Write;

use crate::dice::Dice;

/// Which rules a workload is checked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// A search query of eight fields.
    Search,
    /// A signup form of ten fields.
    Signup,
    /// A JSON order with a list of items.
    Order,
}

/// Inputs that are timed together.
#[derive(Debug)]
pub struct Workload {
    /// The name in the output.
    pub name: &'static str,
    /// The rules that apply.
    pub rules: Rules,
    /// The requests, taken in turn.
    pub inputs: Vec<String>,
    /// Whether they pass.
    pub valid: bool,
}

/// A valid search.
pub const SEARCH: &str = include_str!("../data/search.query");
/// A valid signup.
pub const SIGNUP: &str = include_str!("../data/signup.form");
/// A signup with five faults.
pub const SIGNUP_BAD: &str = include_str!("../data/signup-bad.form");

/// The six workloads.
pub fn all() -> Vec<Workload> {
    let one = |name, rules, input: &str, valid| Workload {
        name,
        rules,
        inputs: vec![input.to_owned()],
        valid,
    };
    vec![
        one("search", Rules::Search, SEARCH, true),
        one("signup", Rules::Signup, SIGNUP, true),
        one("signup-bad", Rules::Signup, SIGNUP_BAD, false),
        Workload {
            name: "signup-varied",
            rules: Rules::Signup,
            inputs: varied_signups(4096),
            valid: true,
        },
        one("order", Rules::Order, &order(20), true),
        one("bulk", Rules::Order, &order(2000), true),
    ]
}

/// Inputs that each break one rule.
pub fn mutants() -> Vec<(Rules, String)> {
    let changes: Vec<[String; 3]> =
        serde_json::from_str(include_str!("../data/mutants.json")).expect("a list of triples");
    let mutate = |[file, from, to]: [String; 3]| {
        let (rules, input) = match &*file {
            "search.query" => (Rules::Search, SEARCH.to_owned()),
            "signup.form" => (Rules::Signup, SIGNUP.to_owned()),
            _ => (Rules::Order, order(20)),
        };
        assert!(input.contains(&from), "{file} has no {from}");
        (rules, input.replacen(&from, &to, 1))
    };
    changes.into_iter().map(mutate).collect()
}

/// A valid order of so many items.
pub fn order(items: usize) -> String {
    const TAGS: [&str; 7] = [
        "electronics",
        "clearance",
        "gift-wrap",
        "fragile",
        "home-office",
        "outdoor",
        "bestseller",
    ];
    let item = |n: usize| {
        let tags: Vec<_> = (0..2 + n % 2)
            .map(|k| format!("\"{}\"", TAGS[(n + k) % 7]))
            .collect();
        let (shelf, number, price) = (
            ["ELC", "HOM", "OUT"][n % 3],
            (10007 + n * 7919) % 100_000,
            (499 + n * 1337 % 25000) as f64 / 100.0,
        );
        format!(
            r#"{{"sku":"{shelf}-{number:05}","qty":{},"price":{price:?},"tags":[{}]}}"#,
            1 + n * 7 % 40,
            tags.join(",")
        )
    };
    let head = concat!(
        r#"{"id":"3f2b8c1e-7a4d-4e9b-b6a1-5c0d9e8f7a21","#,
        r#""customer":{"name":"Sample Customer","email":"sample.customer@example.com"},"#,
        r#""address":{"street":"12 Example Street","city":"Exampleton","postcode":"ZZ1 9ZZ","country":"GB"},"#,
        r#""date":"2025-03-14","items":["#,
    );
    format!(
        "{head}{}]}}",
        (0..items).map(item).collect::<Vec<_>>().join(",")
    )
}

/// Different valid signups, with their fields shuffled.
fn varied_signups(count: usize) -> Vec<String> {
    const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
    const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const DIGITS: &str = "0123456789";
    let (mixed, mut dice) = (format!("{LOWER}{UPPER}{DIGITS}"), Dice::new(2026));
    let signup = |_| {
        let password = dice.text(&format!("{mixed}-_!#"), 8, 32);
        let mut ip = format!("203.0.{}.{}", dice.below(256), dice.below(256));
        if dice.below(4) == 0 {
            ip = String::from("2001:db8:");
            (0..2).for_each(|_| {
                write!(ip, ":{:x}", dice.below(65536)).expect("a string takes anything")
            });
        }
        let mut fields = [
            (
                "username",
                format!(
                    "{}{}{}",
                    dice.pick(&["", " "]),
                    dice.text(&mixed, 3, 20),
                    dice.pick(&["", " "])
                ),
            ),
            (
                "email",
                format!(
                    "{}.{}@{}.example.com",
                    dice.text(LOWER, 2, 10),
                    dice.text(&mixed, 2, 10),
                    dice.text(LOWER, 2, 10)
                ),
            ),
            ("password", password.clone()),
            ("password_confirmation", password),
            ("age", (13 + dice.below(108)).to_string()),
            (
                "website",
                format!(
                    "{}://{}.example.org/{}/{}{}",
                    dice.pick(&["https", "http"]),
                    dice.text(LOWER, 3, 10),
                    dice.text(LOWER, 3, 10),
                    dice.text(&mixed, 3, 16),
                    dice.pick(&["", "?tab=about"])
                ),
            ),
            ("ip", ip),
            (
                "country",
                dice.pick(&["US", "GB", "DE", "FR", "ES", "IT", "NL", "CA", "AU", "JP"])
                    .to_owned(),
            ),
            (
                "postcode",
                format!(
                    "{}{} {}{}",
                    dice.text(UPPER, 1, 2),
                    dice.text(DIGITS, 1, 2),
                    dice.below(10),
                    dice.text(UPPER, 2, 2)
                ),
            ),
            ("terms", dice.pick(&["on", "yes", "1", "true"]).to_owned()),
        ];
        dice.shuffle(&mut fields);
        serde_urlencoded::to_string(fields).expect("pairs of strings")
    };
    (0..count).map(signup).collect()
}

/// Everyday rules, each with a text that passes it.
pub const COMMON_FILTERS: [(&str, &str); 18] = [
    ("required", "text"),
    ("string", "text"),
    ("trim", " text "),
    ("lower", "text"),
    ("integer", "1234"),
    ("numeric", "249.50"),
    ("boolean", "true"),
    ("min:2", "text"),
    ("between:2,20", "text"),
    ("in:relevance,price,rating,newest", "price"),
    ("alpha_num", "sampleuser42"),
    ("starts_with:sample", "sampleuser42"),
    ("email", "sample.user42@mail.example.com"),
    (
        "url",
        "https://www.example.org/people/sample-user/profile?tab=about",
    ),
    ("ip", "203.0.113.42"),
    ("uuid", "3f2b8c1e-7a4d-4e9b-b6a1-5c0d9e8f7a21"),
    ("regex:/^[A-Z]{3}-[0-9]{5}$/", "ELC-10007"),
    ("date_format:Y-m-d", "2025-03-14"),
];
