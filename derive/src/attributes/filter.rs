//! A filter in its typed form, and the constructor call that it stands for.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, Ident, Path, Result};

use super::ungrouped;
use crate::table::Constructor;

/// A path, with optional arguments and then any method calls.
pub(crate) struct Filter {
    path: Path,
    pub(crate) arguments: Vec<Expr>,
    pub(crate) methods: Vec<syn::ExprMethodCall>,
}

impl Parse for Filter {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let written: Expr = input.parse()?;
        Self::of(&written).ok_or_else(|| {
            Error::new_spanned(
                &written,
                "expected a filter such as `trim` or `min(3)`, or `rule = \"...\"`",
            )
        })
    }
}

impl Filter {
    pub(crate) fn of(written: &Expr) -> Option<Self> {
        match ungrouped(written) {
            Expr::Path(name) if name.qself.is_none() => Some(Self {
                path: name.path.clone(),
                arguments: Vec::new(),
                methods: Vec::new(),
            }),
            Expr::Call(call) => {
                let name = Self::of(&call.func)
                    .filter(|name| name.arguments.is_empty() && name.methods.is_empty())?;
                Some(Self {
                    arguments: call.args.iter().cloned().collect(),
                    ..name
                })
            }
            Expr::MethodCall(call) => {
                let mut filter = Self::of(&call.receiver)?;
                filter.methods.push(call.clone());
                Some(filter)
            }
            _ => None,
        }
    }

    pub(super) fn name(&self) -> TokenStream {
        self.path.to_token_stream()
    }

    /// Its name, if it is one of `reqsieve::filters`.
    pub(crate) fn built_in(&self) -> Option<&Ident> {
        let first = self.path.segments.first()?;
        (self.path.segments.len() == 1 && self.path.leading_colon.is_none()).then_some(&first.ident)
    }

    /// What is known of it, if it is one of `reqsieve::filters`.
    pub(crate) fn constructor(&self) -> Option<&'static Constructor> {
        Constructor::named(self.built_in()?)
    }

    /// Where its name stands.
    pub(crate) fn span(&self) -> Span {
        self.path.span()
    }

    /// The call of its constructor.
    pub(crate) fn call(&self, krate: &Path) -> TokenStream {
        let combines = self.constructor().is_some_and(Constructor::takes_rules);
        let argument = |written: &Expr| {
            if combines {
                nested(written, krate)
            } else {
                written.to_token_stream()
            }
        };
        let (path, arguments) = (&self.path, self.arguments.iter().map(argument));
        // The whole path stands at the filter's name, so that the compiler's errors point there.
        let module = self.built_in().map(|name| {
            let tokens = quote!(#krate::filters::).into_iter().map(|mut token| {
                // A macro's `$crate` knows its crate only by its span.
                if token.to_string() != "$crate" {
                    token.set_span(name.span());
                }
                token
            });
            tokens.collect::<TokenStream>()
        });
        let methods = self.methods.iter().map(|call| {
            let (method, types, arguments) = (
                &call.method,
                &call.turbofish,
                call.args.iter().map(argument),
            );
            quote_spanned!(method.span()=> .#method #types(#(#arguments),*))
        });
        let call = quote_spanned!(path.span()=> #module #path(#(#arguments),*) #(#methods)*);
        if self.built_in().is_none() && self.methods.iter().any(|call| call.method == "code") {
            return quote!(({ use #krate::__derive::WithCode as _; #call }));
        }
        call
    }
}

/// An argument of a filter that takes rules. In it, a built-in filter's name and a path in lower
/// case are filters too. Constants, literals and the user's own functions stay as they are.
fn nested(written: &Expr, krate: &Path) -> TokenStream {
    let is_lower = |name: &Ident| !name.to_string().starts_with(char::is_uppercase);
    let is_filter = |filter: &Filter| match filter.built_in() {
        Some(name) => Constructor::named(name).is_some(),
        None => filter
            .path
            .segments
            .iter()
            .all(|segment| is_lower(&segment.ident)),
    };
    match ungrouped(written) {
        Expr::Array(array) => {
            let rules = array.elems.iter().map(|rule| nested(rule, krate));
            quote!([#(#krate::Rule::new() | #rules),*])
        }
        Expr::Binary(both) if matches!(both.op, BinOp::BitOr(_)) => {
            let (first, then) = (nested(&both.left, krate), nested(&both.right, krate));
            quote!(#krate::Rule::new() | #first | #then)
        }
        _ => Filter::of(written)
            .filter(is_filter)
            .map_or_else(|| written.to_token_stream(), |filter| filter.call(krate)),
    }
}
