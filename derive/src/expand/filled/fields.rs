//! The fields of a struct or of a variant.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Fields, Type};

use super::{Code, value};
use crate::attributes::{Attributes, Case};
use crate::expand::fields::Gathered;
use crate::expand::{Target, is_marker};

/// What the fields are sent as.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Struct,
    Tuple,
}

/// How a child stands in its container. Each is a method of the library's `Fields` and `Pairs`.
#[derive(Clone, Copy)]
enum Standing<'n> {
    /// It may be left out.
    Field(&'n str),
    /// It may not.
    Entry(&'n str),
    /// It is flattened, but is no struct.
    Part,
}

/// The code for all of a container's children.
pub(super) struct Members {
    /// Its `view` is statements that add to `__pairs`. The others take the children from `__fields`.
    pub(super) code: Code,
    /// See [`Gathered::renamed`].
    pub(super) renamed: TokenStream,
    shape: Shape,
}

/// The reference to a field that [`pattern`] binds.
pub(super) fn local(index: usize) -> TokenStream {
    format_ident!("__field{index}").into_token_stream()
}

pub(super) fn pattern(fields: &Fields, path: &TokenStream) -> TokenStream {
    let (members, locals) = (fields.members(), (0..fields.len()).map(local));
    quote!(#path { #(#members: #locals),* })
}

impl Members {
    pub(super) fn new(
        fields: &Fields,
        shape: Shape,
        outer: &Attributes,
        case: Option<Case>,
        target: &mut Target<'_>,
    ) -> Self {
        let gathered = Gathered::new(fields, outer, case, target);
        let mut members = Self::empty(shape);
        members.renamed = gathered.renamed();
        let mut names = gathered.names.iter().map(|(_, name)| name.as_str());
        for (index, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
            let (ty, own) = (&field.ty, Attributes::of_member(&field.attrs));
            if own.skip {
                if !is_marker(ty) {
                    members.code.view.extend(quote!(__pairs.leave_out();));
                }
            } else if own.flatten && own.read_as.is_none() {
                members.add(flattened(ty, &local(index), target));
            } else if own.flatten {
                let code = value::of_field(ty, &local(index), &own, None, target);
                members.add(child(code, Standing::Part));
            } else {
                let default = gathered.default(&member, ty, &own, target);
                let code = value::of_field(ty, &local(index), &own, default, target);
                let name = names.next().unwrap_or_default();
                members.add(match shape {
                    Shape::Struct => child(code, Standing::Field(name)),
                    Shape::Tuple => child(code, Standing::Entry(name)),
                });
            }
        }
        members
    }

    /// An object whose one entry is a variant's content.
    pub(super) fn only(name: &str, content: Code) -> Self {
        let mut members = Self::empty(Shape::Struct);
        members.add(child(content, Standing::Entry(name)));
        members
    }

    fn empty(shape: Shape) -> Self {
        Self {
            code: Code {
                view: TokenStream::new(),
                is_plain: quote!(true),
                check: quote!(true),
                clean: quote!(true),
            },
            renamed: quote!(&[]),
            shape,
        }
    }

    /// Every child is checked, also after one has failed.
    fn add(&mut self, child: Code) {
        let Code {
            view,
            is_plain,
            check,
            clean,
        } = child;
        self.code.view.extend(quote!(#view;));
        self.code.is_plain.extend(quote!(&& #is_plain));
        self.code.check.extend(quote!(& #check));
        self.code.clean.extend(quote!(& #clean));
    }

    /// The code for the container that has these children.
    pub(super) fn within(self) -> Code {
        let Code {
            view,
            is_plain,
            check,
            clean,
        } = self.code;
        let siblings = quote!(__slot.read_fields(|__pairs| { #view }));
        Code {
            view: match self.shape {
                Shape::Struct => quote!(__viewer.fields(|__pairs| { #view })),
                Shape::Tuple => quote!(__viewer.tuple(|__pairs| { #view })),
            },
            is_plain: quote!(__at.fields(|__fields| #is_plain)),
            check: quote!({
                let __siblings = #siblings;
                __slot.fields(&__siblings, |__fields| #check)
            }),
            clean: quote!({
                let __siblings = #siblings.into_owned();
                __slot.fields(&__siblings, |__fields| #clean)
            }),
        }
    }
}

/// The code for a value as the next child of its container.
fn child(code: Code, standing: Standing<'_>) -> Code {
    let Code {
        view,
        is_plain,
        check,
        clean,
    } = code;
    let (is_plain, view) = (quote!(|__at| #is_plain), quote!(&|__viewer| #view));
    let (method, glance, name) = match standing {
        Standing::Field(name) => (quote!(field), quote!(field), quote!(#name,)),
        Standing::Entry(name) => (quote!(entry), quote!(field), quote!(#name,)),
        Standing::Part => (quote!(part), quote!(part), quote!()),
    };
    let visit = |then| {
        quote!({
            let __slot = __fields.#method(#is_plain, #view);
            __slot.is_none_or(|mut __slot| { let __slot = &mut __slot; #then })
        })
    };
    Code {
        view: quote!(__pairs.#method(#name #view)),
        is_plain: quote!(__fields.#glance(#is_plain)),
        check: visit(check),
        clean: visit(clean),
    }
}

/// The type says for itself whether it brings fields or is one part.
fn flattened(ty: &Type, own: &TokenStream, target: &mut Target<'_>) -> Code {
    let validate = target.validate();
    target.require(ty, &validate);
    let ty = quote!(<#ty as #validate>);
    Code {
        view: quote!(#ty::__view_members(&*#own, __pairs)),
        is_plain: quote!(#ty::__are_members_plain(&*#own, __fields)),
        check: quote!(#ty::__check_members(&*#own, __fields)),
        clean: quote!(#ty::__clean_members(&mut *#own, __fields)),
    }
}
