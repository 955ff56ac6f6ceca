//! Finds mistakes in attributes that compile: warnings, or errors under `#[sieve(strict)]`.
//!
//! A warning on sound code is a bug, so each check stays silent where it cannot be sure. Rule
//! strings and plugins are left to `Registry::check_all`.

mod arguments;
mod bounds;
mod kinds;
mod literal;
mod output;

use proc_macro2::{Span, TokenStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Field, Meta, Token};

use crate::attributes::{Attributes, Step};
use crate::table::NAMESPACES;
use kinds::Wanted;
pub(crate) use output::{as_error, expand};

/// A mistake, or what is one if the compiler finds that its condition holds.
pub(crate) struct Mistake {
    span: Span,
    message: String,
    condition: Condition,
}

enum Condition {
    Always,
    /// No value of this type is what a filter wants.
    Never(TokenStream, Wanted),
    /// The derived type implements `Deserialize`. A derive cannot see the others in its list.
    IsDeserialize,
}

/// What is known of the value that some attributes are for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Subject<'s> {
    /// The type whose `Sieve` reads it.
    pub(crate) ty: Option<&'s TokenStream>,
    /// What clients call the fields of its struct.
    pub(crate) siblings: Option<&'s [String]>,
}

impl Mistake {
    fn certain(span: Span, message: String) -> Self {
        Self {
            span,
            message,
            condition: Condition::Always,
        }
    }
}

/// The mistakes of a field, which `#[allow(deprecated)]` on that field accepts.
pub(crate) fn of_field(field: &Field, own: &Attributes, subject: Subject<'_>) -> Vec<Mistake> {
    if are_allowed(&field.attrs) {
        return Vec::new();
    }
    if own.skip {
        return only_sieve_skips(field, own).into_iter().collect();
    }
    of_value(own, subject)
}

/// The mistakes in the attributes of a field, a variant or a type.
pub(crate) fn of_value(attributes: &Attributes, subject: Subject<'_>) -> Vec<Mistake> {
    let mut found = Vec::from_iter(wrong_namespace(attributes));
    // An item that could not be read may have been the one that makes the others right.
    let ty = subject.ty.filter(|_| attributes.errors.is_empty());
    let place = kinds::Place { ty, depth: 0 };
    in_place(attributes, place, subject.siblings, &mut found);
    found
}

fn in_place(
    attributes: &Attributes,
    place: kinds::Place<'_>,
    siblings: Option<&[String]>,
    found: &mut Vec<Mistake>,
) {
    in_steps(&attributes.steps, place, siblings, found);
    found.extend(kinds::without_entries(attributes, place));
    if let Some(each) = &attributes.each {
        in_place(each, place.of_entries(), siblings, found);
    }
    // Whatever a key is parsed to, its filters see text.
    let text = quote::quote!(::core::primitive::str);
    let key = kinds::Place {
        ty: place.ty.map(|_| &text),
        depth: 0,
    };
    in_steps(&attributes.keys, key, siblings, found);
}

fn in_steps(
    steps: &[Step],
    place: kinds::Place<'_>,
    siblings: Option<&[String]>,
    found: &mut Vec<Mistake>,
) {
    found.extend(kinds::unsuited(steps, place));
    found.extend(bounds::crossed(steps, place));
    for step in steps {
        if let Step::Filter(filter) = step {
            found.extend(arguments::wrong(filter, siblings));
        }
    }
}

fn wrong_namespace(attributes: &Attributes) -> Option<Mistake> {
    let from = attributes.from.as_ref()?;
    let written = literal::text(from)?;
    let lower = written.to_lowercase();
    let meant = NAMESPACES
        .iter()
        .find(|known| {
            known.name != written && (known.name == lower || known.mistaken_for.contains(&&*lower))
        })?
        .name;
    let message = format!(
        "no built-in namespace is called `{written}`, so this reads the file `{written}.ini`; write `from = \"{meant}\"`"
    );
    Some(Mistake::certain(from.span(), message))
}

/// `#[garde(skip)]` means "do not check". Renamed to `#[sieve(skip)]`, it drops what was sent.
fn only_sieve_skips(field: &Field, own: &Attributes) -> Option<Mistake> {
    if own.is_skipped_by_serde || crate::expand::is_marker(&field.ty) {
        return None;
    }
    let message = "serde reads this field, but `skip` replaces what was sent by a default; \
        remove `skip` to read it without checks, or write `#[serde(skip)]` to leave it out of both";
    Some(Mistake {
        span: own.span_of("skip")?,
        message: message.to_owned(),
        condition: Condition::IsDeserialize,
    })
}

/// Whether the item has `#[allow(deprecated)]`. The compiler does not apply that to a derive's code.
fn are_allowed(attributes: &[Attribute]) -> bool {
    let lists = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("allow"))
        .filter_map(|allow| {
            allow
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .ok()
        });
    lists
        .flatten()
        .any(|lint| lint.path().is_ident("deprecated") || lint.path().is_ident("warnings"))
}
