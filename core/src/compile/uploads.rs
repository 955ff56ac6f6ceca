//! Whether rules can have any use for the content of an uploaded file.

use super::{Node, NodeId, Plan, Step, reachable};
use crate::plugin::Kinds;
use crate::rule::RustShape;
use crate::{Kind, Unknown};

impl Plan {
    /// False only if it is certain that no file is read or comes out, so none need be stored.
    pub(crate) fn may_use_files(&self) -> bool {
        let mut places = reachable(&self.nodes, [NodeId(0)], |node| {
            node.below().chain(node.case_nodes())
        });
        let mut steps = self.nodes.iter().flat_map(|node| &node.steps);
        places.any(may_keep_a_file) || steps.any(may_read_a_file)
    }
}

/// A built-in filter reads only a file that its field may keep. An application's sanitizer might
/// turn a file into text, and its validator might read another field.
fn may_read_a_file(step: &Step) -> bool {
    step.filter.as_ref().is_some_and(|filter| {
        let takes_files = filter.takes.is_none_or(|kinds| kinds.overlaps(Kinds::FILE));
        let reads_others = !step.bindings.references.is_empty();
        !filter.is_built_in && ((step.changes && takes_files) || reads_others)
    })
}

fn may_keep_a_file(node: &Node) -> bool {
    if node.info.is(Kind::File) {
        true
    } else if node.union.is_some() {
        // The variants decide.
        false
    } else if node.rust_shape.takes_any() {
        // serde is never shown a file's content. A `Value` keeps it.
        matches!(node.rust_shape, RustShape::Any)
    } else if node.is_container {
        node.unknown == Unknown::Keep
    } else {
        // A `Sieve::read` that is written by hand may take whatever its rules let through.
        let kinds = [Kind::File, Kind::List, Kind::Map];
        node.fits.is_none() && kinds.into_iter().any(|kind| node.info.allows(kind))
    }
}
