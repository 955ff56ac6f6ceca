//! [`Sieve`] for values without children. The implied rules name filters of
//! `reqsieve-filters-std`.

use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::reader::mismatch;
use super::{Reader, Sieve, native, range};
use crate::plugin::{Fault, Scope, TypedValue};
use crate::rule::{Presence, RustShape};
use crate::run::Plain;
use crate::{Field, Number, Upload, Value};

/// A field that must be sent.
pub(crate) fn required(type_rule: &str) -> Field {
    Field::default()
        .with_presence(Presence::Required)
        .implied_type(type_rule)
}

/// Makes a Rust type of a clean value. [Exact](Scope::is_exact) input is to be taken as
/// `serde_json` takes it.
pub(crate) type Convert<T> = fn(&Value<'_>, &Scope<'_>) -> Result<T, Fault>;

/// Implements `Sieve` from a type's field, its [`Convert`], and the plain values that it takes.
macro_rules! single {
    ($($target:ty => $field:expr, $convert:expr $(, $plain:pat => $made:expr)*;)*) => {$(
        impl<'a> $crate::Sieve<'a> for $target {
            fn field() -> $crate::Field {
                $field.fitting(|value, scope| {
                    let convert: $crate::typed::singles::Convert<Self> = $convert;
                    convert(value, scope).map(drop)
                })
            }

            #[inline]
            fn read(reader: $crate::typed::Reader<'_, 'a>) -> Option<Self> {
                reader.single::<Self>($convert)
            }

            #[inline]
            fn __from_plain(_plain: $crate::run::Plain<'_, 'a>) -> Option<Self> {
                $(if let $plain = _plain {
                    return $made;
                })*
                None
            }
        }
    )*};
}

/// Implements [`Sieve`] for types that are parsed from text, from the field of each.
macro_rules! parsed {
    ($($target:ty => $field:expr;)*) => {
        $crate::typed::singles::single! {$(
            $target => $field, $crate::typed::singles::parse,
            $crate::run::Plain::Text(text) => text.parse().ok();
        )*}
    };
}

#[cfg(feature = "jiff")]
pub(crate) use parsed;
pub(crate) use single;

/// The parser's own error is left out of the report, since it may quote the text.
#[inline]
pub(crate) fn parse<T: FromStr>(value: &Value<'_>, _: &Scope<'_>) -> Result<T, Fault> {
    let text = value.as_str().ok_or_else(|| mismatch(value, "text"))?;
    text.parse().map_err(|_| Fault::new().code("invalid"))
}

/// A field whose type prints each value in one way, however the client has spelt it.
pub(crate) fn printed<T: FromStr + ToString>(type_rule: &str) -> Field {
    required(type_rule).typed_by(|value| {
        let typed: T = value.as_str()?.parse().ok()?;
        Some(TypedValue::Text(typed.to_string()))
    })
}

/// A form leaves out a checkbox that is not ticked, so there an absent value is `false`.
fn checkbox() -> Field {
    let mut field = required("boolean");
    field.implied.unsent = Some(false.into());
    field
}

single! {
    bool => checkbox(), |value, scope| (if scope.is_exact() { value.as_bool() } else { value.to_bool() }).ok_or_else(|| mismatch(value, "boolean")),
        Plain::Bool(flag) => Some(flag);
    Upload => native::file(required("")), |value, _| value.as_file().cloned().ok_or_else(|| mismatch(value, "file"));
    f64 => required("float"), |value, scope| float(value, scope, Self::MAX, |nearest| nearest),
        Plain::Fraction(nearest) => Some(nearest), Plain::Integer(whole) => Some(whole as Self);
    f32 => native::single_precision(required("float")), |value, scope| float(value, scope, Self::MAX, |nearest| nearest as Self),
        Plain::Fraction(nearest) => native::plain_f32(nearest), Plain::Integer(whole) => native::plain_f32(whole as f64);
}

parsed! {
    char => required("string|size:1");
    IpAddr => printed::<Self>("string|ip");
    Ipv4Addr => printed::<Self>("string|ipv4");
    Ipv6Addr => printed::<Self>("string|ipv6");
    SocketAddr => printed::<Self>("string");
}
#[cfg(feature = "url")]
parsed! { url::Url => printed::<Self>("string|url"); }
#[cfg(feature = "uuid")]
parsed! { uuid::Uuid => printed::<Self>("string|uuid"); }

#[cfg_attr(not(debug_assertions), inline(always))]
fn float<T: Copy + Into<f64>>(
    value: &Value<'_>,
    scope: &Scope<'_>,
    max: T,
    narrow: fn(f64) -> T,
) -> Result<T, Fault> {
    let nearest = narrow(match value {
        Value::Number(number) => number.to_f64(),
        _ => spelled_float(value, scope)?,
    });
    nearest
        .into()
        .is_finite()
        .then_some(nearest)
        .ok_or_else(|| range::out_of_range((-max.into()).into(), max.into().into(), scope))
}

#[cold]
fn spelled_float(value: &Value<'_>, scope: &Scope<'_>) -> Result<f64, Fault> {
    match value.to_float() {
        Some(number) if !scope.is_exact() => Ok(number),
        _ => Err(mismatch(value, "number")),
    }
}

fn integer_field(min: Number<'_>, max: Number<'_>) -> Field {
    let field = match max.as_i64() {
        Some(_) => required("integer"),
        None => native::wide_integer(required("")).described_as("integer"),
    };
    field.described_as(format!("between:{min},{max}"))
}

/// In exact input `7.0`, `-0` and `"7"` are no integers, unless a filter has made them one.
#[inline]
fn may_be_integer(value: &Value<'_>, scope: &Scope<'_>) -> bool {
    !scope.is_exact() || value.as_number().is_some_and(Number::is_written_as_integer)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn integer<T>(value: &Value<'_>, scope: &Scope<'_>, range: RangeInclusive<T>) -> Result<T, Fault>
where
    T: TryFrom<i128> + FromStr + PartialOrd + Into<Number<'static>>,
{
    match value.to_integer().filter(|integer| range.contains(integer)) {
        Some(integer) if may_be_integer(value, scope) => Ok(integer),
        _ => Err(no_integer(value, scope, range)),
    }
}

#[cold]
fn no_integer<T: Into<Number<'static>>>(
    value: &Value<'_>,
    scope: &Scope<'_>,
    range: RangeInclusive<T>,
) -> Fault {
    let (min, max) = range.into_inner();
    if value.is_integer() && may_be_integer(value, scope) {
        range::out_of_range(min.into(), max.into(), scope)
    } else {
        mismatch(value, "integer")
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {
        single! {$(
            $integer => integer_field(Self::MIN.into(), Self::MAX.into()),
            |value, scope| integer(value, scope, Self::MIN..=Self::MAX),
            Plain::Integer(whole) => whole.try_into().ok();

            NonZero<$integer> => integer_field(Self::MIN.get().into(), Self::MAX.get().into()),
            |value, scope| {
                let integer = integer(value, scope, Self::MIN.get()..=Self::MAX.get())?;
                Self::new(integer).ok_or_else(|| Fault::new().code("invalid"))
            },
            Plain::Integer(whole) => Self::new(whole.try_into().ok()?);
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Implements `Sieve` for a type that takes over the text.
macro_rules! texts {
    ($($target:ty => $convert:expr, $of_default:expr;)*) => {$(
        impl<'a: 'b, 'b> Sieve<'a> for $target {
            fn field() -> Field {
                let mut field = required("string");
                field.implied.shape = RustShape::Text;
                field.fitting(|value, _| value.as_str().map(drop).ok_or_else(|| mismatch(value, "text")))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn read(mut reader: Reader<'_, 'a>) -> Option<Self> {
                let text = reader.take_text()?;
                $convert(&reader, text)
            }

            #[inline]
            fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
                match plain {
                    Plain::Text(text) => Some(text.into()),
                    Plain::DefaultText(text) => $of_default(text),
                    _ => None,
                }
            }
        }
    )*};
}

texts! {
    String => |_, text: Cow<'a, str>| Some(text.into_owned()), |text: &str| Some(text.to_owned());
    Cow<'b, str> => |_, text| Some(text), |text: &str| Some(text.to_owned().into());
    &'b str => Reader::keep, |_| None;
}

/// Any value that was sent, null too. It is a copy, so `Value<'static>` fits an owned struct.
impl<'a> Sieve<'a> for Value<'_> {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        let mut field = Field::default().with_presence(Presence::PresentOrNull);
        field.implied.shape = RustShape::Any;
        field
    }

    fn read(mut reader: Reader<'_, 'a>) -> Option<Self> {
        match reader.take()? {
            Value::Absent => reader.fail(Fault::new().code("required")),
            value => Some(value.into_owned()),
        }
    }
}
