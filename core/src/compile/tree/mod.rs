//! The declared paths as trees: one for the rule set, and one for each type and variant.

mod groups;
mod paths;

use std::sync::Arc;

pub(crate) use groups::GroupId;

use super::DeclaredUnion;
use crate::path::{self, Segment};
use crate::rule::syntax::Filters;
use crate::rule::{Group, MemberList, Selector, Variant, Variants};
use crate::rule_error::suggestion;
use crate::{Field, Registry, RuleError, RuleSetBuilder, Unknown};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DeclaredId(usize);

#[derive(Clone, Default)]
struct Declared {
    /// The top of its tree, where paths start.
    root: DeclaredId,
    /// At the top of a tree: what rule errors call it.
    title: String,
    parent: Option<DeclaredId>,
    path: Vec<Segment<'static>>,
    /// What is declared outside the groups. `None` for a place that only lies on the way to a
    /// declared one.
    field: Option<Field>,
    in_groups: Vec<(GroupId, Field)>,
    /// The groups that declare this place or one below it, and `None` for the rest of the rule set.
    declared_by: Vec<Option<GroupId>>,
    children: Vec<(Segment<'static>, DeclaredId)>,
    /// The trees of what a struct flattens, other than structs.
    parts: Vec<DeclaredId>,
}

#[derive(Clone, Default)]
pub(crate) struct Tree {
    all: Vec<Declared>,
    types: Vec<(String, DeclaredId)>,
    /// Two functions at one address have the same code, and so list the same fields or variants.
    structs: Vec<(MemberList, Option<Unknown>, DeclaredId)>,
    unions: Vec<(UnionKey, Arc<DeclaredUnion>)>,
    groups: Vec<Group>,
    /// By group: see [`cycle_of`](Self::cycle_of).
    cycles: Vec<GroupId>,
}

#[derive(Clone, PartialEq, Eq)]
enum UnionKey {
    /// With the groups that add to it.
    DeclaredAt(DeclaredId, Vec<GroupId>),
    Function(usize, Selector),
}

impl Tree {
    pub(crate) const ROOT: DeclaredId = DeclaredId(0);

    pub(super) fn new(rules: &RuleSetBuilder, registry: &Registry) -> Result<Self, RuleError> {
        let (mut tree, mut root) = (Self::default(), rules.root.clone());
        // These are the messages of the whole rule set, which come after each field's.
        root.wording = Default::default();
        tree.add_root(String::new(), &root, registry)?;
        tree.add_groups(&rules.groups, registry)?;
        for (name, field) in &rules.types {
            let root = tree.add_root(format!("type:{name}"), field, registry)?;
            tree.types.push((name.clone(), root));
        }
        Ok(tree)
    }

    pub(super) fn single(field: &Field, registry: &Registry) -> Result<Self, RuleError> {
        let mut tree = Self::new(&RuleSetBuilder::default(), registry)?;
        let only = tree.child_or_new(Self::ROOT, Segment::Key("".into()));
        tree.declare(only, field, None, registry)?;
        Ok(tree)
    }

    /// A tree that has only its root.
    pub(super) fn bare() -> Self {
        Self {
            all: vec![Declared::default()],
            ..Self::default()
        }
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
            self.declare(child, &field, None, registry)?;
        }
        Ok(root)
    }

    /// The union that is declared here when these groups hold, with a tree for each variant.
    pub(super) fn union(
        &mut self,
        id: DeclaredId,
        holding: &[GroupId],
        registry: &Registry,
    ) -> Result<Option<Arc<DeclaredUnion>>, RuleError> {
        let (mut merged, mut groups) = (Field::default(), Vec::new());
        for (group, field) in self.fields_at(id, holding) {
            if field.union.is_some() {
                merged.merge(field.clone());
                groups.extend(group);
            }
        }
        let Some(union) = merged.union else {
            return Ok(None);
        };
        let key = match union.variants {
            Variants::Listed(_) => UnionKey::DeclaredAt(id, groups),
            Variants::OfEnum(list) => UnionKey::Function(list as usize, union.selector.clone()),
        };
        if let Some((_, known)) = self.unions.iter().find(|(known, _)| *known == key) {
            return Ok(Some(Arc::clone(known)));
        }
        let (variants, name) = (union.variants.list(), self.name(id));
        if variants.is_empty() {
            return Err(RuleError::new("a union needs at least one variant"));
        }
        let mut roots = Vec::new();
        for variant in &variants {
            roots.push(self.add_root(join(&name, variant.name()), &variant.field, registry)?);
        }
        let mut tag_root = None;
        if let Selector::Tag(tag) = &union.selector {
            let root = self.add_root(name, &Field::default(), registry)?;
            let child = self.child_or_new(root, Segment::Key(tag.clone().into()));
            self.declare(child, &Field::default(), None, registry)?;
            tag_root = Some(root);
        }
        let declared = Arc::new(DeclaredUnion {
            selector: union.selector,
            variants,
            is_enum: matches!(key, UnionKey::Function(..)),
            roots,
            tag_root,
        });
        self.unions.push((key, Arc::clone(&declared)));
        Ok(Some(declared))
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
        self.declare(root, field, None, registry)?;
        Ok(root)
    }

    fn declare(
        &mut self,
        id: DeclaredId,
        field: &Field,
        group: Option<GroupId>,
        registry: &Registry,
    ) -> Result<(), RuleError> {
        for outer in self.outwards(id).collect::<Vec<_>>() {
            if !self.is_declared_by(outer, group) {
                self.all[outer.0].declared_by.push(group);
            }
        }
        let own = Field {
            fields: Vec::new(),
            ..field.clone()
        };
        let place = &mut self.all[id.0];
        match (group, place.in_groups.last_mut()) {
            (None, _) => place.field.get_or_insert_default().merge(own),
            (Some(group), Some((last, known))) if *last == group => known.merge(own),
            (Some(group), _) => place.in_groups.push((group, own)),
        }
        self.declare_children(id, &field.fields, group, registry)
    }

    fn declare_children(
        &mut self,
        parent: DeclaredId,
        fields: &[(String, Field)],
        group: Option<GroupId>,
        registry: &Registry,
    ) -> Result<(), RuleError> {
        for (text, field) in fields {
            let segments =
                path::parse(text).map_err(|cause| RuleError::new(cause).in_field(text))?;
            registry
                .check_nesting(self.path(parent).len() + segments.len())
                .map_err(|error| error.in_field(text))?;
            let mut place = parent;
            for segment in segments {
                place = self.child_or_new(place, segment);
            }
            self.declare(place, field, group, registry)?;
        }
        Ok(())
    }

    fn child_or_new(&mut self, parent: DeclaredId, segment: Segment<'static>) -> DeclaredId {
        if let Some(known) = self.child(parent, &segment) {
            return known;
        }
        let id = DeclaredId(self.all.len());
        let above = &mut self.all[parent.0];
        above.children.push((segment.clone(), id));
        let child = Declared {
            root: above.root,
            parent: Some(parent),
            path: [&above.path[..], &[segment]].concat(),
            ..Declared::default()
        };
        self.all.push(child);
        id
    }

    pub(super) fn child(&self, parent: DeclaredId, segment: &Segment<'_>) -> Option<DeclaredId> {
        let mut children = self.all_children(parent).iter();
        children.find(|(own, _)| own == segment).map(|(_, id)| *id)
    }

    pub(super) fn all_children(&self, parent: DeclaredId) -> &[(Segment<'static>, DeclaredId)] {
        &self.all[parent.0].children
    }

    /// The place, and those above it.
    fn outwards(&self, id: DeclaredId) -> impl Iterator<Item = DeclaredId> {
        std::iter::successors(Some(id), |id| self.all[id.0].parent)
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
    pub(super) fn is_under_rules(&self, id: DeclaredId, holding: &[GroupId]) -> bool {
        let mut fields = self.outwards(id).flat_map(|id| self.fields_at(id, holding));
        self.is_in_type(id) || fields.any(|(_, field)| has_rules(field))
    }

    /// Whether a type or variant says which children its value has.
    pub(crate) fn has_fields(&self, root: DeclaredId) -> bool {
        !self.all[root.0].children.is_empty()
            || self
                .field(root)
                .is_some_and(|field| field.unknown.is_some())
    }

    /// What is declared for the place outside the groups.
    pub(crate) fn field(&self, id: DeclaredId) -> Option<&Field> {
        self.all[id.0].field.as_ref()
    }

    /// Every declaration, in a group or not, with its place.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (DeclaredId, &Field)> {
        self.all.iter().enumerate().flat_map(|(index, place)| {
            let in_groups = place.in_groups.iter().map(|(_, field)| field);
            let fields = place.field.iter().chain(in_groups);
            fields.map(move |field| (DeclaredId(index), field))
        })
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

    /// The policy for undeclared children that is given at this very place.
    pub(super) fn own_unknown(&self, id: DeclaredId, holding: &[GroupId]) -> Option<Unknown> {
        let mut latest_first = self.fields_at(id, holding).rev();
        latest_first.find_map(|(_, field)| field.unknown)
    }

    /// The policy of the nearest container that has one, or else the rule set's. A struct's
    /// policy is its own alone.
    pub(super) fn unknown(&self, id: DeclaredId, holding: &[GroupId]) -> Unknown {
        let is_struct = |id: DeclaredId| {
            let has_members = |field: &Field| field.implied.members.is_some();
            self.members_at(id).is_some() || self.field(id).is_some_and(has_members)
        };
        let containers = self.outwards(id).chain([Self::ROOT]);
        containers
            .filter(|id| !is_struct(*id))
            .find_map(|id| self.own_unknown(id, holding))
            .unwrap_or_default()
    }
}

/// Whether a field has a rule, or is a union that asks something of its value.
pub(super) fn has_rules(field: &Field) -> bool {
    let asks_something = |variant: &Variant| {
        let field = &variant.field;
        has_rules(field) || !field.fields.is_empty() || field.unknown.is_some()
    };
    let has_variant_rules = field
        .union
        .as_ref()
        .is_some_and(|union| match &union.variants {
            Variants::Listed(variants) if union.selector == Selector::Trial => {
                variants.iter().any(asks_something)
            }
            _ => true,
        });
    !field.rule.is_empty() || has_variant_rules
}

fn join(outer: &str, inner: &str) -> String {
    let dot = if outer.is_empty() || inner.is_empty() {
        ""
    } else {
        "."
    };
    format!("{outer}{dot}{inner}")
}
