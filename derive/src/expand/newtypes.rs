//! Types that are read as another one: newtypes, and those with `from`, `from_str` or `serde`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, Error, Field, Fields, Result, parse_quote};

use super::{Body, ON_VALUES, Target, kinds, value};
use crate::attributes::{Attributes, ReadAs, RustDefault, Setting};
use crate::mistakes::{self, Subject};

pub(super) fn is_read(field: &Field, own: &Attributes, among: &Fields) -> bool {
    !own.skip && (among.len() == 1 || !value::is_marker(&field.ty))
}

/// The field that a newtype is read as.
pub(super) fn inner_field(fields: &Fields) -> Option<(&Field, Attributes)> {
    let mut all = fields
        .iter()
        .map(|field| (field, Attributes::of_member(&field.attrs)));
    all.find(|(field, own)| is_read(field, own, fields))
}

/// The code for `path`, which has one field that is not skipped.
pub(super) fn expand(fields: &Fields, path: &TokenStream, target: &mut Target<'_>) -> Result<Body> {
    let (mut inner, mut skipped) = (Vec::new(), Vec::new());
    for (field, member) in fields.iter().zip(fields.members()) {
        let own = Attributes::of_member(&field.attrs);
        let ty = kinds::of_field(&field.ty, &own, target);
        let subject = Subject {
            ty: ty.as_ref(),
            siblings: None,
        };
        target
            .mistakes
            .extend(mistakes::of_field(field, &own, subject));
        if !is_read(field, &own, fields) {
            target.errors.extend(own.errors.iter().cloned());
            let default = value::rust_default(
                own.default.as_ref().unwrap_or(&RustDefault::Trait),
                &field.ty,
                target,
            );
            skipped.push(quote!(#member: #default));
        } else {
            inner.push((&field.ty, member, own));
        }
    }
    let [(ty, member, own)] = &inner[..] else {
        return Err(Error::new(
            target.name().span(),
            "this needs exactly one field that is not skipped",
        ));
    };
    use Setting::{Alias, Check, Default, Messages, ReadAs, Rename, Step, Wording};
    target.allow(
        own,
        &[
            Step, Wording, Messages, Check, ReadAs, Default, Rename, Alias,
        ],
        "within a newtype",
    );
    if target.is_struct() && target.is_within(ty) {
        target.errors.push(Error::new_spanned(
            ty,
            "a newtype cannot contain itself: give the field a name",
        ));
    }
    let mut body = value::expand(ty, own, None, target);
    body.field = value::with_settings(body.field, own, target);
    Ok(body.map(&quote!(|__inner| #path { #member: __inner, #(#skipped),* })))
}

/// A variant with `deserialize_with`, whose function gives all its fields as a tuple.
pub(super) fn all_at_once(
    fields: &Fields,
    attributes: &Attributes,
    path: &TokenStream,
    target: &mut Target<'_>,
) -> Body {
    let (types, members) = (fields.iter().map(|field| &field.ty), fields.members());
    let locals: Vec<_> = (0..fields.len())
        .map(|index| format_ident!("__field{index}"))
        .collect();
    let (ty, pattern) = match (fields.iter().next(), &locals[..]) {
        (Some(field), [only]) => (field.ty.clone(), quote!(#only)),
        _ => (parse_quote!((#(#types),*)), quote!((#(#locals),*))),
    };
    value::expand(&ty, attributes, None, target)
        .map(&quote!(|#pattern| #path { #(#members: #locals),* }))
}

/// A type that is not read by its own fields.
pub(super) fn indirect(
    data: &Data,
    read_as: &ReadAs,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> Body {
    let place = "on a type that is not read by its own fields";
    target.allow(attributes, &[ON_VALUES, &[Setting::ReadAs]].concat(), place);
    let (krate, sieve) = (target.krate.clone(), target.sieve());
    if let ReadAs::FromStr = read_as {
        target.require_of_self(&quote!(::core::str::FromStr));
        if attributes.shows_error {
            target.require_of_self(&quote!(::core::str::FromStr<Err: ::core::fmt::Display>));
        }
        let parser = attributes.parser(&krate);
        let parsed = quote!(<#parser<Self> as #sieve>);
        return Body::new(
            quote!(#parsed::field()),
            quote!(#parsed::read(__reader).map(|__parsed| __parsed.0)),
        );
    }
    target.errors.extend(inner_rules(data));
    match read_as {
        ReadAs::Converted(raw) => {
            target.require(raw, &sieve);
            target.require_of_self(&quote!(::core::convert::TryFrom<#raw>));
            let mut read = quote!(read_converted);
            if attributes.shows_error {
                target.require_of_self(
                    &quote!(::core::convert::TryFrom<#raw, Error: ::core::fmt::Display>),
                );
                read = quote!(read_converted_showing_error);
            }
            Body {
                holds_null: quote!(<#raw as #sieve>::__HOLDS_NULL),
                ..Body::new(
                    quote!(<#raw as #sieve>::field()),
                    quote!(#krate::__derive::#read::<#raw, Self>(__reader)),
                )
            }
        }
        _ => {
            target.require_of_self(&quote!(#krate::serde::Deserialize<'__input>));
            value::through_serde(&parse_quote!(Self), read_as, target).0
        }
    }
}

/// An error for each rule within such a type, since it would never run.
fn inner_rules(data: &Data) -> Vec<Error> {
    let of_fields = |fields: &Fields| {
        fields
            .iter()
            .flat_map(|field| field.attrs.clone())
            .collect::<Vec<_>>()
    };
    let all = match data {
        Data::Struct(data) => of_fields(&data.fields),
        Data::Enum(data) => data
            .variants
            .iter()
            .flat_map(|variant| [variant.attrs.clone(), of_fields(&variant.fields)].concat())
            .collect(),
        Data::Union(_) => Vec::new(),
    };
    let cause = "this would never run, since the type is not read by its own fields";
    all.iter()
        .filter(|attribute| attribute.path().is_ident("sieve"))
        .map(|attribute| Error::new_spanned(attribute, cause))
        .collect()
}
