//! `first` and `last`.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Pick<const FIRST: bool> {}

impl<const FIRST: bool> Sanitizer for Pick<FIRST> {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        if let Value::List(list) = value {
            let mut entries = std::mem::take(list).into_iter();
            let picked = if FIRST {
                entries.next()
            } else {
                entries.next_back()
            };
            *value = picked.unwrap_or(Value::Null);
        }
        Ok(())
    }
}

define_filters! {
    /// Takes the first entry of a list, or the first value of a repeated name. An empty list gives
    /// null; other values stay.
    pub fn first();
    Filter::sanitizer::<Pick<true>>("first")
        .changes(Kinds::LIST).gives(Kinds::ANY)
        .examples(&[cleans("first", "[1, 2]", "1").json(), cleans("first", "a", "a")]);

    /// Takes the last entry of a list, or the last value of a repeated name, as PHP does. An empty
    /// list gives null; other values stay.
    pub fn last();
    Filter::sanitizer::<Pick<false>>("last")
        .changes(Kinds::LIST).gives(Kinds::ANY)
        .examples(&[cleans("last", "[1, 2]", "2").json(), cleans("last", "a", "a")]);
}
