//! Binds a draft's steps, and works out which values each of them is called for.

use std::sync::Arc;

use super::draft::{Draft, DraftStep};
use super::{Bindings, Classes, Compiler, Graph, Node, Step, StepContext, StepOrigin, StepSource};
use crate::plugin::{Action, Binder, FieldInfo};
use crate::report::{ReadFields, StepWording};
use crate::{Kind, RuleError, Value};

impl Draft {
    pub(super) fn bind(
        &mut self,
        compiler: &mut Compiler<'_>,
        context: &StepContext,
        node: &mut Node,
    ) -> Result<(), RuleError> {
        node.info = std::mem::take(&mut self.info);
        // Children get the dialect's cleaning and `every_field` for themselves, and so do variants.
        let leaves_entries = node.is_container || !self.unions.is_empty();
        let may_have_entries = node.info.allows(Kind::List) || node.info.allows(Kind::Map);
        for drafted in std::mem::take(&mut self.steps) {
            let (origin, is_left_by_union) = (drafted.by.origin, drafted.by.is_left_by_union);
            if matches!(drafted.built.action, Action::Modify(_)) {
                continue;
            }
            // Nobody wrote a Rust type's steps for another framework.
            node.info.dialect = if origin.is_implied() {
                None
            } else {
                compiler.registry.dialect
            };
            let mut step = compiler.bind(drafted, context, &node.info)?;
            let cleans_entries = cleans_entries(&step);
            if is_left_by_union {
                if !cleans_entries || leaves_entries || !may_have_entries {
                    continue;
                }
                step.skips = step.skips | Classes::NO_ENTRIES;
            } else if cleans_entries && leaves_entries {
                step.skips = step.skips | Classes::CONTAINER;
            }
            match origin {
                StepOrigin::Described => node.described.push(step),
                _ => node.steps.push(step),
            }
        }
        node.info.dialect = compiler.registry.dialect;
        Ok(())
    }
}

/// Whether the step is one for all input that reaches into lists and maps, as `trim` does.
fn cleans_entries(step: &Step) -> bool {
    match step.origin {
        StepOrigin::Dialect => true,
        StepOrigin::EveryField => step.changes && !step.role.type_rule && !step.role.presence,
        _ => false,
    }
}

impl Compiler<'_> {
    pub(super) fn bind(
        &mut self,
        mut drafted: DraftStep,
        context: &StepContext,
        info: &FieldInfo,
    ) -> Result<Step, RuleError> {
        let mut bindings = Box::<Bindings>::default();
        let bound = drafted.built.action.bind(&mut Binder {
            compiler: Compiler {
                registry: self.registry,
                graph: self.graph,
            },
            context: &StepContext {
                declared: drafted.by.declared,
                ..context.clone()
            },
            info,
            bindings: &mut bindings,
        });
        bound.map_err(|error| error.at(&drafted.built.text, drafted.built.offset))?;

        let changes = matches!(drafted.built.action, Action::Clean(_)) && !bindings.changes_nothing;
        let mut skips = ignored(&drafted, changes);
        if self.registry.takes_shortcuts {
            skips = skips | passed(&drafted, &bindings);
        }
        let DraftStep {
            built, role, by, ..
        } = drafted;
        // A nested rule is one of the step's arguments.
        let is_secret = info.secret || has_secret_rule(self.graph, &bindings);
        let arguments = if is_secret {
            Value::Null
        } else {
            built.arguments
        };
        let text = built.filter.map(|filter| filter.text());
        let field = Arc::clone(&context.wording);
        if is_secret {
            bindings.single_references.clear();
        }
        let references = bindings.single_references.iter();
        let paths: Vec<_> = references.map(|own| own.path.to_string()).collect();
        let read = ReadFields {
            labels: &bindings.labels,
            paths: &paths,
        };
        let mut wording = StepWording::new(text, &arguments, read, by.message, field);
        if wording.is_laravel() {
            wording.show_numbers_as(&built.written_arguments);
            wording.declared_kind = [Kind::Number, Kind::List]
                .into_iter()
                .find(|kind| info.is(*kind));
        }
        for (reference, path) in bindings.single_references.iter_mut().zip(&paths) {
            reference.is_shown = wording.may_show_value_of(path, &self.registry.messages);
        }
        if let Some(code) = by.code {
            wording.set_code(code);
        }
        wording.is_secret = is_secret;
        wording.keeps_messages_ready = self.registry.takes_shortcuts;
        bindings.source = StepSource {
            declared: by.declared,
            group: by.group,
            is_left_by_union: by.is_left_by_union,
            is_rule_string: built.is_rule_string,
            text: built.text,
            offset: built.offset,
        };
        let mut step = Step {
            action: built.action,
            skips,
            origin: by.origin,
            role,
            changes,
            judges_entries: false,
            filter: built.filter.map(Box::new),
            wording: Arc::new(wording),
            bindings,
        };
        step.skips = step.skips | Classes::AS_IT_IS.when(!step.judges_filled_value());
        step.judges_entries =
            !changes && !step.is_outward() && step.rules_on_value().next().is_none();
        Ok(step)
    }
}

/// The values that are no business of the step.
fn ignored(step: &DraftStep, changes: bool) -> Classes {
    Classes::UNCHECKED.when(!step.role.presence)
        | Classes::ABSENT.when(step.ignores_absent)
        | Classes::ALLOWED_NULL.when(step.by.origin == StepOrigin::Dialect)
        | Classes::CLEANING.when(!changes)
}

/// The values that the step has said it passes as they are. Skipping it for these is a shortcut.
fn passed(step: &DraftStep, bindings: &Bindings) -> Classes {
    let mut passed = Classes::FILLED.when(step.role.passes_unless_empty);
    for kind in &step.role.passes {
        passed = passed | Classes::kind(*kind);
    }
    for (measure, _) in &bindings.passes {
        passed = passed | Classes::within(*measure);
    }
    passed
}

fn has_secret_rule(graph: &Graph, bindings: &Bindings) -> bool {
    let mut rules = bindings.nested.iter().filter_map(|(id, _)| graph.get(*id));
    rules.any(|rule| rule.info.secret || rule.steps.iter().any(|step| step.wording.is_secret))
}
