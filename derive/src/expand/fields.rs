//! The fields of a struct or of a variant.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, Fields, LitStr, Member, Type};

use super::{Body, Target, kinds, value};
use crate::attributes::{Attributes, Case, RustDefault, Setting};
use crate::mistakes::{self, Subject};

const ON_FIELDS: &[Setting] = &[
    Setting::Check,
    Setting::Default,
    Setting::From,
    Setting::ReadAs,
    Setting::Messages,
    Setting::Rename,
    Setting::Alias,
    Setting::Step,
    Setting::Wording,
];

/// The code for some fields, gathered one by one.
pub(super) struct Gathered<'s> {
    /// The attributes that are for each field: its source, messages and default.
    outer: &'s Attributes,
    case: Option<Case>,
    /// Statements that add to the list `__fields`.
    declarations: Vec<TokenStream>,
    /// Statements that each read a field into a local.
    reads: Vec<TokenStream>,
    /// The fields of the struct literal.
    values: Vec<TokenStream>,
    /// Each field's Rust name, and the client's.
    pub(super) names: Vec<(String, String)>,
    aliases: Vec<String>,
    /// How many unnamed fields must be sent: those up to the last without a default.
    least: usize,
}

impl<'s> Gathered<'s> {
    pub(super) fn new(
        fields: &Fields,
        outer: &'s Attributes,
        case: Option<Case>,
        target: &mut Target<'_>,
    ) -> Self {
        let mut all = Self {
            outer,
            case,
            declarations: Vec::new(),
            reads: Vec::new(),
            values: Vec::new(),
            names: Vec::new(),
            aliases: Vec::new(),
            least: 0,
        };
        let attributes: Vec<_> = fields
            .iter()
            .map(|field| Attributes::of_member(&field.attrs))
            .collect();
        for ((field, member), own) in fields.iter().zip(fields.members()).zip(&attributes) {
            all.add(&member, &field.ty, own, target);
        }
        all.find_mistakes(fields, &attributes, target);
        all
    }

    fn find_mistakes(&self, fields: &Fields, attributes: &[Attributes], target: &mut Target<'_>) {
        let names = self.names.iter().map(|(_, name)| name.clone());
        let names: Vec<_> = names.chain(target.tag.clone()).collect();
        // The macro cannot see the names that a flattened field brings.
        let knows_names = matches!(fields, Fields::Named(_))
            && attributes.iter().all(|own| own.skip || !own.flatten);
        for (field, own) in fields.iter().zip(attributes) {
            let ty = kinds::of_field(&field.ty, own, target);
            let subject = Subject {
                ty: ty.as_ref(),
                siblings: knows_names.then_some(&names),
            };
            target
                .mistakes
                .extend(mistakes::of_field(field, own, subject));
        }
    }

    fn add(&mut self, member: &Member, ty: &Type, own: &Attributes, target: &mut Target<'_>) {
        if own.skip {
            target.allow(
                own,
                &[
                    Setting::Skip,
                    Setting::Default,
                    Setting::Rename,
                    Setting::Alias,
                    Setting::Flatten,
                ],
                "on a skipped field",
            );
            let default = self.default(member, ty, own, target);
            let default =
                default.unwrap_or_else(|| value::rust_default(&RustDefault::Trait, ty, target));
            self.values.push(quote!(#member: #default));
            return;
        }
        let read = if own.flatten {
            self.flattened(ty, own, target)
        } else {
            self.named(member, ty, own, target)
        };
        let local = format_ident!("__field{}", self.reads.len());
        self.reads.push(quote!(let #local = #read;));
        self.values.push(quote!(#member: #local?));
    }

    /// The field's own Rust default, or else its part of the struct's.
    pub(super) fn default(
        &self,
        member: &Member,
        ty: &Type,
        own: &Attributes,
        target: &mut Target<'_>,
    ) -> Option<TokenStream> {
        if let Some(default) = &own.default {
            return Some(value::rust_default(default, ty, target));
        }
        let default = self.outer.default.as_ref()?;
        if matches!(default, RustDefault::Trait) {
            target.require_of_self(&quote!(::core::default::Default));
        }
        let whole = value::rust_default(default, &quote!(Self), target);
        Some(quote!(#whole.#member))
    }

    fn named(
        &mut self,
        member: &Member,
        ty: &Type,
        own: &Attributes,
        target: &mut Target<'_>,
    ) -> TokenStream {
        target.allow(own, ON_FIELDS, "on a field that derives `Sieve`");
        let (rust, name) = match member {
            Member::Named(ident) => {
                let rust = ident.unraw().to_string();
                let name = own
                    .rename
                    .as_ref()
                    .map(LitStr::value)
                    .or(self.case.map(|case| case.field(&rust)));
                (rust.clone(), name.unwrap_or(rust))
            }
            Member::Unnamed(index) => (index.index.to_string(), self.names.len().to_string()),
        };
        let mut aliases: Vec<_> = own
            .aliases
            .iter()
            .map(LitStr::value)
            .filter(|alias| *alias != name)
            .collect();
        aliases.sort();
        aliases.dedup();
        let is_taken = |name: &&String| {
            self.names.iter().any(|(_, known)| known == *name) || self.aliases.contains(name)
        };
        if let Some(name) = aliases.iter().chain([&name]).find(is_taken) {
            target.errors.push(Error::new_spanned(
                member,
                format!("two fields are called `{name}`"),
            ));
        }
        let default = self.default(member, ty, own, target);
        if default.is_none() {
            self.least = self.names.len() + 1;
        }
        let Body {
            mut field,
            read,
            plain,
            ..
        } = value::expand(ty, own, default, target);
        field = value::with_settings(field, self.outer, target);
        field = value::with_settings(field, own, target);
        field = own.documenting(field, &target.krate);
        if !aliases.is_empty() {
            let krate = &target.krate;
            field = quote!(#krate::__derive::aliased(#field, &[#(#aliases),*]));
        }
        self.declarations
            .push(quote!(__fields.push((#name, #field));));
        self.names.push((rust, name));
        self.aliases.extend(aliases);
        match plain {
            Some(plain) => quote!(__members.__read(|__plain| #plain, |__reader| #read)),
            None => quote!(__members.read(|__reader| #read)),
        }
    }

    fn flattened(&mut self, ty: &Type, own: &Attributes, target: &mut Target<'_>) -> TokenStream {
        use Setting::{Default, Flatten, From, Messages, ReadAs, Step};
        target.allow(
            own,
            &[Flatten, From, Messages, Step, ReadAs, Default],
            "on a flattened field",
        );
        let krate = target.krate.clone();
        let (members, read) = if own.read_as.is_some() {
            let Body { field, read, .. } = value::expand(ty, own, None, target);
            let field = quote!(#field.implied_presence("present"));
            (
                quote!(#krate::__derive::as_part(#field)),
                quote!(#krate::__derive::read_part(__members, |__reader| #read)),
            )
        } else {
            let sieve = target.sieve();
            target.require(ty, &sieve);
            (
                quote!(#krate::__derive::members_of(<#ty as #sieve>::__members)),
                quote!(<#ty as #sieve>::__read_members(__members)),
            )
        };
        let shared = value::with_wording(value::with_wording(quote!(__shared), self.outer), own);
        let filters = match own.has_filters() {
            true => {
                let field = value::with_filters(quote!(__part), own, target);
                quote!(::core::option::Option::Some(|__part| #field))
            }
            false => quote!(::core::option::Option::None),
        };
        self.declarations.push(quote!(__fields.extend(#krate::__derive::flattened(#members, |__shared| #shared, #filters));));
        read
    }

    /// Pairs Rust names with the client's. One that is also a name for the client means that field.
    pub(super) fn renamed(&self) -> TokenStream {
        let is_free = |rust: &String| self.names.iter().all(|(_, name)| name != rust);
        let pairs = self.names.iter().filter(|(rust, _)| is_free(rust));
        let pairs = pairs.map(|(rust, name)| quote!((#rust, #name)));
        quote!(&[#(#pairs),*])
    }

    /// A block that lists the fields.
    pub(super) fn list(&self) -> TokenStream {
        let declarations = &self.declarations;
        quote!({
            let mut __fields = ::std::vec::Vec::new();
            #(#declarations)*
            __fields
        })
    }

    /// Statements that read the fields from `__members`, and leave `path { … }` in `__made`.
    pub(super) fn read(&self, path: &TokenStream) -> TokenStream {
        let Self { reads, values, .. } = self;
        quote! {
            #(#reads)*
            let __made = #path { #(#values),* };
        }
    }

    /// The code for `path` with these fields, sent as an object or, if they have no names, as a list.
    pub(super) fn body(&self, fields: &Fields, path: &TokenStream, target: &Target<'_>) -> Body {
        let (krate, list, read) = (&target.krate, self.list(), self.read(path));
        let read = quote!(|__members| { #read ::core::option::Option::Some(__made) });
        let (least, most) = (self.least, self.names.len());
        match fields {
            Fields::Unnamed(_) => Body::new(
                quote!(#krate::__derive::tuple_field::<#least, #most>(|| #list)),
                quote!(#krate::__derive::read_tuple::<_, #least, #most>(__reader, #read)),
            ),
            _ => Body::new(
                quote!(#krate::__derive::struct_field(|| #list)),
                quote!(#krate::__derive::read_struct(__reader, #read)),
            ),
        }
    }
}
