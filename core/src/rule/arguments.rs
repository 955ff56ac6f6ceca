//! A step's arguments, sorted to its filter's parameters and handed to its constructor.

use serde::de::value::SeqDeserializer;
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::shape::{self, Parameter, Shape};
use super::{RuleError, suggestion};
use crate::path::referenced;
use crate::plugin::given::Given;
use crate::plugin::reference::braced;
use crate::plugin::{Action, Closure, Registered, marker};
use crate::value::deserializer::{Misfit, ValueDeserializer, keeps_digits};
use crate::{Map, Value};

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Word(String),
    Quoted(String),
    Typed(Value<'static>),
    List(Vec<Argument>),
}

/// One step, with its arguments and where they stand in the rule's text.
#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) entry: Registered,
    pub(crate) offset: usize,
    pub(super) parameters: Vec<Parameter>,
    pub(super) given: Vec<Option<(Argument, usize)>>,
    /// In Laravel's dialect, the words for which the filter has no parameter.
    pub(crate) ignored: Vec<String>,
}

/// Why a filter cannot be built.
pub(crate) struct Unbuilt {
    pub(crate) error: RuleError,
    /// In the rule's text.
    pub(crate) offset: usize,
    /// The one that the filter refused.
    pub(crate) argument: Option<&'static str>,
}

impl Call {
    pub(crate) fn new(entry: Registered, offset: usize) -> Self {
        let parameters = match &entry.closure {
            Some(closure) if closure.takes_arguments => vec![Parameter {
                name: "arguments",
                shape: Shape::Literal,
                list: true,
                optional: true,
            }],
            _ => shape::parameters(&entry.filter),
        };
        Self {
            entry,
            offset,
            given: vec![None; parameters.len()],
            parameters,
            ignored: Vec::new(),
        }
    }

    /// A step from a rule file or from Rust: arguments by name, in a list, or a single one.
    pub(crate) fn typed(entry: Registered, arguments: Value<'static>) -> Result<Self, RuleError> {
        let mut call = Self::new(entry, 0);
        let positional: Vec<_> = call
            .parameters
            .iter()
            .filter(|parameter| !parameter.is_flag())
            .collect();
        let takes_whole = matches!(positional[..], [only] if !only.list && matches!(only.shape, Shape::Literal | Shape::Rule));
        let is_named = |key: &str| {
            call.parameters
                .iter()
                .any(|parameter| parameter.name == key)
        };
        let by_name = match arguments.as_map() {
            Some(map) if takes_whole => !map.is_empty() && map.iter().all(|(key, _)| is_named(key)),
            Some(_) => referenced(&arguments).is_none(),
            None => false,
        };
        match arguments {
            Value::Map(map) if by_name => {
                for (name, value) in map {
                    let slot = call
                        .parameters
                        .iter()
                        .position(|parameter| parameter.name == name);
                    let slot = slot.ok_or_else(|| call.no_such_argument(&name))?;
                    call.given[slot] = Some((Argument::Typed(value), 0));
                }
            }
            Value::List(list) if !takes_whole => list
                .into_iter()
                .try_for_each(|value| call.add_typed(value))?,
            Value::Null | Value::Bool(true)
                if !takes_whole && positional.iter().all(|parameter| parameter.optional) => {}
            value => call.add_typed(value)?,
        }
        Ok(call)
    }

    fn add_typed(&mut self, value: Value<'static>) -> Result<(), RuleError> {
        let (slot, value) = match value.as_str().and_then(|word| self.flag(word)) {
            Some(flag) => (flag, true.into()),
            None => (
                self.next_positional()
                    .ok_or_else(|| self.no_such_argument(value.as_str().unwrap_or("")))?,
                value,
            ),
        };
        self.give(slot, Argument::Typed(value), 0);
        Ok(())
    }

    pub(super) fn flag(&self, word: &str) -> Option<usize> {
        self.parameters
            .iter()
            .position(|parameter| parameter.is_flag() && parameter.name == word)
    }

    /// The parameter that `name=` would fill.
    pub(super) fn named(&self, name: &str) -> Option<usize> {
        self.open()
            .find(|slot| self.parameters[*slot].name == name && !self.parameters[*slot].list)
    }

    pub(super) fn next_positional(&self) -> Option<usize> {
        self.open().find(|slot| !self.parameters[*slot].is_flag())
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.given.len())
            .filter(|slot| self.given[*slot].is_none() || self.parameters[*slot].list)
    }

    pub(super) fn shape(&self, slot: usize) -> Shape {
        self.parameters[slot].shape
    }

    pub(super) fn give(&mut self, slot: usize, argument: Argument, offset: usize) {
        match &mut self.given[slot] {
            Some((Argument::List(entries), _)) => entries.push(argument),
            given if self.parameters[slot].list => {
                *given = Some((Argument::List(vec![argument]), offset))
            }
            given => *given = Some((argument, offset)),
        }
    }

    pub(super) fn no_such_argument(&self, word: &str) -> RuleError {
        let name = word.split('=').next().unwrap_or(word);
        let near = suggestion(name, self.parameters.iter().map(|parameter| parameter.name));
        RuleError::new(format_args!(
            "unexpected argument `{word}` for `{}`{near}",
            self.entry.filter.usage()
        ))
    }

    /// Builds the filter, and gives its arguments as it writes them.
    pub(crate) fn build(self) -> Result<(Action, Value<'static>), Unbuilt> {
        let filter = self.entry.filter;
        let unbuilt = |error, at: Option<(&'static str, usize)>| Unbuilt {
            error,
            offset: at.map_or(self.offset, |(_, offset)| offset),
            argument: at.map(|(name, _)| name),
        };
        let construct = match (filter.construct, &self.entry.closure) {
            (_, Some(closure)) => {
                let given = self.given.into_iter().flatten().next();
                return build_closure(closure, given.map(|(arguments, _)| arguments))
                    .map_err(|error| unbuilt(error, None));
            }
            (Some(construct), None) => construct,
            (None, None) => {
                return Err(unbuilt(
                    RuleError::new("the filter has no constructor"),
                    None,
                ));
            }
        };
        let names = self.parameters.iter().map(|parameter| parameter.name);
        let mut arguments = Arguments {
            left: names.zip(self.given),
            current: None,
            value: None,
        };
        let mut written = Ok(Value::Null);
        let built = construct(&mut arguments, &mut |filter| {
            written = Value::from_arguments(filter)
        });
        let current = arguments.current;
        match (built, written) {
            (Ok(action), Ok(written)) => Ok((action, written)),
            (Ok(_), Err(error)) => Err(unbuilt(RuleError::new(error), None)),
            (Err(error), _) => {
                let argument = current.map(|(name, _)| format!("argument `{name}` of "));
                let cause = format!(
                    "{}`{}`: {error}",
                    argument.unwrap_or_default(),
                    filter.usage()
                );
                Err(unbuilt(RuleError::new(cause), current))
            }
        }
    }
}

fn build_closure(
    closure: &Closure,
    given: Option<Argument>,
) -> Result<(Action, Value<'static>), RuleError> {
    let Some(given) = given else {
        return Ok((closure.action(Vec::new()), Value::Null));
    };
    let arguments: Vec<_> = serde::Deserialize::deserialize(given).map_err(RuleError::new)?;
    let written = Value::from_arguments(&arguments).map_err(RuleError::new)?;
    let written = Map::from_iter([("arguments", written)]);
    Ok((closure.action(arguments), written.into()))
}

/// Hands out a step's arguments.
struct Arguments<I> {
    left: I,
    /// The name and offset of the one that is being read. The constructor stops at a bad one.
    current: Option<(&'static str, usize)>,
    value: Option<Argument>,
}

impl<I: Iterator<Item = (&'static str, Option<(Argument, usize)>)>> Given for Arguments<I> {
    fn next_name(&mut self) -> Option<&'static str> {
        let next = self
            .left
            .find_map(|(name, given)| given.map(|(argument, offset)| ((name, offset), argument)));
        (self.current, self.value) = next.unzip();
        self.current.map(|(name, _)| name)
    }

    fn value(&mut self) -> Option<Box<dyn erased_serde::Deserializer<'static> + '_>> {
        Some(Box::new(<dyn erased_serde::Deserializer>::erase(
            self.value.take()?,
        )))
    }
}

impl Argument {
    pub(super) fn into_value(self) -> Value<'static> {
        match self {
            Self::Word(text) | Self::Quoted(text) => text.into(),
            Self::Typed(value) => value,
            Self::List(entries) => Value::List(entries.into_iter().map(Self::into_value).collect()),
        }
    }

    /// For numbers and names, around which a space means nothing.
    fn trimmed<'de>(self) -> ValueDeserializer<'de> {
        ValueDeserializer::new(match self {
            Self::Word(word) => word.trim().to_owned().into(),
            other => other.into_value(),
        })
    }

    /// An integer argument may be written in any way that is whole, such as `1e3` or `2.0`.
    fn number<'de>(self) -> ValueDeserializer<'de> {
        let mut argument = self.trimmed();
        argument.0.convert_to_number(|_| true);
        argument
    }

    pub(super) fn reference(&self) -> Option<String> {
        match self {
            Self::Word(word) => braced(word).map(str::to_owned),
            Self::Typed(value) => referenced(value),
            _ => None,
        }
    }
}

impl IntoDeserializer<'_, Misfit> for Argument {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! forward {
    ($prepare:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
            self.$prepare().$method(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Argument {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.into_value() {
            // A number that no primitive holds exactly is better read from its digits. To a `Value`
            // it stays a number.
            Value::Number(number)
                if number.as_i64().is_none()
                    && number != number.to_f64().into()
                    && !keeps_digits(&visitor) =>
            {
                visitor.visit_str(&number.spelling())
            }
            value => ValueDeserializer::new(value).deserialize_any(visitor),
        }
    }

    forward! { trimmed: deserialize_bool }

    forward! {
        number: deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.into_value() {
            Value::Number(number) => visitor.visit_str(&number.spelling()),
            value => ValueDeserializer::new(value).deserialize_str(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Typed(Value::Null | Value::Absent) => visitor.visit_none(),
            given => visitor.visit_some(given),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let entries = match self {
            Self::List(entries) => entries,
            Self::Typed(Value::List(list)) => list.into_iter().map(Self::Typed).collect(),
            single => vec![single],
        };
        SeqDeserializer::new(entries.into_iter()).deserialize_any(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        let word = match (name, &self) {
            (marker::OPERAND, _) => self.reference(),
            (marker::LITERAL, Self::Word(word) | Self::Quoted(word)) => Some(word.clone()),
            _ => None,
        };
        match word {
            Some(word) => visitor.visit_str(&word),
            None => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        self.trimmed().deserialize_enum(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct tuple tuple_struct map struct identifier ignored_any
    }
}
