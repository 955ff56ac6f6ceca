//! Whether rules can have any use for the content of an uploaded file.

use std::collections::HashSet;

use super::{Node, Plan, Step};
use crate::plugin::Kinds;
use crate::{Kind, Unknown};

impl Plan {
    /// False only if it is certain that no file is read or comes out, so none need be stored.
    pub(crate) fn may_use_files(&self) -> bool {
        let (mut seen, mut open) = (HashSet::new(), vec![self.root()]);
        while let Some(node) = open.pop() {
            if may_keep_a_file(node) {
                return true;
            }
            open.extend(
                node.below()
                    .filter(|id| seen.insert(*id))
                    .map(|id| self.node(id)),
            );
        }
        let mut steps = self.nodes.iter().flat_map(|node| &node.steps);
        steps.any(may_read_a_file)
    }
}

/// A built-in filter reads only a file that its field may keep. An application's sanitizer might
/// turn a file into text, and its validator might read another field.
fn may_read_a_file(step: &Step) -> bool {
    step.filter.as_ref().is_some_and(|filter| {
        let takes_files = filter.takes.is_none_or(|kinds| kinds.overlaps(Kinds::FILE));
        let reads_others = !step.bindings.references.is_empty();
        !filter.replaceable && ((step.changes && takes_files) || reads_others)
    })
}

fn may_keep_a_file(node: &Node) -> bool {
    if node.info.is(Kind::File) {
        true
    } else if node.union.is_some() {
        // The variants decide.
        false
    } else if node.takes_any {
        // serde, whose step has no filter, is never shown a file's content. A `Value` keeps it.
        let is_serde = |step: &Step| step.is_implied && step.filter.is_none();
        !node.steps.iter().any(is_serde)
    } else if node.is_container {
        node.unknown == Unknown::Keep
    } else {
        // A `Sieve::read` that is written by hand may take whatever its rules let through.
        let kinds = [Kind::File, Kind::List, Kind::Map];
        node.fits.is_none() && kinds.into_iter().any(|kind| node.info.allows(kind))
    }
}
