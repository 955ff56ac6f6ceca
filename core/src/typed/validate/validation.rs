//! Starts a run on a filled value.

use std::fmt;

use super::Validate;
use crate::compile::Plan;
use crate::input::Filled;
use crate::run::filled::{Glance, Slot};
use crate::run::{Finished, Options, Run};
use crate::value::Pair;
use crate::{Contents, Input, Map, Registry, Report, Services, Stop, Value};

pub(super) static DEFAULT: Validation<'static> = Validation::new();

/// [`Validate`] with what some rules need: a database, the state of async checks, the values of
/// `{local:…}`, or a registry of your own.
///
/// ```
/// use reqsieve::{Sieve, Validate, Validation};
///
/// #[derive(Sieve, Validate)]
/// struct Transfer {
///     #[sieve(rule = "max:{local:balance}")]
///     amount: u32,
/// }
///
/// let validation = Validation::new().local("balance", 100);
/// assert!(validation.validate(&Transfer { amount: 70 }).is_ok());
/// assert_eq!(validation.validate(&Transfer { amount: 170 }).unwrap_err().status(), 400);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Validation<'r> {
    registry: Option<&'r Registry>,
    services: Services,
    locals: Vec<Pair<'static>>,
    stop: Stop,
}

impl<'r> Validation<'r> {
    /// The global registry, with no services and no local values.
    pub const fn new() -> Self {
        Self {
            registry: None,
            services: Services::new(),
            locals: Vec::new(),
            stop: Stop::Never,
        }
    }

    /// Takes the filters, messages and clock from this registry.
    pub fn registry(mut self, registry: &'r Registry) -> Self {
        self.registry = Some(registry);
        self
    }

    /// Sets the database and the state that [`validate_async`](Self::validate_async) and
    /// [`sanitize_async`](Self::sanitize_async) use.
    pub fn services(mut self, services: Services) -> Self {
        self.services = services;
        self
    }

    /// Sets the value of `{local:NAME}`. [`Value::from_serialize`] makes one of any serde type.
    pub fn local(mut self, name: impl Into<String>, value: impl Into<Value<'static>>) -> Self {
        let name = name.into();
        self.locals.retain(|(known, _)| *known != name);
        self.locals.push((name.into(), value.into()));
        self
    }

    /// Chooses when a run stops looking for faults.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// Does [`Validate::validate`] with these settings.
    ///
    /// # Errors
    /// As there.
    #[inline]
    pub fn validate<T: Validate>(&self, value: &T) -> Result<(), Report> {
        let plan = self.plan_without_awaiting::<T>()?;
        self.check(plan, value).into_result()
    }

    /// Does [`Validate::sanitize`] with these settings.
    ///
    /// # Errors
    /// As there.
    #[inline]
    pub fn sanitize<T: Validate>(&self, value: &mut T) -> Result<(), Report> {
        let plan = self.plan_without_awaiting::<T>()?;
        self.clean(plan, value).into_result()
    }

    /// [`validate`](Self::validate), with the database rules and async checks run last.
    ///
    /// # Errors
    /// As there. A database that fails, or a missing one, is a server error.
    pub async fn validate_async<T: Validate>(&self, value: &T) -> Result<(), Report> {
        let plan = self.plan::<T>()?;
        let awaited = self
            .check(plan, value)
            .look_up(plan, &self.services, self.stop);
        awaited.await.into_result()
    }

    /// [`sanitize`](Self::sanitize), with the database rules and async checks run last.
    ///
    /// # Errors
    /// As [`validate_async`](Self::validate_async).
    pub async fn sanitize_async<T: Validate>(&self, value: &mut T) -> Result<(), Report> {
        let plan = self.plan::<T>()?;
        let awaited = self
            .clean(plan, value)
            .look_up(plan, &self.services, self.stop);
        awaited.await.into_result()
    }

    #[inline]
    fn plan<T: Validate>(&self) -> Result<&'r Plan, Report> {
        let registry = self.registry.unwrap_or_else(|| Registry::global());
        Ok(T::__rules(registry)?.plan)
    }

    #[inline]
    fn plan_without_awaiting<T: Validate>(&self) -> Result<&'r Plan, Report> {
        let plan = self.plan::<T>()?;
        if plan.needs_database {
            return Err(Report::internal(
                "these rules need a database or have async checks: run them with `Validation::validate_async` or `sanitize_async`",
            ));
        }
        Ok(plan)
    }

    #[inline]
    fn check<T: Validate>(&self, plan: &Plan, value: &T) -> Finished<()> {
        let filled = Filled::AsItIs;
        if value.__is_plain(Glance::at_root(plan, filled)) {
            return PASSED;
        }
        Run::start_filled(
            plan,
            &Locals(&self.locals),
            self.options(plan),
            filled,
            |root| value.__check(&mut Slot::new(root, &|viewer| value.__view(viewer))),
        )
    }

    #[inline]
    fn clean<T: Validate>(&self, plan: &Plan, value: &mut T) -> Finished<()> {
        let filled = Filled::Cleaned;
        if value.__is_plain(Glance::at_root(plan, filled)) {
            return PASSED;
        }
        Run::start_filled(
            plan,
            &Locals(&self.locals),
            self.options(plan),
            filled,
            |root| {
                let mut slot = Slot::new(root, &|viewer| value.__view(viewer));
                value.__clean(&mut slot)
            },
        )
    }

    #[inline]
    fn options(&self, plan: &Plan) -> Options {
        Options {
            stop: self.stop,
            has_database: plan.needs_database,
            ..Options::default()
        }
    }
}

const PASSED: Finished<()> = Finished {
    made: Some(()),
    log: None,
};

impl fmt::Debug for Validation<'_> {
    /// Leaves out the local values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validation")
            .field("services", &self.services)
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}

/// The one namespace that there is without a request.
struct Locals<'v>(&'v [Pair<'static>]);

impl Input for Locals<'_> {
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report> {
        if namespace != "local" {
            return Err(Report::internal(format!(
                "a rule reads the namespace `{namespace}`, which only a request has"
            )));
        }
        if self.0.is_empty() {
            return Err(Report::internal(
                "a rule reads `{local:…}`: give the value to `Validation::local`",
            ));
        }
        Ok(Contents::new("local", Map::borrowed(self.0).into()).private())
    }

    fn default_namespaces(&self) -> &[&str] {
        &[]
    }
}
