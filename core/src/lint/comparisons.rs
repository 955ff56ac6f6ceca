//! Rules that measure the length of a text where its value was meant.

use super::steps::{is_text_sanitizer, lint_of, takes};
use super::{Linter, name_of};
use crate::compile::{Node, Step};
use crate::plugin::Kinds;

/// The advice of the step that gives the field's text an order of its own, unless a later step
/// changes the text.
fn own_order(node: &Node) -> Option<&'static str> {
    let mut found = None;
    for step in &node.steps {
        if step.changes && !step.role.type_rule && !is_text_sanitizer(step) {
            found = None;
        }
        found = lint_of(step, node).own_order.or(found);
    }
    found
}

/// Whether numeric text may come out of the step as something else, or not at all.
fn may_stop_numeric_text(step: &Step, node: &Node) -> bool {
    let takes = takes(step, &lint_of(step, node)).unwrap_or(Kinds::ANY);
    !takes.overlaps(Kinds::NUMERIC_TEXT) || (step.changes && !is_text_sanitizer(step))
}

/// The first size rule that bounds this quantity, and that would take a number by its value.
fn bound_on<'n>(quantity: &str, node: &'n Node) -> Option<&'n Step> {
    node.steps.iter().find(|step| {
        let lint = lint_of(step, node);
        step.role.size_rule
            && lint.allowed.iter().any(|range| range.quantity == quantity)
            && takes(step, &lint).is_some_and(|kinds| kinds.overlaps(Kinds::NUMBER))
    })
}

impl<'p> Linter<'p> {
    /// Finds `date|gte:from`, which any two dates of one length pass.
    pub(super) fn check_comparisons(&mut self, node: &'p Node) {
        for step in &node.steps {
            let Some(other) = lint_of(step, node).sized_against else {
                continue;
            };
            let mut both = [node].into_iter().chain(self.nodes_of(&other, step));
            if let Some(advice) = both.find_map(own_order) {
                let cause = format!(
                    "`{}` compares only the length of this text with that of `{other}`; {advice}",
                    name_of(step)
                );
                self.advise_at_step(step, cause);
            }
        }
    }

    /// Finds `gt:0|max:50` in a field of no type, where `500` passes as three characters.
    pub(super) fn check_untyped_bounds(&mut self, field: &'p Node) {
        let mut own_steps = field
            .steps
            .iter()
            .filter(|step| step.bindings.nested.is_empty());
        if own_steps.any(|step| step.changes && !is_text_sanitizer(step)) {
            return;
        }
        for node in self.with_nested(field) {
            let mut steps = node.steps.iter();
            if node.info.kinds == 0
                && !steps.any(|step| may_stop_numeric_text(step, node))
                && let Some(by_value) = bound_on("value", node)
                && let Some(by_size) = bound_on("size", node)
            {
                let cause = format!(
                    "`{}` takes numeric text by its value, but `{}` counts its characters; add a type rule such as `integer` or `numeric`",
                    name_of(by_value),
                    name_of(by_size)
                );
                self.advise_at_step(by_size, cause);
            }
        }
    }
}
