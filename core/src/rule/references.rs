//! The `{path}` arguments of a step, and the step with values in their place.

use super::arguments::{Argument, Call};
use super::shape::Shape;
use crate::path::REFERENCE;
use crate::{Map, Value};

impl Argument {
    /// The argument, or each of a list's entries.
    fn entries(&self) -> Vec<Self> {
        match self {
            Self::List(entries) => entries.clone(),
            Self::Typed(Value::List(list)) => list.clone().into_iter().map(Self::Typed).collect(),
            single => vec![single.clone()],
        }
    }

    /// Puts arguments in place of each reference: one, or within a list any number.
    fn replaced(&self, replace: &mut impl FnMut(String) -> Option<Vec<Self>>) -> Option<Self> {
        let mut entries = Vec::new();
        for entry in self.entries() {
            entries.extend(entry.reference().map_or(Some(vec![entry]), &mut *replace)?);
        }
        match self {
            Self::List(_) | Self::Typed(Value::List(_)) => Some(Self::List(entries)),
            _ if entries.len() == 1 => entries.pop(),
            _ => Some(Self::List(entries)),
        }
    }
}

impl Call {
    /// Each argument's name with each path in it, in order.
    pub(crate) fn references(&self) -> Vec<(&'static str, String)> {
        let mut found = Vec::new();
        for (parameter, given) in self.parameters.iter().zip(&self.given) {
            let entries = given.iter().flat_map(|(argument, _)| argument.entries());
            found.extend(entries.filter_map(|entry| Some((parameter.name, entry.reference()?))));
        }
        found
    }

    /// Whether an argument is a rule or a pattern, which would be compiled anew for every value.
    pub(crate) fn takes_code(&self) -> bool {
        let mut shapes = self.parameters.iter().map(|parameter| parameter.shape);
        shapes.any(|shape| matches!(shape, Shape::Rule | Shape::Pattern))
    }

    /// The same call with a value for each of its [`references`](Self::references). `None` unless
    /// each is a single value or a list of them. Text is taken as if in quotes, and so is never
    /// read as a reference in turn.
    pub(crate) fn with_values(&self, values: &[Value<'_>]) -> Option<Self> {
        let single = |value: Value<'_>| match (value.as_str(), &value) {
            (Some(text), _) => Some(Argument::Quoted(text.to_owned())),
            (_, Value::Number(_) | Value::Bool(_)) => Some(Argument::Typed(value.into_owned())),
            _ => None,
        };
        let (mut call, mut values) = (self.clone(), values.iter());
        let mut next = |_| match values.next()? {
            Value::List(list) => list.iter().map(single).collect(),
            value => Some(vec![single(value.view())?]),
        };
        for (argument, _) in call.given.iter_mut().flatten() {
            *argument = argument.replaced(&mut next)?;
        }
        Some(call)
    }

    /// The arguments by name, for messages and reports.
    pub(crate) fn as_written(&self) -> Value<'static> {
        let mut typed = |path: String| {
            let reference = Map::from_iter([(REFERENCE, path)]);
            Some(vec![Argument::Typed(reference.into())])
        };
        let given = self.parameters.iter().zip(&self.given);
        let named = given.filter_map(|(parameter, given)| {
            Some((
                parameter.name,
                given.as_ref()?.0.replaced(&mut typed)?.into_value(),
            ))
        });
        Value::Map(named.collect())
    }
}
