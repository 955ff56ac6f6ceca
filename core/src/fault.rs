//! What a filter answers.

use std::borrow::Cow;
use std::error::Error;
use std::pin::Pin;
use std::sync::Arc;

use crate::lookup::Lookup;
use crate::{Services, Value};

/// A filter's answer.
///
/// ```
/// use reqsieve::plugin::{Value, Verdict, ensure};
///
/// fn is_short(value: &Value<'_>) -> Verdict {
///     ensure(value.text()?.len() < 5)
/// }
///
/// assert!(is_short(&"sea".into()).is_ok() && is_short(&"whale".into()).is_err());
/// ```
pub type Verdict = Result<(), Fault>;

/// Passes if `condition` holds, and else fails with the filter's message.
///
/// # Errors
/// `condition` is false.
#[inline]
pub fn ensure(condition: bool) -> Verdict {
    if condition { Ok(()) } else { Err(Fault::new()) }
}

/// Why a step did not simply pass. The engine adds the field, the filter and the message.
///
/// ```
/// use reqsieve::{Pipeline, Rule, plugin::Fault};
///
/// let rule = Rule::validator("one_line", |value, _| match value.text()?.lines().count() {
///     1 => Ok(()),
///     lines => Err(Fault::new().message("{field} has {lines} lines").with("lines", lines)),
/// });
/// let report = Pipeline::new(rule)?.check("a\nb").unwrap_err();
/// assert_eq!(report.to_string(), "value has 2 lines");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Fault(pub(crate) Signal);

#[derive(Debug)]
pub(crate) enum Signal {
    Case(&'static str),
    Detailed(Box<Details>),
    /// Skip the later steps and the children, and leave the field out.
    Exclude,
    /// Go on, but leave the field out.
    Omit,
    /// A nested rule failed and has reported that itself.
    Reported {
        ends_field: bool,
    },
    Defer(Box<Deferral>),
    /// A plain failure, to be followed by the faults of the step's nested rules.
    Explain,
}

/// A verdict that must be awaited.
#[derive(Debug)]
pub(crate) enum Deferral {
    /// It passes if every value is found (`wanted`), or none is.
    Rows {
        lookup: Lookup,
        wanted: bool,
    },
    Check(PendingCheck),
}

type Checking = Pin<Box<dyn Future<Output = Result<(), Blame>> + Send>>;

/// An async check, together with the value that it is to judge.
pub(crate) struct PendingCheck(Box<dyn FnOnce(Services) -> Checking + Send + Sync>);

impl PendingCheck {
    pub(crate) fn new<F: Future<Output = Result<(), Blame>> + Send + 'static>(
        start: impl FnOnce(Services) -> F + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(|services| Box::pin(start(services))))
    }

    pub(crate) fn run(self, services: Services) -> Checking {
        (self.0)(services)
    }
}

impl std::fmt::Debug for PendingCheck {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("PendingCheck")
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) case: &'static str,
    pub(crate) code: Option<Cow<'static, str>>,
    pub(crate) message: Option<Cow<'static, str>>,
    pub(crate) params: Vec<(&'static str, Value<'static>)>,
    pub(crate) internal: Option<Arc<dyn Error + Send + Sync>>,
}

impl Fault {
    /// A failure with the filter's main message.
    #[inline]
    pub const fn new() -> Self {
        Self::case("")
    }

    /// A failure of one sub-check. It has the message registered for that
    /// [case](crate::plugin::Filter::cases), or else the main one.
    #[inline]
    pub const fn case(case: &'static str) -> Self {
        Self(Signal::Case(case))
    }

    /// The server is at fault, not the value: the report's status is 500.
    pub fn internal(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::new()
            .code("internal")
            .edit(|details| details.internal = Some(error.into().into()))
    }

    /// Gives the failure a message of its own, which may hold placeholders. Put text that a user
    /// sent in a [parameter](Self::with), never in the message.
    #[must_use]
    pub fn message(self, message: impl Into<Cow<'static, str>>) -> Self {
        self.edit(|details| details.message = Some(message.into()))
    }

    /// Reports the failure under another code than the filter's name.
    #[must_use]
    pub fn code(self, code: impl Into<Cow<'static, str>>) -> Self {
        self.edit(|details| details.code = Some(code.into()))
    }

    /// Adds a parameter for the message and the report. The client sees it.
    #[must_use]
    pub fn with(self, name: &'static str, value: impl Into<Value<'static>>) -> Self {
        self.edit(|details| details.params.push((name, value.into())))
    }

    /// A failure that has been reported already, after which the field's other steps still run.
    pub(crate) const fn reported() -> Self {
        Self(Signal::Reported { ends_field: false })
    }

    /// As [`reported`](Self::reported), but it ends the field.
    pub(crate) const fn ended() -> Self {
        Self(Signal::Reported { ends_field: true })
    }

    /// [`code`](Self::code), unless it has one.
    pub(crate) fn or_code(self, code: &'static str) -> Self {
        self.edit(|details| details.code = details.code.take().or(Some(code.into())))
    }

    /// Whether the server is at fault.
    pub(crate) fn is_internal(&self) -> bool {
        matches!(&self.0, Signal::Detailed(details) if details.internal.is_some())
    }

    fn edit(self, change: impl FnOnce(&mut Details)) -> Self {
        let mut details = match self.0 {
            Signal::Case(case) => Box::new(Details {
                case,
                ..Details::default()
            }),
            Signal::Detailed(details) => details,
            Signal::Explain => Box::default(),
            _ => return self,
        };
        change(&mut details);
        Self(Signal::Detailed(details))
    }
}

impl Default for Fault {
    fn default() -> Self {
        Self::new()
    }
}

/// What a check of a whole struct has found. A bare [`Fault`] converts into one that blames the
/// struct itself, and a `Vec<Blame>` into one that holds them all.
///
/// ```
/// use reqsieve::{Blame, Form, Sieve, plugin::Fault};
///
/// #[derive(Debug, Sieve)]
/// #[sieve(check = in_order)]
/// struct Span {
///     from: u32,
///     to: u32,
/// }
///
/// fn in_order(span: &Span) -> Result<(), Blame> {
///     if span.from <= span.to {
///         return Ok(());
///     }
///     Err(Blame::field("to", Fault::new().message("{field} is too small")))
/// }
///
/// let report = Span::sieve(&Form::query(b"from=5&to=2")).unwrap_err();
/// assert_eq!(report.violations()[0].detail(), "to is too small");
/// ```
#[derive(Debug)]
pub struct Blame {
    /// At least one, each with the path from the struct to its field.
    pub(crate) faults: Vec<(Option<Cow<'static, str>>, Fault)>,
}

impl Blame {
    /// Blames a field, by its name or by a dotted path such as `items.2.sku`. The struct's own
    /// fields may also go by their Rust names.
    pub fn field(field: impl Into<Cow<'static, str>>, fault: Fault) -> Self {
        Self {
            faults: vec![(Some(field.into()), fault)],
        }
    }
}

impl From<Fault> for Blame {
    fn from(fault: Fault) -> Self {
        Self {
            faults: vec![(None, fault)],
        }
    }
}

impl From<Vec<Self>> for Blame {
    /// An empty list blames the struct itself, since the check did fail.
    fn from(all: Vec<Self>) -> Self {
        if all.is_empty() {
            return Fault::new().into();
        }
        Self {
            faults: all.into_iter().flat_map(|blame| blame.faults).collect(),
        }
    }
}
