//! Compiles groups: declarations that count only if a condition holds.
//!
//! A place where groups have a say gets one node for each [`Case`]. Take `zip = "string"`, and a
//! group that adds `zip = "digits:5"` if `country` is `US`. One node is compiled from `string`, and
//! one from `string|digits:5`. The run tests the condition, and takes one of the two. So an idle
//! group changes nothing, and one that holds is the same as its fields declared directly.
//!
//! Thirty groups on one field have too many cases to compile. Those in which at most one group
//! holds are part of the plan. Any other is compiled when a request first needs it.

use smallvec::SmallVec;

use super::checks::Condition;
use super::draft::{Attribution, Draft};
use super::{
    Compiler, DeclaredId, Graph, GroupId, Node, NodeId, NodeKey, Plan, Shortcuts, Standing,
    StepOrigin, Tree,
};
use crate::memo_list::MemoList;
use crate::path::{self, Segment};
use crate::plugin::{Action, FieldPath, Nested};
use crate::{RuleError, Unknown};

/// All that a node depends on, of which groups hold.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Case {
    /// The groups that hold and have rules for the place, or for one above it. They are in order.
    pub(super) groups: SmallVec<[GroupId; 4]>,
    pub(super) standing: Standing,
    pub(super) children: ChildKinds,
    /// The most exact of the place's declarations that counts, and its position among them.
    nearest: Option<(usize, DeclaredId)>,
}

/// Which kinds of children a place has. Each child finds out for itself whether its groups hold, so
/// twenty groups with a child each do not give their parent a million cases.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ChildKinds {
    names: bool,
    indexes: bool,
    wildcard: bool,
}

impl ChildKinds {
    const ALL: Self = Self {
        names: true,
        indexes: true,
        wildcard: true,
    };

    fn of(segment: &Segment<'_>) -> Self {
        let is_wildcard = *segment == Segment::Each;
        let is_index = path::index(segment.text()).is_some();
        Self {
            names: !is_wildcard && !is_index,
            indexes: is_index,
            wildcard: is_wildcard,
        }
    }

    fn with(self, other: Self) -> Self {
        Self {
            names: self.names || other.names,
            indexes: self.indexes || other.indexes,
            wildcard: self.wildcard || other.wildcard,
        }
    }

    pub(super) fn includes(self, segment: &Segment<'_>) -> bool {
        self.with(Self::of(segment)) == self
    }
}

impl Case {
    /// What one group declares at these places, or for `None` what is declared outside all groups.
    fn declared_by(group: Option<GroupId>, places: &[DeclaredId], tree: &Tree) -> Self {
        let mut case = Self::default();
        for (position, id) in places.iter().enumerate() {
            if let Some(group) = group
                && tree.is_ruled_by(*id, group)
                && case.groups.is_empty()
            {
                case.groups.push(group);
            }
            if !tree.is_declared_by(*id, group) {
                continue;
            }
            case.nearest.get_or_insert((position, *id));
            let standing = match tree.path(*id).last() {
                Some(Segment::Each) => Standing::Wildcard,
                _ => Standing::Named,
            };
            case.standing = case.standing.max(standing);
            for (segment, child) in tree.all_children(*id) {
                if tree.is_declared_by(*child, group) {
                    case.children = case.children.with(ChildKinds::of(segment));
                }
            }
        }
        case
    }

    pub(crate) fn add(&mut self, other: &Self) {
        for group in &other.groups {
            if let Err(position) = self.groups.binary_search(group) {
                self.groups.insert(position, *group);
            }
        }
        self.standing = self.standing.max(other.standing);
        self.children = self.children.with(other.children);
        let both = self.nearest.into_iter().chain(other.nearest);
        self.nearest = both.min_by_key(|(position, _)| *position);
    }

    pub(super) fn is_nearest(&self, id: DeclaredId) -> bool {
        self.nearest.is_some_and(|(_, nearest)| nearest == id)
    }
}

/// The nodes that may run at a place where groups have a say.
pub(crate) struct Cases {
    key: NodeKey,
    /// The case in which no branch's group holds, and its node.
    pub(crate) idle: Case,
    pub(crate) idle_node: NodeId,
    pub(crate) branches: Vec<Branch>,
    /// The plans for the cases in which several groups hold. The root of each is the place's node.
    pub(crate) combined: MemoList<Case, Result<Plan, RuleError>>,
}

/// One group at one place.
pub(crate) struct Branch {
    pub(crate) group: GroupId,
    /// A node with one step for each of the group's conditions.
    pub(crate) conditions: NodeId,
    /// The case in which this group alone holds, and its node.
    pub(crate) case: Case,
    pub(crate) node: NodeId,
}

impl Branch {
    /// False if the group only declares something below the place.
    pub(crate) fn has_rules(&self) -> bool {
        self.case.groups.contains(&self.group)
    }
}

impl Cases {
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let branches = self.branches.iter().map(|branch| branch.node);
        std::iter::once(self.idle_node).chain(branches)
    }

    /// Compiles a case that `plan`, to which these cases belong, does not have.
    pub(crate) fn compile(&self, case: &Case, plan: &Plan) -> Result<Plan, RuleError> {
        let registry = &plan.registry;
        let mut graph = Graph::new(plan.tree.clone(), &plan.source, registry);
        let root = graph.reserve();
        let mut compiler = Compiler {
            registry,
            graph: &mut graph,
        };
        let node = compiler.declared_node(&self.key, case)?;
        compiler.graph.fill(root, node);
        compiler.compile_waiting()?;
        Plan::complete(graph, plan.source.clone(), registry)
    }
}

impl Compiler<'_> {
    /// The node of a declared place. If groups have a say there, it has their cases.
    pub(super) fn node_with_cases(&mut self, key: &NodeKey) -> Result<Node, RuleError> {
        let places = &key.declarations;
        let mut idle = Case::declared_by(None, places, &self.graph.tree);
        if places[0] == Tree::ROOT {
            idle.children = ChildKinds::ALL;
        }
        let mut tested = Vec::new();
        for group in self.graph.tree.group_ids() {
            let declared = Case::declared_by(Some(group), places, &self.graph.tree);
            let mut both = idle.clone();
            both.add(&declared);
            if both == idle {
                continue;
            }
            match self.conditions(group, places)? {
                Some(conditions) => tested.push((group, conditions, declared)),
                // It may hold for some of the entries below, which must then be reached.
                None => idle = both,
            }
        }
        if tested.is_empty() {
            return self.declared_node(key, &idle);
        }

        let mut branches = Vec::new();
        for (group, conditions, mut case) in tested {
            case.add(&idle);
            let node = self.declared_node(key, &case)?;
            branches.push(Branch {
                group,
                conditions,
                node: self.graph.add(node),
                case,
            });
        }
        let idle_node = self.declared_node(key, &idle)?;
        let cases = Cases {
            key: key.clone(),
            idle_node: self.graph.add(idle_node),
            idle,
            branches,
            combined: MemoList::new(),
        };
        self.overview(cases)
    }

    /// The node that stands for all cases in exports and warnings. It has the rules from outside
    /// the groups, the children of all, and what any case allows.
    fn overview(&mut self, cases: Cases) -> Result<Node, RuleError> {
        let any_case = Case {
            standing: Standing::Named,
            children: ChildKinds::ALL,
            ..cases.idle.clone()
        };
        let mut key = cases.key.clone();
        let is_secret = |id| self.graph.get(id).is_some_and(|node| node.info.secret);
        key.is_in_secret |= cases.nodes().any(is_secret);
        let mut overview = self.declared_node(&key, &any_case)?;

        for node in cases.nodes().filter_map(|id| self.graph.get(id)) {
            if node.standing == Standing::Idle {
                continue;
            }
            if node.is_declared && !overview.is_declared {
                overview.is_declared = true;
                overview.from.clone_from(&node.from);
                overview.wording = node.wording.clone();
            }
            overview.info.nullable |= node.info.nullable;
            overview.info.sometimes |= node.info.sometimes;
            overview.info.blankable |= node.info.blankable;
            let has_other_children = !node.is_container
                || node.union.is_some()
                || node
                    .named
                    .iter()
                    .any(|child| overview.child(&child.name).is_none())
                || (node.wildcard.is_some() && overview.wildcard.is_none());
            if has_other_children || node.unknown != overview.unknown {
                overview.unknown = Unknown::Drop;
            }
        }
        overview.cases = Some(Box::new(cases));
        overview.shortcuts = Shortcuts::none(&overview);
        Ok(overview)
    }

    /// Compiles a group's conditions for a place. `None` if they cannot be tested there, as
    /// `items.*.kind` cannot at `items`. That is an error where the group has rules for the place.
    fn conditions(
        &mut self,
        group: GroupId,
        places: &[DeclaredId],
    ) -> Result<Option<NodeId>, RuleError> {
        let tree = &self.graph.tree;
        if let Some(&ruled) = places.iter().find(|id| tree.is_ruled_by(**id, group)) {
            let name = tree.name(ruled);
            let conditions = self.conditions_at(group, ruled);
            return conditions.map(Some).map_err(|error| error.in_field(&name));
        }
        let on_the_way = places
            .iter()
            .find(|id| tree.is_declared_by(**id, Some(group)));
        let mark = self.graph.mark();
        match on_the_way.map(|id| self.conditions_at(group, *id)) {
            Some(Ok(conditions)) => Ok(Some(conditions)),
            _ => {
                self.graph.roll_back(mark);
                Ok(None)
            }
        }
    }

    fn conditions_at(&mut self, group: GroupId, place: DeclaredId) -> Result<NodeId, RuleError> {
        let mut draft = Draft::default();
        for (path, test) in &self.graph.tree.group(group).conditions {
            let condition = Condition {
                other: FieldPath::from_request(path),
                test: Nested::new(test.clone()),
            };
            let mut step = super::build::Built::from(Action::Check(Box::new(condition)));
            step.text.clone_from(path);
            draft.push(step, Attribution::new(place, StepOrigin::Condition));
        }
        let context = self.context_of(place);
        let mut node = Node::new(context.wording.clone());
        draft.bind(self, &context, &mut node)?;
        Ok(self.graph.add(node))
    }
}
