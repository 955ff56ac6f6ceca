//! `from_json`.

use std::collections::HashSet;
use std::fmt;

use reqsieve_core::plugin::*;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

#[derive(Deserialize, Serialize)]
struct FromJson {}

impl Sanitizer for FromJson {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        if let Value::Text(text) = value {
            let mut json = serde_json::Deserializer::from_str(text);
            let decoded = Decoder(&mut Numerals(text)).deserialize(&mut json);
            *value = decoded
                .and_then(|decoded| json.end().map(|()| decoded))
                .map_err(|error| {
                    // The decoder's only objection to well-formed JSON is a repeated key.
                    Fault::case(if error.is_data() { "repeated_key" } else { "" })
                })?;
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().splits();
    }
}

/// The numbers of a JSON text in order, as they are written. `serde_json` hands over only the
/// nearest `f64`, which would lose digits and turn `9.90` into `9.9`.
struct Numerals<'t>(&'t str);

impl<'t> Iterator for Numerals<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        let (mut in_string, mut is_escaped) = (false, false);
        let start = self.0.bytes().position(|byte| {
            in_string ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            !in_string && matches!(byte, b'-' | b'0'..=b'9')
        })?;
        let rest = &self.0[start..];
        self.0 = rest.trim_start_matches(|c| matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E'));
        Some(&rest[..rest.len() - self.0.len()])
    }
}

/// Builds one value.
struct Decoder<'d, 't>(&'d mut Numerals<'t>);

impl<'de> DeserializeSeed<'de> for Decoder<'_, '_> {
    type Value = Value<'static>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Decoder<'_, '_> {
    type Value = Value<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Self::Value, E> {
        Ok(flag.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(text.to_owned().into())
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Self::Value, E> {
        self.0.next();
        Ok(integer.into())
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Self::Value, E> {
        self.0.next();
        Ok(integer.into())
    }

    fn visit_f64<E: Error>(self, _: f64) -> Result<Self::Value, E> {
        let number = self.0.next().and_then(Number::parse_bare);
        Ok(number
            .ok_or_else(|| E::custom("a number is not in the text"))?
            .into_owned()
            .into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = access.next_element_seed(Decoder(self.0))? {
            entries.push(entry);
        }
        // A vector starts with room for four, which adds up in a list of short lists.
        entries.shrink_to_fit();
        Ok(entries.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
        while let Some(key) = access.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(A::Error::custom("a key is repeated"));
            }
            pairs.push((key, access.next_value_seed(Decoder(self.0))?));
        }
        Ok(Value::Map(pairs.into_iter().collect()))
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
