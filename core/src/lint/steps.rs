//! Follows a field's steps to find those that no value can pass, and those that lack a type rule.

use std::ops::Bound;

use super::{Linter, Strictness, is_on_same_value, name_of};
use crate::Number;
use crate::compile::{DeclaredId, Node, Step, StepOrigin, Tree};
use crate::plugin::{Action, Allowed, Kinds, Lint, Nesting};

/// What is known of a value that has passed some steps.
#[derive(Clone, Copy)]
struct Known<'p> {
    kinds: Kinds,
    /// It is a number that may have been sent as text, and so may pass text rules too.
    has_spelling: bool,
    /// The step that last changed `kinds`.
    because_of: Option<&'p Step>,
}

impl<'p> Known<'p> {
    const NOTHING: Self = Self {
        kinds: Kinds::ANY,
        has_spelling: false,
        because_of: None,
    };

    /// What is known after the step, or `None` if it takes no such value.
    fn after(self, step: &'p Step, takes: Kinds) -> Option<Self> {
        let mut kinds = self.kinds.and(takes);
        if self.has_spelling && takes.overlaps(Kinds::NUMERIC_TEXT) {
            kinds = kinds.or(Kinds::NUMBER);
        }
        if kinds == Kinds::NONE {
            return None;
        }
        let mut has_spelling = self.has_spelling;
        if step.changes {
            let filter = step.filter.as_deref();
            let changes = filter.and_then(|filter| filter.get_changes());
            let changed = kinds.and(changes.unwrap_or(Kinds::ANY));
            let made = match filter.and_then(|filter| filter.get_gives()) {
                _ if changed == Kinds::NONE => Kinds::NONE,
                Some(gives) => gives,
                None if changes.is_none() => Kinds::ANY,
                // Cleaning may make text numeric, or make it stop being so.
                None if changed.overlaps(Kinds::TEXT) => {
                    changed.or(changes.unwrap_or(changed).and(Kinds::TEXT))
                }
                None => changed,
            };
            has_spelling |= changed.overlaps(Kinds::TEXT);
            kinds = kinds.without(changed).or(made);
        }
        Some(Self {
            kinds,
            has_spelling: has_spelling && kinds.overlaps(Kinds::NUMBER),
            because_of: if kinds == self.kinds {
                self.because_of
            } else {
                Some(step)
            },
        })
    }
}

pub(super) fn lint_of<'p>(step: &Step, node: &'p Node) -> Lint<'p> {
    let mut lint = Lint::new(&node.info);
    step.action.lint(&mut lint);
    lint
}

/// `None` if the step does not say.
pub(super) fn takes(step: &Step, lint: &Lint<'_>) -> Option<Kinds> {
    match &step.filter {
        Some(filter) => lint.takes.or(filter.get_takes()),
        None if step.origin == StepOrigin::FieldsCheck => Some(Kinds::CONTAINER),
        None => None,
    }
}

/// Whether the step turns text into other text, and lets a list or a map pass.
pub(super) fn is_text_sanitizer(step: &Step) -> bool {
    step.filter.as_ref().is_some_and(|filter| {
        filter
            .get_changes()
            .is_some_and(|kinds| kinds.overlaps(Kinds::TEXT))
            && filter.get_gives().is_none_or(|kinds| kinds == Kinds::TEXT)
    })
}

fn is_above(min: &Bound<Number<'_>>, max: &Bound<Number<'_>>) -> bool {
    match (min, max) {
        (Bound::Included(min), Bound::Included(max)) => min > max,
        (
            Bound::Included(min) | Bound::Excluded(min),
            Bound::Included(max) | Bound::Excluded(max),
        ) => min >= max,
        _ => false,
    }
}

fn range_in_words(allowed: &Allowed) -> String {
    if let (Bound::Included(min), Bound::Included(max)) = (&allowed.min, &allowed.max)
        && min == max
    {
        return min.to_string();
    }
    let end = |bound: &Bound<Number<'_>>, included, excluded| match bound {
        Bound::Included(number) => Some(format!("{included} {number}")),
        Bound::Excluded(number) => Some(format!("{excluded} {number}")),
        Bound::Unbounded => None,
    };
    let ends = [
        end(&allowed.min, "at least", "above"),
        end(&allowed.max, "at most", "below"),
    ];
    ends.into_iter().flatten().collect::<Vec<_>>().join(" and ")
}

impl<'p> Linter<'p> {
    /// Checks each declared field, with its nested rules and variants.
    pub(super) fn check_fields(&mut self) {
        let plan = self.plan;
        // Where a parent is absent, a field gets only some of its rules, and no value to judge.
        let children = plan.nodes.iter().flat_map(|node| &node.named);
        let partial: Vec<_> = children
            .filter_map(|child| child.without_parent.filter(|id| *id != child.node))
            .map(|id| id.0)
            .collect();
        let cases: Vec<_> = plan
            .nodes
            .iter()
            .flat_map(Node::case_nodes)
            .map(|id| id.0)
            .collect();
        // Whoever runs a rule for one value knows that value's type.
        let is_single = plan.root().child("").is_some();
        for (at, node) in plan.nodes.iter().enumerate() {
            let Some(&field) = node.declarations.first().filter(|_| !partial.contains(&at)) else {
                continue;
            };
            if cases.contains(&at) {
                continue;
            }
            self.check_groups(node, field);
            for inner in self.with_nested(node) {
                let known = self.check_steps(inner);
                self.check_comparisons(inner);
                self.check_conditions(inner);
                self.check_variants(inner, field);
                if std::ptr::eq(inner, node) && field != Tree::ROOT {
                    self.check_children(node, known);
                }
            }
            // Laravel apps seldom name a type, and their verdicts are to stay.
            if !is_single && field != Tree::ROOT && plan.registry.dialect.is_none() {
                self.check_has_type(node, false, &mut Vec::new());
                self.check_untyped_bounds(node);
            }
            self.check_sometimes(node, field);
            self.check_example(node, field);
            if node.cases.is_none() {
                self.check_default(node, field);
            }
        }
    }

    /// Checks the conditions and the rules of each group that has a say at the node's place.
    fn check_groups(&mut self, node: &'p Node, field: DeclaredId) {
        let plan = self.plan;
        let branches = node.cases.iter().flat_map(|cases| &cases.branches);
        for branch in branches.filter(|branch| branch.has_rules()) {
            for condition in self.with_nested(plan.node(branch.conditions)) {
                self.check_steps(condition);
            }
            let case = plan.node(branch.node);
            for inner in self.with_nested(case) {
                for step in &inner.steps {
                    self.check_step(step, &lint_of(step, inner));
                }
            }
            // `strict` does not refuse what only shows with the rules from outside the group.
            let of_single_steps = self.warnings.len();
            for inner in self.with_nested(case) {
                self.check_steps(inner);
            }
            if plan.registry.dialect.is_none() {
                self.check_has_type(case, false, &mut Vec::new());
            }
            self.check_default(case, field);
            for warning in &mut self.warnings[of_single_steps..] {
                warning.refused_from = Strictness::DenyWarnings;
            }
        }
    }

    /// Finds the mistakes that a step has by itself.
    fn check_step(&mut self, step: &Step, lint: &Lint<'_>) {
        for cause in &lint.warnings {
            self.warn_at_step(step, cause);
        }
        self.check_references(step, &lint.keywords);
        self.check_spaces(step, &lint.exact_words);
        self.check_braces(step);
    }

    /// Gives what is known of a value that has passed them all.
    fn check_steps(&mut self, node: &'p Node) -> Known<'p> {
        let (mut known, mut ranges) = (Known::NOTHING, Vec::new());
        for step in &node.steps {
            let lint = lint_of(step, node);
            self.check_step(step, &lint);

            let takes = takes(step, &lint).unwrap_or(Kinds::ANY);
            known = known.after(step, takes).unwrap_or_else(|| {
                self.warn_of_kinds(step, takes, known);
                Known::NOTHING
            });
            // A conversion keeps a value's size, but `min:5|truncate:3|max:3` is sound.
            let only_converts = step.role.type_rule
                && step
                    .filter
                    .as_ref()
                    .is_none_or(|filter| filter.get_changes().is_none());
            if matches!(step.action, Action::Clean(_)) && step.changes && !only_converts {
                ranges.clear();
            }
            for allowed in lint.allowed {
                self.check_range(step, &allowed, &ranges);
                ranges.push((format!("`{}`", name_of(step)), step, allowed));
            }
        }
        // What a Rust type checks by itself, such as the range of a `u8`.
        for described in &node.described {
            for allowed in lint_of(described, node).allowed {
                let of_type = [("the field's Rust type".to_owned(), described, allowed)];
                for (_, step, own) in &ranges {
                    self.check_range(step, own, &of_type);
                }
            }
        }
        known
    }

    fn warn_of_kinds(&mut self, step: &Step, takes: Kinds, known: Known<'_>) {
        let (name, earlier) = (name_of(step), known.because_of.map_or("", name_of));
        let fix = match known.kinds.without(Kinds::CONTAINER) == Kinds::NONE {
            true => format!("for its entries, write `each:({name})`"),
            false => "remove one of them".to_owned(),
        };
        let cause = format!(
            "no value can pass: `{name}` takes {takes}, but after `{earlier}` the value is {}; {fix}",
            known.kinds
        );
        self.warn_at_step(step, cause);
    }

    fn check_range(&mut self, step: &Step, own: &Allowed, others: &[(String, &Step, Allowed)]) {
        for (other_name, _, other) in others {
            if other.quantity == own.quantity
                && (is_above(&own.min, &other.max) || is_above(&other.min, &own.max))
            {
                let cause = format!(
                    "no value can pass: the {} must be {} for `{}`, but {} for {other_name}; change one of them",
                    own.quantity,
                    range_in_words(own),
                    name_of(step),
                    range_in_words(other),
                );
                self.warn_at_step(step, cause);
            }
        }
    }

    fn check_children(&mut self, node: &Node, known: Known<'_>) {
        if let Some(step) = known.because_of
            && (node.wildcard.is_some() || !node.named.is_empty())
            && !known.kinds.overlaps(Kinds::CONTAINER)
        {
            let cause = format!(
                "after `{}` the value is {}, which cannot have the children that are declared for it; use `list` or `object`",
                name_of(step),
                known.kinds
            );
            self.warn_at_step(step, cause);
        }
    }

    /// Finds `required|max:3`, which takes a list of three texts of any length. `is_typed` says
    /// that a rule around this one fixes the kind, and `open` holds those rules.
    fn check_has_type(&mut self, node: &'p Node, is_typed: bool, open: &mut Vec<&'p Node>) {
        if open.iter().any(|outer| std::ptr::eq(*outer, node)) {
            return;
        }
        let is_typed = is_typed || self.fixes_kind(node);
        let own_steps = node
            .steps
            .iter()
            .filter(|step| step.origin != StepOrigin::EveryField);
        let mut needing = own_steps.filter(|step| step.role.size_rule || is_text_sanitizer(step));
        if let Some(step) = needing.next().filter(|_| !is_typed) {
            let effect = match step.role.size_rule {
                true => "would count a list's entries instead",
                false => "would let a list or a map pass, and leave its keys as they are",
            };
            let cause = format!(
                "no rule says what kind of value this is, so `{}` {effect}; add a type rule such as `string`",
                name_of(step)
            );
            self.warn_at_step(step, cause);
        }
        open.push(node);
        for (id, nesting) in node.steps.iter().flat_map(|step| &step.bindings.nested) {
            let is_typed = match nesting {
                Nesting::ApplyToEntries => node.wildcard.is_some(),
                // It only tests another value.
                Nesting::AttemptOnOther => true,
                Nesting::Apply | Nesting::Attempt => is_typed,
            };
            self.check_has_type(self.plan.node(*id), is_typed, open);
        }
        open.pop();
    }

    /// Whether some step tells single values from lists and maps, or may do so for all we know.
    fn fixes_kind(&self, node: &Node) -> bool {
        let fixes = |step: &Step| {
            let Some(filter) = &step.filter else {
                return true;
            };
            let (takes, changes) = (takes(step, &lint_of(step, node)), filter.get_changes());
            let mut branches = step
                .bindings
                .nested
                .iter()
                .filter(|(_, nesting)| is_on_same_value(*nesting))
                .peekable();
            let all_branches_do = matches!(step.action, Action::Clean(_))
                && branches.peek().is_some()
                && branches.all(|(id, _)| self.fixes_kind(self.plan.node(*id)));
            let is_one_sort =
                |kinds: Kinds| !kinds.overlaps(Kinds::CONTAINER) || !kinds.overlaps(Kinds::SCALAR);
            takes.or(changes).is_none()
                || takes.is_some_and(is_one_sort)
                || (filter.get_gives().is_some_and(is_one_sort)
                    && (changes.is_none() || !is_text_sanitizer(step)))
                || all_branches_do
        };
        node.is_container
            || node.union.is_some()
            || node.fits.is_some()
            || node.steps.iter().any(fixes)
    }
}
