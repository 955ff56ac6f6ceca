//! What `#[sieve(...)]` and `#[serde(...)]` say about a type, a field or a variant.

mod case;
mod filter;
mod fragments;
mod other_crates;
mod serde;
mod sieve;

use proc_macro2::{Span, TokenStream};
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprPath, Ident, LitStr, Meta, Path, Result, Type};

pub(crate) use case::Case;
pub(crate) use filter::Filter;
pub(crate) use fragments::ungrouped;

use crate::table::Effect;

#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) steps: Vec<Step>,
    pub(crate) each: Option<Box<Attributes>>,
    pub(crate) keys: Vec<Step>,
    pub(crate) from: Option<Expr>,
    pub(crate) label: Option<Expr>,
    pub(crate) example: Option<Expr>,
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
    /// The function that serde writes the value with.
    pub(crate) writer: Option<ExprPath>,
    pub(crate) rename_all_fields: Option<Case>,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) is_laravel: bool,
    pub(crate) untagged: bool,
    pub(crate) other: bool,
    pub(crate) flatten: bool,
    pub(crate) skip: bool,
    pub(crate) is_skipped_by_serde: bool,
    pub(crate) is_strict: bool,
    pub(crate) shows_error: bool,
    /// `blankable` on a struct with named fields.
    pub(crate) has_blankable_fields: bool,
    pub(crate) transparent: bool,
    pub(crate) utoipa: bool,
    /// One for each item that could not be read. The others are read all the same.
    pub(crate) errors: Vec<Error>,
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

impl Step {
    /// What it may do to a value. Of a rule string or a plugin, nothing is known.
    pub(crate) fn effect(&self) -> Effect {
        match self {
            Self::Filter(filter) => filter
                .constructor()
                .map_or(Effect::Converts, |constructor| constructor.effect),
            Self::Rule(_) => Effect::Converts,
            Self::Default(..) => Effect::Keeps,
        }
    }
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
    /// `label`, `message` or `example`.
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
    /// `utoipa` or `strict`, which every kind of type may have.
    OfAnyType,
}

impl Attributes {
    pub(crate) fn of_type(attributes: &[Attribute]) -> Self {
        Self::read(attributes, true)
    }

    pub(crate) fn of_member(attributes: &[Attribute]) -> Self {
        Self::read(attributes, false)
    }

    /// serde's attributes are read last, and fill in what ours leave open.
    fn read(attributes: &[Attribute], on_type: bool) -> Self {
        let named = |name| {
            attributes
                .iter()
                .filter(move |attribute| attribute.path().is_ident(name))
        };
        let mut all = Self::default();
        let lines = named("doc").filter_map(|line| line.meta.require_name_value().ok());
        all.doc.extend(lines.map(|line| line.value.clone()));
        for attribute in named("sieve") {
            let mut attribute = attribute.clone();
            if let Meta::List(list) = &mut attribute.meta {
                list.tokens = fragments::with_parentheses(list.tokens.clone());
            }
            let read = attribute
                .parse_args_with(|input: syn::parse::ParseStream<'_>| all.parse_sieve(input));
            all.errors.extend(read.err());
        }
        all.written
            .retain(|(setting, _)| !on_type || *setting != Setting::OfAnyType);
        // With `from` or `try_from`, serde's other attributes only concern writing.
        for attribute in named("serde").filter(|_| on_type) {
            all.read_serde(attribute, Self::parse_conversion);
        }
        for attribute in named("serde") {
            all.read_serde(attribute, |all, meta| all.parse_serde(meta, on_type));
        }
        if let Some(span) = all.span_of("show_error")
            && !matches!(all.read_as, Some(ReadAs::FromStr | ReadAs::Converted(_)))
        {
            let cause = "`show_error` needs `from_str` beside it, or `#[serde(try_from = \"...\")]` on the same type";
            all.errors.push(Error::new(span, cause));
        }
        all
    }

    /// On a struct with named fields, `blankable` is no filter but a setting for those fields.
    pub(crate) fn take_blankable(&mut self) {
        let is_blankable = |step: &Step| matches!(step, Step::Filter(filter) if filter.built_in().is_some_and(|name| name == "blankable"));
        self.has_blankable_fields = self.steps.iter().any(is_blankable);
        self.steps.retain(|step| !is_blankable(step));
        self.written
            .retain(|(_, name)| name.to_string() != "blankable");
    }

    /// The type that reads another through its `FromStr`.
    pub(crate) fn parser(&self, krate: &Path) -> TokenStream {
        if self.shows_error {
            quote::quote!(#krate::__derive::ParsedShowingError)
        } else {
            quote::quote!(#krate::__derive::Parsed)
        }
    }

    fn read_serde(
        &mut self,
        attribute: &Attribute,
        parse: impl Fn(&mut Self, &ParseNestedMeta<'_>) -> Result<()>,
    ) {
        let read = attribute.parse_nested_meta(|meta| {
            parse(self, &meta).or_else(|error| {
                self.errors.push(error);
                serde::pass_over(&meta)
            })
        });
        self.errors.extend(read.err());
    }

    /// The errors in reading these attributes, and one for each setting that is not allowed. `place`
    /// ends that error's sentence.
    pub(crate) fn errors_allowing(&self, allowed: &[Setting], place: &str) -> Vec<Error> {
        let mut errors = self.errors.clone();
        for (setting, name) in &self.written {
            if !allowed.contains(setting) {
                let cause = format!("`{name}` cannot be used {place}");
                errors.push(Error::new_spanned(name, cause));
            }
        }
        errors
    }

    /// Where the setting of this name is written.
    pub(crate) fn span_of(&self, name: &str) -> Option<Span> {
        let mut names = self.written.iter().map(|(_, written)| written);
        Some(names.find(|written| written.to_string() == name)?.span())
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
