//! The derive within a `macro_rules!`, where the attributes and the derive have different spans.

use reqsieve::plugin::{Fault, Verdict, ensure};
use reqsieve::{Blame, Form, Registry, Services, Sieve, Validate, Validation};

use super::{faults, form};

macro_rules! request {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Sieve, Validate)]
        $item
    )*};
}

fn is_even(number: &u8) -> Verdict {
    ensure(number.is_multiple_of(2))
}

async fn is_small(number: &u8) -> Verdict {
    ensure(*number < 10)
}

async fn is_in_stock(order: &Order) -> Result<(), Blame> {
    ensure(order.count != 8).map_err(|fault| Blame::field("count", fault.code("stock")))
}

async fn is_positive(level: &Level) -> Verdict {
    ensure(level.0 > 0)
}

fn seven() -> u8 {
    7
}

request! {
    #[sieve(check = |order| ensure(order.count != 6), async_check = is_in_stock, unknown = "reject")]
    struct Order {
        #[sieve(check = is_even, check = |count| ensure(*count != 4), async_check = is_small)]
        count: u8,
        #[sieve(default = "none", rule = "trim", not(email), label = "Note", messages(not = "no"))]
        note: String,
        #[sieve(each(trim, max(3)), default)]
        tags: Vec<String>,
        #[sieve(from_str, rename = "ip")]
        address: Option<std::net::IpAddr>,
        #[sieve(serde)]
        #[serde(default = "seven")]
        days: u8,
        #[sieve(skip)]
        id: u8,
        level: Option<Level>,
        shape: Option<Shape>,
        #[sieve(flatten)]
        extra: Extra,
    }

    struct Extra {
        #[sieve(keys(alpha), default)]
        sizes: std::collections::BTreeMap<String, u8>,
    }

    #[sieve(async_check = is_positive)]
    struct Level(#[sieve(async_check = is_small)] u8);

    #[serde(tag = "type")]
    enum Shape {
        Dot,
        Square {
            #[sieve(async_check = is_small)]
            side: u8,
        },
    }
}

async fn order(query: &str) -> Result<Order, reqsieve::Report> {
    let rules = Order::rules(Registry::global()).unwrap();
    rules
        .check_with(&Form::query(query.as_bytes()), &Services::new())
        .await
}

#[tokio::test]
async fn every_attribute_works_where_a_macro_adds_the_derive() {
    let read = order("count=2&tags=+a+&ip=::1&level=3").await.unwrap();
    assert_eq!((read.count, read.days, read.id), (2, 7, 0));
    assert_eq!((&*read.note, &*read.tags[0]), ("none", "a"));
    assert_eq!(read.level, Some(Level(3)));
    for (query, fault) in [
        ("count=3", "count:invalid"),
        ("count=4", "count:invalid"),
        ("count=6", ":invalid"),
        ("count=8", "count:stock"),
        ("count=12", "count:invalid"),
        ("count=2&level=0", "level:invalid"),
        ("count=2&level=12", "level:invalid"),
        ("count=2&sizes[a1]=1", "sizes.a1:alpha"),
        (
            "count=2&shape[type]=Square&shape[side]=12",
            "shape.side:invalid",
        ),
    ] {
        assert_eq!(faults(order(query).await), [fault], "{query}");
    }
}

#[tokio::test]
async fn so_does_validate() {
    let (read, validation) = (order("count=2").await.unwrap(), Validation::new());
    let mut changed = Order {
        count: 8,
        tags: vec![" a".into()],
        id: 9,
        ..read
    };
    assert_eq!(
        faults(validation.sanitize_async(&mut changed).await),
        ["count:stock"]
    );
    assert_eq!((&*changed.tags[0], changed.id), ("a", 9));
    (changed.count, changed.level) = (3, Some(Level(0)));
    changed.shape = Some(Shape::Square { side: 12 });
    assert_eq!(
        faults(validation.validate_async(&changed).await),
        ["count:invalid", "level:invalid", "shape.side:invalid"]
    );
}

/// What a crate that wraps reqsieve would export.
pub(crate) use reqsieve as wrapped;

macro_rules! with_fragments {
    ($name:ident, $ty:ty, $key:literal, $limit:expr, $item:meta, $filter:path, $rules:expr, $check:expr) => {
        #[derive(Debug, Sieve, Validate)]
        #[sieve(crate = $crate::derive::in_macros::wrapped)]
        struct $name {
            #[sieve(rename = $key, max($limit * 2), check = $check)]
            number: $ty,
            #[sieve($item, $filter(2), any($rules))]
            text: Option<String>,
        }
    };
}

with_fragments!(
    Parts,
    u8,
    "n",
    2 + 3,
    default = "ann@example.com",
    min,
    [email, ipv4],
    |number| ensure(*number != 1).map_err(|fault: Fault| fault.code("one"))
);

#[test]
fn the_parts_of_an_attribute_may_be_fragments() {
    let read = form::<Parts>("n=10").unwrap();
    assert_eq!(
        (read.number, read.text.as_deref()),
        (10, Some("ann@example.com"))
    );
    assert_eq!(faults(form::<Parts>("n=11")), ["n:max"]);
    assert_eq!(faults(form::<Parts>("n=1&text=ann")), ["n:one", "text:any"]);
    assert_eq!(
        faults(
            Parts {
                number: 1,
                text: None
            }
            .validate()
        ),
        ["n:one"]
    );
}

#[test]
fn every_filter_that_takes_rules_takes_bare_names() {
    fn short() -> reqsieve::Rule {
        "max:{limit}".into()
    }

    #[derive(Debug, Sieve)]
    struct Search {
        limit: u8,
        #[sieve(with_fields(trim | alpha), with_fields(short()), any_explained([lowercase, uppercase]))]
        word: String,
    }

    let read = form::<Search>("limit=3&word=+sea").unwrap();
    assert_eq!((read.limit, &*read.word), (3, "sea"));
    assert_eq!(faults(form::<Search>("limit=2&word=sea")), ["word:max"]);
}
