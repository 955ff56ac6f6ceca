//! Examples that fail their own field's rules.

use super::Linter;
use super::defaults::can_run_alone;
use crate::compile::{DeclaredId, Node, Step, reachable};
use crate::pipeline::check_alone;
use crate::run::Options;
use crate::{Cause, Contents, Map, Violation};

/// Whether the other steps' verdicts hold, although this one runs without the rest of a request. A
/// closure is never run to find a warning.
fn leaves_others_alone(step: &Step) -> bool {
    let is_closure = step
        .filter
        .as_ref()
        .is_some_and(|own| own.construct.is_none());
    can_run_alone(step) || (!is_closure && !step.changes && step.bindings.nested.is_empty())
}

impl<'p> Linter<'p> {
    /// Rules that read another field or a database have no say.
    pub(super) fn check_example(&mut self, node: &'p Node, field: DeclaredId) {
        let Some(example) = &node.example else {
            return;
        };
        let within = |node: &'p Node| node.below().chain(node.nested());
        let inner: Vec<_> = reachable(&self.plan.nodes, within(node), within).collect();
        let steps: Vec<_> = inner
            .iter()
            .chain([&node])
            .flat_map(|node| &node.steps)
            .collect();
        let reads_request = |node: &&Node| node.cases.is_some() || node.from.is_some();
        if inner.iter().any(reads_request) || !steps.iter().copied().all(leaves_others_alone) {
            return;
        }
        let json = Contents::new("value", Map::default().into());
        // Look-ups are left for last, and are never asked.
        let options = Options {
            has_database: true,
            ..Options::default()
        };
        let Err(report) = check_alone(self.plan, node, example.0.view(), json, options) else {
            return;
        };
        let is_certain = |violation: &&Violation| {
            let mut uncertain = steps.iter().filter(|step| !can_run_alone(step));
            !uncertain.any(|step| violation.is_worded_by(&step.wording))
        };
        if report.cause() == Cause::Invalid
            && let Some(violation) = report.violations().iter().find(is_certain)
        {
            let cause = format!(
                "the example fails `{}`, so a client that sends it is told \"{}\"; change the example or the rule",
                violation.code(),
                violation.detail()
            );
            self.advise_at_field(field, cause);
        }
    }
}
