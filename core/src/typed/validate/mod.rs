//! Checking a Rust value that is filled already. `#[derive(Validate)]` builds on this.
//!
//! Each type shows itself to the engine and walks its own children. `run/filled` runs the steps.

pub(crate) mod collections;
#[doc(hidden)]
pub mod derived;
pub(crate) mod singles;
mod text;
mod valid;
mod validation;
mod wrappers;

pub use valid::Valid;
pub use validation::Validation;

use super::{Reader, Rules, Sieve};
use crate::run::filled::{Fields, Glance, GlanceAtFields, Pairs, Slot, Viewer};
use crate::{Registry, Report, RuleError, Value};

/// What [`Validate`] needs of [`Sieve`]. Were that its supertrait, the compiler would refuse the bound
/// `T: Validate + for<'a> Sieve<'a>` as ambiguous.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rules to be checked by",
    note = "derive `Sieve` for it too"
)]
pub trait Readable: Sized {
    fn __rules(registry: &Registry) -> Result<Rules<'_, Self>, RuleError>;

    fn __read(reader: Reader<'_, 'static>) -> Option<Self>;
}

impl<T: Sieve<'static>> Readable for T {
    #[inline]
    fn __rules(registry: &Registry) -> Result<Rules<'_, Self>, RuleError> {
        Self::rules(registry)
    }

    #[inline]
    fn __read(reader: Reader<'_, 'static>) -> Option<Self> {
        Self::read(reader)
    }
}

/// Runs a type's rules on a value that came from no request: a gRPC message, a configuration, a
/// domain object. Derive it beside [`Sieve`], whose attributes it shares.
///
/// It is not in the prelude, since garde and validator have a trait of the same name. For database
/// rules, async checks and `{local:…}`, see [`Validation`].
///
/// ```
/// use reqsieve::{Sieve, Validate};
///
/// #[derive(Sieve, Validate)]
/// struct Signup {
///     #[sieve(trim, lower, email)]
///     email: String,
/// }
///
/// let mut signup = Signup { email: " Ann@Example.com".into() };
/// assert_eq!(signup.validate().unwrap_err().violations()[0].field(), Some("email"));
/// signup.sanitize()?;
/// assert_eq!(signup.email, "ann@example.com");
/// # Ok::<(), reqsieve::Report>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be checked once it is filled",
    label = "does not implement `Validate`",
    note = "derive `Validate` for it, beside `Sieve`",
    note = "a field that is marked `#[sieve(serde)]`, `#[sieve(from_str)]` or `#[sieve(skip)]` does not need it",
    note = "a map's keys need `Display`"
)]
pub trait Validate: Readable {
    /// Runs the checks on the value as it is, and skips the sanitizers.
    ///
    /// # Errors
    /// Everything that is wrong with the value, under the names that a client uses. A rule that
    /// cannot work, or that needs a request or a database, is a server error.
    #[inline]
    fn validate(&self) -> Result<(), Report> {
        validation::DEFAULT.validate(self)
    }

    /// Runs the sanitizers and the checks, as for a request, and stores what they change.
    ///
    /// # Errors
    /// As [`validate`](Self::validate). The fields that have passed are cleaned all the same.
    #[inline]
    fn sanitize(&mut self) -> Result<(), Report> {
        validation::DEFAULT.sanitize(self)
    }

    /// The value as a client would send it.
    #[doc(hidden)]
    fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v>;

    /// Whether the value is certain to pass unchanged. It must not call a user's check.
    #[doc(hidden)]
    fn __is_plain(&self, at: Glance<'_>) -> bool;

    /// Goes on after the value's own steps, and says whether it passes.
    #[doc(hidden)]
    #[inline]
    fn __check(&self, slot: &mut Slot<'_>) -> bool {
        slot.passed()
    }

    /// As [`__check`](Self::__check), but it also stores what the steps have changed.
    #[doc(hidden)]
    #[inline]
    fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
        slot.store(self, Self::__read)
    }

    // The same four for a type that is flattened. Any but a struct is one part of the outer struct.

    #[doc(hidden)]
    fn __view_members<'v>(&'v self, pairs: &mut Pairs<'_, '_, 'v>) {
        pairs.part(&|viewer| self.__view(viewer));
    }

    #[doc(hidden)]
    fn __are_members_plain(&self, fields: &mut GlanceAtFields<'_>) -> bool {
        fields.part(|at| self.__is_plain(at))
    }

    #[doc(hidden)]
    fn __check_members(&self, fields: &Fields<'_>) -> bool {
        let slot = fields.part(|at| self.__is_plain(at), &|viewer| self.__view(viewer));
        slot.is_none_or(|mut slot| self.__check(&mut slot))
    }

    #[doc(hidden)]
    fn __clean_members(&mut self, fields: &Fields<'_>) -> bool {
        let slot = fields.part(|at| self.__is_plain(at), &|viewer| self.__view(viewer));
        slot.is_none_or(|mut slot| self.__clean(&mut slot))
    }
}
