//! Closures as filters.

use std::any::Any;
use std::pin::Pin;
use std::sync::Arc;

use super::{
    Action, Binder, Fault, FieldPath, Filter, FilterKind, Literal, Operand, Sanitizer, Scope,
    Validator, Verdict,
};
use crate::fault::{Deferral, PendingCheck, Signal};
use crate::{RuleError, Services, Value};

/// What a [`Rule::check`](crate::Rule::check) or a [`Rule::async_check`](crate::Rule::async_check)
/// is called with, and so are their named forms in a [`Registry`](crate::Registry::with_check).
///
/// ```
/// use reqsieve::plugin::ensure;
/// use reqsieve::{Pipeline, Registry};
///
/// let registry = Registry::new().with_check("holds", "{field} must hold {arguments}", |input| {
///     let text = input.value().text()?;
///     let mut wanted = input.arguments().iter().filter_map(|word| word.as_str());
///     ensure(wanted.all(|word| text.contains(word)))
/// });
/// let rule = Pipeline::with_registry("holds:a,b", &registry)?;
/// assert!(rule.check("cab").is_ok());
/// assert_eq!(rule.check("cat").unwrap_err().to_string(), "value must hold a, b");
/// # Ok::<(), reqsieve::RuleError>(())
/// ```
pub struct CheckInput<'v> {
    value: Value<'v>,
    field: String,
    arguments: Vec<Value<'v>>,
    services: Services,
}

impl<'v> CheckInput<'v> {
    /// The value, as the steps before this one have left it.
    pub fn value(&self) -> &Value<'v> {
        &self.value
    }

    /// The field's dotted path, such as `items.2.sku`.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// The step's arguments. A word of a rule string is text. Where one names another field, it is
    /// that field's clean value, which may have failed its own checks or be absent.
    pub fn arguments(&self) -> &[Value<'v>] {
        &self.arguments
    }

    /// The application's [state](Services::state) of this type.
    ///
    /// # Errors
    /// There is none, or the check is not async. That is a server error.
    pub fn state<S: Any>(&self) -> Result<&S, Fault> {
        self.services.get()
    }
}

impl std::fmt::Debug for CheckInput<'_> {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CheckInput")
            .field("field", &self.field)
            .finish_non_exhaustive()
    }
}

/// A closure as a filter: what makes a step of it, from the step's arguments.
#[derive(Clone)]
pub(crate) struct Closure {
    kind: FilterKind,
    pub(crate) takes_arguments: bool,
    make: Arc<dyn Fn(Arguments) -> Action + Send + Sync>,
}

type Arguments = Vec<Operand<Literal>>;

impl Closure {
    pub(crate) fn validator(
        check: impl Fn(&Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let check = Arc::new(check);
        Self {
            kind: FilterKind::Validator,
            takes_arguments: false,
            make: Arc::new(move |_| Action::Check(Box::new(OnValue(Arc::clone(&check))))),
        }
    }

    pub(crate) fn sanitizer(
        clean: impl Fn(&mut Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let clean = Arc::new(clean);
        Self {
            kind: FilterKind::Sanitizer,
            takes_arguments: false,
            make: Arc::new(move |_| Action::Clean(Box::new(OnValue(Arc::clone(&clean))))),
        }
    }

    /// `fields` are its first arguments.
    pub(crate) fn with_input(
        fields: &[&str],
        check: impl Fn(&CheckInput<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self::of_function(Function::Plain(Arc::new(check)), fields)
    }

    pub(crate) fn awaited<F: Future<Output = Verdict> + Send + 'static>(
        fields: &[&str],
        check: impl Fn(CheckInput<'static>) -> F + Send + Sync + 'static,
    ) -> Self {
        let boxing: Arc<AsyncFn> = Arc::new(move |input| Box::pin(check(input)));
        Self::of_function(Function::Async(boxing), fields)
    }

    fn of_function(function: Function, fields: &[&str]) -> Self {
        let operand = |path: &&str| Operand::Field(FieldPath::from_request(path));
        let fields: Arguments = fields.iter().map(operand).collect();
        let make = move |written| {
            Action::Check(Box::new(OnInput {
                function: function.clone(),
                arguments: [fields.clone(), written].concat(),
            }))
        };
        Self {
            kind: FilterKind::Validator,
            takes_arguments: true,
            make: Arc::new(make),
        }
    }

    pub(crate) fn action(&self, arguments: Arguments) -> Action {
        (self.make)(arguments)
    }
}

impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.make, &other.make)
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
        Self {
            filter: Filter::new(name, closure.kind, None).message(message),
            closure: Some(closure),
        }
    }
}

/// The step of a closure that takes the value and its scope.
struct OnValue<F>(Arc<F>);

impl<F> Validator for OnValue<F>
where
    F: Fn(&Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
{
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        (self.0)(value, scope)
    }
}

impl<F> Sanitizer for OnValue<F>
where
    F: Fn(&mut Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
{
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        (self.0)(value, scope)
    }
}

/// The step of a closure that takes a [`CheckInput`].
struct OnInput {
    function: Function,
    arguments: Arguments,
}

type AsyncFn =
    dyn Fn(CheckInput<'static>) -> Pin<Box<dyn Future<Output = Verdict> + Send>> + Send + Sync;

#[derive(Clone)]
enum Function {
    Plain(Arc<dyn Fn(&CheckInput<'_>) -> Verdict + Send + Sync>),
    Async(Arc<AsyncFn>),
}

impl Validator for OnInput {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let field = scope.field();
        let arguments = self.arguments.iter().map(|argument| match argument {
            Operand::Given(literal) => literal.value().view(),
            Operand::Field(path) => scope.other(path),
        });
        match &self.function {
            Function::Plain(check) => check(&CheckInput {
                value: value.view(),
                field,
                arguments: arguments.collect(),
                services: Services::new(),
            }),
            Function::Async(check) => {
                // Each entry of a long list may get its own copy of one large field.
                let copy = |other: Value<'_>| {
                    scope
                        .spend(other.weight(32, 1))
                        .map(|()| other.into_owned())
                };
                let arguments = arguments.map(copy).collect::<Result<_, _>>()?;
                if !scope.place.pay_for_copy(value) {
                    return Err(Fault::ended());
                }
                let (check, value) = (Arc::clone(check), value.view().into_owned());
                let check = PendingCheck::new(move |services| async move {
                    let input = CheckInput {
                        value,
                        field,
                        arguments,
                        services,
                    };
                    Ok(check(input).await?)
                });
                Err(Fault(Signal::Defer(Box::new(Deferral::Check(check)))))
            }
        }
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        if matches!(self.function, Function::Async(_)) {
            binder.needs_database();
        }
        let mut arguments = self.arguments.iter_mut();
        arguments.try_for_each(|argument| argument.bind(binder))
    }
}
