//! Live validation by Laravel's Precognition protocol, in terms that belong to neither framework.

use std::fmt;
use std::marker::PhantomData;

use reqsieve_core::__private::Selection;
use reqsieve_core::{Cause, Report, Violation};

use crate::Config;

/// `true` on a request that asks only for validation, and on each response to one.
pub(crate) const PRECOGNITION: &str = "precognition";
pub(crate) const VALIDATE_ONLY: &str = "precognition-validate-only";
pub(crate) const SUCCESS: &str = "precognition-success";

/// A middleware for one route, which lets a form be validated while it is filled in.
///
/// A request with `Precognition: true` goes to the extractor `E` alone, and never to the handler. It
/// gets a 204, or a 422 in [Laravel's format](reqsieve_core::Format::Laravel) with the faults of the fields that
/// `Precognition-Validate-Only` lists. Any other request passes through.
///
/// The handler's other extractors do not run, so check access in a middleware around this one, or
/// make `E` a tuple such as `(User, Sieved<T>)`. The [`Config`] must be around it too.
///
/// ```
/// # let send = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/send.rs"));
/// use axum::{Router, routing::post};
/// use reqsieve::{prelude::*, web::Precognition};
///
/// #[derive(Sieve)]
/// struct Signup {
///     age: u8,
/// }
///
/// async fn sign_up(_: Sieved<Signup>) -> &'static str {
///     "Welcome"
/// }
///
/// let app = Router::new().route("/", post(sign_up).layer(Precognition::<Sieved<Signup>>::new()));
/// assert_eq!(send(&app, "POST /", "age=34"), "200 Welcome");
/// assert_eq!(send(&app, "POST /\nPrecognition: true", "age=34"), "204 ");
/// ```
#[must_use]
pub struct Precognition<E, S = ()> {
    /// The route's service, once the framework has put this around it.
    pub(crate) inner: S,
    extractor: PhantomData<fn() -> E>,
}

impl<E> Precognition<E> {
    /// Give it to a route's `layer` in axum, or to its `wrap` in actix-web.
    pub fn new() -> Self {
        Self::around(())
    }
}

impl<E, S> Precognition<E, S> {
    pub(crate) fn around(inner: S) -> Self {
        Self {
            inner,
            extractor: PhantomData,
        }
    }
}

impl<E> Default for Precognition<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E, S: Clone> Clone for Precognition<E, S> {
    fn clone(&self) -> Self {
        Self::around(self.inner.clone())
    }
}

impl<E, S> fmt::Debug for Precognition<E, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Precognition").finish_non_exhaustive()
    }
}

/// What a request for validation asks about. Without a selection, that is every field.
pub(crate) struct Question(Option<Selection>);

pub(crate) enum Answer {
    Passed,
    Failed(Report),
}

impl Question {
    /// Takes the lines of [`PRECOGNITION`] and of [`VALIDATE_ONLY`]. `None` for an ordinary request.
    pub(crate) fn of<'h, L: AsRef<[u8]> + 'h>(
        mut flags: impl Iterator<Item = &'h L>,
        fields: impl Iterator<Item = &'h L>,
    ) -> Option<Self> {
        // A proxy may have joined two lines. Whatever might mean yes must not run the handler.
        let says_yes = |line: &L| {
            let mut words = line.as_ref().split(|byte| *byte == b',');
            words.any(|word| word.trim_ascii().eq_ignore_ascii_case(b"true"))
        };
        if !flags.any(says_yes) {
            return None;
        }
        let lines: Vec<_> = fields.map(|line| text(line.as_ref())).collect();
        let paths = lines.iter().flat_map(|line| line.split(',')).map(str::trim);
        let mut paths = paths.filter(|path| !path.is_empty()).peekable();
        Some(Self(paths.peek().is_some().then(|| Selection::new(paths))))
    }

    /// The configuration without the look-ups and checks that nobody has asked about.
    pub(crate) fn narrow(&self, config: Config) -> Config {
        match &self.0 {
            Some(selection) => config.change_services(|all| all.__only(selection.clone())),
            None => config,
        }
    }

    /// The answer when the extractor has refused the request with this report. `None` if that was
    /// for anything but failed checks, so that its own response stands.
    pub(crate) fn answer(&self, report: Option<Report>) -> Option<Answer> {
        let report = report.filter(|report| report.cause() == Cause::Invalid)?;
        Some(match report.__only(|violation| self.concerns(violation)) {
            None => Answer::Passed,
            Some(report) => Answer::Failed(report.with_invalid_status(422)),
        })
    }

    fn concerns(&self, violation: &Violation) -> bool {
        let keys: Vec<_> = violation
            .field()
            .into_iter()
            .flat_map(|path| path.split('.'))
            .collect();
        self.0
            .as_ref()
            .is_none_or(|selection| match violation.code() {
                // `address.city` has not passed if there is no `address` to look into.
                "required" | "present" | "type" => selection.touches(&keys),
                _ => selection.covers(&keys),
            })
    }
}

/// A browser sends a header's text as Latin-1, and most other clients as UTF-8.
fn text(bytes: &[u8]) -> String {
    let latin1 = |_| bytes.iter().copied().map(char::from).collect();
    str::from_utf8(bytes).map_or_else(latin1, str::to_owned)
}
