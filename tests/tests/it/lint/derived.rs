//! Rules that do not suit their field's Rust type.

#![expect(dead_code, reason = "only the types' rules are looked at")]

use reqsieve::{Registry, Sieve};

#[derive(Sieve)]
#[allow(deprecated)]
struct Mistaken {
    #[sieve(email)]
    id: u32,
    #[sieve(min(300))]
    level: u8,
    #[sieve(default = "x")]
    size: u8,
    #[sieve(default = 300)]
    width: u8,
    #[sieve(from = "query")]
    page: u8,
    #[sieve(url)]
    links: Vec<String>,
}

#[derive(Sieve)]
struct Outer {
    #[sieve(trim, max(300), default = 7, message = "{max} at most")]
    level: u8,
    #[sieve(split(","), max(3))]
    ids: Vec<u32>,
    inner: Mistaken,
}

#[test]
fn each_mistake_is_reported_once_at_its_type() {
    let all = Registry::global().warnings().unwrap();
    let own = all
        .iter()
        .filter(|warning| warning.to_string().contains("lint/derived.rs"));
    let own: Vec<_> = own.collect();
    let expected = [
        ("page", "mean `get`"),
        ("id", "`email` takes non-numeric text"),
        ("level", "at most 255 for the field's Rust type"),
        ("size", "fails `integer`"),
        ("width", "fails `range`"),
        ("links", "each:(url)"),
    ];
    assert_eq!(own.len(), expected.len(), "{own:#?}");
    for (warning, (field, says)) in own.iter().zip(expected) {
        assert!(
            warning.field() == Some(field) && warning.cause().contains(says),
            "{warning}"
        );
        assert_eq!(warning.file(), own[0].file());
    }
}
