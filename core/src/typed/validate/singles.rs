//! [`Validate`] for values without children.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::Validate;
use super::derived::displayed;
use super::text::ShortText;
use crate::run::Finder;
use crate::run::filled::{Glance, Slot, Viewer};
use crate::typed::range;
use crate::{Sieve, Upload, Value};

/// Implements `Validate` from how to show a type, and how to glance at it.
macro_rules! singles {
    ($([$($generics:tt)*] $target:ty => |$own:tt| $view:expr, |$at:ident| $is_plain:expr;)*) => {$(
        impl<$($generics)*> Validate for $target {
            #[inline]
            fn __view<'v>(&'v self, _: &mut Viewer<'_>) -> Value<'v> {
                let $own = self;
                $view
            }

            #[inline]
            fn __is_plain(&self, $at: Glance<'_>) -> bool {
                let $own = self;
                $is_plain
            }
        }
    )*};
}

singles! {
    [] String => |text| text.as_str().into(), |at| at.text(text);
    [] &str => |text| (*text).into(), |at| at.text(text);
    [] Cow<'_, str> => |text| (**text).into(), |at| at.text(text);
    [] Box<str> => |text| (**text).into(), |at| at.text(text);
    [] Rc<str> => |text| (**text).into(), |at| at.text(text);
    [] Arc<str> => |text| (**text).into(), |at| at.text(text);
    [] bool => |_flag| (*_flag).into(), |at| at.boolean();
    [] Upload => |_file| _file.clone().into(), |at| at.anything();
    [] () => |_| Value::Null, |at| at.anything();
    [T: ?Sized] PhantomData<T> => |_| Value::Null, |at| at.anything();
}
#[cfg(feature = "url")]
singles! { [] url::Url => |url| url.as_str().into(), |at| at.text(url.as_str()); }

macro_rules! integers {
    ($($integer:ty)*) => {
        singles! {$(
            [] $integer => |own| (*own).into(), |at| at.integer(*own);
            [] NonZero<$integer> => |own| own.get().into(), |at| at.integer(own.get());
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Implements `Validate` for a type that takes work to show, from a function that may show it.
macro_rules! made {
    ($([$($generics:tt)*] $target:ty $(where [$($bounds:tt)*])? => $make:expr;)*) => {$(
        impl<$($generics)*> $crate::Validate for $target $(where $($bounds)*)? {
            fn __view<'v>(&'v self, viewer: &mut $crate::run::filled::Viewer<'_>) -> $crate::Value<'v> {
                let make: fn(&'v Self) -> Option<$crate::Value<'v>> = $make;
                viewer.made::<Self>(|| make(self))
            }

            #[inline]
            fn __is_plain(&self, at: $crate::run::filled::Glance<'_>) -> bool {
                at.anything()
            }
        }
    )*};
}

#[cfg(any(
    feature = "chrono",
    feature = "jiff",
    feature = "rust_decimal",
    feature = "serde_json",
    feature = "time"
))]
pub(crate) use made;

made! {
    [] char => displayed;
    [] IpAddr => displayed;
    [] Ipv4Addr => displayed;
    [] Ipv6Addr => displayed;
    [] SocketAddr => displayed;
    [] PathBuf => |path| path.to_str().map(Value::from);
}
#[cfg(feature = "uuid")]
made! { [] uuid::Uuid => displayed; }

/// No input gives NaN or an infinity, and no bound could judge them, so they always fail.
macro_rules! floats {
    ($($float:ty => $widen:expr;)*) => {$(
        impl Validate for $float {
            #[inline]
            fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
                viewer.fraction($widen(*self))
            }

            #[inline]
            fn __is_plain(&self, at: Glance<'_>) -> bool {
                at.fraction((*self).into())
            }

            #[inline]
            fn __check(&self, slot: &mut Slot<'_>) -> bool {
                if self.is_finite() {
                    return slot.passed();
                }
                refuse_as_not_finite(Self::MAX.into(), slot)
            }

            #[inline]
            fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
                if self.is_finite() {
                    return slot.store(self, Self::read);
                }
                refuse_as_not_finite(Self::MAX.into(), slot)
            }
        }
    )*};
}

floats! {
    f64 => |same| same;
    f32 => as_it_is_spelled;
}

/// The `f64` with the same shortest spelling, so that 0.1 stays 0.1.
fn as_it_is_spelled(number: f32) -> f64 {
    let spelled = ShortText::of(&number).as_str().parse();
    spelled.unwrap_or(number.into())
}

#[cold]
fn refuse_as_not_finite(max: f64, slot: &mut Slot<'_>) -> bool {
    let fault = range::out_of_range((-max).into(), max.into(), &slot.scope());
    slot.fail(Finder::Type, fault, &|_| Value::Null)
}

/// Implements `Validate` for a type that holds any value, and does not walk what is within.
macro_rules! taken_whole {
    ($($target:ty => $view:expr;)*) => {$(
        impl $crate::Validate for $target {
            fn __view<'v>(&'v self, viewer: &mut $crate::run::filled::Viewer<'_>) -> $crate::Value<'v> {
                let view: fn(&'v Self, &mut $crate::run::filled::Viewer<'_>) -> $crate::Value<'v> = $view;
                view(self, viewer)
            }

            #[inline]
            fn __is_plain(&self, at: $crate::run::filled::Glance<'_>) -> bool {
                at.anything()
            }

            fn __check(&self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                slot.check_within(&|viewer| self.__view(viewer))
            }

            fn __clean(&mut self, slot: &mut $crate::run::filled::Slot<'_>) -> bool {
                self.__check(slot);
                slot.store(self, <Self as $crate::Sieve<'static>>::read)
            }
        }
    )*};
}

#[cfg(feature = "serde_json")]
pub(crate) use taken_whole;

taken_whole! {
    Value<'_> => |value, _| value.view();
}
