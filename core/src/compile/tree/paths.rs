//! Finds the declared places that a name or a path may mean.

use super::{DeclaredId, Tree};
use crate::path::Segment;
use crate::rule_error::suggestion;
use crate::{Field, RuleError};

impl Tree {
    /// Whether `one` names a key where `other` has a wildcard, looking from their ends: `name.en`
    /// is more exact than `name.*`, and `a.*.x` than `a.b.*`.
    pub(in crate::compile) fn is_more_exact(&self, one: DeclaredId, other: DeclaredId) -> bool {
        let wildcards = |id| self.path(id).iter().rev().map(|key| *key == Segment::Each);
        let mut pairs = wildcards(one).zip(wildcards(other));
        pairs.find(|(own, others)| own != others) == Some((false, true))
    }

    pub(crate) fn child_names(&self, parents: &[DeclaredId]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for (segment, _) in parents.iter().flat_map(|id| &self.all[id.0].children) {
            if *segment != Segment::Each && !names.iter().any(|known| known == segment.text()) {
                names.push(segment.text().to_owned());
            }
        }
        names
    }

    /// The children that match a name, exact ones first; without a name, the wildcards. No wildcard
    /// matches a union's tag.
    pub(in crate::compile) fn children(
        &self,
        parents: &[DeclaredId],
        name: Option<&str>,
    ) -> Vec<DeclaredId> {
        let all = |segment| {
            parents
                .iter()
                .filter_map(move |parent| self.child(*parent, &segment))
        };
        let mut found: Vec<_> = name
            .into_iter()
            .flat_map(|name| all(Segment::Key(name.into())))
            .collect();
        if found.iter().all(|id| self.tag_of(*id).is_none()) {
            found.extend(all(Segment::Each));
        }
        found
    }

    /// For each segment of a path that starts where `from`'s does, the places that it may mean.
    pub(crate) fn levels(&self, from: DeclaredId, target: &[Segment<'_>]) -> Vec<Vec<DeclaredId>> {
        let mut level = vec![self.all[from.0].root];
        let next = |segment: &Segment<'_>| {
            level = match segment {
                Segment::Key(name) => self.children(&level, Some(name)),
                Segment::Each => level
                    .iter()
                    .flat_map(|id| &self.all[id.0].children)
                    .map(|(_, id)| *id)
                    .collect(),
            };
            level.clone()
        };
        target.iter().map(next).collect()
    }

    /// The field that such a path means: the one outside the groups, or else that of the first group.
    pub(crate) fn find(&self, from: DeclaredId, target: &[Segment<'_>]) -> Option<&Field> {
        let levels = self.levels(from, target);
        let places = levels.last()?;
        let in_a_group = || {
            places
                .iter()
                .find_map(|id| self.all[id.0].in_groups.first())
        };
        let outside = places.iter().find_map(|id| self.field(*id));
        outside.or_else(|| Some(&in_a_group()?.1))
    }

    /// What a message calls the field that such a path means. A group's label counts if there is no
    /// other, whether or not the group holds.
    pub(crate) fn label(&self, from: DeclaredId, target: &[Segment<'_>]) -> Option<String> {
        let places = self.levels(from, target).pop()?;
        let outside = places.iter().filter_map(|id| self.field(*id));
        let in_groups = places.iter().flat_map(|id| &self.all[id.0].in_groups);
        let mut fields = outside.chain(in_groups.map(|(_, field)| field));
        fields.find_map(|field| field.label.clone())
    }

    /// Refuses a path from a struct's field to a field that the struct does not have.
    pub(crate) fn check_reference(
        &self,
        from: DeclaredId,
        target: &[Segment<'_>],
    ) -> Result<(), RuleError> {
        let mut field = Field::default();
        field.implied.members = self.members_at(self.all[from.0].root);
        for segment in target {
            let next = if let (Some(members), Segment::Key(name)) = (field.implied.members, segment)
            {
                let members = members();
                let near = suggestion(name, members.iter().map(|(name, _)| *name));
                let cause = format!("the struct has no field that a client calls `{name}`{near}");
                // What a flattened map or enum holds is not known here.
                if members
                    .iter()
                    .any(|(_, field)| field.implied.flattening.is_some())
                {
                    break;
                }
                let found = members.into_iter().find(|(known, _)| known == name);
                Some(found.ok_or_else(|| RuleError::new(cause))?.1)
            } else {
                let entries = field.fields.into_iter().find(|(path, _)| path == "*");
                entries.map(|(_, entry)| entry)
            };
            let Some(next) = next else { break };
            field = next;
        }
        Ok(())
    }
}
