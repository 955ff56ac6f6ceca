//! Tests the conditions of groups, and chooses the node for the case that holds. See
//! `compile/groups.rs`.

use std::cell::{Cell, RefCell};

use elsa::FrozenVec;

use super::{Finder, Place, Run};
use crate::compile::{Branch, Case, Cases, GroupId, Node, Plan, Step};
use crate::plugin::{Action, Scope};
use crate::{Report, RuleError, Value};

/// How many cases of one place the plan keeps. A client may choose which groups hold, so any
/// further ones are kept for one run only.
const MAX_KEPT_CASES: usize = 64;
/// What compiling a case costs, in the units of the budget.
const COST_OF_COMPILING: usize = 1 << 20;

/// What one run knows about the groups.
pub(super) struct Groups {
    /// By group: whether it holds, if that is known and is the same at every place.
    holds: Vec<Cell<Option<bool>>>,
    /// The [cycles](crate::compile::Tree::cycle_of) of the groups that are being tested.
    testing: RefCell<Vec<GroupId>>,
    compiled: FrozenVec<Box<CaseOfRun>>,
}

/// A case that is kept for one run only.
struct CaseOfRun {
    /// The address of the `Cases` that it is one of.
    cases: usize,
    case: Case,
    plan: Result<Plan, RuleError>,
}

impl Run<'_> {
    fn groups(&self) -> &Groups {
        self.scratch.groups.get_or_init(|| {
            Box::new(Groups {
                holds: vec![Cell::new(None); self.plan.tree.group_ids().len()],
                testing: RefCell::default(),
                compiled: FrozenVec::new(),
            })
        })
    }

    /// The group whose condition is being tested, or the first of its cycle.
    pub(super) fn tested_group(&self) -> Option<GroupId> {
        self.scratch.groups.get()?.testing.borrow().last().copied()
    }

    /// The node of the place, if it is known already that none of its groups holds or that one does.
    pub(super) fn known_case<'p>(&self, cases: &Cases, plan: &'p Plan) -> Option<&'p Node> {
        let groups = self.scratch.groups.get()?;
        let mut holding = None;
        for branch in &cases.branches {
            if groups.holds[branch.group.0].get()? && holding.replace(branch.node).is_some() {
                return None;
            }
        }
        let is_testing = !groups.testing.borrow().is_empty();
        (!is_testing).then(|| plan.node(holding.unwrap_or(cases.idle_node)))
    }
}

impl Place<'_> {
    /// Where groups have a say, takes the node for the case that holds.
    #[inline]
    pub(super) fn choose_case(&mut self) {
        if let Some(cases) = &self.node.cases {
            (self.plan, self.node) = case_node(self, cases, self.plan, self.run);
        }
    }
}

/// The node for the case that holds at a place, and the plan that it belongs to.
#[inline(never)]
pub(super) fn case_node<'p>(
    place: &Place<'_>,
    cases: &'p Cases,
    plan: &'p Plan,
    run: &'p Run<'p>,
) -> (&'p Plan, &'p Node) {
    if let Some(node) = run.known_case(cases, plan) {
        return (plan, node);
    }
    let mut case = cases.idle.clone();
    for branch in &cases.branches {
        if holds(branch, place, plan) {
            case.add(&branch.case);
        }
    }
    if case == cases.idle {
        return (plan, plan.node(cases.idle_node));
    }
    if let Some(only) = cases.branches.iter().find(|branch| branch.case == case) {
        return (plan, plan.node(only.node));
    }
    match combined_case(case, place, cases, plan, run) {
        Ok(combined) => (combined, combined.root()),
        Err(error) => {
            run.abort(Report::from(error.clone()));
            (plan, plan.node(cases.idle_node))
        }
    }
}

fn combined_case<'p>(
    case: Case,
    place: &Place<'_>,
    cases: &'p Cases,
    plan: &'p Plan,
    run: &'p Run<'p>,
) -> &'p Result<Plan, RuleError> {
    let kept = &cases.combined;
    if kept.iter().any(|(known, _)| *known == case) || kept.iter().count() < MAX_KEPT_CASES {
        return kept.get(
            |known| *known == case,
            || (case.clone(), cases.compile(&case, plan)),
        );
    }
    let (address, of_run) = (std::ptr::from_ref(cases).addr(), &run.groups().compiled);
    place.spend(of_run.len());
    let mut known = of_run.iter();
    if let Some(known) = known.find(|known| known.cases == address && known.case == case) {
        return &known.plan;
    }
    let plan = if place.spend(COST_OF_COMPILING) {
        cases.compile(&case, plan)
    } else {
        Err(RuleError::new("the run has ended"))
    };
    let compiled = CaseOfRun {
        cases: address,
        case,
        plan,
    };
    &of_run.push_get(Box::new(compiled)).plan
}

fn holds(branch: &Branch, place: &Place<'_>, plan: &Plan) -> bool {
    let (run, groups) = (place.run, place.run.groups());
    let cycle = plan.tree.cycle_of(branch.group);
    if groups.testing.borrow().contains(&cycle) {
        return false;
    }
    // A condition is on its way through this place. The children find out for themselves.
    if !groups.testing.borrow().is_empty() && !branch.has_rules() {
        return true;
    }
    let known = &groups.holds[branch.group.0];
    if let Some(holds) = known.get() {
        return holds;
    }
    let place = &Place {
        plan,
        node: plan.node(branch.conditions),
        ..*place
    };
    let passes = |step: &Step| {
        let Action::Check(condition) = &step.action else {
            return false;
        };
        match condition.validate(&Value::Absent, &Scope { place }) {
            Ok(()) => true,
            Err(fault) => {
                if fault.is_internal() {
                    place.fail(Finder::Type, fault, None);
                }
                false
            }
        }
    };
    groups.testing.borrow_mut().push(cycle);
    let mut conditions = place.node.steps.iter();
    let (holds, is_same_everywhere) = run.watching_place(|| {
        if plan.tree.group(branch.group).needs_all {
            conditions.all(passes)
        } else {
            conditions.any(passes)
        }
    });
    groups.testing.borrow_mut().pop();
    if is_same_everywhere && !run.scratch.is_choosing_variant.get() {
        known.set(Some(holds));
    }
    holds
}
