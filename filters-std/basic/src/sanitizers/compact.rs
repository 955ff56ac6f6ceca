//! `compact`.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Compact {}

impl Sanitizer for Compact {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let is_dropped = |entry: &Value<'_>| entry.is_null() || entry.is_blank();
        if let Value::List(list) = value
            && list.iter().any(|entry| is_dropped(&entry))
        {
            list.to_mut().retain(|entry| !is_dropped(entry));
        }
        Ok(())
    }
}

define_filters! {
    /// Drops a list's blank and null entries, such as the empty rows of a form. Later steps count
    /// and number the entries that remain.
    pub fn compact();
    Filter::sanitizer::<Compact>("compact")
        .changes(Kinds::LIST)
        .examples(&[
            cleans("compact", r#"["a", null, " ", 0]"#, r#"["a", 0]"#).json(),
            rejects("compact|required", r#"[""]"#).json(),
        ]);
}
