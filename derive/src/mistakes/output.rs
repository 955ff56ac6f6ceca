//! Makes the compiler report the mistakes.
//!
//! A derive has no way to warn, but it can call a deprecated function. For each mistake there is
//!
//! ```text
//! impl<T: Condition> __Sieve<0, T> { #[deprecated(note = "the message")] fn mistake() -> __Found }
//! __Sieve::<0, FieldType>::mistake();
//! ```
//!
//! Where the condition does not hold, the call goes to a trait's function of the same name, which is
//! not deprecated. Under `strict`, it is the result `__Found` that the compiler objects to.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{DeriveInput, Error, GenericParam, Path, parse_quote};

use super::{Condition, Mistake, are_allowed};
use crate::attributes::Attributes;

pub(crate) fn expand(
    mistakes: &[Mistake],
    input: &DeriveInput,
    attributes: &Attributes,
    krate: &Path,
) -> TokenStream {
    if !attributes.is_strict && are_allowed(&input.attrs) {
        return TokenStream::new();
    }
    let mut output = Output {
        input,
        krate,
        is_strict: attributes.is_strict,
        items: TokenStream::new(),
        calls: TokenStream::new(),
        serde_calls: TokenStream::new(),
    };
    let mut errors = TokenStream::new();
    for (index, mistake) in mistakes.iter().enumerate() {
        match mistake.condition {
            // In Laravel, filters take more kinds of value.
            Condition::Never(..) if attributes.is_laravel => {}
            Condition::Always if attributes.is_strict => {
                errors.extend(as_error(&Error::new(mistake.span, &mistake.message)));
            }
            _ => output.add(index, mistake),
        }
    }
    errors.extend(output.finish());
    errors
}

/// An error that stands in a scope of its own. One that stands in a module makes the compiler keep
/// quiet about every name in that module that it cannot find, such as a misspelt filter.
pub(crate) fn as_error(error: &Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!(const _: () = { #error };)
}

struct Output<'o> {
    input: &'o DeriveInput,
    krate: &'o Path,
    is_strict: bool,
    items: TokenStream,
    calls: TokenStream,
    /// These are made where every type parameter is known to implement `Deserialize`.
    serde_calls: TokenStream,
}

impl Output<'_> {
    fn add(&mut self, index: usize, mistake: &Mistake) {
        let (krate, message) = (self.krate, &mistake.message);
        let (parameters, subject) = match &mistake.condition {
            Condition::Always => (quote!(__T), quote!(())),
            Condition::Never(ty, wanted) => {
                let wanted = wanted.to_type(krate);
                let never = quote!(#krate::__derive::kinds::Never<#wanted>);
                (quote!(__T: ?::core::marker::Sized + #never), ty.clone())
            }
            Condition::IsDeserialize => (
                quote!('de, __T: #krate::serde::Deserialize<'de>),
                self.with_any_lifetimes(),
            ),
        };
        let number = Literal::usize_unsuffixed(index);
        let mut call = quote_spanned!(mistake.span=> __Sieve::<#number, #subject>::mistake());
        let mut deprecated = Some(quote!(#[deprecated(note = #message)]));
        if self.is_strict {
            let sound = format_ident!("__Sound{index}");
            let message = message.replace('{', "{{").replace('}', "}}");
            self.items.extend(quote! {
                #[diagnostic::on_unimplemented(message = #message, label = "refused by `#[sieve(strict)]`")]
                trait #sound: ::core::marker::Sized {
                    fn check(self) {}
                }
                impl #sound for () {}
            });
            call = quote_spanned!(mistake.span=> #sound::check(#call));
            deprecated = None;
        }
        self.items.extend(quote! {
            impl<#parameters> __Sieve<#number, __T> {
                #deprecated
                fn mistake() -> __Found {
                    __Found
                }
            }
        });
        let calls = match mistake.condition {
            Condition::IsDeserialize => &mut self.serde_calls,
            _ => &mut self.calls,
        };
        calls.extend(quote!(let _ = #call;));
    }

    /// The derived type with `'_` for its lifetimes, since its `Deserialize` may be for one of them only.
    fn with_any_lifetimes(&self) -> TokenStream {
        let arguments = self
            .input
            .generics
            .params
            .iter()
            .map(|parameter| match parameter {
                GenericParam::Lifetime(_) => quote!('_),
                GenericParam::Type(syn::TypeParam { ident, .. })
                | GenericParam::Const(syn::ConstParam { ident, .. }) => quote!(#ident),
            });
        let name = &self.input.ident;
        quote!(#name<#(#arguments),*>)
    }

    fn finish(self) -> Option<TokenStream> {
        if self.items.is_empty() {
            return None;
        }
        let Self {
            input,
            krate,
            items,
            calls,
            serde_calls,
            ..
        } = self;
        let name = &input.ident;
        let (parameters, arguments, bounds) = input.generics.split_for_impl();
        // What serde's derive may ask of a type parameter.
        let mut for_serde = input.generics.clone();
        for parameter in for_serde.type_params_mut() {
            parameter
                .bounds
                .push(parse_quote!(#krate::serde::de::DeserializeOwned));
            parameter
                .bounds
                .push(parse_quote!(::core::default::Default));
            parameter.bounds.push(parse_quote!('static));
        }
        let (serde_parameters, ..) = for_serde.split_for_impl();
        Some(quote! {
            const _: () = {
                struct __Sieve<const __N: ::core::primitive::usize, __T: ?::core::marker::Sized>(::core::marker::PhantomData<__T>);
                struct __Found;
                trait __Otherwise {
                    fn mistake() {}
                }
                impl<const __N: ::core::primitive::usize, __T: ?::core::marker::Sized> __Otherwise for __Sieve<__N, __T> {}
                #items

                trait __Calls<const __FOR_SERDE: ::core::primitive::bool> {
                    fn calls();
                }
                #[automatically_derived]
                impl #parameters __Calls<false> for #name #arguments #bounds {
                    fn calls() { #calls }
                }
                #[automatically_derived]
                impl #serde_parameters __Calls<true> for #name #arguments #bounds {
                    fn calls() { #serde_calls }
                }
            };
        })
    }
}
