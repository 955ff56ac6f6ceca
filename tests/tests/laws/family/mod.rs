//! Derived types that combine the derive's features, and inputs for them.

mod invariants;
mod types;

use std::fmt;
use std::sync::LazyLock;

use serde_json::{Map, Value, json};

pub(crate) use crate::serde_model::Everything;
pub(crate) use invariants::assert_rules_hold;
pub(crate) use types::{CHECK_CODE, Family};

use crate::dice::Dice;
use crate::generate::damage;
use crate::runner::Generated;
use crate::sent::{Encoding, Sent};
use crate::shrink::Scissors;

/// Values for each member of [`Family`]. Most are valid, and the last just breaks a rule.
pub(crate) static MEMBERS: LazyLock<Map<String, Value>> = LazyLock::new(|| {
    let order = json!({
        "name": " a", "count": 1, "flag": true, "ratio": 0.5, "size": "blue", "host": "::1",
        "tags": ["a", "B"], "lines": { "a": { "a": 1, "b": 2 }, "b": { "b": 1 } }, "pair": [1, true],
    });
    let members = json!({
        "order": [order],
        "search": [
            { "q": "a" }, { "q": "a", "from": 1, "to": 9 }, { "q": "a", "lat": 1, "lon": 1, "limit": 5, "more": "x" },
            { "q": "a", "from": 1, "to": 200 }, { "q": "a", "from": 9, "to": 1 },
        ],
        "alarm": [
            { "at": 1, "t": "unit" }, { "at": 1, "t": "named", "x": "x", "one": 1 }, { "at": 1, "t": "span", "from": 1, "to": 2 },
            { "at": 1, "t": "span", "from": 2, "to": 1 },
        ],
        "internal": [[{ "t": "unit" }, { "t": "one", "a": 1 }, { "t": "named", "x": "x" }], [{ "t": "span", "from": 1, "to": 1 }], [{ "t": "one", "a": 0 }]],
        "external": [["unit", { "one": 1 }], [{ "two": [" De", 2] }, { "uno": 3 }], [{ "span": { "from": 1, "to": 2 } }], [{ "one": 0 }]],
        "adjacent": [[{ "t": "unit" }, { "t": "one", "c": 2 }], [{ "t": "named", "c": { "x": "de" } }], [{ "t": "one", "c": 3 }]],
        "terms": [[1, "ab", { "a": 2, "b": [3, "cd"] }], [[1, [2]]], ["a"]],
        "tree": [{ "name": " a ", "kids": [{ "name": "b", "next": { "name": "c" } }] }, { "name": "a" }, { "name": "a", "next": { "name": "long" } }],
        "page": [{ "entries": [2, 4] }, { "entries": [2], "size": 5 }, { "entries": [3] }],
        "seats": [{ "99": "de" }, { "1": "fr", "100": "it" }, { "999": "de" }],
        "aliased": [{ "7": 1 }, { "100": 1 }, { "101": 1 }],
        "boxed": [{ "7": 1 }, { "100": 1 }, { "101": 1 }],
        "rows": [[{ "7": 1 }, { "8": 1 }], [{ "100": 1 }], [{ "101": 1 }]],
        "prices": [{ "de": 2 }, { "FR": 4, "it": 2 }, { "fra": 2 }],
        "owners": [{ "ann": 1 }, { "BOB": 1 }, { "annabel": 1 }],
        "pointed": [{ "de": 1 }, { "fr": 1, "it": 1 }, { "fra": 1 }],
        "guests": [["a", "b"], ["a", "b", "a"], ["a", "c"], ["a", "A "], ["a", "a"]],
        "numbers": [[1, 2], [2, 3], [1, "01"], [2, 2]],
        "countries": [["de", "fr"], ["it", "de"], ["de", "DE"]],
        "level": [1, 3, null, 4],
        "nickname": [" ab", null, "abcd"],
        "evens": [[2, null], [4], [2, 3]],
        "pin": ["1234", "4321", "1"],
        "vault": [{ "word": "ab", "number": 1 }, { "word": "ab", "number": 2, "more": [{ "t": "key", "key": "ab" }] }, { "word": "x", "number": 1 }],
        "codes": [["ab"], ["ab", "ab"], ["x"]],
        "login": [{ "user": "a", "password": "abc", "again": "abc" }, { "user": "a", "password": "abc" }, { "user": "a", "password": "abc", "again": "x" }],
    });
    members.as_object().unwrap().clone()
});

/// Input for [`Family`].
#[derive(Clone)]
pub(crate) struct Request(pub(crate) Sent);

/// Input for [`Everything`], which has all of serde's attributes and no filters.
#[derive(Clone)]
pub(crate) struct SerdeRequest(pub(crate) Sent);

fn damaged(mut document: Value, dice: &mut Dice) -> Sent {
    for _ in 0..dice.pick(&[0, 0, 1, 1, 2]) {
        damage(&mut document, dice);
    }
    Sent {
        document,
        encoding: dice.pick(&Encoding::ALL),
    }
}

impl Request {
    /// The value that serde makes of the document, with no rule run.
    pub(crate) fn filled(&self) -> Option<Family> {
        // serde does not know of `#[sieve(default = …)]`.
        let mut document = self.0.document.clone();
        for (outer, name) in [
            ("", "level"),
            ("/search", "limit"),
            ("/page", "size"),
            ("/order/lines/b", "a"),
        ] {
            if let Some(Value::Object(fields)) = document.pointer_mut(outer) {
                fields.entry(name).or_insert(1.into());
            }
        }
        let mut family: Family = serde_json::from_value(document).ok()?;
        // serde leaves the fields of a flattened `Option` that fails to the map beside it. No request
        // gives such a value here, so there is none to compare it with.
        if let Some(search) = &mut family.search {
            let is_of_option = |name: &str| ["from", "to", "lat", "lon"].contains(&name);
            search.rest.retain(|name, _| !is_of_option(name));
        }
        Some(family)
    }
}

impl Generated for Request {
    fn generate(dice: &mut Dice) -> Self {
        let members: Vec<_> = MEMBERS.iter().collect();
        let mut document = Map::new();
        for _ in 0..dice.between(1, 2) {
            let (name, values) = dice.pick(&members);
            document.insert(name.clone(), dice.pick(values.as_array().unwrap()));
        }
        Self(damaged(document.into(), dice))
    }

    fn cut(&mut self, scissors: &mut Scissors) {
        scissors.input(&mut self.0);
    }
}

impl Generated for SerdeRequest {
    fn generate(dice: &mut Dice) -> Self {
        Self(damaged(crate::serde_model::sample(), dice))
    }

    fn cut(&mut self, scissors: &mut Scissors) {
        scissors.input(&mut self.0);
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`Family` from {}", self.0)
    }
}

impl fmt::Display for SerdeRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`Everything` from {}", self.0)
    }
}
