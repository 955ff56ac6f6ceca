//! The values of one source, and what the engine needs to know about them.

use std::fmt;
use std::sync::OnceLock;

use crate::value::document::{Document, fingerprint};
use crate::value::{Map, Value};

/// What a [`Source`](crate::Source) holds, and how its values are to be treated.
///
/// ```
/// use reqsieve::{Contents, Map, Report, RuleSet, Source};
///
/// struct Deployment;
///
/// impl Source for Deployment {
///     fn read(&self) -> Result<Contents<'_>, Report> {
///         let values = Map::from_iter([("workers", "many")]);
///         Ok(Contents::new("deployment", values.into()).untyped().private())
///     }
/// }
///
/// // A private value that fails is not the client's fault.
/// let rules = RuleSet::builder().field("workers", "integer").build()?;
/// assert_eq!(rules.check(&Deployment).unwrap_err().status(), 500);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Contents<'a> {
    pub(crate) origin: Origin<'a>,
    pub(crate) value: Value<'a>,
}

/// What the engine needs to know about the source of a value.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub(crate) name: &'a str,
    pub(crate) untyped: bool,
    pub(crate) exact: bool,
    pub(crate) private: bool,
    pub(crate) overrides: bool,
    pub(crate) respell: Option<fn(&str) -> String>,
    /// The form that the values are from, if one of its lists may have gaps in its indexes.
    pub(crate) with_gaps: Option<&'a Document>,
    /// Set if the values are those of a Rust value that is filled already.
    pub(crate) filled: Option<Filled>,
}

/// What a run does with a Rust value that is filled already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filled {
    /// It judges the value as it is, without the sanitizers.
    AsItIs,
    /// It runs all steps, and stores what they change.
    Cleaned,
    /// It runs all steps, but the value has other owners, so a change is an error.
    Shared,
}

impl Filled {
    #[inline]
    pub(crate) fn origin(self) -> &'static Origin<'static> {
        const fn of(filled: Filled) -> Origin<'static> {
            Origin {
                name: "value",
                untyped: false,
                exact: true,
                private: false,
                overrides: false,
                respell: None,
                with_gaps: None,
                filled: Some(filled),
            }
        }
        match self {
            Self::AsItIs => const { &of(Self::AsItIs) },
            Self::Cleaned => const { &of(Self::Cleaned) },
            Self::Shared => const { &of(Self::Shared) },
        }
    }
}

impl<'a> Contents<'a> {
    /// Typed values that the client sent. Violations carry `name` as their source.
    #[inline]
    pub fn new(name: &'a str, value: Value<'a>) -> Self {
        Self {
            origin: Origin {
                name,
                untyped: false,
                exact: false,
                private: false,
                overrides: false,
                respell: None,
                with_gaps: None,
                filled: None,
            },
            value,
        }
    }

    /// A form that was read again for some rules.
    #[doc(hidden)]
    pub fn __reread(name: &'a str, form: &'a Document) -> Self {
        let mut contents = Self::new(name, form.root()).untyped();
        contents.origin.with_gaps = Some(form).filter(|form| form.has_gaps());
        contents
    }

    /// Says that the format has no types, as a form has none: one value may be a list of one,
    /// and a list may be a repeated name.
    #[inline]
    #[must_use]
    pub fn untyped(mut self) -> Self {
        self.origin.untyped = true;
        self
    }

    /// Says that values mean what they say, as `serde_json` takes them: blank text is text, and a
    /// Rust type converts nothing, so `"7"` is not a number.
    #[inline]
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.origin.exact = true;
        self
    }

    /// Says that the values are the server's own: a bad one is a server error, and no report
    /// shows it.
    #[must_use]
    pub fn private(mut self) -> Self {
        self.origin.private = true;
        self
    }

    /// Says that, among the [default namespaces](crate::Input::default_namespaces), these values win over
    /// the others wherever they stand, as a route's parameters must. They are found by name only:
    /// no wildcard reaches them, and one that no rule declares is not an unknown field.
    #[must_use]
    pub fn overriding(mut self) -> Self {
        self.origin.overrides = true;
        self
    }

    /// Gives a second spelling to try for a name that is not found, as `HTTP_X_API_KEY` is for
    /// `x-api-key`.
    #[must_use]
    pub fn respell(mut self, respell: fn(&str) -> String) -> Self {
        self.origin.respell = Some(respell);
        self
    }

    /// The same contents under another name.
    #[must_use]
    pub fn renamed(mut self, name: &'a str) -> Self {
        self.origin.name = name;
        self
    }

    /// The name of the source.
    pub fn name(&self) -> &'a str {
        self.origin.name
    }

    /// The values as they were sent: nothing has checked them.
    pub fn unchecked(&self) -> &Value<'a> {
        &self.value
    }

    /// These contents if the namespace is theirs or is left open, and else empty ones.
    pub(crate) fn if_named(self, namespace: &str) -> Self {
        if namespace.is_empty() || namespace == self.name() {
            return self;
        }
        Self {
            value: Map::default().into(),
            origin: Origin {
                with_gaps: None,
                ..self.origin
            },
        }
    }

    /// Whether the other map has one of these names too.
    #[inline(never)]
    pub(crate) fn shares_a_name_with(&self, other: &Value<'_>) -> bool {
        match (self.value.as_map(), other.as_map()) {
            (Some(own), Some(other)) => own.iter().any(|(name, _)| other.get(name).is_some()),
            _ => false,
        }
    }

    /// Where a top-level name stands, under either spelling.
    pub(crate) fn position(&self, name: &str, print: u32) -> Option<usize> {
        self.value.position(name, print, 0).or_else(|| {
            let other = self.origin.respell?(name);
            self.value
                .position(&other, fingerprint(other.as_bytes()), 0)
        })
    }

    /// The top-level value of this name, under either spelling.
    pub(crate) fn find(&self, name: &str) -> Value<'a> {
        let position = self.position(name, fingerprint(name.as_bytes()));
        position.map_or(Value::Absent, |position| self.value.entry(position))
    }

    /// The value at a path.
    pub(crate) fn descend(&self, mut keys: impl Iterator<Item: AsRef<str>>) -> Value<'a> {
        if let Some(form) = self.origin.with_gaps {
            return form.at_sent_path(keys);
        }
        let top = keys
            .next()
            .map_or_else(|| self.value.clone(), |name| self.find(name.as_ref()));
        keys.fold(top, |value, key| value.child(key.as_ref()))
    }
}

impl fmt::Debug for Contents<'_> {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contents")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

/// Keeps strings for as long as it lives. It allocates nothing until the first one.
///
/// ```
/// use reqsieve::{Contents, Map, Report, Sieve, Source, source::Arena};
///
/// struct Greeting(Arena);
///
/// impl Source for Greeting {
///     fn read(&self) -> Result<Contents<'_>, Report> {
///         Ok(Contents::new("greeting", Map::from_iter([("word", "Hello")]).into()))
///     }
///
///     fn arena(&self) -> Option<&Arena> {
///         Some(&self.0)
///     }
/// }
///
/// #[derive(Sieve)]
/// struct Quiet<'a> {
///     #[sieve(lower)]
///     word: &'a str,
/// }
///
/// assert_eq!(Quiet::sieve(&Greeting(Arena::default()))?.word, "hello");
/// # Ok::<(), Report>(())
/// ```
#[derive(Default)]
pub struct Arena(OnceLock<Box<elsa::sync::FrozenVec<String>>>);

impl Arena {
    pub(crate) fn keep(&self, text: String) -> &str {
        self.0.get_or_init(Box::default).push_get(text)
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Arena")
    }
}
