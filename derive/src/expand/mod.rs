//! Writes the `Sieve` impl.
//!
//! Every name that the expansion binds starts with `__`, and every path is absolute.

mod enums;
mod newtypes;
mod structs;
mod target;
mod value;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Fields, Result};

use crate::attributes::{Attributes, Setting};
use target::Target;

/// The bodies of the trait's items.
struct Body {
    /// An expression of type `Field`.
    field: TokenStream,
    /// An expression that reads `__reader`.
    read: TokenStream,
    holds_null: TokenStream,
}

/// What any type that stands for one value may have.
const ON_VALUES: &[Setting] = &[
    Setting::Step,
    Setting::Wording,
    Setting::Messages,
    Setting::Check,
    Setting::Crate,
];

pub(crate) fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let attributes = Attributes::of_type(&input.attrs)?;
    let mut target = Target::new(input, attributes.krate.clone());
    let mut more = TokenStream::new();
    let body = match &input.data {
        _ if attributes.from_str => newtypes::parsed(&mut target, &attributes)?,
        Data::Enum(data) => {
            let body;
            (body, more) = enums::expand(data, &attributes, &target)?;
            body
        }
        Data::Struct(data)
            if attributes.transparent || matches!(data.fields, Fields::Unnamed(_)) =>
        {
            newtypes::expand(&data.fields, &attributes, &mut target)?
        }
        Data::Struct(data) => return structs::expand(&data.fields, &attributes, target),
        Data::Union(data) => {
            return Err(Error::new(
                data.union_token.span,
                "`Sieve` cannot be derived for a union",
            ));
        }
    };
    let read = value::checked(body.read, &attributes.checks, &quote!(Self), &target);
    more.extend(target.implement(&Body {
        field: value::with_settings(body.field, &attributes, &target),
        read,
        ..body
    }));
    Ok(more)
}
