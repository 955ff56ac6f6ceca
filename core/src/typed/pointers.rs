//! [`Sieve`] for types that only hold another.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::{Members, Reader, Sieve};
use crate::Field;
use crate::run::Plain;

/// Implements `Sieve` for a type that is made `From` another.
macro_rules! read_as {
    ($([$($generics:tt)*] $target:ty => $inner:ty;)*) => {$(
        impl<'a, $($generics)*> Sieve<'a> for $target {
            const __HOLDS_NULL: bool = <$inner>::__HOLDS_NULL;

            fn field() -> Field {
                <$inner>::field()
            }

            #[inline]
            fn read(reader: Reader<'_, 'a>) -> Option<Self> {
                <$inner>::read(reader).map(Self::from)
            }

            #[inline]
            fn __from_plain(plain: Plain<'_, 'a>) -> Option<Self> {
                <$inner>::__from_plain(plain).map(Self::from)
            }

            fn __members() -> Vec<(&'static str, Field)> {
                <$inner>::__members()
            }

            #[inline]
            fn __read_members(members: &mut Members<'_, 'a>) -> Option<Self> {
                <$inner>::__read_members(members).map(Self::from)
            }
        }
    )*};
}

read_as! {
    [T: Sieve<'a>] Box<T> => T;
    [T: Sieve<'a>] Rc<T> => T;
    [T: Sieve<'a>] Arc<T> => T;
    [T: Sieve<'a>] Box<[T]> => Vec<T>;
    [T: Sieve<'a>] Rc<[T]> => Vec<T>;
    [T: Sieve<'a>] Arc<[T]> => Vec<T>;
    [] Box<str> => String;
    [] Rc<str> => String;
    [] Arc<str> => String;
    [] PathBuf => String;
}
