//! Loads a container's children, each with its [`Place`].

use std::mem::ManuallyDrop;

use super::container::ELSEWHERE;
use super::{Container, Place};
use crate::compile::{Classes, Node};
use crate::input::Origin;
use crate::path::{self, Key};
use crate::value::document::{Table, fingerprint};
use crate::{Flaw, Value};

impl<'c, 'a> Container<'c, 'a> {
    /// Hands `visit` the child of this name as it was sent, under the node that claims it.
    pub(crate) fn child_named<R>(
        &self,
        name: &str,
        mut hint: usize,
        visit: impl FnOnce(&Place<'_>, &mut Value<'a>) -> R,
    ) -> R {
        let (node, print) = (self.node_for(Key::Name(name)), fingerprint(name.as_bytes()));
        self.load_child(name, print, node, &mut hint, |place, value, _| {
            visit(place, value)
        })
    }

    /// Hands `visit` a child by name, present or not, from wherever its node says. `hint` is the
    /// position at which to look first, and is moved on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn load_child<R>(
        &self,
        name: &str,
        print: u32,
        node: &Node,
        hint: &mut usize,
        visit: impl FnOnce(&Place<'_>, &mut Value<'a>, Classes) -> R,
    ) -> R {
        let (mut value, mut origin) = (ManuallyDrop::new(Value::Absent), None);
        let mut place = self.place_for(node, Key::Name(name), *hint);
        let class = match self.load_decoded(name, print, &mut place, &mut value) {
            Some(class) => class,
            None => self.load_any(name, print, &mut place, &mut value, &mut origin),
        };
        *hint = place.position.checked_add(1).unwrap_or(*hint);
        let result = visit(&place, &mut value, class);
        Value::discard(&mut value);
        result
    }

    /// The usual case: the child stands in this decoded map.
    pub(super) fn load_decoded(
        &self,
        name: &str,
        print: u32,
        place: &mut Place<'_>,
        value: &mut Value<'a>,
    ) -> Option<Classes> {
        if !matches!(self.value, Value::Map(_)) || !place.node.shortcuts.is_by_name_alone {
            return None;
        }
        let table = self.table.as_ref()?;
        place.position = table.position(name, print, place.position).ok()?;
        load(table, place, value)
    }

    fn load_any<'p>(
        &'p self,
        name: &'p str,
        print: u32,
        place: &mut Place<'p>,
        value: &mut Value<'a>,
        origin: &'p mut Option<Origin<'c>>,
    ) -> Classes {
        let hint = place.position;
        place.choose_case();
        place.position = ELSEWHERE;

        let (mut name, mut print, mut is_repeated) = (name, print, false);
        if !place.node.aliases.is_empty() {
            (name, is_repeated) = self.name_as_sent(name, place.node);
            (print, place.key) = (fingerprint(name.as_bytes()), Key::Name(name));
        }
        if let Some(namespace) = self.namespace_of(place.node) {
            let found;
            (*value, found) = self.read_from(namespace, Some(name));
            place.origin = origin.insert(found);
        } else if let Some((holder, origin, position)) = self.find(name, print, hint) {
            (*value, place.origin) = (holder.entry(position), origin);
            if std::ptr::eq(holder, self.value) {
                place.position = position;
            }
            if holder.as_list().is_some() {
                place.key = Key::Index(path::index(name).unwrap_or(position));
            }
        }
        if is_repeated {
            *value = Value::Unreadable(Flaw::RepeatedKey);
        }
        Classes::of(value, place.node)
    }

    /// Hands `visit` every entry, under the node that claims it.
    #[inline]
    pub(crate) fn load_entries(&self, visit: impl FnMut(&Place<'_>, &mut Value<'a>, Classes)) {
        self.load_entries_from(0, visit);
    }

    /// As [`load_entries`](Self::load_entries), but for the container's first `start` entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load_entries_from(
        &self,
        start: usize,
        mut visit: impl FnMut(&Place<'_>, &mut Value<'a>, Classes),
    ) {
        let node = self.wildcard.unwrap_or(&self.place.plan.undeclared);
        let is_plain_list = matches!(self.value, Value::List(_))
            && self.named.is_empty()
            && self.sent_indexes.is_none()
            && node.cases.is_none();
        let (Some(table), true) = (&self.table, is_plain_list) else {
            self.load_any_entries(start, &mut visit);
            return;
        };
        let mut place = self.place_for(node, Key::Index(0), 0);
        for index in start..table.len() {
            let mut value = ManuallyDrop::new(Value::Absent);
            (place.key, place.position) = (Key::Index(index), index);
            if let Some(class) = load(table, &place, &mut value) {
                visit(&place, &mut value, class);
            }
            Value::discard(&mut value);
        }
    }

    /// At the root the later namespaces follow, less the names that another hides. A list as the
    /// whole body is not mixed with the query's names.
    fn load_any_entries(
        &self,
        start: usize,
        visit: &mut dyn FnMut(&Place<'_>, &mut Value<'a>, Classes),
    ) {
        let later = self
            .layers
            .iter()
            .skip(1)
            .filter(|layer| !layer.origin.overrides && self.value.as_list().is_none());
        let later = later.map(|layer| (&layer.value, &layer.origin));
        for (holder, origin) in [(self.value, self.place.origin)].into_iter().chain(later) {
            let is_own = std::ptr::eq(holder, self.value);
            let start = if is_own { start } else { 0 };
            for index in start..holder.entry_count().unwrap_or(0) {
                let sent = self.sent_indexes.and_then(|indexes| indexes.index(index));
                let key = holder
                    .as_map()
                    .map_or(Key::Index(sent.unwrap_or(index)), |map| {
                        Key::Name(map.key(index))
                    });
                if let Key::Name(name) = key
                    && self.layers.len() > 1
                    && self
                        .find(name, fingerprint(name.as_bytes()), index)
                        .is_some_and(|found| !std::ptr::eq(found.1, origin))
                {
                    continue;
                }
                let position = if is_own { index } else { ELSEWHERE };
                let mut place = self.place_for(self.node_for(key), key, position);
                place.origin = origin;
                place.choose_case();
                let mut value = holder.entry(index);
                let class = Classes::of(&value, place.node);
                visit(&place, &mut value, class);
            }
        }
    }
}

/// Writes the decoded entry of a place over an absent value, and gives its class. That is found in
/// each branch, where the compiler still knows the type.
#[cfg_attr(not(debug_assertions), inline(always))]
fn load<'a>(table: &Table<'a>, place: &Place<'_>, value: &mut Value<'a>) -> Option<Classes> {
    table.load(
        place.position,
        value,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |value| Classes::of(value, place.node),
    )
}
