//! `async_check`, and a struct's check with several faults.

use std::sync::{Arc, Mutex};

use reqsieve::plugin::{Database, Fault, Found, Lookup, Verdict, ensure};
use reqsieve::{Blame, Context, Json, Registry, Report, Services, Sieve, Stop};

use super::{details, faults, json};

/// The application's state: it keeps what each check was asked.
#[derive(Clone, Default)]
struct Asked(Arc<Mutex<Vec<String>>>);

impl Asked {
    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

/// Has a row for the value `known`.
struct Users;

impl Database for Users {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        let values = lookup.values().iter();
        Box::pin(async {
            Ok(values
                .map(|value| value.as_str() == Some("known"))
                .collect())
        })
    }
}

async fn is_free(name: &str, asked: &Asked) -> Verdict {
    tokio::task::yield_now().await;
    asked.0.lock().unwrap().push(name.to_owned());
    match name {
        "admin" => Err(Fault::new()
            .code("reserved")
            .message("{field} {value} is reserved")),
        "crash" => Err(Fault::internal("the directory is down")),
        _ => Ok(()),
    }
}

async fn is_even(number: &u8) -> Verdict {
    ensure(number.is_multiple_of(2))
}

async fn checked<T: for<'a> Sieve<'a>>(text: &str, asked: &Asked) -> Result<T, Report> {
    let services = Services::new().database(Users).state(asked.clone());
    let input = Json::new(text.as_bytes());
    T::rules(Registry::global())?
        .check_with(&input, &services)
        .await
}

#[derive(Debug, Sieve)]
struct Account {
    #[sieve(trim, min(3), rule = "unique:users", async_check = is_free, label = "the name")]
    name: String,
    #[sieve(async_check = is_even, check = |seats| ensure(*seats < 9))]
    seats: u8,
}

#[tokio::test]
async fn a_check_gets_the_clean_value_and_the_state() {
    let asked = Asked::default();
    let account: Account = checked(r#"{"name": " ann ", "seats": "2"}"#, &asked)
        .await
        .unwrap();
    assert_eq!((&*account.name, account.seats), ("ann", 2));
    assert_eq!(asked.take(), ["ann"]);
}

#[tokio::test]
async fn its_fault_joins_those_of_other_fields() {
    let account = async |text| checked::<Account>(text, &Asked::default()).await;
    assert_eq!(
        faults(account(r#"{"name": "admin", "seats": 3}"#).await),
        ["name:reserved", "seats:invalid"]
    );
    assert_eq!(
        details(account(r#"{"name": "admin"}"#).await),
        ["seats is required", "the name admin is reserved"]
    );
    assert_eq!(
        faults(account(r#"{"name": "ann", "seats": 11}"#).await),
        ["seats:invalid"]
    );
}

#[tokio::test]
async fn it_runs_only_if_the_fields_filters_and_look_ups_pass() {
    let asked = Asked::default();
    for (name, fault) in [("x", "name:min"), ("known", "name:unique")] {
        let text = format!(r#"{{"name": "{name}", "seats": 2}}"#);
        assert_eq!(faults(checked::<Account>(&text, &asked).await), [fault]);
    }
    assert!(asked.take().is_empty());
}

#[tokio::test]
async fn a_check_that_cannot_run_is_a_server_error() {
    const VALID: &str = r#"{"name": "ann", "seats": 2}"#;
    let crashed = checked::<Account>(r#"{"name": "crash", "seats": 2}"#, &Asked::default()).await;
    let rules = Account::rules(Registry::global()).unwrap();
    let stateless = rules.check_with(&Json::new(VALID.as_bytes()), &Users).await;
    let unawaited = json::<Team>(r#"{"members": []}"#).map(drop);
    for (result, cause) in [
        (crashed.map(drop), "is down"),
        (stateless.map(drop), "Asked`"),
        (unawaited, "check_with"),
    ] {
        let report = result.unwrap_err();
        assert_eq!(report.status(), 500);
        assert!(report.to_string().contains(cause), "{report}");
    }
}

#[derive(Clone, Debug, Sieve)]
struct Name(#[sieve(async_check = is_free)] String);

#[derive(Debug, Sieve)]
struct Team {
    #[sieve(max(3))]
    members: Vec<Name>,
}

#[tokio::test]
async fn entries_are_checked_unless_there_are_too_many() {
    let asked = Asked::default();
    let team: Team = checked(r#"{"members": ["a"]}"#, &asked).await.unwrap();
    assert_eq!(team.members[0].0, "a");
    assert_eq!(
        faults(checked::<Team>(r#"{"members": ["admin", "b"]}"#, &asked).await),
        ["members.0:reserved"]
    );
    assert_eq!(asked.take(), ["a", "admin", "b"]);
    assert_eq!(
        faults(checked::<Team>(r#"{"members": ["a", "b", "c", "d"]}"#, &asked).await),
        ["members:max"]
    );
    assert!(asked.take().is_empty());
}

#[tokio::test]
async fn only_the_chosen_variant_is_checked() {
    #[derive(Debug, Sieve)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum Guest {
        Pair { name: Name, partner: String },
        Single { name: Name },
    }
    let asked = Asked::default();
    assert_eq!(
        faults(checked::<Guest>(r#"{"name": "admin"}"#, &asked).await),
        ["name:reserved"]
    );
    assert_eq!(asked.take(), ["admin"]);
}

#[derive(Clone, Debug, Sieve)]
#[sieve(async_check = Self::is_in_stock, async_check = Self::is_small, rename_all = "camelCase")]
struct Order {
    #[sieve(label = "the coupon")]
    #[expect(dead_code)]
    coupon_code: Option<Name>,
    #[sieve(each(label = "an amount"))]
    amounts: Vec<u8>,
}

impl Order {
    async fn is_in_stock(&self, asked: &Asked) -> Result<(), Vec<Blame>> {
        asked.0.lock().unwrap().push("stock".into());
        let large = self
            .amounts
            .iter()
            .enumerate()
            .filter(|(_, amount)| **amount > 5);
        let mut all: Vec<_> = large
            .map(|(at, _)| Blame::field(format!("amounts.{at}"), Fault::new()))
            .collect();
        if all.is_empty() {
            return Ok(());
        }
        all.push(Blame::field("coupon_code", Fault::new().code("void")));
        Err(all)
    }

    async fn is_small(&self) -> Verdict {
        ensure(self.amounts.len() < 3)
    }
}

#[tokio::test]
async fn a_structs_checks_all_run_and_may_blame_several_fields() {
    #[derive(Debug, Sieve)]
    #[expect(dead_code)]
    struct Basket {
        order: Order,
    }
    const TEXT: &str = r#"{"order": {"amounts": [9, 1, 7]}}"#;
    let asked = Asked::default();
    assert_eq!(
        faults(checked::<Basket>(TEXT, &asked).await),
        [
            "order.amounts.0:invalid",
            "order.amounts.2:invalid",
            "order.couponCode:void",
            "order:invalid"
        ]
    );
    assert_eq!(
        details(checked::<Basket>(TEXT, &asked).await)[1..3],
        ["an amount is not valid", "the coupon is not valid"]
    );

    let rules = Basket::rules(Registry::global()).unwrap().stop(Stop::First);
    let services = Services::new().state(asked);
    let first = rules
        .check_with(&Json::new(TEXT.as_bytes()), &services)
        .await;
    assert_eq!(faults(first), ["order.amounts.0:invalid"]);
}

#[tokio::test]
async fn a_structs_check_waits_for_its_fields_checks() {
    let asked = Asked::default();
    let order = checked::<Order>(r#"{"couponCode": "admin", "amounts": [9]}"#, &asked).await;
    assert_eq!(faults(order), ["couponCode:reserved"]);
    assert_eq!(asked.take(), ["admin"]);
}

#[tokio::test]
async fn a_flattened_struct_blames_a_field_in_its_own_namespace() {
    #[derive(Debug, Sieve)]
    #[expect(dead_code)]
    struct Flat {
        #[sieve(flatten)]
        order: Order,
    }
    let request = http::Request::post("/?couponCode=a").header("content-type", "application/json");
    let request = request.body(r#"{"amounts": [9]}"#).unwrap();
    let (cx, services) = (
        Context::from_request(&request).unwrap(),
        Services::new().state(Asked::default()),
    );
    let rules = Flat::rules(Registry::global()).unwrap();
    let report = rules.check_with(&cx, &services).await.unwrap_err();
    let sources: Vec<_> = report
        .violations()
        .iter()
        .map(|fault| (fault.source(), fault.field()))
        .collect();
    assert_eq!(
        sources,
        [("post", Some("amounts.0")), ("get", Some("couponCode"))]
    );
}

#[tokio::test]
async fn a_generic_type_takes_an_async_closure() {
    #[derive(Debug, Sieve)]
    struct Pair<T> {
        #[sieve(async_check = async |all: &Vec<T>| ensure(all.len() == 2))]
        #[expect(dead_code)]
        all: Vec<T>,
    }
    assert_eq!(
        faults(checked::<Pair<u8>>(r#"{"all": [1]}"#, &Asked::default()).await),
        ["all:invalid"]
    );
}

#[test]
fn a_plain_check_may_blame_several_fields_too() {
    #[derive(Debug, Sieve)]
    #[sieve(check = Self::both)]
    struct Span {
        from: u8,
        to: u8,
    }
    impl Span {
        fn both(&self) -> Result<(), Vec<Blame>> {
            let names = &["from", "to"][..usize::from(self.from + self.to)];
            Err(names
                .iter()
                .map(|name| Blame::field(*name, Fault::new()))
                .collect())
        }
    }
    assert_eq!(
        faults(json::<Span>(r#"{"from": 1, "to": 1}"#)),
        ["from:invalid", "to:invalid"]
    );
    assert_eq!(
        faults(json::<Span>(r#"{"from": 0, "to": 0}"#)),
        [":invalid"]
    );
}
