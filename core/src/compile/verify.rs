//! Finds the mistakes that only show in the rule set as a whole.

use std::collections::{HashMap, HashSet};

use super::summary::reaches_database;
use super::tree::{DeclaredId, Tree};
use super::{Node, NodeId, Step};
use crate::plugin::Nesting;
use crate::{Kind, RuleError};

fn is_attempt(nesting: Nesting) -> bool {
    matches!(nesting, Nesting::Attempt | Nesting::AttemptOnOther)
}

pub(super) fn check(nodes: &[Node], tree: &Tree) -> Result<(), RuleError> {
    // A node with cases never runs. It has children that some of them lack.
    for node in nodes.iter().filter(|node| node.cases.is_none()) {
        let refuse = |step: &Step, cause| {
            Err(RuleError::new(cause)
                .at(step.wording.code(), 0)
                .in_field(&node.wording.field.path))
        };
        for part in node.parts.iter().map(|part| &nodes[part.node.0]) {
            if !part.info.allows(Kind::Map) {
                let cause = "only a struct, a map or an enum can be flattened";
                return Err(RuleError::new(cause).in_field(&tree.name(part.declarations[0])));
            }
        }
        for step in &node.steps {
            for (nested, nesting) in &step.bindings.nested {
                if is_attempt(*nesting) && reaches_database(nodes, *nested) {
                    return refuse(
                        step,
                        "a database rule or async check runs last, so it cannot stand in a rule that is only tried",
                    );
                }
                let same_value = matches!(nesting, Nesting::Apply | Nesting::Attempt);
                if same_value
                    && step.changes
                    && node.is_container
                    && (nodes[nested.0].is_container || nodes[nested.0].union.is_some())
                {
                    return refuse(
                        step,
                        "the field has children of its own and a nested type with fields, and each would drop the other's: declare them all in the type",
                    );
                }
            }
        }
    }
    check_cycles(nodes, tree)
}

/// The declared fields that are read while a node's value is cleaned.
fn cleaning_reads(nodes: &[Node], start: NodeId) -> HashSet<DeclaredId> {
    let (mut reads, mut seen, mut open) = (HashSet::new(), HashSet::new(), vec![(start, false)]);
    while let Some((id, checks_too)) = open.pop() {
        let steps = nodes[id.0].steps.iter();
        for step in steps.filter(|step| step.changes || checks_too) {
            reads.extend(&step.bindings.reads);
            let nested = step.bindings.nested.iter();
            let nested = nested.map(|(id, how)| (*id, checks_too || is_attempt(*how)));
            open.extend(nested.filter(|next| seen.insert(*next)));
        }
    }
    reads
}

fn check_cycles(nodes: &[Node], tree: &Tree) -> Result<(), RuleError> {
    let mut needs: HashMap<DeclaredId, HashSet<DeclaredId>> = HashMap::new();
    for (index, node) in nodes.iter().enumerate() {
        let reads = cleaning_reads(nodes, NodeId(index));
        // A merged node is reached by its most exact declaration.
        if let Some(own) = node.declarations.first() {
            needs.entry(*own).or_default().extend(reads);
        }
    }
    for start in nodes.iter().filter_map(|node| node.declarations.first()) {
        let (mut seen, mut open) = (HashSet::new(), vec![*start]);
        while let Some(field) = open.pop() {
            let Some(reads) = needs.get(&field) else {
                continue;
            };
            if reads.contains(start) {
                let cause = if field == *start {
                    "cleaning this field depends on its own clean value".to_owned()
                } else {
                    let other = tree.name(field);
                    format!("cleaning this field and cleaning `{other}` depend on each other")
                };
                return Err(RuleError::new(cause).in_field(&tree.name(*start)));
            }
            open.extend(reads.iter().filter(|next| seen.insert(**next)));
        }
    }
    Ok(())
}
