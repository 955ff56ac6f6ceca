//! `same`, `different` and `confirmed`.

use reqsieve_core::plugin::*;

use super::{bind_all, paths};
use crate::laravel::is_laravel;

/// Strictly equal, except that a conversion of only one of the two does not set them apart.
fn is_same(value: &Value<'_>, other: &Value<'_>, path: &FieldPath, scope: &Scope<'_>) -> bool {
    // Laravel converts nothing, so `1.0` and `1` stay two texts in numeric fields too.
    if let (Some(text), Some(other)) = (value.as_str(), other.as_str())
        && is_laravel(scope.info())
    {
        return text == other;
    }
    match (value, other) {
        (Value::Text(text), Value::Text(other)) => text == other,
        (Value::Null, Value::Absent) => true,
        (Value::Bool(flag), sent) | (sent, Value::Bool(flag)) if sent.as_bool().is_none() => {
            sent.to_bool() == Some(*flag)
                && (scope.info().is(Kind::Bool) || scope.other_info(path).is(Kind::Bool))
        }
        _ => {
            value == other
                || value
                    .as_str()
                    .is_some_and(|text| other.as_str() == Some(text))
        }
    }
}

#[derive(Deserialize, Serialize)]
struct Same {
    other: FieldPath,
}

impl Validator for Same {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(is_same(
            value,
            &scope.other(&self.other),
            &self.other,
            scope,
        ))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.field(&mut self.other)
    }
}

#[derive(Deserialize, Serialize)]
struct Different {
    others: Vec<FieldPath>,
}

impl Validator for Different {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(self.others.iter().all(|path| {
            let other = scope.other(path);
            other.is_absent() || !is_same(value, &other, path, scope)
        }))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_all(&mut self.others, binder)
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Confirmed {
    #[serde(skip_serializing_if = "Option::is_none")]
    other: Option<FieldPath>,
}

impl Validator for Confirmed {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        ensure(self.other.as_ref().is_some_and(|path| {
            let other = scope.other(path);
            is_same(value, &other, path, scope)
                || (!other.is_absent() && is_same(&scope.as_sent(), &other, path, scope))
        }))
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        match &mut self.other {
            Some(other) => binder.field(other)?,
            None => self.other = Some(binder.companion("_confirmation")),
        }
        Ok(())
    }
}

reqsieve_core::built_in_builder! {
    /// What [`confirmed`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Map, RuleSet, Value, filters::confirmed};
    ///
    /// let rules = RuleSet::builder().field("pin", confirmed().by("again")).build()?;
    /// let input = |again| Value::from(Map::from_iter([("pin", "1851"), ("again", again)]));
    /// assert!(rules.check(&input("1851")).is_ok() && rules.check(&input("1815")).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct ConfirmedRule(Confirmed);
    /// Looks for the repeat in this field instead: `confirmed:OTHER`.
    fn by(other: impl Into<FieldPath>) => other = Some(other.into());
}

define_filters! {
    /// The same as another field.
    ///
    /// # Rule arguments
    /// - `other`: The field to compare with.
    pub fn same(other: impl Into<FieldPath>) => Same { other: other.into() };
    Filter::validator::<Same>("same")
        .takes(Kinds::ANY)
        .message("{field} must match {other}")
        .examples(&[
            accepts("same:a", r#"{"v": "x", "a": "x"}"#).document(),
            rejects("same:a", r#"{"v": "5", "a": "05"}"#).document(),
        ]);

    /// Not the same as any of the other fields.
    ///
    /// # Rule arguments
    /// - `others`: The fields to compare with.
    pub fn different(others: impl IntoIterator<Item: Into<FieldPath>>)
        => Different { others: paths(others) };
    Filter::validator::<Different>("different")
        .takes(Kinds::ANY)
        .message("{field} must differ from {others}")
        .examples(&[
            accepts("different:old", r#"{"v": "x", "old": "y"}"#).document(),
            rejects("different:old", r#"{"v": "x", "old": "x"}"#).document(),
        ]);

    /// Repeated, as sent or as cleaned, in another field.
    ///
    /// # Rule arguments
    /// - `other`: The field that repeats the value. By default this field's name followed by
    ///   `_confirmation`.
    pub fn confirmed() -> ConfirmedRule;
    Filter::validator::<Confirmed>("confirmed")
        .takes(Kinds::ANY)
        .message("{field} does not match its confirmation")
        .examples(&[
            accepts("lower|confirmed", r#"{"v": "Ann", "v_confirmation": "Ann"}"#).document(),
            rejects("confirmed", r#"{"v": "Ann"}"#).document(),
        ]);
}
