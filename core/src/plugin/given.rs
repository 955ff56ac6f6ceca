//! How a filter's struct is read from its arguments.
//!
//! Only the values pass through `erased-serde`. It generates some thirty methods for each type
//! that it reads, and there are far fewer types of argument than filters.

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use crate::value::deserializer::Misfit;

/// A step's arguments, by name.
pub(crate) trait Given {
    /// Is told the names of the struct's fields.
    fn expect(&mut self, _names: &'static [&'static str]) {}

    fn next_name(&mut self) -> Option<&'static str>;

    /// The value that goes with the last name.
    fn value(&mut self) -> Option<Box<dyn erased_serde::Deserializer<'static> + '_>>;
}

/// The arguments as a map or, for a filter without any, as a unit.
pub(super) struct AsStruct<'g>(pub(super) &'g mut dyn Given);

impl Deserializer<'static> for AsStruct<'_> {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'static>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_map(self)
    }

    fn deserialize_unit_struct<V: Visitor<'static>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'static>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'static>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        self.0.expect(names);
        visitor.visit_map(self)
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'static>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit seq
        tuple tuple_struct map enum identifier ignored_any
    }
}

impl MapAccess<'static> for AsStruct<'_> {
    type Error = Misfit;

    fn next_key_seed<K: DeserializeSeed<'static>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Misfit> {
        let Some(name) = self.0.next_name() else {
            return Ok(None);
        };
        seed.deserialize(StrDeserializer::new(name)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'static>>(
        &mut self,
        seed: V,
    ) -> Result<V::Value, Misfit> {
        let Some(mut value) = self.0.value() else {
            return Err(Misfit::custom("an argument was read without its name"));
        };
        seed.deserialize(&mut *value).map_err(Misfit::custom)
    }
}
