//! Gives each child of a filled struct, list or map its place.

use std::cell::Cell;

use smallvec::SmallVec;

use super::view::{Extent, Pairs, View, Viewer, or_null};
use super::{Glance, Slot};
use crate::compile::Node;
use crate::path::Key;
use crate::plugin::Fault;
use crate::run::{Container, Finder, Place, State};
use crate::value::Pair;
use crate::{Map, Value};

/// The children of a container that steps within it read as other fields, before any is cleaned.
/// Mostly there are none.
pub struct Siblings<'v>(Shown<'v>);

enum Shown<'v> {
    Nothing,
    Fields(SmallVec<[Pair<'v>; 4]>),
    Entries(Value<'v>),
}

impl Siblings<'_> {
    /// A copy, which lets the container be changed.
    #[inline]
    pub fn into_owned(self) -> Siblings<'static> {
        let own = |(name, value): Pair<'_>| (name.into_owned().into(), value.into_owned());
        Siblings(match self.0 {
            Shown::Nothing => Shown::Nothing,
            Shown::Fields(pairs) => Shown::Fields(pairs.into_iter().map(own).collect()),
            Shown::Entries(value) => Shown::Entries(value.into_owned()),
        })
    }

    #[inline]
    fn as_value(&self) -> Value<'_> {
        match &self.0 {
            Shown::Nothing => Value::Absent,
            Shown::Fields(pairs) => Map::borrowed(pairs).into(),
            Shown::Entries(value) => value.view(),
        }
    }
}

impl Slot<'_> {
    /// Those of a struct's or tuple's fields that steps read. `add` offers them all.
    #[inline]
    pub fn read_fields<'v>(&mut self, add: impl FnOnce(&mut Pairs<'_, '_, 'v>)) -> Siblings<'v> {
        let tag = self.tag;
        self.read_children(|viewer| {
            let mut pairs = Pairs::new(viewer);
            add(&mut pairs);
            if let Some((tag, name)) = tag {
                pairs.field(tag, &|_| name.into());
            }
            Shown::Fields(pairs.all)
        })
    }

    /// Those of a list's or map's entries that steps read.
    #[inline]
    pub(crate) fn read_entries<'v>(&mut self, view: View<'_, 'v>) -> Siblings<'v> {
        self.read_children(|viewer| Shown::Entries(view(viewer)))
    }

    #[inline]
    fn read_children<'v>(
        &mut self,
        show: impl FnOnce(&mut Viewer<'_>) -> Shown<'v>,
    ) -> Siblings<'v> {
        let reads = &self.place.node.filled.reads;
        if reads.is_empty() || self.is_left_out() || self.place.run.is_halted() {
            return Siblings(Shown::Nothing);
        }
        let mut viewer = Viewer::new(Extent::Read(reads), self.place.depth);
        let siblings = Siblings(show(&mut viewer));
        match viewer.obstacle {
            Some(obstacle) => self.give_up(obstacle),
            None => self.place.grant(&siblings.as_value()),
        }
        siblings
    }

    /// Lets `visit` go through the children, and says whether the value and they all pass. The
    /// children are visited even if the value has failed.
    #[inline]
    fn children(
        &mut self,
        siblings: &Siblings<'_>,
        visit: impl FnOnce(&Container<'_, '_>) -> bool,
    ) -> bool {
        if self.changed().is_some() {
            self.abort("cannot be sanitized, since a filter has changed a variant's fields as a whole. Put the filter on those fields");
        }
        if self.is_left_out() {
            return true;
        }
        let value = siblings.as_value();
        let container = Container::new(&self.place, &value, None);
        !self.place.run.is_halted() && visit(&container) && self.passed()
    }

    /// Lets `visit` go through the fields of a struct, in the order of their declaration.
    #[inline]
    pub fn fields(
        &mut self,
        siblings: &Siblings<'_>,
        visit: impl FnOnce(&Fields<'_>) -> bool,
    ) -> bool {
        self.children(siblings, |container| {
            visit(&Fields {
                container,
                named_visited: Cell::new(0),
                parts_visited: Cell::new(0),
            })
        })
    }

    /// Reports a fault of a map's key.
    #[cold]
    pub(crate) fn fail_at_entry(&self, key: &str, fault: Fault) {
        let container = Container::new(&self.place, &Value::Absent, None);
        container.child_named(key, 0, |place, _| place.fail(Finder::Type, fault, None));
    }

    /// Lets `visit` go through the entries of a list or map.
    #[inline]
    pub(crate) fn entries(
        &mut self,
        siblings: &Siblings<'_>,
        visit: impl FnOnce(&Entries<'_>) -> bool,
    ) -> bool {
        self.children(siblings, |container| {
            let node = container
                .wildcard
                .unwrap_or(&container.place.plan.undeclared);
            visit(&Entries { container, node })
        })
    }
}

/// How far the walk over a struct's fields has got. Each method takes the next child, and gives its
/// slot unless `is_plain` has settled it.
pub struct Fields<'c> {
    pub(crate) container: &'c Container<'c, 'c>,
    named_visited: Cell<usize>,
    parts_visited: Cell<usize>,
}

impl<'c> Fields<'c> {
    /// A field of a struct.
    #[inline]
    pub fn field(
        &self,
        is_plain: impl FnOnce(Glance<'_>) -> bool,
        view: View<'_, '_>,
    ) -> Option<Slot<'c>> {
        let position = self.next_unsettled(is_plain)?;
        Some(self.slot(position, |name| Key::Name(name), view))
    }

    /// A field that cannot be left out: one of a tuple, or a variant's content.
    #[inline]
    pub fn entry(
        &self,
        is_plain: impl FnOnce(Glance<'_>) -> bool,
        view: View<'_, '_>,
    ) -> Option<Slot<'c>> {
        let position = self.next_unsettled(is_plain)?;
        Some(self.slot(position, |name| Key::parse(name), &|viewer| {
            or_null(view(viewer))
        }))
    }

    #[inline]
    fn next_unsettled(&self, is_plain: impl FnOnce(Glance<'_>) -> bool) -> Option<usize> {
        let (outer, position) = (self.container.place, self.named_visited.get());
        self.named_visited.set(position + 1);
        let child = self.container.named.get(position);
        let at = child.map(|child| Glance::within(outer, outer.plan.node(child.node)));
        (!at.is_some_and(is_plain)).then_some(position)
    }

    #[inline(never)]
    fn slot(&self, position: usize, key: fn(&str) -> Key<'_>, view: View<'_, '_>) -> Slot<'c> {
        let container = self.container;
        let Some(child) = container.named.get(position) else {
            return self.undeclared();
        };
        let node = container.place.plan.node(child.node);
        let mut slot = Slot::new(container.place_for(node, key(&child.name), position), view);
        if !slot.passed()
            && container.place.node.parts.is_empty()
            && let Some(missing) = (node.companions.iter())
                .map(|suffix| format!("{}{suffix}", child.name))
                .find(|name| container.declared(Key::Name(name)).is_none())
        {
            slot.abort(&format!("cannot be checked, since a rule compares it with `{missing}`, which only a request has"));
        }
        slot
    }

    /// A map, enum or optional group that the struct flattens. It stands in the struct's own place.
    pub fn part(
        &self,
        is_plain: impl FnOnce(Glance<'_>) -> bool,
        view: View<'_, '_>,
    ) -> Option<Slot<'c>> {
        let (outer, position) = (self.container.place, self.parts_visited.get());
        self.parts_visited.set(position + 1);
        let Some(part) = outer.node.parts.get(position) else {
            return Some(self.undeclared());
        };
        let place = Place {
            node: outer.plan.node(part.node),
            is_part: true,
            // A type may flatten itself.
            depth: outer.depth.saturating_add(outer.is_part.into()),
            ..*outer
        };
        (!is_plain(Glance::within(outer, place.node))).then(|| Slot::new(place, view))
    }

    /// Lets `visit` go on with the fields of a flattened struct that cannot be changed.
    pub(crate) fn shared(&self, visit: impl FnOnce(&Fields<'_>) -> bool) -> bool {
        let place = self.container.place.shared();
        let fields = Fields {
            container: &Container::new(&place, self.container.value, None),
            named_visited: self.named_visited.clone(),
            parts_visited: self.parts_visited.clone(),
        };
        let passed = visit(&fields);
        self.named_visited.set(fields.named_visited.get());
        self.parts_visited.set(fields.parts_visited.get());
        passed
    }

    #[cold]
    fn undeclared(&self) -> Slot<'c> {
        let mut slot = Slot::in_state(*self.container.place, State::Ended);
        slot.abort("has more fields than its rules declare");
        slot
    }
}

/// The entries of a list or map.
pub(crate) struct Entries<'c> {
    container: &'c Container<'c, 'c>,
    node: &'c Node,
}

impl Entries<'_> {
    #[inline]
    pub(crate) fn glance(&self) -> Glance<'_> {
        Glance::within(self.container.place, self.node)
    }

    /// Runs an entry's own steps.
    #[inline(never)]
    pub(crate) fn slot<'s>(
        &'s self,
        key: Key<'s>,
        position: usize,
        view: View<'_, '_>,
    ) -> Slot<'s> {
        let place = self.container.place_for(self.node, key, position);
        Slot::new(place, &|viewer| or_null(view(viewer)))
    }
}
