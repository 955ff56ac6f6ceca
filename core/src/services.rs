//! What the rules that run last may use: a database, and the application's state.

use std::any::{Any, type_name};
use std::fmt;
use std::future::ready;
use std::sync::Arc;

use crate::fault::Fault;
use crate::lookup::{Database, Found, Lookup};
use crate::selection::Selection;

/// The database of `exists` and `unique`, and the state that async checks take. Give it to
/// `check_with` in place of a database. Clones are cheap.
///
/// ```
/// use reqsieve::plugin::ensure;
/// use reqsieve::{Map, Rule, RuleSet, Services, Value};
///
/// struct Reserved(Vec<&'static str>);
///
/// let is_free = Rule::async_check("free", &[], async |input| {
///     let Reserved(names) = input.state()?;
///     ensure(!names.contains(&input.value().text()?))
/// });
/// let rules = RuleSet::builder().field("name", is_free).build()?;
/// let services = Services::new().state(Reserved(vec!["admin"]));
///
/// let input = Value::from(Map::from_iter([("name", Value::from("admin"))]));
/// let checking = rules.check_with(&input, &services);
/// # let mut task = std::task::Context::from_waker(std::task::Waker::noop());
/// # let checked = std::pin::pin!(checking).poll(&mut task);
/// # assert!(matches!(checked, std::task::Poll::Ready(Err(report)) if report.status() == 400));
/// # Ok::<(), reqsieve::RuleError>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Services(Option<Arc<Parts>>);

#[derive(Clone, Default)]
struct Parts {
    database: Option<Arc<dyn Database>>,
    states: Vec<Arc<dyn Any + Send + Sync>>,
    selection: Option<Selection>,
}

impl Services {
    /// No database and no state.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Sets what answers rules such as `unique` and `exists`. Without it they are a server error.
    pub fn database(self, database: impl Database + 'static) -> Self {
        self.change(|parts| parts.database = Some(Arc::new(database)))
    }

    /// Adds a value for the async checks that ask for its type, in place of any of that type.
    pub fn state<S: Send + Sync + 'static>(self, state: S) -> Self {
        self.change(|parts| {
            parts.states.retain(|known| !known.is::<S>());
            parts.states.push(Arc::new(state));
        })
    }

    /// Skips the look-ups and checks that cannot concern these fields.
    #[doc(hidden)]
    pub fn __only(self, selection: Selection) -> Self {
        self.change(|parts| parts.selection = Some(selection))
    }

    fn change(self, change: impl FnOnce(&mut Parts)) -> Self {
        let mut parts = self.0.unwrap_or_default();
        change(Arc::make_mut(&mut parts));
        Self(Some(parts))
    }

    /// The state of this type. Its lack is the server's fault.
    pub(crate) fn get<S: Any>(&self) -> Result<&S, Fault> {
        let mut states = self.0.iter().flat_map(|parts| &parts.states);
        let found = states.find_map(|state| state.downcast_ref());
        found.ok_or_else(|| missing_state(type_name::<S>()))
    }

    pub(crate) fn selection(&self) -> Option<&Selection> {
        self.0.as_ref()?.selection.as_ref()
    }

    fn own_database(&self) -> Option<&dyn Database> {
        self.0.as_ref()?.database.as_deref()
    }
}

#[cold]
fn missing_state(name: &str) -> Fault {
    Fault::internal(format!(
        "a check takes a state of type `{name}`: make the check async, and give one to `Config::state` or `Services::state`"
    ))
}

impl Database for Services {
    fn find<'a>(&'a self, lookup: &'a Lookup) -> Found<'a> {
        let cause =
            "these rules need a database: give one to `Config::database` or `Services::database`";
        match self.own_database() {
            Some(database) => database.find(lookup),
            None => Box::pin(ready(Err(cause.into()))),
        }
    }

    fn __services(&self) -> Services {
        self.clone()
    }
}

impl fmt::Debug for Services {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Services")
            .field("has_database", &self.own_database().is_some())
            .finish_non_exhaustive()
    }
}
