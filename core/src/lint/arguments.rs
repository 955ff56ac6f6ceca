//! Arguments that are read otherwise than they look.

use super::{Linter, name_of};
use crate::Value;
use crate::compile::Step;
use crate::path;
use crate::rule::{Written, syntax};

impl Linter<'_> {
    /// Finds `in:a, b`. The words are sought in the rule's text, where one in quotes has no comma
    /// beside it.
    pub(super) fn check_spaces(&mut self, step: &Step, words: &[String]) {
        let rule = &step.bindings.source.text;
        for word in words {
            let is_after_mark = |mark| rule.contains(&format!("{mark}{word}"));
            let has_space = (word.starts_with(' ') && [',', ':'].into_iter().any(is_after_mark))
                || (word.ends_with(' ') && rule.contains(&format!("{word},")));
            if has_space && !word.trim().is_empty() {
                let cause = format!(
                    "the space in `{word}` is part of the value; write `{}` without it, or use quotes",
                    word.trim()
                );
                self.warn_at_step(step, cause);
            }
        }
    }

    /// Finds `date:Y-m-d` and `string:255`, which load in Laravel's dialect. The rules are parsed
    /// again, since a modifier such as `nullable` leaves no step.
    pub(super) fn check_spare_arguments(&mut self) {
        let plan = self.plan;
        if plan.registry.dialect.is_none() {
            return;
        }
        for (id, field) in plan.tree.fields() {
            for item in &field.rule.items {
                let Written::Text(text) = &item.written else {
                    continue;
                };
                let calls = syntax::parse(text, &plan.registry).unwrap_or_default();
                for call in calls.iter().filter(|call| !call.ignored.is_empty()) {
                    let (name, words) = (call.entry.filter.name(), call.ignored.join(","));
                    let cause = format!(
                        "`{name}` ignores `{words}`, as it does in Laravel; remove that, or make it a rule of its own"
                    );
                    self.advise_at_field(id, cause);
                }
            }
        }
    }

    /// Finds `{field}` in an argument that is plain text.
    pub(super) fn check_braces(&mut self, step: &Step) {
        // The text of a nested rule may hold references, and is checked as its own steps.
        if !step.bindings.nested.is_empty() {
            return;
        }
        for (_, argument) in step.wording.params.iter() {
            let values = argument.entries().chain([argument.view()]);
            for value in values {
                if let Value::Text(text) = value
                    && let Some(name) = self.field_in_braces(step, &text)
                {
                    let cause = format!(
                        "`{{{name}}}` is plain text in this argument of `{}`, and reads no field; write the value itself, put the step in `with_fields:(…)`, or use quotes if the braces are meant",
                        name_of(step)
                    );
                    self.warn_at_step(step, cause);
                }
            }
        }
    }

    /// A name in braces that is a declared field, or that is the whole of a word in a rule string.
    fn field_in_braces<'t>(&self, step: &Step, argument: &'t str) -> Option<&'t str> {
        let source = &step.bindings.source;
        if source.is_rule_string && source.text.contains(&format!("\"{argument}\"")) {
            return None;
        }
        argument.match_indices('{').find_map(|(at, _)| {
            let (name, _) = argument[at + 1..].split_once('}')?;
            let is_path = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_-.*:".contains(c));
            // As in the patterns `\{a}` and `\p{L}`.
            let is_escape = argument[..at].chars().rev().take(2).any(|c| c == '\\');
            let is_whole_word = source.is_rule_string && argument.len() == name.len() + 2;
            let target: Vec<_> = path::split(name).collect();
            let is_field = self.plan.tree.find(source.declared, &target).is_some();
            (is_path && !is_escape && (is_whole_word || is_field)).then_some(name)
        })
    }
}
