//! What the code of `#[derive(Sieve)]` calls. Only [`Blame`] is public API.

use std::borrow::Cow;
use std::str::FromStr;

use super::collections::container;
use super::reader::{has_members, mismatch};
use super::singles::{parse, required};
use super::{Members, Reader, Sieve};
use crate::compile::Plan;
use crate::plugin::{Fault, Verdict};
pub use crate::rule::{Selector, Variant};
use crate::rule::{Union, Variants};
use crate::run::variants;
use crate::{Field, Map, Pipeline, Registry, Rule, RuleError, Value};

/// What a check of a whole struct has found. A bare [`Fault`] converts into one that blames the
/// struct itself.
#[derive(Debug)]
pub struct Blame {
    field: Option<Cow<'static, str>>,
    fault: Fault,
}

impl Blame {
    /// Blames a field, by its name or by a dotted path such as `items.2.sku`. The struct's own
    /// fields may also go by their Rust names.
    pub fn field(field: impl Into<Cow<'static, str>>, fault: Fault) -> Self {
        Self {
            field: Some(field.into()),
            fault,
        }
    }
}

impl From<Fault> for Blame {
    fn from(fault: Fault) -> Self {
        Self { field: None, fault }
    }
}

/// A struct with named fields, which may be flattened into another.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be flattened",
    label = "not a struct with named fields that derives `Sieve`"
)]
pub trait Struct<'a>: Sized {
    /// The fields, by the client's names.
    fn members() -> Vec<(&'static str, Field)>;

    /// Reads every one of them, also after one has failed.
    fn read_members(members: &mut Members<'_, 'a>) -> Option<Self>;
}

/// [`Sieve::field`] of a struct.
pub fn struct_field<'a, T: Struct<'a>>() -> Field {
    container(Map::default())
        .members(T::members)
        .fitting(has_members)
}

/// [`Sieve::read`] of a struct.
#[inline]
pub fn read_struct<'a, T: Struct<'a>>(reader: Reader<'_, 'a>) -> Option<T> {
    let mut members = reader.members()?;
    let made = T::read_members(&mut members);
    members.finish()?;
    made
}

/// Reports what a check of the whole struct found, and says whether it passed. `renamed` pairs
/// Rust names with the client's.
#[inline]
pub fn passes(
    members: &mut Members<'_, '_>,
    verdict: Result<(), impl Into<Blame>>,
    renamed: &[(&str, &str)],
) -> bool {
    verdict
        .map_err(|blame| report(members, blame.into(), renamed))
        .is_ok()
}

#[cold]
fn report(members: &mut Members<'_, '_>, blame: Blame, renamed: &[(&str, &str)]) {
    let field = blame.field.map(|path| {
        let (first, rest) = path.split_at(path.find('.').unwrap_or(path.len()));
        let found = renamed.iter().find(|(rust, _)| *rust == first);
        let first = found.map_or(first.into(), |(_, name)| name.replace('.', "\\."));
        first + rest
    });
    members.fail::<()>(field.as_deref(), blame.fault.or_code("invalid"));
}

/// Reads a value, and lets a function judge it.
#[inline]
pub fn read_checked<'a, T>(
    reader: Reader<'_, 'a>,
    read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
    check: impl FnOnce(&T) -> Verdict,
) -> Option<T> {
    reader.read_then(read, |value| match check(&value) {
        Ok(()) => Ok(value),
        Err(fault) => Err(fault.or_code("invalid")),
    })
}

/// The field of a type that has a Rust default.
pub fn optional(field: Field) -> Field {
    field.implied_presence("nullable")
}

/// Whether a Rust default takes the place of this value.
#[inline]
pub fn takes_default<'a, T: Sieve<'a>>(reader: &Reader<'_, 'a>) -> bool {
    match reader.value() {
        Some(Value::Absent) => true,
        Some(Value::Null) => !T::__HOLDS_NULL,
        _ => false,
    }
}

/// A field whose rule has `blankable`, which the `required` of its type would defeat.
pub fn blankable(mut field: Field) -> Field {
    if field.implied.presence == Rule::from("required") {
        field.implied.presence = "present".into();
    }
    field
}

/// An enum whose variants have no content.
pub trait UnitEnum<'a>: Sized {
    /// The variants' names, for a fault to list.
    const NAMES: &'static [&'static str];

    /// The variant of this name or alias.
    fn named(name: &str) -> Option<Self>;
}

#[inline]
fn unit_variant<'a, T: UnitEnum<'a>>(value: &Value<'_>) -> Result<T, Fault> {
    let name = value.as_str().ok_or_else(|| mismatch(value, "text"))?;
    T::named(name).ok_or_else(|| {
        Fault::case("choice").with("values", Value::List(T::NAMES.iter().copied().collect()))
    })
}

/// [`Sieve::field`] of a unit enum that takes these names and aliases.
pub fn unit_enum_field<'a, T: UnitEnum<'a>>(names: &[&str]) -> Field {
    required("string")
        .described_as(Rule::filter("in", &names))
        .fitting(|value, _| unit_variant::<T>(value).map(drop))
}

/// [`Sieve::read`] of a unit enum.
#[inline]
pub fn read_unit_enum<'a, T: UnitEnum<'a>>(reader: Reader<'_, 'a>) -> Option<T> {
    reader.single(unit_variant)
}

/// [`Sieve::field`] of an enum with content.
pub fn enum_field(selector: Selector, variants: fn() -> Vec<Variant>) -> Field {
    let mut field = match selector {
        Selector::Key => required(""),
        Selector::Tag(_) => container(Map::default()).fitting(has_members),
        Selector::Trial => Field::default().implied_presence("present"),
    };
    let variants = Variants::OfEnum(variants);
    field.union = Some(Union { selector, variants });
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
        required("string").fitting(|value, _| parse::<T>(value).map(drop))
    }

    #[inline]
    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.single(parse).map(Self)
    }
}

/// Compiles a type's rules for `Registry::check_all`: a struct's as those of a whole input, and
/// any other's as those of a field.
///
/// # Errors
/// A rule cannot work.
pub fn check<T: Sieve<'static>>(registry: &Registry) -> Result<Pipeline, RuleError> {
    Ok(Pipeline(match T::field() {
        field if field.implied.members.is_some() => T::rules(registry)?.to_rule_set().plan,
        field => Plan::single(field, registry)?.into(),
    }))
}

/// Changes the field of a list's or map's entries.
pub fn each(mut field: Field, change: impl FnOnce(Field) -> Field) -> Field {
    match field.fields.iter_mut().find(|(path, _)| path == "*") {
        Some((_, entry)) => *entry = change(std::mem::take(entry)),
        None if field.implied.conversion == Rule::new() => {
            return field.field("*", change(Field::default()));
        }
        None => {
            return field.rule(Rule::broken(
                "`each` needs a type that has entries, such as a `Vec`",
            ));
        }
    }
    field
}

/// Gives a flattened struct's fields the source and messages that they do not have themselves.
pub fn inherit(
    members: Vec<(&'static str, Field)>,
    settings: impl FnOnce(Field) -> Field,
) -> impl Iterator<Item = (&'static str, Field)> {
    let shared = settings(Field::default());
    members.into_iter().map(move |(name, own)| {
        let mut field = shared.clone();
        field.merge(own);
        (name, field)
    })
}
