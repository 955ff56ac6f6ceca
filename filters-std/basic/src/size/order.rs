//! `gt`, `gte`, `lt` and `lte`.

use std::ops::Bound::{Excluded, Included, Unbounded};

use reqsieve_core::plugin::*;
use serde::de::{Deserializer, Error};

use super::SIZED;
use super::limit::{Limit, Size, kilobytes};
use crate::types::{compare_numbers, number_in, other_operand};

#[derive(Deserialize, Serialize)]
struct Order<const GREATER: bool, const OR_EQUAL: bool> {
    #[serde(deserialize_with = "limit_or_field")]
    other: Operand<Limit>,
}

/// A word that is not a size names a field, even without braces.
fn limit_or_field<'de, D: Deserializer<'de>>(from: D) -> Result<Operand<Limit>, D::Error> {
    match Operand::<Value<'_>>::deserialize(from)? {
        Operand::Field(path) => Ok(path.into()),
        Operand::Given(given) => Limit::read(&given)
            .map(Operand::Given)
            .or_else(|| Some(FieldPath::new(given.as_str()?.trim()).into()))
            .ok_or_else(|| D::Error::custom("expected a number or the path of a field")),
    }
}

/// A value's size, and the message case for that kind of size.
fn measure<'v>(value: &'v Value<'_>) -> Option<(Number<'v>, &'static str)> {
    number_in(value)
        .map(|number| (number, ""))
        .or_else(|| match value {
            Value::Text(text) => Some((text.chars().count().into(), "text")),
            Value::File(file) => Some((kilobytes(file), "file")),
            _ => Some((value.entry_count()?.into(), "list")),
        })
}

impl<const GREATER: bool, const OR_EQUAL: bool> Order<GREATER, OR_EQUAL> {
    fn holds(size: &Number<'_>, other: &Number<'_>, scope: &Scope<'_>) -> bool {
        let order = compare_numbers(size, other, scope.info());
        if order.is_eq() {
            OR_EQUAL
        } else {
            order.is_gt() == GREATER
        }
    }
}

impl<const GREATER: bool, const OR_EQUAL: bool> Validator for Order<GREATER, OR_EQUAL> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let (size, kind) = measure(value).ok_or_else(Fault::new)?;
        let (passes, case) = match &self.other {
            Operand::Given(limit) => match (value, limit.with_unit.is_some()) {
                (Value::File(_), has_unit) => (
                    Self::holds(&size, &limit.number, scope),
                    if has_unit { "" } else { "kilobytes" },
                ),
                (_, true) => (false, ""),
                // Only a field that is declared as a list may send one where a number is expected.
                (Value::List(_) | Value::Map(_), _) if scope.info().is(Kind::List) => {
                    (Self::holds(&size, &limit.number, scope), "items")
                }
                _ => (
                    kind.is_empty() && Self::holds(&size, &limit.number, scope),
                    "",
                ),
            },
            Operand::Field(path) => match measure(&other_operand(path, scope)?) {
                Some((other, other_kind)) if other_kind == kind => {
                    (Self::holds(&size, &other, scope), kind)
                }
                _ => (false, ""),
            },
        };
        if passes {
            Ok(())
        } else {
            Err(Fault::case(case))
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.size_rule();
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.other.bind(binder)
    }

    fn describe(&self, description: &mut Description<'_>) {
        let Operand::Given(Limit {
            number,
            with_unit: None,
        }) = &self.other
        else {
            return;
        };
        if crate::types::becomes_number(description.info()) {
            match (GREATER, OR_EQUAL) {
                (true, true) => description
                    .keyword("minimum", number.view())
                    .attribute("min", number),
                (false, true) => description
                    .keyword("maximum", number.view())
                    .attribute("max", number),
                (true, false) => description.keyword("exclusiveMinimum", number.view()),
                (false, false) => description.keyword("exclusiveMaximum", number.view()),
            };
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        let limit = match &self.other {
            Operand::Given(limit) => limit,
            Operand::Field(other) => {
                lint.compares_size_with(other);
                return;
            }
        };
        let number = limit.number.clone();
        let end = if OR_EQUAL {
            Included(number)
        } else {
            Excluded(number)
        };
        let info = lint.info();
        // In a field of no type, `gt` takes numeric text by its value while `max` counts characters.
        let is_size = [Kind::Number, Kind::List, Kind::File]
            .into_iter()
            .any(|kind| info.is(kind));
        let range = if GREATER {
            (end, Unbounded)
        } else {
            (Unbounded, end)
        };
        lint.allows(if is_size { "size" } else { "value" }, range);
        lint.takes(match (&limit.with_unit, info.is(Kind::List)) {
            (Some(_), _) => Kinds::FILE,
            (None, true) => SIZED,
            (None, false) => Kinds::NUMERIC.or(Kinds::FILE),
        });
    }
}

define_filters! {
    /// Greater than a number, or in size than another field of the same type. Numeric text is a
    /// number.
    ///
    /// # Rule arguments
    /// - `other`: A number, or the path of the other field.
    pub fn gt(other: impl Into<Size>) => other.into();
    Filter::validator::<Order<true, false>>("gt")
        .takes(SIZED)
        .message("{field} must be greater than {other}")
        .cases(&[
            ("text", "{field} must be longer than {other}"),
            ("list", "{field} must have more items than {other}"),
            ("file", "{field} must be larger than {other}"),
            ("items", "{field} must have more than {other} {other|item|items}"),
            ("kilobytes", "{field} must be larger than {other} {other|kilobyte|kilobytes}"),
        ])
        .examples(&[accepts("gt:9", "10"), rejects("gt:low", r#"{"v": 5, "low": 5}"#).document()]);

    /// At least a number, or the size of another field of the same type. Numeric text is a number.
    ///
    /// # Rule arguments
    /// - `other`: A number, or the path of the other field.
    pub fn gte(other: impl Into<Size>) => other.into();
    Filter::validator::<Order<true, true>>("gte")
        .takes(SIZED)
        .message("{field} must be at least {other}")
        .cases(&[
            ("text", "{field} must be at least as long as {other}"),
            ("list", "{field} must have at least as many items as {other}"),
            ("file", "{field} must be at least as large as {other}"),
            ("items", "{field} must have at least {other} {other|item|items}"),
            ("kilobytes", "{field} must be at least {other} {other|kilobyte|kilobytes}"),
        ])
        .examples(&[accepts("gte:low", r#"{"v": 5, "low": 5}"#).document(), rejects("gte:1", "many")]);

    /// Less than a number, or in size than another field of the same type. Numeric text is a
    /// number.
    ///
    /// # Rule arguments
    /// - `other`: A number, or the path of the other field.
    pub fn lt(other: impl Into<Size>) => other.into();
    Filter::validator::<Order<false, false>>("lt")
        .takes(SIZED)
        .message("{field} must be less than {other}")
        .cases(&[
            ("text", "{field} must be shorter than {other}"),
            ("list", "{field} must have fewer items than {other}"),
            ("file", "{field} must be smaller than {other}"),
            ("items", "{field} must have fewer than {other} {other|item|items}"),
            ("kilobytes", "{field} must be smaller than {other} {other|kilobyte|kilobytes}"),
        ])
        .examples(&[accepts("lt:all", r#"{"v": [1], "all": [1, 2]}"#).document(), rejects("lt:10", "10.0")]);

    /// At most a number, or the size of another field of the same type. Numeric text is a number.
    ///
    /// # Rule arguments
    /// - `other`: A number, or the path of the other field.
    pub fn lte(other: impl Into<Size>) => other.into();
    Filter::validator::<Order<false, true>>("lte")
        .takes(SIZED)
        .message("{field} must be at most {other}")
        .cases(&[
            ("text", "{field} must be at most as long as {other}"),
            ("list", "{field} must have at most as many items as {other}"),
            ("file", "{field} must be at most as large as {other}"),
            ("items", "{field} must have at most {other} {other|item|items}"),
            ("kilobytes", "{field} must be at most {other} {other|kilobyte|kilobytes}"),
        ])
        .examples(&[accepts("lte:10", "10"), rejects("lte:high", r#"{"v": 5}"#).document()]);
}
