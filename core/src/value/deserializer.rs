//! Clean values into any serde type.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::{CowStrDeserializer, MapAccessDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Expected, Unexpected, Visitor};

use super::convert::out_of_range;
pub(crate) use super::de::keeps_digits;
use super::de::visit_exact;
use super::{Kind, Number, Value};
use crate::fault::Fault;

/// Where and how a value does not fit a type. It never holds the value.
#[derive(Debug)]
pub struct Misfit {
    /// From the inside out.
    pub(crate) path: Vec<String>,
    pub(crate) fault: Fault,
    /// What the type itself said. It may quote the value, so no report shows it.
    said: String,
    /// The type that was asked for, such as `integer`, if the value is of another.
    pub(crate) wanted: &'static str,
    /// The fault is in the words of the type itself, which are English.
    is_foreign: bool,
}

impl Misfit {
    fn new(fault: Fault, said: impl fmt::Display) -> Self {
        Self {
            path: Vec::new(),
            fault,
            said: said.to_string(),
            wanted: "",
            is_foreign: false,
        }
    }

    fn expected(case: &'static str, what: &str) -> Self {
        Self::new(
            Fault::case(case).code("type"),
            format_args!("expected {what}"),
        )
    }

    fn foreign(fault: Fault, said: impl fmt::Display) -> Self {
        Self {
            is_foreign: true,
            ..Self::new(fault, said)
        }
    }

    /// The fault, in words that every language has.
    pub(crate) fn for_client(self) -> Fault {
        if self.is_foreign {
            Fault::new().code("invalid")
        } else {
            self.fault
        }
    }

    fn within(mut self, key: impl ToString) -> Self {
        self.path.push(key.to_string());
        self
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.said)
    }
}

impl std::error::Error for Misfit {}

impl de::Error for Misfit {
    fn custom<T: fmt::Display>(said: T) -> Self {
        Self::foreign(Fault::new().code("type"), said)
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let fault = Fault::case("other")
            .code("type")
            .with("expected", expected.to_string());
        Self::foreign(fault, format_args!("expected {expected}"))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self::invalid_type(Unexpected::Seq, expected)
    }

    fn unknown_variant(_: &str, names: &'static [&'static str]) -> Self {
        let fault = Fault::case("choice")
            .code("type")
            .with("values", Value::List(names.iter().copied().collect()));
        Self::new(fault, format_args!("expected one of: {}", names.join(", ")))
    }

    fn unknown_field(name: &str, _: &'static [&'static str]) -> Self {
        Self::new(
            Fault::new().code("unknown_field"),
            format_args!("unknown key `{name}`"),
        )
        .within(name)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(
            Fault::new().code("required"),
            format_args!("`{name}` is missing"),
        )
        .within(name)
    }
}

/// Where a value came from, which decides how far it is converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Numeric and boolean text converts where the type asks for it.
    Clean,
    /// As `Clean`, and integers are handed over as `serde_json` does: unsigned where they can be.
    Json,
    /// As `Json`. One value is also a list of one, and blank text is `None`.
    Form,
    /// Nothing converts.
    ExactJson,
}

#[derive(Debug)]
pub struct ValueDeserializer<'a>(pub(crate) Value<'a>, pub(crate) Reading);

impl<'a> ValueDeserializer<'a> {
    pub(crate) fn new(value: Value<'a>) -> Self {
        Self(value, Reading::Clean)
    }

    /// Whether the value would have to be converted, and may not be.
    fn forbids_converting_to(&self, kind: Kind) -> bool {
        self.1 == Reading::ExactJson && self.0.kind() != Some(kind)
    }

    /// Hands a number over as it was sent, whichever type was asked for, as `serde_json` does.
    /// `misfit` is the better fault, if the type refuses it.
    fn number_as_sent<V: Visitor<'a>>(
        self,
        visitor: V,
        misfit: Option<Misfit>,
    ) -> Result<V::Value, Misfit> {
        self.deserialize_any(visitor)
            .map_err(|own| misfit.unwrap_or(own))
    }

    fn float(&self) -> Result<f64, Misfit> {
        let nearest = self.0.to_float().filter(|nearest| nearest.is_finite());
        nearest.ok_or_else(|| self.misfit("number", "a number"))
    }

    fn misfit(&self, case: &'static str, what: &str) -> Misfit {
        match self.0 {
            Value::Absent | Value::Null => Misfit::new(
                Fault::new().code("required"),
                format_args!("expected {what}"),
            ),
            _ => Misfit {
                wanted: case,
                ..Misfit::expected(case, what)
            },
        }
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident $kind:ty;)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
            let integer = match self.0.to_integer() {
                _ if self.forbids_converting_to(Kind::Number) => return Err(self.misfit("integer", "a whole number")),
                Some(integer) => Ok(integer),
                None if !self.0.is_integer() => Err(self.misfit("integer", "a whole number")),
                None => {
                    let said = format!("expected {} to {}", <$kind>::MIN, <$kind>::MAX);
                    Err(Misfit::new(out_of_range(<$kind>::MIN, <$kind>::MAX), said))
                }
            };
            match self.1 {
                Reading::ExactJson if <$kind>::BITS <= 64 => self.number_as_sent(visitor, integer.err()),
                _ => visitor.$visit(integer?),
            }
        }
    )*};
}

impl<'a> Deserializer<'a> for ValueDeserializer<'a> {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::Absent => Err(self.misfit("", "a value")),
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(flag),
            Value::Number(ref number) => match (number.as_i64(), number.spelling().parse()) {
                (Some(integer), _) if integer < 0 || self.1 == Reading::Clean => {
                    visitor.visit_i64(integer)
                }
                (_, Ok(integer)) => visitor.visit_u64(integer),
                (_, Err(_)) if !number.is_held_by_f64() && keeps_digits(&visitor) => {
                    visit_exact(number, visitor)
                }
                (_, Err(_)) => visitor.visit_f64(self.float()?),
            },
            Value::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Value::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Value::List(list) => {
                let length = list.len();
                let mut elements = Elements(list.into_iter().enumerate(), self.1);
                let read = visitor.visit_seq(&mut elements)?;
                match elements.0.len() {
                    0 => Ok(read),
                    left => Err(de::Error::invalid_length(
                        length,
                        &&*format!("a list of {}", length - left),
                    )),
                }
            }
            Value::Map(map) => visitor.visit_map(Pairs {
                rest: map.into_iter(),
                current: None,
                reading: self.1,
            }),
            Value::File(upload) => {
                Self(upload.summary().into_owned(), self.1).deserialize_any(visitor)
            }
            Value::Unreadable(flaw) => {
                Err(Misfit::new(Fault::new().code(flaw.code()), "unreadable"))
            }
        }
    }

    integers! {
        deserialize_i8 visit_i8 i8; deserialize_i16 visit_i16 i16; deserialize_i32 visit_i32 i32;
        deserialize_i64 visit_i64 i64; deserialize_i128 visit_i128 i128;
        deserialize_u8 visit_u8 u8; deserialize_u16 visit_u16 u16; deserialize_u32 visit_u32 u32;
        deserialize_u64 visit_u64 u64; deserialize_u128 visit_u128 u128;
    }

    fn deserialize_f32<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.float()? as f32 {
            _ if self.1 == Reading::ExactJson => self.deserialize_f64(visitor),
            nearest if nearest.is_finite() => visitor.visit_f32(nearest),
            _ => Err(self.misfit("number", "a number")),
        }
    }

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.1 {
            _ if self.forbids_converting_to(Kind::Number) => Err(self.misfit("number", "a number")),
            Reading::ExactJson => self.number_as_sent(visitor, None),
            _ => visitor.visit_f64(self.float()?),
        }
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let flag = self
            .0
            .to_bool()
            .filter(|_| !self.forbids_converting_to(Kind::Bool));
        visitor.visit_bool(flag.ok_or_else(|| self.misfit("boolean", "true or false"))?)
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match &self.0 {
            Value::Text(_) => self.deserialize_any(visitor),
            other => match other.as_number().and_then(Number::source_text) {
                Some(text) => Self(Value::Text(text), self.1).deserialize_any(visitor),
                None => Err(self.misfit("text", "text")),
            },
        }
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::Absent | Value::Null => visitor.visit_none(),
            _ if self.1 == Reading::Form && self.0.is_blank() => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::List(_) => self.deserialize_any(visitor),
            Value::Text(_) if self.1 == Reading::Form => {
                Self(vec![self.0].into(), self.1).deserialize_any(visitor)
            }
            _ => Err(self.misfit("list", "a list")),
        }
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::Map(_) | Value::File(_) => self.deserialize_any(visitor),
            _ => Err(self.misfit("object", "a table")),
        }
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::List(_) if self.1 == Reading::ExactJson => self.deserialize_any(visitor),
            _ => self.deserialize_map(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        match self.0 {
            Value::Text(name) => visitor.visit_enum(CowStrDeserializer::new(name)),
            Value::Map(map) if map.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Pairs {
                    rest: map.into_iter(),
                    current: None,
                    reading: self.1,
                }))
            }
            Value::Absent | Value::Null => Err(self.misfit("", "a name")),
            _ => Err(de::Error::unknown_variant("", names)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>> char bytes byte_buf unit unit_struct tuple tuple_struct identifier
    }
}

struct Elements<'a>(std::iter::Enumerate<std::vec::IntoIter<Value<'a>>>, Reading);

impl<'a> de::SeqAccess<'a> for Elements<'a> {
    type Error = Misfit;

    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Misfit> {
        let read = |(index, value)| {
            seed.deserialize(ValueDeserializer(value, self.1))
                .map_err(|misfit| misfit.within(index))
        };
        self.0.next().map(read).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Pairs<'a> {
    rest: std::vec::IntoIter<super::map::Pair<'a>>,
    current: Option<super::map::Pair<'a>>,
    reading: Reading,
}

impl<'a> de::MapAccess<'a> for Pairs<'a> {
    type Error = Misfit;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Misfit> {
        self.current = self.rest.next();
        let key = self
            .current
            .as_ref()
            .map(|(key, _)| Value::Text(key.clone()));
        // A key is always text, so it must convert.
        let reading = if self.reading == Reading::Clean {
            Reading::Clean
        } else {
            Reading::Json
        };
        key.map(|key| seed.deserialize(ValueDeserializer(key, reading)))
            .transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Misfit> {
        let (key, value) = self.current.take().unwrap_or_default();
        seed.deserialize(ValueDeserializer(value, self.reading))
            .map_err(|misfit| misfit.within(key))
    }
}
