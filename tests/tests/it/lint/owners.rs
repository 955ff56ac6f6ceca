//! Which of several derived types a warning is reported at.

#![expect(dead_code, reason = "only the types' rules are looked at")]
#![expect(deprecated, reason = "the derive warns of these mistakes too")]

use reqsieve::{Registry, Sieve};

/// Its own warning is that of `Large` word for word.
#[derive(Sieve)]
struct Small {
    #[sieve(email)]
    id: u32,
}

#[derive(Sieve)]
struct Large {
    #[sieve(email)]
    id: u32,
    name: String,
    small: Small,
}

#[derive(Sieve)]
struct OnlyHolds {
    list: Vec<Large>,
    #[sieve(flatten)]
    flat: Small,
    choice: Choice,
}

#[derive(Sieve)]
enum Choice {
    Held(Small),
    Written {
        #[sieve(url)]
        port: u16,
    },
}

#[derive(Sieve)]
struct Generic<T> {
    #[sieve(email)]
    count: u8,
    inner: T,
}

#[derive(Sieve)]
struct FirstUser {
    generic: Generic<u8>,
}

#[derive(Sieve)]
struct SecondUser {
    generic: Generic<u8>,
}

#[derive(Sieve)]
#[sieve(rename_all = "lowercase")]
enum Customer {
    Firm,
    Person,
}

#[derive(Sieve)]
struct Order {
    kind: Customer,
    #[sieve(required_if("kind", ["Firm"]))]
    vat: Option<String>,
    #[sieve(required_if("kind", ["person"]))]
    born: Option<chrono::NaiveDate>,
    #[sieve(rule = "gt:born")]
    due: chrono::NaiveDate,
}

#[test]
fn each_type_has_its_own_warnings_and_no_others() {
    let source: Vec<_> = include_str!("owners.rs").lines().collect();
    let describe = |warning: &reqsieve::RuleError| {
        let (_, line) = warning.file()?.to_str()?.split_once("lint/owners.rs:")?;
        let mut from_derive = source[line.parse::<usize>().ok()?..].iter();
        let item = from_derive.find(|line| !line.starts_with('#'))?;
        Some(format!("{}.{}", item.split(' ').nth(1)?, warning.field()?))
    };
    let all = Registry::global().warnings().unwrap();
    let found: Vec<_> = all.iter().filter_map(describe).collect();
    let expected = [
        "Small.id",
        "Large.id",
        "Choice.port",
        "FirstUser.count",
        "Order.vat",
        "Order.due",
    ];
    assert_eq!(found, expected);
}
