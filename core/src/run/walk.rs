//! The walk over a container's children. It runs each child's steps, and hands the child to
//! whatever is being made: a `Value` (see `output.rs`) or a Rust type (see `typed/reader.rs`).

use super::{Container, Mode, Place, Root, State, output, parts, steps};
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

    #[inline(always)]
    fn of_class(
        place: &'v Place<'v>,
        value: &'v mut Value<'a>,
        root: Option<&'v Root<'v, 'a>>,
        class: Classes,
    ) -> Self {
        let state = match class.meets(place.node.shortcuts.passing) {
            true => State::Passed,
            false => steps::run(place, value, class),
        };
        Self {
            place,
            value,
            root,
            state,
        }
    }

    /// A value whose steps are not to run.
    pub(super) fn passed(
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
            self.place.fail(None, fault, Some(self.value));
        }
    }
}

/// How far the walk over one container has got.
pub(crate) struct Children<'c, 'a> {
    pub(crate) container: Container<'c, 'a>,
    /// The children that are declared by name, and not yet visited.
    pub(crate) named: std::slice::Iter<'c, Child>,
    pub(super) plan: &'c Plan,
    /// The container's entries, if it is a decoded map in which [plain](super::Plain) values are looked for.
    pub(super) plain_table: Option<Table<'a>>,
    /// Whether a type's fields count here.
    has_entries: bool,
    /// Clients mostly send fields in the order of their declaration.
    pub(super) next_position: usize,
    pub(super) parts_read: usize,
    /// No child has failed so far.
    pub(crate) passed: bool,
}

impl<'c, 'a> Children<'c, 'a> {
    #[inline(always)]
    pub(crate) fn new(container: Container<'c, 'a>, passed: bool) -> Self {
        if container.place.is_metered() {
            let entries = container.value.entry_count().unwrap_or(0);
            container
                .place
                .pay_for_visits(container.named.len() + entries);
        }
        Self {
            named: container.named.iter(),
            plan: container.place.run.plan,
            has_entries: container.has_entries(),
            plain_table: container.table.filter(|_| {
                container.value.as_map().is_some() && container.place.is_far_from_limits()
            }),
            container,
            next_position: 0,
            parts_read: 0,
            passed,
        }
    }

    /// Visits the next child that is declared by name, whether or not it was sent.
    #[inline(always)]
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
        let (node, hint) = (self.plan.node(id), &mut self.next_position);
        Some(container.load_child(
            &child.name,
            child.fingerprint,
            node,
            hint,
            #[inline(always)]
            |place, value, class| {
                read(
                    container,
                    Visit::of_class(place, value, container.root, class),
                )
            },
        ))
    }

    /// Visits every entry that is `wanted`; a wildcard without named siblings wants all. `read` says whether one has passed.
    #[inline(always)]
    pub(crate) fn entries(
        &mut self,
        mut wanted: impl FnMut(&Container<'c, 'a>, &Place<'_>) -> bool,
        mut read: impl FnMut(&Container<'c, 'a>, Visit<'_, 'a>) -> bool,
    ) {
        let (container, passed) = (&self.container, &mut self.passed);
        let wants_all = container.named.is_empty() && container.wildcard.is_some();
        container.load_entries(
            #[inline(always)]
            |place, value, class| {
                if (*passed || place.mode != Mode::Attempt)
                    && (wants_all || wanted(container, place))
                {
                    *passed &= read(
                        container,
                        Visit::of_class(place, value, container.root, class),
                    );
                }
            },
        );
    }

    /// Whether a named child is left that is to be visited.
    #[inline]
    pub(super) fn has_next(&self) -> bool {
        self.named.len() > 0 && (self.passed || self.container.place.mode != Mode::Attempt)
    }

    /// Visits the entries that are not declared by name. One that no node claims is dropped, visited
    /// or refused, as the policy says.
    #[inline(always)]
    pub(super) fn unnamed(
        &mut self,
        unknown: Unknown,
        read: impl FnMut(&Container<'c, 'a>, Visit<'_, 'a>) -> bool,
    ) {
        // What a part does not know may belong to another.
        let is_dropped = unknown == Unknown::Drop
            || (unknown == Unknown::Reject && self.container.place.is_part);
        if self.container.wildcard.is_none() && is_dropped {
            return;
        }
        let (plan, parts) = (self.plan, &self.container.place.node.parts);
        let is_for_a_part = |entry: &Place<'_>| {
            parts
                .iter()
                .any(|part| parts::takes(plan, plan.node(part.node), &entry.key.text()))
        };
        let mut refused = false;
        let wanted = |container: &Container<'c, 'a>, entry: &Place<'_>| {
            let is_visited = container.wildcard.is_some() || unknown == Unknown::Keep;
            let is_left = container.declared(entry.key).is_none();
            if is_left
                && !is_visited
                && !entry.mode.only_cleans()
                && !container.claims(entry.key)
                && !is_for_a_part(entry)
            {
                entry.fail(None, Fault::new().code("unknown_field"), None);
                refused = true;
            }
            is_left && is_visited
        };
        self.entries(wanted, read);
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
            self.passed &= self.next_named(check).unwrap_or(true);
        }
        self.unnamed(unknown, check);
    }
}
