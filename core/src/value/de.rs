//! Values out of any self-describing serde format.

use std::collections::HashSet;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{
    Deserialize, Deserializer, EnumAccess, Error, Expected, MapAccess, SeqAccess, Unexpected,
    VariantAccess, Visitor,
};

use super::ser::{EXACT_NUMBER, SERDE_JSON_NUMBER};
use super::{Number, Value};

/// What the visitor of a [`Value`] says that it expects, and no other visitor does.
const ANY_VALUE: &str = "any value that reqsieve can hold";

impl<'de> Deserialize<'de> for Value<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

impl<'de> Deserialize<'de> for Number<'_> {
    /// Takes a number or numeric text.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match Value::deserialize(deserializer)? {
            Value::Number(number) => Some(number).filter(Number::is_decimal),
            Value::Text(text) => Number::parse_bare(text.trim()).map(Number::into_owned),
            _ => None,
        };
        number.ok_or_else(|| D::Error::custom("expected a number"))
    }
}

/// Whether the visitor makes a [`Value`], and so can be given [`visit_exact`]. Its type does not
/// tell, since a filter's arguments are read through an erased deserializer.
pub(crate) fn keeps_digits(visitor: &dyn Expected) -> bool {
    visitor.to_string() == ANY_VALUE
}

/// Hands over a number that none of serde's types holds, as a variant with its spelling.
pub(super) fn visit_exact<'de, V: Visitor<'de>, E: Error>(
    number: &Number<'_>,
    visitor: V,
) -> Result<V::Value, E> {
    let variant = std::iter::once((EXACT_NUMBER, number.to_string()));
    visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(variant)))
}

fn spelled_number<E: Error>(spelling: &str) -> Result<Value<'static>, E> {
    let number = Number::parse_bare(spelling).ok_or_else(|| E::custom("expected a number"))?;
    Ok(number.into_owned().into())
}

/// Whether some crate of the program has turned on serde_json's `arbitrary_precision`.
fn serde_json_keeps_digits() -> bool {
    let number = "1.10".parse::<serde_json::Number>();
    number.is_ok_and(|number| number.to_string() == "1.10")
}

struct ValueVisitor;

macro_rules! plain {
    ($($method:ident($kind:ty))*) => {$(
        fn $method<E>(self, value: $kind) -> Result<Self::Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(ANY_VALUE)
    }

    plain! {
        visit_bool(bool) visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128)
        visit_f64(f64) visit_string(String)
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(text.to_owned().into())
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
        let (name, content) = access.variant::<String>()?;
        if name != EXACT_NUMBER {
            return Err(A::Error::invalid_type(Unexpected::Enum, &self));
        }
        spelled_number(&content.newtype_variant::<String>()?)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut values: Vec<Value<'static>> = Vec::new();
        while let Some(value) = access.next_element()? {
            values.push(value);
        }
        Ok(values.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
        while let Some(key) = access.next_key::<String>()? {
            // The toml crate hands over a date as a map with this one key.
            if key == "$__toml_private_datetime" {
                return access.next_value();
            }
            // So does serde_json with a fraction, if it keeps its digits.
            if key == SERDE_JSON_NUMBER && pairs.is_empty() && serde_json_keeps_digits() {
                return spelled_number(&access.next_value::<String>()?);
            }
            if !seen.insert(key.clone()) {
                return Err(A::Error::custom(format_args!(
                    "the key `{key}` stands twice"
                )));
            }
            pairs.push((key, access.next_value::<Value<'static>>()?));
        }
        Ok(Value::Map(pairs.into_iter().collect()))
    }
}
