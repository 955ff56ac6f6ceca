//! A value whose children are looked at, and where each of them is found.

use std::borrow::Cow;
use std::cell::Cell;

use super::{Place, Root};
use crate::compile::{Child, Consumer, Node};
use crate::input::Origin;
use crate::path::{self, Key};
use crate::path_table::PathId;
use crate::value::document::{Document, SentIndexes, Table, fingerprint};
use crate::{Contents, Value};

/// The position of a child that its container does not hold: one that is absent, or that comes
/// from another namespace.
pub(super) const ELSEWHERE: usize = usize::MAX;

/// A value whose children are being read. It need not be a list or map: then they are absent.
pub(crate) struct Container<'c, 'a> {
    pub(crate) place: &'c Place<'c>,
    /// The value after its own steps.
    pub(crate) value: &'c Value<'a>,
    pub(crate) root: Option<&'c Root<'c, 'a>>,
    pub(super) named: &'c [Child],
    pub(super) wildcard: Option<&'c Node>,
    /// The children's [`Place::owner`].
    pub(super) owner: Option<&'c Place<'c>>,
    /// Its entries, if it is a view of a decoded source and none of them is overridden.
    pub(super) table: Option<Table<'a>>,
    /// It is a form's list whose entries go by the client's indexes, which have gaps.
    pub(super) sent_indexes: Option<SentIndexes<'c>>,
    /// At the root, the default namespaces; elsewhere none.
    pub(super) layers: &'c [Contents<'a>],
    /// Tells this container from every other of the run.
    pub(super) serial: u64,
    /// Its path in the run's log, once something within it is noted there.
    pub(super) path: Cell<Option<PathId>>,
}

impl<'c, 'a> Container<'c, 'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(
        place: &'c Place<'c>,
        value: &'c Value<'a>,
        root: Option<&'c Root<'c, 'a>>,
    ) -> Self {
        place.check_depth();
        let (opened, node) = (&place.run.scratch.containers, place.node);
        let layers = match root {
            Some(root) if place.is_root() => root.layers,
            _ => &[],
        };
        let is_overridden = layers.len() > 1
            && layers
                .iter()
                .any(|layer| layer.origin.overrides && layer.shares_a_name_with(value));
        Self {
            place,
            value,
            root,
            named: &node.named,
            wildcard: node.wildcard.map(|id| place.plan.node(id)),
            owner: None,
            table: match value.span() {
                Some(span) if !is_overridden => Some(span.table()),
                _ => None,
            },
            sent_indexes: place
                .origin
                .with_gaps
                .and_then(|form| sent_indexes(form, place, value)),
            layers,
            serial: opened.replace(opened.get() + 1),
            path: Cell::new(None),
        }
    }

    #[inline]
    pub(crate) fn place_for<'p>(
        &'p self,
        node: &'p Node,
        key: Key<'p>,
        position: usize,
    ) -> Place<'p> {
        let (parent, owner, depth) = (Some(self), self.owner, self.place.depth.saturating_add(1));
        Place {
            node,
            parent,
            key,
            position,
            owner,
            depth,
            is_part: false,
            replaced: None,
            sent: None,
            ..*self.place
        }
    }

    #[inline]
    pub(crate) fn declared(&self, key: Key<'_>) -> Option<&'c Child> {
        self.named.iter().find(|child| match key {
            Key::Name(name) => child.is_called(name),
            Key::Index(index) => path::index(&child.name) == Some(index),
        })
    }

    /// Whether an entry belongs to a variant's content, which the union's tag does not.
    #[inline]
    pub(crate) fn is_content(&self, entry: &Place<'_>) -> bool {
        self.declared(entry.key)
            .is_none_or(|child| !child.is_union_tag)
    }

    /// The node for an entry: by its name, else the wildcard's, else the one for undeclared places.
    #[inline]
    pub(super) fn node_for(&self, key: Key<'_>) -> &'c Node {
        let plan = self.place.plan;
        let named = self.declared(key).map(|child| plan.node(child.node));
        named.or(self.wildcard).unwrap_or(&plan.undeclared)
    }

    /// Whether a named child takes this entry, or it goes with one as `password_confirmation` does.
    pub(super) fn claims(&self, key: Key<'_>) -> bool {
        let name = key.text();
        self.named.iter().any(|child| {
            let mut suffixes = self.place.plan.node(child.node).companions.iter();
            child.is_called(&name)
                || suffixes.any(|suffix| name.strip_prefix(&child.name) == Some(suffix))
        })
    }

    /// At the root: the values that win over the client's.
    pub(super) fn route_parameters(&self) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)> {
        let layers = self.layers.iter().filter(|layer| layer.origin.overrides);
        layers
            .filter_map(|layer| layer.value.as_map().cloned())
            .flatten()
    }

    /// Whether it is the root, and later namespaces add entries to it.
    #[inline]
    pub(crate) fn has_layers(&self) -> bool {
        self.layers.len() > 1
    }

    /// Whether a type's fields count here.
    #[inline]
    pub(super) fn has_entries(&self) -> bool {
        matches!(self.value, Value::Map(_) | Value::List(_)) || !self.layers.is_empty()
    }

    /// Whether a name that this value does not hold is absent.
    #[inline]
    pub(super) fn is_only_source(&self) -> bool {
        self.layers.len() <= 1 && self.place.origin.respell.is_none()
    }

    /// A child's key, borrowed from its source if it can be.
    pub(crate) fn source_key(&self, child: &Place<'_>) -> Cow<'a, str> {
        match self.value {
            Value::Map(map) if child.position != ELSEWHERE => map.source_key(child.position),
            _ => child.key.text().into_owned().into(),
        }
    }

    /// Of a child's name and aliases, the one that was sent, and whether another was sent beside it.
    #[cold]
    pub(super) fn name_as_sent<'n>(&self, name: &'n str, node: &'n Node) -> (&'n str, bool) {
        // The namespace that has a name, by how much it counts.
        let rank = |name: &str| match self.namespace_of(node) {
            Some(namespace) => {
                (!self.read_from(namespace, Some(name)).0.is_absent()).then_some((false, true))
            }
            None => self
                .find(name, fingerprint(name.as_bytes()), 0)
                .map(|(holder, origin, _)| (origin.overrides, std::ptr::eq(holder, self.value))),
        };
        let names = [name]
            .into_iter()
            .chain(node.aliases.iter().map(String::as_str));
        let best = names.clone().filter_map(rank).max();
        let mut sent = names.filter(|name| best.is_some() && rank(name) == best);
        let first = sent.next().unwrap_or(name);
        sent.next().map_or((first, false), |second| (second, true))
    }

    /// The list or map that holds a name, and where. At the root, a route's parameters come first,
    /// and the other default namespaces last.
    pub(super) fn find(
        &self,
        name: &str,
        print: u32,
        hint: usize,
    ) -> Option<(&'c Value<'a>, &'c Origin<'c>, usize)> {
        let in_layer = |layer: &'c Contents<'a>| {
            Some((&layer.value, &layer.origin, layer.position(name, print)?))
        };
        let own = || {
            let position = match self.sent_indexes {
                Some(indexes) => indexes.position(name),
                None => self.value.position(name, print, hint),
            };
            Some((self.value, self.place.origin, position?))
        };
        // The first layer is this container, which need only be searched under another spelling.
        let later = self
            .layers
            .iter()
            .skip(usize::from(self.place.origin.respell.is_none()));
        let mut overriding = self.layers.iter().filter(|layer| layer.origin.overrides);
        overriding
            .find_map(in_layer)
            .or_else(own)
            .or_else(|| later.clone().find_map(in_layer))
    }

    /// The namespace that a child names as its own. A filled value holds such a child like any other.
    #[inline]
    pub(super) fn namespace_of<'n>(&self, child: &'n Node) -> Option<&'n str> {
        let from = child.from.as_deref()?;
        self.place.origin.filled.is_none().then_some(from)
    }

    /// A child that names its own namespace, or without a name this container as it is there.
    pub(super) fn read_from(&self, namespace: &str, name: Option<&str>) -> (Value<'a>, Origin<'c>) {
        let path = self.place.path();
        let mut keys = path.iter().map(|key| key.text()).chain(name.map(Cow::from));
        let consumer = Consumer::plan(self.place.run.plan);
        let read = match self.root {
            Some(root) => root
                .input
                .contents_for(namespace, &consumer)
                .map(|all| (all.descend(&mut keys), all.origin)),
            None => self
                .place
                .run
                .input
                .contents_for(namespace, &consumer)
                .map(|all| (all.descend(&mut keys).into_owned(), all.origin)),
        };
        read.unwrap_or_else(|report| {
            self.place.run.abort(report);
            (Value::Absent, *self.place.origin)
        })
    }
}

/// They are looked up in the form, since a sanitizer may have replaced the list with a copy. One
/// that has added or removed entries has made a new list, which is numbered from 0.
#[cold]
fn sent_indexes<'f>(
    form: &'f Document,
    place: &Place<'_>,
    value: &Value<'_>,
) -> Option<SentIndexes<'f>> {
    let length = value.as_list()?.len();
    let sent = form.outside_json(place.path().iter().map(|key| key.text()));
    if sent.entry_count() != Some(length) {
        return None;
    }
    SentIndexes::of(&sent)
}
