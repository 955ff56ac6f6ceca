//! The attributes, on a filled value.

use std::collections::BTreeMap;
use std::net::Ipv6Addr;
use std::rc::Rc;
use std::sync::Arc;

use reqsieve::plugin::{Database, Found, Lookup, Verdict, ensure};
use reqsieve::{Blame, Format, Patch, Rule, Services, Sieve, Stop, Validate, Validation};

use super::{assert_server_error, found, sanitized, texts};

#[test]
fn validate_skips_sanitizers_but_not_the_filters_that_also_check() {
    #[derive(Debug, Default, Sieve, Validate)]
    struct Form {
        #[sieve(trim, max(3))]
        name: String,
        #[sieve(integer, min(10))]
        digits: String,
        #[sieve(any([email, ip]))]
        host: String,
        #[sieve(php_regexp("/^a/"))]
        word: String,
        #[sieve(rule = "each:(trim|alpha)")]
        tags: Vec<String>,
        #[sieve(trim, same("name"))]
        again: String,
    }
    let mut form = Form {
        name: " ann".into(),
        digits: "007".into(),
        host: "x".into(),
        word: "b".into(),
        tags: texts(&[" a"]),
        again: "ann".into(),
    };
    assert_eq!(
        found(form.validate()),
        [
            "name:max",
            "digits:min",
            "host:any",
            "word:php_regexp",
            "tags.0:alpha",
            "again:same"
        ]
    );
    assert_eq!(
        found(form.sanitize()),
        ["digits:min", "host:any", "word:php_regexp"]
    );
    assert_eq!(
        (&*form.name, &*form.digits, &*form.tags[0]),
        ("ann", "007", "a")
    );
}

#[test]
fn sanitize_runs_the_steps_once_and_in_order() {
    #[derive(Debug, Sieve, Validate)]
    struct Note {
        #[sieve(max(3), escape_html)]
        text: String,
        #[sieve(escape_html, same("text"))]
        again: String,
    }
    let note = sanitized(Note {
        text: "a<b".into(),
        again: "a<b".into(),
    });
    assert_eq!([note.text, note.again], ["a&lt;b"; 2]);
}

#[test]
fn none_is_a_field_that_was_not_sent() {
    #[derive(Debug, PartialEq, Sieve, Validate)]
    struct Update {
        #[sieve(filled)]
        name: Option<String>,
        #[sieve(filled)]
        nickname: Patch<String>,
        #[sieve(required_with(["name"]))]
        reason: Option<String>,
        #[sieve(default = 20, max(50))]
        limit: Option<u8>,
        #[sieve(each(required))]
        rows: Vec<Option<u8>>,
    }
    let mut update = sanitized(Update {
        name: None,
        nickname: Patch::Absent,
        reason: None,
        limit: None,
        rows: vec![],
    });
    assert_eq!(update.limit, Some(20));
    (update.name, update.nickname, update.rows) = (Some(String::new()), Patch::Null, vec![None]);
    assert_eq!(
        found(update.validate()),
        ["name:filled", "nickname:filled", "rows.0:required"]
    );
    update.name = Some("a".into());
    assert_eq!(found(update.validate())[1], "reason:required_with");
}

#[test]
fn an_excluded_value_is_not_checked_and_sanitize_takes_it_away() {
    #[derive(Debug, PartialEq, Sieve, Validate)]
    struct Shipping {
        pickup: bool,
        #[sieve(exclude_if("pickup", [true]), min(5))]
        street: Option<String>,
        #[sieve(default, exclude_if("pickup", [true]), min(5))]
        floor: u8,
        #[sieve(each(exclude_if("pickup", [true]), min(5)))]
        boxes: Vec<u8>,
    }
    let mut shipping = Shipping {
        pickup: false,
        street: Some("a".into()),
        floor: 1,
        boxes: vec![1],
    };
    assert_eq!(
        found(shipping.validate()),
        ["street:min", "floor:min", "boxes.0:min"]
    );
    shipping.pickup = true;
    shipping.validate().unwrap();
    let Shipping {
        street,
        floor,
        boxes,
        ..
    } = sanitized(shipping);
    assert_eq!((street, floor, boxes), (None, 0, vec![]));
}

#[derive(Clone, Debug, PartialEq, Sieve, Validate)]
struct Row {
    #[sieve(trim)]
    name: String,
    #[sieve(skip)]
    tenant: u8,
}

fn row(name: &str) -> Row {
    Row {
        name: name.into(),
        tenant: 7,
    }
}

#[test]
fn a_skipped_field_is_never_lost() {
    #[derive(Debug, Sieve, Validate)]
    struct Table {
        #[sieve(keys(lower))]
        by_name: BTreeMap<String, Row>,
        #[sieve(dedupe)]
        rows: Vec<Row>,
    }
    let mut table = sanitized(Table {
        by_name: [("A".into(), row(" a"))].into(),
        rows: vec![row(" a"), row("b")],
    });
    assert_eq!(table.by_name, [("a".into(), row("a"))].into());
    table.rows.push(row("b"));
    assert_server_error(table.sanitize(), "`rows` cannot be sanitized");
    assert_eq!(table.rows, [row("a"), row("b"), row("b")]);
}

#[test]
fn keys_that_cleaning_makes_equal_are_refused_and_kept() {
    #[derive(Debug, Sieve, Validate)]
    struct Hosts(#[sieve(keys(replace("2", "01")))] BTreeMap<Ipv6Addr, u8>);
    let mut hosts = Hosts([(1.into(), 1), (2.into(), 2)].into());
    assert_eq!(found(hosts.sanitize()), ["::01:repeated_key"]);
    assert_eq!(hosts.0.len(), 2);
}

#[test]
fn a_shared_value_is_checked_but_not_changed() {
    #[derive(Debug, Sieve, Validate)]
    struct Holder {
        #[sieve(trim)]
        title: Arc<str>,
        row: Rc<Row>,
    }
    let title: Arc<str> = " a".into();
    let mut holder = sanitized(Holder {
        title: Arc::clone(&title),
        row: row(" b").into(),
    });
    let other_owner = Rc::clone(&holder.row);
    holder.sanitize().unwrap();
    assert_eq!(
        (&*holder.title, &*title, &*other_owner),
        ("a", " a", &row("b"))
    );

    let shared = Rc::new(row(" c"));
    holder.row = Rc::clone(&shared);
    assert_server_error(holder.sanitize(), "`row.name` cannot be sanitized");
}

#[test]
fn a_field_from_a_namespace_is_checked_but_a_rule_that_reads_one_is_an_error() {
    #[derive(Sieve, Validate)]
    struct Page {
        #[sieve(from = "get", min(1))]
        first: u8,
        #[sieve(gte("first"))]
        last: u8,
        #[sieve(rule = "max:{get:limit}")]
        size: Option<u8>,
        #[sieve(confirmed)]
        password: Option<String>,
    }
    let page = |first, size, password| Page {
        first,
        last: 2,
        size,
        password,
    };
    assert_eq!(found(page(0, None, None).validate()), ["first:min"]);
    assert_eq!(found(page(3, None, None).sanitize()), ["last:gte"]);
    assert_server_error(page(1, Some(1), None).validate(), "namespace `get`");
    assert_server_error(
        page(1, None, Some("a".into())).validate(),
        "`password_confirmation`",
    );
}

fn was_upper() -> Rule {
    Rule::validator("was_upper", |_, scope| {
        ensure(scope.as_sent().as_str() == Some("A"))
    })
}

fn ends_with_b() -> Rule {
    Rule::validator("last", |list, _| {
        ensure(list.entries().last() == Some("b".into()))
    })
}

#[test]
fn a_plugin_sees_the_value_as_it_was_and_all_of_a_list() {
    #[derive(Debug, Sieve, Validate)]
    struct Letters(#[sieve(max(2), self::ends_with_b, each(lower, self::was_upper))] Vec<String>);
    assert_eq!(
        found(Letters(texts(&["A", "B"])).sanitize()),
        ["1:was_upper"]
    );
    assert_eq!(found(Letters(texts(&["A"])).validate()), [":last"]);
}

#[test]
fn a_report_is_that_of_a_request() {
    #[derive(Debug, Sieve, Validate)]
    #[serde(rename_all = "camelCase")]
    #[sieve(check = Self::fits)]
    struct Booking {
        #[sieve(label = "The name", min(2), message = "{field}: {value}")]
        guest_name: String,
        #[sieve(secret, min(2), message = "{value}")]
        pin: String,
        #[sieve(max(4))]
        guest_count: u8,
    }
    impl Booking {
        fn fits(&self) -> Result<(), Blame> {
            ensure(self.guest_count < 3).map_err(|fault| Blame::field("guest_count", fault))
        }
    }
    let booking = |name: &str, guest_count| Booking {
        guest_name: name.into(),
        pin: name.into(),
        guest_count,
    };
    assert_eq!(
        booking("x", 5).validate().unwrap_err().render(Format::Flat),
        r#"{"guestName":["The name: x"],"pin":["pin is not valid"],"guestCount":["guestCount must be at most 4"]}"#
    );
    let report = booking("ann", 3).validate().unwrap_err().localized("de");
    assert_eq!(report.to_string(), "guestCount ist ungültig");
    let first = Validation::new().stop(Stop::First);
    assert_eq!(found(first.validate(&booking("x", 5))), ["guestName:min"]);
}

#[test]
fn settings_of_the_whole_struct_hold() {
    #[derive(Debug, Sieve, Validate)]
    #[sieve(blankable)]
    struct Search {
        #[sieve(trim, max(3))]
        author: String,
    }
    #[derive(Debug, Sieve, Validate)]
    #[sieve(dialect = "laravel")]
    struct Signup {
        #[sieve(min(2))]
        first_name: String,
        #[sieve(serde)]
        lasts: std::time::Duration,
    }
    assert_eq!(sanitized(Search { author: " ".into() }).author, "");
    let mut signup = Signup {
        first_name: " a".into(),
        lasts: std::time::Duration::ZERO,
    };
    signup.validate().unwrap();
    let report = signup.sanitize().unwrap_err();
    assert_eq!(
        report.to_string(),
        "first name must be at least 2 characters long"
    );
}

struct Taken;

impl Database for Taken {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        let values = lookup.values().iter();
        Box::pin(async { Ok(values.map(|value| value.as_str() == Some("ann")).collect()) })
    }
}

#[tokio::test]
async fn services_and_local_values_come_from_a_validation() {
    struct Reserved(&'static str);
    async fn is_free(name: &str, reserved: &Reserved) -> Verdict {
        ensure(name != reserved.0)
    }
    #[derive(Clone, Debug, Sieve, Validate)]
    #[sieve(async_check = Self::is_open)]
    struct Signup {
        #[sieve(lower, rule = "unique:users", async_check = is_free)]
        name: String,
        #[sieve(rule = "max:{local:seats}")]
        seats: u8,
    }
    impl Signup {
        async fn is_open(&self) -> Result<(), Blame> {
            ensure(self.seats != 3).map_err(|fault| Blame::field("seats", fault))
        }
    }
    let signup = |name: &str, seats| Signup {
        name: name.into(),
        seats,
    };
    let services = Services::new().database(Taken).state(Reserved("admin"));
    let without_locals = Validation::new().services(services);
    let all = without_locals.clone().local("seats", 5);

    let spawned = tokio::spawn(async move {
        assert_eq!(found(all.validate_async(&signup("Ann", 1)).await), [""; 0]);
        assert_eq!(
            found(all.sanitize_async(&mut signup("Ann", 6)).await),
            ["seats:max", "name:unique"]
        );
        assert_eq!(
            found(all.sanitize_async(&mut signup("Admin", 3)).await),
            ["name:invalid"]
        );
        assert_eq!(
            found(all.validate_async(&signup("bo", 3)).await),
            ["seats:invalid"]
        );
    });
    spawned.await.unwrap();
    assert_server_error(signup("bo", 1).validate(), "validate_async");
    assert_server_error(
        without_locals.validate_async(&signup("bo", 1)).await,
        "Validation::local",
    );
    let other_local = without_locals.local("rows", 5);
    assert_eq!(
        found(other_local.validate_async(&signup("bo", 1)).await),
        ["seats:max"]
    );
}
