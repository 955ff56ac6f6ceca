//! Filters that cannot take the field's type, as `email` on a `u32`.
//!
//! A value that has passed a filter must end as the field's type. If no later step can change its
//! kind, the filter must therefore suit that type. Which kind a type has is for the compiler to say:
//! see `typed/kinds.rs` in core.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Path;

use super::literal::Amount;
use super::{Condition, Mistake};
use crate::attributes::{Attributes, Filter, Step};
use crate::table::{Constructor, Effect, Kind, Parameter};

/// In the order of the parameters of `OneOf`.
pub(super) const ALL: [Kind; 6] = [
    Kind::Text,
    Kind::Number,
    Kind::Bool,
    Kind::List,
    Kind::Map,
    Kind::File,
];

/// A value of a type, or the entries within it.
#[derive(Clone, Copy)]
pub(super) struct Place<'p> {
    pub(super) ty: Option<&'p TokenStream>,
    /// How many `each` lead to it.
    pub(super) depth: usize,
}

/// The kinds that a filter suits, asked of a value or of the entries within it.
pub(super) struct Wanted {
    kinds: Vec<Kind>,
    depth: usize,
}

impl Wanted {
    /// The argument for the trait `Never`.
    pub(super) fn to_type(&self, krate: &Path) -> TokenStream {
        let flags = ALL.map(|kind| self.kinds.contains(&kind));
        let mut wanted = quote!(#krate::__derive::kinds::OneOf<#(#flags),*>);
        for _ in 0..self.depth {
            wanted = quote!(#krate::__derive::kinds::Entries<#wanted>);
        }
        wanted
    }
}

impl Place<'_> {
    pub(super) fn of_entries(self) -> Self {
        Self {
            depth: self.depth + 1,
            ..self
        }
    }

    /// The condition that the value here is of none of these kinds, if that can be.
    pub(super) fn is_never(self, kinds: &[Kind]) -> Option<Condition> {
        if ALL.iter().all(|kind| kinds.contains(kind)) {
            return None;
        }
        let wanted = Wanted {
            kinds: kinds.to_vec(),
            depth: self.depth,
        };
        Some(Condition::Never(self.ty?.clone(), wanted))
    }
}

pub(super) fn unsuited(steps: &[Step], place: Place<'_>) -> Vec<Mistake> {
    let last_conversion = steps
        .iter()
        .rposition(|step| step.effect() == Effect::Converts);
    let mut found = Vec::new();
    for step in &steps[last_conversion.unwrap_or(0)..] {
        let Step::Filter(filter) = step else { continue };
        let Some(constructor) = filter.constructor() else {
            continue;
        };
        let (mut suits, because) = if has_unit(filter, constructor) {
            (vec![Kind::File], "with a unit takes a file")
        } else {
            (constructor.suits.to_vec(), constructor.because)
        };
        // A `bool` is also read from the text or number that a conversion has made of it.
        if last_conversion.is_some()
            && (suits.contains(&Kind::Text) || suits.contains(&Kind::Number))
        {
            suits.push(Kind::Bool);
        }
        let name = constructor.name;
        let (subject, advice) = match place.depth {
            0 if suits.contains(&Kind::List) => ("this type is", String::new()),
            0 => (
                "this type is",
                format!("; for the entries of a list, write `each({name})`"),
            ),
            _ => ("these entries are", String::new()),
        };
        found.extend(place.is_never(&suits).map(|condition| Mistake {
            span: filter.span(),
            message: format!("no value can pass: `{name}` {because}, which {subject} not{advice}"),
            condition,
        }));
    }
    found
}

/// `each` or `keys` on a type that has none.
pub(super) fn without_entries(attributes: &Attributes, place: Place<'_>) -> Vec<Mistake> {
    let needs: [(_, &[Kind], _); 2] = [
        ("each", &[Kind::List, Kind::Map], "entries, such as a `Vec`"),
        ("keys", &[Kind::Map], "keys, such as a `HashMap`"),
    ];
    let mistake = |(name, kinds, needed)| {
        Some(Mistake {
            span: attributes.span_of(name)?,
            message: format!("`{name}` needs a type that has {needed}"),
            condition: place.is_never(kinds)?,
        })
    };
    needs.into_iter().filter_map(mistake).collect()
}

fn has_unit(filter: &Filter, constructor: &Constructor) -> bool {
    let mut arguments = filter.arguments.iter().zip(constructor.parameters);
    arguments.any(|(argument, parameter)| {
        matches!(parameter, Parameter::Bound { unit: true, .. })
            && Amount::of(argument).is_some_and(|amount| !amount.unit.is_empty())
    })
}
