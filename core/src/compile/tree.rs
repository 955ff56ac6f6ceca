//! The declared paths as trees: one for the rule set, and one for each type and variant.

use std::sync::Arc;

use super::DeclaredUnion;
use crate::path::{self, Segment};
use crate::rule::syntax::Filters;
use crate::rule::{MemberList, Selector, Variants};
use crate::rule_error::suggestion;
use crate::{Field, Registry, RuleError, RuleSetBuilder, Unknown};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DeclaredId(usize);

#[derive(Default)]
struct Declared {
    /// The top of its tree, where paths start.
    root: DeclaredId,
    /// At the top of a tree: what rule errors call it.
    title: String,
    parent: Option<DeclaredId>,
    path: Vec<Segment<'static>>,
    /// `None` for a place that only lies on the way to a declared one.
    field: Option<Field>,
    children: Vec<(Segment<'static>, DeclaredId)>,
    /// The trees of what a struct flattens, other than structs.
    parts: Vec<DeclaredId>,
}

#[derive(Default)]
pub(crate) struct Tree {
    all: Vec<Declared>,
    types: Vec<(String, DeclaredId)>,
    /// Two functions at one address have the same code, and so list the same fields or variants.
    structs: Vec<(MemberList, Option<Unknown>, DeclaredId)>,
    unions: Vec<(UnionKey, Arc<DeclaredUnion>)>,
}

#[derive(PartialEq, Eq)]
enum UnionKey {
    DeclaredAt(DeclaredId),
    Function(usize, Selector),
}

impl Tree {
    pub(crate) const ROOT: DeclaredId = DeclaredId(0);

    pub(super) fn new(rules: &RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let (mut tree, mut root) = (Self::default(), rules.root.clone());
        // These are the messages of the whole rule set, which come after each field's.
        root.wording = Default::default();
        tree.add_root(String::new(), &root, registry)?;
        for (name, field) in &rules.types {
            let root = tree.add_root(format!("type:{name}"), field, registry)?;
            tree.types.push((name.clone(), root));
        }
        Ok(tree)
    }

    pub(super) fn single(field: &Field, registry: &Registry) -> Result<Self, RuleError> {
        let mut tree = Self::new(&RuleSetBuilder::default(), registry)?;
        let only = tree.child_or_new(Self::ROOT, Segment::Key("".into()));
        tree.declare(only, field, registry)?;
        Ok(tree)
    }

    /// The tree of a struct's fields.
    pub(super) fn members(
        &mut self,
        members: MemberList,
        unknown: Option<Unknown>,
        registry: &Registry,
    ) -> Result<DeclaredId, RuleError> {
        let mut known = self.structs.iter().filter(|known| known.1 == unknown);
        if let Some((.., root)) = known.find(|known| std::ptr::fn_addr_eq(known.0, members)) {
            return Ok(*root);
        }
        let root = self.add_root(
            String::new(),
            &Field {
                unknown,
                ..Field::default()
            },
            registry,
        )?;
        self.structs.push((members, unknown, root));
        for (name, field) in members() {
            if field.implied.flattening.is_some() {
                let part = self.add_root(name.to_owned(), &field, registry)?;
                self.all[root.0].parts.push(part);
                continue;
            }
            let child = self.child_or_new(root, Segment::Key(name.into()));
            if self.field(child).is_some() {
                return Err(RuleError::new("the struct has two fields of this name").in_field(name));
            }
            self.declare(child, &field, registry)?;
        }
        Ok(root)
    }

    /// The union that is declared here, with a tree for each variant.
    pub(super) fn union(
        &mut self,
        id: DeclaredId,
        registry: &Registry,
    ) -> Result<Option<Arc<DeclaredUnion>>, RuleError> {
        let Some(union) = self.field(id).and_then(|field| field.union.clone()) else {
            return Ok(None);
        };
        let key = match union.variants {
            Variants::Listed(_) => UnionKey::DeclaredAt(id),
            Variants::OfEnum(list) => UnionKey::Function(list as usize, union.selector.clone()),
        };
        if let Some((_, known)) = self.unions.iter().find(|(known, _)| *known == key) {
            return Ok(Some(Arc::clone(known)));
        }
        let (variants, name, mut roots) = (union.variants.list(), self.name(id), Vec::new());
        if variants.is_empty() {
            return Err(RuleError::new("a union needs at least one variant"));
        }
        for variant in &variants {
            roots.push(self.add_root(join(&name, variant.name()), &variant.field, registry)?);
        }
        let mut tag_root = None;
        if let Selector::Tag(tag) = &union.selector {
            let root = *tag_root.insert(self.add_root(name, &Field::default(), registry)?);
            let child = self.child_or_new(root, Segment::Key(tag.clone().into()));
            self.declare(child, &Field::default(), registry)?;
        }
        let (selector, is_enum) = (union.selector, matches!(key, UnionKey::Function(..)));
        let choices = Arc::new(DeclaredUnion {
            selector,
            variants,
            is_enum,
            roots,
            tag_root,
        });
        self.unions.push((key, Arc::clone(&choices)));
        Ok(Some(choices))
    }

    /// The union whose tag this is.
    pub(super) fn tag_of(&self, id: DeclaredId) -> Option<Arc<DeclaredUnion>> {
        let parent = self.all[id.0].parent?;
        let mut unions = self.unions.iter().map(|(_, union)| union);
        unions.find(|union| union.tag_root == Some(parent)).cloned()
    }

    fn add_root(
        &mut self,
        title: String,
        field: &Field,
        registry: &Registry,
    ) -> Result<DeclaredId, RuleError> {
        let root = DeclaredId(self.all.len());
        self.all.push(Declared {
            root,
            title,
            ..Declared::default()
        });
        self.declare(root, field, registry)?;
        Ok(root)
    }

    fn declare(
        &mut self,
        id: DeclaredId,
        field: &Field,
        registry: &Registry,
    ) -> Result<(), RuleError> {
        self.all[id.0].field.get_or_insert_default().merge(Field {
            fields: Vec::new(),
            ..field.clone()
        });
        for (text, child) in &field.fields {
            let segments =
                path::parse(text).map_err(|cause| RuleError::new(cause).in_field(text))?;
            registry
                .check_nesting(self.path(id).len() + segments.len())
                .map_err(|error| error.in_field(text))?;
            let place = segments
                .into_iter()
                .fold(id, |parent, segment| self.child_or_new(parent, segment));
            self.declare(place, child, registry)?;
        }
        Ok(())
    }

    fn child_or_new(&mut self, parent: DeclaredId, segment: Segment<'static>) -> DeclaredId {
        self.child(parent, &segment).unwrap_or_else(|| {
            let id = DeclaredId(self.all.len());
            let above = &mut self.all[parent.0];
            above.children.push((segment.clone(), id));
            let path = above.path.iter().cloned().chain([segment]).collect();
            let (root, parent) = (above.root, Some(parent));
            self.all.push(Declared {
                root,
                parent,
                path,
                ..Declared::default()
            });
            id
        })
    }

    fn child(&self, parent: DeclaredId, segment: &Segment<'_>) -> Option<DeclaredId> {
        let mut children = self.all[parent.0].children.iter();
        children.find(|(own, _)| own == segment).map(|(_, id)| *id)
    }

    /// A named type's rule and settings, and its tree.
    pub(super) fn named_type(&self, name: &str) -> Result<(Field, DeclaredId), RuleError> {
        let found = self.types.iter().find(|(known, _)| known == name);
        found
            .and_then(|(_, root)| Some((self.field(*root)?.clone(), *root)))
            .ok_or_else(|| {
                let near = suggestion(name, self.types.iter().map(|(name, _)| name.as_str()));
                RuleError::new(format_args!("unknown type `{name}`{near}"))
            })
    }

    pub(super) fn type_roots(&self) -> Vec<DeclaredId> {
        self.types.iter().rev().map(|(_, root)| *root).collect()
    }

    pub(super) fn parts(&self, id: DeclaredId) -> &[DeclaredId] {
        &self.all[id.0].parts
    }

    /// Whether this field or one above it has rules. One in a type has: the `type` step.
    pub(super) fn is_under_rules(&self, id: DeclaredId) -> bool {
        let mut outwards = std::iter::successors(Some(id), |id| self.all[id.0].parent);
        self.is_in_type(id)
            || outwards.any(|id| self.field(id).is_some_and(|field| !field.rule.is_empty()))
    }

    /// Whether a type or variant says which children its value has.
    pub(crate) fn has_fields(&self, root: DeclaredId) -> bool {
        !self.all[root.0].children.is_empty()
            || self
                .field(root)
                .is_some_and(|field| field.unknown.is_some())
    }

    pub(crate) fn field(&self, id: DeclaredId) -> Option<&Field> {
        self.all[id.0].field.as_ref()
    }

    /// Every place that has rules or settings.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (DeclaredId, &Field)> {
        let ids = (0..self.all.len()).map(DeclaredId);
        ids.filter_map(|id| Some((id, self.field(id)?)))
    }

    pub(crate) fn root_of(&self, id: DeclaredId) -> DeclaredId {
        self.all[id.0].root
    }

    pub(crate) fn path(&self, id: DeclaredId) -> &[Segment<'static>] {
        &self.all[id.0].path
    }

    pub(crate) fn display(&self, id: DeclaredId) -> String {
        path::display(self.path(id))
    }

    /// What a rule error calls the field.
    pub(crate) fn name(&self, id: DeclaredId) -> String {
        join(&self.all[self.all[id.0].root.0].title, &self.display(id))
    }

    pub(crate) fn is_in_type(&self, id: DeclaredId) -> bool {
        self.all[id.0].root != Self::ROOT
    }

    pub(crate) fn members_at(&self, root: DeclaredId) -> Option<MemberList> {
        let found = self.structs.iter().find(|(.., known)| *known == root);
        found.map(|(members, ..)| *members)
    }

    /// The policy of the nearest container that has one, or else the rule set's. A struct's
    /// policy is its own alone.
    pub(super) fn unknown(&self, id: DeclaredId) -> Unknown {
        let containers = std::iter::successors(Some(id), |id| self.all[id.0].parent);
        let fields = containers
            .chain([Self::ROOT])
            .filter(|id| self.members_at(*id).is_none())
            .filter_map(|id| self.field(id));
        let mut inherited = fields.filter(|field| field.implied.members.is_none());
        inherited
            .find_map(|field| field.unknown)
            .unwrap_or_default()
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
    pub(super) fn children(&self, parents: &[DeclaredId], name: Option<&str>) -> Vec<DeclaredId> {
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

    pub(crate) fn find(&self, from: DeclaredId, target: &[Segment<'_>]) -> Option<&Field> {
        let levels = self.levels(from, target);
        levels.last()?.iter().find_map(|id| self.field(*id))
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

fn join(outer: &str, inner: &str) -> String {
    let dot = if outer.is_empty() || inner.is_empty() {
        ""
    } else {
        "."
    };
    format!("{outer}{dot}{inner}")
}
