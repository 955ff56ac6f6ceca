//! Shows a Rust value as the [`Value`] that a client would have sent for it. Text is borrowed, and a
//! list, map or struct is shown only as far as the steps will look.

use std::any::type_name;
use std::borrow::Cow;

use smallvec::SmallVec;

use crate::compile::Reads;
use crate::run::budget::MAX_DEPTH;
use crate::value::Pair;
use crate::{List, Map, Value};

/// Shows one Rust value.
pub type View<'f, 'v> = &'f dyn Fn(&mut Viewer<'_>) -> Value<'v>;

/// How much of a value is shown.
#[derive(Clone, Copy)]
pub(super) enum Extent<'r> {
    /// Only whether it is absent. Anything else may be shown as null.
    Presence,
    /// A single value, or the number of a container's entries.
    Outside,
    /// A map's keys, each with null.
    Keys,
    /// The entries that steps read as other fields.
    Read(&'r Reads),
    Whole,
}

/// Why a value cannot be shown.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// Nothing turns the type of this name back into a value.
    Opaque(&'static str),
    TooDeep,
}

/// Makes the view of one value, and notes what that view lacks.
pub struct Viewer<'r> {
    extent: Extent<'r>,
    depth: u16,
    pub(super) obstacle: Option<Obstacle>,
    /// The Rust value could not be read back from the view as it is now.
    pub(super) is_partial: bool,
    /// The value is one that no input can give, such as NaN. Its type will report that.
    pub(super) is_unfit: bool,
}

impl<'r> Viewer<'r> {
    #[inline]
    pub(super) fn new(extent: Extent<'r>, depth: u16) -> Self {
        Self {
            extent,
            depth,
            obstacle: None,
            is_partial: false,
            is_unfit: false,
        }
    }

    /// For a value that takes work to show, such as a date. Without one, `T` is opaque.
    pub fn made<'v, T: ?Sized>(&mut self, make: impl FnOnce() -> Option<Value<'v>>) -> Value<'v> {
        if matches!(self.extent, Extent::Presence) {
            return Value::Null;
        }
        make().unwrap_or_else(|| self.opaque::<T>())
    }

    /// For a value that cannot be shown.
    pub fn opaque<T: ?Sized>(&mut self) -> Value<'static> {
        if !matches!(self.extent, Extent::Presence) {
            self.obstacle = Some(Obstacle::Opaque(type_name::<T>()));
        }
        Value::Null
    }

    /// Notes that reading the view back would lose something, such as a skipped field.
    #[inline]
    pub fn leave_out(&mut self) {
        self.is_partial = true;
    }

    #[inline]
    pub(crate) fn fraction(&mut self, number: f64) -> Value<'static> {
        if number.is_finite() {
            return number.into();
        }
        self.is_unfit = true;
        Value::Null
    }

    /// Shows a child: whole, unless the children are only counted.
    fn child<'v>(&mut self, view: impl FnOnce(&mut Viewer<'_>) -> Value<'v>) -> Value<'v> {
        let extent = match self.extent {
            Extent::Presence | Extent::Outside => Extent::Presence,
            _ => Extent::Whole,
        };
        self.nested(extent, view)
    }

    fn nested<'v>(
        &mut self,
        extent: Extent<'_>,
        view: impl FnOnce(&mut Viewer<'_>) -> Value<'v>,
    ) -> Value<'v> {
        if self.depth >= MAX_DEPTH {
            self.obstacle = Some(Obstacle::TooDeep);
            return Value::Null;
        }
        let mut inner = Viewer::new(extent, self.depth + 1);
        let value = view(&mut inner);
        self.obstacle = self.obstacle.or(inner.obstacle);
        self.is_partial |= inner.is_partial || inner.is_unfit;
        value
    }

    /// A list with these entries.
    pub fn list<'v, E>(
        &mut self,
        entries: impl ExactSizeIterator<Item = E>,
        view: impl Fn(E, &mut Viewer<'_>) -> Value<'v>,
    ) -> Value<'v> {
        if matches!(self.extent, Extent::Presence | Extent::Outside) {
            return List::counted(entries.len()).into();
        }
        let entries = entries.map(|entry| or_null(self.child(|viewer| view(entry, viewer))));
        Value::List(entries.collect())
    }

    pub(crate) fn map<'v, E>(
        &mut self,
        entries: impl ExactSizeIterator<Item = (impl ToString, E)>,
        view: impl Fn(E, &mut Viewer<'_>) -> Value<'v>,
    ) -> Value<'v> {
        if matches!(self.extent, Extent::Presence | Extent::Outside) {
            return Map::counted(entries.len()).into();
        }
        let mut pairs = Vec::new();
        for (key, entry) in entries {
            let key = key.to_string();
            let value = match self.extent {
                Extent::Keys => Value::Null,
                Extent::Read(reads) if !reads.includes(&key) => continue,
                _ => or_null(self.child(|viewer| view(entry, viewer))),
            };
            pairs.push((key.into(), value));
        }
        Map::owned(pairs).into()
    }

    /// A struct, whose fields `add` adds.
    pub fn fields<'v>(&mut self, add: impl FnOnce(&mut Pairs<'_, '_, 'v>)) -> Value<'v> {
        if matches!(self.extent, Extent::Presence) {
            return Value::Null;
        }
        let mut pairs = Pairs::new(self);
        add(&mut pairs);
        match pairs.viewer.extent {
            Extent::Outside => Map::counted(pairs.count).into(),
            _ => Map::owned(pairs.all.into_vec()).into(),
        }
    }

    /// A tuple, whose fields `add` adds.
    pub fn tuple<'v>(&mut self, add: impl FnOnce(&mut Pairs<'_, '_, 'v>)) -> Value<'v> {
        if matches!(self.extent, Extent::Presence) {
            return Value::Null;
        }
        let mut pairs = Pairs::new(self);
        add(&mut pairs);
        match pairs.viewer.extent {
            Extent::Outside => List::counted(pairs.count).into(),
            _ => Value::List(pairs.all.into_iter().map(|(_, value)| value).collect()),
        }
    }

    /// The content of a variant, with the enum's tag among its fields.
    pub fn tagged<'v>(
        &mut self,
        (tag, name): (&'static str, &'static str),
        content: impl FnOnce(&mut Viewer<'_>) -> Value<'v>,
    ) -> Value<'v> {
        let mut map = match self.nested(self.extent, content) {
            Value::Map(map) => map,
            _ => Map::default(),
        };
        if matches!(self.extent, Extent::Presence | Extent::Outside) {
            return Map::counted(map.len() + 1).into();
        }
        map.to_mut().push((tag.into(), name.into()));
        map.into()
    }

    /// The content of a variant that has no tag. It counts as a level, since it may be the same enum.
    pub fn untagged<'v>(
        &mut self,
        content: impl FnOnce(&mut Viewer<'_>) -> Value<'v>,
    ) -> Value<'v> {
        or_null(self.nested(self.extent, content))
    }
}

/// Only a struct can leave a field out. Anywhere else, `None` is null.
#[inline]
pub(crate) fn or_null(value: Value<'_>) -> Value<'_> {
    if value.is_absent() {
        Value::Null
    } else {
        value
    }
}

/// The fields of a struct that are shown so far.
pub struct Pairs<'p, 'r, 'v> {
    viewer: &'p mut Viewer<'r>,
    pub(super) all: SmallVec<[Pair<'v>; 4]>,
    count: usize,
}

impl<'p, 'r, 'v> Pairs<'p, 'r, 'v> {
    #[inline]
    pub(super) fn new(viewer: &'p mut Viewer<'r>) -> Self {
        Self {
            viewer,
            all: SmallVec::new(),
            count: 0,
        }
    }

    /// A field of a struct.
    pub fn field(&mut self, name: &'static str, view: View<'_, 'v>) {
        if matches!(self.viewer.extent, Extent::Read(reads) if !reads.includes(name)) {
            return;
        }
        let value = self.viewer.child(view);
        if value.is_absent() {
            return;
        }
        self.count += 1;
        if !matches!(self.viewer.extent, Extent::Outside) {
            self.all.push((Cow::Borrowed(name), value));
        }
    }

    /// A field that cannot be left out: one of a tuple, or a variant's content.
    pub fn entry(&mut self, name: &'static str, view: View<'_, 'v>) {
        self.field(name, &|viewer| or_null(view(viewer)));
    }

    /// A map, enum or optional group that the struct flattens.
    pub fn part(&mut self, view: View<'_, 'v>) {
        let map = match self.viewer.nested(self.viewer.extent, view) {
            Value::Map(map) => map,
            // A flattened variant without content is sent as a key with null.
            Value::Text(name) => Map::owned(vec![(name, Value::Null)]),
            _ => return,
        };
        self.count += map.len();
        if !matches!(self.viewer.extent, Extent::Outside) {
            self.all.extend(map);
        }
    }

    /// See [`Viewer::leave_out`].
    #[inline]
    pub fn leave_out(&mut self) {
        self.viewer.leave_out();
    }
}
