//! Defaults that fail their own field's rules, or that defeat its `sometimes`.

use super::Linter;
use crate::compile::{DeclaredId, Node, Step};
use crate::pipeline::check_alone;
use crate::run::Options;
use crate::{Contents, Map, Value};

/// Whether the step's verdict depends on nothing but the value. A closure may count its calls or
/// read the application's state, so it is never run to find a warning.
pub(super) fn can_run_alone(step: &Step) -> bool {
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
    /// A default is put in first, so `sometimes` never sees the field absent. An update that leaves
    /// the field out then overwrites it.
    pub(super) fn check_sometimes(&mut self, node: &Node, field: DeclaredId) {
        // One field may be the exception to a wildcard, and `optional` also speaks of the children.
        let is_plain = node.declarations.len() == 1 && !node.info.guards_children;
        if let Some(default) = &node.info.default
            && node.info.sometimes
            && is_plain
        {
            let default = if node.info.secret {
                "its default".to_owned()
            } else {
                default.to_string()
            };
            let cause = format!(
                "`sometimes` has no effect: a field that is left out comes out as {default}; remove `sometimes`, or else the default or `flag`"
            );
            self.advise_at_field(field, cause);
        }
    }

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
