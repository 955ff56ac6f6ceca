//! The type that is derived for: its generics, and the frame of its impls.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Generics, Ident, Path, WherePredicate, parse_quote};

use super::Body;

pub(super) struct Target<'i> {
    input: &'i DeriveInput,
    pub(super) krate: Path,
    bounds: Vec<WherePredicate>,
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
    pub(super) fn new(input: &'i DeriveInput, krate: Option<Path>) -> Self {
        Self {
            input,
            krate: krate.unwrap_or_else(|| parse_quote!(::reqsieve)),
            bounds: Vec::new(),
        }
    }

    pub(super) fn name(&self) -> &Ident {
        &self.input.ident
    }

    pub(super) fn sieve(&self) -> TokenStream {
        let krate = &self.krate;
        quote!(#krate::Sieve<'__input>)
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

    pub(super) fn require_of_self(&mut self, bound: &TokenStream) {
        if self.input.generics.type_params().next().is_some() {
            self.bounds.push(parse_quote!(Self: #bound));
        }
    }

    /// `impl ... for Type where ...`, for a trait that names the input's lifetime `'__input`.
    pub(super) fn header(&self, implemented: &TokenStream) -> TokenStream {
        let own = &self.input.generics;
        let borrowed = own.lifetimes().map(|parameter| &parameter.lifetime);
        let mut generics: Generics = own.clone();
        generics
            .params
            .insert(0, parse_quote!('__input: #(#borrowed)+*));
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
            holds_null,
            items,
            impls,
        } = body;
        let (krate, header, site) = (&self.krate, self.header(&self.sieve()), self.site());
        quote! {
            #header {
                const __HOLDS_NULL: ::core::primitive::bool = #holds_null;

                fn field() -> #krate::Field {
                    #field
                }

                #[inline]
                fn read(__reader: #krate::typed::Reader<'_, '__input>) -> ::core::option::Option<Self> {
                    #read
                }

                #items
            }
            #impls
            #site
        }
    }

    /// Makes the type known to `Registry::check_all` and to maps that have it as their key, if it has
    /// no parameters but lifetimes.
    fn site(&self) -> Option<TokenStream> {
        let (krate, name, generics) = (&self.krate, self.name(), &self.input.generics);
        let lifetimes: Vec<_> = generics.lifetimes().map(|_| quote!('static)).collect();
        let ty = quote!(#name<#(#lifetimes),*>);
        (lifetimes.len() == generics.params.len()).then(|| {
            quote! {
                #krate::__derive::site!(#krate::__derive::check::<#ty>);
                const _: () = {
                    #krate::__derive::inventory::submit! {
                        #krate::__derive::DerivedType {
                            name: ::core::any::type_name::<#ty>,
                            field: <#ty as #krate::Sieve<'static>>::field,
                        }
                    }
                };
            }
        })
    }
}
