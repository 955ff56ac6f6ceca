//! The inputs of the workloads in `workloads/shapes.rs`.

use super::{
    Dice, Fields, LETTERS, NAMES, email, is_sent, line, number, quoted, short_post, words,
};

/// A post in which people have left a space here and there, and a capital in their address.
pub(in crate::router) fn untidy_post(dice: &mut Dice) -> Fields {
    let mut fields = short_post(dice);
    if is_sent(dice) {
        fields.replace("title", quoted(&format!("{} ", words(dice, 3, 7))));
    }
    if is_sent(dice) {
        fields.replace("author", quoted(&format!(" A{}", email(dice))));
    }
    dice.shuffle(&mut fields.0);
    fields
}

fn list(dice: &mut Dice, length: usize, entry: fn(&mut Dice) -> String) -> String {
    let entries: Vec<_> = (0..length).map(|_| entry(dice)).collect();
    format!("[{}]", entries.join(","))
}

fn only(name: &str, value: String) -> Fields {
    let mut fields = Fields::default();
    fields.add(name, value);
    fields
}

pub(in crate::router) fn events(dice: &mut Dice) -> Fields {
    only("events", list(dice, 40, event))
}

fn event(dice: &mut Dice) -> String {
    let kind = dice.pick(&["view", "click", "search"]);
    let mut fields = only("type", quoted(kind));
    match kind {
        "view" => fields.add("page", quoted(&format!("/{}", dice.text(LETTERS, 4, 20)))),
        "click" => {
            fields.add("x", number(dice, 0, 1920));
            fields.add("y", number(dice, 0, 1080));
        }
        _ => {
            fields.add("words", quoted(&words(dice, 1, 3)));
            fields.add("hits", number(dice, 0, 5000));
        }
    }
    fields.add(
        "at",
        format!("1767{}", number(dice, 100_000_000, 999_999_999)),
    );
    fields.to_json()
}

fn uuid(dice: &mut Dice) -> String {
    let groups = [8, 4, 4, 4, 12].map(|length| dice.text("0123456789abcdef", length, length));
    quoted(&groups.join("-"))
}

fn day(dice: &mut Dice) -> String {
    format!("2026-{:02}-{:02}", dice.between(1, 12), dice.between(1, 28))
}

pub(in crate::router) fn booking(dice: &mut Dice) -> Fields {
    let mut fields = only("id", uuid(dice));
    fields.add("guest", uuid(dice));
    let [hour, minute, second] = [24, 60, 60].map(|bound| dice.below(bound));
    let made = format!("{}T{hour:02}:{minute:02}:{second:02}Z", day(dice));
    fields.add("made", quoted(&made));
    fields.add("arrival", quoted(&day(dice)));
    fields.add(
        "country",
        quoted(dice.pick(&["US", "GB", "DE", "FR", "JP"])),
    );
    let letters = dice.text(LETTERS, 3, 3).to_uppercase();
    fields.add(
        "code",
        quoted(&format!("{letters}-{:05}", dice.below(100_000))),
    );
    let mut room = only("name", quoted(&words(dice, 1, 3)));
    room.add("beds", number(dice, 1, 6));
    fields.add("room", room.to_json());
    let mut wishes = Fields::default();
    for wish in ["pillow", "view", "breakfast"] {
        wishes.add(wish, quoted(&words(dice, 1, 3)));
    }
    fields.add("wishes", wishes.to_json());
    dice.shuffle(&mut fields.0);
    fields
}

fn row(dice: &mut Dice) -> String {
    line(dice, quoted).to_json()
}

/// About 9 KB, of which the handler wants three fields.
pub(in crate::router) fn webhook(dice: &mut Dice) -> Fields {
    let mut fields = only("action", quoted(dice.pick(&["opened", "paid", "closed"])));
    fields.add("number", number(dice, 1, 90_000));
    fields.add("live", dice.pick(&["true", "false"]));
    fields.add("sender", booking(dice).to_json());
    fields.add("lines", list(dice, 110, row));
    dice.shuffle(&mut fields.0);
    fields
}

pub(in crate::router) fn vectors(dice: &mut Dice) -> Fields {
    fn float(dice: &mut Dice) -> String {
        format!("{}0.{:07}", dice.pick(&["", "-"]), dice.below(10_000_000))
    }
    only("vectors", list(dice, 8, |dice| list(dice, 384, float)))
}

/// A name, and about 1 KB of data.
pub(in crate::router) fn record(dice: &mut Dice) -> Fields {
    let mut data = booking(dice);
    data.add("lines", list(dice, 8, row));
    let mut fields = only("name", quoted(dice.pick(&NAMES)));
    fields.add("data", data.to_json());
    fields
}
