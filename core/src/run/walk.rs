//! The walk over a container's children. It runs each child's steps, and hands the child to
//! whatever is being made: a `Value` (see `output.rs`) or a Rust type (see `typed/reader.rs`).

use super::{Container, Finder, Mode, Place, Root, State, output, parts, steps};
use crate::compile::{Child, Classes, Plan};
use crate::plugin::Fault;
use crate::value::document::Table;
use crate::{Unknown, Value};

/// A value after its own steps, and before those of its children.
pub(crate) struct Visit<'v, 'a> {
    pub(crate) place: &'v Place<'v>,
    pub(crate) value: &'v mut Value<'a>,
    /// `None` within a nested rule, whose value need not live as long as the input.
    pub(crate) root: Option<&'v Root<'v, 'a>>,
    pub(crate) state: State,
}

impl<'v, 'a> Visit<'v, 'a> {
    /// Runs the value's steps.
    #[inline]
    pub(crate) fn new(
        place: &'v Place<'v>,
        value: &'v mut Value<'a>,
        root: Option<&'v Root<'v, 'a>>,
    ) -> Self {
        let class = Classes::of(value, place.node);
        Self::of_class(place, value, root, class)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_class(
        place: &'v Place<'v>,
        value: &'v mut Value<'a>,
        root: Option<&'v Root<'v, 'a>>,
        class: Classes,
    ) -> Self {
        let state = if class.meets(place.node.shortcuts.passing) {
            State::Passed
        } else {
            steps::run(place, value, class)
        };
        Self {
            place,
            value,
            root,
            state,
        }
    }

    /// A value whose steps are not to run.
    pub(crate) fn passed(
        place: &'v Place<'v>,
        value: &'v mut Value<'a>,
        root: Option<&'v Root<'v, 'a>>,
    ) -> Self {
        let state = State::Passed;
        Self {
            place,
            value,
            root,
            state,
        }
    }

    #[inline]
    pub(crate) fn reborrow(&mut self) -> Visit<'_, 'a> {
        Visit {
            value: self.value,
            ..*self
        }
    }

    /// Reports a fault that no step found, unless the value has one already.
    #[cold]
    pub(crate) fn fail(&mut self, fault: Fault) {
        if !self.state.failed() {
            self.state = State::Failed;
            self.place.fail(Finder::Type, fault, Some(self.value));
        }
    }
}

/// What came of reading a variant or a flattened part.
pub(crate) enum Reading<R> {
    Made(R),
    /// A fault has been reported.
    Failed,
    /// There was none to read.
    Nothing,
}

impl<R> From<Option<R>> for Reading<R> {
    fn from(made: Option<R>) -> Self {
        made.map_or(Self::Failed, Self::Made)
    }
}

/// How far the walk over one container has got.
pub(crate) struct Children<'c, 'a> {
    pub(crate) container: Container<'c, 'a>,
    /// The children that are declared by name, and not yet visited.
    pub(crate) named: std::slice::Iter<'c, Child>,
    pub(super) plan: &'c Plan,
    /// The container's entries, if it is decoded and [plain](super::Plain) values are looked for in it.
    pub(super) plain_table: Option<Table<'a>>,
    pub(super) is_list: bool,
    /// Whether a type's fields count here.
    has_entries: bool,
    /// Clients mostly send fields in the order of their declaration.
    pub(super) next_position: usize,
    pub(super) parts_read: usize,
    /// The container's own steps have failed.
    pub(crate) has_failed: bool,
    /// No child has failed so far.
    pub(crate) passed: bool,
}

impl<'c, 'a> Children<'c, 'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(container: Container<'c, 'a>, state: State) -> Self {
        Self {
            named: container.named.iter(),
            plan: container.place.plan,
            has_entries: container.has_entries(),
            is_list: container.value.as_list().is_some(),
            plain_table: if container.sent_indexes.is_none() && container.place.is_far_from_limits()
            {
                container.table
            } else {
                None
            },
            container,
            next_position: 0,
            parts_read: 0,
            has_failed: state.failed(),
            passed: true,
        }
    }

    /// Whether the children that are left need no visit: the run has ended, or an attempt has failed.
    #[inline]
    pub(crate) fn is_abandoned(&self) -> bool {
        let place = self.container.place;
        place.run.is_halted() || (!self.passed && place.mode == Mode::Attempt)
    }

    /// Visits the next child that is declared by name, whether or not it was sent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_named<R>(
        &mut self,
        read: impl FnOnce(&Container<'c, 'a>, Visit<'_, 'a>) -> R,
    ) -> Option<R> {
        let (container, child) = (&self.container, self.named.next()?);
        let id = if self.has_entries {
            child.node
        } else {
            child.without_parent?
        };
        if container.place.is_metered() {
            container.place.pay_for_visits(1);
        }
        let (node, hint) = (self.plan.node(id), &mut self.next_position);
        Some(container.load_child(
            &child.name,
            child.fingerprint,
            node,
            hint,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |place, value, class| {
                read(
                    container,
                    Visit::of_class(place, value, container.root, class),
                )
            },
        ))
    }

    /// Visits the entries from a position on that are `wanted`; a wildcard without named siblings wants
    /// all. `read` says whether one has passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entries_from(
        &mut self,
        start: usize,
        mut wanted: impl FnMut(&Container<'c, 'a>, &Place<'_>) -> bool,
        mut read: impl FnMut(&Container<'c, 'a>, Visit<'_, 'a>) -> bool,
    ) {
        if self.is_abandoned() {
            self.passed = false;
            return;
        }
        let (container, passed, has_failed) = (&self.container, &mut self.passed, self.has_failed);
        let place = container.place;
        if place.is_metered() {
            place.pay_for_visits(container.value.entry_count().unwrap_or(0));
        }
        let wants_all = container.named.is_empty() && container.wildcard.is_some();
        container.load_entries_from(
            start,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |place, value, class| {
                if (!*passed || has_failed) && adds_nothing(place, has_failed) {
                    return;
                }
                if wants_all || wanted(container, place) {
                    let visit = Visit::of_class(place, value, container.root, class);
                    *passed &= read(container, visit);
                }
            },
        );
    }

    /// Whether a named child is left that is to be visited.
    #[inline]
    pub(super) fn has_next(&self) -> bool {
        self.named.len() > 0 && (self.passed || !self.is_abandoned())
    }

    /// Visits the entries that are not declared by name. One that no node claims is dropped, visited
    /// or refused, as the policy says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unnamed(
        &mut self,
        unknown: Unknown,
        read: impl FnMut(&Container<'c, 'a>, Visit<'_, 'a>) -> bool,
    ) {
        // What a part does not know may belong to another.
        let is_dropped = unknown == Unknown::Drop
            || (unknown == Unknown::Reject && self.container.place.is_part);
        if self.container.wildcard.is_none() && (is_dropped || self.has_only_named()) {
            return;
        }
        let (plan, node) = (self.plan, self.container.place.node);
        let is_for_a_part = |name: &str| {
            let mut parts = node.parts.iter();
            parts.any(|part| parts::takes(plan.node(part.node), name))
        };
        let mut refused = false;
        let wanted = |container: &Container<'c, 'a>, entry: &Place<'_>| {
            if container.declared(entry.key).is_some() {
                return false;
            }
            if container.wildcard.is_some() {
                return true;
            }
            let name = entry.key.text();
            if node.idle_children.iter().any(|idle| *idle == name) {
                return false;
            }
            if unknown == Unknown::Keep {
                return true;
            }
            if !entry.mode.only_cleans() && !container.claims(entry.key) && !is_for_a_part(&name) {
                entry.fail(Finder::Type, Fault::new().code("unknown_field"), None);
                refused = true;
            }
            false
        };
        self.entries_from(0, wanted, read);
        self.passed &= !refused;
    }

    /// Checks all that is left, and keeps none of it.
    #[inline]
    pub(crate) fn check_rest(&mut self) {
        let rejects = self.container.place.node.unknown == Unknown::Reject;
        if self.named.len() > 0 || self.container.wildcard.is_some() || rejects {
            self.check_rest_slowly(if rejects {
                Unknown::Reject
            } else {
                Unknown::Drop
            });
        }
    }

    #[inline(never)]
    fn check_rest_slowly(&mut self, unknown: Unknown) {
        let check = |_: &Container<'c, 'a>, mut child: Visit<'_, 'a>| output::finish(&mut child);
        while self.has_next() {
            if self.skip_chosen_tag() {
                continue;
            }
            self.passed &= self.next_named(check).unwrap_or(true);
        }
        self.unnamed(unknown, check);
    }

    /// A shortcut: moves on past the next child if it is the tag that has chosen this variant, and has
    /// no other step than the one which asks that it name a variant. Says whether it did.
    fn skip_chosen_tag(&mut self) -> bool {
        let is_chosen = self.container.place.node.union.is_none()
            && self.named.as_slice().first().is_some_and(|child| {
                let node = self.plan.node(child.node);
                child.is_union_tag && node.shortcuts.is_leaf && node.steps.len() == 1
            });
        if is_chosen {
            self.named.next();
        }
        is_chosen
    }
}

/// Whether, after a failure, another entry can tell nothing more. That is so in an attempt, and for
/// the entries of a list that has itself failed, by its length say, once the report is full.
#[cold]
fn adds_nothing(entry: &Place<'_>, has_container_failed: bool) -> bool {
    entry.mode == Mode::Attempt
        || entry.run.is_halted()
        || (has_container_failed && entry.mode.reports() && entry.run.is_report_full())
}
