//! The code for one value: by its own `Validate`, or through the reverse of how it is read.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Type};

use super::Code;
use crate::attributes::{Attributes, ReadAs};
use crate::expand::{Target, checks, value};

/// For a value that cannot be shown, and in which nothing is checked.
pub(super) fn opaque() -> Code {
    Code::leaf(quote!(__viewer.opaque::<Self>()), quote!(__at.anything()))
}

/// `own` is a reference to the field, and `default` an expression for its Rust default.
pub(super) fn of_field(
    ty: &Type,
    own: &TokenStream,
    attributes: &Attributes,
    default: Option<TokenStream>,
    target: &mut Target<'_>,
) -> Code {
    let code = if attributes.read_as.is_some() {
        let view = shown(ty, own, attributes, target);
        let read = value::unchecked(ty, attributes, target).0.read;
        let check = quote!(__slot.check_within(&|__viewer| #view));
        Code {
            is_plain: quote!(__at.anything()),
            clean: quote!({ #check; __slot.store(&mut *#own, |__reader| #read) }),
            check,
            view,
        }
    } else {
        let validate = target.validate();
        target.require(ty, &validate);
        let ty = quote!(<#ty as #validate>);
        Code {
            view: quote!(#ty::__view(&*#own, __viewer)),
            is_plain: quote!(#ty::__is_plain(&*#own, __at)),
            check: quote!(#ty::__check(&*#own, __slot)),
            clean: quote!(#ty::__clean(&mut *#own, __slot)),
        }
    };
    let mut code = with_checks(code, ty, own, attributes, target);
    if let Some(default) = default {
        let clean = code.clean;
        code.clean = quote!(if __slot.takes_default() { __slot.store_default(&mut *#own, #default) } else { #clean });
    }
    code
}

/// Lets each function judge a value that has passed. The async ones come last.
pub(super) fn with_checks(
    code: Code,
    ty: &Type,
    own: &TokenStream,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> Code {
    if attributes.checks.is_empty() && attributes.async_checks.is_empty() {
        return code;
    }
    let Code {
        view, check, clean, ..
    } = code;
    let mut then = TokenStream::new();
    for function in &attributes.checks {
        let call = checks::call(function, &quote!(&*#own), ty);
        then.extend(quote!(&& __slot.passes(|| #call, &|__viewer| #view)));
    }
    for function in &attributes.async_checks {
        let deferred = checks::of_one_value(function, ty, target);
        then.extend(quote!(&& __slot.defer(&*#own, #deferred, &|__viewer| #view)));
    }
    Code {
        is_plain: quote!(false),
        check: quote!({ let __passed = #check; __passed #then }),
        clean: quote!({ let __passed = #clean; __passed #then }),
        view,
    }
}

/// The view of a value that serde or `FromStr` reads. If it has filters, the trait that reverses the
/// reading is a must. Otherwise it is used where it is there, for the rules of other fields.
pub(super) fn shown(
    ty: &Type,
    own: &TokenStream,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> TokenStream {
    let (krate, is_needed) = (target.krate.clone(), attributes.has_filters());
    let made = match (&attributes.read_as, &attributes.writer) {
        (Some(ReadAs::FromStr), _) => return displayed(ty, own, is_needed, target),
        (Some(ReadAs::With(_)), Some(writer)) if is_needed => {
            let ours = target.filled();
            quote!(#writer(&*#own, #ours::SERIALIZER).ok())
        }
        (Some(ReadAs::With(function)), _) => {
            if is_needed {
                let cause = "these filters judge what this function reads, which a filled value no longer has: add `serialize_with`, or use `check = ...` instead";
                target
                    .errors_when_filled
                    .push(Error::new(function.span(), cause));
            }
            quote!(::core::option::Option::None)
        }
        _ => {
            if is_needed {
                target.require_of(ty, &quote!(#krate::serde::Serialize));
            }
            reversed(&quote!(serialized), ty, &quote!(()), own, is_needed, target)
        }
    };
    quote!(__viewer.made::<#ty>(|| #made))
}

/// `from_str` reads the innermost part of an `Option`, a `Patch` or a list.
fn displayed(
    ty: &Type,
    own: &TokenStream,
    is_needed: bool,
    target: &mut Target<'_>,
) -> TokenStream {
    let krate = target.krate.clone();
    let Some((outer, inner)) = value::wrapper(ty) else {
        if is_needed {
            target.require_of(ty, &quote!(::core::fmt::Display));
        }
        let made = reversed(&quote!(displayed), ty, &quote!(()), own, is_needed, target);
        return quote!(__viewer.made::<#ty>(|| #made));
    };
    let inner = displayed(inner, &quote!(__inner), is_needed, target);
    match outer.to_string().as_str() {
        "Option" => quote!(match &*#own {
            ::core::option::Option::Some(__inner) => #inner,
            ::core::option::Option::None => #krate::Value::Absent,
        }),
        "Patch" => quote!(match &*#own {
            #krate::Patch::Value(__inner) => #inner,
            #krate::Patch::Null => #krate::Value::Null,
            #krate::Patch::Absent => #krate::Value::Absent,
        }),
        _ => quote!(__viewer.list((&*#own).iter(), |__inner, __viewer| #inner)),
    }
}

/// Calls `function` of the library on the value. Unless it is needed, the type may lack its trait.
fn reversed(
    function: &TokenStream,
    ty: &Type,
    raw: &TokenStream,
    own: &TokenStream,
    is_needed: bool,
    target: &Target<'_>,
) -> TokenStream {
    let ours = target.filled();
    if is_needed {
        // The compiler's error about a missing trait is to stand at the type.
        let reference = quote!(&*#own);
        return quote_spanned!(ty.span()=> #ours::#function({ let __shown: &#ty = #reference; __shown }));
    }
    quote!({
        use #ours::Opaque as _;
        #ours::IfAble::<#ty, #raw>::new(&*#own).#function()
    })
}

/// The code for a type with serde's `from` or `try_from`.
pub(super) fn converted(raw: &Type, attributes: &Attributes, target: &mut Target<'_>) -> Code {
    let (ours, validate) = (target.filled(), target.validate());
    let is_needed = attributes.has_filters() || !has_no_rules(raw);
    target.require(raw, &validate);
    target.require_of_self(&quote!(::core::convert::TryFrom<#raw>));
    if is_needed {
        target.require_of_self(&quote!(::core::clone::Clone + ::core::convert::Into<#raw>));
    }
    let mut from_raw = quote!(from_raw);
    if attributes.shows_error {
        target
            .require_of_self(&quote!(::core::convert::TryFrom<#raw, Error: ::core::fmt::Display>));
        from_raw = quote!(from_raw_showing_error);
    }
    let (own, raw) = (syn::parse_quote!(Self), raw.to_token_stream());
    let to_raw = reversed(
        &quote!(converted),
        &own,
        &raw,
        &quote!(__own),
        is_needed,
        target,
    );
    let conversion = quote!((#ours::Conversion::<Self, #raw> { to_raw: |__own| #to_raw, from_raw: #ours::#from_raw }));
    Code {
        view: quote!(#conversion.view(self, __viewer)),
        is_plain: quote!(false),
        check: quote!(#conversion.check(self, __slot)),
        clean: quote!(#conversion.clean(self, __slot)),
    }
}

/// Whether a type is written as one of the standard library's, which bring no rules.
fn has_no_rules(ty: &Type) -> bool {
    const BARE: &str =
        "String bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
    match value::wrapper(ty) {
        Some((_, inner)) => has_no_rules(inner),
        None => {
            let written = ty.to_token_stream().to_string();
            BARE.split(' ').any(|name| name == written)
        }
    }
}
