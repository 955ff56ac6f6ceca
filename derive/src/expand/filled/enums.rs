//! Enums. A value is checked as the variant that it is, so none is tried.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DataEnum, Fields};

use super::fields::{self, Members, Shape};
use super::{Code, newtype, value};
use crate::attributes::Attributes;
use crate::expand::Target;
use crate::expand::enums::{self, Tagging, Variant};

pub(super) fn expand(data: &DataEnum, attributes: &Attributes, target: &mut Target<'_>) -> Code {
    let (tagging, variants) = enums::read(data, attributes, target);
    let is_unit_enum = enums::is_unit_enum(tagging, &variants);
    let (untagged, tagged): (Vec<_>, Vec<_>) = variants
        .iter()
        .partition(|variant| variant.is_untagged(tagging));

    // Beside untagged variants, the tagged ones together are the first of those.
    let mut arms = Vec::new();
    for (index, variant) in tagged.iter().enumerate() {
        let mut code = match is_unit_enum {
            true => by_name(variant, target),
            false => of_variant(variant, index, tagging, attributes, target),
        };
        if !untagged.is_empty() {
            code = chosen(code, 0, None);
        }
        arms.push((variant, code));
    }
    for (index, variant) in untagged.iter().enumerate() {
        let index = index + usize::from(!tagged.is_empty());
        let code = of_variant(variant, index, Tagging::Untagged, attributes, target);
        arms.push((variant, code));
    }

    let has_skipped = variants.len() < data.variants.len() || variants.is_empty();
    let skipped = has_skipped.then(value::opaque);
    let matching = |own: TokenStream, part: fn(&Code) -> &TokenStream| {
        let arms = arms.iter().map(|(variant, code)| {
            let (name, code) = (&variant.syntax.ident, part(code));
            let pattern = fields::pattern(&variant.syntax.fields, &quote!(Self::#name));
            quote!(#pattern => #code,)
        });
        let skipped = skipped.iter().map(part);
        quote!(match #own { #(#arms)* #(_ => #skipped,)* })
    };
    Code {
        view: matching(quote!(&*self), |code| &code.view),
        is_plain: matching(quote!(&*self), |code| &code.is_plain),
        check: matching(quote!(&*self), |code| &code.check),
        clean: matching(quote!(&mut *self), |code| &code.clean),
    }
}

/// A variant that is sent as its name.
fn by_name(variant: &Variant<'_>, target: &Target<'_>) -> Code {
    let (krate, name) = (&target.krate, &variant.names[0]);
    Code::leaf(quote!(#krate::Value::from(#name)), quote!(__at.text(#name)))
}

fn of_variant(
    variant: &Variant<'_>,
    index: usize,
    tagging: Tagging<'_>,
    outer: &Attributes,
    target: &mut Target<'_>,
) -> Code {
    let name = &variant.names[0];
    let content = content(variant, outer, target);
    let (code, tag) = match tagging {
        Tagging::External if variant.is_unit() => (
            Code::leaf(by_name(variant, target).view, quote!(true)),
            None,
        ),
        Tagging::External => (Members::only(name, content).within(), None),
        Tagging::Adjacent { tag, content: key } if !variant.is_unit() => {
            (Members::only(&key.value(), content).within(), Some(tag))
        }
        Tagging::Internal { tag } | Tagging::Adjacent { tag, .. } => (content, Some(tag)),
        Tagging::Untagged => (content, None),
    };
    chosen(code, index, tag.map(|tag| quote!((#tag, #name))))
}

/// The code for an enum whose value is the variant at `index`. `tag` is the pair that names it.
fn chosen(variant: Code, index: usize, tag: Option<TokenStream>) -> Code {
    let Code {
        view,
        is_plain,
        check,
        clean,
    } = variant;
    let (whole, tag) = match tag {
        Some(tag) => (
            quote!(__viewer.tagged(#tag, |__viewer| #view)),
            quote!(Some(#tag)),
        ),
        None => (quote!(__viewer.untagged(|__viewer| #view)), quote!(None)),
    };
    let visit = |then| {
        quote!({
            let __slot = &mut __slot.variant(#index, ::core::option::Option::#tag, &|__viewer| #view);
            #then
        })
    };
    Code {
        view: whole,
        is_plain: quote!(__at.variant(#index, |__at| #is_plain)),
        check: visit(check),
        clean: visit(clean),
    }
}

/// The code for what the variant holds, wherever that stands in the input.
fn content(variant: &Variant<'_>, outer: &Attributes, target: &mut Target<'_>) -> Code {
    let (fields, own) = (&variant.syntax.fields, &variant.own);
    let only = fields.iter().next().filter(|_| fields.len() == 1);
    match (fields, only) {
        (_, Some(field)) if own.read_as.is_some() => {
            value::of_field(&field.ty, &fields::local(0), own, None, target)
        }
        _ if own.read_as.is_some() => value::opaque(),
        (Fields::Unit, _) => {
            let krate = &target.krate;
            Code::leaf(quote!(#krate::Value::Null), quote!(true))
        }
        (Fields::Unnamed(_), Some(_)) => newtype(fields, target),
        (Fields::Unnamed(_), None) => {
            Members::new(fields, Shape::Tuple, &Attributes::default(), None, target).within()
        }
        (Fields::Named(_), _) => {
            let case = own.rename_all.or(outer.rename_all_fields);
            Members::new(fields, Shape::Struct, own, case, target).within()
        }
    }
}
