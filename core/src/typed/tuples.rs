//! [`Sieve`] for tuples, which are sent as lists, and for `()`, which is sent as null.

use std::marker::PhantomData;

use super::collections::container;
use super::reader::mismatch;
use super::{Members, Reader, Sieve};
use crate::plugin::{Fault, Scope, Verdict, ensure};
use crate::rule::MemberList;
use crate::rule::Presence;
use crate::run::Plain;
use crate::{Field, List, Value};

fn is_tuple<const MIN: usize, const MAX: usize>(value: &Value<'_>, _: &Scope<'_>) -> Verdict {
    let list = value.as_list().ok_or_else(|| mismatch(value, "list"))?;
    ensure((MIN..=MAX).contains(&list.len())).map_err(|fault| fault.code("invalid"))
}

/// The field of a tuple whose members are named by their indexes. Those from `MIN` on have defaults.
pub fn tuple_field<const MIN: usize, const MAX: usize>(members: MemberList) -> Field {
    let type_rule = match MIN == MAX {
        true => format!("list|size:{MAX}"),
        false => format!("list|between:{MIN},{MAX}"),
    };
    container(List::default())
        .implied_type(type_rule)
        .members(members)
        .fitting(is_tuple::<MIN, MAX>)
}

/// Reads the members of such a tuple.
#[inline]
pub fn read_tuple<'a, T, const MIN: usize, const MAX: usize>(
    mut reader: Reader<'_, 'a>,
    read: impl FnOnce(&mut Members<'_, 'a>) -> Option<T>,
) -> Option<T> {
    reader.check_fit(is_tuple::<MIN, MAX>)?;
    Members(reader.children()).read_all(read)
}

macro_rules! tuples {
    ($($count:literal: $($member:ident $index:tt)*;)*) => {$(
        impl<'a, $($member: Sieve<'a>),*> Sieve<'a> for ($($member,)*) {
            fn field() -> Field {
                tuple_field::<$count, $count>(|| vec![$((stringify!($index), $member::field())),*])
            }

            fn read(reader: Reader<'_, 'a>) -> Option<Self> {
                read_tuple::<_, $count, $count>(reader, |members| {
                    let all = ($(members.__read($member::__from_plain, $member::read),)*);
                    Some(($(all.$index?,)*))
                })
            }
        }
    )*};
}

tuples! {
    1: A 0;
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
    5: A 0 B 1 C 2 D 3 E 4;
    6: A 0 B 1 C 2 D 3 E 4 F 5;
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7;
}

fn is_null(value: &Value<'_>, _: &Scope<'_>) -> Verdict {
    match value {
        Value::Null => Ok(()),
        Value::Absent => Err(Fault::new().code("required")),
        _ => Err(Fault::new().code("invalid")),
    }
}

impl<'a> Sieve<'a> for () {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        Field::default()
            .with_presence(Presence::PresentOrNull)
            .described_as("null")
            .fitting(is_null)
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        reader.single(is_null)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        matches!(plain, Plain::Null).then_some(())
    }
}

impl<'a, T: ?Sized> Sieve<'a> for PhantomData<T> {
    const __HOLDS_NULL: bool = true;

    fn field() -> Field {
        <()>::field()
    }

    fn read(reader: Reader<'_, 'a>) -> Option<Self> {
        <()>::read(reader).map(|()| Self)
    }

    #[inline]
    fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
        <()>::__from_plain(plain).map(|()| Self)
    }
}
