//! The three kinds of filter.

use std::sync::Arc;

use super::{Binder, Declaration, Description, Filter, FilterKind, Lint, Scope, Verdict};
use crate::{RuleError, Value};

/// A filter that judges a value and leaves it as it is.
///
/// A rule is compiled in three passes: every step is built from its arguments, then every step
/// [declares](Self::declare) what it is, then every step [binds](Self::bind).
pub trait Validator: Send + Sync + 'static {
    /// Judges one value. Unless the filter [declares](Declaration::presence) otherwise, it is
    /// not called for an absent or blank value, nor for null in a `nullable` field.
    ///
    /// # Errors
    /// The value is not acceptable.
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict;

    /// Tells the engine and the field's other steps about this one.
    fn declare(&self, _: &mut Declaration<'_>) {}

    /// Checks the arguments and prepares whatever can be prepared once.
    ///
    /// # Errors
    /// The rule cannot work. The engine adds the field and the position.
    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        Ok(())
    }

    /// Gives the step's equivalents in JSON Schema and HTML, for an [export](crate::export).
    fn describe(&self, _: &mut Description<'_>) {}

    /// Warns about arguments that work, but are probably a mistake. It is called after
    /// [`bind`](Self::bind), and only when [warnings](crate::RuleSet::warnings) are asked for.
    fn lint(&self, _: &mut Lint<'_>) {}
}

/// A filter that may change a value, and may also refuse it, as `integer` does.
pub trait Sanitizer: Send + Sync + 'static {
    /// Cleans one value; [`Value::map_text`] serves most text sanitizers. It is called for the
    /// same values as [`Validator::validate`].
    ///
    /// # Errors
    /// The value cannot be cleaned. Leave it as it was.
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict;

    /// See [`Validator::declare`].
    fn declare(&self, _: &mut Declaration<'_>) {}

    /// See [`Validator::bind`].
    ///
    /// # Errors
    /// The rule cannot work.
    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        Ok(())
    }

    /// See [`Validator::describe`].
    fn describe(&self, _: &mut Description<'_>) {}

    /// See [`Validator::lint`].
    fn lint(&self, _: &mut Lint<'_>) {}
}

/// A filter that never runs but changes how its field is treated, as `nullable` does.
pub trait Modifier: Send + Sync + 'static {
    /// Says what changes.
    fn declare(&self, declaration: &mut Declaration<'_>);
}

/// A built filter.
pub(crate) enum Action {
    Check(Box<dyn Validator>),
    Clean(Box<dyn Sanitizer>),
    Modify(Box<dyn Modifier>),
}

impl Action {
    pub(crate) fn declare(&self, declaration: &mut Declaration<'_>) {
        match self {
            Self::Check(filter) => filter.declare(declaration),
            Self::Clean(filter) => filter.declare(declaration),
            Self::Modify(filter) => filter.declare(declaration),
        }
    }

    pub(crate) fn describe(&self, description: &mut Description<'_>) {
        match self {
            Self::Check(filter) => filter.describe(description),
            Self::Clean(filter) => filter.describe(description),
            Self::Modify(_) => {}
        }
    }

    pub(crate) fn lint(&self, lint: &mut Lint<'_>) {
        match self {
            Self::Check(filter) => filter.lint(lint),
            Self::Clean(filter) => filter.lint(lint),
            Self::Modify(_) => {}
        }
    }

    pub(crate) fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        match self {
            Self::Check(filter) => filter.bind(binder),
            Self::Clean(filter) => filter.bind(binder),
            Self::Modify(_) => Ok(()),
        }
    }
}

type CheckFn = dyn Fn(&Value<'_>, &Scope<'_>) -> Verdict + Send + Sync;
type CleanFn = dyn Fn(&mut Value<'_>, &Scope<'_>) -> Verdict + Send + Sync;

/// A closure as a filter. Every rule that uses it shares it.
#[derive(Clone)]
pub(crate) enum Closure {
    Check(Arc<CheckFn>),
    Clean(Arc<CleanFn>),
}

impl Closure {
    pub(crate) fn action(&self) -> Action {
        match self {
            Self::Check(check) => Action::Check(Box::new(Shared(Arc::clone(check)))),
            Self::Clean(clean) => Action::Clean(Box::new(Shared(Arc::clone(clean)))),
        }
    }
}

impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Check(left), Self::Check(right)) => Arc::ptr_eq(left, right),
            (Self::Clean(left), Self::Clean(right)) => Arc::ptr_eq(left, right),
            _ => false,
        }
    }
}

impl std::fmt::Debug for Closure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Closure")
    }
}

/// A filter as a registry holds it.
#[derive(Clone)]
pub(crate) struct Registered {
    pub(crate) filter: Filter,
    pub(crate) closure: Option<Closure>,
}

impl Registered {
    pub(crate) fn closure(name: &'static str, message: &'static str, closure: Closure) -> Self {
        let kind = match closure {
            Closure::Check(_) => FilterKind::Validator,
            Closure::Clean(_) => FilterKind::Sanitizer,
        };
        Self {
            filter: Filter::new(name, kind, None).message(message),
            closure: Some(closure),
        }
    }
}

struct Shared<F: ?Sized>(Arc<F>);

impl Validator for Shared<CheckFn> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        (self.0)(value, scope)
    }
}

impl Sanitizer for Shared<CleanFn> {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        (self.0)(value, scope)
    }
}
