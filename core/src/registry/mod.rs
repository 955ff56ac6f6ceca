//! The filters that rules can name.

mod translations;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, LazyLock};
use std::time::SystemTime;

use crate::compile::Plan;
use crate::laravel::is_spelling_of;
use crate::memo_list::MemoList;
use crate::messages::Overrides;
use crate::plugin::filter::registered;
use crate::plugin::{CheckInput, Closure, Filter, Registered, Scope, Verdict};
use crate::rule::syntax::Filters;
use crate::rule_error::suggestion;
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
    entries: Arc<BTreeMap<&'static str, Registered>>,
    /// Filters that share a name, of which none is replaceable.
    conflicts: BTreeMap<&'static str, Vec<Filter>>,
    pub(crate) messages: Messages,
    pub(crate) clock: Option<Clock>,
    pub(crate) is_strict: bool,
    pub(crate) denies_warnings: bool,
    pub(crate) dialect: Option<Dialect>,
    max_nesting: usize,
    pub(crate) takes_shortcuts: bool,
    cache: Cache,
}

fn names(filter: &Filter) -> impl Iterator<Item = &'static str> + use<> {
    [filter.name]
        .into_iter()
        .chain(filter.aliases.iter().copied())
}

impl Registry {
    /// The registered filters.
    ///
    /// If two crates register one name and neither is replaceable, no rule compiles until
    /// [`prefer`](Self::prefer) chooses.
    pub fn new() -> Self {
        Self::of(registered())
    }

    fn of(filters: impl Iterator<Item = Filter>) -> Self {
        let mut claims: BTreeMap<&'static str, Vec<Filter>> = BTreeMap::new();
        for filter in filters {
            names(&filter).for_each(|name| claims.entry(name).or_default().push(filter));
        }
        let (mut entries, mut conflicts) = (BTreeMap::new(), BTreeMap::new());
        for (name, mut filters) in claims {
            if filters.iter().any(|filter| !filter.replaceable) {
                filters.retain(|filter| !filter.replaceable);
            }
            filters.sort_by_key(|filter| filter.package);
            if let [filter] = filters[..] {
                entries.insert(
                    name,
                    Registered {
                        filter,
                        closure: None,
                    },
                );
            } else {
                conflicts.insert(name, filters);
            }
        }
        Self {
            entries: Arc::new(entries),
            conflicts,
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

    /// Settles every clash of names in which this crate takes part in its favour.
    #[must_use]
    pub fn prefer(self, package: &str) -> Self {
        let winners: Vec<_> = self
            .conflicts
            .values()
            .flatten()
            .filter(|filter| filter.package == package)
            .copied()
            .collect();
        winners.into_iter().fold(self, Self::with_filter)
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

    /// Sets the clock by which relative dates are judged.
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

    fn with_entry(mut self, entry: &Registered) -> Self {
        for name in names(&entry.filter) {
            self.conflicts.remove(name);
            Arc::make_mut(&mut self.entries).insert(name, entry.clone());
        }
        Self {
            cache: Cache::default(),
            ..self
        }
    }

    /// The filter of this name or alias.
    ///
    /// # Errors
    /// There is none. The error suggests the nearest name.
    pub fn get(&self, name: &str) -> Result<Filter, RuleError> {
        self.entry(name).map(|entry| entry.filter)
    }

    /// Every filter, by name.
    pub fn filters(&self) -> impl Iterator<Item = &Filter> {
        self.entries
            .iter()
            .filter(|(name, entry)| **name == entry.filter.name)
            .map(|(_, entry)| &entry.filter)
    }

    /// The application's messages.
    pub fn messages(&self) -> &Messages {
        &self.messages
    }

    /// The messages of some rules, as they are looked up: by the filters' main names, and with a
    /// dialect's placeholders converted.
    pub(crate) fn by_main_names(&self, messages: &Overrides) -> Overrides {
        let messages = messages.by_main_names(|name| Some(self.entries.get(name)?.filter.name));
        match self.is_laravel() {
            true => messages.read_as_laravel(),
            false => messages,
        }
    }

    pub(crate) fn check_conflicts(&self) -> Result<(), RuleError> {
        let Some((name, filters)) = self.conflicts.first_key_value() else {
            return Ok(());
        };
        let packages = filters
            .iter()
            .map(|filter| format!("`{}`", filter.package))
            .collect::<Vec<_>>()
            .join(" and ");
        Err(RuleError::new(format_args!(
            "the crates {packages} each register a filter `{name}`: choose one with `Registry::prefer`"
        )))
    }

    /// The plan that is kept under this address, compiled on first use.
    #[inline]
    pub(crate) fn cached(
        &self,
        address: usize,
        compile: impl Fn() -> Result<Plan, RuleError>,
    ) -> Result<&Arc<Plan>, RuleError> {
        let bucket = &self.cache.0[(address >> 4) % BUCKETS];
        let plan = bucket.get(|key| *key == address, || (address, compile().map(Arc::new)));
        plan.as_ref().map_err(RuleError::clone)
    }
}

impl Filters for Registry {
    fn entry(&self, name: &str) -> Result<Registered, RuleError> {
        self.check_conflicts()?;
        let respelled = || {
            let mut all = self.entries.iter().filter(|_| self.is_laravel());
            Some(all.find(|(known, _)| is_spelling_of(name, known))?.1)
        };
        let found = self.entries.get(name).or_else(respelled);
        found.cloned().ok_or_else(|| {
            let is_meant = |known: &str| known == name || (self.is_laravel() && is_spelling_of(name, known));
            if let Some(feature) = crate::package::missing_feature(is_meant) {
                return RuleError::new(format_args!(
                    "unknown filter `{name}`: it needs reqsieve's cargo feature `{feature}`"
                ));
            }
            let near = suggestion(name, self.entries.keys().copied());
            RuleError::new(format_args!(
                "unknown filter `{name}`{near} (a built-in filter may need its cargo feature; a plugin crate that the program never names is not linked: add `use the_crate as _;`)"
            ))
        })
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

const BUCKETS: usize = 64;

/// Plans by address, in a hash table that takes no lock to read.
struct Cache(Box<[Bucket; BUCKETS]>);

type Bucket = MemoList<usize, Result<Arc<Plan>, RuleError>>;

impl Default for Cache {
    fn default() -> Self {
        Self(Box::new([const { MemoList::new() }; BUCKETS]))
    }
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self::default()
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
            .field("filters", &self.entries.len())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plugin::FilterKind;
    use crate::plugin::filter::Registration;

    fn from(package: &'static str) -> Filter {
        Registration::new(Filter::new("slug", FilterKind::Validator, None), package).0
    }

    #[test]
    fn a_plugin_replaces_a_replaceable_filter() {
        let registry = Registry::of([from("built-in").replaceable(), from("plugin")].into_iter());
        assert_eq!(registry.get("slug").unwrap().package(), "plugin");
    }

    #[test]
    fn two_plugins_with_one_name_are_an_error_until_one_is_preferred() {
        let registry = Registry::of([from("one"), from("two")].into_iter());
        assert!(
            registry
                .check_all()
                .unwrap_err()
                .cause()
                .contains("`one` and `two`")
        );
        assert_eq!(registry.prefer("two").get("slug").unwrap().package(), "two");
    }
}
