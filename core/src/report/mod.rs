//! Everything that was wrong with an input.

mod formats;
mod message;
mod mismatch;
mod other_fields;
mod ready;
mod violation;
mod wording;

use std::error::Error;
use std::fmt;
use std::sync::Arc;

pub use formats::Format;
pub(crate) use message::Words;
pub(crate) use other_fields::{OtherField, OtherValue};
pub use violation::Violation;
pub(crate) use wording::{FieldWording, FilterText, ReadFields, Shown, StepWording, shown};

use crate::fault::Fault;
use crate::input::Origin;
use crate::messages::Language;
use crate::path::Key;
use crate::{Messages, RuleError, Value};

/// Why an input is refused. In a report with several causes, the one listed last counts.
///
/// ```
/// use reqsieve::{Cause, Json, RuleSet};
///
/// let rules = RuleSet::builder().field("name", "required").build()?;
/// assert_eq!(rules.check(&Json::new(b"{}")).unwrap_err().cause(), Cause::Invalid);
/// assert_eq!(rules.check(&Json::new(b"{")).unwrap_err().cause(), Cause::Unreadable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A value failed a check: 400, or what [`Report::with_invalid_status`] chose.
    Invalid,
    /// The request cannot be read: 400.
    Unreadable,
    /// It is past a limit of size, count or nesting: 413.
    TooLarge,
    /// Its body is of a type that is not read: 415.
    UnsupportedType,
    /// The server's own settings, rules or database failed: 500.
    Server,
}

impl Origin<'_> {
    /// The cause of a bad value from here.
    pub(crate) fn cause(&self) -> Cause {
        if self.private {
            Cause::Server
        } else {
            Cause::Invalid
        }
    }
}

/// Where a fault was found, but for its path.
pub(crate) struct FaultSite<'s> {
    /// The namespace of the value, and whose fault a bad one from there is.
    pub(crate) source: &'s str,
    pub(crate) cause: Cause,
    pub(crate) wording: &'s Arc<StepWording>,
    /// The value, if a message may show it.
    pub(crate) value: Option<&'s Value<'s>>,
    /// The input is known to have no value there.
    pub(crate) is_unsent: bool,
    pub(crate) other_fields: &'s [OtherField],
}

/// The violations of one input, in the order in which they were found.
///
/// [`render`](Self::render) makes the response, and tells nothing of a server error. `Display` and
/// [`violations`](Self::violations) tell everything, and are meant for the log.
///
/// ```
/// use reqsieve::{Form, Format, RuleSet};
///
/// let rules = RuleSet::builder().field("name", "required").field("age", "integer").build()?;
/// let report = rules.check(&Form::query(b"age=ten")).unwrap_err();
/// assert_eq!((report.status(), report.count()), (400, 2));
/// assert_eq!(
///     report.render(Format::Flat),
///     r#"{"name":["name is required"],"age":["age must be an integer"]}"#
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Report(Box<Inner>);

#[derive(Clone)]
struct Inner {
    violations: Vec<Violation>,
    omitted: usize,
    limit: usize,
    /// The bytes of the violations' paths and messages.
    size: usize,
    cause: Cause,
    /// `None` until one is chosen.
    invalid_status: Option<u16>,
    messages: Messages,
    language: Language,
}

impl Report {
    pub(crate) const DEFAULT_LIMIT: usize = 100;
    /// In bytes. Each violation repeats its path, so long names could make a response huge.
    const ROOM_PER_VIOLATION: usize = 16 * 1024;

    /// A report of one fault at `path` in `source`; with an empty path, of the input as a whole.
    /// Give the fault a [code](Fault::code) and a [message](Fault::message).
    pub fn new(cause: Cause, source: &str, path: &[&str], fault: Fault) -> Self {
        let mut report = Self::blank(&Messages::new(), None, Self::DEFAULT_LIMIT);
        let site = FaultSite {
            source,
            cause,
            wording: &Arc::new(StepWording::bare(Arc::default())),
            value: None,
            is_unsent: false,
            other_fields: &[],
        };
        let keys = || path.iter().map(|name| Key::Name(name)).collect::<Vec<_>>();
        report.add_fault(&site, keys, fault);
        report
    }

    /// A server error.
    pub fn internal(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::new(Cause::Server, "", &[], Fault::internal(error))
    }

    pub(crate) fn blank(messages: &Messages, languages: Option<&str>, limit: usize) -> Self {
        Self(Box::new(Inner {
            violations: Vec::with_capacity(6),
            omitted: 0,
            limit,
            size: 0,
            cause: Cause::Invalid,
            invalid_status: None,
            language: messages.language_for(languages),
            messages: messages.clone(),
        }))
    }

    pub(crate) fn is_full(&self) -> bool {
        let limit = self.0.limit.max(1);
        self.0.violations.len() >= limit || self.0.size / Self::ROOM_PER_VIOLATION >= limit
    }

    /// Counts one more violation if there is no room to keep it, and says whether it did.
    fn omit_if_full(&mut self, cause: Cause) -> bool {
        let is_full = self.is_full() && cause <= self.0.cause;
        self.0.omitted += usize::from(is_full);
        is_full
    }

    #[inline]
    fn push(&mut self, violation: Violation) {
        if !self.omit_if_full(violation.cause) {
            let report = &mut *self.0;
            report.cause = report.cause.max(violation.cause);
            let kept = report.violations.push_mut(violation);
            kept.format(&report.messages, &report.language);
            report.size += kept.size();
        }
    }

    /// Makes a violation of a fault. One that will only be counted is not made, and its path, which
    /// may be very long, is not asked for.
    #[inline]
    pub(crate) fn add_fault<'k, P: AsRef<[Key<'k>]>>(
        &mut self,
        site: &FaultSite<'_>,
        path: impl FnOnce() -> P,
        fault: Fault,
    ) {
        let cause = if fault.is_internal() {
            Cause::Server
        } else {
            site.cause
        };
        if self.omit_if_full(cause) {
            return;
        }
        let wording = Arc::clone(site.wording);
        let mut violation = Violation::new(cause, site.source, path().as_ref(), wording, fault);
        violation.is_of_unsent_field = site.is_unsent;
        violation.other_fields = site.other_fields.into();
        // No message shows a value that is the server's own.
        if let Some(value) = site.value
            && cause != Cause::Server
        {
            violation.offer_value(value, &self.0.messages);
        }
        self.push(violation);
    }

    /// Adds another report's violations, in this one's language.
    pub fn merge(&mut self, other: Self) {
        self.0.omitted += other.0.omitted;
        other
            .0
            .violations
            .into_iter()
            .for_each(|violation| self.push(violation));
    }

    /// Words the report again, in the best language for an `Accept-Language` value. A report
    /// from a request's context already is in the client's language.
    #[must_use]
    pub fn localized(self, languages: &str) -> Self {
        let messages = self.0.messages.clone();
        self.worded(&messages, Some(languages))
    }

    /// Words the report again, with an application's messages.
    #[must_use]
    pub fn worded(mut self, messages: &Messages, languages: Option<&str>) -> Self {
        let report = &mut *self.0;
        report.messages = messages.clone();
        report.language = messages.language_for(languages);
        report
            .violations
            .iter_mut()
            .for_each(|violation| violation.format(messages, &report.language));
        self
    }

    /// As [`worded`](Self::worded), but keeps the messages and the language that were chosen for
    /// the report already.
    #[doc(hidden)]
    #[must_use]
    pub fn __or_worded(self, messages: &Messages, languages: Option<&str>) -> Self {
        let own = Some(&self.0.messages).filter(|own| own.is_custom());
        let messages = own.unwrap_or(messages).clone();
        // English is also what is left when the report's own messages lack the client's language.
        let is_english = |language: &Language| language.tag() == Language::ENGLISH;
        let is_chosen = !is_english(&self.0.language)
            || (self.0.language.was_asked_for
                && !is_english(&self.0.messages.language_for(languages)));
        let chosen = is_chosen.then(|| self.language().to_owned());
        self.worded(&messages, chosen.as_deref().or(languages))
    }

    /// The report of only some violations; `None` if there are none. One that has omitted some
    /// stays whole, since those may be wanted.
    #[doc(hidden)]
    pub fn __only(mut self, is_wanted: impl Fn(&Violation) -> bool) -> Option<Self> {
        if self.0.omitted == 0 {
            self.0.violations.retain(is_wanted);
        }
        (self.count() > 0).then_some(self)
    }

    /// Chooses the status of failed checks, such as 422. Other causes keep theirs.
    #[must_use]
    pub fn with_invalid_status(mut self, status: u16) -> Self {
        self.0.invalid_status = Some(status);
        self
    }

    /// As [`with_invalid_status`](Self::with_invalid_status), unless one was chosen already.
    #[doc(hidden)]
    #[must_use]
    pub fn __or_invalid_status(mut self, status: u16) -> Self {
        self.0.invalid_status.get_or_insert(status);
        self
    }

    /// The gravest cause among the violations.
    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    /// The HTTP status to answer with.
    pub fn status(&self) -> u16 {
        match self.0.cause {
            Cause::Invalid => self.0.invalid_status.unwrap_or(400),
            Cause::Unreadable => 400,
            Cause::TooLarge => 413,
            Cause::UnsupportedType => 415,
            Cause::Server => 500,
        }
    }

    /// The language of the messages, for `Content-Language`.
    pub fn language(&self) -> &str {
        self.0.language.tag()
    }

    /// The violations that were kept: 100 at most, unless the input's limit says otherwise.
    pub fn violations(&self) -> &[Violation] {
        &self.0.violations
    }

    /// The violations of one field, by its dotted path.
    pub fn of_field<'r>(&'r self, field: &str) -> impl Iterator<Item = &'r Violation> {
        self.violations()
            .iter()
            .filter(move |violation| violation.field() == Some(field))
    }

    /// How many violations were found, kept or not.
    pub fn count(&self) -> usize {
        self.0.violations.len() + self.0.omitted
    }
}

impl From<RuleError> for Report {
    /// A rule that cannot work is a server error.
    fn from(error: RuleError) -> Self {
        Self::internal(error)
    }
}

impl fmt::Display for Report {
    /// One violation a line.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, violation) in self.violations().iter().enumerate() {
            write!(f, "{}{violation}", if index > 0 { "\n" } else { "" })?;
        }
        if self.0.omitted > 0 {
            write!(f, "\n(+{})", self.0.omitted)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("status", &self.status())
            .field("violations", &self.violations())
            .finish_non_exhaustive()
    }
}

impl Error for Report {
    /// What went wrong inside the server, if anything did.
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.violations().iter().find_map(Violation::internal)
    }
}
