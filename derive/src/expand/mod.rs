//! Writes the `Sieve` impl, and in `filled` that of `Validate`.
//!
//! Every name that the expansion binds starts with `__`, and every path is absolute.

mod checks;
mod enums;
mod fields;
pub(crate) mod filled;
mod keys;
mod kinds;
mod newtypes;
mod structs;
mod target;
mod value;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DataStruct, DeriveInput, Error, Fields, Result};

use crate::attributes::{Attributes, Setting};
use crate::mistakes::{self, Subject};
use target::Target;
pub(crate) use value::is_marker;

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
        Self {
            field,
            read,
            plain: None,
            holds_null: quote!(false),
            items: TokenStream::new(),
            impls: TokenStream::new(),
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

/// The impl, with the errors and warnings.
pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    let attributes = attributes_of(input);
    let mut target = Target::new(input, &attributes);
    // Without an impl, the compiler would add an error for each handler and struct that uses the type.
    let body = body(input, &attributes, &mut target).unwrap_or_else(|error| {
        target.errors.push(error);
        let krate = &target.krate;
        Body::new(
            quote!(#krate::Field::new("")),
            quote!(::core::option::Option::None),
        )
    });
    let subject = Subject {
        ty: Some(&quote!(Self)),
        siblings: None,
    };
    target
        .mistakes
        .extend(mistakes::of_value(&attributes, subject));

    let errors = target.errors.iter().map(mistakes::as_error);
    let mistakes = mistakes::expand(&target.mistakes, input, &attributes, &target.krate);
    let (sieve, kinds) = (
        target.implement(&body),
        kinds::implement(input, &attributes, &target),
    );
    quote!(#(#errors)* #sieve #kinds #mistakes)
}

fn attributes_of(input: &DeriveInput) -> Attributes {
    let mut attributes = Attributes::of_type(&input.attrs);
    if let Data::Struct(DataStruct {
        fields: Fields::Named(_),
        ..
    }) = input.data
        && !attributes.transparent
        && attributes.read_as.is_none()
    {
        attributes.take_blankable();
    }
    attributes
}

/// Fails only where no code can be written. Any other error is left in `target`.
fn body(input: &DeriveInput, attributes: &Attributes, target: &mut Target<'_>) -> Result<Body> {
    let body = match (&input.data, &attributes.read_as) {
        (data, Some(read_as)) => newtypes::indirect(data, read_as, attributes, target),
        (Data::Enum(data), _) => enums::expand(data, attributes, target)?,
        (Data::Struct(DataStruct { fields, .. }), _) if is_newtype(fields, attributes) => {
            target.allow(
                attributes,
                &[ON_VALUES, ON_UNNAMED].concat(),
                "on a newtype",
            );
            newtypes::expand(fields, &quote!(Self), target)?
        }
        (
            Data::Struct(DataStruct {
                fields: fields @ Fields::Unnamed(_),
                ..
            }),
            _,
        ) => {
            target.allow(
                attributes,
                &[ON_VALUES, ON_UNNAMED].concat(),
                "on a tuple struct",
            );
            let defaults = attributes.only_default();
            fields::Gathered::new(fields, &defaults, None, target).body(
                fields,
                &quote!(Self),
                target,
            )
        }
        (Data::Struct(data), _) => return Ok(structs::expand(&data.fields, attributes, target)),
        (Data::Union(data), _) => {
            return Err(Error::new(
                data.union_token.span,
                "`Sieve` cannot be derived for a union",
            ));
        }
    };
    let body = checks::of_value(body, attributes, &quote!(Self), target);
    Ok(Body {
        field: value::with_settings(body.field, attributes, target),
        ..body
    })
}

/// Whether a struct is `transparent`, or has unnamed fields of which one is read.
fn is_newtype(fields: &Fields, attributes: &Attributes) -> bool {
    let read = fields
        .iter()
        .filter(|field| !Attributes::of_member(&field.attrs).skip);
    attributes.transparent || (matches!(fields, Fields::Unnamed(_)) && read.count() == 1)
}
