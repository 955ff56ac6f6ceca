//! The conditions on other fields under which a presence rule applies.

use reqsieve_core::plugin::*;
use serde::de::DeserializeOwned;

use super::acceptance::answer;
use crate::compare::{Choices, bind_all, paths};
use crate::laravel::is_laravel;
use crate::types::number_in;

/// When a presence rule applies. The fields of a type that implements it are the rule's arguments.
pub(super) trait Condition: Serialize + DeserializeOwned + Send + Sync + 'static {
    /// It holds whatever the other fields are.
    const ALWAYS: bool = false;

    fn holds(&self, scope: &Scope<'_>) -> Result<bool, Fault>;

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError>;

    /// As `bind`. A condition on whether other fields are there then looks past their defaults.
    fn bind_to_sent(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.bind(binder)
    }

    fn lint(&self, _: &mut Lint<'_>) {}
}

#[derive(Deserialize, Serialize)]
pub(super) struct Always {}

impl Condition for Always {
    const ALWAYS: bool = true;

    fn holds(&self, _: &Scope<'_>) -> Result<bool, Fault> {
        Ok(true)
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        Ok(())
    }
}

/// Whether another field has one of some values. A list has each of its entries, but not in
/// Laravel's dialect.
#[derive(Deserialize, Serialize)]
pub(super) struct Has<const WANTED: bool, const ABSENT_IS_NULL: bool> {
    other: FieldPath,
    values: Choices,
}

pub(super) type If = Has<true, true>;
pub(super) type Unless = Has<false, true>;
/// As [`If`], but the other field must have been sent, even to count as null.
pub(super) type IfSent = Has<true, false>;

impl<const WANTED: bool, const ABSENT_IS_NULL: bool> Has<WANTED, ABSENT_IS_NULL> {
    fn matches(&self, value: &Value<'_>, scope: &Scope<'_>) -> Result<bool, Fault> {
        match value {
            Value::Absent => Ok(ABSENT_IS_NULL && self.values.names_null()),
            Value::Null => Ok(self.values.names_null()),
            _ if is_laravel(scope.info()) && self.has_number(value) => Ok(true),
            _ => self
                .values
                .contains(value, || scope.other_info(&self.other), scope),
        }
    }

    /// To PHP's `==`, numeric texts are equal if their values are: `07` is `7.0`.
    fn has_number(&self, value: &Value<'_>) -> bool {
        let Some(number) = number_in(value) else {
            return false;
        };
        let is_equal = |word: &str| Number::parse(word).is_some_and(|listed| listed == number);
        self.values.has_word(is_equal) == Some(true)
    }
}

impl<const WANTED: bool, const ABSENT_IS_NULL: bool> Condition for Has<WANTED, ABSENT_IS_NULL> {
    fn holds(&self, scope: &Scope<'_>) -> Result<bool, Fault> {
        let has = scope.ask(&self.other, |other| {
            let mut has = self.matches(&other, scope)?;
            if is_laravel(scope.info()) {
                return Ok(has);
            }
            for entry in other.as_list().into_iter().flat_map(List::iter) {
                has = has || self.matches(&entry, scope)?;
            }
            Ok(has)
        })?;
        Ok(has == WANTED)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.values.bind(binder)?;
        binder.field(&mut self.other)
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        self.values.lint_as_values_of(&self.other, lint);
    }
}

/// The arguments of every rule that looks at another field's value.
pub(super) fn on_value<'a>(
    other: impl Into<FieldPath>,
    values: impl IntoIterator<Item: Into<Value<'a>>>,
) -> If {
    Has {
        other: other.into(),
        values: Choices::new(values),
    }
}

/// Whether another field says yes, or no.
#[derive(Deserialize, Serialize)]
pub(super) struct Says<const ANSWER: bool> {
    other: FieldPath,
}

impl<const ANSWER: bool> Condition for Says<ANSWER> {
    fn holds(&self, scope: &Scope<'_>) -> Result<bool, Fault> {
        // In Laravel a list is no answer. A form's checkbox and its hidden input are no list there.
        let takes_lists = !is_laravel(scope.info()) || scope.is_untyped();
        scope.ask(&self.other, |other| {
            Ok((takes_lists || other.as_list().is_none()) && answer(&other) == Some(ANSWER))
        })
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        binder.field(&mut self.other)
    }
}

/// The arguments of every rule that looks at another field's yes or no.
pub(super) fn on_answer(other: impl Into<FieldPath>) -> Says<true> {
    Says {
        other: other.into(),
    }
}

/// Whether any or all of some other fields are in a state.
#[derive(Deserialize, Serialize)]
pub(super) struct Others<const STATE: u8, const ALL: bool> {
    others: Vec<FieldPath>,
}

const SENT: u8 = 0;
const FILLED: u8 = 1;
const EMPTY: u8 = 2;

pub(super) type AnySent = Others<SENT, false>;
pub(super) type AllSent = Others<SENT, true>;
pub(super) type AnyFilled = Others<FILLED, false>;
pub(super) type AllFilled = Others<FILLED, true>;
pub(super) type AnyEmpty = Others<EMPTY, false>;
pub(super) type AllEmpty = Others<EMPTY, true>;

impl<const STATE: u8, const ALL: bool> Condition for Others<STATE, ALL> {
    fn holds(&self, scope: &Scope<'_>) -> Result<bool, Fault> {
        let is_in_state = |other: Value<'_>| match STATE {
            SENT => Ok(!other.is_absent()),
            FILLED => Ok(!other.is_empty()),
            _ => Ok(other.is_empty()),
        };
        for path in &self.others {
            if scope.ask(path, is_in_state)? != ALL {
                return Ok(!ALL);
            }
        }
        Ok(ALL)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        bind_all(&mut self.others, binder)
    }

    fn bind_to_sent(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.others.is_empty() {
            return self.bind(binder);
        }
        let mut others = self.others.iter_mut();
        others.try_for_each(|other| binder.field_without_default(other))
    }
}

/// The arguments of every rule that looks at whether other fields are there.
pub(super) fn on_others(others: impl IntoIterator<Item: Into<FieldPath>>) -> AnySent {
    Others {
        others: paths(others),
    }
}
