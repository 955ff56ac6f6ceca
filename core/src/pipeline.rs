//! A compiled rule for one value.

use std::sync::Arc;

use crate::compile::{Node, Plan};
use crate::lint::refuse_if_strict;
use crate::path::Key;
use crate::run::{Container, Options, Run, State, Visit, output};
use crate::value::document::fingerprint;
use crate::{Contents, Field, Input, Map, Registry, Report, RuleError, Value};

/// A rule for one value, compiled once. Clones share it.
///
/// ```
/// use reqsieve::Pipeline;
///
/// let email = Pipeline::new("trim|lower|email")?;
/// assert_eq!(email.check(" Ann@Example.com")?.as_str(), Some("ann@example.com"));
/// assert!(email.check("ann").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pipeline(pub(crate) Arc<Plan>);

impl Pipeline {
    /// Compiles a rule with the [global](Registry::global) filters. A [`Field`] can give it a
    /// label, messages and children.
    ///
    /// # Errors
    /// The rule cannot work.
    pub fn new(rule: impl Into<Field>) -> Result<Self, RuleError> {
        Self::with_registry(rule, Registry::global())
    }

    /// Compiles a rule with these filters.
    ///
    /// # Errors
    /// The rule cannot work.
    pub fn with_registry(rule: impl Into<Field>, registry: &Registry) -> Result<Self, RuleError> {
        let plan = Plan::single(rule.into(), registry).and_then(refuse_if_strict)?;
        Ok(Self(Arc::new(plan)))
    }

    /// Cleans and checks a bare value. Violations call it `value`.
    ///
    /// # Errors
    /// Everything that is wrong with it.
    pub fn check<'a>(&self, value: impl Into<Value<'a>>) -> Result<Value<'a>, Report> {
        let source = Contents::new("value", Map::default().into());
        let node = only_node(&self.0);
        check_alone(&self.0, node, value.into(), source, Options::default())
    }
}

/// Runs a node's rules on a bare value, as if it came from `source`, which is empty.
pub(crate) fn check_alone<'a>(
    plan: &Plan,
    node: &Node,
    mut value: Value<'a>,
    source: Contents<'static>,
    options: Options,
) -> Result<Value<'a>, Report> {
    let (layers, nothing) = ([source], Value::Map(Map::default()));
    let finished = Run::start_in(plan, &nothing, Ok(&layers), options, |root| {
        root.place.grant(&value);
        value.share_entries();
        let container = Container::new(root.place, root.value, root.root);
        let place = container.place_for(node, Key::Name("value"), 0);
        let mut visit = Visit::new(&place, &mut value, None);
        output::finish(&mut visit);
        Some(visit.state == State::Passed)
    });
    Ok(if finished.into_result()? {
        value
    } else {
        Value::Absent
    })
}

/// The field of a [single](Plan::single) rule's plan.
fn only_node(plan: &Plan) -> &Node {
    plan.node(plan.root().named[0].node)
}

/// Runs a single rule on the value at a path of one namespace.
pub(crate) fn read<'a>(
    plan: &Plan,
    input: &'a dyn Input,
    contents: Contents<'a>,
    path: &[&str],
) -> Result<Value<'a>, Report> {
    Run::start_in(plan, input, Ok(&[contents]), Options::default(), |root| {
        Some(descend(root, path))
    })
    .into_result()
}

fn descend<'a>(mut visit: Visit<'_, 'a>, path: &[&str]) -> Value<'a> {
    let plan = visit.place.plan;
    if path.is_empty() {
        output::finish(&mut visit);
    }
    match (visit.state, path.split_first()) {
        (State::Passed, None) => std::mem::take(visit.value),
        (State::Passed, Some((name, rest))) => {
            let node = if rest.is_empty() {
                only_node(plan)
            } else {
                &plan.undeclared
            };
            let container = Container::new(visit.place, visit.value, visit.root);
            container.load_child(
                name,
                fingerprint(name.as_bytes()),
                node,
                &mut 0,
                |place, value, _| descend(Visit::new(place, value, visit.root), rest),
            )
        }
        _ => Value::Absent,
    }
}
