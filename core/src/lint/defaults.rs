//! Defaults that fail their own field's rules.

use super::Linter;
use crate::compile::{DeclaredId, Node, Step};
use crate::pipeline::check_alone;
use crate::run::Options;
use crate::{Contents, Map, Value};

/// Whether the step's verdict depends on nothing but the value. A closure may count its calls or
/// read the application's state, so it is never run to find a warning.
fn can_run_alone(step: &Step) -> bool {
    let bindings = &step.bindings;
    bindings.references.is_empty()
        && bindings.reads.is_empty()
        && bindings.companions.is_empty()
        && !bindings.needs_database
        && step
            .filter
            .as_ref()
            .is_none_or(|filter| filter.construct.is_some())
}

impl<'p> Linter<'p> {
    pub(super) fn check_default(&mut self, node: &'p Node, field: DeclaredId) {
        let Some(default) = &node.info.default else {
            return;
        };
        // A default is often `{}` or `[]` so that the children's rules run and report.
        let is_alone =
            |node: &Node| node.below().next().is_none() && node.steps.iter().all(can_run_alone);
        if !self.with_nested(node).into_iter().all(is_alone) {
            return;
        }
        // A form takes more than JSON does, such as one value for a list.
        let form = Contents::new("value", Map::default().into()).untyped();
        // Other fields may need a database or have async checks. This one asks for neither.
        let options = Options {
            has_database: true,
            ..Options::default()
        };
        if let Err(report) = check_alone(self.plan, node, Value::Absent, form, options)
            && let Some(violation) = report.violations().first()
        {
            let cause = format!(
                "the default {default} fails `{}`, so a client that leaves the field out is told \"{}\"; change the default or the rule",
                violation.code(),
                violation.detail()
            );
            self.warn_at_field(field, cause);
        }
    }
}
