//! Keeps a run's time and stack in proportion to its input.
//!
//! The plain walk visits each value once, so it pays nothing. What may repeat work pays: reading
//! other fields, rules nested deep within one another, and filters that say so. A unit is about
//! the work of scanning one byte.

use std::cell::Cell;

use super::Place;
use crate::compile::Step;
use crate::plugin::Fault;
use crate::{Cause, Report, Value};

/// How many containers and references a run goes into.
pub(super) const MAX_DEPTH: u16 = 200;
/// How much stack a run may use. A thread has 2 MiB by default, and its caller and the filters need some.
/// WebAssembly has 1 MiB.
const MAX_STACK: usize = if cfg!(target_family = "wasm") {
    640 << 10
} else {
    1536 << 10
};
/// Until the run has gone this deep, the stack is not measured and copies are free.
const SHALLOW: u16 = 8;
/// What every run may spend. The input is measured only once this is gone.
const BASE_BUDGET: usize = 32 << 20;
/// What each byte of the input adds to that.
const BUDGET_PER_BYTE: usize = 128;
/// The cost of calling a step, or of loading a value.
const VISIT: usize = 64;
/// The cost of keeping a copy of one byte of the input.
const COST_OF_COPY: usize = 16;
/// Up to this nesting, the size of the rules bounds how often work is repeated. Beyond it a
/// recursive type may double the work at each level.
const FREE_NESTING: u16 = 3;
/// Reading this much of another field is free, since the cost for each entry stays small.
const FREE_READING: usize = 1024;
/// How many bytes of longer text may be read from other fields, however small the input is.
const TEXT_CREDIT: usize = 128 << 20;

/// What it costs to look at all of a value. A number is parsed each time it is loaded.
fn cost_of(value: &Value<'_>) -> usize {
    value.weight(VISIT / 4, 8)
}

/// What a run may still spend.
pub(super) struct Budget {
    left: Cell<usize>,
    /// It has had its share for the size of the input.
    is_measured: Cell<bool>,
    /// The bytes of long text that steps have read from other fields.
    text_read: Cell<usize>,
}

impl Default for Budget {
    #[inline]
    fn default() -> Self {
        Self {
            left: Cell::new(BASE_BUDGET),
            is_measured: Cell::new(false),
            text_read: Cell::new(0),
        }
    }
}

impl Place<'_> {
    fn budget(&self) -> &Budget {
        &self.run.scratch.budget
    }

    /// Adds to the budget for a part of the input.
    pub(crate) fn grant(&self, input: &Value<'_>) {
        let more = input.weight(4, 1).saturating_mul(BUDGET_PER_BYTE);
        self.budget().left.update(|left| left.saturating_add(more));
    }

    /// Says whether the run goes on.
    pub(crate) fn spend(&self, units: usize) -> bool {
        let budget = self.budget();
        if units > budget.left.get() && !budget.is_measured.replace(true) {
            self.grant_for_input();
        }
        match budget.left.get().checked_sub(units) {
            Some(left) => budget.left.set(left),
            None => self.end_run(Fault::new().code("too_costly")),
        }
        !self.run.is_halted()
    }

    #[cold]
    fn grant_for_input(&self) {
        let run = self.run;
        for layer in run.layers {
            self.grant(&layer.value);
        }
        for namespace in run.plan.nodes.iter().filter_map(|node| node.from.as_ref()) {
            if let Ok(contents) = run.input.contents(namespace) {
                self.grant(&contents.value);
            }
        }
    }

    #[inline]
    pub(super) fn is_metered(&self) -> bool {
        self.nesting > FREE_NESTING
    }

    /// Whether going two levels deeper costs nothing, and cannot be too deep.
    #[inline]
    pub(super) fn is_far_from_limits(&self) -> bool {
        !self.is_metered() && self.depth < MAX_DEPTH - 2
    }

    /// A step pays for all of its value, unless it cannot look into it. One with nested rules leaves
    /// that to those, and pays only for copying a value that is no view.
    pub(super) fn pay_for_step(&self, step: &Step, value: &Value<'_>) -> bool {
        let only_delegates = !step.bindings.nested.is_empty() && value.address().is_some();
        let stays_outside = step.is_outward() && value.entry_count().is_some();
        if only_delegates || stays_outside {
            self.spend(VISIT)
        } else {
            self.spend(VISIT + cost_of(value))
        }
    }

    pub(super) fn pay_for_visits(&self, count: usize) {
        self.spend(count.saturating_mul(VISIT));
    }

    /// Pays for a copy of a value that is kept until the run has been awaited. In a recursive type each
    /// level may copy all that is below it, and the price keeps their sum near the size of the input.
    pub(crate) fn pay_for_copy(&self, value: &Value<'_>) -> bool {
        self.depth < SHALLOW || self.spend(value.weight(4, 1).saturating_mul(COST_OF_COPY))
    }

    /// Pays for looking at all of another field's value.
    #[inline]
    pub(super) fn pay_for_reading(&self, value: &Value<'_>) {
        match value {
            Value::Text(text) if text.len() <= FREE_READING => {}
            Value::Text(text) => self.pay_for_long_text(text.len()),
            other => self.pay_if_long(cost_of(other)),
        }
    }

    /// Most filters only compare another field's text, which costs less than its length says. So
    /// it is read on credit, and the debt falls due only once it is very large.
    fn pay_for_long_text(&self, length: usize) {
        let debt = self.budget().text_read.get().saturating_add(length);
        let earlier = self.budget().text_read.replace(debt);
        if debt > TEXT_CREDIT {
            self.spend(if earlier > TEXT_CREDIT { length } else { debt });
        }
    }

    #[inline]
    pub(super) fn pay_if_long(&self, units: usize) {
        if units > FREE_READING {
            self.spend(units);
        }
    }

    /// Ends the run if it may go no deeper, and says whether it may.
    #[inline]
    pub(super) fn check_depth(&self) -> bool {
        self.depth.saturating_add(self.nesting) < SHALLOW || self.may_go_deeper()
    }

    /// A level takes more stack in a debug build, and more for a large struct. So the stack is measured:
    /// from the run, which lies where it started, to this place.
    #[inline(never)]
    pub(super) fn may_go_deeper(&self) -> bool {
        let (start, here) = (std::ptr::from_ref(self.run), std::ptr::from_ref(self));
        let has_room = self.depth < MAX_DEPTH && start.addr().abs_diff(here.addr()) < MAX_STACK;
        if !has_room {
            self.end_as_too_deep(self.depth.min(MAX_DEPTH));
        }
        has_room
    }

    #[cold]
    pub(super) fn end_as_too_deep(&self, limit: u16) {
        self.end_run(Fault::new().code("too_deep").with("limit", limit));
    }

    #[cold]
    fn end_run(&self, fault: Fault) {
        if !self.run.is_halted() {
            self.run
                .abort(Report::new(Cause::TooLarge, self.origin.name, &[], fault));
        }
    }
}
