//! A shortcut for the many filled values with which no step has anything to do, such as `34` under
//! `between:13,120`. Bit tests settle them, with no `Run`, no `Place` and no `Value`.
//!
//! A glance changes and reports nothing, so a value that it does not settle takes the long way.

use crate::Kind;
use crate::compile::{Child, Classes, Node, OwnSteps, Part, Plan};
use crate::input::Filled;
use crate::plugin::NodeId;
use crate::rule::Validity;
use crate::run::Place;
use crate::run::budget::MAX_DEPTH;

/// How many containers a glance goes into. The long way glances again at each level, so this is
/// also how often a value may be glanced at.
const MAX_LEVELS: u16 = 4;

/// The node of a value. Each method says whether such a value is certain to pass it unchanged.
#[derive(Clone, Copy)]
pub struct Glance<'p> {
    plan: &'p Plan,
    node: &'p Node,
    filled: Filled,
    levels_left: u16,
}

impl<'p> Glance<'p> {
    #[inline]
    pub(crate) fn at_root(plan: &'p Plan, filled: Filled) -> Self {
        Self {
            plan,
            node: plan.root(),
            filled,
            levels_left: MAX_LEVELS,
        }
    }

    /// For a child or a part of the value at `outer`.
    #[inline]
    pub(super) fn within(outer: &Place<'p>, node: &'p Node) -> Self {
        Self {
            plan: outer.plan,
            node,
            filled: outer.filled(),
            levels_left: MAX_LEVELS.min((MAX_DEPTH - 1).saturating_sub(outer.depth)),
        }
    }

    #[inline]
    fn steps(self) -> &'p OwnSteps {
        self.node.filled.own_steps(self.filled)
    }

    #[inline]
    fn passes(self, class: Classes) -> bool {
        class.meets(self.steps().passing)
    }

    #[inline]
    fn below(self, node: NodeId) -> Option<Self> {
        Some(Self {
            node: self.plan.node(node),
            levels_left: self.levels_left.checked_sub(1)?,
            ..self
        })
    }

    /// Any value, whatever is in it.
    #[inline]
    pub fn anything(self) -> bool {
        self.steps().pass_all && !self.node.filled.has_rules_within
    }

    /// A `Valid<T>`.
    #[inline]
    pub(crate) fn is_proven(self) -> bool {
        self.node.filled.validity == Validity::Proven
    }

    #[inline]
    pub(crate) fn none(self) -> bool {
        self.steps().pass_none
    }

    #[inline]
    pub(crate) fn boolean(self) -> bool {
        self.passes(Classes::kind(Kind::Bool))
    }

    #[inline]
    pub(crate) fn integer(self, integer: impl TryInto<i64>) -> bool {
        self.passes(match integer.try_into() {
            Ok(integer) => Classes::of_integer(integer, self.node),
            Err(_) => Classes::kind(Kind::Number),
        })
    }

    #[inline]
    pub(crate) fn fraction(self, number: f64) -> bool {
        number.is_finite() && self.passes(Classes::of_fraction(number, self.node))
    }

    /// Text, or the name of a unit variant.
    #[inline]
    pub fn text(self, text: &str) -> bool {
        self.passes(Classes::of_text(text, self.node))
    }

    /// A list with these entries.
    #[inline]
    pub(crate) fn list<E>(
        self,
        entries: impl ExactSizeIterator<Item = E>,
        is_plain: impl Fn(E, Self) -> bool,
    ) -> bool {
        let class = Classes::of_list(entries.len(), self.node);
        self.container(class, entries, is_plain)
    }

    /// A map with these values.
    #[inline]
    pub(crate) fn map<E>(
        self,
        values: impl ExactSizeIterator<Item = E>,
        is_plain: impl Fn(E, Self) -> bool,
    ) -> bool {
        self.container(Classes::kind(Kind::Map), values, is_plain)
    }

    /// `class` is that of the container, unless it is empty.
    #[inline]
    fn container<E>(
        self,
        class: Classes,
        mut entries: impl ExactSizeIterator<Item = E>,
        is_plain: impl Fn(E, Self) -> bool,
    ) -> bool {
        let Some(at) = self.node.wildcard.and_then(|id| self.below(id)) else {
            return false;
        };
        if entries.len() == 0 {
            return self.passes(Classes::EMPTY);
        }
        self.passes(class) && entries.all(|entry| is_plain(entry, at))
    }

    /// A struct or a tuple, whose fields `are_plain` goes through in order.
    #[inline]
    pub fn fields(self, are_plain: impl FnOnce(&mut GlanceAtFields<'p>) -> bool) -> bool {
        self.steps().pass_all
            && self.levels_left > 0
            && are_plain(&mut GlanceAtFields {
                outer: self,
                named: self.node.named.iter(),
                parts: self.node.parts.iter(),
            })
    }

    /// The variant of an enum that has this index.
    #[inline]
    pub fn variant(self, index: usize, is_plain: impl FnOnce(Self) -> bool) -> bool {
        let variant = self
            .node
            .union
            .as_ref()
            .and_then(|all| all.nodes.get(index));
        self.steps().pass_all && variant.and_then(|id| self.below(*id)).is_some_and(is_plain)
    }
}

/// The nodes of a struct's fields that are left.
pub struct GlanceAtFields<'p> {
    outer: Glance<'p>,
    named: std::slice::Iter<'p, Child>,
    parts: std::slice::Iter<'p, Part>,
}

impl<'p> GlanceAtFields<'p> {
    /// The next field.
    #[inline]
    pub fn field(&mut self, is_plain: impl FnOnce(Glance<'p>) -> bool) -> bool {
        let child = self.named.next();
        let at = child.and_then(|child| self.outer.below(child.node));
        at.is_some_and(is_plain)
    }

    /// The next map, enum or optional group that the struct flattens.
    #[inline]
    pub fn part(&mut self, is_plain: impl FnOnce(Glance<'p>) -> bool) -> bool {
        let part = self.parts.next();
        let at = part.and_then(|part| self.outer.below(part.node));
        at.is_some_and(is_plain)
    }
}
