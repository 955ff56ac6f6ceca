//! The code for one field: its rules, and how it is read.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, GenericArgument, Lit, PathArguments, Type};

use super::{Body, Target};
use crate::attributes::{Attributes, RustDefault, Step};

/// `default` is an expression for the field's Rust default, if it has one.
pub(super) fn expand(
    ty: &Type,
    attributes: &Attributes,
    default: Option<TokenStream>,
    target: &mut Target<'_>,
) -> Body {
    let krate = target.krate.clone();
    let (read_as, unwrap) = match attributes.from_str {
        true => parsed(ty, target),
        false => (ty.to_token_stream(), TokenStream::new()),
    };
    let sieve = quote!(#krate::Sieve<'__input>);
    target.require(&read_as, &sieve);
    let mut field = quote!(<#read_as as #sieve>::field());
    let mut read = quote!(<#read_as as #sieve>::read(__reader));
    if attributes.from_str {
        read = quote!(#read.map(#unwrap));
    }
    read = checked(read, &attributes.checks, ty, target);
    if let Some(default) = default {
        field = quote!(#krate::__derive::optional(#field));
        read = quote! {
            if #krate::__derive::takes_default::<#read_as>(&__reader) { ::core::option::Option::Some(#default) } else { #read }
        };
    }
    Body {
        field,
        read,
        holds_null: quote!(<#read_as as #sieve>::__HOLDS_NULL),
    }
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
fn parsed(ty: &Type, target: &Target<'_>) -> (TokenStream, TokenStream) {
    let krate = &target.krate;
    let Some((outer, inner)) = wrapper(ty) else {
        let read_as = quote!(#krate::__derive::Parsed<#ty>);
        return (read_as.clone(), quote!(|__parsed: #read_as| __parsed.0));
    };
    let (inner, unwrap) = parsed(inner, target);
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

fn wrapper(ty: &Type) -> Option<(&Ident, &Type)> {
    let last = match ty {
        Type::Group(group) => return wrapper(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let is_known = ["Option", "Patch", "Vec", "VecDeque", "HashSet", "BTreeSet"]
        .iter()
        .any(|name| last.ident == name);
    match &last.arguments {
        PathArguments::AngleBracketed(arguments) if is_known => match arguments.args.first()? {
            GenericArgument::Type(inner) => Some((&last.ident, inner)),
            _ => None,
        },
        _ => None,
    }
}

/// Lets each function judge what `read` gives.
pub(super) fn checked(
    read: TokenStream,
    checks: &[Expr],
    ty: &impl ToTokens,
    target: &Target<'_>,
) -> TokenStream {
    let krate = &target.krate;
    checks.iter().fold(read, |read, check| {
        let call = call(check, &quote!(__value), ty);
        quote!(#krate::__derive::read_checked(__reader, |__reader| #read, |__value: &#ty| #call))
    })
}

/// Calls a user's function, which may take what `ty` dereferences to, or a closure, whose
/// parameter needs no annotation.
pub(super) fn call(check: &Expr, argument: &TokenStream, ty: &impl ToTokens) -> TokenStream {
    match check {
        Expr::Closure(_) => quote!({ let __check: fn(&#ty) -> _ = #check; __check(#argument) }),
        _ => quote_spanned!(check.span()=> #check(#argument)),
    }
}

/// Adds the attributes' steps, source and wording to an expression of type `Field`.
pub(super) fn with_settings(
    mut field: TokenStream,
    attributes: &Attributes,
    target: &Target<'_>,
) -> TokenStream {
    let krate = &target.krate;
    for step in &attributes.steps {
        let rule = match step {
            Step::Filter(filter) => filter.call(krate),
            Step::Rule(rule) => rule.to_token_stream(),
            Step::Default(span, value) => quote_spanned!(*span=> #krate::filters::default(#value)),
        };
        field = quote!(#field.rule(#rule));
    }
    if attributes.steps.iter().any(is_blankable) {
        field = quote!(#krate::__derive::blankable(#field));
    }
    if let Some(each) = &attributes.each {
        let entry = with_settings(quote!(__entry), each, target);
        field = quote!(#krate::__derive::each(#field, |__entry| #entry));
    }
    let (from, label, message) = (
        attributes.from.iter(),
        attributes.label.iter(),
        attributes.message.iter(),
    );
    let messages = attributes
        .messages
        .iter()
        .map(|(code, message)| quote!(.message_for(#code, #message)));
    quote!(#field #(.from_namespace(#from))* #(.label(#label))* #(.message(#message))* #(#messages)*)
}

fn is_blankable(step: &Step) -> bool {
    match step {
        Step::Filter(filter) => filter.built_in().is_some_and(|name| name == "blankable"),
        Step::Rule(Expr::Lit(rule)) => {
            matches!(&rule.lit, Lit::Str(rule) if rule.value().split('|').any(|step| step.trim() == "blankable"))
        }
        _ => false,
    }
}
