//! `json`.

use reqsieve_core::JsonText;
use reqsieve_core::plugin::*;
use reqsieve_filters_basic::__shared::text_check;

text_check!(
    Json as cast,
    |text| JsonText::parse(text).is_ok(),
    |description| {
        description.keyword("contentMediaType", "application/json");
    }
);

define_filters! {
    /// Text that holds one JSON value, nested less than 128 deep. It stays text.
    pub fn json();
    Filter::validator::<Json>("json")
        .takes(Kinds::TEXT)
        .message("{field} must be text that holds valid JSON")
        .examples(&[
            accepts("json", r#"{"a": [1, -2.5, null, true]}"#),
            rejects("json", "{a: 1}"),
            rejects("json", r#""\ud800""#),
        ]);
}
