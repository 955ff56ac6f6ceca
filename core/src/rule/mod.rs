//! Rules as data, before they are compiled.

pub(crate) mod arguments;
mod builder;
pub(crate) mod carried;
mod dialect;
mod field;
mod file;
mod group;
mod implied;
mod references;
pub(crate) mod shape;
pub(crate) mod syntax;
mod union;

use serde::Serialize;

pub use builder::RuleSetBuilder;
pub use dialect::Dialect;
pub(crate) use field::ExampleValue;
pub use field::{Field, Unknown};
pub(crate) use group::Group;
pub(crate) use implied::{
    Docs, Fits, Flattening, Implied, KeyType, MemberList, NamedType, Native, Presence, RustShape,
    Validity,
};
pub use union::{Selector, Variant};
pub(crate) use union::{Union, Variants};

use crate::plugin::registration::is_contested;
use crate::plugin::{CheckInput, Closure, Scope, Verdict};
use crate::rule_error::suggestion;
use crate::{RuleError, Value, package};

/// Steps for one value, in order. Make one from a rule string, a filter's constructor or a closure,
/// and join them with `|`.
///
/// A rule is only data. Mistakes in it are found when it is compiled, into a
/// [`Pipeline`](crate::Pipeline) or as part of a [`RuleSet`](crate::RuleSet).
///
/// ```
/// use reqsieve::filters::{max_length, trim};
/// use reqsieve::{Pipeline, Rule, plugin::ensure};
///
/// let not_admin = Rule::validator("reserved", |value, _| ensure(value.text()? != "admin"));
/// let name = Pipeline::new(trim() | "lower" | max_length(20) | not_admin.message("Taken"))?;
/// assert_eq!(name.check(" Ann ")?.as_str(), Some("ann"));
/// assert_eq!(name.check("Admin").unwrap_err().to_string(), "Taken");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Rule {
    pub(crate) items: Vec<Item>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Item {
    pub(crate) written: Written,
    pub(crate) message: Option<String>,
    pub(crate) code: Option<String>,
    /// `{path}` is another field even in an argument that could be that very text.
    pub(crate) reads_fields: bool,
}

/// How steps were given.
#[derive(Clone, PartialEq)]
pub(crate) enum Written {
    /// A rule string, of any number of steps.
    Text(String),
    Call {
        name: String,
        arguments: Value<'static>,
    },
    Closure {
        code: &'static str,
        closure: Closure,
    },
    /// A call whose arguments hold closures, and the [steps](carried) that have them.
    Carrying {
        call: Box<Item>,
        steps: Vec<Written>,
    },
    /// Arguments that could not be made into data, and why.
    Broken(String),
}

impl Written {
    /// What an error calls it.
    fn name(&self) -> &str {
        match self {
            Self::Text(text) | Self::Broken(text) | Self::Call { name: text, .. } => text,
            Self::Closure { code, .. } => code,
            Self::Carrying { call, .. } => call.written.name(),
        }
    }
}

impl Rule {
    /// A rule without steps.
    pub fn new() -> Self {
        Self::default()
    }

    /// One step: a filter with typed arguments, usually its own struct, or `&()` for none. This
    /// is how a filter's Rust constructor is written by hand. The name may be `some_crate::name`.
    pub fn filter(name: &str, arguments: &impl Serialize) -> Self {
        Self::call(name, arguments)
    }

    /// As [`filter`](Self::filter), for the filter of that name which this package registers.
    #[doc(hidden)]
    pub fn __own_filter(
        package: &str,
        name: &str,
        arguments: &dyn erased_serde::Serialize,
    ) -> Self {
        if is_contested(package, name) {
            Self::call(&package::qualified(package, name), arguments)
        } else {
            Self::call(name, arguments)
        }
    }

    fn call(name: &str, arguments: &dyn erased_serde::Serialize) -> Self {
        let (arguments, steps) =
            carried::with_steps(Vec::new(), || Value::from_arguments(arguments));
        let written = match arguments {
            Ok(arguments) => Written::Call {
                name: name.to_owned(),
                arguments,
            },
            Err(error) => Written::Broken(format!("`{name}`: {error}")),
        };
        if steps.is_empty() {
            return Self::of(written);
        }
        let call = Box::new(Item {
            written,
            message: None,
            code: None,
            reads_fields: false,
        });
        Self::of(Written::Carrying { call, steps })
    }

    /// One step: a closure that judges the value. Its violations have this `code`.
    pub fn validator(
        code: &'static str,
        check: impl Fn(&Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self::of(Written::Closure {
            code,
            closure: Closure::validator(check),
        })
    }

    /// One step: a closure that judges the value together with other fields, whose clean values
    /// are its [arguments](CheckInput::arguments). Name each by its dotted path, or as
    /// `namespace:path`. Its violations have this `code`.
    pub fn check(
        code: &'static str,
        fields: &[&str],
        check: impl Fn(&CheckInput<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let closure = Closure::with_input(fields, check);
        Self::of(Written::Closure { code, closure })
    }

    /// Like [`check`](Self::check), but the closure is async and can take the application's
    /// [state](CheckInput::state). As a database rule does, it runs last, only if the field's other
    /// steps have passed, and only in `check_with` or an extractor.
    pub fn async_check<F: Future<Output = Verdict> + Send + 'static>(
        code: &'static str,
        fields: &[&str],
        check: impl Fn(CheckInput<'static>) -> F + Send + Sync + 'static,
    ) -> Self {
        let closure = Closure::awaited(fields, check);
        Self::of(Written::Closure { code, closure })
    }

    /// One step: a closure that may change the value. Its violations have this `code`.
    pub fn sanitizer(
        code: &'static str,
        clean: impl Fn(&mut Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self::of(Written::Closure {
            code,
            closure: Closure::sanitizer(clean),
        })
    }

    /// The message for each step of this rule that has none yet.
    #[must_use]
    pub fn message(mut self, message: impl Into<String>) -> Self {
        let message = message.into();
        for item in &mut self.items {
            item.message.get_or_insert_with(|| message.clone());
        }
        self
    }

    /// The code for each step of this rule that has none yet. Its violations carry that in place of the
    /// filter's name, or of any code that a fault brings. The message stays the filter's, unless there
    /// is one for this code.
    ///
    /// ```
    /// use reqsieve::{Pipeline, filters::min_length};
    ///
    /// let report = Pipeline::new(min_length(8).code("weak"))?.check("abc").unwrap_err();
    /// assert_eq!(report.violations()[0].code(), "weak");
    /// assert_eq!(report.to_string(), "value must be at least 8 characters long");
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    #[must_use]
    pub fn code(mut self, code: impl Into<String>) -> Self {
        let code = code.into();
        for item in &mut self.items {
            item.code.get_or_insert_with(|| code.clone());
        }
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        let is_blank =
            |item: &Item| matches!(&item.written, Written::Text(text) if text.trim().is_empty());
        self.items.iter().all(is_blank)
    }

    /// A rule that does not compile, for this reason.
    pub(crate) fn broken(cause: &str) -> Self {
        Self::of(Written::Broken(cause.to_owned()))
    }

    fn of(written: Written) -> Self {
        Self {
            items: vec![Item {
                written,
                message: None,
                code: None,
                reads_fields: false,
            }],
        }
    }
}

impl std::fmt::Debug for Rule {
    /// Shows no argument and no rule string: only compiling tells whether the field is `secret`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names = self.items.iter().map(|item| match &item.written {
            Written::Text(_) => "…",
            typed => typed.name(),
        });
        let names: Vec<_> = names.collect();
        f.debug_struct("Rule")
            .field("steps", &names)
            .finish_non_exhaustive()
    }
}

impl<R: Into<Rule>> std::ops::BitOr<R> for Rule {
    type Output = Self;

    /// This rule's steps, then the other's, as `|` in a rule string.
    fn bitor(mut self, next: R) -> Self {
        self.items.extend(next.into().items);
        self
    }
}

impl From<&str> for Rule {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Rule {
    fn from(text: String) -> Self {
        Self::of(Written::Text(text))
    }
}

impl<R: Into<Rule>> FromIterator<R> for Rule {
    fn from_iter<I: IntoIterator<Item = R>>(rules: I) -> Self {
        rules.into_iter().fold(Self::new(), |all, next| all | next)
    }
}
