//! Enums. One without content is read by its variants' names; any other is a union.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{DataEnum, Error, Fields, LitStr, Result};

use super::fields::Gathered;
use super::{Body, ON_VALUES, Target, kinds, newtypes, value};
use crate::attributes::{Attributes, Setting};
use crate::mistakes::{self, Subject};

/// How the input names a variant, in serde's terms.
#[derive(Clone, Copy)]
pub(super) enum Tagging<'t> {
    External,
    Internal {
        tag: &'t LitStr,
    },
    Adjacent {
        tag: &'t LitStr,
        content: &'t LitStr,
    },
    Untagged,
}

pub(super) struct Variant<'v> {
    pub(super) syntax: &'v syn::Variant,
    pub(super) own: Attributes,
    /// Its name, and then its aliases.
    pub(super) names: Vec<String>,
}

/// One of a union's variants, as the engine gets it.
struct Alternative {
    names: Vec<String>,
    body: Body,
    is_unit: bool,
    is_fallback: bool,
}

pub(super) fn expand(
    data: &DataEnum,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> Result<Body> {
    use Setting::{RenameAll, RenameAllFields, Tag, Unknown, Untagged};
    target.allow(
        attributes,
        &[
            ON_VALUES,
            &[RenameAll, RenameAllFields, Tag, Unknown, Untagged],
        ]
        .concat(),
        "on an enum",
    );
    let (tagging, variants) = read(data, attributes, target);
    if variants.is_empty() {
        return Err(Error::new(
            target.name().span(),
            "this enum has no variant that can be read",
        ));
    }
    if is_unit_enum(tagging, &variants) {
        target.is_unit_enum = true;
        return Ok(unit_enum(&variants, target));
    }
    // The tagged variants are tried together, before those that are marked `untagged`.
    let (mut tagged, mut untagged) = (Vec::new(), Vec::new());
    for variant in &variants {
        let (tagging, list) = if variant.is_untagged(tagging) {
            (Tagging::Untagged, &mut untagged)
        } else {
            (tagging, &mut tagged)
        };
        match variant.expand(tagging, attributes, target) {
            Ok(alternative) => list.push(alternative),
            Err(error) => target.errors.push(error),
        }
    }
    if untagged.is_empty() {
        return Ok(union(tagging, &tagged, target));
    }
    if !tagged.is_empty() {
        let (names, body) = (vec!["tagged".to_owned()], union(tagging, &tagged, target));
        untagged.insert(
            0,
            Alternative {
                names,
                body,
                is_unit: false,
                is_fallback: false,
            },
        );
    }
    Ok(union(Tagging::Untagged, &untagged, target))
}

/// How the enum is tagged, and its variants that are not skipped.
pub(super) fn read<'e>(
    data: &'e DataEnum,
    attributes: &'e Attributes,
    target: &mut Target<'_>,
) -> (Tagging<'e>, Vec<Variant<'e>>) {
    let tagging = match (&attributes.tag, &attributes.content, attributes.untagged) {
        (None, None, false) => Tagging::External,
        (None, None, true) => Tagging::Untagged,
        (Some(tag), None, false) => Tagging::Internal { tag },
        (Some(tag), Some(content), false) => Tagging::Adjacent { tag, content },
        _ => {
            target.errors.push(Error::new(
                target.name().span(),
                "give `tag`, `tag` and `content`, or `untagged`",
            ));
            Tagging::External
        }
    };
    let mut variants = Vec::new();
    for syntax in &data.variants {
        let variant = Variant::read(syntax, attributes, &variants, target);
        if !variant.own.skip {
            variants.push(variant);
        }
    }
    (tagging, variants)
}

/// Whether the enum is read from a variant's name alone.
pub(super) fn is_unit_enum(tagging: Tagging<'_>, variants: &[Variant<'_>]) -> bool {
    let is_name = |variant: &Variant<'_>| variant.is_unit() && !variant.own.untagged;
    matches!(tagging, Tagging::External) && variants.iter().all(is_name)
}

impl<'v> Variant<'v> {
    fn read(
        syntax: &'v syn::Variant,
        outer: &Attributes,
        earlier: &[Self],
        target: &mut Target<'_>,
    ) -> Self {
        use Setting::{
            Alias, Messages, Other, ReadAs, Rename, RenameAll, Skip, Step, Untagged, Wording,
        };
        let own = Attributes::of_member(&syntax.attrs);
        match syntax.fields {
            Fields::Unit => target.allow(
                &own,
                &[Rename, Alias, Skip, Untagged, ReadAs, RenameAll, Other],
                "on a variant without content",
            ),
            Fields::Named(_) => target.allow(
                &own,
                &[Rename, Alias, Skip, Untagged, ReadAs, RenameAll, Messages],
                "on a variant with named fields: put it on a field",
            ),
            Fields::Unnamed(_) => target.allow(
                &own,
                &[
                    Rename, Alias, Skip, Untagged, ReadAs, RenameAll, Messages, Step, Wording,
                ],
                "on a variant",
            ),
        }
        let rust = syntax.ident.unraw().to_string();
        let name = own
            .rename
            .as_ref()
            .map(LitStr::value)
            .or(outer.rename_all.map(|case| case.variant(&rust)));
        let mut names = vec![name.unwrap_or(rust)];
        for alias in own.aliases.iter().map(LitStr::value) {
            names.extend(Some(alias).filter(|alias| !names.contains(alias)));
        }
        let is_taken = |name: &&String| {
            !own.skip && earlier.iter().any(|variant| variant.names.contains(name))
        };
        if let Some(name) = names.iter().find(is_taken) {
            target.errors.push(Error::new(
                syntax.ident.span(),
                format!("two variants are called `{name}`"),
            ));
        }
        Self { syntax, own, names }
    }

    fn find_mistakes(&self, target: &mut Target<'_>) {
        let fields = &self.syntax.fields;
        let ty = match newtypes::inner_field(fields) {
            Some((field, own)) if fields.len() == 1 && self.own.read_as.is_none() => {
                kinds::of_field(&field.ty, &own, target)
            }
            _ => None,
        };
        let subject = Subject {
            ty: ty.as_ref(),
            siblings: None,
        };
        target
            .mistakes
            .extend(mistakes::of_value(&self.own, subject));
    }

    pub(super) fn is_untagged(&self, of_enum: Tagging<'_>) -> bool {
        self.own.untagged || matches!(of_enum, Tagging::Untagged)
    }

    pub(super) fn is_unit(&self) -> bool {
        matches!(self.syntax.fields, Fields::Unit) && self.own.read_as.is_none()
    }

    /// The code for what the variant holds, wherever that stands in the input.
    fn content(&self, outer: &Attributes, target: &mut Target<'_>) -> Result<Body> {
        let (ident, fields, krate) = (
            &self.syntax.ident,
            &self.syntax.fields,
            target.krate.clone(),
        );
        let (path, none) = (quote!(Self::#ident), Attributes::default());
        let mut body = match fields {
            _ if self.own.read_as.is_some() => {
                newtypes::all_at_once(fields, &self.own, &path, target)
            }
            Fields::Unit => {
                value::expand(&syn::parse_quote!(()), &none, None, target).map(&quote!(|()| #path))
            }
            Fields::Unnamed(unnamed) if unnamed.unnamed.len() == 1 => {
                newtypes::expand(fields, &path, target)?
            }
            Fields::Unnamed(_) => {
                Gathered::new(fields, &none, None, target).body(fields, &path, target)
            }
            Fields::Named(_) => {
                let case = self.own.rename_all.or(outer.rename_all_fields);
                let mut body =
                    Gathered::new(fields, &self.own, case, target).body(fields, &path, target);
                body.field.extend(outer.rejecting(&krate));
                body
            }
        };
        self.find_mistakes(target);
        body.field = value::with_settings(body.field, &self.own, target);
        Ok(body)
    }

    fn expand(
        &self,
        tagging: Tagging<'_>,
        outer: &Attributes,
        target: &mut Target<'_>,
    ) -> Result<Alternative> {
        let (ident, krate) = (&self.syntax.ident, target.krate.clone());
        let content = self.content(outer, target)?;
        let within = |name: TokenStream, field: TokenStream, read: &TokenStream, policy| {
            Body::new(
                quote!(#krate::__derive::struct_field(|| ::std::vec![(#name, #field)]) #policy),
                quote!(#krate::__derive::read_struct(__reader, |__members| __members.read(|__reader| #read))),
            )
        };
        let (Body { field, read, .. }, name, aliases) =
            (&content, &self.names[0], &self.names[1..]);
        let mut body = match tagging {
            Tagging::External if self.is_unit() => Body::new(
                quote!(#krate::Field::default()),
                quote!(__reader.value().map(|_| Self::#ident)),
            ),
            Tagging::External => {
                let field = quote!(#krate::__derive::aliased(#field, &[#(#aliases),*]));
                within(
                    quote!(#name),
                    field,
                    read,
                    Some(quote!(.unknown(#krate::Unknown::Reject))),
                )
            }
            Tagging::Internal { .. } if self.is_unit() => Body::new(
                quote!(#krate::__derive::struct_field(::std::vec::Vec::new)),
                quote!(#krate::__derive::read_struct(__reader, |_| ::core::option::Option::Some(Self::#ident))),
            ),
            Tagging::Internal { .. } if matches!(&self.syntax.fields, Fields::Unnamed(all) if all.unnamed.len() != 1) =>
            {
                return Err(Error::new(
                    ident.span(),
                    "a list has no room for a tag: give the fields names, or the enum a `content`",
                ));
            }
            Tagging::Adjacent { content, .. } if self.is_unit() => {
                let optional = value::expand(
                    &syn::parse_quote!(::core::option::Option<()>),
                    &Attributes::default(),
                    None,
                    target,
                );
                let Body { field, read, .. } = optional.map(&quote!(|_| Self::#ident));
                within(quote!(#content), field, &read, outer.rejecting(&krate))
            }
            Tagging::Adjacent { content, .. } => within(
                quote!(#content),
                field.clone(),
                read,
                outer.rejecting(&krate),
            ),
            Tagging::Internal { .. } | Tagging::Untagged => content,
        };
        body.field = self.own.documenting(body.field, &krate);
        Ok(Alternative {
            names: self.names.clone(),
            body,
            is_unit: self.is_unit(),
            is_fallback: self.own.other,
        })
    }
}

fn union(tagging: Tagging<'_>, alternatives: &[Alternative], target: &Target<'_>) -> Body {
    let krate = &target.krate;
    let selector = match tagging {
        Tagging::External => quote!(Key),
        Tagging::Internal { tag } | Tagging::Adjacent { tag, .. } => quote!(Tag(#tag.into())),
        Tagging::Untagged => quote!(Trial),
    };
    let is_adjacent = matches!(tagging, Tagging::Adjacent { .. });
    let variants = alternatives.iter().map(|alternative| {
        let Alternative {
            names,
            body: Body { field, .. },
            is_unit,
            is_fallback,
        } = alternative;
        quote!(#krate::__derive::Variant {
            names: ::std::vec![#(#names.into()),*],
            field: #field,
            is_unit: #is_unit,
            is_fallback: #is_fallback,
        })
    });
    let (indexes, reads) = (
        0..alternatives.len(),
        alternatives.iter().map(|each| &each.body.read),
    );
    let holds_null = alternatives
        .iter()
        .filter(|_| matches!(tagging, Tagging::Untagged))
        .map(|each| &each.body.holds_null);
    Body {
        holds_null: quote!(false #(|| #holds_null)*),
        ..Body::new(
            quote!(#krate::__derive::enum_field(#krate::__derive::Selector::#selector, #is_adjacent, || ::std::vec![#(#variants),*])),
            quote! {
                #krate::__derive::read_enum(__reader, |__variant, __reader| match __variant {
                    #(#indexes => #reads,)*
                    _ => ::core::option::Option::None,
                })
            },
        )
    }
}

fn unit_enum(variants: &[Variant<'_>], target: &Target<'_>) -> Body {
    let (krate, shown) = (
        &target.krate,
        variants.iter().map(|variant| &variant.names[0]),
    );
    let arms = variants.iter().map(|Variant { syntax, names, .. }| {
        let ident = &syntax.ident;
        quote!(#(#names)|* => ::core::option::Option::Some(Self::#ident),)
    });
    let all = variants.iter().flat_map(|variant| &variant.names);
    let (accepted, otherwise) = match variants
        .iter()
        .find(|variant| variant.own.other)
        .map(|variant| &variant.syntax.ident)
    {
        Some(ident) => (quote!(None), quote!(Some(Self::#ident))),
        None => (quote!(Some(&[#(#all),*])), quote!(None)),
    };
    let header = target.header(&quote!(#krate::__derive::UnitEnum<'__input>));
    Body {
        impls: quote! {
            #header {
                const NAMES: &'static [&'static ::core::primitive::str] = &[#(#shown),*];

                #[inline]
                fn named(__name: &::core::primitive::str) -> ::core::option::Option<Self> {
                    match __name {
                        #(#arms)*
                        _ => ::core::option::Option::#otherwise,
                    }
                }
            }
        },
        plain: Some(quote!(#krate::__derive::plain_unit_enum(__plain))),
        ..Body::new(
            quote!(#krate::__derive::unit_enum_field::<Self>(::core::option::Option::#accepted)),
            quote!(#krate::__derive::read_unit_enum(__reader)),
        )
    }
}
