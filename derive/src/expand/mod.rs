//! Writes the `Sieve` impl.
//!
//! Every name that the expansion binds starts with `__`, and every path is absolute.

mod checks;
mod enums;
mod fields;
mod newtypes;
mod structs;
mod target;
mod value;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DataStruct, DeriveInput, Error, Fields, Result};

use crate::attributes::{Attributes, Setting};
use target::Target;

/// The bodies of the trait's items.
struct Body {
    /// An expression of type `Field`.
    field: TokenStream,
    /// An expression that reads `__reader`.
    read: TokenStream,
    /// An expression that gives the same from `__plain`, or else `None`. It must not call a user's
    /// check, which `read` would call again.
    plain: Option<TokenStream>,
    holds_null: TokenStream,
    /// More items of the trait.
    items: TokenStream,
    /// Impls of other traits.
    impls: TokenStream,
}

impl Body {
    fn new(field: TokenStream, read: TokenStream) -> Self {
        let (items, impls) = Default::default();
        Self {
            field,
            read,
            plain: None,
            holds_null: quote!(false),
            items,
            impls,
        }
    }

    /// Passes what is read through a function.
    fn map(self, function: &TokenStream) -> Self {
        let read = &self.read;
        Self {
            read: quote!((#read).map(#function)),
            plain: self
                .plain
                .as_ref()
                .map(|plain| quote!((#plain).map(#function))),
            ..self
        }
    }
}

/// What any type that stands for one value may have.
const ON_VALUES: &[Setting] = &[
    Setting::Step,
    Setting::Wording,
    Setting::Messages,
    Setting::Check,
    Setting::Crate,
    Setting::Dialect,
];

/// What serde allows on a struct without field names, even where it means nothing.
const ON_UNNAMED: &[Setting] = &[
    Setting::Transparent,
    Setting::Default,
    Setting::RenameAll,
    Setting::Unknown,
];

/// The impl, or the errors. Those come with an empty impl, which never runs. Without it the compiler
/// would add an error for each handler and struct that uses the type.
pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    implement(input).unwrap_or_else(|errors| {
        let attributes = Attributes::of_type(&input.attrs).unwrap_or_default();
        let target = Target::new(input, &attributes);
        let (errors, krate) = (errors.into_compile_error(), &target.krate);
        let empty = target.implement(&Body::new(
            quote!(#krate::Field::new("")),
            quote!(::core::option::Option::None),
        ));
        quote!(#errors #empty)
    })
}

fn implement(input: &DeriveInput) -> Result<TokenStream> {
    let attributes = Attributes::of_type(&input.attrs)?;
    let mut target = Target::new(input, &attributes);
    let body = match (&input.data, &attributes.read_as) {
        (data, Some(read_as)) => newtypes::indirect(data, read_as, &attributes, &mut target)?,
        (Data::Enum(data), _) => enums::expand(data, &attributes, &mut target)?,
        (Data::Struct(DataStruct { fields, .. }), _)
            if attributes.transparent || is_newtype(fields)? =>
        {
            attributes.allow(&[ON_VALUES, ON_UNNAMED].concat(), "on a newtype")?;
            newtypes::expand(fields, &quote!(Self), &mut target)?
        }
        (
            Data::Struct(DataStruct {
                fields: fields @ Fields::Unnamed(_),
                ..
            }),
            _,
        ) => {
            attributes.allow(&[ON_VALUES, ON_UNNAMED].concat(), "on a tuple struct")?;
            let defaults = attributes.only_default();
            fields::Gathered::new(fields, &defaults, None, &mut target)?.body(
                fields,
                &quote!(Self),
                &target,
            )
        }
        (Data::Struct(data), _) => return structs::expand(&data.fields, &attributes, target),
        (Data::Union(data), _) => {
            return Err(Error::new(
                data.union_token.span,
                "`Sieve` cannot be derived for a union",
            ));
        }
    };
    let body = checks::of_value(body, &attributes, &quote!(Self), &mut target);
    Ok(target.implement(&Body {
        field: value::with_settings(body.field, &attributes, None, &target),
        ..body
    }))
}

/// Whether a struct has unnamed fields, of which one is read.
fn is_newtype(fields: &Fields) -> Result<bool> {
    let Fields::Unnamed(fields) = fields else {
        return Ok(false);
    };
    let mut read = 0;
    for field in &fields.unnamed {
        read += usize::from(!Attributes::of_member(&field.attrs)?.skip);
    }
    Ok(read == 1)
}

/// Joins the errors, so that the compiler shows them all at once.
fn all_errors(results: impl Iterator<Item = Result<()>>) -> Result<()> {
    let all = results.filter_map(Result::err).reduce(|mut all, next| {
        all.combine(next);
        all
    });
    all.map_or(Ok(()), Err)
}
