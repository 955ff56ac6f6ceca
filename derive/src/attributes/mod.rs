//! What `#[sieve(...)]` and `#[serde(...)]` say about a type, a field or a variant.

mod case;
mod filter;
mod other_crates;
mod serde;
mod sieve;

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Error, Expr, ExprPath, Ident, LitStr, Path, Result, Type};

pub(crate) use case::Case;
pub(crate) use filter::Filter;

#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) steps: Vec<Step>,
    pub(crate) each: Option<Box<Attributes>>,
    pub(crate) keys: Vec<Step>,
    pub(crate) from: Option<Expr>,
    pub(crate) label: Option<Expr>,
    pub(crate) message: Option<Expr>,
    pub(crate) messages: Vec<(String, Expr)>,
    pub(crate) checks: Vec<Expr>,
    pub(crate) async_checks: Vec<Expr>,
    pub(crate) default: Option<RustDefault>,
    pub(crate) rename: Option<LitStr>,
    pub(crate) aliases: Vec<LitStr>,
    pub(crate) rename_all: Option<Case>,
    pub(crate) rejects_unknown: Option<bool>,
    pub(crate) krate: Option<Path>,
    pub(crate) read_as: Option<ReadAs>,
    pub(crate) rename_all_fields: Option<Case>,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) is_laravel: bool,
    pub(crate) untagged: bool,
    pub(crate) other: bool,
    pub(crate) flatten: bool,
    pub(crate) skip: bool,
    pub(crate) transparent: bool,
    pub(crate) utoipa: bool,
    /// The lines of the doc comment.
    doc: Vec<Expr>,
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

/// How a value is read, if not by its own `Sieve` or its own fields.
pub(crate) enum ReadAs {
    FromStr,
    /// Through its `Deserialize`.
    Serde,
    /// Through a `deserialize_with` function.
    With(ExprPath),
    /// As this type, and then through `From` or `TryFrom`.
    Converted(Box<Type>),
}

/// A default that is made in Rust, and goes through no filter.
#[derive(Clone)]
pub(crate) enum RustDefault {
    Trait,
    Function(ExprPath),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// A filter, a rule, `each` or `keys`.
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
    Dialect,
    ReadAs,
    RenameAllFields,
    /// `tag` or `content`.
    Tag,
    Untagged,
    Other,
    Flatten,
    Skip,
    Transparent,
    Utoipa,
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
        let lines = named("doc").filter_map(|line| line.meta.require_name_value().ok());
        all.doc.extend(lines.map(|line| line.value.clone()));
        for attribute in named("sieve") {
            attribute
                .parse_args_with(|input: syn::parse::ParseStream<'_>| all.parse_sieve(input))?;
        }
        // Every kind of type may have it.
        all.written
            .retain(|(setting, _)| !on_type || *setting != Setting::Utoipa);
        // With `from` or `try_from`, serde's other attributes only concern writing.
        for attribute in named("serde").filter(|_| on_type) {
            attribute.parse_nested_meta(|meta| all.parse_conversion(&meta))?;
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

    /// An expression for the text of the doc comment, if there is one.
    pub(crate) fn comment(&self) -> Option<TokenStream> {
        let lines = &self.doc;
        (!lines.is_empty()).then(|| quote::quote!(::core::concat!(#(#lines, "\n"),*)))
    }

    /// Adds the doc comment to an expression of type `Field`.
    pub(crate) fn documenting(&self, field: TokenStream, krate: &Path) -> TokenStream {
        match self.comment() {
            Some(comment) => quote::quote!(#krate::__derive::documented(#field, #comment)),
            None => field,
        }
    }

    pub(crate) fn has_filters(&self) -> bool {
        !self.steps.is_empty() || self.each.is_some() || !self.keys.is_empty()
    }

    /// What a tuple struct's attributes mean for each of its fields.
    pub(crate) fn only_default(&self) -> Self {
        Self {
            default: self.default.clone(),
            ..Self::default()
        }
    }

    /// The call on a `Field` that makes it refuse unknown fields, if it is to.
    pub(crate) fn rejecting(&self, krate: &Path) -> Option<TokenStream> {
        (self.rejects_unknown == Some(true))
            .then(|| quote::quote!(.unknown(#krate::Unknown::Reject)))
    }

    /// The call on a `Field` that gives it a dialect, if there is one.
    pub(crate) fn dialect(&self) -> Option<TokenStream> {
        self.is_laravel.then(|| quote::quote!(.__laravel()))
    }

    fn note(&mut self, setting: Setting, name: &Ident) {
        self.written.push((setting, quote::quote!(#name)));
    }
}
