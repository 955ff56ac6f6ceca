//! What the macro knows of the built-in filters and namespaces.
//!
//! The macro cannot ask the registry, which exists only once the program runs. So a test writes the
//! registry's answers into `generated.rs`, and fails when they are stale.

#[rustfmt::skip]
mod generated;

pub(crate) use generated::{CROSSINGS, NAMESPACES};

/// A function of `reqsieve::filters`.
pub(crate) struct Constructor {
    pub(crate) name: &'static str,
    pub(crate) effect: Effect,
    /// The kinds of Rust type on which its filter can pass.
    pub(crate) suits: &'static [Kind],
    /// Why it suits no other, such as `takes a file`.
    pub(crate) because: &'static str,
    pub(crate) parameters: &'static [Parameter],
    /// The methods of its builder that take a field's name or a rule.
    pub(crate) options: &'static [(&'static str, Parameter)],
    /// Its two parameters are a minimum and a maximum.
    pub(crate) is_range: bool,
}

/// What a filter does to a value that passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    Keeps,
    /// Changes it, but not its kind: `trim`.
    Cleans,
    /// May give another kind of value: `split`.
    Converts,
}

/// What a Rust type is read from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Number,
    Bool,
    List,
    Map,
    File,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameter {
    /// The name of another field, or a list of such names.
    Field,
    /// A rule, or a list of rules.
    Rule,
    /// A number, which may be written as text. `unit` allows `"2MB"` too, and `field` a field's name.
    Bound {
        unit: bool,
        field: bool,
    },
    Other,
}

/// Two bounds that no value can meet if `low` is above `high`. Each is a constructor's name and
/// the position of its argument.
pub(crate) struct Crossing {
    pub(crate) low: (&'static str, usize),
    pub(crate) high: (&'static str, usize),
    /// Nor if they are equal.
    pub(crate) when_equal: bool,
    /// On other types they measure different things: `gt` a text's value, and `max` its length.
    pub(crate) only_numbers: bool,
}

/// A built-in namespace.
pub(crate) struct Namespace {
    pub(crate) name: &'static str,
    /// What other libraries call it.
    pub(crate) mistaken_for: &'static [&'static str],
}

impl Constructor {
    pub(crate) fn named(name: &syn::Ident) -> Option<&'static Self> {
        let name = name.to_string();
        generated::CONSTRUCTORS
            .iter()
            .find(|known| known.name == name)
    }

    pub(crate) fn takes_rules(&self) -> bool {
        self.parameters.contains(&Parameter::Rule)
    }
}
