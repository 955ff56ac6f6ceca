//! Messages that are never shown, or that show something other than was meant.

use std::collections::{BTreeMap, BTreeSet};

use super::Linter;
use super::spelling::{did_you_mean, misspelt};
use crate::compile::{DeclaredId, Node, Step, Tree};
use crate::messages::template::{self, GENERAL_PLACEHOLDERS};
use crate::messages::{Language, Overrides, built_in};
use crate::plugin::Filter;
use crate::rule::syntax::Filters;
use crate::rule::{Presence, shape, syntax};
use crate::sorting::sort_by_key;
use crate::{Field, Registry, RuleError};

/// Laravel's placeholders that have another name here.
const RENAMED: [(&str, &str); 2] = [("attribute", "field"), ("input", "value")];

/// The failures that some messages are for.
#[derive(Default)]
struct Failures {
    /// By code.
    known: BTreeMap<&'static str, Failure>,
    /// The codes that steps have been given.
    chosen_codes: BTreeSet<String>,
    /// The application's own code may fail with any code and parameters, so only a near miss of a
    /// known name is a mistake.
    has_others: bool,
    /// `:attribute` and its like are placeholders too.
    is_laravel: bool,
}

#[derive(Default)]
struct Failure {
    cases: BTreeSet<&'static str>,
    placeholders: BTreeSet<String>,
}

impl Failures {
    /// Those that no filter reports, such as `unknown_field`.
    fn of_engine() -> Self {
        let mut failures = Self::default();
        let shipped = built_in::shipped(Language::ENGLISH).into_iter();
        for (key, texts) in shipped.flat_map(|shipped| &shipped.messages) {
            let (code, case) = key.split_once('.').unwrap_or((key, ""));
            for (_, message) in texts {
                failures.add_message(code, case, message);
            }
        }
        failures
    }

    fn add_message(&mut self, code: &'static str, case: &'static str, message: &str) {
        let failure = self.known.entry(code).or_default();
        failure.cases.insert(case);
        failure
            .placeholders
            .extend(template::names(message).map(String::from));
    }

    fn add_filter(&mut self, filter: &Filter, arguments: impl Iterator<Item = String>) {
        // `Value::text` fails with the case `type`, whether or not that has a message of its own.
        for (case, message) in [("", filter.message), ("type", "")]
            .iter()
            .chain(filter.cases)
        {
            self.add_message(filter.name, case, message);
        }
        self.known
            .entry(filter.name)
            .or_default()
            .placeholders
            .extend(arguments);
    }

    fn add_step(&mut self, step: &Step) {
        if let Some(filter) = &step.filter {
            let arguments = step.wording.params.iter().map(|(name, _)| name.to_owned());
            let others = step.bindings.single_references.iter();
            let others = others.map(|reference| reference.path.to_string());
            self.add_filter(filter, arguments.chain(others));
            // Only a built-in filter's messages are known to name all its cases and parameters.
            self.has_others |= !filter.is_built_in;
            self.chosen_codes.extend(step.wording.chosen_code.clone());
        }
    }

    fn add_node(&mut self, node: &Node) {
        node.steps.iter().for_each(|step| self.add_step(step));
        // A Rust type may have `check` functions.
        self.has_others |= node.fits.is_some();
    }

    /// Adds the filter that a key names, though no rule uses it: many rule sets may share messages.
    fn add_named_by(&mut self, key: &str, registry: &Registry) {
        if let Ok(filter) = registry.get(key.split('.').next().unwrap_or(key)) {
            let parameters = shape::parameters(&filter).into_iter();
            self.add_filter(
                &filter,
                parameters.map(|parameter| parameter.name.to_owned()),
            );
        }
    }

    /// What is wrong with the message for one filter or case.
    fn check_keyed(&self, key: &str, message: &str, registry: &Registry) -> Option<String> {
        let (written, case) = key.split_once('.').unwrap_or((key, ""));
        if self.chosen_codes.contains(written) {
            return self.check_text(message, None);
        }
        let filter = registry.get(written).ok();
        let code = filter.map_or(written, |filter| filter.name);
        let never_shown =
            |why: String| Some(format!("the message for `{key}` is never shown: {why}"));
        let Some(failure) = self.known.get(code) else {
            let filters = registry.filters().map(Filter::name);
            let meant =
                misspelt(code, self.known.keys().copied()).or_else(|| misspelt(code, filters));
            return match (filter, meant) {
                (None, Some(_)) => never_shown(format!(
                    "no filter is called `{code}`{}",
                    did_you_mean(meant)
                )),
                _ if self.has_others => self.check_text(message, None),
                (Some(_), _) => never_shown(format!(
                    "the field has no `{code}`; add that rule, or remove the message"
                )),
                (None, None) => never_shown(format!(
                    "no filter is called `{code}`; a key is `filter` or `filter.case`, and a field's own messages go in its table"
                )),
            };
        };
        if !failure.cases.contains(case)
            && !case.is_empty()
            && filter.is_none_or(|filter| filter.is_built_in)
        {
            let cases = failure.cases.iter().filter(|case| !case.is_empty());
            let keys: Vec<_> = cases.map(|case| format!(", `{code}.{case}`")).collect();
            return never_shown(format!(
                "`{code}` has no case `{case}`; use one of `{code}`{}",
                keys.concat()
            ));
        }
        self.check_text(message, Some(failure))
    }

    /// What is wrong with the message for one failure, or else for any of them.
    fn check_text(&self, message: &str, failure: Option<&Failure>) -> Option<String> {
        let failures = self
            .known
            .values()
            .filter(|_| failure.is_none())
            .chain(failure);
        let own = failures
            .flat_map(|failure| &failure.placeholders)
            .map(String::as_str);
        let known: BTreeSet<&str> = own.chain(GENERAL_PLACEHOLDERS).collect();
        let translated = |name: &str| {
            let name = name.trim().to_lowercase();
            let renamed = RENAMED.iter().find(|(laravel, _)| *laravel == name);
            renamed
                .map(|(_, here)| *here)
                .or(known.get(&*name).copied())
        };
        // Braces around anything but a name, as in `{"a": 1}`, are meant to be shown.
        let is_name = |name: &&str| {
            name.trim().starts_with(char::is_alphabetic) && name.trim().chars().all(is_in_name)
        };
        for name in template::names(message)
            .filter(is_name)
            .filter(|name| !known.contains(name))
        {
            let meant = translated(name).or_else(|| misspelt(name, known.iter().copied()));
            let fix = match meant {
                Some(meant) => format!("did you mean `{{{meant}}}`?"),
                None if self.has_others => continue,
                None => format!("use an argument's name, or write `{{{{{name}}}}}` for the braces"),
            };
            return Some(format!(
                "the placeholder `{{{name}}}` is shown as it is written; {fix}"
            ));
        }
        let mut colons = message.match_indices(':').filter(|_| !self.is_laravel);
        colons.find_map(|(at, _)| {
            let name = message[at + 1..]
                .split(|c: char| !c.is_ascii_alphabetic() && c != '_')
                .next()?;
            let meant = translated(name)
                .filter(|_| !message[..at].ends_with(|c: char| c.is_ascii_alphanumeric()))?;
            Some(format!(
                "`:{name}` is shown as it is written; write `{{{meant}}}`"
            ))
        })
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The warnings about an application's [`Messages`](crate::Messages).
pub(super) fn in_message_files(registry: &Registry) -> Vec<RuleError> {
    let mut texts: Vec<_> = registry.messages.by_key().collect();
    sort_by_key(&mut texts, |text| *text);
    let check = |(language, key, message): (&str, &str, &str)| {
        let mut failures = Failures::of_engine();
        failures.add_named_by(key, registry);
        failures.has_others = true;
        let cause = failures.check_keyed(key, message, registry)?;
        Some(RuleError::new(format_args!(
            "messages in `{language}`: {cause}"
        )))
    };
    texts.into_iter().filter_map(check).collect()
}

impl Linter<'_> {
    pub(super) fn check_messages(&mut self) {
        let plan = self.plan;
        for step in plan.nodes.iter().flat_map(|node| &node.steps) {
            // `Rule::message` gives one message to several steps, so it may name any one's arguments.
            if let Some(message) = &step.wording.message
                && let Some(cause) = self.failures_of(None).check_text(message, None)
            {
                self.warn_at_field(step.bindings.source.declared, cause);
            }
        }
        self.check_settings(Tree::ROOT, &plan.source.root, &plan.source.root.wording);
        for (id, field) in plan.tree.fields().filter(|(id, _)| *id != Tree::ROOT) {
            self.check_settings(id, field, &field.wording);
        }
    }

    /// How the field can fail; without one, how any can.
    fn failures_of(&self, field: Option<DeclaredId>) -> Failures {
        let mut failures = Failures::of_engine();
        failures.is_laravel = self.plan.registry.is_laravel();
        let nodes = self.plan.nodes.iter();
        let own = nodes.filter(|node| field.is_none_or(|field| node.declarations.contains(&field)));
        for node in own.flat_map(|node| self.with_nested(node)) {
            failures.add_node(node);
        }
        failures
    }

    fn check_settings(&mut self, id: DeclaredId, field: &Field, messages: &Overrides) {
        let (tree, registry) = (&self.plan.tree, &self.plan.registry);
        let mut causes = Vec::new();
        for (key, text) in [("label", &field.label), ("message", &messages.for_all)] {
            if let Some(text) = text.as_deref().filter(|text| self.is_rule(text, id, field)) {
                causes.push(format!(
                    "the {key} `{text}` looks like a rule, and checks nothing; a field called `{key}` goes under `fields`"
                ));
            }
        }
        if messages.for_all.is_some() || !messages.by_rule.is_empty() {
            // The messages of the rule set, a named type or a variant serve many fields.
            let is_shared = tree.path(id).is_empty();
            let mut failures = self.failures_of((!is_shared).then_some(id));
            for (key, _) in messages.by_rule.iter().filter(|_| is_shared) {
                failures.add_named_by(key, registry);
            }
            let for_all = messages
                .for_all
                .iter()
                .map(|message| failures.check_text(message, None));
            let keyed = messages
                .by_rule
                .iter()
                .map(|(key, message)| match failures.is_laravel {
                    true => self.check_laravels_key(key),
                    false => failures.check_keyed(key, message, registry),
                });
            causes.extend(for_all.chain(keyed).flatten());
        }
        causes
            .into_iter()
            .for_each(|cause| self.warn_at_field(id, cause));
    }

    /// A key is `rule`, `field` or `field.rule`, perhaps with the kind of size. Requests often share
    /// their messages, so only a last name that is a near miss of a filter is a mistake.
    fn check_laravels_key(&self, key: &str) -> Option<String> {
        let (tree, last) = (&self.plan.tree, key.rsplit('.').next()?);
        let mut names = tree.fields().flat_map(|(id, _)| tree.path(id));
        let filters = || self.plan.registry.filters().map(Filter::name);
        let is_known = filters().any(|name| name == last) || names.any(|name| name.text() == last);
        let meant = misspelt(last, filters()).filter(|_| !is_known)?;
        Some(format!(
            "the message for `{key}` is never shown: no filter is called `{last}`{}",
            did_you_mean(Some(meant))
        ))
    }

    /// One word such as `required` or `email` is a fine message or label, unless it is all that the
    /// field has.
    fn is_rule(&self, text: &str, id: DeclaredId, field: &Field) -> bool {
        let has_nothing_else = field.rule.items.is_empty()
            && field.implied.presence == Presence::Unstated
            && field.union.is_none()
            && !self.plan.tree.has_fields(id);
        (text.contains(['|', ':']) || has_nothing_else)
            && !text.contains(": ")
            && syntax::parse(text, &self.plan.registry).is_ok_and(|calls| {
                !calls.is_empty() && calls.into_iter().all(|call| call.build().is_ok())
            })
    }
}
