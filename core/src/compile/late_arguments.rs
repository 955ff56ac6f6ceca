//! Lets any filter take arguments from other fields, as in `digits:{length}`, by building it anew
//! for each value. A filter with [`Operand`](crate::plugin::Operand)s does that faster by itself.

use std::sync::Arc;

use super::{Bindings, Compiler, Graph, StepContext, Tree};
use crate::plugin::{
    Action, Binder, Declaration, Fault, FieldInfo, FieldPath, FilterKind, Sanitizer, Scope,
    Validator, Verdict,
};
use crate::rule::arguments::{Call, Unbuilt};
use crate::{Field, Registry, RuleError, Value};

/// What building a filter costs, in the units of [`Scope::spend`]: once, and for each unit of its
/// arguments' weight.
const COST: (usize, usize) = (1024, 32);

struct Late {
    call: Call,
    paths: Vec<FieldPath>,
    /// The filter with 1 for each of those, if it takes that. It makes the step's declarations.
    sample: Option<Action>,
    registry: Registry,
}

/// Builds a step, and gives its arguments as a report shows them. It is built late if it refuses a
/// `{path}` as an argument, or has one and `reads_fields`.
pub(super) fn build(
    call: Call,
    reads_fields: bool,
    registry: &Registry,
) -> Result<(Action, Value<'static>), Unbuilt> {
    let (references, kind) = (call.references(), call.entry.filter.kind());
    if references.is_empty() || kind == FilterKind::Modifier {
        return call.build();
    }
    let is_at_reference = |unbuilt: &Unbuilt| {
        references
            .iter()
            .any(|(name, _)| Some(*name) == unbuilt.argument)
    };
    match call.clone().build() {
        Ok(built) if !reads_fields => return Ok(built),
        Err(unbuilt) if !is_at_reference(&unbuilt) => return Err(unbuilt),
        _ => {}
    }
    let ones = vec![Value::from("1"); references.len()];
    let mut sample = match call.with_values(&ones).map(Call::build) {
        Some(Err(unbuilt)) if !is_at_reference(&unbuilt) => return Err(unbuilt),
        built => built.and_then(Result::ok).map(|(action, _)| action),
    };
    let needs_more = |sample| !bind_alone(sample, &FieldInfo::default(), registry).1;
    if call.takes_code() || sample.as_mut().is_some_and(needs_more) {
        let name = call.entry.filter.name();
        return Err(Unbuilt {
            error: RuleError::new(format_args!(
                "`{name}` cannot take this argument from another field"
            )),
            offset: call.offset,
            argument: None,
        });
    }
    let arguments = call.as_written();
    let paths = references
        .iter()
        .map(|(_, path)| FieldPath::from_request(path));
    let late = Box::new(Late {
        paths: paths.collect(),
        call,
        sample,
        registry: registry.clone(),
    });
    Ok(match kind {
        FilterKind::Sanitizer => (Action::Clean(late), arguments),
        _ => (Action::Check(late), arguments),
    })
}

/// Binds a filter outside any rule set. Also says whether it can run so: a client must not choose
/// which field or table is read.
fn bind_alone(
    action: &mut Action,
    info: &FieldInfo,
    registry: &Registry,
) -> (Result<(), RuleError>, bool) {
    let mut bindings = Bindings::default();
    let bound = Tree::single(&Field::default(), registry).and_then(|tree| {
        let graph = &mut Graph {
            tree,
            ..Graph::default()
        };
        action.bind(&mut Binder {
            compiler: Compiler { registry, graph },
            context: &StepContext {
                declared: Tree::ROOT,
                on_other: true,
                wording: Arc::default(),
            },
            info,
            bindings: &mut bindings,
        })
    });
    let reads_more = !bindings.references.is_empty() || !bindings.routes.is_empty();
    (
        bound,
        !reads_more && bindings.nested.is_empty() && !bindings.needs_database,
    )
}

impl Late {
    /// The filter with the other fields' values as its arguments.
    fn for_value(&self, value: &Value<'_>, scope: &Scope<'_>) -> Result<Action, Fault> {
        let values: Vec<_> = self.paths.iter().map(|path| scope.other(path)).collect();
        let size: usize = values.iter().map(|value| value.weight(1, 1)).sum();
        // `replace` and its like may do work for every pair of a value's and an argument's bytes.
        let each = COST.1.saturating_add(value.weight(1, 1));
        scope.spend(size.saturating_mul(each).saturating_add(COST.0))?;
        let build = || {
            let (mut action, _) = self.call.with_values(&values)?.build().ok()?;
            let (bound, runs_alone) = bind_alone(&mut action, scope.info(), &self.registry);
            (bound.is_ok() && runs_alone).then_some(action)
        };
        build().ok_or_else(|| Fault::new().code("unfit_argument"))
    }

    fn declare_as_sample(&self, declaration: &mut Declaration<'_>) {
        if let Some(sample) = &self.sample {
            sample.declare(declaration);
        }
    }

    fn bind_paths(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.paths
            .iter_mut()
            .try_for_each(|path| binder.field(path))
    }
}

impl Validator for Late {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        match self.for_value(value, scope)? {
            Action::Check(validator) => validator.validate(value, scope),
            _ => Err(Fault::internal("a validator was built as another kind")),
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        self.declare_as_sample(declaration);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.bind_paths(binder)
    }
}

impl Sanitizer for Late {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        match self.for_value(value, scope)? {
            Action::Clean(sanitizer) => sanitizer.sanitize(value, scope),
            _ => Err(Fault::internal("a sanitizer was built as another kind")),
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        self.declare_as_sample(declaration);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.bind_paths(binder)
    }
}
