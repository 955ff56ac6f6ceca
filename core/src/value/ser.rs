//! Values into any serde format, and any serde type into a value.

use serde::ser::{self, Error as _, Serialize, Serializer};

use super::document::JsonText;
use super::{List, Map, Number, Value};

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Absent | Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(*flag),
            Self::Number(number) => number.serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(list) => list.serialize(serializer),
            Self::Map(map) => map.serialize(serializer),
            Self::File(upload) => upload.summary().serialize(serializer),
            Self::Unreadable(flaw) => Err(S::Error::custom(format_args!(
                "unreadable value ({})",
                flaw.code()
            ))),
        }
    }
}

impl Serialize for List<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl Serialize for Map<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// Tells [`ValueSerializer`] that the text inside is a number.
pub(super) const EXACT_NUMBER: &str = "$reqsieve::Number";

/// The structs as which serde_json writes a number that keeps its digits, and a `RawValue`. The one
/// field of each is JSON text.
pub(super) const SERDE_JSON_NUMBER: &str = "$serde_json::private::Number";
const SERDE_JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

impl Serialize for Number<'_> {
    /// A number that no integer or `f64` holds exactly is written as text.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(integer) = self.as_i64() {
            serializer.serialize_i64(integer)
        } else if let Ok(integer) = self.spelling().parse() {
            serializer.serialize_u64(integer)
        } else if self.is_held_by_f64() {
            serializer.serialize_f64(self.to_f64())
        } else {
            serializer.serialize_newtype_struct(EXACT_NUMBER, &self.spelling())
        }
    }
}

impl Value<'static> {
    /// Makes a value of anything that serde can write.
    ///
    /// # Errors
    /// The type refuses to be written, or has a map key that is no text, number or boolean.
    pub fn from_serialize<T: Serialize + ?Sized>(
        value: &T,
    ) -> Result<Self, serde::de::value::Error> {
        value.serialize(ValueSerializer::NONE_AS_NULL)
    }

    /// As [`from_serialize`](Self::from_serialize), but a struct's `None` fields are left out.
    pub(crate) fn from_arguments<T: Serialize + ?Sized>(value: &T) -> Result<Self, Error> {
        value.serialize(ValueSerializer {
            none: &Value::Absent,
        })
    }
}

type Error = serde::de::value::Error;
type Made = Result<Value<'static>, Error>;

/// Makes a [`Value`].
#[derive(Clone, Copy, Debug)]
pub struct ValueSerializer {
    /// What `None` becomes.
    none: &'static Value<'static>,
}

impl ValueSerializer {
    pub(crate) const NONE_AS_NULL: Self = Self { none: &Value::Null };

    fn entries(self, variant: Option<&'static str>) -> Result<Entries, Error> {
        Ok(Entries {
            serializer: self,
            variant,
            holds_json: false,
            keys: Vec::new(),
            values: Vec::new(),
        })
    }
}

/// Wraps the content of an enum variant as serde_json does.
fn tagged(variant: Option<&'static str>, content: Value<'static>) -> Value<'static> {
    match variant {
        Some(name) => Map::from_iter([(name, content)]).into(),
        None => content,
    }
}

macro_rules! plain {
    ($($method:ident($kind:ty))*) => {$(
        fn $method(self, value: $kind) -> Made {
            Ok(value.into())
        }
    )*};
}

impl Serializer for ValueSerializer {
    type Ok = Value<'static>;
    type Error = Error;
    type SerializeSeq = Entries;
    type SerializeTuple = Entries;
    type SerializeTupleStruct = Entries;
    type SerializeTupleVariant = Entries;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeStructVariant = Entries;

    plain! {
        serialize_bool(bool) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    fn serialize_f32(self, value: f32) -> Made {
        // By way of its shortest spelling, so that 0.1 stays 0.1.
        self.serialize_f64(value.to_string().parse().map_err(Error::custom)?)
    }

    fn serialize_char(self, value: char) -> Made {
        Ok(value.to_string().into())
    }

    fn serialize_str(self, value: &str) -> Made {
        Ok(value.to_owned().into())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Made {
        Ok(Value::List(bytes.iter().copied().collect()))
    }

    fn serialize_none(self) -> Made {
        Ok(self.none.clone())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Made {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Made {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Made {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Made {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Made {
        let value = value.serialize(self)?;
        let number = value
            .as_str()
            .filter(|_| name == EXACT_NUMBER)
            .and_then(Number::parse_bare)
            .map(Number::into_owned);
        Ok(number.map_or(value, Value::Number))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Made {
        Ok(tagged(Some(variant), value.serialize(self)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Entries, Error> {
        self.entries(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Entries, Error> {
        self.entries(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Entries, Error> {
        self.entries(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Entries, Error> {
        self.entries(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Entries, Error> {
        self.entries(None)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Entries, Error> {
        Ok(Entries {
            holds_json: matches!(name, SERDE_JSON_NUMBER | SERDE_JSON_RAW_VALUE),
            ..self.entries(None)?
        })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Entries, Error> {
        self.serialize_tuple_variant(name, index, variant, len)
    }
}

#[derive(Debug)]
pub struct Entries {
    serializer: ValueSerializer,
    variant: Option<&'static str>,
    /// It is no real struct, but stands for the JSON in its one field.
    holds_json: bool,
    keys: Vec<String>,
    values: Vec<Value<'static>>,
}

impl Entries {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.values.push(value.serialize(self.serializer)?);
        Ok(())
    }

    fn into_map(self) -> Made {
        if self.holds_json
            && let [Value::Text(text)] = &self.values[..]
        {
            let value = JsonText::parse(text).and_then(|json| json.to_value());
            return value.map_err(Error::custom);
        }
        Ok(tagged(
            self.variant,
            Value::Map(
                self.keys
                    .into_iter()
                    .zip(self.values)
                    .filter(|(_, value)| !value.is_absent())
                    .collect(),
            ),
        ))
    }
}

macro_rules! entries {
    (lists: $($kind:ident::$method:ident)*) => {$(
        impl ser::$kind for Entries {
            type Ok = Value<'static>;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
                self.add(value)
            }

            fn end(self) -> Made {
                Ok(tagged(self.variant, self.values.into()))
            }
        }
    )*};
    (structs: $($kind:ident)*) => {$(
        impl ser::$kind for Entries {
            type Ok = Value<'static>;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<(), Error> {
                self.keys.push(key.to_owned());
                self.add(value)
            }

            fn end(self) -> Made {
                self.into_map()
            }
        }
    )*};
}

entries!(lists: SerializeSeq::serialize_element SerializeTuple::serialize_element SerializeTupleStruct::serialize_field SerializeTupleVariant::serialize_field);
entries!(structs: SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Entries {
    type Ok = Value<'static>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.keys.push(match key.serialize(self.serializer)? {
            Value::Text(text) => text.into_owned(),
            key @ (Value::Number(_) | Value::Bool(_)) => key.to_string(),
            _ => {
                return Err(Error::custom(
                    "a map key must be text, a number or a boolean",
                ));
            }
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.add(value)
    }

    fn end(self) -> Made {
        self.into_map()
    }
}
