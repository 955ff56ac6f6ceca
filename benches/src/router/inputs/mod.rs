//! Makes the fields of one request for each workload. All data is made up.

pub(super) mod shapes;

use super::requests::Fields;
use crate::dice::Dice;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const NAMES: [&str; 6] = [
    "Ann Example",
    "José Ejemplo",
    "Zoë O'Sample",
    "Max Müstermann",
    "Li Ming",
    "Jean-Luc Modèle",
];
const TOPICS: [&str; 8] = [
    "books", "cooking", "travel", "music", "garden", "cinéma", "sport", "science",
];
const WORDS: &str = "the a of and to in with for that it was on green table river window morning \
    letter garden quickly wooden between journey kitchen remember evening station thought small \
    blue lamp paper winter market bridge coffee quiet under café naïve";

fn words(dice: &mut Dice, fewest: usize, most: usize) -> String {
    let all: Vec<_> = WORDS.split(' ').collect();
    let chosen: Vec<_> = (0..dice.between(fewest, most))
        .map(|_| dice.pick(&all))
        .collect();
    chosen.join(" ")
}

/// Sentences up to at least this many bytes, with some quotes and line breaks for JSON to escape.
fn prose(dice: &mut Dice, bytes: usize) -> String {
    let mut text = String::new();
    loop {
        let sentence = words(dice, 5, 12);
        text += &match dice.below(6) {
            0 => format!("\"{sentence}.\""),
            _ => format!("{sentence}."),
        };
        if text.len() >= bytes {
            return text;
        }
        text += dice.pick(&[" ", " ", " ", " ", "\n\n"]);
    }
}

fn email(dice: &mut Dice) -> String {
    let (first, last) = (dice.text(LETTERS, 2, 8), dice.text(LETTERS, 3, 10));
    let domain = dice.pick(&["example.com", "mail.example.org", "example.net"]);
    format!("{first}.{last}@{domain}")
}

fn number(dice: &mut Dice, least: usize, most: usize) -> String {
    dice.between(least, most).to_string()
}

fn price(dice: &mut Dice) -> String {
    format!("{}.{:02}", dice.below(500), dice.below(100))
}

fn topics(dice: &mut Dice, fewest: usize, most: usize) -> Vec<&'static str> {
    let mut topics = TOPICS.to_vec();
    dice.shuffle(&mut topics);
    topics.truncate(dice.between(fewest, most));
    topics
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Whether an optional field is sent.
fn is_sent(dice: &mut Dice) -> bool {
    dice.below(2) == 0
}

pub(super) fn listing(dice: &mut Dice) -> Fields {
    let mut fields = Fields::default();
    fields.add("q", words(dice, 1, 3));
    fields.add("page", number(dice, 1, 40));
    fields.add("per_page", dice.pick(&["10", "25", "50", "100"]));
    fields.add(
        "sort",
        dice.pick(&["relevance", "price", "rating", "newest"]),
    );
    fields.add("order", dice.pick(&["asc", "desc"]));
    fields.add("category", dice.pick(&TOPICS));
    fields.add("max_price", price(dice));
    fields.add("in_stock", dice.pick(&["true", "false"]));
    // The struct does not declare this one.
    fields.add("utm_source", "newsletter");
    dice.shuffle(&mut fields.0);
    fields.0.truncate(dice.between(1, 6));
    fields
}

pub(super) fn login(dice: &mut Dice) -> Fields {
    let mut fields = Fields::default();
    fields.add("email", email(dice));
    let password = dice.text(&format!("{LETTERS}ABCDEFGH0123456789!#&-"), 8, 24);
    fields.add("password", password + dice.pick(&["", "", "", "ü"]));
    fields
}

pub(super) fn preferences(dice: &mut Dice) -> Fields {
    let mut fields = Fields::default();
    fields.add("name", dice.pick(&NAMES));
    fields.add("email", email(dice));
    if is_sent(dice) {
        fields.add("age", number(dice, 13, 90));
    }
    fields.add("country", dice.pick(&["US", "GB", "DE", "FR", "JP"]));
    if is_sent(dice) {
        fields.add("about", prose(dice, 40));
    }
    for topic in topics(dice, 2, 5) {
        fields.add("topics", topic);
    }
    for checkbox in ["newsletter", "public"] {
        if is_sent(dice) {
            fields.add(checkbox, "true");
        }
    }
    fields
}

pub(super) fn invoice(dice: &mut Dice) -> Fields {
    let mut fields = Fields::default();
    fields.add("customer", dice.pick(&NAMES));
    for row in 0..8 {
        for (name, value) in line(dice, str::to_owned).0 {
            fields.add(&format!("lines[{row}][{name}]"), value);
        }
    }
    fields
}

fn line(dice: &mut Dice, write_text: fn(&str) -> String) -> Fields {
    let mut fields = Fields::default();
    fields.add("what", write_text(&words(dice, 1, 4)));
    fields.add("qty", number(dice, 1, 40));
    fields.add("price", price(dice));
    if is_sent(dice) {
        fields.add("note", write_text(&prose(dice, 1)));
    }
    fields
}

pub(super) fn import(dice: &mut Dice) -> Fields {
    let row = |_| {
        let mut row = line(dice, quoted);
        dice.shuffle(&mut row.0);
        row.to_json()
    };
    let rows: Vec<_> = (0..300).map(row).collect();
    let mut fields = Fields::default();
    fields.add("lines", format!("[{}]", rows.join(",")));
    fields
}

pub(super) fn photo(dice: &mut Dice) -> Fields {
    let mut fields = Fields::default();
    fields.add("title", words(dice, 2, 6));
    fields.add("album", number(dice, 1, 900));
    // A compressed picture looks like random bytes.
    let content: Vec<u8> = (0..300_000).map(|_| dice.below(256) as u8).collect();
    fields.add("file", content);
    fields
}

pub(super) fn short_post(dice: &mut Dice) -> Fields {
    post(dice, 120)
}

pub(super) fn long_post(dice: &mut Dice) -> Fields {
    post(dice, 16_000)
}

/// The fields that are wrong in [`faulty_post`].
pub(super) const FAULTY_FIELDS: [&str; 2] = ["author", "rating"];

/// Both faults have the right type, so serde reads them and garde reports both.
pub(super) fn faulty_post(dice: &mut Dice) -> Fields {
    let mut fields = short_post(dice);
    fields.replace("author", quoted(&email(dice).replace('@', ".")));
    fields.replace("rating", number(dice, 6, 10));
    dice.shuffle(&mut fields.0);
    fields
}

fn post(dice: &mut Dice, body_bytes: usize) -> Fields {
    let mut fields = Fields::default();
    fields.add("title", quoted(&words(dice, 3, 7)));
    fields.add("author", quoted(&email(dice)));
    fields.add("body", quoted(&prose(dice, body_bytes)));
    if is_sent(dice) {
        fields.add("summary", quoted(&words(dice, 5, 10)));
    }
    fields.add("tags", serde_json::json!(topics(dice, 1, 4)).to_string());
    fields.add("rating", number(dice, 1, 5));
    if is_sent(dice) {
        fields.add("reply_to", number(dice, 1, 9_000_000));
    }
    fields.add("draft", dice.pick(&["true", "false"]));
    dice.shuffle(&mut fields.0);
    fields
}
