//! What a `macro_rules!` has put into an attribute.
//!
//! It passes an expression on within invisible brackets. The compiler ignores those in a derive's
//! output, so `$limit * 2` with `2 + 3` would come to 8.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Expr;

/// An expression without its invisible brackets.
pub(crate) fn ungrouped(written: &Expr) -> &Expr {
    match written {
        Expr::Group(group) => ungrouped(&group.expr),
        _ => written,
    }
}

/// Puts real parentheses around each fragment that has an operator and is itself an operand.
pub(super) fn with_parentheses(tokens: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else {
            continue;
        };
        let mut delimiter = group.delimiter();
        if delimiter == Delimiter::None && !stands_alone(&tokens, at) && has_operator(group) {
            delimiter = Delimiter::Parenthesis;
        }
        // A group that is made anew has only one span for both its brackets.
        if delimiter != group.delimiter() || holds_fragment(group) {
            let mut changed = Group::new(delimiter, with_parentheses(group.stream()));
            changed.set_span(group.span());
            tokens[at] = changed.into();
        }
    }
    tokens.into_iter().collect()
}

fn holds_fragment(group: &Group) -> bool {
    group.stream().into_iter().any(|token| match token {
        TokenTree::Group(inner) => inner.delimiter() == Delimiter::None || holds_fragment(&inner),
        _ => false,
    })
}

/// Whether the token is a whole item of a list, or the whole value of `name = value`.
fn stands_alone(tokens: &[TokenTree], at: usize) -> bool {
    let is =
        |token: &TokenTree, mark| matches!(token, TokenTree::Punct(own) if own.as_char() == mark);
    let starts_item = match &tokens[..at] {
        [] => true,
        [.., TokenTree::Ident(_), last] if is(last, '=') => true,
        [.., last] => is(last, ','),
    };
    starts_item && tokens.get(at + 1).is_none_or(|next| is(next, ','))
}

fn has_operator(fragment: &Group) -> bool {
    syn::parse2(fragment.stream()).is_ok_and(|expression| {
        matches!(
            ungrouped(&expression),
            Expr::Binary(_)
                | Expr::Cast(_)
                | Expr::Closure(_)
                | Expr::Range(_)
                | Expr::Reference(_)
                | Expr::Unary(_)
        )
    })
}
