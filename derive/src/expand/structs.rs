//! Structs with named fields.

use quote::quote;
use syn::Fields;

use super::fields::Gathered;
use super::{Body, Target, checks};
use crate::attributes::{Attributes, Setting};

const ON_STRUCTS: &[Setting] = &[
    Setting::Check,
    Setting::Crate,
    Setting::Default,
    Setting::Dialect,
    Setting::From,
    Setting::Messages,
    Setting::RenameAll,
    Setting::Unknown,
    // serde writes a struct's tag, and does not read it.
    Setting::Tag,
];

pub(super) fn expand(fields: &Fields, attributes: &Attributes, target: &mut Target<'_>) -> Body {
    target.allow(
        attributes,
        ON_STRUCTS,
        "on a struct with named fields: put it on a field",
    );
    let gathered = Gathered::new(fields, attributes, attributes.rename_all, target);
    let checks = checks::of_struct(attributes, &gathered.renamed(), target);
    let (krate, mut list, read) = (&target.krate, gathered.list(), gathered.read(&quote!(Self)));
    // The fields carry the mark, since a struct that is flattened leaves nothing else.
    let mark =
        (!attributes.async_checks.is_empty()).then(|| quote!(#krate::__derive::with_async_check));
    if let Some(mark) = mark {
        list = quote!({
            let __fields = #list;
            __fields.into_iter().map(|(__name, __field)| (__name, #mark(__field))).collect()
        });
    }
    if attributes.has_blankable_fields {
        list = quote!({ #krate::__derive::with_blankable_texts(#list) });
    }
    let members = quote! {
        fn __members() -> ::std::vec::Vec<(&'static ::core::primitive::str, #krate::Field)> #list

        #[inline]
        fn __read_members(__members: &mut #krate::typed::Members<'_, '__input>) -> ::core::option::Option<Self> {
            #read
            #checks
            ::core::option::Option::Some(__made)
        }
    };
    let sieve = quote!(<Self as #krate::Sieve<'__input>>);
    let (rejects, dialect) = (attributes.rejecting(krate), attributes.dialect());
    let mut body = Body::new(
        quote!(#krate::__derive::struct_field(#sieve::__members) #rejects #dialect),
        quote!(#krate::__derive::read_struct(__reader, #sieve::__read_members)),
    );
    if matches!(fields, Fields::Unit) {
        let Body { field, read, .. } = body;
        body = Body::new(
            quote!(#krate::__derive::unit_struct_field(#field)),
            quote!(#krate::__derive::read_unit_struct(__reader, Self, |__reader| #read)),
        );
    }
    Body {
        items: members,
        ..body
    }
}
