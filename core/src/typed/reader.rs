//! What a [`Sieve`] type reads itself from.

use std::borrow::Cow;
use std::fmt;

use super::Sieve;
use crate::compile::PlainUse;
use crate::path::{Key, Segment};
use crate::plugin::{Fault, Scope};
use crate::rule::Fits;
use crate::run::{Children, Container, Finder, Place, Plain, Visit, output};
use crate::{Report, Value};

/// One field's value after its own steps, on its way into a Rust type.
///
/// ```
/// use reqsieve::{Field, Json, Sieve, plugin::Fault, typed::Reader};
///
/// struct Even(u32);
///
/// impl<'a> Sieve<'a> for Even {
///     fn field() -> Field {
///         u32::field()
///     }
///
///     fn read(reader: Reader<'_, 'a>) -> Option<Self> {
///         reader.convert(|number: u32| match number % 2 {
///             0 => Ok(Self(number)),
///             _ => Err(Fault::new().message("{field} must be even")),
///         })
///     }
/// }
///
/// assert_eq!(Vec::<Even>::sieve(&Json::new(b"[2, 4]"))?[1].0, 4);
/// assert!(Vec::<Even>::sieve(&Json::new(b"[3]")).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Reader<'r, 'a>(pub(super) Visit<'r, 'a>);

/// The fault of a value that is missing or else not of a type: `text`, `integer`, `number`,
/// `boolean`, `list`, `object` or `file`.
#[cold]
pub(crate) fn mismatch(value: &Value<'_>, expected: &'static str) -> Fault {
    match value {
        Value::Absent | Value::Null => Fault::new().code("required"),
        _ => Fault::case(expected),
    }
}

/// PHP writes an empty object as an empty list.
#[inline]
pub(super) fn has_members(value: &Value<'_>, scope: &Scope<'_>) -> Result<(), Fault> {
    let is_fit = match value {
        Value::Map(_) => true,
        _ => !scope.is_exact() && (value.entry_count() == Some(0) || scope.place.is_root()),
    };
    is_fit
        .then_some(())
        .ok_or_else(|| mismatch(value, "object"))
}

impl<'r, 'a> Reader<'r, 'a> {
    #[inline]
    pub(super) fn new(visit: Visit<'r, 'a>) -> Self {
        if visit.state.is_left_out() {
            *visit.value = Value::Absent;
        }
        Self(visit)
    }

    #[inline]
    pub(crate) fn scope(&self) -> Scope<'r> {
        Scope {
            place: self.0.place,
        }
    }

    /// The clean value; `None` if a step has failed. An excluded field is absent.
    #[inline]
    pub fn value(&self) -> Option<&Value<'a>> {
        (!self.0.state.failed()).then_some(self.0.value)
    }

    /// Takes the clean value whole, after the rules of any children have run on it.
    #[inline]
    pub fn take(&mut self) -> Option<Value<'a>> {
        let (node, visit) = (self.0.place.node, &mut self.0);
        let mut value = if visit.place.is_root() {
            output::whole_input(visit.reborrow())
        } else {
            if node.is_container || node.union.is_some() || visit.value.may_hold_flaws() {
                output::finish(visit);
            }
            if visit.state.failed() {
                return None;
            }
            std::mem::take(visit.value)
        };
        if node.rust_shape.takes_any() {
            if visit.state.failed() {
                return None;
            }
            // The tag of an enum is not part of its variant's content.
            for tag in node.named.iter().filter(|child| child.is_union_tag) {
                if let Value::Map(map) = &mut value {
                    map.to_mut().retain(|(name, _)| *name != tag.name);
                }
            }
        }
        Some(value)
    }

    /// Takes the text, or the spelling of a number that was sent as text. Anything else is
    /// reported.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_text(&mut self) -> Option<Cow<'a, str>> {
        match self.value()? {
            Value::Text(Cow::Borrowed(text)) => Some(Cow::Borrowed(*text)),
            _ => self.take_other_text(),
        }
    }

    fn take_other_text(&mut self) -> Option<Cow<'a, str>> {
        let text = match &mut *self.0.value {
            Value::Text(text) => Some(std::mem::take(text)),
            other => other.as_number().and_then(crate::Number::source_text),
        };
        text.or_else(|| self.fail(mismatch(self.0.value, "text")))
    }

    /// Makes text last as long as the input, even if a sanitizer wrote it.
    #[inline]
    pub(super) fn keep(&self, text: Cow<'a, str>) -> Option<&'a str> {
        match (text, self.0.root.and_then(|root| root.input.text_arena())) {
            (Cow::Borrowed(text), _) => Some(text),
            (Cow::Owned(text), Some(arena)) => Some(arena.keep(text)),
            _ => {
                let error =
                    "this input cannot keep changed text for a `&str` field: use `Cow<str>`";
                self.0.place.run.abort(Report::internal(error));
                None
            }
        }
    }

    /// Reports a fault at this field, unless it has one already, and gives `None`. The fault's
    /// code is `type` unless it has its own.
    #[cold]
    pub fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.0.fail(fault);
        None
    }

    /// Converts a value that has no children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn single<T>(
        mut self,
        convert: impl FnOnce(&Value<'a>, &Scope<'_>) -> Result<T, Fault>,
    ) -> Option<T> {
        convert(self.value()?, &self.scope()).map_or_else(|fault| self.fail(fault), Some)
    }

    /// Reports a value that cannot have the children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_fit(&mut self, fits: Fits) -> Option<()> {
        fits(self.0.value, &self.scope()).map_or_else(|fault| self.fail(fault), Some)
    }

    /// Starts on the children. They are read even if the value has failed. The result is large, and
    /// would be copied if it were an `Option`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn children(self) -> Children<'r, 'a> {
        Children::new(
            Container::new(self.0.place, self.0.value, self.0.root),
            self.0.state,
        )
    }

    /// Reads the value as another type, and then lets `convert` make this one of it or refuse it.
    #[inline]
    pub fn convert<T: Sieve<'a>, U>(
        self,
        convert: impl FnOnce(T) -> Result<U, Fault>,
    ) -> Option<U> {
        self.read_then(Finder::Type, T::read, convert)
    }

    #[inline]
    pub(super) fn read_then<T, U>(
        mut self,
        finder: Finder<'_>,
        read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
        convert: impl FnOnce(T) -> Result<U, Fault>,
    ) -> Option<U> {
        let (inner, place) = (read(Reader(self.0.reborrow()))?, self.0.place);
        // The value may have been moved out, so a message that asks for it gets it as it was sent.
        convert(inner)
            .map_err(|fault| place.fail(finder, fault, Some(&Scope { place }.as_sent())))
            .ok()
    }

    /// Starts on a struct's fields, which [`Field::members`](crate::Field::members) declared.
    /// `None` if the value has no fields, which has then been reported.
    pub fn members(mut self) -> Option<Members<'r, 'a>> {
        self.check_fit(has_members)?;
        Some(Members(self.children()))
    }

    /// Reads each entry of a list or map, whose rules are declared as the child `*`. `add` gets
    /// the key of an entry, if it stands in a map, and its reader. Excluded entries are skipped.
    /// `None` if anything failed.
    #[inline]
    pub fn entries(
        mut self,
        mut add: impl FnMut(Option<Cow<'a, str>>, Reader<'_, 'a>) -> Option<()>,
    ) -> Option<()> {
        let has_entries: Fits = |value, _| match value.entry_count() {
            Some(_) => Ok(()),
            None => Err(mismatch(value, "list")),
        };
        self.check_fit(has_entries)?;
        let mut children = self.children();
        children.entries_from(0, Container::is_content, |container, entry| {
            let map = container.value.as_map();
            let key = map.map(|_| container.source_key(entry.place));
            entry.state.is_left_out() || add(key, Reader(entry)).is_some()
        });
        (children.passed && !children.has_failed).then_some(())
    }

    /// Reads each entry into a collection, if the value `fits`. `add_plain` is offered the
    /// [plain](Plain) ones with their positions, and `add` gets the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn entries_into<C>(
        mut self,
        fits: Fits,
        collection: &mut C,
        add_plain: impl Fn(&mut C, usize, Plain<'_, 'a>) -> Option<()>,
        add: impl Fn(&mut C, Reader<'_, 'a>) -> Option<()>,
    ) -> Option<()> {
        self.check_fit(fits)?;
        let mut children = self.children();
        let taken =
            children.take_plain_entries(|position, plain| add_plain(collection, position, plain));
        if Some(taken) != children.container.value.entry_count() || children.container.has_layers()
        {
            children.entries_from(
                taken,
                Container::is_content,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |_, entry| entry.state.is_left_out() || add(collection, Reader(entry)).is_some(),
            );
        }
        (children.passed && !children.has_failed).then_some(())
    }
}

/// A struct's fields, read in the order of their declaration.
///
/// ```
/// use reqsieve::{Field, Form, Sieve, typed::Reader};
///
/// struct Point(i32, i32);
///
/// impl<'a> Sieve<'a> for Point {
///     fn field() -> Field {
///         Field::default().members(|| vec![("x", i32::field()), ("y", i32::field())])
///     }
///
///     fn read(reader: Reader<'_, 'a>) -> Option<Self> {
///         let mut members = reader.members()?;
///         // Read all before giving up, so that every fault is reported.
///         let (x, y) = (members.read(i32::read), members.read(i32::read));
///         members.finish()?;
///         Some(Self(x?, y?))
///     }
/// }
///
/// assert!(matches!(Point::sieve(&Form::query(b"x=3&y=4")), Ok(Point(3, 4))));
/// ```
pub struct Members<'r, 'a>(pub(super) Children<'r, 'a>);

impl<'a> Members<'_, 'a> {
    /// Runs the next field's steps, and reads it with `read`, which is usually a [`Sieve::read`].
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(Reader<'_, 'a>) -> Option<T>) -> Option<T> {
        if self.0.named.len() == 0 {
            let error = "a `Sieve::read` read more fields than it declares";
            return self.fail(None, Fault::internal(error));
        }
        if self.0.is_abandoned() {
            self.0.named.next();
            self.0.passed = false;
            return None;
        }
        let visited = self.0.next_named(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |_, visit| read(Reader::new(visit)),
        );
        let made = visited.unwrap_or_else(|| {
            let error = "a `Sieve::read` read the fields of a value that has none";
            self.fail(None, Fault::internal(error))
        });
        self.0.passed &= made.is_some();
        made
    }

    /// As [`read`](Self::read), but `from_plain` has the first try if no step need be called.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn __read<T>(
        &mut self,
        from_plain: impl FnOnce(Plain<'_, 'a>) -> Option<T>,
        read: impl FnOnce(Reader<'_, 'a>) -> Option<T>,
    ) -> Option<T> {
        match self.0.take_plain(
            PlainUse::typed(self.0.container.place.origin.exact),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |plain, _, _| from_plain(plain),
        ) {
            None => self.read_apart(read),
            made => made,
        }
    }

    /// Keeps the long way out of the code that plain values run through.
    #[inline(never)]
    fn read_apart<T>(&mut self, read: impl FnOnce(Reader<'_, 'a>) -> Option<T>) -> Option<T> {
        self.read(read)
    }

    /// Checks the entries that the struct has no field for. Call it after the last
    /// [`read`](Self::read); `None` if the struct as a whole has failed.
    #[inline]
    pub fn finish(&mut self) -> Option<()> {
        self.0.check_rest();
        (self.0.passed && !self.0.has_failed).then_some(())
    }

    /// Lets `read` read all the fields, and finishes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_all<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let made = read(self);
        self.finish()?;
        made
    }

    /// Reports a fault that a check of the whole struct found: at one of its fields, by the name
    /// or dotted path that the client uses, or else at the struct. Gives `None`.
    #[cold]
    pub fn fail<T>(&mut self, field: Option<&str>, fault: Fault) -> Option<T> {
        fail_at_field(&self.0.container, field, fault);
        self.0.passed = false;
        None
    }
}

/// Reports what a check of a whole struct has found.
pub(super) fn fail_at_field(container: &Container<'_, '_>, field: Option<&str>, fault: Fault) {
    let keys = field.map_or_else(Vec::new, |field| container.place.node.path_to(field));
    fail_within(container, &keys, Finder::Check, fault);
}

pub(super) fn fail_within(
    container: &Container<'_, '_>,
    keys: &[Segment<'_>],
    finder: Finder<'_>,
    fault: Fault,
) {
    let Some((key, rest)) = keys.split_first() else {
        container.place.fail(finder, fault, None);
        return;
    };
    container.child_named(key.text(), 0, |place, value| {
        let place = Place {
            key: Key::parse(key.text()),
            ..*place
        };
        // The container of a filled value does not hold all its fields.
        if rest.is_empty() && value.is_absent() && place.origin.filled.is_none() {
            return place.fail(finder, fault, Some(value));
        }
        let child = Container::new(&place, value, container.root);
        fail_within(&child, rest, finder, fault);
    });
}

impl fmt::Debug for Reader<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("state", &self.0.state)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Members<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members")
            .field("left", &self.0.named.len())
            .finish_non_exhaustive()
    }
}
