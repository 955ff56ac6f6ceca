//! What a Rust type says about its field.

use super::{Field, Rule};
use crate::Value;
use crate::lookup::ReadTyped;
use crate::plugin::{Action, Scope, Verdict};

/// Lists a struct's fields. It is a function so that a struct can contain itself.
pub(crate) type MemberList = fn() -> Vec<(&'static str, Field)>;

/// Whether a clean value converts to its Rust type, as 300 does not to a `u8`. It stands in for the
/// conversion where the type's rules give a `Value`.
pub(crate) type Fits = fn(&Value<'_>, &Scope<'_>) -> Verdict;

#[derive(Clone, Debug, Default)]
pub(crate) struct Implied {
    pub(crate) shape: RustShape,
    pub(crate) presence: Presence,
    /// What a form means by leaving the field out or blank.
    pub(crate) unsent: Option<Value<'static>>,
    pub(crate) conversion: Rule,
    pub(crate) native: Option<Native>,
    pub(crate) fits: Option<Fits>,
    /// For a look-up: what the type, or the type of a list's entries, makes of a clean value.
    pub(crate) read_typed: Option<ReadTyped>,
    pub(crate) description: Rule,
    pub(crate) members: Option<MemberList>,
    /// The rule that the field gives for a map's keys.
    pub(crate) keys: Rule,
    pub(crate) aliases: Vec<String>,
    pub(crate) flattening: Option<Flattening>,
    /// The type's `read` calls a `check` function.
    pub(crate) has_check: bool,
    pub(crate) has_async_check: bool,
    pub(crate) validity: Validity,
    pub(crate) docs: Docs,
}

/// Whether the type is a `Valid<T>`, whose sanitizers have run and whose checks have passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Validity {
    #[default]
    Unknown,
    Proven,
    /// The field has rules beyond those of `T`.
    Partly,
}

impl Validity {
    pub(crate) fn add_rules(&mut self) {
        if *self == Self::Proven {
            *self = Self::Partly;
        }
    }
}

/// The Rust types that need more of the engine than their steps and children.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum RustShape {
    /// Any other type, or none.
    #[default]
    Other,
    /// It takes any text, as `String` does.
    Text,
    Map {
        keys: KeyType,
        /// Whether the key's type takes this text.
        parses_key: fn(&str) -> bool,
    },
    /// It merges repeated entries.
    Set,
    /// It takes the value whole, with all that is in it, as `Value` does.
    Any,
    /// As `Any`, but serde reads it.
    Serde,
}

impl RustShape {
    pub(crate) fn takes_any(self) -> bool {
        matches!(self, Self::Any | Self::Serde)
    }
}

/// The type of a map's keys.
#[derive(Clone, Copy, Debug)]
pub(crate) enum KeyType {
    /// A bound on such a key is a bound on its value, not on its length.
    Number,
    /// A type that derives `Sieve`: its rules, and what runs its `check` functions on a key.
    Derived {
        field: fn() -> Field,
        check: Fits,
    },
    Other,
}

/// Whether a Rust type needs its field to be sent.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Presence {
    /// The field has no Rust type.
    #[default]
    Unstated,
    /// It must be sent, and not empty.
    Required,
    /// It must be sent, but may be empty.
    Present,
    /// It must be sent, but may be empty or null.
    PresentOrNull,
    /// It may be left out or null.
    Optional,
    /// What a `Sieve::field` that is written by hand asked for.
    Other(Rule),
}

impl Presence {
    /// Reads the argument of [`Field::implied_presence`].
    pub(super) fn parse(rule: Rule) -> Self {
        let named = [
            Self::Unstated,
            Self::Required,
            Self::Present,
            Self::PresentOrNull,
            Self::Optional,
        ];
        let found = named.into_iter().find(|presence| presence.rule() == rule);
        found.unwrap_or(Self::Other(rule))
    }

    pub(crate) fn rule(&self) -> Rule {
        match self {
            Self::Unstated => Rule::new(),
            Self::Required => "required".into(),
            Self::Present => "present".into(),
            Self::PresentOrNull => "present|nullable".into(),
            Self::Optional => "nullable".into(),
            Self::Other(rule) => rule.clone(),
        }
    }
}

/// What a Rust type says for exports and warnings alone.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Docs {
    /// The doc comment of the field or variant.
    pub(crate) comment: Option<&'static str>,
    pub(crate) named_type: Option<NamedType>,
    /// The fields of the struct that declares this one, if another struct has flattened it.
    pub(crate) flattened_from: Option<MemberList>,
    /// The field, its entries or its keys have rules beyond those of that type.
    pub(crate) adds_rules: bool,
    /// The field is `nullable` only so that its Rust default can take an absent value's place.
    pub(crate) has_rust_default: bool,
    /// That default comes from a function or from the struct, so a `bool` may be `true`.
    pub(crate) may_default_to_true: bool,
}

/// A type that derives `Sieve`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedType {
    /// Its `type_name`.
    pub(crate) path: &'static str,
    pub(crate) comment: Option<&'static str>,
    /// Its rules, without those that a field of this type adds.
    pub(crate) field: fn() -> Field,
}

/// How a flattened map, enum or optional group shares its struct's entries with later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flattening {
    UsesUp,
    /// As serde does for an enum that is untagged or has its tag among its fields.
    Shares,
}

/// A type rule that a Rust type needs and no filter gives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Native {
    /// The filter whose code and messages it takes.
    pub(crate) filter: Option<&'static str>,
    pub(crate) action: fn() -> Action,
}

impl Implied {
    /// Without the presence and type rules of the value itself.
    pub(crate) fn without_own_steps(self) -> Self {
        Self {
            presence: Presence::Unstated,
            unsent: None,
            conversion: Rule::new(),
            native: None,
            description: Rule::new(),
            ..self
        }
    }

    /// Adds the later one's rules; its other facts win.
    pub(super) fn merge(&mut self, later: Self) {
        if !matches!(later.shape, RustShape::Other) {
            self.shape = later.shape;
        }
        if later.presence != Presence::Unstated {
            self.presence = later.presence;
        }
        self.unsent = later.unsent.or(self.unsent.take());
        self.conversion.items.extend(later.conversion.items);
        self.native = later.native.or(self.native);
        self.fits = later.fits.or(self.fits);
        self.read_typed = later.read_typed.or(self.read_typed);
        self.description.items.extend(later.description.items);
        self.members = later.members.or(self.members);
        self.keys.items.extend(later.keys.items);
        self.aliases.extend(later.aliases);
        self.flattening = later.flattening.or(self.flattening);
        self.has_check |= later.has_check;
        self.has_async_check |= later.has_async_check;
        self.validity = self.validity.max(later.validity);
        self.docs.merge(later.docs);
    }
}

impl Docs {
    fn merge(&mut self, later: Self) {
        self.comment = later.comment.or(self.comment);
        self.named_type = later.named_type.or(self.named_type);
        self.flattened_from = later.flattened_from.or(self.flattened_from);
        self.adds_rules |= later.adds_rules;
        self.has_rust_default |= later.has_rust_default;
        self.may_default_to_true |= later.may_default_to_true;
    }
}
