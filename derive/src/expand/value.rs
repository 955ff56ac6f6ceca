//! The code for one field: its rules, and how it is read.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, Path, PathArguments, Type};

use super::{Body, Target, checks};
use crate::attributes::{Attributes, ReadAs, RustDefault, Step};

/// `default` is an expression for the field's Rust default, if it has one.
pub(super) fn expand(
    ty: &Type,
    attributes: &Attributes,
    default: Option<TokenStream>,
    target: &mut Target<'_>,
) -> Body {
    let krate = target.krate.clone();
    let (mut body, takes_default) = unchecked(ty, attributes, target);
    body = checks::of_value(body, attributes, ty, target);
    if let Some(default) = default {
        body.plain = body.plain.map(|plain| {
            quote!(match __plain { #krate::__derive::Plain::Absent => ::core::option::Option::Some(#default), _ => #plain })
        });
        let Body { field, read, .. } = &body;
        let is_types_own = matches!(attributes.default, Some(RustDefault::Trait));
        (body.field, body.read) = (
            quote!(#krate::__derive::optional(#field, #is_types_own)),
            quote!(if #takes_default(&__reader) { ::core::option::Option::Some(#default) } else { #read }),
        );
    }
    body
}

/// The code for a value without its `check` functions, and the function that says when a default
/// replaces it.
pub(super) fn unchecked(
    ty: &Type,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> (Body, TokenStream) {
    let (krate, sieve) = (target.krate.clone(), target.sieve());
    match &attributes.read_as {
        Some(read_as @ (ReadAs::Serde | ReadAs::With(_))) => through_serde(ty, read_as, target),
        read_as => {
            let parsed = read_as.is_some().then(|| parsed(ty, attributes, target));
            let (read_as, unwrap) = parsed.map_or((ty.to_token_stream(), None), |(ty, unwrap)| {
                (ty, Some(unwrap))
            });
            target.require(&read_as, &sieve);
            let (unwrap, read_as_sieve) = (unwrap.iter(), quote!(<#read_as as #sieve>));
            let body = Body {
                holds_null: quote!(#read_as_sieve::__HOLDS_NULL),
                plain: attributes
                    .read_as
                    .is_none()
                    .then(|| quote!(#read_as_sieve::__from_plain(__plain))),
                ..Body::new(
                    quote!(#read_as_sieve::field()),
                    quote!(#read_as_sieve::read(__reader) #(.map(#unwrap))*),
                )
            };
            (body, quote!(#krate::__derive::takes_default::<#read_as>))
        }
    }
}

/// The code for a value that serde reads, and the function that says when a default replaces it.
pub(super) fn through_serde(
    ty: &Type,
    read_as: &ReadAs,
    target: &mut Target<'_>,
) -> (Body, TokenStream) {
    let (krate, input) = (target.krate.clone(), target.lifetime.clone());
    let (function, is_function) = match read_as {
        ReadAs::With(function) => (function.to_token_stream(), true),
        _ => {
            let bound = quote!(#krate::serde::Deserialize<#input>);
            target.require(ty, &bound);
            (quote!(<#ty as #bound>::deserialize), false)
        }
    };
    let name = quote!(#krate::__derive::Serde::<#input, #ty>);
    let serde = quote!((#name { read: |__value| #function(__value), is_function: #is_function }));
    let body = Body::new(quote!(#serde.field()), quote!(#serde.read(__reader)));
    (
        Body {
            holds_null: quote!(true),
            ..body
        },
        quote!(#name::takes_default),
    )
}

/// The last name in a type's path, and its first type argument.
fn outermost(ty: &Type) -> Option<(&Ident, Option<&Type>)> {
    let last = match ty {
        Type::Group(group) => return outermost(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let first = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.first(),
        _ => None,
    };
    match first {
        Some(GenericArgument::Type(inner)) => Some((&last.ident, Some(inner))),
        _ => Some((&last.ident, None)),
    }
}

fn is_called(ty: &Type, names: &[&str]) -> bool {
    outermost(ty).is_some_and(|(own, _)| names.iter().any(|name| own == name))
}

/// Whether the type is a `PhantomData`, which holds nothing.
pub(crate) fn is_marker(ty: &Type) -> bool {
    is_called(ty, &["PhantomData"])
}

pub(super) fn rust_default(
    default: &RustDefault,
    ty: &impl ToTokens,
    target: &mut Target<'_>,
) -> TokenStream {
    match default {
        RustDefault::Function(function) => quote!(#function()),
        RustDefault::Trait => {
            target.require(ty, &quote!(::core::default::Default));
            quote!(<#ty as ::core::default::Default>::default())
        }
    }
}

/// For `from_str`: the type with its innermost part wrapped in `Parsed`, and the function that
/// takes the wrapping off.
pub(super) fn parsed(
    ty: &Type,
    attributes: &Attributes,
    target: &Target<'_>,
) -> (TokenStream, TokenStream) {
    let krate = &target.krate;
    let Some((outer, inner)) = wrapper(ty) else {
        let parser = attributes.parser(krate);
        let read_as = quote!(#parser<#ty>);
        return (read_as.clone(), quote!(|__parsed: #read_as| __parsed.0));
    };
    let (inner, unwrap) = parsed(inner, attributes, target);
    let (read_as, unwrapped) = match outer.to_string().as_str() {
        "Option" => (
            quote!(::core::option::Option<#inner>),
            quote!(__all.map(#unwrap)),
        ),
        "Patch" => (quote!(#krate::Patch<#inner>), quote!(__all.map(#unwrap))),
        _ => (
            quote!(::std::vec::Vec<#inner>),
            quote!(__all.into_iter().map(#unwrap).collect::<#ty>()),
        ),
    };
    (read_as.clone(), quote!(|__all: #read_as| #unwrapped))
}

pub(super) fn wrapper(ty: &Type) -> Option<(&Ident, &Type)> {
    let (outer, inner) = outermost(ty)?;
    is_called(
        ty,
        &["Option", "Patch", "Vec", "VecDeque", "HashSet", "BTreeSet"],
    )
    .then_some((outer, inner?))
}

/// Adds the attributes' steps, source and wording to an expression of type `Field`.
pub(super) fn with_settings(
    field: TokenStream,
    attributes: &Attributes,
    target: &Target<'_>,
) -> TokenStream {
    with_wording(with_filters(field, attributes, target), attributes)
}

fn rule(step: &Step, krate: &Path) -> TokenStream {
    match step {
        Step::Filter(filter) => filter.call(krate),
        Step::Rule(rule) => rule.to_token_stream(),
        Step::Default(span, value) => quote_spanned!(*span=> #krate::filters::default(#value)),
    }
}

pub(super) fn with_filters(
    field: TokenStream,
    attributes: &Attributes,
    target: &Target<'_>,
) -> TokenStream {
    let krate = &target.krate;
    let rules = attributes.steps.iter().map(|step| rule(step, krate));
    let mut field = quote!(#field #(.rule(#rules))*);
    if let Some(each) = &attributes.each {
        let entry = with_settings(quote!(__entry), each, target);
        field = quote!(#krate::__derive::each(#field, |__entry| #entry));
    }
    if !attributes.keys.is_empty() {
        let rules = attributes.keys.iter().map(|step| rule(step, krate));
        field = quote!(#krate::__derive::keys(#field, #krate::Rule::new() #(| (#rules))*));
    }
    field
}

pub(super) fn with_wording(field: TokenStream, attributes: &Attributes) -> TokenStream {
    let (from, label, message) = (
        attributes.from.iter(),
        attributes.label.iter(),
        attributes.message.iter(),
    );
    let messages = attributes
        .messages
        .iter()
        .map(|(code, message)| quote!(.message_for(#code, #message)));
    let (dialect, example) = (attributes.dialect(), attributes.example.iter());
    quote!(#field #dialect #(.from_namespace(#from))* #(.label(#label))* #(.example(#example))* #(.message(#message))* #(#messages)*)
}
