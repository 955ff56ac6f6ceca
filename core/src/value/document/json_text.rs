//! JSON that is no request's body: the text of a field, a rule file or a message file.

use std::fmt;

use super::parser::{BadStrings, parse};
use super::{Document, JsonError, JsonProblem, Row, RowKind};
use crate::{Number, Value};

/// The most levels of lists and maps. What has no more can be read by `serde_json` too.
const MAX_DEPTH: usize = 127;

/// A text that holds one JSON value, read by the parser that reads requests.
///
/// ```
/// use reqsieve::JsonText;
///
/// let json = JsonText::parse(r#"{"price": 9.90}"#)?;
/// assert_eq!(json.to_value()?.to_string(), r#"{"price":9.90}"#);
/// assert!(JsonText::parse(r#"{"a": 1, "a": 2}"#)?.to_value().is_err());
/// # Ok::<(), reqsieve::JsonError>(())
/// ```
pub struct JsonText(Document);

impl JsonText {
    /// Checks the text's syntax. A key may stand twice in an object, as the standard allows.
    ///
    /// # Errors
    /// The text is not JSON, is nested 128 deep, or holds half a surrogate pair or a number beyond
    /// the range of an `f64`.
    pub fn parse(text: &str) -> Result<Self, JsonError> {
        if text.len() > Document::MAX_INPUT {
            let problem = JsonProblem::TooLong;
            return Err(JsonError::new(problem, text, Document::MAX_INPUT));
        }
        let document = parse(text.as_bytes(), MAX_DEPTH, BadStrings::Refuse)?;
        let is_huge = |row: &&Row| {
            row.kind == RowKind::Number
                && Number::parse_bare(document.text_of(row))
                    .is_some_and(|number| number.to_f64().is_infinite())
        };
        if let Some(row) = document.rows.iter().chain([&document.root]).find(is_huge) {
            let problem = JsonProblem::HugeNumber;
            return Err(JsonError::new(problem, text, row.value_range().start));
        }
        Ok(Self(document))
    }

    /// The value. Its numbers keep all their digits.
    ///
    /// # Errors
    /// A key stands twice in one object.
    pub fn to_value(&self) -> Result<Value<'static>, JsonError> {
        self.to_value_with(as_written)
    }

    /// Where the entry at a path starts in the text, in bytes.
    pub(crate) fn offset_of(&self, path: &[&str]) -> Option<usize> {
        self.0.sent_start(path)
    }

    /// As [`to_value`](Self::to_value), with a function that copies each number.
    pub(crate) fn to_value_with(
        &self,
        copy_number: fn(Number<'_>) -> Number<'static>,
    ) -> Result<Value<'static>, JsonError> {
        let document = &self.0;
        let is_repeated = |row: &&Row| row.kind == RowKind::RepeatedKey;
        if let Some(row) = document.rows.iter().find(is_repeated) {
            let key = document.text.get(row.key_range()).unwrap_or_default();
            let quote = document.sent_key_start(row).saturating_sub(1);
            let problem = JsonProblem::RepeatedKey(key.into());
            return Err(JsonError::new(problem, &document.text, quote));
        }
        Ok(copy(document.root(), copy_number))
    }
}

/// JSON has one spelling for each integer but zero, so keeping it would only cost an allocation.
fn as_written(number: Number<'_>) -> Number<'static> {
    match number.as_i64() {
        Some(integer) if number.spelling() != "-0" => integer.into(),
        _ => number.into_owned(),
    }
}

fn copy(value: Value<'_>, copy_number: fn(Number<'_>) -> Number<'static>) -> Value<'static> {
    match value {
        Value::Number(number) => Value::Number(copy_number(number)),
        Value::List(list) => {
            Value::List(list.iter().map(|entry| copy(entry, copy_number)).collect())
        }
        Value::Map(map) => {
            let pairs = map.iter();
            let pairs = pairs.map(|(key, entry)| (key.to_owned(), copy(entry, copy_number)));
            Value::Map(pairs.collect())
        }
        single => single.into_owned(),
    }
}

impl fmt::Debug for JsonText {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JsonText").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn error(text: &str) -> String {
        let value = JsonText::parse(text).and_then(|json| json.to_value());
        value.unwrap_err().to_string()
    }

    #[test]
    fn each_error_has_its_line_and_column() {
        for (text, says) in [
            ("[\n\"é\", 1e999]", "number out of range at line 2 column 6"),
            ("-1e999", "number out of range at line 1 column 1"),
            (r#"{"a":1,"a":"\ud800"}"#, "pair at line 1 column 13"),
            ("{\n \"a\":1,\"a\":2}", "twice, first at line 2 column 2"),
            (
                r#"{"\n":0,"\u0061":1,"a":2}"#,
                "`a` stands twice, first at line 1 column 9",
            ),
            (&"[".repeat(200), "too deep at line 1 column 128"),
        ] {
            assert!(error(text).ends_with(says), "{}", error(text));
        }
    }

    #[test]
    fn it_nests_as_deep_as_serde_json_reads() {
        for depth in 126..130 {
            let text = "[".repeat(depth) + &"]".repeat(depth);
            let theirs = serde_json::from_str::<serde_json::Value>(&text);
            assert_eq!(JsonText::parse(&text).is_ok(), theirs.is_ok());
        }
    }

    proptest! {
        #[test]
        fn it_takes_what_serde_json_takes(
            text in r#"([\[\]{},:" \\0-1.-]|"a"|\{"a":|true|\\ud83d|\\ude00|\x{FEFF}){0,9}"#,
        ) {
            let theirs = serde_json::from_str::<serde_json::Value>(&text);
            prop_assert_eq!(JsonText::parse(&text).is_ok(), theirs.is_ok());
        }
    }
}
