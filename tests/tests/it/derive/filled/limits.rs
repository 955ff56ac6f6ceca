//! What a check of a filled value costs.

use std::collections::HashMap;

use allocation_counter::measure;
use reqsieve::{Sieve, Validate};

use super::{found, texts};

#[derive(Debug, Sieve, Validate)]
struct Blob {
    #[sieve(trim, lower, email)]
    owner: String,
    #[sieve(min_length(8))]
    password: String,
    #[sieve(same("password"))]
    again: String,
    note: String,
    #[sieve(between(1, 99))]
    count: u32,
    #[sieve(between(0, 1))]
    share: f32,
    #[sieve(required)]
    part: Option<Part>,
    #[sieve(max(3), each(alpha))]
    tags: Vec<String>,
    #[sieve(each(alpha))]
    labels: HashMap<u32, String>,
    #[sieve(max(1_048_576))]
    content: Vec<u8>,
}

#[derive(Debug, Sieve, Validate)]
struct Part {
    #[sieve(min(0))]
    weight: f64,
}

fn blob() -> Blob {
    Blob {
        owner: "Ann@example.com".into(),
        password: "correct horse".into(),
        again: "correct horse".into(),
        note: String::new(),
        count: 7,
        share: 0.25,
        part: Some(Part { weight: 0.5 }),
        tags: texts(&["sea", "whale"]),
        labels: [(1, "one".to_owned())].into(),
        content: vec![7; 1 << 20],
    }
}

#[test]
fn a_value_that_passes_costs_no_allocation() {
    let blob = blob();
    blob.validate().unwrap();
    assert_eq!(measure(|| blob.validate().unwrap()).count_total, 0);
}

#[test]
fn a_large_list_is_not_copied_to_refuse_it_or_to_clean_its_neighbour() {
    let mut blob = blob();
    blob.content.push(7);
    assert_eq!(found(blob.validate()), ["content:max"]);
    let memory = measure(|| assert_eq!(found(blob.sanitize()), ["content:max"]));
    assert!(memory.bytes_total < 10_000, "{memory:?}");
    assert_eq!(blob.owner, "ann@example.com");
}

#[derive(Debug, Default, Sieve, Validate)]
struct Link {
    #[sieve(trim, alpha)]
    name: Option<String>,
    next: Option<Box<Link>>,
}

impl Drop for Link {
    fn drop(&mut self) {
        while let Some(mut next) = self.next.take() {
            self.next = next.next.take();
        }
    }
}

fn chain(length: usize, last: &str) -> Link {
    let last = Link {
        name: Some(last.into()),
        next: None,
    };
    (1..length).fold(last, |next, _| Link {
        name: None,
        next: Some(next.into()),
    })
}

#[test]
fn a_recursive_value_is_checked_to_the_limit_and_too_deep_beyond_it() {
    #[derive(Sieve, Validate)]
    struct Compared {
        #[sieve(distinct)]
        chains: Vec<Link>,
    }
    let check = || {
        assert_eq!(
            found(chain(200, "7").validate()),
            ["next.".repeat(199) + "name:alpha"]
        );
        chain(200, " a").sanitize().unwrap();
        let mut long = chain(100_000, "a");
        let results = [
            long.validate(),
            long.sanitize(),
            Compared { chains: vec![long] }.validate(),
        ];
        for result in results {
            assert_eq!(result.unwrap_err().violations()[0].code(), "too_deep");
        }
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(check).unwrap().join().unwrap();
}

#[test]
fn many_entries_that_read_one_another_are_not_too_costly() {
    #[derive(Sieve, Validate)]
    struct Row {
        #[sieve(distinct)]
        id: u32,
        #[sieve(lte("id"))]
        parent: u32,
    }
    let mut rows: Vec<_> = (0..50_000).map(|id| Row { id, parent: id / 2 }).collect();
    rows.validate().unwrap();
    rows[49_999].id = 49_998;
    assert_eq!(
        found(rows.sanitize()),
        ["49998.id:distinct", "49999.id:distinct"]
    );
}
