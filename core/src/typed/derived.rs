//! What the code of `#[derive(Sieve)]` calls. None of it is public API.

use std::str::FromStr;

pub use super::blank_text::with_blankable_texts;
pub use super::checks::*;
use super::collections::container;
pub use super::deserialize::Serde;
pub use super::keys::{DerivedType, check_key, is_generic_called, unreachable_key_rules};
use super::reader::{has_members, mismatch};
pub use super::shown_errors::{ParsedShowingError, read_converted_showing_error};
use super::singles::{parse, required};
pub use super::tuples::{read_tuple, tuple_field};
use super::{Members, Reader, Sieve};
use crate::compile::Plan;
use crate::plugin::{Fault, Scope, ensure};
use crate::rule::Presence;
use crate::rule::{Flattening, MemberList, NamedType, RustShape, Union, Variants};
pub use crate::rule::{Selector, Variant};
pub use crate::run::Plain;
use crate::run::{Reading, variants};
use crate::{Field, Map, Pipeline, Registry, Rule, RuleError, Value};

/// [`Sieve::field`] of a struct, or of a variant with these fields.
pub fn struct_field(members: MemberList) -> Field {
    container(Map::default())
        .members(members)
        .fitting(has_members)
}

/// [`Sieve::read`] of the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_struct<'a, T>(
    mut reader: Reader<'_, 'a>,
    read: impl FnOnce(&mut Members<'_, 'a>) -> Option<T>,
) -> Option<T> {
    reader.check_fit(has_members)?;
    Members(reader.children()).read_all(read)
}

/// [`Sieve::field`] of `struct Unit;`. serde takes null for it; a form has only an empty object.
pub fn unit_struct_field(field: Field) -> Field {
    let mut field = field.fitting(|value, scope| {
        ensure(!scope.is_exact())
            .map_err(|fault| fault.code("invalid"))
            .and(has_members(value, scope))
    });
    field.implied.presence = Presence::PresentOrNull;
    field
}

/// [`Sieve::read`] of the same.
pub fn read_unit_struct<'a, T>(
    reader: Reader<'_, 'a>,
    unit: T,
    read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
) -> Option<T> {
    if reader.scope().is_exact() || reader.value().is_some_and(Value::is_null) {
        <()>::read(reader).map(|()| unit)
    } else {
        read(reader)
    }
}

/// What flattening a type adds to a struct's members.
pub fn members_of(list: MemberList) -> Vec<(&'static str, Field)> {
    let mut members = list();
    for (_, field) in &mut members {
        field.implied.docs.flattened_from.get_or_insert(list);
    }
    members
}

/// What flattening anything but a struct adds to a struct's members.
pub fn as_part(mut field: Field) -> Vec<(&'static str, Field)> {
    let shares = field
        .union
        .as_ref()
        .is_some_and(|union| union.selector != Selector::Key && !union.is_adjacent);
    field.implied.flattening = Some(if shares {
        Flattening::Shares
    } else {
        Flattening::UsesUp
    });
    vec![("", field)]
}

/// Reads what [`as_part`] added.
pub fn read_part<'a, T>(
    members: &mut Members<'_, 'a>,
    mut read: impl FnMut(Reader<'_, 'a>) -> Option<T>,
) -> Option<T> {
    match members.0.next_part(|visit| read(Reader::new(visit))) {
        Reading::Made(part) => Some(part),
        Reading::Failed => None,
        Reading::Nothing => members.fail(
            None,
            Fault::internal("a flattened field was read but not declared"),
        ),
    }
}

/// Gives a field other names.
pub fn aliased(mut field: Field, aliases: &[&str]) -> Field {
    field
        .implied
        .aliases
        .extend(aliases.iter().map(|alias| (*alias).to_owned()));
    field
}

/// Adds to the rule for a map's keys.
pub fn keys(mut field: Field, rule: Rule) -> Field {
    let shape = field.implied.shape;
    if !matches!(shape, RustShape::Map { .. }) && !shape.takes_any() {
        return field.rule(Rule::broken(
            "`keys` needs a type that has keys, such as a `HashMap`",
        ));
    }
    field.implied.keys = field.implied.keys | rule;
    field.implied.docs.adds_rules = true;
    field.implied.validity.add_rules();
    field
}

/// Reads a type through the one that it is made from. The conversion's own error is left out of the
/// report, since it may quote the value.
#[inline]
pub fn read_converted<'a, T: Sieve<'a>, U: TryFrom<T>>(reader: Reader<'_, 'a>) -> Option<U> {
    reader.convert(|raw: T| U::try_from(raw).map_err(|_| Fault::new().code("invalid")))
}

/// The field of a type that has a Rust default. `is_types_own` if that is the type's `Default`.
pub fn optional(mut field: Field, is_types_own: bool) -> Field {
    field.implied.docs.may_default_to_true = !is_types_own && field.implied.unsent.is_some();
    field.implied.docs.has_rust_default = field.implied.presence != Presence::Optional;
    field.with_presence(Presence::Optional)
}

/// Gives a field or a variant its doc comment.
pub fn documented(mut field: Field, comment: &'static str) -> Field {
    field.implied.docs.comment = Some(comment);
    field
}

/// Marks a field as that of a derived type. `own` is the type's [`Sieve::field`].
pub fn named(
    mut field: Field,
    path: &'static str,
    comment: Option<&'static str>,
    own: fn() -> Field,
) -> Field {
    field.implied.docs.named_type = Some(NamedType {
        path,
        comment,
        field: own,
    });
    field.implied.docs.adds_rules = false;
    field
}

/// Whether a Rust default takes the place of this value.
#[inline]
pub fn takes_default<'a, T: Sieve<'a>>(reader: &Reader<'_, 'a>) -> bool {
    match reader.value() {
        Some(Value::Absent) => true,
        Some(Value::Null) => !T::__HOLDS_NULL && !reader.scope().is_exact(),
        _ => false,
    }
}

/// An enum whose variants have no content.
pub trait UnitEnum<'a>: Sized {
    /// The variants' names, for a fault to list.
    const NAMES: &'static [&'static str];

    /// The variant of this name or alias.
    fn named(name: &str) -> Option<Self>;
}

#[inline]
fn unit_variant<'a, T: UnitEnum<'a>>(value: &Value<'_>, scope: &Scope<'_>) -> Result<T, Fault> {
    // serde also takes `{"name": null}`.
    let key = || {
        value
            .as_map()
            .filter(|map| scope.is_exact() && map.len() == 1 && map.entry(0).is_null())
            .map(|map| map.key(0))
    };
    let name = value
        .as_str()
        .or_else(key)
        .ok_or_else(|| mismatch(value, "text"))?;
    T::named(name).ok_or_else(|| {
        Fault::case("choice").with("values", Value::List(T::NAMES.iter().copied().collect()))
    })
}

/// [`Sieve::field`] of a unit enum that takes these names and aliases, or without them any name.
pub fn unit_enum_field<'a, T: UnitEnum<'a>>(names: Option<&[&str]>) -> Field {
    required("string")
        .described_as(names.map_or_else(Rule::new, |names| Rule::filter("in", &names)))
        .fitting(|value, scope| unit_variant::<T>(value, scope).map(drop))
}

/// [`Sieve::read`] of a unit enum.
#[inline]
pub fn read_unit_enum<'a, T: UnitEnum<'a>>(reader: Reader<'_, 'a>) -> Option<T> {
    reader.single(unit_variant)
}

/// [`Sieve::__from_plain`] of a unit enum.
#[inline]
pub fn plain_unit_enum<'a, T: UnitEnum<'a>>(plain: Plain<'_, 'a>) -> Option<T> {
    match plain {
        Plain::Text(name) | Plain::DefaultText(name) => T::named(name),
        _ => None,
    }
}

/// [`Sieve::field`] of an enum with content.
pub fn enum_field(selector: Selector, is_adjacent: bool, variants: fn() -> Vec<Variant>) -> Field {
    let mut field = match selector {
        Selector::Key => required(""),
        Selector::Tag(_) => container(Map::default()).fitting(has_members),
        Selector::Trial => Field::default().with_presence(Presence::Present),
    };
    let variants = Variants::OfEnum(variants);
    field.union = Some(Union {
        selector,
        variants,
        is_adjacent,
    });
    field
}

/// [`Sieve::read`] of an enum with content. `read` gets the variant's index.
#[inline]
pub fn read_enum<'a, T>(
    mut reader: Reader<'_, 'a>,
    mut read: impl FnMut(usize, Reader<'_, 'a>) -> Option<T>,
) -> Option<T> {
    variants::read_enum(&mut reader.0, |index, visit| {
        read(index, Reader::new(visit))
    })
}

/// Reads any type through its `FromStr`.
#[derive(Debug)]
pub struct Parsed<T>(pub T);

impl<'a, T: FromStr> Sieve<'a> for Parsed<T> {
    fn field() -> Field {
        required("string").fitting(|value, scope| parse::<T>(value, scope).map(drop))
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.single(parse).map(Self)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        match plain {
            Plain::Text(text) => text.parse().ok().map(Self),
            _ => None,
        }
    }
}

/// Compiles a type's rules for `Registry::check_all`: a struct's as those of a whole input, and
/// any other's as those of a field.
///
/// # Errors
/// A rule cannot work.
pub fn check<T: Sieve<'static>>(registry: &Registry) -> Result<Pipeline, RuleError> {
    Ok(Pipeline(match T::field() {
        field if field.implied.members.is_some() => {
            let with_all = |first| crate::lint::with_errors_of_members(first, &field, registry);
            T::rules(registry).map_err(with_all)?.to_rule_set().plan
        }
        field => Plan::single(field, registry)?.into(),
    }))
}

/// Changes the field of a list's or map's entries.
pub fn each(mut field: Field, change: impl FnOnce(Field) -> Field) -> Field {
    let has_entries = field.fields.iter().any(|(path, _)| path == "*");
    if !has_entries && !field.implied.conversion.is_empty() {
        return field.rule(Rule::broken(
            "`each` needs a type that has entries, such as a `Vec`",
        ));
    }
    field.implied.validity.add_rules();
    field = field.field("*", Field::default());
    if let Some((_, entry)) = field.fields.iter_mut().find(|(path, _)| path == "*") {
        let had_rules = std::mem::take(&mut entry.implied.docs.adds_rules);
        *entry = change(std::mem::take(entry));
        field.implied.docs.adds_rules |= entry.implied.docs.adds_rules;
        entry.implied.docs.adds_rules |= had_rules;
    }
    field
}

/// Adds a flattened field's attributes to what it brings: `settings` to each of a struct's fields
/// that has none of its own, and `filters` to a map or an enum.
pub fn flattened(
    members: Vec<(&'static str, Field)>,
    settings: impl FnOnce(Field) -> Field,
    filters: Option<fn(Field) -> Field>,
) -> impl Iterator<Item = (&'static str, Field)> {
    let shared = settings(Field::default());
    let is_part = matches!(&members[..], [(_, only)] if only.implied.flattening.is_some());
    members.into_iter().map(move |(name, own)| {
        let mut field = shared.clone();
        field.merge(own);
        match filters {
            Some(filters) if is_part => (name, filters(field)),
            Some(_) => (
                name,
                field.rule(Rule::broken(
                    "a flattened struct takes no filters: put them on its fields",
                )),
            ),
            None => (name, field),
        }
    })
}

/// Gives `.code("…")` to a plugin's builder in an attribute, unless it has a method of that name.
pub trait WithCode: Into<Rule> {
    /// See [`Rule::code`].
    fn code(self, code: impl Into<String>) -> Rule {
        self.into().code(code)
    }
}

impl<R: Into<Rule>> WithCode for R {}
