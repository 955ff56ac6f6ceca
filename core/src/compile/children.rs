//! Links a node to the nodes of its children.

use super::draft::Draft;
use super::{Child, DeclaredId, Graph, Node, NodeKey, Part};
use crate::path::Segment;
use crate::rule::Flattening;
use crate::sorting::sort_by_key;
use crate::value::document::fingerprint;

impl Draft {
    pub(super) fn link_children(&self, graph: &mut Graph, node: &mut Node) {
        let unguarded = if self.info.guards_children {
            &[][..]
        } else {
            &self.unguarded
        };
        // A struct's fields come first, in its own order.
        let all = [&self.types[..], &self.own].concat();
        let key = |declarations| NodeKey {
            declarations,
            is_in_secret: self.info.secret,
        };
        for name in graph.tree.child_names(&all) {
            let declarations = graph.tree.children(&all, Some(&name));
            if !self.has_child(graph, &all, &Segment::Key(name.as_str().into())) {
                node.idle_children.push(name);
                continue;
            }
            let tree = &graph.tree;
            let fields = declarations.iter().filter_map(|id| tree.field(*id));
            let aliases = fields.flat_map(|field| field.implied.aliases.clone());
            let aliases = aliases.collect();
            let is_union_tag = declarations.iter().any(|id| tree.tag_of(*id).is_some());
            let counts_without_parent = tree.child_names(unguarded).contains(&name);
            let without_parent = tree.children(unguarded, Some(&name));
            node.named.push(Child {
                fingerprint: fingerprint(name.as_bytes()),
                node: graph.node_for(key(declarations)),
                without_parent: counts_without_parent.then(|| graph.node_for(key(without_parent))),
                is_union_tag,
                aliases,
                name,
            });
        }
        if self.has_child(graph, &all, &Segment::Each) {
            let entries = graph.tree.children(&all, None);
            node.wildcard = Some(graph.node_for(key(entries)));
        }
        let parts = all.iter().flat_map(|id| graph.tree.parts(*id));
        for root in parts.copied().collect::<Vec<_>>() {
            let field = graph.tree.field(root);
            let flattening = field.and_then(|field| field.implied.flattening);
            node.parts.push(Part {
                node: graph.node_for(key(vec![root])),
                uses_up: flattening == Some(Flattening::UsesUp),
            });
        }
        self.choose_unknown(graph, node);
    }

    /// Whether one of the parents declares this child, other than for groups that are all idle.
    fn has_child(&self, graph: &Graph, parents: &[DeclaredId], segment: &Segment<'_>) -> bool {
        let tree = &graph.tree;
        let mut children = parents.iter().filter_map(|id| tree.child(*id, segment));
        children.any(|id| tree.is_outside_groups(id) || self.case.children.includes(segment))
    }

    /// A node that has children or a policy of its own keeps only what that allows.
    fn choose_unknown(&self, graph: &Graph, node: &mut Node) {
        let (tree, groups) = (&graph.tree, &self.case.groups);
        let mut nearest_first = [&self.own[..], &self.types].concat();
        let explicit = nearest_first
            .iter()
            .find_map(|id| tree.own_unknown(*id, groups));
        sort_by_key(&mut nearest_first, |id| {
            !tree.is_outside_groups(*id) && !self.case.is_nearest(*id)
        });
        let inherited = nearest_first.first().map(|id| tree.unknown(*id, groups));
        node.unknown = explicit.or(inherited).unwrap_or_default();
        node.is_container =
            node.below().next().is_some() || explicit.is_some() || !self.types.is_empty();
    }
}
