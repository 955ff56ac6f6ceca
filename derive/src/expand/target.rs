//! The type that is derived for: its generics, and the frame of its impls.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Error, Generics, Ident, Lifetime, Path, WherePredicate, parse_quote};

use super::Body;
use crate::attributes::{Attributes, Setting};
use crate::mistakes::Mistake;

pub(super) struct Target<'i> {
    input: &'i DeriveInput,
    pub(super) krate: Path,
    /// The lifetime of the input that is read: a parameter of the impl, or `'static`.
    pub(super) lifetime: Lifetime,
    bounds: Vec<WherePredicate>,
    comment: Option<TokenStream>,
    utoipa: bool,
    /// The name of an enum's tag.
    pub(super) tag: Option<String>,
    pub(super) is_unit_enum: bool,
    /// The expansion goes on after an error, so that the compiler can find the other ones.
    pub(super) errors: Vec<Error>,
    /// What keeps the rules from running on a filled value.
    pub(super) errors_when_filled: Vec<Error>,
    pub(super) mistakes: Vec<Mistake>,
}

fn mentions(tokens: TokenStream, is_wanted: &impl Fn(&Ident) -> bool) -> bool {
    // `other::Name` is not the `Name` that is in scope here.
    let mut colons = 0;
    tokens.into_iter().any(|token| {
        let found = match &token {
            TokenTree::Ident(name) => colons < 2 && is_wanted(name),
            TokenTree::Group(group) => mentions(group.stream(), is_wanted),
            _ => false,
        };
        colons = if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
            colons + 1
        } else {
            0
        };
        found
    })
}

impl<'i> Target<'i> {
    pub(super) fn new(input: &'i DeriveInput, attributes: &Attributes) -> Self {
        Self {
            input,
            krate: attributes
                .krate
                .clone()
                .unwrap_or_else(|| parse_quote!(::reqsieve)),
            lifetime: parse_quote!('__input),
            bounds: Vec::new(),
            comment: attributes.comment(),
            utoipa: attributes.utoipa,
            tag: attributes.tag.as_ref().map(syn::LitStr::value),
            is_unit_enum: false,
            errors: Vec::new(),
            errors_when_filled: Vec::new(),
            mistakes: Vec::new(),
        }
    }

    /// Reports what is wrong with the attributes, and every setting but these. `place` ends the
    /// error's sentence.
    pub(super) fn allow(&mut self, attributes: &Attributes, allowed: &[Setting], place: &str) {
        self.errors
            .extend(attributes.errors_allowing(allowed, place));
    }

    pub(super) fn name(&self) -> &Ident {
        &self.input.ident
    }

    pub(super) fn sieve(&self) -> TokenStream {
        let (krate, lifetime) = (&self.krate, &self.lifetime);
        quote!(#krate::Sieve<#lifetime>)
    }

    pub(super) fn validate(&self) -> TokenStream {
        let krate = &self.krate;
        quote!(#krate::Validate)
    }

    /// The module that the code of `Validate` calls.
    pub(super) fn filled(&self) -> TokenStream {
        let krate = &self.krate;
        quote!(#krate::__derive::filled)
    }

    pub(super) fn is_struct(&self) -> bool {
        matches!(self.input.data, syn::Data::Struct(_))
    }

    pub(super) fn is_within(&self, ty: &impl ToTokens) -> bool {
        mentions(ty.to_token_stream(), &|name| {
            name == self.name() || name == "Self"
        })
    }

    /// Asks for a trait of a field's type, if that depends on a type parameter. A bound on a
    /// recursive field would be circular, and follows from the others.
    pub(super) fn require(&mut self, ty: &impl ToTokens, bound: &TokenStream) {
        let is_parameter = |name: &Ident| {
            self.input
                .generics
                .type_params()
                .any(|parameter| parameter.ident == *name)
        };
        if mentions(ty.to_token_stream(), &is_parameter) && !self.is_within(ty) {
            self.bounds.push(parse_quote!(#ty: #bound));
        }
    }

    /// Asks for a trait of a field's type, or of `Self`.
    pub(super) fn require_of(&mut self, ty: &impl ToTokens, bound: &TokenStream) {
        if ty.to_token_stream().to_string() == "Self" {
            self.require_of_self(bound);
        } else {
            self.require(ty, bound);
        }
    }

    pub(super) fn require_of_self(&mut self, bound: &TokenStream) {
        if self.input.generics.type_params().next().is_some() {
            self.bounds.push(parse_quote!(Self: #bound));
        }
    }

    /// `impl ... for Type where ...`, with the input's lifetime among the parameters.
    pub(super) fn header(&self, implemented: &TokenStream) -> TokenStream {
        let own = &self.input.generics;
        let borrowed = own.lifetimes().map(|parameter| &parameter.lifetime);
        let mut generics: Generics = own.clone();
        if self.lifetime.ident != "static" {
            let input = &self.lifetime;
            generics
                .params
                .insert(0, parse_quote!(#input: #(#borrowed)+*));
        }
        generics
            .make_where_clause()
            .predicates
            .extend(self.bounds.iter().cloned());
        let ((parameters, _, bounds), (_, arguments, _)) =
            (generics.split_for_impl(), own.split_for_impl());
        let name = self.name();
        quote!(#[automatically_derived] impl #parameters #implemented for #name #arguments #bounds)
    }

    pub(super) fn implement(&self, body: &Body) -> TokenStream {
        let Body {
            field,
            read,
            plain,
            holds_null,
            items,
            impls,
        } = body;
        let (krate, header, site) = (&self.krate, self.header(&self.sieve()), self.site());
        let (sieve, utoipa) = (self.sieve(), self.utoipa.then(|| self.utoipa_impls()));
        let comment = self
            .comment
            .as_ref()
            .map_or(quote!(None), |text| quote!(Some(#text)));
        let plain = plain.iter();
        quote! {
            #header {
                const __HOLDS_NULL: ::core::primitive::bool = #holds_null;

                fn field() -> #krate::Field {
                    #krate::__derive::named(
                        #field,
                        ::core::any::type_name::<Self>(),
                        ::core::option::Option::#comment,
                        <Self as #sieve>::field,
                    )
                }

                #[inline]
                fn read(__reader: #krate::typed::Reader<'_, '__input>) -> ::core::option::Option<Self> {
                    #read
                }

                #(
                    #[inline]
                    fn __from_plain(__plain: #krate::__derive::Plain<'_, '__input>) -> ::core::option::Option<Self> {
                        #plain
                    }
                )*

                #items
            }
            #impls
            #site
            #utoipa
        }
    }

    /// `ToSchema` and `IntoParams`. The macro around them is an error without the cargo feature.
    fn utoipa_impls(&self) -> TokenStream {
        let (krate, sieve) = (&self.krate, self.sieve());
        let (ours, field) = (
            quote!(#krate::__derive::utoipa),
            quote!(<Self as #sieve>::field),
        );
        let [partial_schema, to_schema, into_params] =
            [quote!(PartialSchema), quote!(ToSchema), quote!(IntoParams)]
                .map(|name| self.header(&quote!(#ours::#name)));
        quote! {
            #krate::__with_utoipa! {
                #partial_schema {
                    fn schema() -> #ours::Schema {
                        #ours::schema(#field)
                    }
                }

                #to_schema {
                    fn name() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                        #ours::name(::core::any::type_name::<Self>())
                    }

                    fn schemas(__all: &mut ::std::vec::Vec<(::std::string::String, #ours::Schema)>) {
                        __all.extend(#ours::components(#field));
                    }
                }

                #into_params {
                    fn into_params(
                        __place: impl ::core::ops::Fn() -> ::core::option::Option<#ours::ParameterIn>,
                    ) -> ::std::vec::Vec<#ours::Parameter> {
                        #ours::parameters(#field, __place())
                    }
                }
            }
        }
    }

    /// Makes the type known to maps that have it as their key and, if it has no parameters but
    /// lifetimes, to `Registry::check_all`.
    fn site(&self) -> Option<TokenStream> {
        let (krate, name, generics) = (&self.krate, self.name(), &self.input.generics);
        let lifetimes: Vec<_> = generics.lifetimes().map(|_| quote!('static)).collect();
        if lifetimes.len() < generics.params.len() {
            return super::keys::register_generic(self.input, self);
        }
        let as_key = super::keys::register(self.input, self);
        Some(quote! {
            #krate::__derive::site!(#krate::__derive::check::<#name<#(#lifetimes),*>>);
            #as_key
        })
    }
}
