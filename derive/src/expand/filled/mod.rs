//! Writes the `Validate` impl. It walks a value in the order in which `Sieve::field` declares it.
//!
//! Mistakes in the attributes are left to the `Sieve` derive, which reads the same ones.

mod enums;
mod fields;
mod value;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields, parse_quote};

use super::{Target, attributes_of, checks, is_newtype, newtypes};
use crate::attributes::{Attributes, ReadAs};
use crate::mistakes;
use fields::{Members, Shape};

/// The code for one value. Each expression reaches the value through references that are in scope:
/// shared ones, or for `clean` mutable ones.
#[derive(Clone)]
struct Code {
    /// Shows it to `__viewer`.
    view: TokenStream,
    /// Whether the glance `__at` settles it.
    is_plain: TokenStream,
    /// Goes on from `__slot`, and says whether the value passes.
    check: TokenStream,
    /// The same, but it also stores what the steps have changed.
    clean: TokenStream,
}

impl Code {
    /// For a value in which there is nothing to visit.
    fn leaf(view: TokenStream, is_plain: TokenStream) -> Self {
        Self {
            view,
            is_plain,
            check: quote!(__slot.passed()),
            clean: quote!(__slot.passed()),
        }
    }

    /// Takes `self` apart by this pattern before each expression.
    fn binding(self, pattern: &TokenStream) -> Self {
        let reading = |expression| quote!({ let #pattern = &*self; #expression });
        let clean = self.clean;
        Self {
            view: reading(self.view),
            is_plain: reading(self.is_plain),
            check: reading(self.check),
            clean: quote!({ let #pattern = &mut *self; #clean }),
        }
    }
}

pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    let attributes = attributes_of(input);
    let mut target = Target::new(input, &attributes);
    target.lifetime = parse_quote!('static);
    target.require_of_self(&target.sieve());

    let (code, members) = match (&input.data, &attributes.read_as) {
        (Data::Struct(data), None) if has_named_fields(&data.fields, &attributes) => {
            named_struct(&data.fields, &attributes, &mut target)
        }
        _ => (
            of_value(input, &attributes, &mut target),
            TokenStream::new(),
        ),
    };
    let Code {
        view,
        is_plain,
        check,
        clean,
    } = code;
    let (krate, ours) = (&target.krate, target.filled());
    let header = target.header(&quote!(#krate::Validate));
    let errors = target.errors_when_filled.iter().map(mistakes::as_error);
    quote! {
        #(#errors)*
        #header {
            fn __view<'__v>(&'__v self, __viewer: &mut #ours::Viewer<'_>) -> #krate::Value<'__v> {
                #view
            }

            #[inline]
            fn __is_plain(&self, __at: #ours::Glance<'_>) -> ::core::primitive::bool {
                #is_plain
            }

            fn __check(&self, __slot: &mut #ours::Slot<'_>) -> ::core::primitive::bool {
                #check
            }

            fn __clean(&mut self, __slot: &mut #ours::Slot<'_>) -> ::core::primitive::bool {
                #clean
            }

            #members
        }
    }
}

fn has_named_fields(fields: &Fields, attributes: &Attributes) -> bool {
    !matches!(fields, Fields::Unnamed(_)) && !is_newtype(fields, attributes)
}

/// The code for a struct with named fields or none, and the methods by which another flattens it.
fn named_struct(
    fields: &Fields,
    attributes: &Attributes,
    target: &mut Target<'_>,
) -> (Code, TokenStream) {
    let members = Members::new(
        fields,
        Shape::Struct,
        attributes,
        attributes.rename_all,
        target,
    );
    let (pattern, renamed) = (fields::pattern(fields, &quote!(Self)), &members.renamed);
    let Code {
        view,
        mut is_plain,
        check,
        clean,
    } = members.code.binding(&pattern);
    if !attributes.checks.is_empty() || !attributes.async_checks.is_empty() {
        is_plain = quote!(false);
    }
    let own_checks = struct_checks(attributes, renamed, target);
    let (krate, ours) = (&target.krate, target.filled());
    let methods = quote! {
        fn __view_members<'__v>(&'__v self, __pairs: &mut #ours::Pairs<'_, '_, '__v>) {
            #view
        }

        #[inline]
        fn __are_members_plain(&self, __fields: &mut #ours::GlanceAtFields<'_>) -> ::core::primitive::bool {
            #is_plain
        }

        #[inline]
        fn __check_members(&self, __fields: &#ours::Fields<'_>) -> ::core::primitive::bool {
            let __passed = #check;
            __passed #own_checks
        }

        #[inline]
        fn __clean_members(&mut self, __fields: &#ours::Fields<'_>) -> ::core::primitive::bool {
            let __passed = #clean;
            __passed #own_checks
        }
    };
    let own = quote!(<Self as #krate::Validate>);
    let code = Code {
        view: match fields {
            Fields::Unit => quote!(#krate::Value::Null),
            _ => quote!(__viewer.fields(|__pairs| #own::__view_members(self, __pairs))),
        },
        is_plain: quote!(__at.fields(|__fields| #own::__are_members_plain(self, __fields))),
        check: quote!(#ours::check_struct(self, __slot)),
        clean: quote!(#ours::clean_struct(self, __slot)),
    };
    (code, methods)
}

/// What follows "the fields have passed": all plain checks of the struct, and then its async ones.
fn struct_checks(
    attributes: &Attributes,
    renamed: &TokenStream,
    target: &mut Target<'_>,
) -> TokenStream {
    if !attributes.async_checks.is_empty() {
        target.require_of_self(&checks::movable());
    }
    let (own, ty) = (quote!(&*self), quote!(Self));
    let calls = attributes
        .checks
        .iter()
        .map(|check| checks::call(check, &own, &ty));
    let deferred = attributes.async_checks.iter();
    let deferred = deferred.map(|check| checks::of_whole_struct(check, target));
    quote! {
        && (true #(& __fields.passes(#calls, #renamed))*)
        #(&& __fields.defer(#own, #renamed, #deferred))*
    }
}

/// The code for a type that takes filters and checks as a field does.
fn of_value(input: &DeriveInput, attributes: &Attributes, target: &mut Target<'_>) -> Code {
    let (own, ty) = (quote!(self), parse_quote!(Self));
    let read = {
        let sieve = target.sieve();
        quote!(__slot.store(self, <Self as #sieve>::read))
    };
    // Whether a change is stored by reading the whole type anew, which also runs its checks.
    let mut is_read_anew = true;
    let mut before_storing = TokenStream::new();
    let code = match (&input.data, &attributes.read_as) {
        (_, Some(ReadAs::Converted(raw))) => {
            is_read_anew = false;
            value::converted(raw, attributes, target)
        }
        (_, Some(_)) => {
            let view = value::shown(&ty, &own, attributes, target);
            before_storing = quote!(__slot.check_within(&|__viewer| #view););
            Code {
                check: quote!(__slot.check_within(&|__viewer| #view)),
                ..Code::leaf(view, quote!(__at.anything()))
            }
        }
        (Data::Enum(data), None) => enums::expand(data, attributes, target),
        (Data::Struct(data), None) if is_newtype(&data.fields, attributes) => {
            is_read_anew = false;
            let pattern = fields::pattern(&data.fields, &quote!(Self));
            newtype(&data.fields, target).binding(&pattern)
        }
        (Data::Struct(data), None) => {
            let (defaults, pattern) = (
                attributes.only_default(),
                fields::pattern(&data.fields, &quote!(Self)),
            );
            let members = Members::new(&data.fields, Shape::Tuple, &defaults, None, target);
            members.within().binding(&pattern)
        }
        (Data::Union(_), None) => value::opaque(),
    };
    let mut code = value::with_checks(code, &ty, &own, attributes, target);
    if is_read_anew {
        let clean = code.clean;
        code.clean =
            quote!(#before_storing if __slot.changed().is_some() { #read } else { #clean });
    }
    code
}

/// The code for the one field that a newtype, or such a variant, is read as.
fn newtype(fields: &Fields, target: &mut Target<'_>) -> Code {
    let (mut code, mut hides_something) = (value::opaque(), false);
    for (index, field) in fields.iter().enumerate() {
        let own = Attributes::of_member(&field.attrs);
        if newtypes::is_read(field, &own, fields) {
            code = value::of_field(&field.ty, &fields::local(index), &own, None, target);
        } else {
            hides_something |= !super::is_marker(&field.ty);
        }
    }
    if hides_something {
        let view = code.view;
        code.view = quote!({ __viewer.leave_out(); #view });
    }
    code
}
