//! The three kinds of filter.

use super::{Binder, Declaration, Description, Lint, Scope, Verdict};
use crate::{RuleError, Value};

/// A filter that judges a value and leaves it as it is.
///
/// A rule is compiled in three passes: every step is built from its arguments, then every step
/// [declares](Self::declare) what it is, then every step [binds](Self::bind).
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct MaxLines {
///     max: usize,
/// }
///
/// impl Validator for MaxLines {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(value.text()?.lines().count() <= self.max)
///     }
/// }
///
/// register!(Filter::validator::<MaxLines>("max_lines").message("{field} has over {max} lines"));
///
/// let report = Pipeline::new("max_lines:2")?.check("a\nb\nc").unwrap_err();
/// assert_eq!(report.to_string(), "value has over 2 lines");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct NoHash;
///
/// impl Sanitizer for NoHash {
///     fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
///         value.map_text(|text| text.trim_start_matches('#').into());
///         Ok(())
///     }
/// }
///
/// register!(Filter::sanitizer::<NoHash>("no_hash"));
///
/// assert_eq!(Pipeline::new("no_hash")?.check("#sea")?.as_str(), Some("sea"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct OrZero;
///
/// impl Modifier for OrZero {
///     fn declare(&self, declaration: &mut Declaration<'_>) {
///         declaration.default_value(0.into());
///     }
/// }
///
/// register!(Filter::modifier::<OrZero>("or_zero"));
///
/// assert_eq!(Pipeline::new("or_zero|integer")?.check("")?, Value::from(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
