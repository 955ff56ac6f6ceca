//! Asks a field's steps to describe themselves, and follows what each does to the value.

use super::{View, clients};
use crate::compile::{Child, Node, Plan, Step};
use crate::plugin::{Action, Change, Description, NodeId};
use crate::rule::shape::{self, Shape};
use crate::rule::{Docs, Presence};
use crate::{Field, Value};

/// A rule nested deeper than this may do anything. It ends the search in a recursive type.
const MAX_NESTING: usize = 4;

pub(super) struct DescribedStep<'p> {
    pub(super) step: &'p Step,
    pub(super) description: Description<'p>,
    /// How far the value that this step sees may be from what was sent.
    pub(super) change: Change,
}

pub(super) struct DescribedField<'p> {
    pub(super) node: &'p Node,
    pub(super) steps: Vec<DescribedStep<'p>>,
    /// After the last step.
    change: Change,
    view: View,
    /// A step may exclude the field before any has demanded it.
    may_be_excluded: bool,
}

impl<'p> DescribedField<'p> {
    pub(super) fn new(plan: &'p Plan, node: &'p Node, change: Change) -> Self {
        Self::in_view(View::Accepted, plan, node, change)
    }

    pub(super) fn in_view(view: View, plan: &'p Plan, node: &'p Node, change: Change) -> Self {
        Self::at_depth(view, plan, node, change, 0)
    }

    fn at_depth(
        view: View,
        plan: &'p Plan,
        node: &'p Node,
        mut change: Change,
        depth: usize,
    ) -> Self {
        let by_groups = change_by_groups(view, plan, node, depth);
        // A group's steps come before those of a less exact path, and its default before all.
        if node.declarations.len() > 1
            || node
                .case_nodes()
                .any(|id| plan.node(id).info.default != node.info.default)
        {
            change = change.max(by_groups);
        }
        let (mut has_type, mut is_demanded, mut may_be_excluded) = (false, false, false);
        let describe = |step: &'p Step| {
            let mut description = Description::new(&node.info);
            step.action.describe(&mut description);
            if node.info.secret {
                description.keywords.retain(|(name, _)| *name == "type");
                description
                    .attributes
                    .retain(|attribute| attribute.name == "type");
            }
            let before = change;
            let own = change_of(plan, step, &description, depth);
            if view == View::Client && clients::can_send_result(step, own, has_type) {
                may_be_excluded |= own == Change::Unknown && !is_demanded;
            } else {
                change = change.max(own);
            }
            has_type |= description.keywords.iter().any(|(name, _)| *name == "type");
            is_demanded |= description.present;
            DescribedStep {
                step,
                description,
                change: before,
            }
        };
        let steps = node
            .steps
            .iter()
            .chain(&node.described)
            .filter(|step| !step.bindings.source.is_left_by_union)
            .map(describe)
            .collect();
        Self {
            node,
            steps,
            change: change.max(by_groups),
            view,
            may_be_excluded,
        }
    }

    /// A parent that was replaced may have children that were never sent.
    pub(super) fn change_of_children(&self) -> Change {
        if self.change >= Change::Replaced {
            Change::Unknown
        } else {
            self.change
        }
    }

    /// Whether a step refuses the field's absence.
    pub(super) fn demands_presence(&self) -> bool {
        let info = &self.node.info;
        let demands = |described: &DescribedStep<'_>| {
            described.description.present && described.change < Change::Unknown
        };
        info.default.is_none() && !info.sometimes && self.steps.iter().any(demands)
    }

    /// Whether a step refuses an empty value.
    pub(super) fn demands_content(&self) -> bool {
        let demands = |described: &DescribedStep<'_>| {
            described.description.filled && described.change < Change::Replaced
        };
        self.node.info.default.is_none() && self.steps.iter().any(demands)
    }

    /// Whether the field's absence fails it, or one of its children, which are checked even then.
    pub(super) fn is_required(&self, plan: &Plan) -> bool {
        let by_child = || self.node.info.default.is_none() && self.requires_a_child(plan);
        !self.may_be_excluded && (self.demands_presence() || by_child())
    }

    /// The same in a form, where a Rust type reads an absent field as `false` or as an empty list
    /// or map. That value may still fail: `accepted`, `min:1`, a struct with a required field.
    pub(super) fn is_required_in_form(&self, plan: &Plan) -> bool {
        self.is_required(plan) && self.refuses_unsent(plan, 0)
    }

    fn refuses_unsent(&self, plan: &Plan, depth: usize) -> bool {
        let Some(unsent) = &self.node.unsent else {
            return true;
        };
        let is_flag = unsent.as_bool().is_some();
        let fails = |(name, value): &(&str, Value<'_>)| match *name {
            "enum" => value.entries().all(|choice| choice != *unsent),
            "minItems" | "minProperties" => !is_flag && *value != Value::from(0),
            "contains" | "required" => !is_flag,
            _ => false,
        };
        let fails_a_step = self.steps.iter().any(|step| {
            step.change < Change::Replaced && step.description.keywords.iter().any(fails)
        });
        let needs_a_child = || {
            self.node.named.iter().any(|child| {
                let child = plan.node(child.node);
                let field =
                    DescribedField::in_view(self.view, plan, child, self.change_of_children());
                self.view.has_in_body(child)
                    && field.is_required(plan)
                    && field.refuses_unsent(plan, depth + 1)
            })
        };
        fails_a_step
            || (!is_flag && self.demands_content())
            || (depth < MAX_NESTING && needs_a_child())
    }

    pub(super) fn requires_a_child(&self, plan: &Plan) -> bool {
        let mut children = self
            .node
            .named
            .iter()
            .filter_map(|child| Some(plan.node(child.without_parent?)));
        children.any(|child| {
            self.view.has_in_body(child)
                && DescribedField::in_view(self.view, plan, child, self.change_of_children())
                    .is_required(plan)
        })
    }
}

/// The most that any of the groups with rules for this place may do to its value.
fn change_by_groups(view: View, plan: &Plan, node: &Node, depth: usize) -> Change {
    let change_in = |case: &Node| {
        let is_other = case.info.default != node.info.default
            || case.info.guards_children != node.info.guards_children;
        if is_other {
            Change::Unknown
        } else {
            DescribedField::at_depth(view, plan, case, Change::Unchanged, depth).change
        }
    };
    let branches = node.cases.iter().flat_map(|cases| &cases.branches);
    let with_rules = branches.filter(|branch| branch.has_rules());
    let changes = with_rules.map(|branch| change_in(plan.node(branch.node)));
    changes.max().unwrap_or(Change::Unchanged)
}

/// The rules that groups have for a place, each as the `when` step that says the same.
pub(super) fn spelled_groups(plan: &Plan, node: &Node) -> Vec<String> {
    fn joined<'s>(steps: impl Iterator<Item = &'s Step>) -> String {
        let steps = steps.filter(|step| step.filter.is_some());
        steps.map(spelled).collect::<Vec<_>>().join("|")
    }
    let when = |condition: &Step, then: &str| {
        let tests = condition.bindings.nested.iter();
        let test = joined(tests.flat_map(|(id, _)| &plan.node(*id).steps));
        format!("when:{},({test}),({then})", condition.bindings.source.text)
    };
    let mut all = Vec::new();
    for branch in node.cases.iter().flat_map(|cases| &cases.branches) {
        let steps = plan.node(branch.node).steps.iter();
        let then = joined(steps.filter(|step| step.bindings.source.group == Some(branch.group)));
        let conditions = plan.node(branch.conditions).steps.iter();
        if then.is_empty() {
            continue;
        }
        if plan.tree.group(branch.group).needs_all {
            all.push(
                conditions
                    .rev()
                    .fold(then, |then, outer| when(outer, &then)),
            );
        } else {
            all.extend(conditions.map(|condition| when(condition, &then)));
        }
    }
    all
}

fn change_of(plan: &Plan, step: &Step, description: &Description<'_>, depth: usize) -> Change {
    if let Some(change) = description.change {
        return change;
    }
    if !matches!(step.action, Action::Clean(_)) {
        return Change::Unchanged;
    }
    let nested = step
        .bindings
        .nested
        .iter()
        .map(|(node, _)| change_within(plan, *node, depth + 1))
        .max();
    match nested {
        Some(change) if description.entries.is_some() => {
            change.clamp(Change::Rewritten, Change::Replaced)
        }
        // A presence step may give an absent field a value.
        Some(change) if step.role.presence && change == Change::Replaced => Change::Unknown,
        Some(change)
            if !description.alternatives.is_empty()
                || !step.changes
                || change == Change::Unknown =>
        {
            change
        }
        _ if !step.changes => Change::Unchanged,
        _ if step.role.presence => Change::Unknown,
        _ => Change::Replaced,
    }
}

fn change_within(plan: &Plan, id: NodeId, depth: usize) -> Change {
    if depth > MAX_NESTING {
        return Change::Unknown;
    }
    let node = plan.node(id);
    let reshapes = node.is_container || node.union.is_some() || node.info.default.is_some();
    DescribedField::at_depth(
        View::Accepted,
        plan,
        node,
        if reshapes {
            Change::Replaced
        } else {
            Change::Unchanged
        },
        depth,
    )
    .change
}

/// A step much as a rule string would have it.
pub(super) fn spelled(step: &Step) -> String {
    let wording = &step.wording;
    let (mut arguments, mut in_order) = (Vec::new(), true);
    for parameter in step
        .filter
        .as_deref()
        .into_iter()
        .flat_map(shape::parameters)
    {
        let word = |value: Value<'_>| {
            let text = value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned);
            if parameter.shape == Shape::Rule {
                format!("({text})")
            } else {
                text
            }
        };
        match wording.params.get(parameter.name).unwrap_or_default() {
            value if parameter.is_flag() => {
                arguments.extend((value == Value::Bool(true)).then(|| parameter.name.to_owned()))
            }
            Value::Absent | Value::Null => in_order = false,
            Value::List(list) if parameter.list => {
                arguments.extend(list.into_iter().map(word));
                in_order = false;
            }
            value if in_order => arguments.push(word(value)),
            value => arguments.push(format!("{}={}", parameter.name, word(value))),
        }
    }
    if arguments.is_empty() {
        wording.code().to_owned()
    } else {
        format!("{}:{}", wording.code(), arguments.join(","))
    }
}

impl View {
    /// Whether a nested field is described as a part of its parent.
    pub(super) fn has_in_body(self, child: &Node) -> bool {
        child.from.is_none() || (self == Self::Client && child.may_be_in_body())
    }
}

impl Node {
    /// Whether the field is in the body if its siblings are.
    pub(super) fn may_be_in_body(&self) -> bool {
        matches!(self.from.as_deref(), None | Some("post"))
    }

    /// The named children, and then those that only a variant or a flattened part has, each name once. The flag says
    /// whether a child is the node's own.
    pub(super) fn fields_of_any_variant<'p>(&'p self, plan: &'p Plan) -> Vec<(&'p Child, bool)> {
        let mut fields: Vec<_> = self.named.iter().map(|child| (child, true)).collect();
        let variants = self.union.iter().flat_map(|union| &union.nodes);
        for id in variants.chain(self.parts.iter().map(|part| &part.node)) {
            for (child, _) in plan.node(*id).fields_of_any_variant(plan) {
                if fields.iter().all(|(known, _)| known.name != child.name) {
                    fields.push((child, false));
                }
            }
        }
        fields
    }
}

impl Plan {
    /// Whether these are the rules of a Rust type that is not a struct, such as a `Vec` or an enum.
    pub(super) fn is_of_other_type(&self) -> bool {
        let implied = &self.source.root.implied;
        implied.presence != Presence::Unstated && implied.members.is_none()
    }

    /// What the Rust type of a node's field says for exports.
    pub(super) fn docs(&self, node: &Node) -> Docs {
        self.field_of(node)
            .map(|field| field.implied.docs)
            .unwrap_or_default()
    }

    /// The field that a node was compiled from, if it is only one.
    pub(super) fn field_of(&self, node: &Node) -> Option<&Field> {
        match node.declarations[..] {
            [only] => self.tree.field(only),
            _ => None,
        }
    }
}
