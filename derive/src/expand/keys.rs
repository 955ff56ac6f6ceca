//! Registers a type, so that a map which has it as its key finds its rules.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Field, GenericParam, Type, parse_quote};

use super::{Target, value};
use crate::attributes::{Attributes, ReadAs};

/// For a type without type or const parameters.
pub(super) fn register(input: &DeriveInput, target: &Target<'_>) -> TokenStream {
    let (krate, name) = (&target.krate, &input.ident);
    let forever = input.generics.lifetimes().map(|_| quote!('static));
    let inferred = input.generics.lifetimes().map(|_| quote!('_));
    let ty = quote!(#name<#(#forever),*>);
    submit(
        &quote!(|__name| __name == ::core::any::type_name::<#ty>()),
        &quote!(<#ty as #krate::Sieve<'static>>::field),
        &quote!(#name<#(#inferred),*>),
        target,
    )
}

/// No code can name every form of a generic type. So one such as `Id<T>(String, PhantomData<T>)` is
/// registered as the type that it holds, with its filters. `None` if it has no rules to run on a key.
pub(super) fn register_generic(input: &DeriveInput, target: &Target<'_>) -> Option<TokenStream> {
    let (krate, name) = (&target.krate, input.ident.unraw().to_string());
    let outer = Attributes::of_type(&input.attrs);
    let mut written = input.attrs.clone();
    let (held, inner): (Type, _) = match (&outer.read_as, only_field(input)) {
        (Some(ReadAs::Converted(raw)), _) => (parse_quote!(#raw), Attributes::default()),
        (None, Some(field)) => {
            written.extend(field.attrs.clone());
            let inner = Attributes::of_member(&field.attrs);
            match inner.read_as {
                Some(_) => (parse_quote!(::std::string::String), inner),
                None => (field.ty.clone(), inner),
            }
        }
        _ => (parse_quote!(::std::string::String), Attributes::default()),
    };
    written.retain(|attribute| attribute.path().is_ident("sieve"));
    let is_generic = |tokens: &dyn ToTokens| names_a_parameter(tokens.to_token_stream(), input);
    let has_checks = !outer.checks.is_empty() || !inner.checks.is_empty();
    let has_rules = has_checks || outer.has_filters() || inner.has_filters();
    let is_out_of_reach =
        has_checks || is_generic(&held) || written.iter().any(|written| is_generic(written));

    let (field, checked_as) = if !is_out_of_reach {
        let field = quote!(<#held as #krate::Sieve<'static>>::field());
        let field =
            value::with_settings(value::with_settings(field, &inner, target), &outer, target);
        (field, quote!(#held))
    } else if has_rules {
        let field = quote!(#krate::__derive::unreachable_key_rules(#name));
        (field, quote!(::std::string::String))
    } else {
        return None;
    };
    let is_called = quote!(|__name| #krate::__derive::is_generic_called::<__Beside>(#name, __name));
    Some(submit(&is_called, &quote!(|| #field), &checked_as, target))
}

fn submit(
    is_called: &TokenStream,
    field: &TokenStream,
    checked_as: &TokenStream,
    target: &Target<'_>,
) -> TokenStream {
    let krate = &target.krate;
    quote! {
        const _: () = {
            struct __Beside;

            #krate::__derive::inventory::submit! {
                #krate::__derive::DerivedType {
                    is_called: #is_called,
                    field: #field,
                    check: |__key, __scope| #krate::__derive::check_key::<#checked_as>(__key.view(), __scope),
                }
            }
        };
    }
}

/// The one field that a newtype reads.
fn only_field(input: &DeriveInput) -> Option<&Field> {
    let Data::Struct(data) = &input.data else {
        return None;
    };
    let is_read = |field: &&Field| {
        let is_skipped = Attributes::of_member(&field.attrs).skip;
        !is_skipped && !value::is_marker(&field.ty)
    };
    let read: Vec<_> = data.fields.iter().filter(is_read).collect();
    let is_transparent = Attributes::of_type(&input.attrs).transparent;
    match read[..] {
        [only] if only.ident.is_none() || is_transparent => Some(only),
        _ => None,
    }
}

fn names_a_parameter(tokens: TokenStream, input: &DeriveInput) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => names_a_parameter(group.stream(), input),
        TokenTree::Ident(name) => {
            name == "Self"
                || input
                    .generics
                    .params
                    .iter()
                    .any(|parameter| match parameter {
                        GenericParam::Type(own) => own.ident == name,
                        GenericParam::Const(own) => own.ident == name,
                        GenericParam::Lifetime(own) => own.lifetime.ident == name,
                    })
        }
        _ => false,
    })
}
