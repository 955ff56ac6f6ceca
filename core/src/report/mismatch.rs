//! Reports for values that do not fit a serde type.

use serde::Deserialize;

use super::{Cause, Report};
use crate::Value;
use crate::input::Origin;
use crate::value::deserializer::{Misfit, ValueDeserializer};

impl<'a> Value<'a> {
    /// Fills any serde type. Numeric and boolean text converts where the type asks for it.
    ///
    /// # Errors
    /// The first place where the value does not fit the type.
    pub fn deserialize_into<T: Deserialize<'a>>(self) -> Result<T, Report> {
        T::deserialize(ValueDeserializer::new(self)).map_err(|misfit| misfit.into_report(None, &[]))
    }
}

impl Misfit {
    pub(crate) fn into_report(self, origin: Option<Origin<'_>>, outer: &[&str]) -> Report {
        let path: Vec<&str> = outer
            .iter()
            .copied()
            .chain(self.path.iter().rev().map(String::as_str))
            .collect();
        let cause = origin.map_or(Cause::Invalid, |origin| origin.cause());
        Report::new(
            cause,
            origin.map_or("value", |origin| origin.name),
            &path,
            self.fault,
        )
    }
}
