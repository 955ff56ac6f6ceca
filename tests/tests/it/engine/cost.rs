//! Work and memory stay in proportion to the input. These tests count; none of them is timed.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use reqsieve::plugin::{Database, Found, Lookup};
use reqsieve::{Input, Json, Registry, Report, RuleSet, RuleSetBuilder, Value};
use serde_json::json;

use super::{faults, fields, run};

/// Rules in which the filter `counted` passes everything and counts its calls.
fn counting(toml: &str) -> (RuleSet, Arc<AtomicUsize>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let registry = Registry::new().with_validator("counted", "", move |_, _| {
        counter.fetch_add(1, Relaxed);
        Ok(())
    });
    let rules = RuleSetBuilder::from_toml(toml)
        .unwrap()
        .build_with(&registry);
    (rules.unwrap(), calls)
}

fn chain(depth: usize, last: &str) -> String {
    format!(
        r#"{{"v":{}{last}{}}}"#,
        r#"{"y":1,"next":"#.repeat(depth),
        "}".repeat(depth)
    )
}

#[test]
fn recursive_alternatives_do_not_double_the_work_at_each_level() {
    for either in [
        "'any:(type:with_x),(type:with_y)'",
        "{ variants = { x = 'type:with_x', y = 'type:with_y' } }",
    ] {
        let (rules, calls) = counting(&format!(
            "[types]
            with_x.fields = {{ next = 'counted|type:either', x = 'required' }}
            with_y.fields = {{ next = 'counted|type:either', y = 'required' }}
            either = {either}
            [fields]
            v = 'type:either'"
        ));
        for (last, is_valid) in [(r#"{"y":1}"#, true), (r#"{"z":1}"#, false)] {
            let text = chain(30, last);
            let tree: Value<'_> = serde_json::from_str(&text).unwrap();
            let decoded = Json::new(text.as_bytes());
            for result in [rules.check(&decoded), rules.check(&tree)] {
                assert_eq!(
                    result.map_err(|report| report.status()).err(),
                    (!is_valid).then_some(400)
                );
            }
            assert!(calls.swap(0, Relaxed) < 4 * 30 * 30);
        }
    }
}

#[test]
fn the_budget_ends_work_that_cannot_be_shared() {
    let (rules, calls) = counting(
        "[types]\nlink.fields.next = 'type:twice'\ntwice = 'counted|unchanged:(type:link)|any:(type:link)'\n[fields]\nv = 'type:twice'",
    );
    let text = chain(30, "{}").replace(r#""y":1,"#, "");
    assert_eq!(run(&rules, &text), ":too_costly");
    assert!(calls.load(Relaxed) < 200_000);
}

#[test]
fn a_condition_that_many_entries_share_is_tested_once() {
    let (rules, calls) = counting("[fields]\n'v.*' = 'when:a,(each:(counted)),(integer)'");
    let input = json!({ "a": vec![1; 3000], "v": vec!["1"; 3000] }).to_string();
    assert!(run(&rules, &input).starts_with(r#"{"v":[1,1,"#));
    assert_eq!(calls.load(Relaxed), 3000);
}

#[test]
fn a_condition_that_reads_the_entry_is_tested_for_each() {
    let rules = fields("'v.*.x' = 'when:a,(gt:v.*.y),(required)'");
    assert_eq!(
        run(&rules, r#"{"a":5,"v":[{"y":9},{"y":1},{"y":9}]}"#),
        "v.1.x:required"
    );
}

#[test]
fn a_long_text_may_be_compared_with_many_entries() {
    let input = json!({ "a": "n".repeat(100_000), "v": vec!["x"; 1300] }).to_string();
    assert!(run(&fields("'v.*' = 'different:a'"), &input).starts_with('{'));
}

#[test]
fn large_ordinary_input_is_not_too_costly() {
    let rules = fields(
        "tags = 'list|trim'\n'rows.*.a' = 'required_with:tags,note|required_unless:note,x|different:kind'\n'rows.*.b' = 'distinct|in_array:tags|different:tags'",
    );
    let tags: Vec<_> = (0..20_000).map(|n| format!("t{n}")).collect();
    let rows: Vec<_> = tags.iter().map(|tag| json!({ "a": 1, "b": tag })).collect();
    let input =
        json!({ "tags": tags, "note": "n".repeat(100_000), "kind": "k".repeat(900), "rows": rows });
    assert!(run(&rules, &input.to_string()).starts_with('{'));
}

/// Has no rows, and counts the values that it is asked for.
#[derive(Default)]
struct Empty(AtomicUsize);

impl Database for Empty {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        self.0.fetch_add(lookup.values().len(), Relaxed);
        Box::pin(async { Ok(vec![false; lookup.values().len()]) })
    }
}

fn look_up(rules: &RuleSet, input: &impl Input) -> (Report, usize) {
    let database = Empty::default();
    let mut task = std::task::Context::from_waker(std::task::Waker::noop());
    let std::task::Poll::Ready(result) =
        std::pin::pin!(rules.check_with(input, &database)).poll(&mut task)
    else {
        panic!("the database is always ready");
    };
    (result.unwrap_err(), database.0.load(Relaxed))
}

#[test]
fn a_list_of_the_wrong_size_sends_no_entry_to_the_database() {
    let input = Json::new(br#"{"v":[1,2,3],"w":4}"#);
    for lines in [
        "v = 'list|max:2'\n'v.*' = 'exists:t,c'",
        "v = 'list|max:2|each:(exists:t,c)'",
        "v = 'each:(exists:t,c)|max_length:2'",
        "v = 'list|lt:3|exists:t,c'",
    ] {
        let (report, asked) = look_up(&fields(&format!("{lines}\nw = 'exists:t,c'")), &input);
        assert!(faults(&report).ends_with(" w:exists"), "{lines}");
        assert_eq!((report.count(), asked), (2, 1), "{lines}");
    }
}

#[test]
fn a_long_name_is_not_copied_for_each_entry() {
    let text = json!({ "v": { "k".repeat(50_000): { "ids": vec![1; 25_000] } } }).to_string();
    let input = Json::new(text.as_bytes());
    let memory = allocation_counter::measure(|| {
        let outcome = fields("'v.*.ids.*' = 'integer'").outcome(&input);
        assert!(outcome.is_valid() && outcome.passed().count() == 25_000);
        let (report, asked) = look_up(&fields("'v.*.ids.*' = 'exists:t,c'"), &input);
        assert_eq!((report.count(), asked), (25_000, 25_000));
    });
    assert!(memory.bytes_max < 30 << 20, "{memory:?}");
}

#[test]
fn starting_the_html_parser_is_paid_for() {
    let rules = fields("'v.*' = 'string|clean_html'");
    let verdict = |entry: &str, count: usize| {
        let body = json!({"v": vec![entry; count]}).to_string();
        let result = rules.check(&Json::new(body.as_bytes())).map(drop);
        result.map_err(|report| faults(&report))
    };
    assert_eq!(verdict("<p>Hi <b>you</b></p>", 5000), Ok(()));
    assert_eq!(verdict("a & b < c", 50_000), Ok(()));
    assert_eq!(verdict("<b>", 10_000), Err(":too_costly".to_owned()));
}

#[test]
fn a_variant_may_read_within_its_own_union() {
    let rules = fields("n = { variants = { only = 'integer|max:{n}' } }");
    assert_eq!(run(&rules, r#"{"n":4}"#), r#"{"n":4}"#);

    let rules = fields("'v.*'.variants.only.fields.sku = 'trim|distinct'");
    assert_eq!(
        run(&rules, r#"{"v":[{"sku":"a"},{"sku":" b"}]}"#),
        r#"{"v":[{"sku":"a"},{"sku":"b"}]}"#
    );
    assert_eq!(
        run(&rules, r#"{"v":[{"sku":"a"},{"sku":"a"}]}"#),
        "v.0.sku:distinct v.1.sku:distinct"
    );
}
