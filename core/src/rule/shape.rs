//! Finds out which arguments a filter takes, by watching what its `Deserialize` asks for.

use std::cell::Cell;

use serde::de::value::Error;
use serde::de::{DeserializeSeed, Deserializer, Error as _, SeqAccess, Visitor};

use crate::plugin::given::Given;
use crate::plugin::{Filter, marker};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    #[default]
    Word,
    Flag,
    Literal,
    Pattern,
    Rule,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    /// For a list, the shape of its entries.
    pub(crate) shape: Shape,
    pub(crate) list: bool,
    pub(crate) optional: bool,
}

impl Parameter {
    pub(crate) fn is_flag(&self) -> bool {
        self.shape == Shape::Flag && !self.list
    }
}

pub(crate) fn parameters(filter: &Filter) -> Vec<Parameter> {
    let Some(construct) = filter.construct else {
        return Vec::new();
    };
    let mut without_any = Probe::default();
    let optional = construct(&mut without_any, &mut |_| {}).is_ok();
    let find = |name: &&'static str| {
        let mut with_one = Probe {
            offered: Some(name),
            found: Cell::new(Parameter {
                name,
                optional,
                ..Parameter::default()
            }),
            ..Probe::default()
        };
        // It is stopped once it has asked for the value.
        drop(construct(&mut with_one, &mut |_| {}));
        with_one.found.get()
    };
    without_any.names.iter().map(find).collect()
}

pub(crate) fn usage(filter: &Filter) -> String {
    let (mut usage, mut after_list) = (filter.name.to_owned(), false);
    for (index, parameter) in parameters(filter).iter().enumerate() {
        let name = parameter.name.to_uppercase();
        let mut shown = match parameter.shape {
            _ if parameter.is_flag() => parameter.name.to_owned(),
            Shape::Rule => format!("({name})"),
            Shape::Pattern => format!("/{name}/"),
            _ => name,
        };
        if after_list && !parameter.is_flag() {
            shown = format!("{}={shown}", parameter.name);
        }
        after_list |= parameter.list;
        let shown = format!(
            "{}{shown}{}",
            if index == 0 { ':' } else { ',' },
            if parameter.list { "…" } else { "" }
        );
        usage += &if parameter.optional || parameter.is_flag() {
            format!("[{shown}]")
        } else {
            shown
        };
    }
    usage
}

/// Offers no argument, or only the one that is asked about.
#[derive(Default)]
struct Probe {
    names: &'static [&'static str],
    offered: Option<&'static str>,
    found: Cell<Parameter>,
}

impl Given for Probe {
    fn expect(&mut self, names: &'static [&'static str]) {
        self.names = names;
    }

    fn next_name(&mut self) -> Option<&'static str> {
        self.offered.take()
    }

    fn value(&mut self) -> Option<Box<dyn erased_serde::Deserializer<'static> + '_>> {
        Some(Box::new(<dyn erased_serde::Deserializer>::erase(Argument(
            &self.found,
        ))))
    }
}

fn stop<T>() -> Result<T, Error> {
    Err(Error::custom("the probe is done"))
}

/// Notes what is asked of it, and stops.
#[derive(Clone, Copy)]
struct Argument<'p>(&'p Cell<Parameter>);

impl<'de> Deserializer<'de> for Argument<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        stop()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        self.0.update(|found| Parameter {
            shape: Shape::Flag,
            ..found
        });
        stop()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.0.update(|found| Parameter {
            optional: true,
            ..found
        });
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0.get().list {
            return stop();
        }
        self.0.update(|found| Parameter {
            list: true,
            ..found
        });
        visitor.visit_seq(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let shape = match name {
            marker::LITERAL => Shape::Literal,
            marker::PATTERN => Shape::Pattern,
            marker::NESTED => Shape::Rule,
            _ => return visitor.visit_newtype_struct(self),
        };
        self.0.update(|found| Parameter { shape, ..found });
        stop()
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct tuple
        tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> SeqAccess<'de> for Argument<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        seed.deserialize(*self).and_then(|_| stop())
    }
}
