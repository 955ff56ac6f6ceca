//! Reads a field through serde: by its type's `Deserialize`, or by a `deserialize_with` function.

use super::Reader;
use super::keys::is_number;
use super::reader::fail_within;
use crate::path::Segment;
use crate::plugin::{Action, Declaration, Description, Scope, Validator, Verdict};
use crate::rule::{Native, Presence, RustShape};
use crate::run::{Container, Finder};
use crate::value::deserializer::{Misfit, Reading, ValueDeserializer};
use crate::{Field, Flaw, Kind, Value};

/// How serde reads one field.
#[derive(Debug)]
pub struct Serde<'a, T> {
    /// `Deserialize::deserialize`, or the user's function.
    pub read: fn(ValueDeserializer<'a>) -> Result<T, Misfit>,
    /// It is the user's function, which serde does not call for a missing field.
    pub is_function: bool,
}

impl<'a, T> Serde<'a, T> {
    fn try_on(&self, value: Value<'a>, reading: Reading) -> Result<T, Misfit> {
        (self.read)(ValueDeserializer(value, reading))
    }

    /// The field's rules. Which type serde wants shows in how it refuses a value that has none.
    pub fn field(&self) -> Field {
        let is_optional = !self.is_function && self.try_on(Value::Absent, Reading::Json).is_ok();
        let wanted = self
            .try_on(Value::Unreadable(Flaw::Encoding), Reading::Json)
            .err();
        let action: fn() -> Action = match wanted.map_or("", |misfit| misfit.wanted) {
            "integer" => || wants(Some(Kind::Number), "integer"),
            "number" => || wants(Some(Kind::Number), "number"),
            // A function may read a number from text, and a bound is then one on its value.
            _ if is_number::<T>() => || wants(Some(Kind::Number), ""),
            "text" => || wants(Some(Kind::Text), "string"),
            "boolean" => || wants(Some(Kind::Bool), "boolean"),
            "list" => || wants(Some(Kind::List), "array"),
            "object" => || wants(Some(Kind::Map), "object"),
            _ => || wants(None, ""),
        };
        let presence = if is_optional {
            Presence::Optional
        } else {
            Presence::PresentOrNull
        };
        let mut field = Field::default().with_presence(presence);
        field.implied.native = Some(Native {
            filter: None,
            action,
        });
        field.implied.shape = RustShape::Serde;
        field
    }

    /// Whether a Rust default takes the place of this value. Null is for serde to read.
    pub fn takes_default(reader: &Reader<'_, '_>) -> bool {
        let was_blank = || !reader.scope().as_sent().is_null();
        reader
            .value()
            .is_some_and(|value| value.is_absent() || (value.is_null() && was_blank()))
    }

    /// Reads the clean value. serde's own message is left out, since it may quote the value.
    pub fn read(&self, mut reader: Reader<'_, 'a>) -> Option<T> {
        let (value, place) = (reader.take()?, reader.0.place);
        let reading = match place.origin {
            origin if origin.exact => Reading::ExactJson,
            origin if origin.untyped => Reading::Form,
            _ => Reading::Json,
        };
        // Blank text has become null. A function that wants it as text may have it, unless that
        // would take it past a check.
        let is_unchecked = || {
            place
                .node
                .steps
                .iter()
                .all(|step| step.origin.is_implied() || step.changes)
        };
        let was_blank = self.is_function
            && value.is_null()
            && is_unchecked()
            && reader.scope().as_sent().is_blank();
        let misfit = match self.try_on(value, reading) {
            Ok(read) => return Some(read),
            Err(_) if was_blank && let Ok(read) = self.try_on("".into(), reading) => {
                return Some(read);
            }
            Err(misfit) => misfit,
        };
        let keys: Vec<_> = misfit
            .path
            .iter()
            .rev()
            .map(|key| Segment::Key(key.clone().into()))
            .collect();
        fail_within(
            &Container::new(place, &Value::Absent, reader.0.root),
            &keys,
            Finder::Type,
            misfit.for_client(),
        );
        None
    }
}

/// Tells the field's other steps, and the exports, which type serde wants. It checks nothing.
struct Wants(Option<Kind>, &'static str);

fn wants(kind: Option<Kind>, json_type: &'static str) -> Action {
    Action::Check(Box::new(Wants(kind, json_type)))
}

impl Validator for Wants {
    fn validate(&self, _: &Value<'_>, _: &Scope<'_>) -> Verdict {
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().passes_unless_empty();
        if let Some(kind) = self.0 {
            declaration.kind(kind);
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        if !self.1.is_empty() {
            description.keyword("type", self.1);
        }
    }
}
