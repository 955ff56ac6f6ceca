//! Reading an input straight into Rust types. `#[derive(Sieve)]` builds on this.

mod blank_text;
mod checks;
pub(crate) mod collections;
#[doc(hidden)]
pub mod derived;
mod deserialize;
mod keys;
#[doc(hidden)]
pub mod kinds;
mod native;
mod optional;
mod pointers;
mod range;
pub(crate) mod reader;
mod shown_errors;
pub(crate) mod singles;
mod tuples;
pub(crate) mod validate;

use std::marker::PhantomData;
use std::sync::Arc;

pub use optional::Patch;
pub use reader::{Members, Reader};

use crate::compile::Plan;
pub use crate::fault::Blame;
use crate::plugin::Database;
use crate::run::{Finished, Options, Plain, Run};
use crate::{Field, Input, Registry, Report, RuleError, RuleSet, RuleSetBuilder, Stop};

/// A type that carries its own rules, and is filled while they run.
///
/// `'a` is the lifetime of the input, from which the type may borrow.
/// Derive it; [`Reader`] and [`Members`] show how to write it yourself.
///
/// ```
/// use reqsieve::{Form, Sieve};
///
/// #[derive(Sieve)]
/// struct Signup {
///     #[sieve(trim, lower, email)]
///     email: String,
///     #[sieve(between(13, 120))]
///     age: Option<u8>,
/// }
///
/// let signup = Signup::sieve(&Form::query(b"email=Ann@Example.com&age=34"))?;
/// assert_eq!((signup.email.as_str(), signup.age), ("ann@example.com", Some(34)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a request",
    label = "does not implement `Sieve`",
    note = "derive `Sieve` for it, or mark the field `#[sieve(serde)]` to read it through its `Deserialize`",
    note = "`#[sieve(from_str)]` reads it through its `FromStr`, and `#[sieve(skip)]` leaves it out",
    note = "the types of chrono, time, rust_decimal, serde_json, indexmap, url and uuid need reqsieve's feature of that name; jiff's need `dates`"
)]
pub trait Sieve<'a>: Sized {
    /// Whether null is a value of this type, which a Rust default must not replace.
    #[doc(hidden)]
    const __HOLDS_NULL: bool = false;

    /// The rules that a field of this type has before any are added.
    fn field() -> Field;

    /// Makes the type of a value that has been through its field's steps. `None` means that a
    /// fault has been reported, by a step or through the reader.
    fn read(reader: Reader<'_, 'a>) -> Option<Self>;

    /// What [`read`](Self::read) would make of this value. `None` leaves it to `read`.
    #[doc(hidden)]
    #[inline]
    fn __from_plain(_: Plain<'_, 'a>) -> Option<Self> {
        None
    }

    /// What flattening this type adds to a struct: a struct's fields, or else one nameless part.
    #[doc(hidden)]
    fn __members() -> Vec<(&'static str, Field)> {
        derived::as_part(Self::field())
    }

    /// Reads every one of [`__members`](Self::__members), also after one has failed.
    #[doc(hidden)]
    fn __read_members(members: &mut Members<'_, 'a>) -> Option<Self> {
        derived::read_part(members, Self::read)
    }

    /// Reads a whole input into this type.
    ///
    /// # Errors
    /// Everything that is wrong with the input. Rules that cannot work, or that need a database,
    /// are a server error.
    #[inline]
    fn sieve(input: &'a impl Input) -> Result<Self, Report> {
        Self::rules(input.registry())?.check(input)
    }

    /// This type's rules. They are compiled on the first call for each registry.
    ///
    /// # Errors
    /// A rule cannot work.
    #[inline]
    fn rules(registry: &Registry) -> Result<Rules<'_, Self>, RuleError> {
        let field: fn() -> Field = Self::field;
        // Two functions at one address have the same code, and so give the same rules.
        let plan = registry.cached(field as usize, || {
            Plan::compile(
                RuleSetBuilder {
                    root: field(),
                    ..RuleSetBuilder::default()
                },
                registry,
            )
        })?;
        Ok(Rules {
            plan,
            stop: Stop::Never,
            target: PhantomData,
        })
    }
}

/// The compiled rules of a [`Sieve`] type.
///
/// ```
/// use reqsieve::{Form, Registry, Sieve, Stop};
///
/// #[derive(Debug, Sieve)]
/// struct Point {
///     x: i32,
///     y: i32,
/// }
///
/// let rules = Point::rules(Registry::global())?.stop(Stop::First);
/// assert_eq!(rules.check(&Form::query(b"x=a&y=b")).unwrap_err().count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Rules<'r, T> {
    plan: &'r Arc<Plan>,
    stop: Stop,
    target: PhantomData<fn() -> T>,
}

impl<'a, T: Sieve<'a>> Rules<'_, T> {
    /// Chooses when a run stops looking for faults.
    #[must_use]
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Reads an input into the type.
    ///
    /// # Errors
    /// As [`RuleSet::check`].
    #[inline]
    pub fn check(&self, input: &'a impl Input) -> Result<T, Report> {
        self.run(input, false).into_result()
    }

    /// [`check`](Self::check), with the database rules and async checks run last.
    ///
    /// # Errors
    /// As [`RuleSet::check_with`].
    pub async fn check_with(
        &self,
        input: &'a impl Input,
        database: &dyn Database,
    ) -> Result<T, Report> {
        self.run(input, true)
            .look_up(self.plan, database, self.stop)
            .await
            .into_result()
    }

    /// The same rules without the type, to be exported or to give an [`Outcome`](crate::Outcome).
    /// They find the same faults, but for those of `check` and `async_check` functions, of serde in a
    /// field that it reads, and of a [`Sieve::read`] that is written by hand.
    pub fn to_rule_set(&self) -> RuleSet {
        RuleSet {
            plan: Arc::clone(self.plan),
            stop: self.stop,
        }
    }

    /// False if these rules read only the default namespaces, and have nothing to await.
    #[doc(hidden)]
    pub fn __needs_context(&self) -> bool {
        self.plan.names_a_namespace || self.plan.needs_database
    }

    /// False if the content of an uploaded file is of no use to these rules.
    #[doc(hidden)]
    pub fn __may_use_files(&self) -> bool {
        self.plan.may_use_files()
    }

    #[inline]
    fn run(&self, input: &'a dyn Input, has_database: bool) -> Finished<T> {
        let options = Options {
            stop: self.stop,
            has_database,
            takes_null: T::__HOLDS_NULL,
            ..Options::default()
        };
        Run::start(self.plan, input, options, |root| T::read(Reader(root)))
    }
}

impl<T> std::fmt::Debug for Rules<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Rules").field(self.plan).finish()
    }
}
