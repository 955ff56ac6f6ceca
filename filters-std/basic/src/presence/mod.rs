//! Whether a field must be there, and what becomes of it when it is not.
//!
//! Most of these rules are a [`Requirement`] on the field, made under a [`Condition`] on other fields.

mod acceptance;
pub use self::acceptance::*;
mod condition;
mod exclude;
pub use self::exclude::*;
mod missing;
pub use self::missing::*;
mod modifiers;
pub use self::modifiers::*;
mod present;
pub use self::present::*;
mod prohibited;
pub use self::prohibited::*;
mod required;
pub use self::required::*;

use std::marker::PhantomData;

use reqsieve_core::plugin::*;

use condition::Condition;

/// What a presence rule requires of its field.
trait Requirement: Send + Sync + 'static {
    /// Every value that is not empty meets it.
    const MET_UNLESS_EMPTY: bool = false;
    /// It leaves the field out instead of checking it.
    const EXCLUDES: bool = false;
    /// `true` if only a value that is not empty meets it, and `false` if no such value does.
    const WANTS_VALUE: Option<bool> = None;
    /// The field may not be sent together with the other fields, so their defaults do not count.
    const FORBIDS_OTHERS: bool = false;

    fn check(value: &Value<'_>, scope: &Scope<'_>) -> Verdict;

    /// Describes the requirement for when there is no condition.
    fn describe(_: &mut Description<'_>) {}
}

#[derive(Deserialize, Serialize)]
#[serde(transparent)]
struct Presence<D, C> {
    condition: C,
    #[serde(skip)]
    requirement: PhantomData<D>,
}

impl<D: Requirement, C: Condition> Validator for Presence<D, C> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        if self.condition.holds(scope)? {
            D::check(value, scope)
        } else {
            Ok(())
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.presence();
        if D::MET_UNLESS_EMPTY {
            declaration.passes_unless_empty();
        }
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if D::FORBIDS_OTHERS {
            self.condition.bind_to_sent(binder)
        } else {
            self.condition.bind(binder)
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        if D::EXCLUDES {
            description.may_exclude();
        } else if C::ALWAYS {
            D::describe(description);
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        self.condition.lint(lint);
        // This finds `required|prohibited`.
        if let Some(wants_value) = D::WANTS_VALUE.filter(|_| C::ALWAYS) {
            let count = Number::from(u8::from(wants_value));
            lint.allows("number of values", count.clone()..=count);
        }
    }
}

/// The registry entry of a requirement under a condition.
const fn presence<D: Requirement, C: Condition>(name: &'static str) -> Filter {
    Filter::validator::<Presence<D, C>>(name).takes(Kinds::ANY)
}
