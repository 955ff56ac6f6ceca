//! A filter's entry in the registry.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::given::{AsStruct, Given};
use super::{Action, Example, Kinds, Modifier, Sanitizer, Validator};
use crate::rule::shape;
use crate::value::deserializer::Misfit;

/// Which trait a filter implements.
///
/// ```
/// use reqsieve::{Registry, plugin::FilterKind};
///
/// assert_eq!(Registry::global().get("email")?.kind(), FilterKind::Validator);
/// assert_eq!(Registry::global().get("trim")?.kind(), FilterKind::Sanitizer);
/// assert_eq!(Registry::global().get("nullable")?.kind(), FilterKind::Modifier);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FilterKind {
    /// See [`Validator`].
    Validator,
    /// See [`Sanitizer`].
    Sanitizer,
    /// See [`Modifier`].
    Modifier,
}

/// Is shown a filter's arguments once they are read.
pub(crate) type Inspect<'i> = &'i mut dyn FnMut(&dyn erased_serde::Serialize);
pub(crate) type Constructor = fn(&mut dyn Given, Inspect<'_>) -> Result<Action, Misfit>;

/// A filter's name, documentation, English messages and constructor.
/// [`define_filters!`](crate::define_filters) shows how to make one.
///
/// ```
/// use reqsieve::Registry;
///
/// let between = Registry::global().get("between")?;
/// assert_eq!(between.usage(), "between:MIN,MAX");
/// assert_eq!(between.get_message(), "{field} must be between {min} and {max}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    pub(crate) name: &'static str,
    pub(crate) kind: FilterKind,
    pub(crate) package: &'static str,
    module: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) summary: &'static str,
    pub(crate) message: &'static str,
    pub(crate) cases: &'static [(&'static str, &'static str)],
    pub(crate) examples: &'static [Example],
    pub(crate) replaceable: bool,
    pub(crate) is_built_in: bool,
    pub(crate) takes: Option<Kinds>,
    changes: Option<Kinds>,
    gives: Option<Kinds>,
    /// A closure has none.
    pub(crate) construct: Option<Constructor>,
}

fn read<T: Serialize + DeserializeOwned>(
    arguments: &mut dyn Given,
    inspect: Inspect<'_>,
) -> Result<Box<T>, Misfit> {
    let filter = T::deserialize(AsStruct(arguments))?;
    inspect(&filter);
    Ok(Box::new(filter))
}

impl Filter {
    /// A validator whose arguments are the fields of `T`.
    pub const fn validator<T: Validator + Serialize + DeserializeOwned>(
        name: &'static str,
    ) -> Self {
        Self::new(
            name,
            FilterKind::Validator,
            Some(|from, inspect| Ok(Action::Check(read::<T>(from, inspect)?))),
        )
    }

    /// A sanitizer whose arguments are the fields of `T`.
    pub const fn sanitizer<T: Sanitizer + Serialize + DeserializeOwned>(
        name: &'static str,
    ) -> Self {
        Self::new(
            name,
            FilterKind::Sanitizer,
            Some(|from, inspect| Ok(Action::Clean(read::<T>(from, inspect)?))),
        )
    }

    /// A modifier whose arguments are the fields of `T`.
    pub const fn modifier<T: Modifier + Serialize + DeserializeOwned>(name: &'static str) -> Self {
        Self::new(
            name,
            FilterKind::Modifier,
            Some(|from, inspect| Ok(Action::Modify(read::<T>(from, inspect)?))),
        )
    }

    pub(crate) const fn new(
        name: &'static str,
        kind: FilterKind,
        construct: Option<Constructor>,
    ) -> Self {
        Self {
            name,
            kind,
            construct,
            package: "",
            module: "",
            aliases: &[],
            summary: "",
            message: "",
            cases: &[],
            examples: &[],
            replaceable: false,
            is_built_in: false,
            takes: None,
            changes: None,
            gives: None,
        }
    }

    /// Other names for the filter. Violations carry the main name as their code.
    #[must_use]
    pub const fn aliases(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }

    /// A sentence or two for the filter reference.
    #[must_use]
    pub const fn summary(mut self, summary: &'static str) -> Self {
        self.summary = summary;
        self
    }

    /// The filter refuses every value of another kind, whatever its arguments. Null and blank text
    /// do not count, since the field's presence rules decide about them.
    ///
    /// What a filter says about kinds serves its documentation and the warnings about rules. It
    /// decides one verdict: a field that has children refuses a single value, unless one of its
    /// filters takes only single values. A filter that says nothing may take and give anything.
    #[must_use]
    pub const fn takes(mut self, kinds: Kinds) -> Self {
        self.takes = Some(kinds);
        self
    }

    /// This sanitizer works on values of these kinds, and a value keeps its kind unless
    /// [`gives`](Self::gives) says otherwise. Any other value that it takes passes as it is, though
    /// the entries of a list or map may be cleaned: `trim` changes [`Kinds::TEXT`].
    #[must_use]
    pub const fn changes(mut self, kinds: Kinds) -> Self {
        self.changes = Some(kinds);
        self
    }

    /// What this sanitizer makes of a value that it [changes](Self::changes), or else of any that
    /// it takes: `integer` gives [`Kinds::NUMBER`].
    #[must_use]
    pub const fn gives(mut self, kinds: Kinds) -> Self {
        self.gives = Some(kinds);
        self
    }

    /// The English message. A filter that cannot fail needs none.
    #[must_use]
    pub const fn message(mut self, message: &'static str) -> Self {
        self.message = message;
        self
    }

    /// English messages for sub-checks, by the name given to [`Fault::case`](super::Fault::case).
    /// In message files their keys are `filter.case`.
    #[must_use]
    pub const fn cases(mut self, cases: &'static [(&'static str, &'static str)]) -> Self {
        self.cases = cases;
        self
    }

    /// Examples, which are both documentation and tests.
    #[must_use]
    pub const fn examples(mut self, examples: &'static [Example]) -> Self {
        self.examples = examples;
        self
    }

    /// Lets another crate's filter of the same name take this one's place. Without this, a
    /// name that two filters share is an error in the rules that use it. Every built-in filter is replaceable.
    #[must_use]
    pub const fn replaceable(mut self) -> Self {
        self.replaceable = true;
        self
    }

    /// The name in rules.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The main name and the aliases.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Which trait it implements.
    pub fn kind(&self) -> FilterKind {
        self.kind
    }

    /// The crate that registered it; empty for one that the application added.
    pub fn package(&self) -> &'static str {
        self.package
    }

    /// What [`aliases`](Self::aliases) set.
    pub fn get_aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What [`summary`](Self::summary) set.
    pub fn get_summary(&self) -> &'static str {
        self.summary
    }

    /// What [`takes`](Self::takes) set.
    #[doc(hidden)]
    pub fn get_takes(&self) -> Option<Kinds> {
        self.takes
    }

    /// What [`changes`](Self::changes) set.
    #[doc(hidden)]
    pub fn get_changes(&self) -> Option<Kinds> {
        self.changes
    }

    /// What [`gives`](Self::gives) set.
    #[doc(hidden)]
    pub fn get_gives(&self) -> Option<Kinds> {
        self.gives
    }

    /// What [`message`](Self::message) set.
    pub fn get_message(&self) -> &'static str {
        self.message
    }

    /// What [`cases`](Self::cases) set.
    pub fn get_cases(&self) -> &'static [(&'static str, &'static str)] {
        self.cases
    }

    /// What [`examples`](Self::examples) set.
    pub fn get_examples(&self) -> &'static [Example] {
        self.examples
    }

    /// What [`replaceable`](Self::replaceable) set.
    pub fn is_replaceable(&self) -> bool {
        self.replaceable
    }

    /// How a step is written, such as `between:MIN,MAX` or `url[:SCHEMES…]`.
    pub fn usage(&self) -> String {
        shape::usage(self)
    }

    /// What it says about kinds, such as `Takes text. Gives a number.`
    #[doc(hidden)]
    pub fn kinds_in_words(&self) -> String {
        let parts = [
            self.takes.map(|kinds| format!("Takes {kinds}.")),
            self.changes.map(|kinds| format!("Changes {kinds}.")),
            self.gives.map(|kinds| format!("Gives {kinds}.")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Notes where [`register!`](crate::register) stands. The filter reference groups filters by it.
    #[doc(hidden)]
    #[must_use]
    pub const fn in_module(mut self, module: &'static str) -> Self {
        self.module = module;
        self
    }

    #[doc(hidden)]
    pub fn module(&self) -> &'static str {
        self.module
    }

    pub(crate) fn text(&self) -> crate::report::FilterText {
        crate::report::FilterText {
            name: self.name,
            package: self.package,
            message: self.message,
            cases: self.cases,
        }
    }
}
