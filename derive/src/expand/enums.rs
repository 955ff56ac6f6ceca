//! Unit enums, which are read by their variants' names.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{DataEnum, Error, Fields, LitStr, Result};

use super::{Body, ON_VALUES, Target};
use crate::attributes::{Attributes, Setting};

pub(super) fn expand(
    data: &DataEnum,
    attributes: &Attributes,
    target: &Target<'_>,
) -> Result<(Body, TokenStream)> {
    attributes.allow(&[ON_VALUES, &[Setting::RenameAll]].concat(), "on an enum")?;
    let (mut shown, mut accepted, mut arms) = (Vec::new(), Vec::<String>::new(), Vec::new());
    for variant in &data.variants {
        let (own, ident) = (Attributes::of_member(&variant.attrs)?, &variant.ident);
        own.allow(
            &[Setting::Rename, Setting::Alias, Setting::Skip],
            "on a variant",
        )?;
        if own.skip {
            continue;
        }
        if !matches!(variant.fields, Fields::Unit) {
            let cause = "`Sieve` reads an enum by name, so a variant cannot have fields: skip it, or mark the enum `#[sieve(from_str)]`";
            return Err(Error::new(ident.span(), cause));
        }
        let rust = ident.unraw().to_string();
        let respelt = attributes.rename_all.map(|case| case.variant(&rust));
        let name = own
            .rename
            .as_ref()
            .map(LitStr::value)
            .or(respelt)
            .unwrap_or(rust);
        for name in [name.clone()]
            .into_iter()
            .chain(own.aliases.iter().map(LitStr::value))
        {
            if accepted.contains(&name) {
                return Err(Error::new(
                    ident.span(),
                    format!("two variants are called `{name}`"),
                ));
            }
            arms.push(quote!(#name => ::core::option::Option::Some(Self::#ident),));
            accepted.push(name);
        }
        shown.push(name);
    }
    if shown.is_empty() {
        return Err(Error::new(
            target.name().span(),
            "this enum has no variant that can be read",
        ));
    }
    let krate = &target.krate;
    let header = target.header(&quote!(#krate::__derive::UnitEnum<'__input>));
    let unit_enum = quote! {
        #header {
            const NAMES: &'static [&'static ::core::primitive::str] = &[#(#shown),*];

            #[inline]
            fn named(__name: &::core::primitive::str) -> ::core::option::Option<Self> {
                match __name {
                    #(#arms)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    };
    Ok((
        Body {
            field: quote!(#krate::__derive::unit_enum_field::<Self>(&[#(#accepted),*])),
            read: quote!(#krate::__derive::read_unit_enum(__reader)),
            holds_null: quote!(false),
        },
        unit_enum,
    ))
}
