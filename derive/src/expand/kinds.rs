//! Tells the compiler which kind of value a derived type is read from, so that it can find a filter
//! that does not suit the type.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Fields, Type, parse_quote};

use super::{Target, newtypes, value};
use crate::attributes::{Attributes, ReadAs};

/// The type whose `Sieve` reads a field. There is none if serde reads it.
pub(super) fn of_field(ty: &Type, own: &Attributes, target: &Target<'_>) -> Option<TokenStream> {
    match &own.read_as {
        None => Some(ty.to_token_stream()),
        Some(ReadAs::FromStr) => Some(value::parsed(ty, own, target).0),
        Some(_) => None,
    }
}

/// The impl of `Never`, if the type is read from one kind of value.
pub(super) fn implement(
    input: &DeriveInput,
    attributes: &Attributes,
    target: &Target<'_>,
) -> Option<TokenStream> {
    let (krate, name) = (&target.krate, &input.ident);
    let other = read_like(input, attributes, target)?;
    let never = quote!(#krate::__derive::kinds::Never<__Wanted>);
    let mut generics = input.generics.clone();
    generics.params.push(parse_quote!(__Wanted));
    let predicates = &mut generics.make_where_clause().predicates;
    predicates.push(parse_quote!(#other: #never));
    let (parameters, _, bounds) = generics.split_for_impl();
    let (_, arguments, _) = input.generics.split_for_impl();
    Some(quote!(#[automatically_derived] impl #parameters #never for #name #arguments #bounds {}))
}

/// A type that is read from the same kind of value.
fn read_like(
    input: &DeriveInput,
    attributes: &Attributes,
    target: &Target<'_>,
) -> Option<TokenStream> {
    let krate = &target.krate;
    let kinds = quote!(#krate::__derive::kinds);
    match (&attributes.read_as, &input.data) {
        (Some(ReadAs::FromStr), _) => Some(quote!(#kinds::Text)),
        (Some(ReadAs::Converted(raw)), _) => Some(raw.to_token_stream()),
        (None, Data::Struct(data)) if super::is_newtype(&data.fields, attributes) => {
            let (field, own) = newtypes::inner_field(&data.fields)?;
            of_field(&field.ty, &own, target).filter(|ty| !target.is_within(ty))
        }
        (None, Data::Struct(data)) => match data.fields {
            Fields::Named(_) => Some(quote!(#kinds::Map)),
            Fields::Unnamed(_) => Some(quote!(#kinds::List)),
            Fields::Unit => None,
        },
        (None, Data::Enum(_)) if target.is_unit_enum => Some(quote!(#kinds::Text)),
        _ => None,
    }
}
