//! [`Validate`] for types that hold one other value, or a fixed number of them.

use std::rc::Rc;
use std::sync::Arc;

use super::Validate;
use crate::run::filled::{Fields, Glance, GlanceAtFields, Pairs, Slot, Viewer, or_null};
use crate::typed::Patch;
use crate::{Sieve, Value};

/// Whether the steps have left no value, so that an `Option` or a `Patch` must lose its own.
fn is_emptied(slot: &Slot<'_>) -> bool {
    matches!(slot.changed(), Some(Value::Absent | Value::Null))
}

/// `None` is a field that was not sent.
impl<T: Validate + Sieve<'static>> Validate for Option<T> {
    #[inline]
    fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
        match self {
            Some(inner) => or_null(inner.__view(viewer)),
            None => Value::Absent,
        }
    }

    #[inline]
    fn __is_plain(&self, at: Glance<'_>) -> bool {
        match self {
            Some(inner) => inner.__is_plain(at),
            None => at.none(),
        }
    }

    #[inline]
    fn __check(&self, slot: &mut Slot<'_>) -> bool {
        match self {
            Some(inner) => inner.__check(slot),
            None => slot.passed(),
        }
    }

    #[inline]
    fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
        match self {
            Some(inner) if !is_emptied(slot) => inner.__clean(slot),
            _ => slot.store(self, Self::read),
        }
    }
}

impl<T: Validate + Sieve<'static>> Validate for Patch<T> {
    #[inline]
    fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
        match self {
            Self::Value(inner) => or_null(inner.__view(viewer)),
            Self::Null => Value::Null,
            Self::Absent => Value::Absent,
        }
    }

    #[inline]
    fn __is_plain(&self, at: Glance<'_>) -> bool {
        match self {
            Self::Value(inner) => inner.__is_plain(at),
            _ => at.none(),
        }
    }

    #[inline]
    fn __check(&self, slot: &mut Slot<'_>) -> bool {
        match self {
            Self::Value(inner) => inner.__check(slot),
            _ => slot.passed(),
        }
    }

    #[inline]
    fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
        match self {
            Self::Value(inner) if !is_emptied(slot) => inner.__clean(slot),
            _ => slot.store(self, Self::read),
        }
    }
}

/// Implements `Validate` for a pointer, from how to get at what it holds if nothing else can.
macro_rules! pointers {
    ($($pointer:ident => $get_mut:expr;)*) => {$(
        impl<T: Validate + Sieve<'static>> Validate for $pointer<T> {
            #[inline]
            fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
                T::__view(self, viewer)
            }

            #[inline]
            fn __is_plain(&self, at: Glance<'_>) -> bool {
                T::__is_plain(self, at)
            }

            #[inline]
            fn __check(&self, slot: &mut Slot<'_>) -> bool {
                T::__check(self, slot)
            }

            fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
                let get_mut: fn(&mut Self) -> Option<&mut T> = $get_mut;
                match get_mut(self) {
                    Some(inner) => inner.__clean(slot),
                    None => clean_shared(self, slot),
                }
            }

            fn __view_members<'v>(&'v self, pairs: &mut Pairs<'_, '_, 'v>) {
                T::__view_members(self, pairs);
            }

            fn __are_members_plain(&self, fields: &mut GlanceAtFields<'_>) -> bool {
                T::__are_members_plain(self, fields)
            }

            fn __check_members(&self, fields: &Fields<'_>) -> bool {
                T::__check_members(self, fields)
            }

            fn __clean_members(&mut self, fields: &Fields<'_>) -> bool {
                let get_mut: fn(&mut Self) -> Option<&mut T> = $get_mut;
                match get_mut(self) {
                    Some(inner) => inner.__clean_members(fields),
                    None => fields.shared(|fields| self.__check_members(fields)),
                }
            }
        }
    )*};
}

pointers! {
    Box => |own| Some(own);
    Rc => Rc::get_mut;
    Arc => Arc::get_mut;
}

/// For a pointer that has other owners. It can be replaced as a whole, but not changed within.
pub(super) fn clean_shared<P: Validate>(pointer: &mut P, slot: &mut Slot<'_>) -> bool {
    if slot.can_replace() {
        return slot.store(pointer, P::__read);
    }
    slot.share();
    pointer.__check(slot)
}

macro_rules! tuples {
    ($($($member:ident $index:tt)*;)*) => {$(
        impl<$($member: Validate + Sieve<'static>),*> Validate for ($($member,)*) {
            fn __view<'v>(&'v self, viewer: &mut Viewer<'_>) -> Value<'v> {
                viewer.tuple(|pairs| {
                    $(pairs.entry(stringify!($index), &|viewer| self.$index.__view(viewer));)*
                })
            }

            #[inline]
            fn __is_plain(&self, at: Glance<'_>) -> bool {
                at.fields(|fields| $(fields.field(|at| self.$index.__is_plain(at)))&&*)
            }

            fn __check(&self, slot: &mut Slot<'_>) -> bool {
                let siblings = slot.read_fields(|pairs| {
                    $(pairs.entry(stringify!($index), &|viewer| self.$index.__view(viewer));)*
                });
                slot.fields(&siblings, |fields| $(check_entry(&self.$index, fields))&*)
            }

            fn __clean(&mut self, slot: &mut Slot<'_>) -> bool {
                if slot.changed().is_some() {
                    return slot.store(self, Self::read);
                }
                let siblings = slot.read_fields(|pairs| {
                    $(pairs.entry(stringify!($index), &|viewer| self.$index.__view(viewer));)*
                });
                slot.fields(&siblings.into_owned(), |fields| $(clean_entry(&mut self.$index, fields))&*)
            }
        }
    )*};
}

tuples! {
    A 0;
    A 0 B 1;
    A 0 B 1 C 2;
    A 0 B 1 C 2 D 3;
    A 0 B 1 C 2 D 3 E 4;
    A 0 B 1 C 2 D 3 E 4 F 5;
    A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7;
}

fn check_entry<T: Validate>(entry: &T, fields: &Fields<'_>) -> bool {
    let slot = fields.entry(|at| entry.__is_plain(at), &|viewer| entry.__view(viewer));
    slot.is_none_or(|mut slot| entry.__check(&mut slot))
}

fn clean_entry<T: Validate>(entry: &mut T, fields: &Fields<'_>) -> bool {
    let slot = fields.entry(|at| entry.__is_plain(at), &|viewer| entry.__view(viewer));
    slot.is_none_or(|mut slot| entry.__clean(&mut slot))
}
