//! What the groups declare, at each place of the tree.

use super::{DeclaredId, Tree};
use crate::path::{self, Segment};
use crate::plugin::FieldPath;
use crate::rule::Group;
use crate::{Field, Registry, RuleError};

/// A group's position in its rule set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GroupId(pub(crate) usize);

impl Tree {
    pub(super) fn add_groups(
        &mut self,
        groups: &[Group],
        registry: &Registry,
    ) -> Result<(), RuleError> {
        self.groups = groups.to_vec();
        for (index, group) in groups.iter().enumerate() {
            self.declare_children(Self::ROOT, &group.fields, Some(GroupId(index)), registry)?;
        }
        let needs: Vec<_> = self
            .group_ids()
            .map(|id| self.groups_needed_by(id))
            .collect();
        let reaches: Vec<_> = self
            .group_ids()
            .map(|id| reached_from(id, &needs))
            .collect();
        let cycle_of = |own: GroupId| {
            let is_mutual = |other: &GroupId| reaches[own.0][other.0] && reaches[other.0][own.0];
            self.group_ids().find(is_mutual).unwrap_or(own)
        };
        self.cycles = self.group_ids().map(cycle_of).collect();
        Ok(())
    }

    pub(crate) fn group_ids(&self) -> impl ExactSizeIterator<Item = GroupId> + use<> {
        (0..self.groups.len()).map(GroupId)
    }

    pub(crate) fn group(&self, id: GroupId) -> &Group {
        &self.groups[id.0]
    }

    /// Equal for groups that test one another's fields. While one of those is tested, all are idle.
    pub(crate) fn cycle_of(&self, group: GroupId) -> GroupId {
        self.cycles[group.0]
    }

    /// The groups with rules for a field that this one tests, or for one above or within that.
    fn groups_needed_by(&self, group: GroupId) -> Vec<GroupId> {
        let may_be_same = |(one, other): (&Segment<'_>, &Segment<'_>)| {
            one == other || *one == Segment::Each || *other == Segment::Each
        };
        let mut needed = Vec::new();
        for (path, _) in &self.group(group).conditions {
            let tested = FieldPath::from_request(path);
            if tested.namespace.is_some() {
                continue;
            }
            let tested: Vec<_> = path::split(&tested.path).collect();
            for place in &self.all {
                if place.path.iter().zip(&tested).all(may_be_same) {
                    needed.extend(place.in_groups.iter().map(|(group, _)| *group));
                }
            }
        }
        needed
    }

    /// Whether this group, or for `None` something outside all groups, declares the place or one
    /// below it.
    pub(in crate::compile) fn is_declared_by(&self, id: DeclaredId, by: Option<GroupId>) -> bool {
        self.all[id.0].declared_by.contains(&by)
    }

    pub(in crate::compile) fn is_outside_groups(&self, id: DeclaredId) -> bool {
        self.is_declared_by(id, None)
    }

    /// Whether the group has rules or settings for the place. Those of a place above count where they
    /// decide what becomes of undeclared input here.
    pub(in crate::compile) fn is_ruled_by(&self, id: DeclaredId, group: GroupId) -> bool {
        let has_children = !self.all_children(id).is_empty();
        self.outwards(id).any(|outer| {
            let mut fields = self.all[outer.0].in_groups.iter();
            fields.any(|(own, field)| {
                *own == group && (outer == id || has_children || field.unknown.is_some())
            })
        })
    }

    /// What is declared for the place outside the groups, and then in each of those that hold.
    pub(in crate::compile) fn fields_at(
        &self,
        id: DeclaredId,
        holding: &[GroupId],
    ) -> impl DoubleEndedIterator<Item = (Option<GroupId>, &Field)> {
        let in_groups = self.all[id.0].in_groups.iter();
        let in_groups = in_groups
            .filter(|(group, _)| holding.contains(group))
            .map(|(group, field)| (Some(*group), field));
        let outside = self.field(id).map(|field| (None, field));
        outside.into_iter().chain(in_groups)
    }

    pub(in crate::compile) fn has_rules(&self, id: DeclaredId, holding: &[GroupId]) -> bool {
        self.fields_at(id, holding).next().is_some()
    }
}

/// For each group, whether `start` needs it, directly or through others.
fn reached_from(start: GroupId, needs: &[Vec<GroupId>]) -> Vec<bool> {
    let mut reached = vec![false; needs.len()];
    let mut open = needs[start.0].clone();
    while let Some(group) = open.pop() {
        if !std::mem::replace(&mut reached[group.0], true) {
            open.extend(&needs[group.0]);
        }
    }
    reached
}
