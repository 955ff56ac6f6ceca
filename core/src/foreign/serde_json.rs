//! [`Sieve`] for serde_json's `Value`, `Map`, `Number` and `RawValue`.

use serde_json::value::RawValue;
use serde_json::{Map, Number as JsonNumber, Value as Json};

use crate::plugin::Fault;
use crate::run::filled::Viewer;
use crate::run::{Place, Plain};
use crate::typed::Reader;
use crate::typed::collections::{map_field, read_map};
use crate::typed::reader::mismatch;
use crate::typed::singles::{required, single};
use crate::typed::validate::collections::maps;
use crate::typed::validate::singles::{made, taken_whole};
use crate::value::convert::out_of_range;
use crate::{Field, JsonText, Number, Sieve, Validate, Value};

/// Anything that was sent, as it was sent: null and blank text too.
impl<'a> Sieve<'a> for Json {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        Value::field().implied_type("blankable")
    }

    fn read(mut reader: Reader<'_, 'a>) -> Option<Self> {
        let value = reader.take()?;
        match json(&value) {
            Ok(json) => Some(json),
            Err(fault) => reader.fail(fault?),
        }
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        match plain {
            Plain::Text(text) => Some(text.into()),
            Plain::Bool(flag) => Some(flag.into()),
            Plain::Integer(integer) => Some(integer.into()),
            _ => None,
        }
    }
}

impl<'a> Sieve<'a> for Map<String, Json> {
    fn field() -> Field {
        map_field::<String>(Json::field())
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        let mut map = Self::new();
        read_map(reader, |key, value| map.insert(key, value).is_none())?;
        Some(map)
    }
}

/// Anything that was sent. From JSON it has the very bytes, unless a filter has changed the value.
impl<'a> Sieve<'a> for Box<RawValue> {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        Json::field()
    }

    fn read(mut reader: Reader<'_, 'a>) -> Option<Self> {
        let value = reader.take()?;
        let text = match sent_json(&value, reader.scope().place) {
            Some(sent) => sent.to_owned(),
            None => match check_is_json(&value) {
                Ok(()) => value.to_string(),
                Err(fault) => return reader.fail(fault?),
            },
        };
        let raw = RawValue::from_string(text);
        raw.map_or_else(|error| reader.fail(Fault::internal(error)), Some)
    }
}

fn sent_json<'v>(value: &Value<'v>, place: &'v Place<'v>) -> Option<&'v str> {
    let Some(parent) = place.parent else {
        return value.as_sent_json();
    };
    let name = place.key.text();
    let aliases = place.node.aliases.iter().map(String::as_str);
    let mut names = [&*name].into_iter().chain(aliases);
    names.find_map(|name| parent.value.sent_json_of(name, value))
}

/// Refuses what [`json`] refuses, but for numbers, which text holds at any size.
fn check_is_json(value: &Value<'_>) -> Result<(), Option<Fault>> {
    match value {
        Value::Unreadable(_) => Err(None),
        Value::Absent | Value::File(_) => Err(Some(mismatch(value, "text"))),
        _ => value.entries().try_for_each(|entry| check_is_json(&entry)),
    }
}

single! {
    JsonNumber => required("numeric"), |value, scope| {
        let in_text = || value.as_str().filter(|_| !scope.is_exact()).and_then(Number::parse);
        let sent = value.as_number().map(Number::view).or_else(in_text);
        number(&sent.ok_or_else(|| mismatch(value, "number"))?)
    };
}

taken_whole! {
    Json => view;
    Box<RawValue> => |raw, viewer| viewer.made::<Self>(|| JsonText::parse(raw.get()).ok()?.to_value().ok());
}

maps! {
    [] Map<String, Json>;
}

made! {
    [] JsonNumber => |own| Some(Number::parse_bare(&own.to_string())?.into_owned().into());
}

fn view<'v>(json: &'v Json, viewer: &mut Viewer<'_>) -> Value<'v> {
    match json {
        Json::Null => Value::Null,
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => number.__view(viewer),
        Json::String(text) => text.as_str().into(),
        Json::Array(list) => list.__view(viewer),
        Json::Object(map) => map.__view(viewer),
    }
}

/// An unreadable value has no fault here, since taking it has reported it at its own path.
fn json(value: &Value<'_>) -> Result<Json, Option<Fault>> {
    Ok(match value {
        Value::Null => Json::Null,
        Value::Bool(flag) => Json::Bool(*flag),
        Value::Number(sent) => Json::Number(number(sent)?),
        Value::Text(text) => text.as_ref().into(),
        Value::List(list) => {
            let mut entries = Vec::with_capacity(list.len());
            for entry in list.iter() {
                entries.push(json(&entry)?);
            }
            Json::Array(entries)
        }
        Value::Map(map) => {
            let mut entries = Map::with_capacity(map.len());
            for (key, entry) in map.iter() {
                entries.insert(key.to_owned(), json(&entry)?);
            }
            Json::Object(entries)
        }
        Value::Unreadable(_) => return Err(None),
        Value::Absent | Value::File(_) => return Err(Some(mismatch(value, "text"))),
    })
}

/// serde_json parses the digits itself, since its cargo features decide how many it keeps.
fn number(sent: &Number<'_>) -> Result<JsonNumber, Fault> {
    // `serde_json` takes `-0` for a float.
    if let Some(integer) = sent.as_i64().filter(|integer| *integer != 0)
        && sent.is_written_as_integer()
    {
        return Ok(integer.into());
    }
    // A form may spell a number as JSON does not: `+7`, `007`, `.5`.
    let as_json = |_| Value::from(sent.view()).to_string().parse();
    let parsed = sent.spelling().parse().or_else(as_json);
    parsed.map_err(|_| out_of_range(f64::MIN, f64::MAX))
}

/// CI runs this with `arbitrary_precision` too.
#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_fraction_is_a_number_to_and_from_serde_json() {
        let text = r#"{"p":[9.25,-1]}"#;
        let read: Value<'_> = serde_json::from_str(text).unwrap();
        assert_eq!(read.to_string(), text);
        let theirs: Json = serde_json::from_str(text).unwrap();
        assert_eq!(Value::from_serialize(&theirs).unwrap(), read);
    }

    proptest! {
        #[test]
        fn numbers_are_those_of_serde_json(text in r"-?(0|[1-9][0-9]{0,24})(\.[0-9]{1,24})?([eE][-+]?[0-9]{1,3})?") {
            let read = json(&Number::parse_bare(&text).unwrap().into());
            prop_assert_eq!(read.ok(), serde_json::from_str::<Json>(&text).ok());
        }
    }
}
