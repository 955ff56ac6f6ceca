//! Conditions that wait for a value which the other field never has, as `required_if:kind,Firm`
//! does beside `kind = "in:firm,person"`. The other field's own rules are tried on the value.

use super::defaults::can_run_alone;
use super::steps::{is_text_sanitizer, lint_of};
use super::{Linter, name_of};
use crate::compile::{Node, Step};
use crate::pipeline::check_alone;
use crate::plugin::{Kinds, Literal};
use crate::run::{Mode, Options};
use crate::{Contents, Kind, Map, Number, Report, Value};

/// Whether the step makes other text of text. A type rule only converts it.
fn rewrites(step: &Step) -> bool {
    step.changes && !step.role.type_rule
}

/// Whether a value that the field can have would also pass as input. That is not so for
/// `in:a,b|upper`, and cannot be known for rules that read the request.
fn judges_its_own_output(node: &Node) -> bool {
    let is_check = |step: &Step| !step.changes && !step.role.presence && !step.role.type_rule;
    let is_simple = |step: &Step| {
        let converts_in_place = step.role.type_rule && !node.info.splits;
        can_run_alone(step)
            && step.bindings.nested.is_empty()
            && (!step.changes || converts_in_place || is_text_sanitizer(step))
    };
    let mut from_first_check = node.steps.iter().skip_while(|step| !is_check(step));
    node.below().next().is_none()
        && !node.info.is(Kind::List)
        && !node.info.is(Kind::Map)
        && node.steps.iter().all(is_simple)
        && !from_first_check.any(rewrites)
}

/// The values that match what a condition lists: a word also stands for a number or a boolean.
fn forms_of(literal: &Literal) -> Vec<Value<'_>> {
    let mut forms = vec![literal.value().view()];
    if let Some(word) = literal.word() {
        forms.extend(Number::parse_bare(word).map(Value::from));
        forms.extend(literal.value().to_bool().map(Value::from));
    }
    forms
}

/// Whether the step's verdict on a number is the same however that is spelt. `decimal:2` refuses
/// `5`, but takes `5.00`, which matches it.
fn ignores_spelling(step: &Step) -> bool {
    let takes = step.filter.as_ref().and_then(|filter| filter.get_takes());
    takes.is_some_and(|kinds| kinds.overlaps(Kinds::NUMBER) && kinds.overlaps(Kinds::CONTAINER))
}

impl<'p> Linter<'p> {
    pub(super) fn check_conditions(&mut self, node: &'p Node) {
        for step in &node.steps {
            for (other, literal) in lint_of(step, node).looked_for {
                let nodes = self.nodes_of(&other, step).into_iter();
                let reasons: Option<Vec<_>> =
                    nodes.map(|node| self.why_never(node, &literal)).collect();
                if let Some([reason, ..]) = reasons.as_deref() {
                    let cause = format!(
                        "`{other}` is never {} when it is valid, since {reason}; change this value, or the rules of `{other}`",
                        literal.value()
                    );
                    self.advise_at_step(step, cause);
                }
            }
        }
    }

    /// Why the field never has the value, if that is certain.
    fn why_never(&self, node: &'p Node, literal: &Literal) -> Option<String> {
        // A list has each of its entries.
        let entries = node.wildcard.filter(|_| node.named.is_empty());
        let node = match entries {
            Some(entry) if !node.steps.iter().any(|step| step.changes) => self.plan.node(entry),
            _ => node,
        };
        if !judges_its_own_output(node) || literal.value().is_empty() || node.info.secret {
            return None;
        }
        let forms = forms_of(literal).into_iter();
        let reasons: Option<Vec<_>> = forms.map(|form| self.why_not(node, &form)).collect();
        reasons?.into_iter().next()
    }

    fn why_not(&self, node: &Node, value: &Value<'_>) -> Option<String> {
        let clean = self.run(node, value, Mode::Sanitize).ok()?;
        if let Some((listed, clean)) = value.as_str().zip(clean.as_str())
            && listed != clean
        {
            // Any other change might make this text out of another.
            let is_tidied = listed.trim().to_lowercase() == clean.to_lowercase();
            return is_tidied.then(|| format!("its rules make that {}", Value::from(clean)));
        }
        let report = self.run(node, value, Mode::Report).err()?;
        let violation = report.violations().first()?;
        let failed = node.steps.iter().find(|step| {
            step.wording.chosen_code.as_deref().unwrap_or(name_of(step)) == violation.code()
        });
        let has_other_spellings = value.as_number().is_some() && node.info.allows(Kind::Number);
        let is_certain = failed
            .is_none_or(|step| !rewrites(step) && (!has_other_spellings || ignores_spelling(step)));
        is_certain.then(|| {
            format!(
                "that fails `{}`: \"{}\"",
                violation.code(),
                violation.detail()
            )
        })
    }

    fn run<'v>(&self, node: &Node, value: &'v Value<'_>, mode: Mode) -> Result<Value<'v>, Report> {
        let form = Contents::new("value", Map::default().into()).untyped();
        // Other fields may need a database or have async checks. This one asks for neither.
        let options = Options {
            mode,
            has_database: true,
            ..Options::default()
        };
        check_alone(self.plan, node, value.view(), form, options)
    }
}
