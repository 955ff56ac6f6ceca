//! Variants of an untagged union that are never chosen, since an earlier one takes their values.

use super::Linter;
use super::steps::{is_text_sanitizer, lint_of, takes};
use crate::compile::{DeclaredId, Node, Plan, Step};
use crate::plugin::Kinds;
use crate::rule::Selector;
use crate::{Kind, Unknown};

/// Compares the rules of two variants.
struct Comparison<'p> {
    plan: &'p Plan,
    /// The pairs that are being compared or have been, so that a recursive type ends.
    seen: Vec<(&'p Node, &'p Node)>,
}

impl<'p> Comparison<'p> {
    /// Whether `wide` surely passes each value that `narrow` passes, undeclared entries aside.
    fn covers(&mut self, wide: &'p Node, narrow: &'p Node) -> bool {
        let is_this_pair = |(one, other): &(&Node, &Node)| {
            std::ptr::eq(*one, wide) && std::ptr::eq(*other, narrow)
        };
        if std::ptr::eq(wide, narrow) || self.seen.iter().any(is_this_pair) {
            return true;
        }
        self.seen.push((wide, narrow));
        wide.union.is_none()
            && wide.parts.is_empty()
            && wide.fits.is_none()
            && wide.from == narrow.from
            && takes_the_same_empty_values(wide, narrow)
            && (0..wide.steps.len()).all(|index| step_passes(wide, index, narrow))
            && self.covers_children(wide, narrow)
    }

    fn covers_children(&mut self, wide: &'p Node, narrow: &'p Node) -> bool {
        if !wide.is_container {
            return true;
        }
        let plan = self.plan;
        let has_more_names = narrow
            .named
            .iter()
            .any(|own| wide.child(&own.name).is_none());
        let covers_the_rest = match (wide.wildcard, narrow.wildcard) {
            (Some(own), Some(other)) => {
                !has_more_names && self.covers(plan.node(own), plan.node(other))
            }
            (None, None) => !has_more_names || wide.unknown != Unknown::Reject,
            _ => false,
        };
        // A variant that keeps undeclared entries is meant for those too.
        narrow.is_container
            && narrow.union.is_none()
            && narrow.unknown != Unknown::Keep
            && covers_the_rest
            && wide.named.iter().all(|child| {
                let own = plan.node(child.node);
                match narrow.child(&child.name) {
                    Some(other) => self.covers(own, plan.node(other.node)),
                    None => narrow.wildcard.is_none() && may_be_left_out(own),
                }
            })
    }
}

fn may_be_left_out(node: &Node) -> bool {
    let may_ask_for_it = |step: &Step| step.role.presence || !step.bindings.nested.is_empty();
    (node.info.sometimes || !node.steps.iter().any(may_ask_for_it))
        && node
            .named
            .iter()
            .all(|child| child.without_parent.is_none())
}

fn takes_the_same_empty_values(wide: &Node, narrow: &Node) -> bool {
    let (own, other) = (&wide.info, &narrow.info);
    let checks_nothing = wide.steps.is_empty() && !wide.is_container;
    checks_nothing
        || ((own.nullable || !other.nullable)
            && (own.sometimes || !other.sometimes)
            && own.guards_children == other.guards_children
            && own.blankable == other.blankable
            && own.default == other.default)
}

/// Whether one of `wide`'s steps passes whatever has passed `narrow`.
fn step_passes(wide: &Node, index: usize, narrow: &Node) -> bool {
    let step = &wide.steps[index];
    let changes_before = |node: &Node, index: usize| {
        node.steps[..index]
            .iter()
            .filter(|step| step.changes)
            .count()
    };
    // It must also see the same value, and `max` and the like ask for the field's type.
    let is_same = |(other_index, other): (usize, &Step)| {
        is_same_step(step, other)
            && changes_before(wide, index) == changes_before(narrow, other_index)
            && (wide.info.kinds == narrow.info.kinds || step.role.presence)
    };
    let only_asks_for =
        |kind| !step.changes && step.role.type_rule && step.role.passes.contains(&kind);
    narrow.steps.iter().enumerate().any(is_same)
        || (only_asks_for(Kind::Map) && is_only(Kind::Map, narrow))
        || (only_asks_for(Kind::List) && is_only(Kind::List, narrow))
        || (only_asks_for(Kind::Text) && takes_only_text(narrow))
}

/// A closure and a secret argument cannot be compared.
fn is_same_step(step: &Step, other: &Step) -> bool {
    let Some((filter, others)) = step.filter.as_ref().zip(other.filter.as_ref()) else {
        return false;
    };
    (filter.package, filter.name) == (others.package, others.name)
        && filter.construct.is_some()
        && step.bindings.nested.is_empty()
        && !step.wording.is_secret
        && step.wording.params == other.wording.params
}

/// Whether a value must be sent as this kind of container.
fn is_only(kind: Kind, node: &Node) -> bool {
    node.info.kinds == 1 << kind as u8 && !node.steps.iter().any(|step| step.changes)
}

fn takes_only_text(node: &Node) -> bool {
    let steps = node.steps.iter();
    let mut on_sent_kind = steps.take_while(|step| !step.changes || is_text_sanitizer(step));
    on_sent_kind.any(|step| {
        let takes = takes(step, &lint_of(step, node)).unwrap_or(Kinds::ANY);
        takes.without(Kinds::TEXT) == Kinds::NONE
    })
}

impl<'p> Linter<'p> {
    pub(super) fn check_variants(&mut self, node: &'p Node, field: DeclaredId) {
        let plan = self.plan;
        // A Rust type may refuse a value in code that no plan shows, such as a `check` function.
        let Some(union) = node.union.as_ref().filter(|union| !union.declared.is_enum) else {
            return;
        };
        if union.declared.selector != Selector::Trial {
            return;
        }
        let names = union.declared.variants.iter().map(|variant| variant.name());
        let variants: Vec<_> = names
            .zip(union.nodes.iter().map(|id| plan.node(*id)))
            .collect();
        for (index, (name, later)) in variants.iter().enumerate() {
            let covers = |(_, earlier): &&(&str, &'p Node)| {
                let seen = Vec::new();
                is_tried_first(earlier, later) && Comparison { plan, seen }.covers(earlier, later)
            };
            if let Some((earlier, _)) = variants[..index].iter().find(covers) {
                let cause = format!(
                    "the variant `{earlier}` takes every value that is meant for `{name}`, and is tried first; put `{name}` before it, or let `{earlier}` require something that `{name}` lacks"
                );
                self.advise_at_field(field, cause);
            }
        }
    }
}

/// Variants that declare the type of a JSON value are tried before those that declare another.
fn is_tried_first(earlier: &Node, later: &Node) -> bool {
    earlier.info.kinds == 0 || later.info.kinds & !earlier.info.kinds == 0
}
