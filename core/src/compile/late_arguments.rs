//! Lets any filter take arguments from other fields, as in `digits:{length}`, by building it anew
//! for each value. A filter with [`Operand`](crate::plugin::Operand)s does that faster by itself.

use std::rc::Rc;

use super::{Bindings, Compiler, Graph, StepContext, Tree};
use crate::plugin::{
    Action, Binder, Declaration, Fault, FieldInfo, FieldPath, FilterKind, Sanitizer, Scope,
    Validator, Verdict,
};
use crate::rule::arguments::{Call, Unbuilt};
use crate::{Registry, RuleError, Value};

/// In the units of [`Scope::spend`].
const COST_OF_BUILDING: usize = 2048;
const COST_PER_ARGUMENT_BYTE: usize = 32;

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
    // What the step declares, such as its type, is needed before any argument is known. The
    // argument `1` suits most filters, since it is a number, a text and a list of one.
    let ones = vec![Value::from("1"); references.len()];
    let mut sample = match call.with_values(&ones).map(Call::build) {
        Some(Err(unbuilt)) if !is_at_reference(&unbuilt) => return Err(unbuilt),
        Some(Ok((action, _))) => Some(action),
        _ => None,
    };
    let needs_more =
        |sample| bind_alone(sample, &FieldInfo::default(), registry) == Bound::NeedsRuleSet;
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

/// What came of binding a filter outside any rule set.
#[derive(PartialEq, Eq)]
enum Bound {
    Ready,
    Refused,
    /// It reads a field or a table, which a client must not choose.
    NeedsRuleSet,
}

fn bind_alone(action: &mut Action, info: &FieldInfo, registry: &Registry) -> Bound {
    let mut bindings = Bindings::default();
    let mut graph = Graph::default();
    graph.tree = Tree::bare();
    let bound = action.bind(&mut Binder {
        compiler: Compiler {
            registry,
            graph: &mut graph,
        },
        context: &StepContext {
            on_other: true,
            ..StepContext::default()
        },
        info,
        bindings: &mut bindings,
    });
    let reads_fields = !bindings.references.is_empty() || !bindings.routes.is_empty();
    if reads_fields || !bindings.nested.is_empty() || bindings.needs_database {
        Bound::NeedsRuleSet
    } else if bound.is_ok() {
        Bound::Ready
    } else {
        Bound::Refused
    }
}

impl Late {
    /// The filter with the other fields' values as its arguments. The entries of a list mostly have
    /// the same ones, so the run keeps what it has built.
    fn for_value(&self, value: &Value<'_>, scope: &Scope<'_>) -> Result<Rc<Action>, Fault> {
        let values: Vec<_> = self.paths.iter().map(|path| scope.other(path)).collect();
        let size: usize = values.iter().map(|value| value.weight(1, 1)).sum();
        // `replace` and its like may do work for every pair of a value's and an argument's bytes.
        let each = COST_PER_ARGUMENT_BYTE.saturating_add(value.weight(1, 1));
        scope.spend(size.saturating_mul(each))?;
        let key = (std::ptr::from_ref(self).addr(), format!("{values:?}"));
        let built = scope.built_filter(key, || {
            scope.spend(COST_OF_BUILDING).ok()?;
            let (mut action, _) = self.call.with_values(&values)?.build().ok()?;
            let bound = bind_alone(&mut action, scope.info(), &self.registry);
            (bound == Bound::Ready).then(|| Rc::new(action))
        });
        built.ok_or_else(|| Fault::new().code("unfit_argument"))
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
        match &*self.for_value(value, scope)? {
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
        match &*self.for_value(value, scope)? {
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
