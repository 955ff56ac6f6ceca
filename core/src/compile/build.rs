//! Makes the filters that a rule names, from their arguments.

use crate::plugin::{Action, Filter, Registered};
use crate::rule::arguments::Call;
use crate::rule::syntax::{self, Filters};
use crate::rule::{Item, Written, carried};
use crate::{Registry, Rule, RuleError, Value};

/// A filter with its arguments, and its place in its rule's text.
pub(super) struct Built {
    pub(super) action: Action,
    pub(super) filter: Option<Filter>,
    /// As the filter writes them.
    pub(super) arguments: Value<'static>,
    /// As the rule has them.
    pub(super) written_arguments: Value<'static>,
    pub(super) text: String,
    pub(super) offset: usize,
    pub(super) is_rule_string: bool,
}

impl From<Action> for Built {
    fn from(action: Action) -> Self {
        Self {
            action,
            filter: None,
            arguments: Value::Null,
            written_arguments: Value::Null,
            text: String::new(),
            offset: 0,
            is_rule_string: false,
        }
    }
}

/// The filters of one item of a rule: several if it is a string such as `trim|email`.
pub(super) fn build(item: &Item, registry: &Registry) -> Result<Vec<Built>, RuleError> {
    let (text, calls) = match &item.written {
        Written::Text(text) => (text.clone(), syntax::parse(text, registry)?),
        Written::Call { name, arguments } => {
            let text = if arguments.is_empty() {
                name.clone()
            } else {
                format!("{name} = {arguments}")
            };
            let call = registry
                .entry(name)
                .and_then(|entry| Call::typed(entry, arguments.clone()));
            let call = call.map_err(|error| error.at(&text, 0))?;
            (text, vec![call])
        }
        Written::Closure { code, closure } => {
            let entry = Registered::closure(code, "", closure.clone());
            ((*code).to_owned(), vec![Call::new(entry, 0)])
        }
        Written::Carrying { call, steps } => {
            return carried::with_steps(steps.clone(), || build(call, registry)).0;
        }
        Written::Broken(cause) => return Err(RuleError::new(cause)),
    };
    let construct = |call: Call| {
        let (filter, offset, text) = (Some(call.entry.filter), call.offset, text.clone());
        let written_arguments = call.as_written();
        let (action, arguments) = super::late_arguments::build(call, item.reads_fields, registry)
            .map_err(|unbuilt| unbuilt.error.at(&text, unbuilt.offset))?;
        Ok(Built {
            action,
            filter,
            arguments,
            written_arguments,
            text,
            offset,
            is_rule_string: matches!(item.written, Written::Text(_)),
        })
    };
    calls.into_iter().map(construct).collect()
}

/// Checks all that can be checked without a field.
pub(super) fn check_arguments(rule: &Rule, registry: &Registry) -> Result<(), RuleError> {
    rule.items
        .iter()
        .try_for_each(|item| build(item, registry).map(drop))
}
