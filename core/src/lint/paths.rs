//! Mistakes in the names of fields and namespaces.

use super::Linter;
use super::spelling::misspelt;
use crate::compile::{DeclaredId, Step, Tree};
use crate::path::{self, Segment};

/// A namespace that a source crate provides. Any other name may be an application's own, so only
/// one that resembles these gets a warning.
#[derive(Debug)]
pub struct NamespaceName {
    /// What rules call it.
    pub name: &'static str,
    /// What other libraries call it.
    pub mistaken_for: &'static [&'static str],
}

inventory::collect!(NamespaceName);

impl NamespaceName {
    fn is_meant_by(&self, written: &str) -> bool {
        let lower = written.to_lowercase();
        // A letter that the name lacks makes another word: `locale`, `port`.
        let has_its_letters = lower.chars().all(|letter| self.name.contains(letter));
        self.mistaken_for.contains(&&*lower)
            || (has_its_letters && misspelt(written, [self.name]).is_some())
    }
}

fn wrong_namespace(written: &str) -> Option<String> {
    let mut known = inventory::iter::<NamespaceName>.into_iter();
    let meant = known.find(|namespace| namespace.is_meant_by(written))?.name;
    Some(format!(
        "no built-in namespace is called `{written}`; did you mean `{meant}`?"
    ))
}

fn brackets_in(path: &str) -> Option<String> {
    (path.contains('[') && path.contains(']')).then(|| {
        let dotted = path.replace("[]", ".*").replace('[', ".").replace(']', "");
        format!(
            "`{path}` is read as a name with brackets in it, which no form sends; write `{dotted}`"
        )
    })
}

impl Linter<'_> {
    pub(super) fn check_declared_paths(&mut self) {
        let tree = &self.plan.tree;
        for (id, field) in tree.fields() {
            let causes = [
                brackets_in(&tree.display(id)),
                field.from.as_deref().and_then(wrong_namespace),
            ];
            for cause in causes.into_iter().flatten() {
                self.warn_at_field(id, cause);
            }
        }
    }

    /// `keywords` are the words that the filter takes in place of a field.
    pub(super) fn check_references(&mut self, step: &Step, keywords: &[&'static str]) {
        let (tree, own) = (&self.plan.tree, step.bindings.source.declared);
        for reference in &step.bindings.references {
            let (written, target) = (&reference.path, path::split(&reference.path));
            let target: Vec<_> = target.collect();
            let cause = match &reference.namespace {
                Some(namespace) => wrong_namespace(namespace).or_else(|| brackets_in(written)),
                None if is_declared(tree, own, &target) => None,
                None => brackets_in(written).or_else(|| {
                    let meant = as_sibling(tree, own, &target)
                        .or_else(|| respelt(tree, own, &target))
                        .or_else(|| misspelt(written, keywords.iter().copied()).map(String::from));
                    meant.map(|meant| {
                        format!("no field `{written}` is declared; did you mean `{meant}`?")
                    })
                }),
            };
            cause.inspect(|cause| self.warn_at_step(step, cause));
        }
    }
}

/// Whether the path leads to a declared place. That `items.*` matches `items.sku` does not count
/// if the entries have a field `sku`, since then the `*` was forgotten.
fn is_declared(tree: &Tree, own: DeclaredId, target: &[Segment<'_>]) -> bool {
    let is_found = tree
        .levels(own, target)
        .last()
        .is_some_and(|level| !level.is_empty());
    is_found && with_wildcard(tree, own, target).is_none()
}

/// Whether exactly this path is declared, with no wildcard standing in for a name.
fn is_declared_as(tree: &Tree, own: DeclaredId, target: &[Segment<'_>]) -> bool {
    let levels = tree.levels(own, target);
    levels
        .last()
        .into_iter()
        .flatten()
        .any(|id| tree.path(*id) == target)
}

/// The declared path that has one more `*`.
fn with_wildcard<'t>(
    tree: &Tree,
    own: DeclaredId,
    target: &[Segment<'t>],
) -> Option<Vec<Segment<'t>>> {
    let longer =
        (1..target.len()).map(|at| [&target[..at], &[Segment::Each], &target[at..]].concat());
    longer
        .filter(|_| !is_declared_as(tree, own, target))
        .find(|longer| is_declared_as(tree, own, longer))
}

/// The declared field that the path would mean if it started beside the step's own field, or at
/// one of the containers around that.
fn as_sibling(tree: &Tree, own: DeclaredId, target: &[Segment<'_>]) -> Option<String> {
    let own_path = tree.path(own);
    let mut longer = (1..own_path.len())
        .rev()
        .map(|length| [&own_path[..length], target].concat());
    let found = longer.find(|longer| longer != own_path && is_declared_as(tree, own, longer));
    Some(path::display(
        &found.or_else(|| with_wildcard(tree, own, target))?,
    ))
}

/// The declared path that differs by one misspelt name.
fn respelt(tree: &Tree, own: DeclaredId, target: &[Segment<'_>]) -> Option<String> {
    let levels = tree.levels(own, target);
    let at = levels.iter().position(Vec::is_empty)?;
    let names = match at.checked_sub(1) {
        Some(above) => tree.child_names(&levels[above]),
        None => tree.child_names(&[tree.root_of(own)]),
    };
    // A field does not refer to itself, so `same:emails` on `email` means another.
    let is_own =
        |name: &str| [&target[..at], &[Segment::Key(name.into())]].concat() == tree.path(own);
    let others = names
        .iter()
        .map(String::as_str)
        .filter(|name| !is_own(name));
    let meant = Segment::Key(misspelt(target[at].text(), others)?.into());
    Some(path::display(
        &[&target[..at], &[meant], &target[at + 1..]].concat(),
    ))
}
