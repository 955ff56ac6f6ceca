//! The filters that rules can name.

mod cache;
mod names;
mod translations;

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, LazyLock};
use std::time::SystemTime;

use self::cache::Cache;
use self::names::Names;
use crate::compile::Plan;
use crate::messages::Overrides;
use crate::plugin::registration::registered;
use crate::plugin::{CheckInput, Closure, Filter, Registered, Scope, Verdict};
use crate::rule::syntax::Filters;
use crate::{Dialect, Messages, RuleError, Value};

pub(crate) type Clock = Arc<dyn Fn() -> SystemTime + Send + Sync>;

/// Filters by name, with the messages and the clock of the rules that are compiled against them.
///
/// A registry starts with every filter that the program's crates [`register!`](crate::register).
/// It is a plain value: changing one leaves the [global](Self::global) one as it is.
///
/// ```
/// use reqsieve::{Pipeline, Registry, plugin::ensure};
///
/// let registry = Registry::new().with_validator("isbn_13", "{field} is not an ISBN", |value, _| {
///     ensure(value.text()?.starts_with("978"))
/// });
/// assert!(Pipeline::with_registry("trim|isbn_13", &registry)?.check(" 9780142437247").is_ok());
/// assert!(Registry::global().get("isbn_13").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Registry {
    /// Shared, since every plan keeps a copy of its registry.
    pub(crate) names: Arc<Names>,
    pub(crate) messages: Messages,
    pub(crate) clock: Option<Clock>,
    pub(crate) is_strict: bool,
    pub(crate) denies_warnings: bool,
    pub(crate) dialect: Option<Dialect>,
    max_nesting: usize,
    pub(crate) takes_shortcuts: bool,
    cache: Cache,
}

impl Registry {
    /// The registered filters.
    ///
    /// If two plugins register one name, a rule that uses it does not compile until
    /// [`prefer`](Self::prefer) chooses. `some_crate::name` always means that crate's filter.
    pub fn new() -> Self {
        Self {
            names: Arc::new(Names::of(registered())),
            messages: Messages::new(),
            clock: None,
            is_strict: false,
            denies_warnings: false,
            dialect: None,
            max_nesting: 32,
            takes_shortcuts: true,
            cache: Cache::default(),
        }
    }

    /// The registry that is used wherever no other is given.
    #[inline]
    pub fn global() -> &'static Self {
        static GLOBAL: LazyLock<Registry> = LazyLock::new(Registry::new);
        &GLOBAL
    }

    /// Adds a filter, in place of any of the same name.
    #[must_use]
    pub fn with_filter(self, filter: Filter) -> Self {
        self.with_entry(&Registered {
            filter,
            closure: None,
        })
    }

    /// Adds a closure as a validator without arguments, in place of any filter of the same name.
    #[must_use]
    pub fn with_validator(
        self,
        name: &'static str,
        message: &'static str,
        check: impl Fn(&Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        self.with_entry(&Registered::closure(
            name,
            message,
            Closure::validator(check),
        ))
    }

    /// Adds a closure as a validator that takes any number of arguments, as in `name:3,{other}`,
    /// in place of any filter of the same name. The message can show them as `{arguments}`.
    #[must_use]
    pub fn with_check(
        self,
        name: &'static str,
        message: &'static str,
        check: impl Fn(&CheckInput<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        self.with_entry(&Registered::closure(
            name,
            message,
            Closure::with_input(&[], check),
        ))
    }

    /// Like [`with_check`](Self::with_check), for a closure that runs as a
    /// [`Rule::async_check`](crate::Rule::async_check) does.
    #[must_use]
    pub fn with_async_check<F: Future<Output = Verdict> + Send + 'static>(
        self,
        name: &'static str,
        message: &'static str,
        check: impl Fn(CheckInput<'static>) -> F + Send + Sync + 'static,
    ) -> Self {
        self.with_entry(&Registered::closure(
            name,
            message,
            Closure::awaited(&[], check),
        ))
    }

    /// Adds a closure as a sanitizer without arguments, in place of any filter of the same name.
    #[must_use]
    pub fn with_sanitizer(
        self,
        name: &'static str,
        clean: impl Fn(&mut Value<'_>, &Scope<'_>) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        self.with_entry(&Registered::closure(name, "", Closure::sanitizer(clean)))
    }

    /// Gives each name that this crate shares with others to this crate's filter, unless an earlier
    /// call has settled that name. `"reqsieve-filters-std"` restores the built-in filters that
    /// plugins have replaced.
    ///
    /// A crate that registers no filter is one of the [warnings](Self::warnings).
    ///
    /// ```standalone_crate
    /// use reqsieve::{Registry, plugin::*};
    ///
    /// #[derive(Deserialize, Serialize)]
    /// struct Anything;
    ///
    /// impl Validator for Anything {
    ///     fn validate(&self, _: &Value<'_>, _: &Scope<'_>) -> Verdict {
    ///         Ok(())
    ///     }
    /// }
    ///
    /// register!(Filter::validator::<Anything>("ipv4"));
    ///
    /// assert_eq!(Registry::new().get("ipv4")?.package(), env!("CARGO_PKG_NAME"));
    /// let registry = Registry::new().prefer("reqsieve-filters-std");
    /// assert_eq!(registry.get("ipv4")?.package(), "reqsieve-filters-std");
    /// # Ok::<(), RuleError>(())
    /// ```
    #[must_use]
    pub fn prefer(self, package: &str) -> Self {
        self.with_names(|names| names.prefer(package))
    }

    /// Sets the application's messages, labels and languages.
    #[must_use]
    pub fn with_messages(self, messages: Messages) -> Self {
        Self {
            messages,
            cache: Cache::default(),
            ..self
        }
    }

    /// Sets the clock by which relative dates are judged. `wasm32-unknown-unknown` has none of its
    /// own, so a rule that reads the time is a server error there without this.
    #[must_use]
    pub fn with_clock(self, clock: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        Self {
            clock: Some(Arc::new(clock)),
            cache: Cache::default(),
            ..self
        }
    }

    /// Gives this dialect to all that is compiled with the registry: rule sets, pipelines,
    /// [`rule!`](crate::rule) and derived types.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self {
            dialect: Some(dialect),
            cache: Cache::default(),
            ..self
        }
    }

    /// The registry for rules that may have a dialect of their own.
    pub(crate) fn speaking(&self, dialect: Option<Dialect>) -> Cow<'_, Self> {
        dialect.map_or(Cow::Borrowed(self), |dialect| {
            Cow::Owned(self.clone().with_dialect(dialect))
        })
    }

    /// Sets how deep rules may nest. The default is 32.
    #[must_use]
    pub fn with_max_nesting(self, max_nesting: usize) -> Self {
        Self {
            max_nesting,
            cache: Cache::default(),
            ..self
        }
    }

    /// Whether a fixed set of [warnings](Self::warnings) are errors: in [`check_all`](Self::check_all),
    /// and in the rule sets and pipelines that are built with this registry. That set does not grow.
    #[must_use]
    pub fn with_strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// As [`with_strict`](Self::with_strict), for every warning, also those of later releases.
    ///
    /// ```
    /// use reqsieve::{Pipeline, Registry};
    ///
    /// let registry = Registry::new().with_deny_warnings(true);
    /// assert!(Pipeline::with_registry("integer|email", &registry).is_err());
    /// ```
    #[must_use]
    pub fn with_deny_warnings(self, denies_warnings: bool) -> Self {
        Self {
            denies_warnings,
            ..self
        }
    }

    /// Compiles plans that take no shortcut. Tests compare their results with the usual ones.
    #[doc(hidden)]
    #[must_use]
    pub fn __without_shortcuts(self) -> Self {
        Self {
            takes_shortcuts: false,
            cache: Cache::default(),
            ..self
        }
    }

    fn with_entry(self, entry: &Registered) -> Self {
        self.with_names(|names| names.add(entry))
    }

    fn with_names(mut self, change: impl FnOnce(&mut Names)) -> Self {
        change(Arc::make_mut(&mut self.names));
        Self {
            cache: Cache::default(),
            ..self
        }
    }

    /// The filter of this name or alias, which may be given with its crate: `some_crate::name`.
    ///
    /// # Errors
    /// There is none, or two plugins share the name. The error suggests what to write.
    pub fn get(&self, name: &str) -> Result<Filter, RuleError> {
        self.entry(name).map(|entry| entry.filter)
    }

    /// Every filter, by name.
    pub fn filters(&self) -> impl Iterator<Item = &Filter> {
        self.names.filters()
    }

    /// The application's messages.
    pub fn messages(&self) -> &Messages {
        &self.messages
    }

    /// The messages of some rules, as they are looked up: by the filters' main names, and with a
    /// dialect's placeholders converted.
    pub(crate) fn by_main_names(&self, messages: &Overrides) -> Overrides {
        let messages = messages.by_main_names(|name| Some(self.names.bare(name)?.filter.name));
        match self.is_laravel() {
            true => messages.read_as_laravel(),
            false => messages,
        }
    }

    /// The plan that is kept under this address, compiled on first use.
    #[inline]
    pub(crate) fn cached(
        &self,
        address: usize,
        compile: impl Fn() -> Result<Plan, RuleError>,
    ) -> Result<&Arc<Plan>, RuleError> {
        self.cache.plan(address, compile)
    }
}

impl Filters for Registry {
    fn entry(&self, name: &str) -> Result<Registered, RuleError> {
        self.names.find(name, self.is_laravel())
    }

    fn is_laravel(&self) -> bool {
        self.dialect == Some(Dialect::Laravel)
    }

    fn check_nesting(&self, depth: usize) -> Result<(), RuleError> {
        if depth <= self.max_nesting {
            return Ok(());
        }
        Err(RuleError::new(format_args!(
            "rules nest deeper than the limit of {}, or a type is defined as itself",
            self.max_nesting
        )))
    }
}

impl Default for Registry {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("filters", &self.filters().count())
            .finish_non_exhaustive()
    }
}
