//! What can be said of speed without a clock.

use std::borrow::Cow;
use std::hint::black_box;

use allocation_counter::measure;
use axum::body::Body;
use axum::extract::FromRequest;
use axum::http::request::Builder;
use axum::http::{Extensions, Request};
use futures_util::FutureExt;
use reqsieve::web::Sieved;
use reqsieve::{Context, Form, Json, Messages, Pipeline, Registry, RuleSetBuilder, Sieve};
use reqsieve_benches::models::{Country, Direction, Sort, Terms};
use reqsieve_benches::{contestants, router, workloads};
use tower_service::Service;

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "it is only filled")]
struct Search<'a> {
    #[sieve(trim, between(1, 100))]
    q: &'a str,
    page: u32,
    #[sieve(between(1, 100))]
    pagesize: u32,
    sort: Sort,
    order: Direction,
    #[sieve(min(0))]
    min_price: f64,
    #[sieve(min(0))]
    max_price: f64,
    in_stock: bool,
}

#[derive(Debug, Sieve)]
#[expect(dead_code, reason = "it is only filled")]
struct Signup<'a> {
    #[sieve(trim, lower, between(3, 20), alpha_num().ascii())]
    username: Cow<'a, str>,
    #[sieve(email)]
    email: &'a str,
    #[sieve(between(8, 72))]
    password: &'a str,
    #[sieve(same("password"))]
    password_confirmation: &'a str,
    #[sieve(between(13, 120))]
    age: u8,
    #[sieve(url)]
    website: &'a str,
    #[sieve(ip)]
    ip: &'a str,
    country: Country,
    #[sieve(regex("/^[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}$/"))]
    postcode: &'a str,
    terms: Terms,
}

/// The allocations of a job's second run: the first compiles its rules.
fn allocations(job: impl Fn()) -> u64 {
    job();
    measure(job).count_total
}

#[test]
fn every_contestant_does_the_whole_job() {
    contestants::verify();
}

#[test]
fn through_the_router_both_sides_give_the_same_results() {
    for workload in router::workloads() {
        workload.verify();
    }
}

#[test]
fn a_search_allocates_twice_from_request_to_struct() {
    let request = reqsieve::http::Request::get(format!("/?{}", workloads::SEARCH))
        .body("")
        .unwrap();
    let search = || {
        assert_eq!(
            Search::sieve(&Context::from_request(&request).unwrap())
                .unwrap()
                .q,
            "wireless headphones & case"
        )
    };
    assert_eq!(allocations(search), 2);
}

#[test]
fn a_signup_also_allocates_the_name_that_it_changes() {
    let signup = || {
        assert_eq!(
            Signup::sieve(&Form::body(workloads::SIGNUP.as_bytes()))
                .unwrap()
                .username,
            "sampleuser42"
        )
    };
    assert_eq!(allocations(signup), 3);
}

#[test]
fn an_applications_own_messages_are_not_worded_anew_for_each_fault() {
    let refusal = |messages| {
        let registry = Registry::new().with_messages(messages);
        allocations(|| {
            let form = Form::body(workloads::SIGNUP_BAD.as_bytes());
            let rules = Signup::rules(&registry).unwrap();
            assert_eq!(rules.check(&form).unwrap_err().count(), 5);
        })
    };
    let own = Messages::new().with_message("en", "email", "{field} looks wrong");
    assert_eq!(refusal(own), refusal(Messages::new()));
}

/// The allocations of `Sieved<T>` for a request that passes.
fn through_the_extractor<T: for<'a> Sieve<'a> + Send>(request: &Request<&'static str>) -> u64 {
    let extract = || {
        let request = request.clone().map(Body::from);
        let job = || {
            assert!(
                Sieved::<T>::from_request(request, &())
                    .now_or_never()
                    .unwrap()
                    .is_ok()
            )
        };
        measure(job).count_total
    };
    extract();
    extract()
}

#[test]
fn the_extractor_allocates_the_text_the_table_and_the_strings() {
    #[derive(Sieve)]
    #[expect(dead_code, reason = "it is only filled")]
    struct Visit {
        #[sieve(email)]
        email: String,
        #[sieve(between(1, 100))]
        page: Option<u32>,
        sort: Option<Sort>,
    }

    let fields = "email=ann%40example.com&page=2";
    let with_host = |request: Builder| request.header("host", "example.com");
    let query = with_host(Request::get(format!("/?{fields}"))).body("");
    let form = with_host(Request::post("/"))
        .header("content-type", "application/x-www-form-urlencoded")
        .body(fields);
    for request in [query, form] {
        let mut request = request.unwrap();
        *request.extensions_mut() = as_a_router_leaves_them();
        assert_eq!(through_the_extractor::<Visit>(&request), 3, "{request:?}");
    }
}

fn as_a_router_leaves_them() -> Extensions {
    let keep = |request: axum::extract::Request| async move { (request.extensions().clone(), ()) };
    let mut router = axum::Router::new().route("/", axum::routing::get(keep));
    let Ok(response) = router
        .call(Request::new(Body::empty()))
        .now_or_never()
        .unwrap();
    let mut extensions = response.extensions().clone();
    extensions.remove::<axum::extract::OriginalUri>();
    extensions
}

#[test]
fn passing_checks_allocate_nothing() {
    for (rule, input) in workloads::COMMON_FILTERS {
        let pipeline = Pipeline::new(rule).unwrap();
        assert_eq!(
            allocations(|| drop(black_box(pipeline.check(input).unwrap()))),
            0,
            "{rule}"
        );
    }
}

#[test]
fn memory_grows_in_step_with_the_input() {
    let file = include_str!("../data/order.rules.toml").replace("max:5000", "max:50000");
    let rules = RuleSetBuilder::from_toml(&file).unwrap().build().unwrap();
    let [bulk, tenfold] = [2000, 20_000].map(workloads::order).map(|input| {
        measure(|| drop(rules.check(&Json::new(input.as_bytes())).unwrap())).bytes_max
    });
    println!("peak bytes: {bulk} and {tenfold}");
    assert!(tenfold <= 12 * bulk, "{bulk} and {tenfold}");
}

#[test]
fn both_libraries_agree_on_filled_values_and_ours_allocates_nothing() {
    for workload in router::filled::workloads() {
        assert_eq!(
            [(workload.ours)(), (workload.garde)()],
            [workload.count; 2],
            "{workload:?}"
        );
        assert_eq!(
            measure(|| _ = (workload.ours)()).count_total,
            0,
            "{workload:?}"
        );
    }
    for workload in router::filled::refused() {
        assert_eq!(
            [(workload.ours)(), (workload.garde)()],
            [0, 0],
            "{workload:?}"
        );
    }
}
