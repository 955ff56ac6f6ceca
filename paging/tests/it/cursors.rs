use std::collections::BTreeMap;

use proptest::prelude::*;
use reqsieve_paging::Paging;
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct After {
    title: String,
    id: u64,
}

fn signing() -> Paging {
    Paging::new().cursor_key("test key")
}

/// Clients hold cursors like these. Never change them: every release must open them.
#[test]
fn version_1_cursors_still_open() {
    let after = After {
        title: "Café".into(),
        id: 300,
    };
    let plain = "AaJldGl0bGVlQ2Fmw6liaWQZASydnWqPJGK0WwbfZ24FPrOe";
    let signed = "AaJldGl0bGVlQ2Fmw6liaWQZASxE4O2FfDLLLR_ImoEZswYB";
    assert_eq!(Paging::new().open::<After>(plain).unwrap(), after);
    assert_eq!(signing().open::<After>(signed).unwrap(), after);
    assert_eq!(
        Paging::new()
            .open::<u8>("AREEpgkUQo2yCyuoRxhOwKRB")
            .unwrap(),
        17
    );
}

#[test]
fn a_cursor_needs_its_own_key_and_type() {
    let (plain, signed) = (Paging::new().seal(&7).unwrap(), signing().seal(&7).unwrap());
    let reports = [
        signing().open::<u8>(&plain).unwrap_err(),
        Paging::new().open::<u8>(&signed).unwrap_err(),
        Paging::new()
            .cursor_key("another")
            .open::<u8>(&signed)
            .unwrap_err(),
        signing().open::<After>(&signed).unwrap_err(),
        // A sound tag on two values in a row.
        Paging::new()
            .open::<u8>("ARERK0ew97eZx208_M8ZfFkBuQ")
            .unwrap_err(),
    ];
    for report in reports {
        let violation = &report.violations()[0];
        assert_eq!(
            (report.status(), violation.field(), violation.code()),
            (400, Some("cursor"), "invalid_cursor")
        );
    }
}

#[test]
fn an_empty_key_is_a_server_error_and_no_key_is_shown() {
    assert_eq!(
        Paging::new().cursor_key("").seal(&1).unwrap_err().status(),
        500
    );
    assert_eq!(
        Paging::new()
            .cursor_key("")
            .open::<u8>("AQ")
            .unwrap_err()
            .status(),
        500
    );
    let shown = format!(
        "{:?} {:?}",
        signing(),
        signing().cursor_page_of_url::<u8>("/").unwrap()
    );
    assert!(
        !shown.contains("test key") && !shown.contains("116, 101"),
        "{shown}"
    );
}

#[test]
fn links_replace_the_cursor_where_it_stands() {
    let seal = |id: u8| signing().seal(&id).unwrap();
    let url = format!("https://example.com/b?a=1&cursor={}&z=%7e", seal(5));
    let page = signing().cursor_page_of_url::<u8>(&url).unwrap();
    assert_eq!(
        (page.cursor(), page.is_paged(), page.next_uri()),
        (Some(&5), true, None)
    );
    assert!(page.redirect::<()>().is_none());

    let page = page.with_prev(&1).unwrap().with_next(&9).unwrap();
    let at = |id| {
        format!(
            "https://example.com/b?a=1&cursor={}&z=%7e&pagesize=100",
            seal(id)
        )
    };
    let first = "https://example.com/b?a=1&z=%7e&pagesize=100".to_owned();
    assert_eq!(
        page.links().collect::<Vec<_>>(),
        [("first", first), ("prev", at(1)), ("next", at(9))]
    );
    assert_eq!(page.resource_uri(), "https://example.com/b?a=1&z=%7e");
}

#[test]
fn a_list_that_changes_is_read_without_gaps_or_repeats() {
    let mut list: Vec<u32> = (1..=10).collect();
    let (mut seen, mut next) = (Vec::new(), Some("/list?pagesize=3".to_owned()));
    while let Some(url) = next {
        let page = signing().cursor_page_of_url::<u32>(&url).unwrap();
        let rest = list.iter().copied().filter(|id| Some(id) > page.cursor());
        let items: Vec<u32> = rest.take(page.size() as usize).collect();
        next = items
            .last()
            .and_then(|last| page.with_next(last).unwrap().next_uri());
        seen.extend(items);
        list.remove(0);
    }
    assert_eq!(seen, (1..=10).collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn any_value_comes_back(value: (i128, u64, Option<String>, Vec<u8>, BTreeMap<(i8, bool), char>), bits: u64) {
        let float = Some(f64::from_bits(bits)).filter(|float| !float.is_nan());
        let value = (value, float, f64::INFINITY);
        let cursor = signing().seal(&value).unwrap();
        prop_assert!(cursor.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)));
        prop_assert_eq!(Some(value), signing().open(&cursor).ok());
    }

    #[test]
    fn any_damage_is_a_400(value: String, at: prop::sample::Index, put in "[A-Za-z0-9_=é-]{0,2}", signs: bool) {
        let paging = if signs { signing() } else { Paging::new() };
        let cursor = paging.seal(&value).unwrap();
        let (at, mut damaged) = (at.index(cursor.len()), cursor.clone());
        damaged.replace_range(at..=at, &put);
        prop_assume!(damaged != cursor);
        prop_assert_eq!(paging.open::<String>(&damaged).unwrap_err().status(), 400);
        prop_assert_eq!(paging.open::<String>(&cursor[..at]).unwrap_err().status(), 400);
    }
}

#[test]
fn an_old_key_opens_cursors_but_signs_none() {
    let rotated = Paging::new()
        .cursor_key("new key")
        .old_cursor_key("other")
        .old_cursor_key("test key");
    assert_eq!(rotated.open::<u8>(&signing().seal(&7).unwrap()).unwrap(), 7);

    let new = rotated.seal(&7).unwrap();
    assert_eq!(new, Paging::new().cursor_key("new key").seal(&7).unwrap());
    assert_eq!(rotated.open::<u8>(&new).unwrap(), 7);

    let unsigned = Paging::new().seal(&7).unwrap();
    assert_eq!(rotated.open::<u8>(&unsigned).unwrap_err().status(), 400);
    let only_old = Paging::new().old_cursor_key("test key");
    assert_eq!(only_old.open::<u8>(&unsigned).unwrap_err().status(), 500);
}
