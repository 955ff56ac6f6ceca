//! What `#[sieve(...)]` and `#[serde(...)]` say about a type, a field or a variant.

mod case;
mod filter;
mod other_crates;
mod serde;
mod sieve;

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Error, Expr, ExprPath, Ident, LitStr, Path, Result};

pub(crate) use case::Case;
pub(crate) use filter::Filter;

#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) steps: Vec<Step>,
    pub(crate) each: Option<Box<Attributes>>,
    pub(crate) from: Option<Expr>,
    pub(crate) label: Option<Expr>,
    pub(crate) message: Option<Expr>,
    pub(crate) messages: Vec<(String, Expr)>,
    pub(crate) checks: Vec<Expr>,
    pub(crate) default: Option<RustDefault>,
    pub(crate) rename: Option<LitStr>,
    pub(crate) aliases: Vec<LitStr>,
    pub(crate) rename_all: Option<Case>,
    pub(crate) rejects_unknown: Option<bool>,
    pub(crate) krate: Option<Path>,
    pub(crate) from_str: bool,
    pub(crate) flatten: bool,
    pub(crate) skip: bool,
    pub(crate) transparent: bool,
    /// The settings that were written, to be refused where they mean nothing.
    written: Vec<(Setting, TokenStream)>,
}

pub(crate) enum Step {
    Filter(Filter),
    /// `rule = ...`
    Rule(Expr),
    /// `default = ...`
    Default(Span, Expr),
}

/// A default that is made in Rust, and goes through no filter.
pub(crate) enum RustDefault {
    Trait,
    Function(ExprPath),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// A filter, a rule or `each`.
    Step,
    /// `label` or `message`.
    Wording,
    Messages,
    From,
    Check,
    Default,
    Rename,
    Alias,
    RenameAll,
    Unknown,
    Crate,
    FromStr,
    Flatten,
    Skip,
    Transparent,
}

impl Attributes {
    pub(crate) fn of_type(attributes: &[Attribute]) -> Result<Self> {
        Self::read(attributes, true)
    }

    pub(crate) fn of_member(attributes: &[Attribute]) -> Result<Self> {
        Self::read(attributes, false)
    }

    /// serde's attributes are read last, and fill in what ours leave open.
    fn read(attributes: &[Attribute], on_type: bool) -> Result<Self> {
        let named = |name| {
            attributes
                .iter()
                .filter(move |attribute| attribute.path().is_ident(name))
        };
        let mut all = Self::default();
        for attribute in named("sieve") {
            attribute
                .parse_args_with(|input: syn::parse::ParseStream<'_>| all.parse_sieve(input))?;
        }
        for attribute in named("serde") {
            attribute.parse_nested_meta(|meta| all.parse_serde(&meta, on_type))?;
        }
        Ok(all)
    }

    /// Refuses every setting but these. `place` ends the error's sentence.
    pub(crate) fn allow(&self, allowed: &[Setting], place: &str) -> Result<()> {
        match self
            .written
            .iter()
            .find(|(setting, _)| !allowed.contains(setting))
        {
            Some((_, name)) => Err(Error::new_spanned(
                name,
                format!("`{name}` cannot be used {place}"),
            )),
            None => Ok(()),
        }
    }

    fn note(&mut self, setting: Setting, name: &Ident) {
        self.written.push((setting, quote::quote!(#name)));
    }
}
