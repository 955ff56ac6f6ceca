//! The family's rules once more, in plain Rust, as they hold for a finished value.

use reqsieve::Patch;
use serde_json::Value;

use super::types::{
    Adjacent, Compartment, Country, Even, External, Family, Internal, Line, Order, Search, Span,
    Term, Tree,
};

/// Panics with the rule that does not hold. `sent` is what the value was made from.
pub(crate) fn assert_rules_hold(made: &Family, sent: &Value) {
    made.order.iter().for_each(order);
    if let Some(made) = &made.search {
        search(made, &sent["search"]);
    }
    if let Some(alarm) = &made.alarm {
        assert!(alarm.at <= 23);
        internal(&alarm.target);
        alarm.repeat.iter().for_each(external);
    }
    made.internal.iter().for_each(internal);
    made.external.iter().for_each(external);
    made.adjacent.iter().for_each(adjacent);
    made.terms.iter().for_each(term);
    made.tree.iter().for_each(tree);
    if let Some(page) = &made.page {
        assert!(!page.entries.is_empty() && page.size <= 5);
        page.entries.iter().for_each(even);
    }
    assert!((1..=3).contains(&made.level));
    if let Patch::Value(nickname) = &made.nickname {
        assert!(is_trimmed_within(nickname, 3));
    }
    made.evens.iter().flatten().for_each(even);
    maps(made);
    sets(made);
    secrets(made);
}

fn is_trimmed_within(text: &str, most: usize) -> bool {
    text == text.trim() && text.chars().count() <= most
}

fn maps(made: &Family) {
    assert!(made.seats.keys().all(|seat| *seat <= 100));
    made.seats.values().for_each(country);
    assert!(made.aliased.keys().all(|seat| *seat <= 100));
    assert!(
        made.boxed
            .iter()
            .flat_map(|map| map.keys())
            .all(|seat| *seat <= 100)
    );
    assert!(made.rows.iter().flatten().all(|(seat, _)| *seat <= 100));
    made.prices.keys().for_each(country);
    made.prices.values().for_each(even);
    assert!(
        made.owners
            .keys()
            .all(|id| id.text.len() <= 3 && id.text == id.text.to_lowercase())
    );
    made.pointed.keys().for_each(country);
}

fn sets(made: &Family) {
    if let Some(guests) = &made.guests {
        assert!(guests.len() >= 2);
        assert!(
            guests
                .iter()
                .all(|guest| *guest == guest.trim().to_lowercase())
        );
    }
    assert!(made.numbers.iter().all(|numbers| numbers.len() == 2));
    if let Some(countries) = &made.countries {
        assert!((2..=3).contains(&countries.len()));
        countries.iter().for_each(country);
    }
}

fn secrets(made: &Family) {
    assert!(matches!(made.pin.as_deref(), None | Some("1234" | "4321")));
    assert!(made.codes.iter().all(|code| code == "ab"));
    if let Some(vault) = &made.vault {
        assert!(vault.word == "ab" && vault.number <= 86421);
        assert!(
            vault
                .more
                .iter()
                .all(|Compartment::Key { key }| key == "ab")
        );
    }
    if let Some(login) = &made.login {
        let password = &login.credentials.password.0;
        assert!(login.user.len() == 1 && password.len() <= 4);
        assert!(
            login
                .credentials
                .again
                .iter()
                .all(|again| again == password)
        );
    }
}

fn order(order: &Order) {
    assert!(!order.name.is_empty() && is_trimmed_within(&order.name, 3));
    assert!(!order.flag || order.count.is_some());
    assert!(order.tags.len() <= 3);
    for (index, tag) in order.tags.iter().enumerate() {
        assert!(*tag == tag.trim().to_lowercase() && !order.tags[..index].contains(tag));
    }
    assert!(order.lines.keys().all(|key| key.len() <= 1));
    order.lines.values().for_each(line);
}

fn line(line: &Line) {
    assert!(line.a >= 1 && line.b.is_none_or(|b| i32::from(b) >= i32::from(line.a)));
}

/// A flattened `Option` that was sent whole, and with the right types, must not become `None`.
fn search(search: &Search, sent: &Value) {
    let is_whole = |keys: [&str; 2]| {
        keys.iter()
            .all(|key| sent[key].as_u64().is_some_and(|number| number < 128))
    };
    assert!(search.q.len() <= 3 && (1..=5).contains(&search.paging.limit));
    assert!(search.span.is_some() || !is_whole(["from", "to"]));
    search.span.iter().for_each(span);
    assert!(search.near.is_some() || !is_whole(["lat", "lon"]));
    assert!(search.near.iter().all(|near| near.lat > 0 && near.lon <= 1));
    assert!(
        search.rest.len() <= 1
            && search
                .rest
                .values()
                .all(|text| *text == text.to_uppercase())
    );
}

fn span(span: &Span) {
    assert!(span.from <= span.to && span.to <= 100);
}

fn even(Even(number): &Even) {
    assert!(*number <= 8 && number.is_multiple_of(2));
}

fn country(Country(code): &Country) {
    assert!(code.len() == 2 && *code == code.trim().to_uppercase());
}

fn internal(made: &Internal) {
    match made {
        Internal::Unit => {}
        Internal::One(inner) => line(inner),
        Internal::Span(inner) => span(inner),
        Internal::Named { x } => assert!(!x.is_empty() && x.chars().all(char::is_alphabetic)),
    }
}

fn external(made: &External) {
    match made {
        External::Unit => {}
        External::One(number) => assert!(*number >= 1),
        External::Two(first, second) => {
            country(first);
            even(second);
        }
        External::Span(inner) => span(inner),
    }
}

fn adjacent(made: &Adjacent) {
    match made {
        Adjacent::Unit => {}
        Adjacent::One(inner) => even(inner),
        Adjacent::Named { x } => country(x),
    }
}

fn term(made: &Term) {
    match made {
        Term::Small(number) => assert!(*number <= 5),
        Term::Word(word) => assert!(word.len() >= 2),
        Term::Sum { a, b } => {
            term(a);
            b.iter().for_each(term);
        }
        Term::List(terms) => terms.iter().for_each(term),
    }
}

fn tree(made: &Tree) {
    assert!(is_trimmed_within(&made.name, 3) && made.kids.len() <= 2);
    made.kids.iter().chain(made.next.as_deref()).for_each(tree);
}
