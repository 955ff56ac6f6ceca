//! Keeps a run's time and stack in proportion to its input.
//!
//! The plain walk visits each value once, so it pays nothing. What may repeat work pays: reading
//! other fields, rules nested deep within one another, and filters that say so. A unit is about
//! the work of scanning one byte.

use super::Place;
use crate::compile::Step;
use crate::plugin::Fault;
use crate::{Cause, Report, Value};

/// How many containers, nested rules and references a run goes into. It guards the stack.
const MAX_DEPTH: u16 = 200;
/// What every run may spend. The input is measured only once this is gone.
pub(super) const BASE_BUDGET: usize = 32 << 20;
/// What each byte of the input adds to that.
const BUDGET_PER_BYTE: usize = 128;
/// The cost of calling a step, or of loading a value.
const VISIT: usize = 64;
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

impl Place<'_> {
    /// Adds to the budget for a part of the input.
    pub(crate) fn grant(&self, input: &Value<'_>) {
        let more = input.weight(4, 1).saturating_mul(BUDGET_PER_BYTE);
        self.run.budget.update(|left| left.saturating_add(more));
    }

    /// Says whether the run goes on.
    pub(crate) fn spend(&self, units: usize) -> bool {
        let run = self.run;
        if units > run.budget.get() && !run.is_measured.replace(true) {
            run.layers.iter().for_each(|layer| self.grant(&layer.value));
            for node in &run.plan.nodes {
                let contents = node
                    .from
                    .as_ref()
                    .and_then(|name| run.input.contents(name).ok());
                contents.inspect(|contents| self.grant(&contents.value));
            }
        }
        match run.budget.get().checked_sub(units) {
            Some(left) => run.budget.set(left),
            None => self.end_run(Fault::new().code("too_costly")),
        }
        !run.halted.get()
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

    /// A step with nested rules pays for those instead, and for copying a value that is no view.
    pub(super) fn pay_for_step(&self, step: &Step, value: &Value<'_>) -> bool {
        let only_delegates = !step.bindings.nested.is_empty() && value.address().is_some();
        self.spend(VISIT + if only_delegates { 0 } else { cost_of(value) })
    }

    pub(super) fn pay_for_visits(&self, count: usize) {
        self.spend(count.saturating_mul(VISIT));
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
        let debt = self.run.text_read.get().saturating_add(length);
        let earlier = self.run.text_read.replace(debt);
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
        if self.depth >= MAX_DEPTH {
            self.end_run(Fault::new().code("too_deep").with("limit", MAX_DEPTH));
        }
        self.depth < MAX_DEPTH
    }

    #[cold]
    fn end_run(&self, fault: Fault) {
        if !self.run.halted.get() {
            self.run
                .abort(Report::new(Cause::TooLarge, self.origin.name, &[], fault));
        }
    }
}
