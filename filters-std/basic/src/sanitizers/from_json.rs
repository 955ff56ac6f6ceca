//! `from_json`.

use reqsieve_core::JsonText;
use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct FromJson {}

impl Sanitizer for FromJson {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        if let Value::Text(text) = value {
            let json = JsonText::parse(text).map_err(|_| Fault::new())?;
            *value = json.to_value().map_err(|_| Fault::case("repeated_key"))?;
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().splits();
    }
}

define_filters! {
    /// Decodes text that holds one JSON value, nested less than 128 deep. Later steps and the
    /// field's children see that value. Numbers keep all their digits.
    pub fn from_json();
    Filter::sanitizer::<FromJson>("from_json")
        .changes(Kinds::TEXT).gives(Kinds::ANY)
        .message("{field} must be text that holds valid JSON")
        .cases(&[("repeated_key", "{field} holds JSON in which a key is repeated")])
        .examples(&[
            cleans("from_json", r#""[1, true]""#, "[1, true]").json(),
            rejects("from_json", "{oops"),
            rejects("from_json", r#"{"a": 1, "a": 2}"#),
        ]);
}
