//! Live validation by Laravel's Precognition protocol, in terms that belong to neither framework.

use std::fmt;
use std::marker::PhantomData;

use reqsieve_core::__private::Selection;
use reqsieve_core::{Cause, Format, Report, Violation};

use crate::Config;

/// `true` on a request that asks only for validation, and on each response to one.
pub(crate) const PRECOGNITION: &str = "precognition";
pub(crate) const VALIDATE_ONLY: &str = "precognition-validate-only";
pub(crate) const SUCCESS: &str = "precognition-success";

/// A middleware for one route, which lets a form be validated while it is filled in.
///
/// A request with `Precognition: true` goes to the extractor `E` alone, and never to the handler. It
/// gets a 204, or a 422 in [Laravel's format](reqsieve_core::Format::Laravel) with the faults of the fields that
/// `Precognition-Validate-Only` lists, under the names that it lists. Any other request passes
/// through. Laravel's clients show the errors of a submit only if the [`Config`] has that format too.
///
/// The handler's other extractors do not run, so check access in a middleware around this one, and
/// put [`PrecognitionHeader`] around that. In axum, `E` may instead be a tuple such as
/// `(User, Sieved<T>)`. The `Config` must be around this middleware.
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
/// let app = Router::new().route("/", post(sign_up).route_layer(Precognition::<Sieved<Signup>>::new()));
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
    /// Give it to a route's `route_layer` in axum, or to its `wrap` in actix-web.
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

/// A middleware that lets Laravel's Precognition clients read a refusal by another middleware.
///
/// Those clients throw an error for any response without `Precognition: true`, and so would never
/// call `onUnauthorized`. This adds the header to each 4xx and 5xx response to a request that has it.
/// Put it around the middleware that checks access or limits the rate.
///
/// ```
/// use axum::{Router, extract::Request, http::StatusCode, middleware::map_request, routing::post};
/// use reqsieve::prelude::*;
/// use reqsieve::web::{Precognition, PrecognitionHeader};
///
/// async fn refuse_everyone(_: Request) -> Result<Request, StatusCode> {
///     Err(StatusCode::UNAUTHORIZED)
/// }
///
/// let route = post(async |_: SievedJson<Vec<u8>>| ())
///     .route_layer(Precognition::<SievedJson<Vec<u8>>>::new())
///     .route_layer(map_request(refuse_everyone));
/// let app: Router = Router::new().route("/", route).layer(PrecognitionHeader::new());
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PrecognitionHeader<S = ()> {
    /// The service within, once the framework has put this around it.
    pub(crate) inner: S,
}

impl PrecognitionHeader {
    /// Give it to `layer` in axum, or to `wrap` in actix-web.
    pub fn new() -> Self {
        Self { inner: () }
    }
}

/// Whether these lines of [`PRECOGNITION`] ask only for validation. A proxy may have joined two
/// lines. Whatever might mean yes must not run the handler.
pub(crate) fn is_precognitive<'h, L: AsRef<[u8]> + 'h>(lines: impl Iterator<Item = &'h L>) -> bool {
    let mut words = lines.flat_map(|line| line.as_ref().split(|byte| *byte == b','));
    words.any(|word| word.trim_ascii().eq_ignore_ascii_case(b"true"))
}

/// The fault of a field with a longer path is listed once, which keeps the response small.
const MAX_REPEATED_PATH: usize = 1024;

/// What a request for validation asks about. Without a selection, that is every field.
pub(crate) struct Question(Option<Selection>);

pub(crate) enum Answer {
    Passed,
    /// `body` is in [`Format::Laravel`].
    Failed {
        report: Report,
        body: String,
    },
}

impl Question {
    /// Takes the lines of [`PRECOGNITION`] and of [`VALIDATE_ONLY`]. `None` for an ordinary request.
    pub(crate) fn of<'h, L: AsRef<[u8]> + 'h>(
        flags: impl Iterator<Item = &'h L>,
        fields: impl Iterator<Item = &'h L>,
    ) -> Option<Self> {
        if !is_precognitive(flags) {
            return None;
        }
        let lines: Vec<_> = fields.map(|line| text(line.as_ref())).collect();
        if lines.is_empty() {
            return Some(Self(None));
        }
        // An empty line lists no field. The clients send one while nothing has been touched.
        let paths = lines.iter().flat_map(|line| line.split(',')).map(str::trim);
        let paths = paths.filter(|path| !path.is_empty());
        Some(Self(Some(Selection::new(paths))))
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
        let report = report.with_invalid_status(422);
        let Some(selection) = &self.0 else {
            let body = report.render(Format::Laravel);
            return Some(Answer::Failed { report, body });
        };
        let is_listed = |violation: &Violation| !listed_names(selection, violation).is_empty();
        let Some(report) = report.__only(is_listed) else {
            return Some(Answer::Passed);
        };
        let body = report.__render_under(|violation| {
            let mut names = listed_names(selection, violation);
            // A report that is full has kept the faults of other fields too.
            if names.is_empty() {
                names.push(violation.field().unwrap_or_default().to_owned());
            }
            names
        });
        Some(Answer::Failed { report, body })
    }
}

/// The listed fields that fail because of a violation. A client clears only the errors under the
/// names that it has listed, so one under any other name would stay for good.
fn listed_names(selection: &Selection, violation: &Violation) -> Vec<String> {
    let field = violation.field();
    let keys: Vec<_> = field.into_iter().flat_map(|path| path.split('.')).collect();
    let mut names = Vec::from_iter(selection.name_around(&keys));
    // `address.city` has not passed if there is no `address` to look into.
    if matches!(violation.code(), "required" | "present" | "type") {
        names.extend(selection.names_within(&keys));
    }
    if field.is_some_and(|path| path.len() > MAX_REPEATED_PATH) {
        names.truncate(1);
    }
    // A wildcard may stand for a name that is listed too.
    names.sort_unstable();
    names.dedup();
    names
}

/// A browser sends a header's text as Latin-1, and most other clients as UTF-8.
fn text(bytes: &[u8]) -> String {
    let latin1 = |_| bytes.iter().copied().map(char::from).collect();
    str::from_utf8(bytes).map_or_else(latin1, str::to_owned)
}
