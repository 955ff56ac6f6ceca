//! The code for `check` and `async_check`.
//!
//! It stands at the function's name, so that the compiler's errors point there. A local that is bound
//! elsewhere must keep its own span: under a `macro_rules!`, the span decides which local is meant.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::{Body, Target};
use crate::attributes::{Attributes, ungrouped};

/// Lets each function judge what `body` reads. The async ones come last.
pub(super) fn of_value(
    mut body: Body,
    attributes: &Attributes,
    ty: &impl ToTokens,
    target: &mut Target<'_>,
) -> Body {
    let krate = target.krate.clone();
    if !attributes.checks.is_empty() || !attributes.async_checks.is_empty() {
        body.plain = None;
    }
    if !attributes.checks.is_empty() {
        let field = &body.field;
        body.field = quote!(#krate::__derive::with_check(#field));
    }
    for check in &attributes.checks {
        let (read, call) = (&body.read, call(check, &quote!(__value), ty));
        body.read = quote!(#krate::__derive::read_checked(__reader, |__reader| #read, |__value: &#ty| #call));
    }
    for check in &attributes.async_checks {
        let (field, read, deferred) = (&body.field, &body.read, of_one_value(check, ty, target));
        let reader = quote!(__reader);
        (body.field, body.read) = (
            quote!(#krate::__derive::with_async_check(#field)),
            quote_spanned!(check.span()=> #krate::__derive::read_with_async_check(
                #reader,
                |#reader| #read,
                #deferred,
            )),
        );
    }
    body
}

/// Statements that check the struct in `__made`, and return `None` if it fails.
pub(super) fn of_struct(
    attributes: &Attributes,
    renamed: &TokenStream,
    target: &mut Target<'_>,
) -> TokenStream {
    if !attributes.async_checks.is_empty() {
        target.require_of_self(&movable());
    }
    let krate = &target.krate;
    let calls = attributes
        .checks
        .iter()
        .map(|check| call(check, &quote!(&__made), &quote!(Self)));
    let (members, made) = (quote!(__members), quote!(__made));
    let deferrals = attributes.async_checks.iter().map(|check| {
        let deferred = of_whole_struct(check, target);
        quote_spanned!(check.span()=> #krate::__derive::defer_struct_check(
            #members,
            &#made,
            #renamed,
            #deferred,
        );)
    });
    quote! {
        let __passed = true #(& #krate::__derive::passes(__members, #calls, #renamed))*;
        __passed.then_some(())?;
        #(#deferrals)*
    }
}

/// What an async check asks of its value, of which it gets a clone.
pub(super) fn movable() -> TokenStream {
    quote!(::core::clone::Clone + ::core::marker::Send + ::core::marker::Sync + 'static)
}

/// Calls a user's function, which may take what `ty` dereferences to, or a closure, whose
/// parameter needs no annotation.
pub(super) fn call(check: &Expr, argument: &TokenStream, ty: &impl ToTokens) -> TokenStream {
    match ungrouped(check) {
        Expr::Closure(_) => quote!({ let __check: fn(&#ty) -> _ = #check; __check(#argument) }),
        _ => quote_spanned!(check.span()=> #check(#argument)),
    }
}

/// The closure that starts an async check of a field, a newtype or an enum.
pub(super) fn of_one_value(
    check: &Expr,
    ty: &impl ToTokens,
    target: &mut Target<'_>,
) -> TokenStream {
    target.require_of(ty, &movable());
    let call = awaited(check, target);
    quote_spanned!(check.span()=> |__value: #ty, __services| async move { #call })
}

/// The closure that starts an async check of a struct.
pub(super) fn of_whole_struct(check: &Expr, target: &Target<'_>) -> TokenStream {
    let call = awaited(check, target);
    quote_spanned!(check.span()=> |__value: Self, __services| async move { #call.map_err(::core::convert::Into::into) })
}

fn awaited(check: &Expr, target: &Target<'_>) -> TokenStream {
    let krate = &target.krate;
    quote_spanned!(check.span()=> #krate::__derive::start_check(#check, &__value, &__services)?.await)
}
